"""Looks for weights under which Equal Shares or Phragmén buys a committee that fails an axiom.

The members are the first few candidates, bought in order. Each round has a price: what a supporter
pays in Equal Shares, or the time in Phragmén. Once the prices are fixed, every ballot's money is
known, and that the rule runs so is linear in the weights. A linear program moves the weights and
the prices together, by ever shorter steps, from a random start. It only proposes.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from random import Random

import numpy as np
from highspy import Highs

from fairseats.hunt.common.ballot_types import BallotTypes, TooLarge, approval_types
from fairseats.hunt.common.games import TOLERANCE, Array, Weights, normalised
from fairseats.hunt.common.scope import Question
from fairseats.hunt.common.shrinking import with_total
from fairseats.hunt.rules.failures import price_gaps, violation_rows
from fairseats.search.arrays import dot
from fairseats.search.highs import least_cost, optimise
from reference.deadline import Deadline
from reference.none_certificate import MOST_ON_BALLOTS, most_outsiders, violations

NO_MARGIN = 1e-6
_COLUMNS = 512
_STRIDE = 40_503  # Any odd number spreads the first step's ballots over all of them.
_STEPS = 10
_FIRST_STEP = 0.15
_SHORTENING = 0.75
# A start is given up when its margin is below 0 by more than this many lengths of the next step.
_HOPELESS = 9
# A rival must fall short of a seat's cost by this part of the failure's margin.
_RIVALS_MARGIN = 0.2
_PENALTY = 20
_NUDGE = 1e-6


@dataclass(frozen=True)
class Proposal:
    """If `margin` is above 0, then under these weights S wins and meets the rows `fails`."""

    types: BallotTypes
    members: tuple[str, ...]
    fails: Array
    weights: Array
    margin: float

    def rounded(self, total: int) -> Weights:
        columns = np.flatnonzero(self.weights > TOLERANCE).tolist()
        return with_total({c: round(self.weights[c] / TOLERANCE) for c in columns}, total)


@lru_cache(maxsize=64)
def violation_counts(question: Question) -> dict[tuple[int, int], int]:
    """Count the violations, up to the members' order, for each number of members and outsiders."""
    seats, names = question.seats, question.candidates
    if seats >= MOST_ON_BALLOTS:
        raise TooLarge(f"prices are searched for at most {MOST_ON_BALLOTS - 1} seats")
    counts = {}
    # If Phragmén stops early, then nobody approves an outsider.
    for bought in range(seats + 1) if question.rule == "equal-shares" else [seats]:
        spare = min(question.m, MOST_ON_BALLOTS) - bought
        for added in range(1, min(spare, most_outsiders(question.axiom, seats)) + 1):
            members, outsiders = names[:bought], frozenset(names[bought : bought + added])
            listed = violations(question.axiom, members, outsiders, seats, in_order=False)
            counts[bought, added] = bought if question.axiom == "priceable" else len(list(listed))
    return {kind: count for kind, count in counts.items() if count}


def proposals(
    question: Question, random: Random, deadline: Deadline, after_equal_shares: bool = False
) -> Iterator[Proposal]:
    """Try random cases for ever. A large one comes seldom, so that each gets about as much work.

    With `after_equal_shares`, Phragmén only fills the last seats, which Equal Shares left empty.
    """
    kinds, seats = violation_counts(question), question.seats
    chances = [count / max(_COLUMNS, 2 ** sum(kind)) for kind, count in kinds.items()]
    while kinds:
        ((bought, added),) = random.choices(list(kinds), chances)
        types, members = approval_types(bought + added), question.candidates[:bought]
        shuffled, outsiders = random.sample(members, bought), frozenset(types.candidates[bought:])
        if question.axiom == "priceable":
            fails = random.choice(list(price_gaps(types, shuffled, in_order=False)))
        else:
            options = violations(question.axiom, shuffled, outsiders, seats, in_order=False)
            fails = violation_rows(question, types, members, random.choice(list(options)))
        by_equal_shares = bought if question.rule == "equal-shares" else None
        if after_equal_shares:
            by_equal_shares = random.randrange(seats // 2, seats)
        prices = np.sort([random.uniform(0.2, 1.1) for _ in members])
        margin, weights = _local_search(
            _PricedRule(seats, by_equal_shares), types.scores, fails, prices, deadline
        )
        yield Proposal(types, members, fails, weights, margin)


@dataclass(frozen=True)
class _PricedRule:
    """Equal Shares, if it runs, buys the first few members. Phragmén buys any others."""

    seats: int
    by_equal_shares: int | None

    def offers(self, ballots: Array, prices: Array) -> Array:
        """Return what each ballot would pay for each round's member, and then for each rival."""
        money = np.full(len(ballots), 0.0 if self.by_equal_shares is None else 1.0)
        for_members, for_rivals, waits = [], [], np.diff(prices, prepend=0)
        for place in range(self.seats):
            if place == self.by_equal_shares:  # All the money that is left must buy nobody.
                for_rivals.append(money * ballots[:, place:].T)
            if place == len(prices):
                break
            if place < (self.by_equal_shares or 0):
                offer = np.minimum(money, prices[place])
            else:
                offer = money = money + waits[place]
            for_members.append(offer * ballots[:, place])
            for_rivals.append(offer * ballots[:, place + 1 :].T)
            money = money - for_members[-1]
        return np.vstack([*for_members, *for_rivals])


def _local_search(
    rule: _PricedRule, ballots: Array, fails: Array, prices: Array, deadline: Deadline
) -> tuple[float, Array]:
    """Return the last margin and its weights. Each step weighs only the most promising ballots."""
    weights, length, fails = np.zeros(len(ballots)), _FIRST_STEP, normalised(fails)
    columns = np.unique(np.arange(_COLUMNS) * _STRIDE % len(ballots))
    for step in range(_STEPS + 1):
        offers, used = rule.offers(ballots, prices), np.flatnonzero(weights > TOLERANCE)
        rows = np.vstack([offers, -fails, np.ones(len(ballots))])
        deadline.spend(rows.size // 100)
        slopes = np.zeros((len(offers), len(prices)))
        for place, nudge in enumerate(_NUDGE * np.eye(len(prices))):
            moved = rule.offers(ballots[used], prices + nudge) - offers[:, used]
            slopes[:, place] = dot(moved, weights[used]) / _NUDGE
        # The last step leaves the prices, so that its margin is no estimate.
        model = _linear_program(
            rows[:, columns], slopes, rule.seats, 0 if step == _STEPS else length
        )
        optimise(model, deadline)
        margin, solution = model.getObjectiveValue(), model.getSolution()
        values, weights = np.array(solution.col_value), np.zeros(len(ballots))
        weights[columns], (up, down) = values[: len(columns)], np.split(values[len(columns) :], 2)
        prices = np.maximum.accumulate(np.abs(prices + (up - down)[: len(prices)]))
        length *= _SHORTENING
        if step and margin < -_HOPELESS * length:
            break
        promising = np.argsort(dot(rows.T, np.array(solution.row_dual)), kind="stable")[:_COLUMNS]
        columns = np.union1d(promising, np.flatnonzero(weights > TOLERANCE))
    return margin, weights


def _linear_program(rows: Array, slopes: Array, seats: int, length: float) -> Highs:
    """Maximise the margin. The rows are the offers, the failure's rows negated, and the total.

    The weights add up to K, so that a seat costs 1. Each member collects 1, or a penalty is paid.
    No rival collects as much, and the failure holds, both with the margin to spare. A price may
    change by `length`, which moves the offers by its `slopes`.
    """
    (height, width), (offers, rounds) = rows.shape, slopes.shape
    # These unknowns have either sign: the changes in price, the margin, and each member's excess.
    signed = np.hstack([np.zeros((height, rounds + 1)), np.eye(height, rounds)])
    signed[:offers, :rounds] = slopes
    signed[rounds:offers, rounds], signed[-2, rounds] = _RIVALS_MARGIN, 1
    up, down = ([0] * rounds + [sign] + [_PENALTY] * rounds for sign in (-1, 1))
    low = [1] * rounds + [-np.inf] * (height - rounds - 1) + [seats]
    high = [1] * offers + [0] * (height - offers - 1) + [seats]
    matrix = np.hstack([rows, signed, -signed])
    model = least_cost(matrix, [0] * width + up + down, low, high, presolve="off")
    for start in (width, width + len(up)):
        changes = np.arange(start, start + rounds)
        model.changeColsBounds(rounds, changes, np.zeros(rounds), np.full(rounds, length))
    return model
