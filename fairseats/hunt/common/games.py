"""Finds weights on columns that satisfy every row. HiGHS proposes, and integers decide.

Columns are kinds of ballot and rows are linear conditions, row·weights ≥ 0 (or > 0). That is a
zero-sum game. Either some weights satisfy every row, or some mix of the rows fails on every
column, and both can be checked by a multiplication.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from math import gcd, lcm
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fairseats.search.highs import least_cost, optimise
from reference.deadline import Deadline
from reference.simplex import solve_game

Array = NDArray[Any]
Weights = dict[int, int]
# This says, for all rows or for each, whether the product must be at least 1 rather than 0.
Strictness = bool | Array

TOLERANCE = 1e-9
_BATCH = 40
_FINEST = 2**32
_BRANCHING_NODES = 300
_FIRST_FINENESS = 1_000


@dataclass(frozen=True)
class Estimate:
    """The columns' mix maximises the least row, and the rows' mix minimises the best column."""

    value: float
    rows: Array
    columns: Array


@dataclass(frozen=True)
class Feasibility:
    """Either `weights` satisfy every row, or the rows times `multipliers` fail on every column."""

    weights: Weights | None = None
    multipliers: Weights = field(default_factory=dict)


def estimate(payoffs: Array, deadline: Deadline) -> Estimate:
    """Solve the game in floating point, bringing in rows and columns only as they matter."""
    rows = np.argsort(payoffs.mean(axis=1), kind="stable")[:_BATCH]
    columns = np.argsort(-payoffs[rows].mean(axis=0), kind="stable")[:_BATCH]
    while True:
        deadline.spend(500 + payoffs.size // 100)
        part = _solve_in_floats(payoffs[np.ix_(rows, columns)], deadline)
        new_rows = _largest(part.value - payoffs[:, columns] @ part.columns, rows)
        new_columns = _largest(part.rows @ payoffs[rows] - part.value, columns)
        if not len(new_rows) and not len(new_columns):
            row_mix, column_mix = np.zeros(len(payoffs)), np.zeros(payoffs.shape[1])
            row_mix[rows], column_mix[columns] = part.rows, part.columns
            return Estimate(part.value, row_mix, column_mix)
        rows, columns = np.append(rows, new_rows), np.append(columns, new_columns)


def satisfy(rows: Array, strict: bool, deadline: Deadline) -> Weights | None:
    """Return whole weights with as much slack as the integer rows allow, or None if none do."""
    return decide(rows, strict, deadline).weights


def decide(rows: Array, strict: bool, deadline: Deadline) -> Feasibility:
    deadline.spend(rows.size // 100)
    guess = estimate(normalised(rows), deadline)
    if guess.value > -TOLERANCE:
        for weights in _whole_versions(guess.columns):
            if satisfied(rows, weights, strict):
                return Feasibility(weights=weights)
    if guess.value < TOLERANCE:
        # Rows of very different scales would lose a multiplier if it were scaled before rounding.
        for mix in _whole_versions(guess.rows):
            scales = _scales(rows[list(mix)]).tolist()
            multipliers = _whole(list(mix), list(map(Fraction, mix.values(), scales)))
            if (combined(rows, multipliers) < strict).all():
                return Feasibility(multipliers=multipliers)
    return _decide_exactly(rows, strict, guess, deadline)


def decide_last_strict(rows: Array, deadline: Deadline) -> Feasibility:
    """Decide where only the last row must be above 0. Any multipliers include one for that row."""
    last = len(rows) - 1
    answer = decide(rows, True, deadline)
    if answer.weights or last in answer.multipliers:
        return answer
    # Exactly one side has a solution, and it has some margin, however small.
    fineness = _FIRST_FINENESS
    while True:
        margin = rows[last].astype(object) * fineness - 1
        if weights := satisfy(np.vstack([rows[:last], margin]), False, deadline):
            return Feasibility(weights=weights)
        counts_last = np.array([-1] * last + [fineness])
        if multipliers := satisfy(np.vstack([-rows.T, counts_last]), False, deadline):
            return Feasibility(multipliers=multipliers)
        fineness **= 2


def satisfied(rows: Array, weights: Weights, strict: Strictness) -> bool:
    return bool((combined(rows.T, weights) >= strict).all())


def normalised(rows: Array) -> Array:
    """Scale each integer row to floats between −1 and 1."""
    scaled: Array = (rows / _scales(rows)[:, None]).astype(float)
    return scaled


def combined(vectors: Array, weights: Weights) -> Array:
    """Return the weighted sum of integer vectors, in Python's integers if 64 bits might not do."""
    chosen = vectors[list(weights)]
    fits = int(np.abs(chosen).max(initial=1)) * sum(weights.values()) < 2**62
    kind = np.int64 if fits else object
    total: Array = np.array(list(weights.values()), dtype=kind) @ chosen.astype(kind)
    return total


def fewest_voters(
    rows: Array,
    columns: list[int],
    strict: Strictness,
    deadline: Deadline,
    total: int | None = None,
) -> Weights | None:
    """Look for small whole weights on these columns, or ones with this total. It may miss them."""
    deadline.check()
    height, width = len(rows), len(columns)
    highs = least_cost(
        np.vstack([rows[:, columns], np.ones(width)]).astype(float),
        costs=np.ones(width),
        low=[*np.full(height, strict, dtype=int), total or 1],
        high=[np.inf] * height + [total or np.inf],
    )
    highs.changeColsIntegrality(width, np.arange(width, dtype=np.int32), np.ones(width, np.uint8))
    highs.setOptionValue("mip_max_nodes", _BRANCHING_NODES)
    highs.setOptionValue("time_limit", deadline.remaining())
    highs.run()
    deadline.spend(15_000 + max(0, highs.getInfo().simplex_iteration_count) * (20 + width // 10))
    counts = map(round, highs.getSolution().col_value)
    weights = {column: count for column, count in zip(columns, counts, strict=False) if count > 0}
    right_size = total in (None, sum(weights.values()))
    return weights if weights and right_size and satisfied(rows, weights, strict) else None


def _scales(rows: Array) -> Array:
    scales: Array = np.maximum(1, np.abs(rows).max(axis=1))
    return scales


def _largest(gains: Array, taken: Array) -> Array:
    gains[taken] = 0
    improving = np.flatnonzero(gains > TOLERANCE)
    return improving[np.argsort(-gains[improving], kind="stable")[:_BATCH]]


def _solve_in_floats(payoffs: Array, deadline: Deadline) -> Estimate:
    """With positive payoffs, the least Σ x subject to payoffs·x ≥ 1 is 1/value."""
    height, width = payoffs.shape
    shift = 1 - payoffs.min()
    highs = least_cost(payoffs + shift, np.ones(width), [1] * height, [np.inf] * height)
    highs.setOptionValue("presolve", "off")
    optimise(highs, deadline)
    solution = highs.getSolution()
    rows, columns = np.abs(solution.row_dual), np.abs(solution.col_value)
    return Estimate(float(1 / columns.sum() - shift), rows / rows.sum(), columns / columns.sum())


def _whole_versions(mix: Array) -> Iterator[Weights]:
    """Guess the exact mix: first the simple fractions that it is close to, then a fine rounding."""
    mix = mix / mix.max()
    support = np.flatnonzero(mix > TOLERANCE).tolist()
    scale = 1
    for index in support:
        scale *= Fraction(mix[index] * scale).limit_denominator(10**5).denominator
        if scale > _FINEST:
            break
    else:
        yield {index: count for index in support if (count := round(mix[index] * scale))}
    yield {index: round(mix[index] * _FINEST) for index in support}


def _decide_exactly(
    payoffs: Array, strict: bool, guess: Estimate, deadline: Deadline
) -> Feasibility:
    """Run the rational simplex on the rows and columns that mattered, adding any that it needs."""
    rows = np.flatnonzero(guess.rows > TOLERANCE).tolist()
    columns = np.flatnonzero(guess.columns > TOLERANCE).tolist()
    while True:
        solution = solve_game((-payoffs[np.ix_(rows, columns)]).tolist(), deadline.check)
        if solution.value < 0 or (solution.value == 0 and not strict):
            weights = _whole(columns, solution.columns)
            if satisfied(payoffs, weights, strict):
                return Feasibility(weights=weights)
            rows.append(int(np.argmin(combined(payoffs.T, weights))))
        else:
            multipliers = _whole(rows, solution.rows)
            totals = combined(payoffs, multipliers)
            if (totals < strict).all():
                return Feasibility(multipliers=multipliers)
            columns.append(int(np.argmax(totals)))


def _whole(indices: Sequence[int], shares: Sequence[Fraction]) -> Weights:
    scale = Fraction(lcm(*(s.denominator for s in shares)), gcd(*(s.numerator for s in shares)))
    return {i: int(share * scale) for i, share in zip(indices, shares, strict=True) if share}
