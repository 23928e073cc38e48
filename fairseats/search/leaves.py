"""Looks for the numbers that make one node of the tree a valid leaf."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from fairseats.search.payments import pay_by_scales, pay_by_shares
from fairseats.search.table import Counts, Floats, Table
from proofs_check.deadline import Deadline
from reference.certificate.checker import rules_out
from reference.certificate.document import WHOLE_SHARE, Leaf
from reference.certificate.question import Question

_WHOLE_SCALE = 2**16
# Far above the error of the sums: a bound this close to zero is left to the exact checker.
_DOUBT = 1e-9


@dataclass
class LeafFinder:
    """Improves `scales` and `shares` in turn. A child node starts from its parent's.

    `leads` says that the shares, taken as a fractional T, capture more than their quotas. No
    payments can rule that out, so the node has to be split.
    """

    table: Table
    exact: Callable[[], Question]
    deadline: Deadline
    scales: Floats
    shares: Floats
    leads: bool = False

    def by_scales(self, rounds: int, *, boldly: bool = False) -> Leaf | None:
        """Shrink the scales of overpaid candidates, for as long as that helps.

        Bold steps overshoot: quick where there is slack, and no start for anything else.
        """
        table, scales, previous = self.table, self.scales, np.inf
        for _ in range(rounds):
            self.deadline.check()
            whole = _whole_scales(scales)
            loads = pay_by_scales(table, whole)
            bound = table.bound(0.0, loads)
            if leaf := self._leaf("scales", whole, 0.0, loads):
                return leaf
            if bound > 0.9 * previous:
                break
            previous = bound
            if boldly:
                scales = shrunk(scales, loads, table.quotas, aim=0.8, power=1.6)
            else:
                self.scales = scales = shrunk(scales, loads, table.quotas)
        return None

    def by_shares(self, least_rounds: int, most_rounds: int) -> Leaf | None:
        """Climb the linear relaxation, in which T holds a share of each candidate.

        Its gradient is load − quota, and the payments at its maximum give the least bound. Each
        candidate has its own step, which grows until its gradient changes sign (Rprop).
        """
        table, shares = self.table, self.shares
        best, steps, previous = -np.inf, np.ones(len(shares)), np.zeros(len(shares))
        for done in range(1, most_rounds + 1):
            self.deadline.check()
            shares = self._feasible(shares)
            whole = np.ceil(shares * WHOLE_SHARE).clip(min=1).astype(np.int32)
            conceded, loads = pay_by_shares(table, whole)
            if leaf := self._leaf("shares", whole, conceded, loads):
                return leaf
            lead = table.lead + conceded + float((loads - table.quotas) @ shares)
            if lead > best:
                best, self.shares, self.leads = lead, shares, lead > _DOUBT
            if self.leads and done >= least_rounds:
                break
            prices = table.quotas + self._price_of_size(shares, loads)
            slope = 2 * (loads - prices) / (loads + np.abs(prices) + 1e-200)
            turn = slope * previous
            steps = (steps * np.where(turn < 0, 0.5, np.where(turn > 0, 1.2, 1))).clip(0.03, 3)
            shares, previous = shares + steps * slope * (shares + 0.05), slope
        return None

    @property
    def _least_size(self) -> int:
        # Until a candidate is chosen the relaxation is a cone, and tiny shares only lose precision.
        return 0 if self.table.chosen else 1

    def _feasible(self, shares: Floats) -> Floats:
        shares = shares.clip(0.5 / WHOLE_SHARE, 1) * self.table.free
        size = float(shares.sum())
        allowed = min(max(size, self._least_size), self.table.room)
        resized: Floats = np.minimum(shares * (allowed / (size or 1)), 1)
        return resized

    def _price_of_size(self, shares: Floats, loads: Floats) -> float:
        """What a limit on T's size, while it binds, adds to every quota."""
        size = shares.sum()
        at_most, at_least = size > self.table.room - 1e-6, size < self._least_size + 1e-6
        if not (size and (at_most or at_least)):
            return 0.0
        movable = shares * (1.001 - shares)
        price = float((loads - self.table.quotas) @ movable / movable.sum())
        return price if (at_most if price > 0 else at_least) else 0.0

    def _leaf(
        self, rule: str, whole: Floats | Counts, conceded: float, loads: Floats
    ) -> Leaf | None:
        table = self.table
        # With nothing chosen and nothing conceded, no large terms cancel in the bound.
        doubt = _DOUBT * (conceded > 0 or bool(table.chosen))
        if table.bound(conceded - doubt, loads * (1 - _DOUBT)) > 0:
            return None
        leaf = _as_leaf(table, rule, whole)
        sure = table.bound(conceded + doubt, loads * (1 + _DOUBT)) <= 0
        return leaf if sure or rules_out(self.exact(), leaf) else None


def shrunk(
    scales: Floats, loads: Floats, quotas: Floats, aim: float = 0.99, power: float = 1
) -> Floats:
    """Scales under which each load moves towards this part of its quota."""
    factors = np.divide(aim * quotas, loads, out=np.ones(len(loads)), where=loads > 0)
    return (scales * factors**power).clip(1 / _WHOLE_SCALE, 1)


def scales_leaf(table: Table, scales: Floats) -> Leaf:
    return _as_leaf(table, "scales", _whole_scales(scales))


def _whole_scales(scales: Floats) -> Floats:
    return np.ceil(scales * _WHOLE_SCALE).clip(1, _WHOLE_SCALE)


def _as_leaf(table: Table, rule: str, whole: Floats | Counts) -> Leaf:
    entries = zip(table.ids, whole.tolist(), table.free.tolist(), strict=True)
    return Leaf(rule, {c: int(number) for c, number, free in entries if free})
