"""Defines `fairseats hunt solver`."""

import os
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import click

from fairseats.basics.notices import Notice, announce, notice
from fairseats.basics.text import counted, joined
from fairseats.checking.caveats import election_caveats
from fairseats.checking.request import Options
from fairseats.cli import options
from fairseats.cli.console import ExitCode, warn, working
from fairseats.cli.hunt import flags
from fairseats.cli.hunt.output import Row, judging_options, keep_find, show_one
from fairseats.hunt.common.scope import BALLOTS, standard_text
from fairseats.hunt.generators.elections import DEFAULT_MOST_CANDIDATES, MODELS, ElectionGenerator
from fairseats.hunt.saving import FORMAT, saved_claim
from fairseats.inputs.formats import format_named
from fairseats.inputs.outcomes import resolve_seats
from fairseats.inputs.reading import read
from fairseats.reports import notices
from reference.election import Election
from reference.errors import InputError
from reference.standard import Standard

_DEFAULT_EXAMPLES = 1_500
# A weaker axiom is quicker to check, and a bug breaks it less often.
_AXIOM_EXAMPLES = 3_000
_MOST_CANDIDATES = 100
# Either takes a few minutes with a fast solver. A program starts anew for each profile.
_MOST_PROFILES = {"--function": 100_000, "--command": 5_000}
_EVERY_PROFILE = (
    "every profile (empty ballots too, with equal ballots merged into weights in one fixed order)"
)
_CALL_SECONDS = 10
_LEAST_CALL_SECONDS = 2


@click.command("solver")
@click.option(
    "--function",
    metavar="MODULE:NAME",
    help="A Python function (election, seats). MODULE may be the path of a .py file.",
)
@click.option(
    "--command",
    metavar="'PROGRAM {election} {seats}'",
    help="A program that reads a JSON election and prints JSON. No shell is involved.",
)
@flags.axioms
@click.option(
    "--model",
    type=click.Choice(MODELS),
    help="The kind of voter.  [default: approval, or ranking for psc]",
)
@click.option("--costs", is_flag=True, help="Generate budgets: projects with costs, and no seats.")
@options.utility
@flags.examples(f"{_DEFAULT_EXAMPLES:,} for the core, else {_AXIOM_EXAMPLES:,}", "elections")
@click.option(
    "--exhaustive", is_flag=True, help="Try every profile within -m, -n and -k, smallest first."
)
@flags.sizes(
    "-m",
    "candidate_counts",
    most=_MOST_CANDIDATES,
    meaning=f"The numbers of candidates to use.  [default: 1..{DEFAULT_MOST_CANDIDATES}]",
)
@flags.sizes("-n", "voters", most=flags.MAX_VOTERS, meaning="The numbers of voters.")
@flags.sizes("-k", "--seats", most=_MOST_CANDIDATES, meaning="The numbers of seats.")
@flags.standard
@click.option(
    "--election", "source", metavar="FILE", help="Run on this election, and shrink a failure."
)
@options.reading
@click.option(
    "--call-limit",
    type=float,
    metavar="SECONDS",
    help=f"A longer call counts as a hang.  [default: {_CALL_SECONDS}, or half the time limit]",
)
@options.time_limit
@flags.delivery
def solver(
    function: str | None,
    command: str | None,
    axioms: tuple[str, ...],
    model: str | None,
    costs: bool,
    utility: str,
    examples: int | None,
    exhaustive: bool,
    candidate_counts: Sequence[int] | None,
    voters: Sequence[int] | None,
    seats: Sequence[int] | None,
    quota: str,
    epsilon: str | None,
    source: str | None,
    call_limit: float | None,
    time_limit: float | None,
    seed: int,
    save_in: str,
    workers: int | None,
    scheduler: str | None,
    as_json: bool,
    **reading: Any,
) -> int:
    """An election on which your function or program fails.

    It returns, or prints as JSON, a list of ids or a list of tied committees; for the core also a
    lottery, or None (null) when no committee is stable. An outcome that fails an axiom, overspends
    or is malformed, a crash and a hang are all failures.
    """
    from fairseats.hunt.common.axioms import require_applicable
    from fairseats.hunt.rules.tailoring import TailoringGenerator
    from fairseats.hunt.solvers import runner
    from fairseats.hunt.solvers.calling import CannotStart, FunctionSolver, ProgramSolver, Solver
    from fairseats.hunt.solvers.profiles import Profiles
    from fairseats.hunt.solvers.properties import RequiredProperty

    if (function is None) == (command is None):
        raise InputError("give either --function or --command")
    if source is None and (idle := options.as_flags(reading)):
        raise InputError(f"{idle[0].partition('=')[0]} says how to read a file: give --election")
    subject: Solver
    if function is not None:
        words, subject = ["--function", function], FunctionSolver(function, os.getcwd())
    else:
        words, subject = ["--command", str(command)], ProgramSolver(str(command), os.getcwd())
    weaker = [axiom for axiom in axioms if axiom != "core"]
    relaxation = None if epsilon is None else flags.epsilon_for(joined(weaker) or "core", epsilon)
    fewest_seats = seats[0] if seats else None
    standard = Options(
        seats=fewest_seats, epsilon=relaxation, quota=quota, costs=costs, utility=utility
    ).standard()
    if standard.costs and "{seats}" in (command or ""):
        raise InputError('a budget has no {seats}: the election file has "costs" and "budget"')
    if "psc" in weaker and len(weaker) > 1:
        others = joined([axiom for axiom in weaker if axiom != "psc"])
        raise InputError(f"no ballots suit both psc (rankings) and {others} (approvals)")
    if exhaustive:
        unwanted = {"--election": source, "--examples": examples, "--costs": costs}
        unwanted["--utility cost"] = utility == "cost"
        _require_listable(candidate_counts, voters, [name for name in unwanted if unwanted[name]])
    model = model or ("ranking" if "psc" in axioms else "approval")
    most = max([DEFAULT_MOST_CANDIDATES, *(count + 2 for count in seats or ())])
    sizes = candidate_counts or range(1, most + 1), seats, voters
    fillable = "priceable" in axioms and model == "approval"
    generator = TailoringGenerator(
        model, *sizes, costs=standard.costs, fillable=fillable, axioms=axioms, standard=standard
    )
    if source is None:
        election = generator.specimen()
    else:
        election = _given(source, reading, fewest_seats, standard)
    standard.validate(election)
    for axiom in axioms:
        require_applicable(axiom, election, standard)
    question: Row = {
        "format": FORMAT,
        "hunt": "solver",
        "axiom": ",".join(axioms),
        "axioms": list(axioms),
        "model": model,
        "utility": standard.utility if standard.costs else None,
        "quota": quota,
        "epsilon": None if relaxation is None else str(relaxation),
    }
    seconds = _call_seconds(call_limit, time_limit)
    count = examples or (_AXIOM_EXAMPLES if weaker else _DEFAULT_EXAMPLES)
    test = runner.PropertyTest(
        subject, generator, RequiredProperty(axioms, standard), seconds, count, seed
    )
    noun = "generated budget" if standard.costs else "generated election"
    scope = f"{counted(count, noun)} (seed {seed}); {_scope(generator)}"
    if exhaustive and candidate_counts and voters:
        counts = tuple(candidate_counts), tuple(seats or ()), tuple(voters)
        profiles = Profiles(model, *counts, fillable)
        test = replace(test, generator=profiles, examples=profiles.count(_MOST_PROFILES[words[0]]))
        scope = f"{_EVERY_PROFILE}; {_scope(generator)}{'' if seats else '; any number of seats'}"
    is_json = format_named(reading["format"] or "json") == ".json"
    claim = saved_claim(source) if source and source.endswith(".json") and is_json else None
    if source is not None:
        scope = f"the election in {source}"
        scope += ", among its eligible projects" if election.city_rules.eligible_only else ""
        _notice_another_question(source, claim, question)
    shrunk = None
    try:
        with working("testing the solver", time_limit) as deadline:
            if source is None:
                result = runner.hunt(test, deadline, workers, scheduler)
            else:
                result = runner.replay(test, election, deadline)
                if result.find and claim is None:
                    shrunk = runner.shrink_given(test, result.find, deadline)
    except CannotStart as error:
        for line in f"error: {error}".split("\n"):
            warn(line)
        return ExitCode.BAD_INPUT
    row = {**question, **result.to_json(f"{scope}; {_standard_text(standard, axioms)}")}
    if seconds != _CALL_SECONDS:
        words += ["--call-limit", f"{seconds:g}"]
    if shrunk:
        row = _with_shrunk(row, shrunk.to_json(row["scope"]), question, save_in, words, as_json)
    elif result.find and source is None:
        row = keep_find(row, save_in, words)
    return show_one(row, as_json)


def _with_shrunk(
    row: Row, small: Row, question: Row, folder: str, words: list[str], as_json: bool
) -> dict[str, Any]:
    """Save the smaller election, and show it. JSON's usual keys stay about the given one."""
    # A file's ballots are whatever it holds, so the saved file's name gives no model.
    saved = keep_find({**question, **small, "model": "shrunk"}, folder, words)
    where = {"file": saved["file"], "replay": saved["replay"]}
    if as_json:
        return {**row, **where, "shrunk": {**small, **where}}
    summary = [*small["summary"], "", "Before it was shrunk:", *row["summary"]]
    return {**saved, "argument": f"{row['argument']}; {small['argument']}", "summary": summary}


def _require_listable(
    candidates: Sequence[int] | None, voters: Sequence[int] | None, unwanted: list[str]
) -> None:
    if unwanted:
        raise InputError(f"--exhaustive lists profiles with seats: leave out {joined(unwanted)}")
    if not (candidates and voters):
        raise InputError("--exhaustive needs both -m and -n, as in: --exhaustive -m 1..4 -n 1..3")


def _given(source: str, reading: Row, seats: int | None, standard: Standard) -> Election:
    election = read(source, **reading)
    announce(*map(Notice, election_caveats(election).on_rules))
    if standard.costs:
        return replace(election, seats=None)
    if election.budget and election.seats is None and seats is None:
        raise InputError(f"{source} is a budget: give --costs, or -k to ignore its costs")
    announce(*notices.about_standard(election, standard))
    return replace(election, seats=resolve_seats(election, seats))


def _notice_another_question(source: str, claim: Row | None, question: Row) -> None:
    if claim is None:
        return
    if (axiom := claim.get("axiom", "core")) in question["axioms"]:
        question = {**question, "axiom": axiom}
    if (saved := judging_options(claim)) != (asked := judging_options(question)):
        then, now = (" ".join(words) or "the defaults" for words in (saved, asked))
        notice(f"{source} was found with {then}, but is now judged with {now}")


def _call_seconds(call_limit: float | None, time_limit: float | None) -> float:
    """By default, a hang is noticed well within the time limit."""
    if call_limit is not None:
        if not call_limit > 0:
            raise InputError(f"--call-limit must be above zero, not {call_limit}")
        return call_limit
    if time_limit is None:
        return _CALL_SECONDS
    return min(_CALL_SECONDS, max(_LEAST_CALL_SECONDS, time_limit / 2))


def _standard_text(standard: Standard, axioms: Sequence[str]) -> str:
    if len(axioms) == 1:
        return standard_text(standard, axioms[0])
    return f"the axioms {joined(axioms)}, {standard_text(standard)}"


def _scope(generator: ElectionGenerator) -> str:
    limits = {
        "candidates": generator.candidates,
        "seats": generator.seats,
        "voters": generator.voters,
    }
    parts = [BALLOTS[generator.model]]
    for noun, sizes in limits.items():
        if sizes:
            is_range = len(sizes) == sizes[-1] - sizes[0] + 1 > 1
            span = f"{sizes[0]} to {sizes[-1]}" if is_range else " or ".join(map(str, sizes))
            parts.append(f"{span} {noun}")
    if generator.fillable:
        parts.append("at least K candidates approved")
    return "; ".join(parts)
