"""Applies a rule by its name, and checks the committee that it gives."""

from dataclasses import dataclass, field, replace
from typing import Any

from fairseats.checking import decide
from fairseats.committees.core import find_core
from fairseats.committees.greedy import most_approved, sequential_pav
from fairseats.committees.optimum import optimum
from fairseats.verdict import Verdict
from proofs_check.deadline import Deadline
from reference import three
from reference.election import Election
from reference.errors import InputError
from reference.rules import fits
from reference.stability import certain
from reference.standard import Standard
from reference.voters import Committee, RankingVoter

RULES = {
    "core": "the search for a stable committee",
    "three": "the construction of Theorem 2",
    "pav": "proportional approval voting",
    "seqpav": "sequential proportional approval voting",
    "av": "approval voting",
    "cc": "Chamberlin–Courant",
}


@dataclass(frozen=True)
class Choice:
    """`details` are the rule's own JSON keys."""

    verdict: Verdict
    details: dict[str, Any] = field(default_factory=dict)

    @property
    def committee(self) -> tuple[str, ...]:
        (members,) = self.verdict.lottery
        return self.verdict.election.ordered(members)


def choose(
    election: Election, rule: str, seats: int, *, ratio: bool = False, deadline: Deadline
) -> Choice:
    """Raises Undecided when time runs out before there is a committee, or NoStableCommittee."""
    standard = Standard(seats)
    if rule == "core":
        verdict = find_core(election, standard, deadline)
        if not ratio:
            return Choice(verdict)
        measured = decide(election, verdict.lottery, standard, ratio=True, deadline=deadline)
        bounds = measured.ratio_at_least, measured.ratio_at_most
        return Choice(replace(verdict, ratio_at_least=bounds[0], ratio_at_most=bounds[1]))
    _require_fit(election, rule, seats)
    deadline.check()
    committee, details = _apply(election, rule, seats, deadline)
    verdict = decide(election, certain(committee), standard, ratio=ratio, deadline=deadline)
    return Choice(verdict, details)


def _apply(
    election: Election, rule: str, seats: int, deadline: Deadline
) -> tuple[Committee, dict[str, Any]]:
    if rule == "three":
        built = three.construct(election, seats, deadline.check)
        return built.committee, {"case": built.case, "pareto_step": built.pareto_improved}
    if rule == "seqpav":
        return frozenset(sequential_pav(election, seats, deadline)), {}
    if rule == "av":
        return frozenset(most_approved(election, seats)), {}
    committee, basis = optimum(election, rule, seats, deadline)
    return committee, {"optimality": basis}


def _require_fit(election: Election, rule: str, seats: int) -> None:
    if not fits(election, rule):
        needs = "only approval ballots" + (" or only rankings" if rule == "cc" else "")
        ranked = all(isinstance(voter, RankingVoter) for voter in election.voters)
        more = "--rule cc, --approve-top N, " if ranked else ""
        raise InputError(
            f"--rule {rule} needs {needs}; use --rule core, {more}or the lottery command"
        )
    if rule == "three" and seats > 3:
        raise InputError(f"--rule three fills at most 3 seats, not {seats}; use --rule core")
