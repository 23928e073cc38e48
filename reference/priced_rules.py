"""Defines two rules in which voters buy the members: Equal Shares and sequential Phragmén.

A seat costs 1, and an amount of money is for one unit of a voter's weight. Ties are broken in
every way. Both rules stop when nobody can be bought, so they may fill fewer than K seats. Tests
compare them with abcvoting's.
"""

from collections.abc import Callable
from fractions import Fraction

from reference.deadline import Deadline
from reference.election import Election
from reference.voters import Committee

Money = tuple[Fraction, ...]
# If a candidate can be bought, this gives her payment or wait, and the money that is then left.
Purchase = Callable[[Election, Money, str], tuple[Fraction, Money] | None]


def equal_shares(
    election: Election, seats: int, deadline: Deadline | None = None
) -> set[Committee]:
    """Every voter starts with K/n. In each round, the candidate is bought for whom the least
    payment suffices, if each supporter pays that much or else all that she has.

    Source: Peters and Skowron, Proportionality and the Limits of Welfarism, second-hand from
    abcvoting 2.19.

    >>> election = Election.from_approvals([["a", "b"], ["a", "b"], ["c"]])
    >>> equal_shares(election, 2) == {frozenset("a"), frozenset("b")}
    True
    """
    share = Fraction(seats, election.total_weight)
    return _buy(election, seats, share, _at_equal_payments, deadline or Deadline())


def phragmen(election: Election, seats: int, deadline: Deadline | None = None) -> set[Committee]:
    """Every voter starts with nothing, and earns at the same rate. As soon as a candidate's
    supporters have 1 between them, they spend it all on her.

    Source: Brill, Freeman, Janson and Lackner, Phragmén's Voting Methods and Justified
    Representation, second-hand from abcvoting 2.19.

    >>> election = Election.from_approvals([["a", "b"], ["a", "b"], ["a", "b"], ["c"]])
    >>> phragmen(election, 2) == {frozenset("ab")}
    True
    """
    return _buy(election, seats, Fraction(0), _after_waiting, deadline or Deadline())


def _buy(
    election: Election, seats: int, start: Fraction, purchase: Purchase, deadline: Deadline
) -> set[Committee]:
    """Each order of tied candidates may leave other money, so ties can take very long."""
    finished: set[Committee] = set()
    states: set[tuple[Committee, Money]] = {(frozenset(), (start,) * len(election.voters))}
    for _ in range(seats):
        earlier, states = states, set()
        for committee, money in earlier:
            rest = [c for c in election.candidates if c not in committee]
            deadline.spend(5 * len(rest) * len(money))
            deadline.check()
            offers = {c: offer for c in rest if (offer := purchase(election, money, c))}
            if not offers:
                finished.add(committee)
                continue
            least = min(key for key, _ in offers.values())
            states |= {(committee | {c}, left) for c, (key, left) in offers.items() if key == least}
    return finished | {committee for committee, _ in states}


def _at_equal_payments(
    election: Election, money: Money, candidate: str
) -> tuple[Fraction, Money] | None:
    supporters = _supporters(election, candidate)
    owed, payers = Fraction(1), sum(supporters.values())
    for poorest in sorted(supporters, key=money.__getitem__):
        payment = owed / payers
        if money[poorest] >= payment:
            left = (m - min(m, payment) if i in supporters else m for i, m in enumerate(money))
            return payment, tuple(left)
        owed -= money[poorest] * supporters[poorest]
        payers -= supporters[poorest]
    return None


def _after_waiting(
    election: Election, money: Money, candidate: str
) -> tuple[Fraction, Money] | None:
    supporters = _supporters(election, candidate)
    if not supporters:
        return None
    owed = Fraction(1) - sum(money[i] * weight for i, weight in supporters.items())
    wait = owed / sum(supporters.values())
    return wait, tuple(Fraction(0) if i in supporters else m + wait for i, m in enumerate(money))


def _supporters(election: Election, candidate: str) -> dict[int, Fraction]:
    """Map the position of each voter who approves the candidate to her weight, unless it is 0."""
    voters = enumerate(election.voters)
    return {i: Fraction(v.weight) for i, v in voters if v.weight and candidate in v.mentioned}
