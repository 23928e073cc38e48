"""Defines the command `fairseats show`."""

from collections.abc import Mapping
from heapq import nlargest
from typing import Any

import click

from fairseats.basics.shell import as_word
from fairseats.basics.text import amount, counted, label, labels, shortened
from fairseats.checking.caveats import election_caveats
from fairseats.cli import options
from fairseats.cli.console import ExitCode, say, show_json, show_table, working
from fairseats.inputs.reading import read_pinned
from fairseats.reports.outcome.sentences import caveat_lines
from reference.election import Election
from reference.errors import InputError
from reference.voters import AdditiveVoter, ApprovalVoter, CoverageVoter, Exact, RankingVoter, Voter

_KINDS = {
    ApprovalVoter: "approval",
    RankingVoter: "ranking",
    AdditiveVoter: "additive",
    CoverageVoter: "coverage",
}
_MOST_CANDIDATES = 200
_MOST_BALLOTS = 5
_MOST_PARTS = 12  # This many are shown of one ballot.


@click.command("show")
@click.argument("source", metavar="ELECTION")
@options.reading
@click.option("--latex", is_flag=True, help="Write a small election as a LaTeX table.")
@options.as_json
def command(source: str, latex: bool, as_json: bool, **reading: Any) -> int:
    """Say what was read from a file: candidates, voters and the commonest ballots."""
    if latex and as_json:
        raise InputError("give --latex or --json, not both")
    with working("reading"):
        election, words = read_pinned(source, **reading)
    if as_json:
        show_json({**_document(election), "read_as": words})
    elif latex:
        from fairseats.reports.latex import election_table

        say(*election_table(election))
    else:
        _show_summary(election)
        say(*election_caveats(election).on_answer, *caveat_lines(election, in_full=True))
        _show_candidates(election)
        _show_ballots(election)
        if words:
            say("", "These options read the table in the same way, and leave nothing to infer:")
            say(" ".join(map(as_word, words)))
    return ExitCode.OK


def _weight_by_kind(election: Election) -> Mapping[str, Exact]:
    weights: dict[str, Exact] = {}
    for voter in election.voters:
        kind = _KINDS[type(voter)]
        weights[kind] = weights.get(kind, 0) + voter.weight
    return weights


def _document(election: Election) -> dict[str, Any]:
    return {
        "candidates": list(election.candidates),
        "names": dict(election.names) or None,
        "voters": str(election.total_weight),
        "ballots": {kind: str(weight) for kind, weight in _weight_by_kind(election).items()},
        "seats": election.seats,
        "committee": None if election.winners is None else list(election.winners),
        "budget": None if election.budget is None else str(election.budget),
        "caveats": election_caveats(election).sentences(),
    }


def _show_summary(election: Election) -> None:
    kinds = _weight_by_kind(election)
    shares = [kind if len(kinds) == 1 else f"{amount(n)} {kind}" for kind, n in kinds.items()]
    if election.title:
        say(election.title)
    say(
        f"{counted(election.total_weight, 'voter')} ({', '.join(shares)}), "
        f"{counted(len(election.voters), 'distinct ballot')}, "
        f"{counted(len(election.candidates), 'candidate')}."
    )
    if election.seats is not None:
        say(f"Seats: {election.seats:,}")
    if election.budget is not None:
        say(f"Budget: {amount(election.budget)}")
    if election.winners is not None:
        say(f"Recorded result: {', '.join(labels(election, election.winners)) or 'nobody'}")


def _show_candidates(election: Election) -> None:
    mentions: dict[str, Exact] = dict.fromkeys(election.candidates, 0)
    first_places = dict(mentions)
    for voter in election.voters:
        for candidate in voter.mentioned:
            mentions[candidate] += voter.weight
        if isinstance(voter, RankingVoter) and voter.ranks:
            for candidate in voter.ranks[0]:
                first_places[candidate] += voter.weight
    figures: dict[str, Mapping[str, Exact]] = {"On the ballots of": mentions}
    if any(first_places.values()):
        figures["Ranked first by"] = first_places
    if (scores := election.city_rules.scores) and any(scores[c] != mentions[c] for c in mentions):
        figures["Score"] = scores
    if election.costs:
        figures["Cost"] = election.costs
    rows = [
        [
            label(election, c),
            *(amount(column[c]) if c in column else "" for column in figures.values()),
        ]
        for c in election.candidates[:_MOST_CANDIDATES]
    ]
    say("")
    show_table(("Candidate", *figures), rows)
    if len(election.candidates) > _MOST_CANDIDATES:
        say(f"… and {len(election.candidates) - _MOST_CANDIDATES:,} more: see --json.")


def _show_ballots(election: Election) -> None:
    heaviest = nlargest(_MOST_BALLOTS, election.voters, key=lambda voter: voter.weight)
    say("")
    show_table(
        ("Voters", "Commonest ballots"),
        [(amount(voter.weight), _written(election, voter)) for voter in heaviest],
    )


def _written(election: Election, voter: Voter) -> str:
    separator = ", "
    if isinstance(voter, ApprovalVoter):
        parts = labels(election, voter.approves)
    elif isinstance(voter, RankingVoter):
        separator, parts = " > ", [" = ".join(labels(election, tier)) for tier in voter.ranks]
    elif isinstance(voter, AdditiveVoter):
        best_first = sorted(voter.values, key=lambda pair: -pair[1])
        parts = [f"{label(election, c)}: {amount(value)}" for c, value in best_first]
    else:
        parts = [f"{' or '.join(labels(election, by))}: {amount(n)}" for by, n in voter.topics]
    return separator.join(shortened(parts, _MOST_PARTS)) or "(nobody)"
