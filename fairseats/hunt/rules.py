"""`hunt rule`: an election in which a committee that a voting rule may choose is blocked.

Rename the candidates so that the winner S is the first K, in the order chosen, and its blocker T
adds the next few. Nobody need approve any other candidate. That S wins and that T blocks are then
linear conditions on the weights of the ballots over S ∪ T.

Under a strict standard every condition is made strict. That loses nothing: T has room to spare,
which pays for a few light voters who break each tie in favour of S.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations, islice
from math import comb

import numpy as np

from fairseats.hunt.ballot_types import BallotTypes, TooLarge, approval_column, approval_types
from fairseats.hunt.games import Array, Refutation, Weights, fewest_voters, satisfied, satisfy
from fairseats.hunt.question import Answer, Find, Question
from fairseats.hunt.shortcuts import (
    PAV_ARGUMENT,
    may_block_pav,
    shapes_that_block_pav,
    why_nothing_blocks,
)
from fairseats.hunt.shrinking import apportioned, shrink, steps_within
from proofs_check.deadline import Deadline
from proofs_check.smt.hunts.whole_weights import whole_weights
from proofs_check.smt.pav_shapes import Shape
from reference.election import Election
from reference.errors import Undecided
from reference.stability import committees
from reference.voters import Committee

_MOST_INVOLVED = 16
_MOST_ENTRIES = 20_000_000
_MOST_WHOLE_COLUMNS = 1024
_CASES_COMPARED = 8
_BY_WEIGHTS = "real weights on all ballots over S ∪ T, in one linear program for each kind of T"


@dataclass(frozen=True)
class _Case:
    """The rows say that the first K candidates win and, last, that the deviation blocks them."""

    types: BallotTypes
    rows: Array
    weights: Weights


def hunt(question: Question, deadline: Deadline) -> Answer:
    if reason := why_nothing_blocks(question):
        return Answer("none", reason)
    if question.rule == "pav" and not any(shapes_that_block_pav(question, deadline)):
        return Answer("none", PAV_ARGUMENT)
    if question.voters is not None:
        return _for_counted_voters(question, question.voters, deadline)
    for added in _numbers_added(question):
        finds = []
        try:
            for case in islice(_possible_cases(question, added, deadline), _CASES_COMPARED):
                weights = _small_weights(case, deadline)
                finds.append((not _wins_alone(case, weights), sum(weights.values()), case, weights))
        except Undecided:
            if not finds:
                raise
        if finds:
            *_, case, weights = min(finds, key=lambda find: find[:2])
            return _found(question, case, weights, _BY_WEIGHTS, deadline)
    return Answer("none", f"{_BY_WEIGHTS}, each refuted exactly")


def _for_counted_voters(question: Question, voters: int, deadline: Deadline) -> Answer:
    """A quick try at every case comes first, because Z3 can take long to refute one."""
    unsettled = []
    for added in _numbers_added(question):
        for case in _possible_cases(question, added, deadline):
            if weights := _weights_with_total(question, case, voters, deadline):
                return _found(question, case, weights, _BY_WEIGHTS, deadline)
            unsettled.append(added)
    if not unsettled:
        return Answer("none", f"{_BY_WEIGHTS}, each refuted exactly")
    argument = f"{_BY_WEIGHTS}; then Z3, with whole weights that sum to {voters}"
    for added in dict.fromkeys(unsettled):
        for case in _possible_cases(question, added, deadline):
            rows = _for_total(question, case.rows, voters)
            if weights := whole_weights(rows.tolist(), voters, deadline):
                return _found(question, case, weights, argument, deadline)
    return Answer("none", argument)


def _numbers_added(question: Question) -> range:
    return range(1, min(question.seats, question.m - question.seats) + 1)


def _possible_cases(question: Question, added: int, deadline: Deadline) -> Iterator[_Case]:
    """Those with this many candidates in T ∖ S that some real weights allow."""
    winner = frozenset(question.candidates[: question.seats])
    for kept in range(question.seats - added + 1):
        shape = Shape(question.seats, kept, added)
        if question.rule == "pav" and not may_block_pav(question, shape, deadline):
            continue
        types, winning = _winning_rows(question.rule, question.seats, added)
        for deviation in _deviations(question, shape):
            deadline.report(f"blockers with {kept} kept and {added} added")
            rows = np.vstack([winning, types.blocking_row(winner, deviation, question.share)])
            weights = satisfy(rows, question.standard.strict, deadline)
            if not isinstance(weights, Refutation):
                yield _Case(types, rows, weights)


@lru_cache(maxsize=1)
def _winning_rows(rule: str, seats: int, added: int) -> tuple[BallotTypes, Array]:
    m = seats + added
    if m > _MOST_INVOLVED or (rule != "seqpav" and comb(m, seats) * 2**m > _MOST_ENTRIES):
        raise TooLarge(f"a winner and its blocker would involve {m} candidates, which is too many")
    types = approval_types(m)
    names = types.candidates
    if rule == "seqpav":
        rounds = [
            types.pav_gains(
                frozenset(names[: j + 1]), [frozenset([*names[:j], c]) for c in names[j + 1 :]]
            )
            for j in range(seats)
        ]
        return types, np.vstack(rounds)
    winner, *rivals = committees(names, seats)
    if rule == "pav":
        return types, types.pav_gains(winner, rivals)
    return types, types.score_gains(winner, rivals, [1] + [int(rule == "av")] * (seats - 1))


def _deviations(question: Question, shape: Shape) -> Iterator[Committee]:
    """Only a sequential rule tells the winner's members apart."""
    names, seats = question.candidates, question.seats
    members = names[: seats if question.rule == "seqpav" else shape.kept]
    for kept in combinations(members, shape.kept):
        yield frozenset(kept + names[seats : seats + shape.added])


def _wins_alone(case: _Case, weights: Weights) -> bool:
    return satisfied(case.rows[:-1], weights, strict=True)


def _small_weights(case: _Case, deadline: Deadline) -> Weights:
    """On the same ballots. If the case has room to spare, the winner stays the only one."""
    strict = satisfied(case.rows, case.weights, strict=True)
    return fewest_voters(case.rows, list(case.weights), strict, deadline) or case.weights


def _weights_with_total(
    question: Question, case: _Case, total: int, deadline: Deadline
) -> Weights | None:
    rows = _for_total(question, case.rows, total)
    counts = apportioned(list(case.weights.values()), total)
    scaled = {column: n for column, n in zip(case.weights, counts, strict=True) if n}
    if satisfied(rows, scaled, strict=False):
        return scaled
    width = rows.shape[1]
    columns = list(range(width) if width <= _MOST_WHOLE_COLUMNS else case.weights)
    return fewest_voters(rows, columns, False, deadline, total)


def _for_total(question: Question, rows: Array, total: int) -> Array:
    """For whole weights that sum to n, row·w > 0 is the same as (n·row − 1)·w ≥ 0."""
    if not question.standard.strict:
        return rows
    return np.vstack([rows[:-1], rows[-1].astype(object) * total - 1])


def _found(
    question: Question, case: _Case, weights: Weights, argument: str, deadline: Deadline
) -> Answer:
    """The rows judge each step of the shrinking, which the definitions would do far more slowly."""
    alone, strict = _wins_alone(case, weights), question.standard.strict

    def as_strong(election: Election) -> Find | None:
        smaller = {approval_column(election, v.mentioned): int(v.weight) for v in election.voters}
        wins, blocked = case.rows[:-1], case.rows[-1:]
        holds = satisfied(blocked, smaller, strict) and satisfied(wins, smaller, alone)
        return Find(election) if holds else None

    start = Find(case.types.election(weights, question.seats))
    voters = shrink(start, steps_within(question), as_strong, deadline).election.voters
    names, seats = question.candidates, question.seats
    return Answer("found", argument, Find(Election(names, voters, seats, winners=names[:seats])))
