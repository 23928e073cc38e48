"""The stability ratio: raise a lower bound until a tree shows that no deviation beats it."""

import math
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from fairseats.evidence import find_evidence
from fairseats.search.loads import balanced_leaf
from fairseats.search.local import best_single, climb
from fairseats.search.tree import root_finder
from fairseats.verdict import Verdict
from proofs_check.deadline import Deadline
from reference.certificate.checker import payments
from reference.certificate.question import pose
from reference.election import Election
from reference.errors import Undecided
from reference.stability import Lottery, expected_capture
from reference.standard import Standard
from reference.voters import Committee

_GRID = 10**4


class RatioBounds:
    """`lower` is the ratio of a recounted deviation; `upper` has passed the exact checker."""

    def __init__(
        self, election: Election, lottery: Lottery, standard: Standard, deadline: Deadline
    ) -> None:
        self._election, self._lottery = election, lottery
        self._standard = replace(standard, epsilon=None, quota="hare")
        self.lower: Fraction | float = Fraction(0)
        self.upper: Fraction | float = math.inf if standard.costs else Fraction(standard.seats)
        with suppress(Undecided):
            self._first_bounds(deadline.at_most(deadline.remaining() / 3))

    def narrow(self, verdict: Verdict, method: str, deadline: Deadline) -> None:
        if verdict.blocker is not None:
            self._witness(frozenset(verdict.blocker))
        elif verdict.certified:
            most = 1 + (verdict.standard.epsilon or 0)
            self.upper = min(self.upper, Fraction(most))
        if deadline.remaining() < math.inf:
            # The last step costs the most by far, so first secure a bound worth reporting.
            with suppress(Undecided):
                self._settle(method, deadline.at_most(deadline.remaining() / 10))
            with suppress(Undecided):
                self._halve_gap(deadline.at_most(deadline.remaining() / 4))
        with suppress(Undecided):
            self._settle(method, deadline)

    def _first_bounds(self, deadline: Deadline) -> None:
        question = pose(self._election, self._lottery, self._standard, deadline.check)
        root = root_finder(question, deadline)
        self._witness(best_single(root.table)[0])
        deadline.check()
        _, loads = payments(question, balanced_leaf(root.table))
        paid = [(load, question.quotas[c]) for c, load in loads.items() if load]
        if all(quota for _, quota in paid):
            highest = max((-(-load * _GRID // quota) for load, quota in paid), default=0)
            self.upper = min(self.upper, Fraction(highest, _GRID))
        root.by_shares(least_rounds=10, most_rounds=10)
        self._witness(climb(root.table, root.shares, deadline)[0])

    def _witness(self, deviation: Committee) -> None:
        if capture := expected_capture(self._election, self._lottery, deviation):
            threshold = self._standard.threshold(self._election, deviation)
            self.lower = max(self.lower, capture / threshold if threshold else math.inf)

    def _settle(self, method: str, deadline: Deadline) -> None:
        while self.lower < self.upper:
            if self._is_bound(self._short_of_next(Fraction(self.lower)), method, deadline):
                self.upper = self.lower

    def _halve_gap(self, deadline: Deadline) -> None:
        while self.lower < self.upper and self.upper - self.lower > Fraction(10, _GRID):
            middle = Fraction(min(self.lower + self.upper, 4 * self.lower + 1)) / 2
            guess = Fraction(math.ceil(middle * _GRID), _GRID)
            if self._is_bound(guess, "auto", deadline):
                self.upper = guess

    def _is_bound(self, ratio: Fraction, method: str, deadline: Deadline) -> bool:
        """Is no deviation's ratio higher? If one is, it raises the lower bound."""
        standard = replace(self._standard, epsilon=ratio - 1)
        evidence = find_evidence(self._election, self._lottery, standard, method, deadline)
        if evidence is None:
            raise Undecided("the time limit was reached")
        if not evidence.claim.stable:
            self._witness(evidence.blocker)
        return evidence.claim.stable

    def _short_of_next(self, ratio: Fraction) -> Fraction:
        """A number such that no deviation's ratio lies above `ratio` and at or below it.

        Captures are multiples of one step. Proving a bound with some slack is much easier than
        proving one that a deviation meets exactly.
        """
        election, standard = self._election, self._standard
        if standard.costs:
            return ratio
        steps = math.lcm(*{voter.weight.denominator for voter in election.voters})
        steps *= math.lcm(*(probability.denominator for probability in self._lottery.values()))
        quota = Fraction(election.total_weight * steps, standard.seats)
        sizes = range(1, standard.size_limit(election) + 1)
        following = min((math.floor(ratio * quota * size) + 1) / (quota * size) for size in sizes)
        return ratio + (following - ratio) * Fraction(15, 16)
