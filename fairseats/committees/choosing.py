"""Applies a rule by its name, and checks what it gives."""

from dataclasses import dataclass, field, replace
from typing import Any

from fairseats.checking.deciding import decide, decide_among_eligible
from fairseats.checking.greedy import greedy, how_to_reconstruct
from fairseats.checking.request import Options
from fairseats.checking.verdict import Verdict
from fairseats.committees.classical import most_approved, optimum, sequential_pav
from fairseats.committees.core import find_core
from fairseats.committees.selections.repair import Repair
from fairseats.inputs.eligibility import ineligible
from fairseats.inputs.outcomes import as_lottery
from reference import three
from reference.deadline import Deadline
from reference.election import Election
from reference.errors import InputError
from reference.rules import applies_to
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
    "greedy": "a budget's result, reconstructed in order of score or votes",
}


@dataclass(frozen=True)
class Choice:
    """`details` are the rule's own JSON keys. `repair` is set with `near`."""

    verdict: Verdict
    details: dict[str, Any] = field(default_factory=dict)
    repair: Repair | None = None

    @property
    def committee(self) -> tuple[str, ...]:
        (members,) = self.verdict.lottery
        return self.verdict.election.ordered(members)


def standard_for(election: Election, options: Options) -> Standard:
    """Return the standard to choose by. A budget without seats is more likely a missing option."""
    has_seats = options.seats is not None or election.seats is not None
    if election.budget and not (has_seats or options.uses_budget):
        raise InputError(
            "the election has a budget, and does not say how many seats there are: give "
            "--costs (costs=True) to choose within the budget, or -k (seats=) to ignore costs"
        )
    return options.standard_for(election)


def result_to_keep(election: Election, near: Any) -> Committee | None:
    """Return the selection that `near` stands for, if any."""
    if near is False or near is None:
        return None
    if not election.costs:
        raise InputError("--near repairs the result of a budget, but the election has no costs")
    if near is True and not election.winners:
        refusal = "--near repairs the recorded result, but the election records none"
        raise InputError(refusal + how_to_reconstruct(election))
    first, *others = as_lottery(election, election.winners if near is True else near)
    if others:
        raise InputError("near takes one selection, not a lottery")
    return first


def choose(
    election: Election,
    rule: str,
    standard: Standard,
    *,
    original: Committee | None = None,
    ratio: bool = False,
    deadline: Deadline,
) -> Choice:
    """Return the rule's choice. Without one to show, raise Undecided or NoStableCommittee."""
    if rule == "core":
        choice = _stable(election, standard, original, deadline)
        verdict = _with_ratio(choice.verdict, deadline) if ratio else choice.verdict
        return replace(choice, verdict=replace(verdict, rule=rule))
    if original is not None:
        raise InputError(f"--near looks for a stable selection: leave out --rule {rule}")
    _require_fit(election, rule, standard)
    deadline.check()
    if standard.costs:
        committee, details = _fund(election, rule), dict[str, Any]()
        standard = replace(standard, seats=max(1, len(committee)))
    else:
        committee, details = _apply(election, rule, standard.seats, deadline)
    lottery = certain(committee)
    verdict = decide(
        election, lottery, standard, ratio=ratio, also_eligible=True, deadline=deadline
    )
    return Choice(replace(verdict, rule=rule), details)


def _fund(election: Election, rule: str) -> Committee:
    if rule == "greedy":
        return greedy(election).selection
    from fairseats.committees.selections.budget import Budget

    budget = Budget(election)
    return budget.ids(budget.fill())


def _stable(
    election: Election, standard: Standard, original: Committee | None, deadline: Deadline
) -> Choice:
    if not standard.costs:
        return Choice(find_core(election, standard, deadline))
    from fairseats.committees.selections.selecting import select

    repair = select(election, standard, original or frozenset(), deadline)
    if original is None:
        return Choice(repair.verdict)
    verdict = repair.verdict
    if ineligible(election, repair.added):
        as_it_was = replace(standard, seats=max(1, len(original)))
        second = decide_among_eligible(election, certain(original), as_it_was, deadline)
        verdict = replace(verdict, among_eligible=second)
    return Choice(verdict, repair.to_json(), repair)


def _with_ratio(verdict: Verdict, deadline: Deadline) -> Verdict:
    """Add the ratio. The certified verdict stands, even if no time is left to reach it again."""
    election, lottery = verdict.election, verdict.lottery
    measured = decide(election, lottery, verdict.standard, ratio=True, deadline=deadline)
    measured = replace(measured, among_eligible=verdict.among_eligible)
    if measured.certified:
        return measured
    return replace(measured, status=verdict.status, evidence=verdict.evidence)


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


def _require_fit(election: Election, rule: str, standard: Standard) -> None:
    seats = standard.seats
    if rule == "greedy":
        if not standard.costs:
            raise InputError("--rule greedy spends a budget: give --costs, or for seats --rule av")
        return
    if standard.costs and rule != "av":
        raise InputError(
            f"--rule {rule} fills seats and knows no costs: "
            "for a budget, use --rule core or av, or greedy to reconstruct its result"
        )
    if not applies_to(election, rule):
        needs = "only approval ballots"
        if rule == "cc":
            needs += " or only rankings"
        ranked = all(isinstance(voter, RankingVoter) for voter in election.voters)
        more = "--rule cc, --approve-top N, " if ranked else ""
        more += "--rule greedy, " if standard.costs else ""
        raise InputError(
            f"--rule {rule} needs {needs}; use --rule core, {more}or the lottery command"
        )
    if rule == "three" and seats > 3:
        raise InputError(f"--rule three fills at most 3 seats, not {seats}; use --rule core")
