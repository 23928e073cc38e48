"""The linear relaxation of a question, solved by HiGHS. Its dual is a ledger.

x[c] is T's share of a candidate, and y[d] how far it meets a demand. The concave envelope of
"T holds `need` members" is Σ min(x[c], y) ≥ need·y, written with one excess u ≥ x[c] − y for each
member.
"""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from fairseats.highs import new_model, optimise
from fairseats.search.table import Floats, Indexes
from proofs_check.deadline import Deadline
from reference.certificate.document import LEDGER_PARTS, Ledger
from reference.certificate.question import Condition, Question

# Weights are overstated and quotas understated by this, so that the dual survives rounding.
_MARGIN = 2e-8
# A price for exceeding the room, where a hard limit could leave no dual to read.
_PRICE_OF_ROOM = 10.0
_LARGEST_QUOTA = 4


@dataclass(frozen=True)
class Optimum:
    """`values` holds x and then y. The lead is a fraction of n."""

    lead: float
    values: Floats


class Relaxation:
    def __init__(self, question: Question) -> None:
        self.ids = tuple(question.quotas)
        index = {candidate: position for position, candidate in enumerate(self.ids)}
        self._members = [sorted(members, key=index.__getitem__) for members, *_ in question.demands]
        self._needs = [need for _, need, _ in question.demands]
        self._lead, whole = question.lead / question.whole, question.whole
        quotas = [min(quota, _LARGEST_QUOTA * whole) / whole for quota in question.quotas.values()]
        weights = np.array([weight / whole for *_, weight in question.demands])
        cells = np.array([index[c] for members in self._members for c in members], dtype=np.intp)
        self._owners = np.repeat(np.arange(len(self._needs)), [len(m) for m in self._members])
        support = np.bincount(cells, (weights / self._needs)[self._owners], len(index))
        self.importance = np.concatenate([support / 3, weights * self._needs])
        self._size = len(index) + len(self._needs)

        gains = np.concatenate([np.array(quotas) * (_MARGIN - 1), weights * (1 + _MARGIN)])
        gains = np.concatenate([gains, np.zeros(len(cells)), [-_PRICE_OF_ROOM]])
        self._model = model = new_model(
            presolve="off", primal_feasibility_tolerance=1e-10, dual_feasibility_tolerance=1e-10
        )
        model.addVars(len(gains), np.zeros(len(gains)), np.full(len(gains), np.inf))
        model.changeColsCost(len(gains), np.arange(len(gains)), gains)
        self._add_rows(cells, question.room)

    def _add_rows(self, cells: Indexes, room: int) -> None:
        """One for each demand, one for each of its members, and one for the room."""
        model, first_y = self._model, len(self.ids)
        excess = self._size + np.arange(len(cells))
        for demand, need in enumerate(self._needs):
            own = self._owners == demand
            count = int(own.sum())
            columns = [*cells[own], *excess[own], first_y + demand]
            model.addRow(0, np.inf, len(columns), columns, [1] * count + [-1] * count + [-need])
        for u, x, y in zip(excess, cells, first_y + self._owners, strict=True):
            model.addRow(0, np.inf, 3, [u, x, y], [1, -1, 1])
        columns = [*range(first_y), model.getNumCol() - 1]
        model.addRow(-np.inf, room, len(columns), columns, [1] * first_y + [-1])

    def solve(self, fixed: Mapping[int, bool], deadline: Deadline) -> Optimum:
        """With these variables fixed. What is required must have enough members left."""
        lower, upper = np.zeros(self._size), np.ones(self._size)
        lower[list(fixed)] = upper[list(fixed)] = list(fixed.values())
        self._model.changeColsBounds(self._size, np.arange(self._size), lower, upper)
        optimise(self._model, deadline)
        values = np.array(self._model.getSolution().col_value[: self._size])
        return Optimum(self._lead + self._model.getObjectiveValue(), values)

    def condition(self, demand: int, question: Question) -> Condition:
        """What is left of a demand of the root in a narrowed question."""
        members = self._members[demand]
        left = frozenset(filter(question.quotas.__contains__, members))
        return left, self._needs[demand] - len(question.inside.intersection(members))

    def ledger(self, question: Question) -> Ledger:
        """The payments of the last solution, for the question that it was solved for."""
        duals, count = np.abs(self._model.getSolution().row_dual), len(self._needs)
        parts = (duals[self._owners] - duals[count:-1]).clip(0, 10**6) * LEDGER_PARTS
        amounts = iter(np.ceil(parts).astype(np.int64).tolist())
        ledger: defaultdict[Condition, dict[str, int]] = defaultdict(dict)
        for demand, members in enumerate(self._members):
            pays = {c: a for c, a in zip(members, amounts, strict=False) if c in question.quotas}
            if any(pays.values()) and (condition := self.condition(demand, question))[1] > 0:
                earlier = ledger[condition]
                ledger[condition] = {c: a + earlier.get(c, 0) for c, a in pays.items()}
        return Ledger(dict(ledger))
