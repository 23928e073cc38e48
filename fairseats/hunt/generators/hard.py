"""Lists elections on which well-known rules go wrong."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import product

from reference.election import Election
from reference.instances import candidate_names, pav_family


@cache
def hard_elections(model: str, most_candidates: int) -> list[Election]:
    approvals = [
        *(shared_platform(seats) for seats in range(8, most_candidates - 1)),
        *(pav_family(p).election for p in (4, 8, 12)),
    ]
    rankings = [
        no_stable_pair(),
        *(cycles(*shape) for shape in product((1, 2, 3), (3, 4), (0, 1, 2))),
    ]
    options = {"approval": approvals, "ranking": rankings, "mixed": approvals + rankings}[model]
    return [election for election in options if len(election.candidates) <= most_candidates]


def shared_platform(seats: int) -> Election:
    """Two factions deserve four seats, yet PAV may give them only the two that they share.

    It must from K = 9 on, and so must sequential PAV. K = 8 is the example of Peters (arXiv
    2501.18304).
    """
    a, b, c, d, *party = names = candidate_names(seats + 2)
    return Election.from_approvals(
        [[a, b, c], [a, b, d], party], candidates=names, weights=[2, 2, seats - 4], seats=seats
    )


def no_stable_pair() -> Election:
    """No pair is stable. `fairseats hunt no-committee --model ranking -m 6 -n 6 -k 2` found it."""
    return Election.from_rankings(map(list, ["abc", "fadb", "efa", "bcfd", "cde", "debf"]), seats=2)


def cycles(count: int, length: int, parties: int) -> Election:
    """The rankings demand one seat more than there are: two for a cycle, and one for a party.

    With one member from a cycle, all but one of its voters prefer that member's predecessor. A
    party has as many voters as that, and one candidate. Example 1 is two cycles of three.
    """
    names = candidate_names(count * length + parties)
    rings = [names[start : start + length] for start in range(0, count * length, length)]
    ballots = [(ring[turn:] + ring[:turn])[:-1] for ring in rings for turn in range(length)]
    return Election.from_rankings(
        [*ballots, *([name] for name in names[count * length :])],
        candidates=names,
        weights=[1] * len(ballots) + [length - 1] * parties,
        seats=2 * count + parties - 1,
    )


def cycles_without_committee(m: int, seats: int, share: Fraction) -> Iterator[Election]:
    """Yield the `cycles` on at most m candidates in which a party has this share of the voters."""
    for length in range(3, m + 1):
        for count in range(1, (seats + 1) // 2 + 1):
            parties = seats + 1 - 2 * count
            voters = count * length + parties * (length - 1)
            if count * length + parties <= m and length - 1 >= share * voters:
                yield cycles(count, length, parties)
