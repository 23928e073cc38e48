"""A stability question restated in whole numbers: who is captured by what, and what it takes."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from math import gcd, lcm

from reference.election import Election
from reference.stability import Lottery
from reference.standard import Standard
from reference.voters import (
    AdditiveVoter,
    ApprovalVoter,
    Committee,
    CoverageVoter,
    Exact,
    RankingVoter,
)

# (members, need): captured by T exactly when |T ∩ members| ≥ need.
Demand = tuple[frozenset[str], int]
# (voter, goal): captured by T exactly when her utility of T is at least the goal.
Wish = tuple[AdditiveVoter | CoverageVoter, Exact]


@dataclass(frozen=True)
class Question:
    """Is there a T of at most `max_size` members whose captured weight meets its quotas?

    Weights and quotas are multiplied by one common denominator, the `unit`.
    """

    demands: Mapping[Demand, int]
    wishes: Mapping[Wish, int]
    quotas: Mapping[str, int]
    max_size: int
    strict: bool
    unit: int


def pose(election: Election, lottery: Lottery, standard: Standard) -> Question:
    quotas = standard.quotas(election)
    weight_unit = lcm(*{voter.weight.denominator for voter in election.voters})
    share_unit = lcm(*{number.denominator for number in (*lottery.values(), *quotas.values())})
    weights = [int(voter.weight * weight_unit) for voter in election.voters]
    demands: defaultdict[Demand, int] = defaultdict(int)
    wishes: defaultdict[Wish, int] = defaultdict(int)
    for committee, probability in lottery.items():
        share = int(probability * share_unit)
        for voter, weight in zip(election.voters, weights, strict=True):
            if isinstance(voter, ApprovalVoter):
                members, need = voter.approves, len(voter.approves & committee) + 1
            elif isinstance(voter, RankingVoter):
                members, need = _ranked_above(voter, committee), 1
            else:
                wishes[voter, voter.utility(committee) + _step(voter)] += weight * share
                continue
            if need <= len(members):
                demands[members, need] += weight * share
    unit = weight_unit * share_unit
    whole_quotas = {c: quota.numerator * unit // quota.denominator for c, quota in quotas.items()}
    size_limit = standard.size_limit(election)
    return Question(dict(demands), dict(wishes), whole_quotas, size_limit, standard.strict, unit)


def _ranked_above(voter: RankingVoter, committee: Committee) -> frozenset[str]:
    """The candidates that she prefers to her favourite member."""
    above: list[str] = []
    for tier in voter.ranks:
        if not tier.isdisjoint(committee):
            break
        above += tier
    return frozenset(above)


def _step(voter: AdditiveVoter | CoverageVoter) -> Exact:
    """Her utilities are multiples of this, so a better one is better by at least as much."""
    pairs = voter.values if isinstance(voter, AdditiveVoter) else voter.topics
    unit = lcm(*(value.denominator for _, value in pairs))
    step = Fraction(gcd(*(int(value * unit) for _, value in pairs)) or 1, unit)
    return step.numerator if unit == 1 else step
