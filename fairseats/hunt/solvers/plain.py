"""Makes a few ordinary elections. A program that crashes on all of them cannot start."""

from collections.abc import Iterator
from dataclasses import replace

from fairseats.hunt.common.shrinking import with_voters
from reference.election import Election
from reference.instances import candidate_names
from reference.voters import AdditiveVoter, ApprovalVoter, CoverageVoter, RankingVoter, Voter

_CANDIDATES_AND_SEATS = ((4, 2), (2, 1), (1, 1))
_MOST_BALLOTS = 20


def plain_elections(like: Election) -> Iterator[Election]:
    """Vary the sizes and the kind of ballot, since a program may take only some.

    The first has the candidates, and the seats or budget, of the election at hand.
    """
    outlines = [like]
    for count, seats in _CANDIDATES_AND_SEATS:
        names, voters = candidate_names(count), (ApprovalVoter(frozenset()),)
        outline = Election(names, voters, seats)
        if like.seats is None:
            outline = replace(outline, seats=None, costs=dict.fromkeys(names, 1), budget=seats)
        outlines.append(outline)
    for kind in dict.fromkeys([*map(type, like.voters), ApprovalVoter]):
        for outline in outlines:
            names = outline.candidates
            count = min(len(names), _MOST_BALLOTS)
            ballots = (_voter(kind, names[at:] + names[:at], count - at) for at in range(count))
            yield with_voters(outline, ballots)


def _voter(kind: type, order: tuple[str, ...], weight: int) -> Voter:
    if kind is RankingVoter:
        return RankingVoter(tuple(frozenset([candidate]) for candidate in order), weight)
    if kind is AdditiveVoter:
        return AdditiveVoter(tuple(zip(order, (2, 1), strict=False)), weight)
    if kind is CoverageVoter:
        return CoverageVoter(((frozenset(order[:2]), 1),), weight)
    return ApprovalVoter(frozenset(order[:2]), weight)
