"""Every kind of voter in one set of floating-point arrays, for searches that only propose.

A voter's utility is a sum over her topics of the best value that a member has for the topic. A
ranking is one topic; an approved or valued candidate is a topic of its own.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from fairseats.committees.approvals import Floats, Indices, Mask, shares, sum_by
from proofs_check.deadline import Deadline
from reference.election import Election
from reference.voters import AdditiveVoter, ApprovalVoter, Exact, RankingVoter, Voter

TOLERANCE = 1e-12


@dataclass(frozen=True)
class Utilities:
    """`weights` sum to 1. Each entry has a topic, a candidate and a value; each topic an owner."""

    weights: Floats
    owners: Indices
    topics: Indices
    candidates: Indices
    values: Floats

    @classmethod
    def of(cls, election: Election, deadline: Deadline) -> Self:
        owners: list[int] = []
        entries: list[tuple[int, int, float]] = []
        for number, voter in enumerate(election.voters):
            deadline.check()
            topics = list(_topics(voter))
            largest = max((value for topic in topics for _, value in topic), default=0) or 1
            for topic in topics:
                entries += sorted(
                    (len(owners), election.position[c], float(value / largest))
                    for c, value in topic
                )
                owners.append(number)
        table = np.array(entries, dtype=np.float64).reshape(-1, 3).T.copy()
        topic_numbers, candidates = table[:2].astype(np.intp)
        return cls(shares(election), np.array(owners, np.intp), topic_numbers, candidates, table[2])

    def among(self, voters: Mask) -> Self:
        """The same, but quicker, as all other voters have utility 0."""
        kept = voters[self.owners[self.topics]]
        entries = self.topics[kept], self.candidates[kept], self.values[kept]
        return type(self)(self.weights, self.owners, *entries)

    def utility(self, members: Mask) -> Floats:
        return sum_by(self.owners, self._topic_values(members), len(self.weights))

    def support(self, members: Mask) -> Floats:
        """What each member gets when voters share their weight among the sources of utility."""
        best = self._topic_values(members)
        sources = members[self.candidates] & (self.values == best[self.topics]) & (self.values > 0)
        topics = self.topics[sources]
        voters = self.owners[topics]
        parts = self.values[sources] / np.bincount(topics)[topics] / self.utility(members)[voters]
        return sum_by(self.candidates[sources], self.weights[voters] * parts, len(members))

    def single_captures(self, members: Mask) -> Floats:
        """V(S, {c})/n for each c. It is only a guide where c covers several of a voter's topics."""
        voters = self.owners[self.topics]
        won = self.values > self.utility(members)[voters] + TOLERANCE
        return sum_by(self.candidates[won], self.weights[voters[won]], len(members))

    def _topic_values(self, members: Mask) -> Floats:
        best = np.zeros(len(self.owners))
        present = members[self.candidates]
        np.maximum.at(best, self.topics[present], self.values[present])
        return best


def _topics(voter: Voter) -> Iterator[Sequence[tuple[str, Exact]]]:
    if isinstance(voter, ApprovalVoter):
        yield from ([(candidate, 1)] for candidate in sorted(voter.approves))
    elif isinstance(voter, RankingVoter):
        yield [(c, value) for value, tier in enumerate(reversed(voter.ranks), 1) for c in tier]
    elif isinstance(voter, AdditiveVoter):
        yield from ([pair] for pair in voter.values)
    else:
        yield from ([(c, value) for c in covering] for covering, value in voter.topics)
