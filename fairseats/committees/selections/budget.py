"""Fits projects into a budget, in exact arithmetic. A project is given by its position."""

from collections.abc import Iterable
from math import lcm

import numpy as np

from fairseats.inputs.ballots import votes_by_project
from fairseats.search.arrays import Flags
from reference.election import Election
from reference.voters import Committee


class Budget:
    """Holds the `costs` and the `total` as whole numbers, and the `original` result to stay near.

    `order` lists the projects that can be funded and are worth it: the original ones, then the
    others that somebody voted for, each by votes.
    """

    def __init__(self, election: Election, original: Iterable[str] = ()) -> None:
        self._election = election
        amounts = [(election.costs or {})[c] for c in election.candidates] + [election.budget or 0]
        unit = lcm(*{amount.denominator for amount in amounts})
        *self.costs, self.total = (int(amount * unit) for amount in amounts)
        # The cap keeps a huge cost within floating point.
        self.relative_costs = np.array([min(c, 2 * self.total) / self.total for c in self.costs])
        self.original = self.mask(frozenset(original))
        self.original_cost = self.kept(self.original)
        votes = [*votes_by_project(election).values()]
        wanted = (c for c, count in enumerate(votes) if count or self.original[c])
        self.order = sorted(
            (c for c in wanted if self.costs[c] <= self.total),
            key=lambda c: (not self.original[c], -votes[c]),
        )

    def fill(self, first: Iterable[int] = ()) -> Flags:
        """Fund each project that still fits: those given first, then the rest in `order`."""
        members, left = np.zeros(len(self.costs), dtype=bool), self.total
        for project in (*first, *self.order):
            if not members[project] and self.costs[project] <= left:
                members[project] = True
                left -= self.costs[project]
        return members

    def cost(self, projects: Iterable[int]) -> int:
        return sum(self.costs[c] for c in projects)

    def kept(self, members: Flags) -> int:
        """Return the cost of the original projects among the members."""
        return self.cost(np.flatnonzero(members & self.original))

    def mask(self, projects: Committee) -> Flags:
        return np.array([c in projects for c in self._election.candidates])

    def ids(self, members: Flags) -> Committee:
        return frozenset(self._election.candidates[c] for c in np.flatnonzero(members))
