"""Section 2.5: an ε-approximately L-stable lottery by multiplicative weights.

The experts are the deviations of at most L members. Each round, the oracle answers the experts'
weights with a committee S, and expert T gains V(S, T) − (1 + δ)·|T|·n/K, here counted in seats of
n/K voters. δ is the oracle's part of ε. The lottery is the average of the oracle's committees.

The rate that the analysis needs is tiny, so a large one goes first, and each phase starts afresh at
half the last rate. The run stops as soon as a phase's average meets ε. docs/algorithms.md derives
the constants.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import count
from math import ceil
from random import Random

from reference.election import require_seats
from reference.errors import InputError
from reference.oracle import RISK, oracle
from reference.polling import BATCH, Poll, log_at_most
from reference.stability import Lottery, deviations
from reference.voters import Committee, Exact


@dataclass(frozen=True)
class Run:
    """`rounds` counts the oracle's committees, and `questions` the comparisons asked for."""

    lottery: Lottery
    rounds: int
    questions: int


@dataclass(frozen=True)
class Phase:
    """`rate` is η. Weights are whole numbers, rescaled to about `total_weight` in every round."""

    rate: Fraction
    rounds: int
    total_weight: int


def oracle_epsilon(epsilon: Exact) -> Fraction:
    """δ. The other half of ε is left for the experts' regret."""
    return Fraction(min(epsilon, 1), 2)


def phase(number: int, expert_count: int, max_size: int, epsilon: Exact) -> Phase:
    """Phase 0 has the largest rate at which no weight loses more than half in a round."""
    rate = Fraction(1, 3 * max_size * 2**number)
    allowance = rate * oracle_epsilon(epsilon) / 4
    return Phase(rate, ceil(log_at_most(expert_count) / allowance), ceil(expert_count / allowance))


def round_limit(expert_count: int, seats: int, max_size: int, epsilon: Exact) -> int:
    """The most rounds that a run takes when everybody is asked."""
    widest_gain = max(Fraction(seats), Fraction(3 * max_size, 2))
    phases = [phase(0, expert_count, max_size, epsilon)]
    while phases[-1].rate * widest_gain**2 > oracle_epsilon(epsilon) / 2:
        phases.append(phase(len(phases), expert_count, max_size, epsilon))
    return sum(each.rounds for each in phases)


def multiplicative_weights(
    candidates: Sequence[str],
    seats: int,
    epsilon: Exact,
    poll: Poll,
    random: Random,
    *,
    max_size: int | None = None,
) -> Run:
    """From a census the lottery meets ε. From a survey it misses with probability below RISK."""
    max_size = seats if max_size is None else max_size
    _validate(candidates, seats, max_size, epsilon)
    experts = list(deviations(candidates, max_size))
    delta = oracle_epsilon(epsilon)
    asked_before, rounds, phase_numbers = poll.questions, 0, count()
    while True:
        current = phase(next(phase_numbers), len(experts), max_size, epsilon)
        weights = [1] * len(experts)
        totals = [Fraction(0)] * len(experts)
        chosen: Counter[Committee] = Counter()
        for played in range(1, current.rounds + 1):
            rounds += 1
            risk = RISK / (rounds * (rounds + 1))  # These sum to RISK.
            committee = oracle(
                candidates, _attack(experts, weights), seats, delta, poll, random, risk
            )
            chosen[committee] += 1
            shares = poll.shares(committee, experts, random)
            totals = [total + share for total, share in zip(totals, shares, strict=True)]
            margin = poll.margin(played * BATCH, risk / len(experts))
            if all(
                seats * (total / played + margin) <= (1 + epsilon) * len(expert)
                for expert, total in zip(experts, totals, strict=True)
            ):
                lottery = {each: Fraction(times, played) for each, times in chosen.items()}
                return Run(lottery, rounds, poll.questions - asked_before)
            gains = [seats * v - (1 + delta) * len(t) for t, v in zip(experts, shares, strict=True)]
            weights = updated(weights, gains, current)


def updated(weights: Sequence[int], gains: Sequence[Fraction], current: Phase) -> list[int]:
    """Multiply each weight by 1 + η·gain. Rescaling and rounding up keep the numbers short."""
    scale = Fraction(current.total_weight, sum(weights))
    return [
        ceil(scale * weight * (1 + current.rate * gain))
        for weight, gain in zip(weights, gains, strict=True)
    ]


def _attack(experts: Sequence[Committee], weights: Sequence[int]) -> Lottery:
    total = sum(weights)
    return {t: Fraction(weight, total) for t, weight in zip(experts, weights, strict=True)}


def _validate(candidates: Sequence[str], seats: int, max_size: int, epsilon: Exact) -> None:
    require_seats(seats, len(candidates))
    if not 1 <= max_size <= seats:
        raise InputError(f"L must be a whole number from 1 to {seats}, not {max_size!r}")
    if not isinstance(epsilon, int | Fraction) or epsilon <= 0:
        raise InputError(f"epsilon must be an int or a Fraction above 0, not {epsilon!r}")
