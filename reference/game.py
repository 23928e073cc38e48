"""The zero-sum game of Section 2.1, over all committees and all deviations."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from reference.election import Election
from reference.simplex import solve_game
from reference.stability import Lottery, capture_count, committees, deviations
from reference.voters import Committee


@dataclass(frozen=True)
class Equilibrium:
    """The game's value, the defender's lottery over S, and the attacker's over T."""

    value: Fraction
    lottery: Lottery
    attack: Lottery


def paper_game(election: Election, seats: int, max_size: int | None = None) -> Equilibrium:
    """The attacker gains Q(S, T) = V(S, T) − n·|T|/K. A stable lottery exists iff the value < 0."""
    quota = Fraction(election.total_weight, seats)

    def gain(committee: Committee, deviation: Committee) -> Fraction:
        return capture_count(election, committee, deviation) - quota * len(deviation)

    return _equilibrium(election, seats, max_size, gain)


def best_lottery(election: Election, seats: int, max_size: int | None = None) -> Equilibrium:
    """The attacker gains V(S, T)·K/(|T|·n), so the value is the least stability ratio."""
    quota = Fraction(election.total_weight, seats)

    def gain(committee: Committee, deviation: Committee) -> Fraction:
        return capture_count(election, committee, deviation) / (quota * len(deviation))

    return _equilibrium(election, seats, max_size, gain)


def _equilibrium(
    election: Election,
    seats: int,
    max_size: int | None,
    gain: Callable[[Committee, Committee], Fraction],
) -> Equilibrium:
    defences = list(committees(election.candidates, seats))
    attacks = list(deviations(election.candidates, max_size or seats))
    solution = solve_game([[gain(s, t) for s in defences] for t in attacks])
    return Equilibrium(
        solution.value,
        lottery={s: p for s, p in zip(defences, solution.columns, strict=True) if p},
        attack={t: p for t, p in zip(attacks, solution.rows, strict=True) if p},
    )
