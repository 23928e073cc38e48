"""JR, PJR and EJR by their definitions, group by group, sharing no code with stability."""

from collections.abc import Iterator
from itertools import combinations

from reference.election import Election
from reference.voters import Committee


def has_jr(election: Election, committee: Committee, seats: int) -> bool:
    return all(
        any(ballot & committee for ballot in group) for group, _ in _cohesive(election, seats)
    )


def has_pjr(election: Election, committee: Committee, seats: int) -> bool:
    return all(
        len(committee & frozenset().union(*group)) >= deserved
        for group, deserved in _cohesive(election, seats)
    )


def has_ejr(election: Election, committee: Committee, seats: int) -> bool:
    return all(
        any(len(ballot & committee) >= deserved for ballot in group)
        for group, deserved in _cohesive(election, seats)
    )


def _cohesive(election: Election, seats: int) -> Iterator[tuple[list[Committee], int]]:
    """Each group's ballots, and the most ℓ ≥ 1 such that it has ℓ·n/K voters and ℓ in common."""
    for size in range(1, len(election.voters) + 1):
        for group in combinations(election.voters, size):
            ballots = [voter.mentioned for voter in group]
            affordable = sum(voter.weight for voter in group) * seats // election.total_weight
            if deserved := min(affordable, len(frozenset.intersection(*ballots))):
                yield ballots, deserved
