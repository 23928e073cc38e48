"""Decides each axiom, by an implication or by its own search. Every witness is recounted."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property

from fairseats.axiom_checks.core import decide_core, with_core_ratio
from fairseats.axiom_checks.decision import Basis, Decision, Obstacle, recount
from fairseats.axiom_checks.ejr_and_pjr import VoterSets, find_ejr_violation, find_pjr_violation
from fairseats.axiom_checks.fjr import find_fjr_violation, fjr_violation_with
from fairseats.axiom_checks.implications import implies
from fairseats.axiom_checks.jr_and_ejr_plus import (
    Backing,
    affordable,
    ejr_plus_backings,
    jr_backings,
    strongest,
)
from fairseats.axiom_checks.pareto import find_improvement
from fairseats.axiom_checks.pjr_plus import find_pjr_plus_violation
from fairseats.axiom_checks.psc import find_psc_violation
from fairseats.axiom_checks.tally import Tally
from fairseats.checking.deciding import ELIGIBLE_WORK
from fairseats.checking.request import Request, eligible_request
from fairseats.inputs.eligibility import ineligible
from reference.axioms import Case, Counterexample
from reference.axioms.priceability import PriceGap
from reference.axioms.representation import GROUP_AXIOMS, Violation
from reference.deadline import Deadline
from reference.errors import Undecided

# The cheapest come first, except that a stable outcome spares FJR its many searches.
_ORDER = ("jr", "ejr+", "psc", "pjr+", "ejr", "pjr", "pareto", "priceable", "core", "fjr")
# These quick checks may spare a search, so they run even if they were not asked for.
_SHORTCUTS = {"pjr": ("jr", "ejr+", "pjr+"), "ejr": ("jr", "ejr+"), "fjr": ("jr",)}
_TIME_FOR_FIRST_TRIES = 0.2
_TIME_BEFORE_THE_RATIO = 0.85


def evaluate(
    request: Request,
    names: Sequence[str],
    *,
    ratio: bool = False,
    method: str = "auto",
    deadline: Deadline,
) -> dict[str, Decision]:
    """Decide these axioms, which must apply. Only a time limit makes the clock matter."""
    evaluation = _Evaluation(request, names, method)
    if deadline.has_time_limit:
        # Even a little time gives the core's ratio bounds that are worth reporting.
        usable = _TIME_BEFORE_THE_RATIO if ratio and "core" in names else 1
        _share_time(evaluation, deadline.at_most(usable * deadline.remaining()))
    else:
        for name in evaluation.waiting():
            evaluation.attempt(name, deadline)
    for name in names:
        evaluation.infer(name)
    if ratio:
        return {name: evaluation.with_ratio(name, deadline) for name in names}
    return {name: evaluation.decisions[name] for name in names}


def with_eligible_verdicts(
    request: Request, decisions: Mapping[str, Decision], deadline: Deadline
) -> dict[str, Decision]:
    """Judge again, by a limited search, each axiom whose witness has an ineligible project."""
    names = [
        name
        for name, decision in decisions.items()
        if decision.witness and ineligible(request.election, decision.witness.wanted)
    ]
    again = {name: Decision(name, "undecided") for name in names}
    if names and (smaller := eligible_request(request)):
        again = evaluate(smaller, names, deadline=deadline.for_work(ELIGIBLE_WORK))
    second = {name: replace(decisions[name], among_eligible=again[name].verdict) for name in names}
    return {**decisions, **second}


def _share_time(evaluation: "_Evaluation", deadline: Deadline) -> None:
    """Give each axiom a short try, and then twice share what is left among those that ran out.

    The core tends to be the slowest, so it then comes last, and inherits what the others save.
    """
    longest_try: dict[str, float] = {}
    for is_first_try in (True, False, False):
        waiting = evaluation.waiting()
        if not is_first_try:
            waiting.sort(key=lambda name: name == "core")
        part = _TIME_FOR_FIRST_TRIES if is_first_try else 1
        for place, name in enumerate(waiting):
            seconds = part * deadline.remaining() / (len(waiting) - place)
            if is_first_try or seconds > longest_try[name]:
                longest_try[name] = seconds
                evaluation.attempt(name, deadline.at_most(seconds))


class _Evaluation:
    """Keeps the decisions so far, and the counts that several searches share."""

    def __init__(self, request: Request, names: Sequence[str], method: str) -> None:
        self.request, self.names, self.method = request, names, method
        self.case = Case(request.election, next(iter(request.lottery)), request.standard)
        self.decisions: dict[str, Decision] = {}
        self._backings: dict[str, list[Backing]] = {}

    @cached_property
    def tally(self) -> Tally:
        return Tally(self.case)

    @cached_property
    def voter_sets(self) -> VoterSets:
        return VoterSets(self.tally, self.backings("ejr+"))

    def backings(self, axiom: str) -> list[Backing]:
        if axiom not in self._backings:
            count = jr_backings if axiom == "jr" else ejr_plus_backings
            self._backings[axiom] = count(self.tally)
        return self._backings[axiom]

    def is_decided(self, axiom: str) -> bool:
        return axiom in self.decisions and self.decisions[axiom].verdict != "undecided"

    def waiting(self) -> list[str]:
        wanted = set(self.names).union(*(_SHORTCUTS.get(name, ()) for name in self.names))
        return [name for name in _ORDER if name in wanted and not self.is_decided(name)]

    def attempt(self, axiom: str, deadline: Deadline) -> None:
        """Try to decide the axiom, unless all that were asked for are decided."""
        if all(map(self.is_decided, self.names)):
            return
        deadline.report(axiom)
        self.infer(axiom)
        if self.is_decided(axiom):
            return
        try:
            deadline.check()
            self.decisions[axiom] = self._search(axiom, deadline)
        except Undecided:
            limit = Obstacle.TIME_LIMIT if deadline.work_left() else Obstacle.WORK_LIMIT
            self.decisions[axiom] = Decision(axiom, "undecided", obstacle=limit)

    def infer(self, axiom: str) -> None:
        """Decide the axiom if that follows from the decisions so far."""
        if not self.is_decided(axiom) and (decision := self._implied(axiom)) is not None:
            self.decisions[axiom] = decision

    def _implied(self, axiom: str) -> Decision | None:
        standard = self.case.standard
        for stronger, decided in self.decisions.items():
            if decided.verdict == "holds" and implies(stronger, axiom, standard):
                return Decision(axiom, "holds", decided.basis, implied_by=stronger)
        # A weaker axiom's witness may block even a relaxed core, and the recount will tell.
        unrelaxed = replace(standard, max_size=None, epsilon=None)
        for weaker, decided in self.decisions.items():
            if decided.witness is None or not implies(axiom, weaker, unrelaxed):
                continue
            violation = self._restated(axiom, decided.witness.evidence)
            if violation is not None and (witness := recount(axiom, self.case, violation)):
                return Decision(axiom, "fails", Basis.WITNESS, implied_by=weaker, witness=witness)
        return None

    def _restated(self, axiom: str, weaker: Counterexample) -> Violation | None:
        """Put the violation of a weaker axiom in the terms of this one."""
        if not isinstance(weaker, Violation):
            return None
        wanted = weaker.candidates
        if axiom == "core":
            return Violation(wanted)
        if axiom == "ejr+":
            return strongest(axiom, self.tally, self.backings(axiom))
        if axiom == "pjr+":
            outsiders = self.case.election.ordered(wanted - self.case.committee)
            return replace(weaker, candidates=frozenset(outsiders[:1]))
        if axiom == "pjr":
            return weaker
        return Violation(wanted, self.tally.as_utility(self.tally.value(wanted)))

    def _search(self, axiom: str, deadline: Deadline) -> Decision:
        if axiom == "core":
            return decide_core(self.request, self.method, deadline)
        if axiom == "priceable":
            return self._decide_priceability(deadline)
        searches: dict[str, Callable[[], Counterexample | None]] = {
            "jr": lambda: self._strongest_affordable("jr"),
            "ejr+": lambda: self._strongest_affordable("ejr+"),
            "psc": lambda: find_psc_violation(self.case),
            "pjr+": lambda: find_pjr_plus_violation(self.tally, self.backings("ejr+"), deadline),
            "ejr": lambda: find_ejr_violation(self.voter_sets, deadline),
            "pjr": lambda: find_pjr_violation(self.voter_sets, deadline),
            "fjr": lambda: self._search_fjr(deadline),
            "pareto": lambda: find_improvement(self.tally, deadline),
        }
        if (found := searches[axiom]()) is not None:
            return self._failure(axiom, found)
        return Decision(axiom, "holds", Basis.EXACT_SEARCH)

    def _failure(self, axiom: str, found: Counterexample) -> Decision:
        if (witness := recount(axiom, self.case, found)) is None:
            raise RuntimeError(f"the search proposed a bad witness for {axiom}: {found}")
        return Decision(axiom, "fails", Basis.WITNESS, witness=witness)

    def _strongest_affordable(self, axiom: str) -> Violation | None:
        return strongest(axiom, self.tally, affordable(self.tally, self.backings(axiom)))

    def _search_fjr(self, deadline: Deadline) -> Violation | None:
        core = self.decisions.get("core")
        if core is not None and core.witness is not None:
            blocker = frozenset(core.witness.candidates)
            if violation := fjr_violation_with(self.tally, blocker):
                return violation
        return find_fjr_violation(self.tally, deadline)

    def _decide_priceability(self, deadline: Deadline) -> Decision:
        from fairseats.axiom_checks.priceability import NearTie, find_prices

        try:
            found = find_prices(self.tally, deadline)
        except NearTie:
            return Decision("priceable", "undecided", obstacle=Obstacle.NEAR_TIE)
        if isinstance(found, PriceGap):
            return self._failure("priceable", found)
        price = Fraction(found.price, found.scale)
        return Decision("priceable", "holds", Basis.PRICE_SYSTEM, price=price)

    def with_ratio(self, axiom: str, deadline: Deadline) -> Decision:
        """Return the axiom's decision, with its ratio if it has one."""
        decision = self.decisions[axiom]
        if axiom == "core":
            return with_core_ratio(decision, self.request, self.method, deadline)
        if axiom not in ("jr", "ejr+"):
            return decision
        worst = strongest(axiom, self.tally, self.backings(axiom))
        ratio = Fraction(0) if worst is None else GROUP_AXIOMS[axiom].ratio_of(self.case, worst)
        return replace(decision, ratio_at_least=ratio, ratio_at_most=ratio)
