"""Maximises a score in which a voter's members are worth less and less, in floating point."""

from collections import defaultdict
from collections.abc import Sequence

import highspy
import numpy as np

from fairseats.committees.approvals import Approvals, Floats, Mask
from fairseats.committees.highs import new_model, optimise
from proofs_check.deadline import Deadline
from reference.election import Election

_SAFETY = 1 + 1e-9


def best_committee(
    election: Election, seats: int, worths: Sequence[float], deadline: Deadline
) -> list[int]:
    """`worths[u]`, for u up to K, is the worth of one more member to a voter who has u."""
    approvals = Approvals(election, seats)
    padded = np.pad(worths, (0, len(election.candidates)), mode="edge")
    chosen, free = _narrowed(approvals, padded, deadline)
    open_seats = seats - int(chosen.sum())
    if open_seats:
        deadline.report(f"HiGHS is choosing {open_seats} of {free.sum()} candidates")
        chosen[_solve(approvals, padded, chosen, free, deadline)] = True
    return [int(member) for member in np.flatnonzero(chosen)]


def _narrowed(approvals: Approvals, worths: Floats, deadline: Deadline) -> tuple[Mask, Mask]:
    """The candidates that every optimum contains, and those still in doubt.

    A candidate adds the most next to the sure members alone, and the least next to everyone left.
    One whose least beats another's most is always the better of the two.
    """
    everyone = approvals.everyone
    chosen = np.zeros(len(approvals.supporters), dtype=bool)
    free = ~chosen
    while open_seats := approvals.seats - int(chosen.sum()):
        deadline.check()
        fewest = everyone.per_voter(chosen * 1.0).astype(int)
        others = np.maximum(everyone.per_voter((chosen | free) * 1.0).astype(int) - 1, 0)
        most = everyone.per_candidate(approvals.weights * worths[fewest]) * _SAFETY
        least = everyone.per_candidate(approvals.weights * worths[others])
        beaten = free & (most < np.sort(least[free])[-open_seats])
        sure = free & (least > np.sort(np.append(most[free], -1))[-open_seats - 1])
        if not (beaten.any() or sure.any()):
            break
        chosen, free = chosen | sure, free & ~beaten & ~sure
    return chosen, free


def _solve(
    approvals: Approvals, worths: Floats, chosen: Mask, free: Mask, deadline: Deadline
) -> list[int]:
    """A 0–1 variable for each free candidate, and one for each further member of each group."""
    doubtful = np.flatnonzero(free)
    count, open_seats = len(doubtful), approvals.seats - int(chosen.sum())
    costs = [0.0] * count
    starts, columns, values = [0], list(range(count)), [1.0] * count
    for (places, level), weight in _groups(approvals, chosen, doubtful.tolist()).items():
        deadline.check()
        gains = [
            weight * worth for worth in worths[level:][: min(len(places), open_seats)] if worth
        ]
        starts.append(len(columns))
        columns += [*places, *range(len(costs), len(costs) + len(gains))]
        values += [-1.0] * len(places) + [1.0] * len(gains)
        costs += gains
    lower, upper = np.full(len(starts), -highspy.kHighsInf), np.zeros(len(starts))
    lower[0] = upper[0] = open_seats
    model = new_model(mip_rel_gap=0.0, mip_abs_gap=0.0)
    model.addVars(len(costs), np.zeros(len(costs)), np.ones(len(costs)))
    model.changeColsCost(
        len(costs), np.arange(len(costs)), np.array(costs) * 1e4 / (max(costs) or 1)
    )
    model.changeColsIntegrality(count, np.arange(count), np.ones(count, dtype=np.uint8))
    model.addRows(len(starts), lower, upper, len(columns), starts, columns, values)
    optimise(model, deadline)
    return [int(c) for c in doubtful[np.array(model.getSolution().col_value[:count]) > 0.5]]


def _groups(
    approvals: Approvals, chosen: Mask, doubtful: list[int]
) -> dict[tuple[tuple[int, ...], int], float]:
    """The weight of the voters with the same free candidates and number of sure members."""
    ballots: defaultdict[int, list[int]] = defaultdict(list)
    for place, candidate in enumerate(doubtful):
        for voter in approvals.supporters[candidate].tolist():
            ballots[voter].append(place)
    levels = approvals.everyone.per_voter(chosen * 1.0)
    groups: defaultdict[tuple[tuple[int, ...], int], float] = defaultdict(float)
    for voter, places in ballots.items():
        groups[tuple(places), int(levels[voter])] += approvals.weights[voter]
    return groups
