"""Is a solver's answer to one election right? If not, the smallest election that shows it."""

from contextlib import suppress
from dataclasses import dataclass, replace
from time import monotonic
from typing import Any

from fairseats.checking import decide
from fairseats.hunt import evidence
from fairseats.hunt.question import Find
from fairseats.hunt.shrinking import keeping_nothing, shrink
from fairseats.hunt.solvers.calling import Failure, Solver
from fairseats.notices import notices_to
from fairseats.outcomes import lottery_to_json, resolve_seats
from fairseats.testing.generation import Population
from proofs_check.deadline import Deadline
from reference.election import Election
from reference.errors import InputError, Undecided
from reference.stability import Lottery, blocks, validate_lottery
from reference.standard import Standard

_HEADINGS = {
    "crash": "The solver crashed",
    "hang": "The solver hung",
    "malformed": "The solver's answer is malformed",
}
_LEAST_PATIENCE = 0.5


@dataclass
class Judge:
    """The standard's seats are replaced by each election's."""

    solver: Solver
    standard: Standard
    call_limit: float
    deadline: Deadline
    _slowest: float = 0

    def fault(self, election: Election, seconds: float | None = None) -> Find | None:
        standard = self._standard(election)
        try:
            lottery = self._answer(election, standard, seconds or self.call_limit)
        except Failure as failure:
            sentence = f"{_HEADINGS[failure.kind]}: {failure}."
            return Find(election, (sentence,), {"failure": failure.kind, "detail": str(failure)})
        if lottery is None:
            return _wrongly_refused(election, standard, self.deadline)
        verdict = decide(election, lottery, standard, deadline=self.deadline)
        if verdict.status == "undecided":
            raise Undecided("the time limit was reached")
        if verdict.blocker is None:
            return None
        return _blocked(election, lottery, frozenset(verdict.blocker), standard)

    def minimal(self, find: Find, population: Population) -> Find:
        """Shrinks within the population's sizes, and keeps to one kind of failure."""
        if find.keys["failure"] != "hang":
            return self._shrunk(find, population, None, self.deadline)
        # Each step that still hangs costs the whole wait, so steps wait less than the last check.
        patience = min(self.call_limit, max(_LEAST_PATIENCE, 10 * self._slowest))
        small = self._shrunk(find, population, patience, self.deadline.at_most(3 * self.call_limit))
        with suppress(Undecided):
            if small is not find and (confirmed := self.fault(small.election)):
                return confirmed
        return find

    def advised(self, find: Find) -> Find:
        """A blocked committee may have been as good as any committee could be."""
        standard = self._standard(find.election)
        with suppress(Undecided):
            brief = self.deadline.at_most(self.call_limit)
            if "committee" in find.keys and evidence.no_committee(find.election, standard, brief):
                advice = "No committee is stable here: return a lottery, or None (null) to say so."
                return replace(find, summary=(*find.summary, advice))
        return find

    def _standard(self, election: Election) -> Standard:
        return replace(self.standard, seats=resolve_seats(election, None))

    def _shrunk(
        self, find: Find, population: Population, seconds: float | None, deadline: Deadline
    ) -> Find:
        def fails_alike(election: Election) -> Find | None:
            if election not in population:
                return None
            fault = self.fault(replace(election, winners=None), seconds)
            return fault if fault and fault.keys["failure"] == find.keys["failure"] else None

        return shrink(find, keeping_nothing, fails_alike, deadline)

    def _answer(self, election: Election, standard: Standard, seconds: float) -> Lottery | None:
        self.solver.start(self.deadline)
        started = monotonic()
        with notices_to(lambda _: None):  # Or rounded probabilities would earn one per election.
            lottery = self.solver.solve(election, seconds, self.deadline)
        self._slowest = max(self._slowest, monotonic() - started)
        try:
            if lottery is not None:
                validate_lottery(election, lottery, standard)
        except InputError as error:
            raise Failure("malformed", str(error)) from None
        return lottery


def _wrongly_refused(election: Election, standard: Standard, deadline: Deadline) -> Find | None:
    stable = evidence.stable_committee(election, standard, deadline)
    if stable is None:
        return None
    sentence = f"The solver gave no committee, but {evidence.braced(election, stable)} is stable."
    keys = {"failure": "refusal", "stable_committee": list(election.ordered(stable))}
    return Find(election, (sentence,), keys)


def _blocked(
    election: Election, lottery: Lottery, blocker: frozenset[str], standard: Standard
) -> Find:
    block = evidence.described_block(election, lottery, blocker, standard)
    evidence.confirmed(block if blocks(election, lottery, blocker, standard) else None)
    outcome: dict[str, Any]
    if len(lottery) == 1:
        (committee,) = lottery
        election = replace(election, winners=election.ordered(committee))
        chose = evidence.braced(election, committee)
        outcome = {"committee": list(election.ordered(committee))}
    else:
        chose = evidence.drawn(election, lottery)
        outcome = {"lottery": lottery_to_json(election, lottery)}
    summary = (f"The solver chose {chose}.", *block.summary)
    return Find(election, summary, {"failure": "blocked", **outcome, **block.keys})
