"""`hunt rule`: an election in which a committee that a voting rule may choose is blocked.

Rename the candidates so that the winner S is the first K, in the order chosen, and its blocker T
adds the next few. Nobody need approve any other candidate. That S wins and that T blocks are then
linear conditions on the weights of the ballots over S ∪ T.

Under a strict standard every condition is made strict. That loses nothing: T has room to spare,
which pays for a few light voters who break each tie in favour of S.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import combinations
from math import comb

import numpy as np

from fairseats.hunt import evidence
from fairseats.hunt.ballot_types import BallotTypes, TooLarge, approval_types
from fairseats.hunt.games import Array, Refutation, Weights, fewest_voters, satisfied, satisfy
from fairseats.hunt.question import Answer, Find, Question
from fairseats.hunt.shortcuts import PAV_ARGUMENT, shapes_that_block_pav, why_nothing_blocks
from fairseats.hunt.shrinking import apportioned, shrink, steps_within
from proofs_check.deadline import Deadline
from proofs_check.smt.hunts.whole_weights import whole_weights
from proofs_check.smt.pav_shapes import Shape, shapes
from reference.election import Election
from reference.stability import blocks, certain, committees
from reference.voters import Committee

MAX_INVOLVED = 16
_MOST_ENTRIES = 20_000_000
_MOST_WHOLE_COLUMNS = 1024
_BY_WEIGHTS = "real weights on all ballots over S ∪ T, in one linear program for each kind of T"


@dataclass(frozen=True)
class _Case:
    """The rows say that the first K candidates win and, last, that the deviation blocks them."""

    types: BallotTypes
    deviation: Committee
    rows: Array
    weights: Weights


def hunt(question: Question, deadline: Deadline) -> Answer:
    if reason := why_nothing_blocks(question):
        return Answer("none", reason)
    if question.rule == "pav" and not any(shapes_that_block_pav(question, deadline)):
        return Answer("none", PAV_ARGUMENT)
    possible = False
    for case in _possible_cases(question, deadline):
        possible = True
        if weights := _proposed(question, case, deadline):
            return _found(question, case, weights, _BY_WEIGHTS, deadline)
    if question.voters is None or not possible:
        return Answer("none", f"{_BY_WEIGHTS}, each refuted exactly")
    argument = f"{_BY_WEIGHTS}; then Z3, with whole weights that sum to {question.voters}"
    for case in _possible_cases(question, deadline):
        rows = _for_total(question, case.rows, question.voters)
        if weights := whole_weights(rows.tolist(), question.voters, deadline):
            return _found(question, case, weights, argument, deadline)
    return Answer("none", argument)


def _possible_cases(question: Question, deadline: Deadline) -> Iterator[_Case]:
    """Those that some real weights allow, with the fewest candidates first."""
    standard = question.standard
    winner = frozenset(question.candidates[: question.seats])
    pav = question.rule == "pav"
    for shape in shapes_that_block_pav(question, deadline) if pav else shapes(standard, question.m):
        types, winning = _winning_rows(question.rule, question.seats, shape.added)
        for deviation in _deviations(question, shape):
            deadline.report(f"blockers with {shape.kept} kept and {shape.added} added")
            rows = np.vstack([winning, types.blocking_row(winner, deviation, question.share)])
            weights = satisfy(rows, standard.strict, deadline)
            if not isinstance(weights, Refutation):
                yield _Case(types, deviation, rows, weights)


@lru_cache(maxsize=1)
def _winning_rows(rule: str, seats: int, added: int) -> tuple[BallotTypes, Array]:
    m = seats + added
    if m > MAX_INVOLVED or (rule != "seqpav" and comb(m, seats) * 2**m > _MOST_ENTRIES):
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


def _proposed(question: Question, case: _Case, deadline: Deadline) -> Weights | None:
    """Small whole weights. If the winner can be the only one, they keep it so."""
    total, rows = question.voters, case.rows
    strict = total is None and satisfied(rows, case.weights, strict=True)
    if total is not None:
        rows = _for_total(question, rows, total)
        counts = apportioned(list(case.weights.values()), total)
        scaled = {column: n for column, n in zip(case.weights, counts, strict=True) if n}
        if satisfied(rows, scaled, strict):
            return scaled
    few = total is not None and rows.shape[1] <= _MOST_WHOLE_COLUMNS
    columns = list(range(rows.shape[1]) if few else case.weights)
    if weights := fewest_voters(rows[:, columns], strict, deadline, total):
        return {columns[index]: weight for index, weight in weights.items()}
    return case.weights if total is None else None


def _for_total(question: Question, rows: Array, total: int) -> Array:
    """For whole weights that sum to n, row·w > 0 is the same as (n·row − 1)·w ≥ 0."""
    if not question.standard.strict:
        return rows
    return np.vstack([rows[:-1], rows[-1].astype(object) * total - 1])


def _found(
    question: Question, case: _Case, weights: Weights, argument: str, deadline: Deadline
) -> Answer:
    rule, standard = str(question.rule), question.standard
    winner = certain(question.candidates[: question.seats])
    election = case.types.election(weights, question.seats)
    election = replace(election, winners=question.candidates[: question.seats])
    first = evidence.confirmed(evidence.blocked_winner(election, rule, standard, deadline))

    def as_strong(smaller: Election) -> Find | None:
        if not blocks(smaller, winner, case.deviation, standard):
            return None
        find = evidence.blocked_winner(smaller, rule, standard, deadline)
        weaker = find and "stable_winner" in find.keys and "stable_winner" not in first.keys
        return None if weaker else find

    find = shrink(first, steps_within(question), as_strong, deadline)
    padded = replace(find.election, candidates=question.candidates)
    return Answer("found", argument, replace(find, election=padded))
