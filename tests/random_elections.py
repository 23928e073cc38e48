"""Seeded small elections that are rich in ties, parties and cycles."""

from fractions import Fraction

from reference.election import Election
from reference.voters import AdditiveVoter, ApprovalVoter, CoverageVoter, RankingVoter

KINDS = ("approval", "ranking", "additive", "coverage")


def random_election(random, kinds, candidate_count, voter_count):
    candidates = [f"c{number}" for number in range(candidate_count)]
    parties = [random.sample(candidates, random.randint(1, candidate_count)) for _ in range(3)]
    voters = []
    for number in range(voter_count):
        liked = [c for c in random.choice(parties) if random.random() < 0.8]
        turn = random.randint(0, len(liked))
        weight = random.choice([1, 1, 2, 7, Fraction(1, 3), 0]) if number else 1
        voters.append(_voter(random, random.choice(kinds), liked[turn:] + liked[:turn], weight))
    return Election(tuple(candidates), tuple(voters))


def cycles(count, length=3):
    """Blocs of equal weight, each with its own cycle of candidates, as in Example 1."""
    return Election.from_rankings(
        [bloc * length + (first + step) % length for step in range(length)]
        for bloc in range(count)
        for first in range(length)
    )


def _voter(random, kind, liked, weight):
    values = [Fraction(random.randint(0, 4), 10) for _ in liked]
    if kind == "approval":
        return ApprovalVoter(frozenset(liked), weight)
    if kind == "additive":
        return AdditiveVoter(tuple(zip(liked, values, strict=True)), weight)
    if kind == "coverage":
        topics = tuple((frozenset(liked[at : at + 2]), value) for at, value in enumerate(values))
        return CoverageVoter(topics, weight)
    width = random.choice([1, 1, 2])
    tiers = tuple(frozenset(liked[at : at + width]) for at in range(0, len(liked), width))
    return RankingVoter(tiers, weight)
