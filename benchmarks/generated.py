"""A large mixed election in which no single committee is stable."""

from random import Random

from reference.election import Election
from reference.voters import ApprovalVoter, RankingVoter, Voter

_CANDIDATES, _SEATS, _BLOCS, _CYCLE = 100, 10, 6, 10


def mixed_with_cycles(ballots: int, seed: int = 0) -> Election:
    """100 candidates, 10 seats, and this many distinct ballots: a third approve, the rest rank.

    Six blocs, with 13% of the weight each, rank a cycle of their own ten candidates, starting at
    each of them equally often. Against one member of its cycle, nine tenths of a bloc prefer the
    candidate before it, which is over a quota of 10%. So each bloc needs two of the ten seats.
    """
    random = Random(seed)
    ids = [f"c{number}" for number in range(_CANDIDATES)]
    others, turns = ids[_BLOCS * _CYCLE :], _BLOCS * _CYCLE
    each_turn = 2 * ballots // (3 * turns)
    approvers = ballots - each_turn * turns
    voters: list[Voter] = []
    for turn in range(turns):
        bloc, first = divmod(turn, _CYCLE)
        cycle = [ids[bloc * _CYCLE + (first + step) % _CYCLE] for step in range(_CYCLE)]
        tails: dict[tuple[str, ...], None] = {}
        while len(tails) < each_turn:
            tails[tuple(random.sample(others, 3))] = None
        for tail in tails:
            ranks = tuple(frozenset([c]) for c in (*cycle, *tail))
            voters.append(RankingVoter(ranks, 78 * approvers))
    popularity = [1 / (5 + rank) for rank in random.sample(range(_CANDIDATES), _CANDIDATES)]
    approvals: dict[frozenset[str], None] = {}
    while len(approvals) < approvers:
        approvals[frozenset(random.choices(ids, popularity, k=random.randint(2, 12)))] = None
    voters += [ApprovalVoter(approves, 22 * each_turn * turns) for approves in approvals]
    return Election(tuple(ids), tuple(voters), _SEATS)
