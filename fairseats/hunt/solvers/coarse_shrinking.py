"""Cuts large parts from a user's own election, which is too big to shrink one voter at a time."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from math import lcm
from typing import TypeVar

from fairseats.hunt.common.scope import Find
from fairseats.hunt.common.shrinking import Recheck, restricted, reweighted, shrink
from reference.deadline import Deadline
from reference.election import Election

Item = TypeVar("Item")
_MOST_PARTS = 16


def shrink_coarsely(find: Find, recheck: Recheck, deadline: Deadline) -> Find:
    """Drop halves, or else quarters and so on. Whatever goes, larger parts may then go too."""
    parts = 2
    while parts <= _MOST_PARTS:
        smaller = shrink(find, partial(_without_a_part, parts), recheck, deadline)
        find, parts = smaller, 2 * parts if smaller is find or parts == 2 else 2
    return shrink(find, _with_whole_weights, recheck, deadline)


def _without_a_part(parts: int, election: Election) -> Iterator[Election]:
    for voters in _remainders(election.voters, parts):
        if any(voter.weight for voter in voters):
            yield replace(election, voters=voters)
    for candidates in _remainders(election.candidates, parts):
        smaller = restricted(election, candidates)
        yield smaller
        yield from _fewer_seats_or_less_money(smaller, parts)
    yield from _fewer_seats_or_less_money(election, parts)


def _remainders(items: Sequence[Item], parts: int) -> Iterator[tuple[Item, ...]]:
    """Yield what is left without each part. Too few items were all tried in fewer parts."""
    if 2 * len(items) > parts:
        size = -(-len(items) // parts)
        for start in reversed(range(0, len(items), size)):
            yield (*items[:start], *items[start + size :])


def _fewer_seats_or_less_money(election: Election, parts: int) -> Iterator[Election]:
    if election.seats is not None:
        if fewer := election.seats * (parts - 1) // parts:
            yield replace(election, seats=fewer)
    elif less := (election.budget or 0) * (parts - 1) // parts:
        yield replace(election, budget=less)


def _with_whole_weights(election: Election) -> Iterator[Election]:
    """The finer steps lower weights in whole numbers."""
    weights = [voter.weight for voter in election.voters]
    if (scale := lcm(*(weight.denominator for weight in weights))) > 1:
        yield reweighted(election, [int(weight * scale) for weight in weights])
