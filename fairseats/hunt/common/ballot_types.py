"""Lists every ballot that matters, so that weights on the list stand for every election."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache, cached_property
from itertools import permutations, product
from math import perm

import numpy as np

from fairseats.hunt.common.games import Array, Weights
from fairseats.hunt.common.scope import Question
from proofs_check.smt.hunts.additive_types import covering_voters
from reference.deadline import Deadline
from reference.election import Election
from reference.errors import Undecided
from reference.instances import candidate_names
from reference.voters import AdditiveVoter, ApprovalVoter, Committee, Exact, RankingVoter, Voter


class TooLarge(Undecided):
    """This way of searching is out of reach at this size. Another may not be."""


class BallotTypes:
    """The types are the rows of `scores`, which has a column for each candidate.

    A set's utility is the best of its scores where `ranked`, and else their sum.
    """

    def __init__(self, scores: Array, ranked: Array, additive: bool = False) -> None:
        self.scores, self.ranked, self.additive = scores, ranked, additive
        self.candidates = candidate_names(scores.shape[1])

    def members(self, sets: Iterable[Committee]) -> Array:
        return np.array([[c in chosen for c in self.candidates] for chosen in sets])

    def utilities(self, members: Array) -> Array:
        """Return the utilities, with a row for each set and a column for each type."""
        result: Array = members @ self.scores.T
        if self.ranked.any():
            result[:, self.ranked] = (members[:, None, :] * self.scores[self.ranked]).max(axis=2)
        return result

    def election(self, weights: Weights, seats: int | None = None) -> Election:
        voters = tuple(self._voter(index, weight) for index, weight in sorted(weights.items()))
        return Election(self.candidates, voters, seats)

    def weights(self, election: Election) -> Weights | None:
        """Do the reverse, unless a ballot is of no type. Equal ballots must be merged."""
        ballots = {replace(voter, weight=1): int(voter.weight) for voter in election.voters}
        if not ballots.keys() <= self._columns.keys():
            return None
        return {self._columns[ballot]: weight for ballot, weight in ballots.items()}

    @cached_property
    def _columns(self) -> dict[Voter, int]:
        """Map each ballot, given with weight 1, to its type."""
        return {self._voter(index, 1): index for index in range(len(self.scores))}

    def _voter(self, index: int, weight: int) -> Voter:
        pairs = zip(self.candidates, self.scores[index].tolist(), strict=True)
        scores = {candidate: score for candidate, score in pairs if score}
        if self.additive:
            return AdditiveVoter(tuple(scores.items()), weight)
        if self.ranked[index]:
            levels = sorted(set(scores.values()), reverse=True)
            tiers = (frozenset(c for c in scores if scores[c] == level) for level in levels)
            return RankingVoter(tuple(tiers), weight)
        return ApprovalVoter(frozenset(scores), weight)


@cache
def approval_types(m: int) -> BallotTypes:
    return BallotTypes(np.array(list(product((0, 1), repeat=m))), np.zeros(2**m, dtype=bool))


def surplus_row(group: Array, seats: int, share: Fraction) -> Array:
    """Return what a unit of each type adds to the group's weight less its threshold, scaled."""
    price = seats * share.numerator
    kind = np.int64 if price + share.denominator < 2**40 else object
    row: Array = group.astype(kind) * share.denominator - price
    return row


def ballot_types(
    question: Question, deviations: Sequence[Committee], most: int, deadline: Deadline
) -> BallotTypes:
    """Return types such that one prefers a deviation whenever a given ballot of the model does."""
    if question.model == "additive":
        return _additive_types(question, deviations, most, deadline)
    m, seats = question.m, question.seats
    mixed = question.model == "mixed"
    _require_at_most(perm(m, m - seats) + (2**m if mixed else 0), most)
    parts = ([approval_types(m)] if mixed else []) + [_ranking_types(m, seats)]
    return BallotTypes(np.vstack([p.scores for p in parts]), np.hstack([p.ranked for p in parts]))


def _ranking_types(m: int, seats: int) -> BallotTypes:
    """List the strict orders of the first m − K: ties and the last K's order add no capture."""
    tops = np.array(list(permutations(range(m), m - seats)))
    scores = np.zeros((len(tops), m), dtype=int)
    np.put_along_axis(scores, tops, np.arange(m - seats, 0, -1), axis=1)
    return BallotTypes(scores, np.ones(len(scores), dtype=bool))


def _additive_types(
    question: Question, deviations: Sequence[Committee], most: int, deadline: Deadline
) -> BallotTypes:
    _require_at_most(perm(question.m, question.m - question.seats), most)
    deadline.report("listing the kinds of additive voter")
    scores: set[tuple[Exact, ...]] = set()
    for voter in covering_voters(question.candidates, question.seats, deviations, deadline):
        for order in permutations(voter.utility({c}) for c in question.candidates):
            deadline.check()
            scores.add(order)
            _require_at_most(len(scores), most)
    return BallotTypes(np.array(sorted(scores)), np.zeros(len(scores), dtype=bool), additive=True)


def _require_at_most(count: int, most: int) -> None:
    if count > most:
        raise TooLarge(f"more than {most:,} kinds of ballot are too many to weigh")
