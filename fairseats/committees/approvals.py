"""Approval ballots as sparse arrays. Candidates and voters are their positions."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from fairseats.committees.greedy import supporters
from reference.election import Election

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]


def shares(election: Election) -> Floats:
    """Each voter's part of n. Dividing first keeps huge weights within floating point."""
    n = election.total_weight
    return np.array([float(voter.weight / n) for voter in election.voters])


def sum_by(groups: Indices, amounts: Floats, group_count: int) -> Floats:
    return np.bincount(groups, amounts, group_count).astype(np.float64, copy=False)


class Approvals:
    """Weights are counted in seats: they sum to K, and the quota is 1."""

    def __init__(self, election: Election, seats: int) -> None:
        self.seats = seats
        self.weights = shares(election) * seats
        self.supporters = [np.array(voters, dtype=np.intp) for voters in supporters(election)]
        self.everyone = Columns(self, range(len(self.supporters)))


class Columns:
    """The approvals of some candidates, for sums in either direction."""

    def __init__(self, approvals: Approvals, candidates: Sequence[int]) -> None:
        columns = [approvals.supporters[candidate] for candidate in candidates]
        self._voters = np.concatenate(columns)
        self._columns = np.repeat(np.arange(len(columns)), [len(column) for column in columns])
        self._shape = len(approvals.weights), len(columns)

    def per_voter(self, amounts: Floats) -> Floats:
        """For each voter, the sum over those of the candidates that she approves."""
        return sum_by(self._voters, amounts[self._columns], self._shape[0])

    def per_candidate(self, amounts: Floats) -> Floats:
        """For each of the candidates, the sum over its supporters."""
        return sum_by(self._columns, amounts[self._voters], self._shape[1])
