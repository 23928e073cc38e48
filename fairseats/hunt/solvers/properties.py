"""States the property that a solver's outcomes must have, and finds how an outcome fails it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain, product
from typing import Any

from fairseats.basics.text import amount, joined
from fairseats.checking.deciding import decide
from fairseats.committees.choosing import choose
from fairseats.committees.core import is_guaranteed
from fairseats.hunt.common import axioms, rechecks
from fairseats.hunt.common.scope import Find
from fairseats.hunt.solvers.answers import Answer
from fairseats.inputs.outcomes import lottery_to_json
from reference.axioms import Case
from reference.deadline import Deadline
from reference.election import Election
from reference.errors import InputError, Undecided
from reference.stability import Lottery, blocks, certain, validate_lottery
from reference.standard import Standard
from reference.voters import Committee, Exact


@dataclass(frozen=True)
class RequiredProperty:
    """Every outcome must satisfy each axiom under the standard, with its own election's seats."""

    axioms: tuple[str, ...]
    standard: Standard

    def require_form(self, election: Election, answer: Answer) -> None:
        """Raise InputError for what is no outcome of this election."""
        standard = self._standard(election)
        for lottery in answer:
            if len(lottery) > 1 and (others := [name for name in self.axioms if name != "core"]):
                raise InputError(f"it is a lottery, and {others[0]} judges one outcome")
            for committee in filter(None, lottery):
                validate_lottery(election, certain(committee), standard)

    def violation(self, election: Election, answer: Answer, deadline: Deadline) -> Find | None:
        """Return how the first outcome that fails does so. A check left open hides no failure."""
        if not answer:
            return self._wrongly_refused(election, deadline)
        undecided = None
        for lottery, axiom in product(answer, self.axioms):
            try:
                find = self._overspent(election, lottery)
                if find := find or self._axiom_failure(axiom, election, lottery, deadline):
                    return _with_outcome(find, election, lottery, len(answer))
            except Undecided as stop:
                deadline.check()
                undecided = stop
        if undecided:
            raise undecided
        return None

    def satisfying_outcome(self, election: Election, deadline: Deadline) -> Committee | None:
        """Return some outcome that has the property, by trying them all unless one must exist."""
        standard = self._standard(election)
        case = Case(election, frozenset(), standard)
        outcomes: Iterable[Committee] = _affordable(election.candidates, case.costs, case.budget)
        if "core" in self.axioms and is_guaranteed(election, standard):
            stable = frozenset(choose(election, "core", standard, deadline=deadline).committee)
            if len(self.axioms) == 1:
                return stable
            outcomes = chain([stable], outcomes)
        elif self.axioms == ("core",) and not standard.costs:
            return rechecks.stable_committee(election, standard, deadline)
        for outcome in outcomes:
            deadline.check()
            deadline.spend(500)
            lottery = certain(outcome)
            if not any(self._axiom_failure(a, election, lottery, deadline) for a in self.axioms):
                return outcome
        return None

    def _standard(self, election: Election) -> Standard:
        return replace(self.standard, seats=election.seats or 1)

    def _overspent(self, election: Election, lottery: Lottery) -> Find | None:
        if not self.standard.costs:
            return None
        case = Case(election, frozenset(), self.standard)
        spent = max(map(case.cost, lottery))
        if spent <= case.budget:
            return None
        sentence = f"That costs {amount(spent)}, over the budget of {amount(case.budget)}."
        return Find(election, (sentence,), {"failure": "overspent", "spent": str(spent)})

    def _axiom_failure(
        self, axiom: str, election: Election, lottery: Lottery, deadline: Deadline
    ) -> Find | None:
        standard = self._standard(election)
        if axiom != "core":
            (outcome,) = lottery
            find = axioms.failure(election, outcome, axiom, standard, deadline)
            return find and replace(find, keys={"failure": "axiom", "axiom": axiom, **find.keys})
        blocker = _blocker(election, lottery, standard, deadline)
        if blocker is None:
            return None
        block = rechecks.described_block(election, lottery, blocker, standard)
        rechecks.confirmed(block if blocks(election, lottery, blocker, standard) else None)
        summary = (f"That fails core. {block.summary[0]}",)
        return Find(election, summary, {"failure": "blocked", "axiom": axiom, **block.keys})

    def _wrongly_refused(self, election: Election, deadline: Deadline) -> Find | None:
        """A refusal is right unless one outcome satisfies all the axioms together."""
        outcome = self.satisfying_outcome(election, deadline)
        if outcome is None:
            return None
        noun = "selection" if self.standard.costs else "committee"
        fair = axioms.satisfied_text(election, outcome, joined(self.axioms))
        keys = {"failure": "refusal", "stable_committee": list(election.ordered(outcome))}
        return Find(election, (f"The solver gave no {noun}, but {fair}.",), keys)


def _blocker(
    election: Election, lottery: Lottery, standard: Standard, deadline: Deadline
) -> Committee | None:
    nobody = max(election.candidates, key=len) + "#"
    if not (all(lottery) or standard.costs):
        # The checker takes no empty committee, but a member that nobody wants is as good as none.
        election = replace(election, candidates=(*election.candidates, nobody), costs=None)
        lottery = {members or frozenset([nobody]): chance for members, chance in lottery.items()}
    verdict = decide(election, lottery, standard, deadline=deadline)
    if verdict.status == "undecided":
        raise Undecided("the time limit was reached")
    return None if verdict.blocker is None else frozenset(verdict.blocker) - {nobody}


def _with_outcome(find: Find, election: Election, lottery: Lottery, tied: int) -> Find:
    """Add what the solver chose to how that fails."""
    keys: dict[str, Any]
    if len(lottery) == 1:
        (committee,) = lottery
        election = replace(election, winners=election.ordered(committee) or None)
        chose = rechecks.braced(election, committee) if committee else "nothing"
        keys = {"committee": list(election.ordered(committee))}
    else:
        chose = rechecks.drawn(election, lottery)
        keys = {"lottery": lottery_to_json(election, lottery)}
    if tied > 1:
        chose, keys["tied"] = f"{chose}, as one of {tied:,} tied outcomes", tied
    return Find(election, (f"The solver chose {chose}.", *find.summary), {**find.keys, **keys})


def _affordable(
    candidates: Sequence[str], costs: Mapping[str, Exact], budget: Exact
) -> Iterator[Committee]:
    """Yield every set within the budget, each before its subsets."""
    for position, first in enumerate(candidates):
        if costs[first] <= budget:
            for rest in _affordable(candidates[position + 1 :], costs, budget - costs[first]):
                yield rest | {first}
    yield frozenset()
