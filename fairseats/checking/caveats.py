"""Words the caveats: the file's comments, and the city's rules that an answer ignores or breaks.

They are worded here and not in `reports`, because a verdict's JSON holds them.
"""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from fairseats.basics.text import amount, counted, joined_briefly, label, labels, money, sentence
from fairseats.checking.greedy import Reconstruction, reconstruction_of
from fairseats.inputs.eligibility import ineligible, ineligible_members
from fairseats.inputs.pabulib_rules import NOT_APPLIED
from reference.city_rules import Cap
from reference.display import clipped
from reference.election import Election
from reference.stability import Lottery, certain
from reference.standard import Standard
from reference.voters import Exact

if TYPE_CHECKING:
    from fairseats.checking.verdict import Verdict

FILE_SAYS = "The file says: "


class Caveats(NamedTuple):
    """`on_answer` belong with the verdict itself, and `on_rules` hold for any answer."""

    on_answer: Sequence[str]
    on_rules: Sequence[str]
    comments: Sequence[str]

    def sentences(self) -> list[str]:
        return [*self.on_answer, *self.on_rules, *(FILE_SAYS + text for text in self.comments)]


def election_caveats(election: Election, on_answer: Collection[str] = ()) -> Caveats:
    answer = [*_on_eligible_only(election), *dict.fromkeys(on_answer)]
    return Caveats(answer, list(_on_rules(election)), election.comments)


def verdict_caveats(verdict: "Verdict") -> Caveats:
    election = verdict.election
    outcome = on_outcome(election, verdict.lottery, reconstruction=verdict.is_reconstruction)
    return election_caveats(election, [*on_blockers(verdict), *outcome, *_on_repair(verdict)])


def on_blockers(verdict: "Verdict", *, under_budget: bool = False) -> Iterator[str]:
    """Say which of the city's rules the blockers break, and what holds among eligible projects."""
    election, blocker, strongest = verdict.election, verdict.blocker, verdict.ratio_blocker
    if blocker is None:
        return
    subject = "The list that blocks under the budget" if under_budget else "The group's list"
    yield from on_deviation(election, blocker, subject)
    if verdict.among_eligible is not None:
        outcome = "the lottery" if len(verdict.lottery) > 1 else "the selection"
        outcome += " under the budget" if under_budget else ""
        yield _among_eligible(verdict.among_eligible, outcome)
    if strongest and strongest != blocker:
        yield from on_deviation(election, strongest, "The list that reaches the ratio")


def _on_repair(verdict: "Verdict") -> Iterator[str]:
    """A stable verdict has `among_eligible` only if its repair brings in ineligible projects."""
    if verdict.stable and (original := verdict.among_eligible) is not None:
        is_recorded = original.lottery == certain(verdict.election.winners or ())
        outcome = "the recorded result" if is_recorded else "the selection that was given"
        yield _among_eligible(original, outcome)


def among_which(election: Election, lottery: Lottery) -> str:
    """Name the projects that a second verdict on this outcome considers."""
    has_others = ineligible_members(election, lottery)
    return f"among the eligible projects{' and those chosen' if has_others else ''}"


def _among_eligible(second: "Verdict", outcome: str) -> str:
    found = {
        "stable": f"{outcome} is stable{under_limits(second.standard)}: no group can block it",
        "blocked": f"{outcome} is still blocked",
        "undecided": f"it was not settled whether {outcome} is stable",
    }[second.status]
    if second.blocker is not None:
        found += f", by {joined_briefly(labels(second.election, second.blocker))}"
    return sentence(f"{among_which(second.election, second.lottery)}, {found}")


def under_limits(standard: Standard) -> str:
    """Return the words that follow "stable", if L or ε was given."""
    given = {"L": standard.max_size, "ε": standard.epsilon}
    limits = " and ".join(name for name, value in given.items() if value is not None)
    return f", under the given {limits}" if limits else ""


def _minimum(election: Election) -> str:
    rules = election.city_rules
    return f"minimum score of {counted(rules.minimum_score or 0, rules.score_unit)}"


def _on_eligible_only(election: Election) -> Iterator[str]:
    if left_out := election.city_rules.left_out:
        yield (
            f"Only eligible projects count. That leaves out {counted(len(left_out), 'project')} "
            f"below the city's {_minimum(election)}."
        )


def _on_rules(election: Election) -> Iterator[str]:
    rules = election.city_rules
    if below := ineligible(election, election.candidates):
        yield (
            f"The city's {_minimum(election)} is {NOT_APPLIED}. It rules out {len(below):,} of the "
            f"{counted(len(election.candidates), 'project')}."
        )
    elif rules.minimum_score is not None and not rules.left_out:
        yield f"The city's {_minimum(election)} rules out no project."
    for kind, count in Counter(cap.kind for cap in rules.caps).items():
        yield f"The city's caps on spending for each {kind} ({count:,} in all) are {NOT_APPLIED}."
    yield from rules.remarks


def on_outcome(
    election: Election, lottery: Lottery, *, reconstruction: bool = False, subject: str = ""
) -> Iterator[str]:
    """Say if the outcome is a reconstruction, and which of the city's rules it breaks."""
    subject = subject or ("The selection" if len(lottery) == 1 else "A draw of the lottery")
    if reconstruction and (found := reconstruction_of(election, lottery)):
        yield from _on_reconstruction(election, found)
    members = election.ordered(frozenset[str]().union(*lottery))
    below = [c for c in members if election.city_rules.is_below_minimum(c)]
    yield from _on_minimum(election, "The lottery" if len(lottery) > 1 else subject, below)
    if set(below).intersection(election.winners or ()):
        yield "A project that the city funded counts as eligible, whatever its score."
    yield from _on_caps(election, subject, lottery)


def on_deviation(
    election: Election, deviation: Collection[str], subject: str, *, caps: bool = True
) -> Iterator[str]:
    """Say why the city could not have funded what a group prefers."""
    yield from _on_minimum(election, subject, ineligible(election, deviation))
    if caps:
        yield from _on_caps(election, subject, [deviation])


def broken_rules(election: Election, lottery: Lottery) -> str:
    """Return the words that follow "it", if the city's rules forbid this outcome."""
    said = [exceeded_caps(election, lottery)]
    if below := ineligible_members(election, lottery):
        said.append(f"funds {counted(len(below), 'project')} below the city's minimum score")
    return " and ".join(filter(None, said))


def exceeded_caps(election: Election, selections: Collection[Collection[str]]) -> str:
    broken, every = _broken_caps(election, selections), election.city_rules.caps
    return f"exceeds {len(broken):,} of the city's {counted(len(every), 'cap')}" if broken else ""


def _broken_caps(election: Election, selections: Collection[Collection[str]]) -> dict[Cap, Exact]:
    """Return each cap that one of the selections exceeds, with the most that one spends there."""
    costs = election.costs or {}
    spending = {
        cap: max(sum(costs.get(c, 0) for c in cap.projects.intersection(s)) for s in selections)
        for cap in election.city_rules.caps
    }
    return {cap: spent for cap, spent in spending.items() if spent > cap.limit}


def _on_minimum(election: Election, subject: str, below: Sequence[str]) -> Iterator[str]:
    if below:
        rules, minimum = election.city_rules, amount(election.city_rules.minimum_score or 0)
        scored = [
            f"{label(election, c)} with {counted(rules.scores[c], rules.score_unit)} of {minimum}"
            for c in below
        ]
        yield (
            f"{subject} includes {counted(len(below), 'project')} below the city's minimum score: "
            f"{joined_briefly(scored)}."
        )


def _on_caps(
    election: Election, subject: str, selections: Collection[Collection[str]]
) -> Iterator[str]:
    for cap, spent in _broken_caps(election, selections).items():
        yield (
            f"{subject} spends {money(election, spent)} in the {cap.kind} “{clipped(cap.name)}”, "
            f"over the city's cap of {money(election, cap.limit)}."
        )


def _on_reconstruction(election: Election, found: Reconstruction) -> Iterator[str]:
    selection, lost_ties = found
    if not election.winners:
        record = "The file records no official result."
    elif differing := selection.symmetric_difference(election.winners):
        record = f"It differs from the recorded result in {counted(len(differing), 'project')}."
    else:
        record = "It is the same as the recorded result."
    yield f"This selection is a reconstruction by the greedy rule. {record}"
    rule = election.city_rules.rule or "unknown"
    if rule not in ("greedy", "greedy-threshold"):
        named = "does not name" if rule == "unknown" else f"gives “{clipped(rule)}” as"
        yield f"The city may have chosen otherwise: the file {named} its rule."
    if lost_ties:
        yield (
            "A tie went to the project that the file lists first. Another order would fund "
            f"{joined_briefly(labels(election, lost_ties))}."
        )
