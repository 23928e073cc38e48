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

from fairseats.hunt.common.ballot_types import BallotTypes, TooLarge, approval_types
from fairseats.hunt.common.games import TOLERANCE, Array, Weights, normalised
from fairseats.hunt.common.scope import Question
from fairseats.hunt.common.shrinking import apportioned
from fairseats.hunt.rules.failures import price_gaps, violation_rows
from fairseats.search.arrays import dot
from fairseats.search.highs import least_cost, optimise
from reference.deadline import Deadline
from reference.none_certificate import most_outsiders, violations

MOST_ON_BALLOTS = 14
NO_MARGIN = 1e-6
_CHEAP_BALLOTS = 256
_STEPS = 10
_FIRST_STEP = 0.15
_SHORTENING = 0.75
# A start is given up when its margin is below 0 by more than this many lengths of the next step.
_HOPELESS = 9
_LEAD = 0.2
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
        counts = apportioned([round(self.weights[c] / TOLERANCE) for c in columns], total)
        return {column: count for column, count in zip(columns, counts, strict=True) if count}


@lru_cache(maxsize=64)
def kinds_of_case(question: Question) -> dict[tuple[int, int], int]:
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
    kinds, seats = kinds_of_case(question), question.seats
    chances = [count / max(_CHEAP_BALLOTS, 2 ** sum(kind)) for kind, count in kinds.items()]
    while kinds:
        ((bought, added),) = random.choices(list(kinds), chances)
        types, members = approval_types(bought + added), question.candidates[:bought]
        shuffled, outsiders = random.sample(members, bought), frozenset(types.candidates[bought:])
        if question.axiom == "priceable":
            fails = random.choice(list(price_gaps(types, shuffled, in_order=False)))
        else:
            options = violations(question.axiom, shuffled, outsiders, seats, in_order=False)
            fails = violation_rows(question, types, members, random.choice(list(options)))
        shared = bought if question.rule == "equal-shares" else None
        if after_equal_shares:
            shared = random.randrange(seats // 2, seats)
        prices = np.sort([random.uniform(0.2, 1.1) for _ in members])
        margin, weights = _climb(_Run(seats, shared), types.scores, fails, prices, deadline)
        yield Proposal(types, members, fails, weights, margin)


@dataclass(frozen=True)
class _Run:
    """Equal Shares, if it runs, buys the first `shared` members. Phragmén buys any others."""

    seats: int
    shared: int | None

    def offers(self, ballots: Array, prices: Array) -> Array:
        """Return what each ballot would pay for each round's member, and then for each rival."""
        money = np.full(len(ballots), 0.0 if self.shared is None else 1.0)
        for_members, for_rivals, waits = [], [], np.diff(prices, prepend=0)
        for place in range(self.seats):
            if place == self.shared:  # All the money that is left must buy nobody.
                for_rivals.append(money * ballots[:, place:].T)
            if place == len(prices):
                break
            if place < (self.shared or 0):
                offer = np.minimum(money, prices[place])
            else:
                offer = money = money + waits[place]
            for_members.append(offer * ballots[:, place])
            for_rivals.append(offer * ballots[:, place + 1 :].T)
            money = money - for_members[-1]
        return np.vstack([*for_members, *for_rivals])


def _climb(
    run: _Run, ballots: Array, fails: Array, prices: Array, deadline: Deadline
) -> tuple[float, Array]:
    weights, length, fails = np.zeros(len(ballots)), _FIRST_STEP, normalised(fails)
    for step in range(_STEPS + 1):
        # The last step leaves the prices, so that its margin is no estimate.
        reach = 0 if step == _STEPS else length
        margin, weights, change = _step(run, ballots, fails, prices, weights, reach, deadline)
        prices, length = np.maximum.accumulate(np.abs(prices + change)), length * _SHORTENING
        if step and margin < -_HOPELESS * length:
            break
    return margin, weights


def _step(
    run: _Run,
    ballots: Array,
    fails: Array,
    prices: Array,
    weights: Array,
    length: float,
    deadline: Deadline,
) -> tuple[float, Array, Array]:
    """Return the widest margin, its weights, and the change in prices, linearised at `weights`.

    The weights add up to K, so that a seat costs 1. Each member collects 1, or a penalty is paid.
    No rival collects as much, and the failure holds, both with the margin to spare.
    """
    offers, rounds, used = run.offers(ballots, prices), len(prices), weights > TOLERANCE
    height, width = len(offers) + len(fails) + 1, len(ballots)
    # These unknowns have either sign: the changes in price, the margin, and each member's excess.
    signed = np.zeros((height, 2 * rounds + 1))
    for place, nudge in enumerate(_NUDGE * np.eye(rounds)):
        moved = run.offers(ballots[used], prices + nudge) - offers[:, used]
        signed[: len(offers), place] = dot(moved, weights[used]) / _NUDGE
    signed[rounds : len(offers), rounds], signed[-2, rounds] = _LEAD, 1
    signed[:rounds, rounds + 1 :] = np.eye(rounds)
    matrix = np.hstack([np.vstack([offers, -fails, np.ones(width)]), signed, -signed])
    costs = [0] * width + [c for s in (-1, 1) for c in [0] * rounds + [s] + [_PENALTY] * rounds]
    high = [1] * len(offers) + [0] * len(fails) + [run.seats]
    low = [1] * rounds + [-np.inf] * (height - rounds - 1) + [run.seats]
    model = least_cost(matrix, costs, low, high, presolve="off")
    for start in (width, width + signed.shape[1]):
        changes = np.arange(start, start + rounds)
        model.changeColsBounds(rounds, changes, np.zeros(rounds), np.full(rounds, length))
    optimise(model, deadline)
    values = np.array(model.getSolution().col_value)
    up, down = np.split(values[width:], 2)
    return model.getObjectiveValue(), values[:width], (up - down)[:rounds]
