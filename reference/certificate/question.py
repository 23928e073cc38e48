"""A stability claim restated in whole numbers: who is captured by what, and what it takes."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import chain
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

# (members, need, weight): this weight is captured only if T holds `need` of the members.
Demand = tuple[Collection[str], int, int]
# (members, need): T meets it when it holds `need` of the members.
Condition = tuple[frozenset[str], int]
# (voter, goal, weight): this weight is captured when her utility of T reaches the goal.
Wish = tuple[AdditiveVoter | CoverageVoter, Exact, int]

# Payments are rounded up to whole numbers, so weights are first made large. The small factors
# keep most divisions exact, so that a tie seldom needs a deeper tree.
_PRECISION = lcm(*range(1, 17)) << 24
_MOST_COPIES = 32


@dataclass(frozen=True)
class Question:
    """Does some T = inside ∪ X capture more weight than the sum of its quotas?

    X is any set of at most `room` undecided candidates, which are the keys of `quotas`. `lead` is
    the weight that `inside` captures, less its quotas. Only those not yet captured are listed.
    T is known to meet the conditions in `required`. `whole` is what n has become.
    """

    demands: Sequence[Demand]
    wishes: Sequence[Wish]
    quotas: Mapping[str, int]
    room: int
    whole: int
    inside: Committee = frozenset()
    lead: int = 0
    required: frozenset[Condition] = frozenset()


def pose(
    election: Election,
    lottery: Lottery,
    standard: Standard,
    pause: Callable[[], None] = lambda: None,
) -> Question:
    """The answer is yes exactly when the lottery is blocked. `pause` may raise to stop the work."""
    quotas = standard.quotas(election)
    unit = lcm(*{voter.weight.denominator for voter in election.voters})
    unit *= lcm(*{number.denominator for number in (*lottery.values(), *quotas.values())})
    room = standard.size_limit(election)
    demands: dict[Condition, int] = {}
    wishes: defaultdict[tuple[AdditiveVoter | CoverageVoter, Exact], int] = defaultdict(int)
    for committee, probability in lottery.items():
        pause()
        factor = int(probability * unit)
        for voter in election.voters:
            weight = (voter.weight * factor).numerator
            if isinstance(voter, ApprovalVoter):
                members, need = voter.approves, len(voter.approves & committee) + 1
            elif isinstance(voter, RankingVoter):
                members, need = _ranked_above(voter, committee), 1
            else:
                wishes[voter, voter.utility(committee) + _step(voter)] += weight
                continue
            if need <= room and need <= len(members):
                condition = members, need
                demands[condition] = demands.get(condition, 0) + weight
    prices = {c: quota.numerator * unit // quota.denominator for c, quota in quotas.items()}
    total = int(election.total_weight * unit)
    # In lowest terms, so that it makes no difference how equal ballots are grouped.
    common = gcd(total, *prices.values(), *demands.values(), *wishes.values())
    # For whole V < N and Q, "V ≥ Q and V > 0" is the same as "V·(N + 1) > Q·N", and "V > Q" is
    # the same as "V·N − N/2 > Q·N", which keeps a tie clear of zero.
    large = _PRECISION << (total // common).bit_length()
    boost = large if standard.strict else large + 1
    return Question(
        [(members, need, weight // common * boost) for (members, need), weight in demands.items()],
        [(voter, goal, weight // common * boost) for (voter, goal), weight in wishes.items()],
        {c: price // common * large for c, price in prices.items()},
        room,
        whole=total // common * large,
        lead=-large // 2 if standard.strict and not any(wishes.values()) else 0,
    )


def split(question: Question, candidate: str) -> tuple[Question, Question]:
    """The same question for those T that contain the candidate, and for those that do not."""
    room, inside = question.room - 1, question.inside | {candidate}
    lead = question.lead - question.quotas[candidate]
    with_it: list[Demand] = []
    without_it: list[Demand] = []
    for demand in question.demands:
        members, need, weight = demand
        if candidate not in members:
            without_it.append(demand)
            if need <= room:
                with_it.append(demand)
            continue
        others = list(members)
        others.remove(candidate)
        if need <= len(others):
            without_it.append((others, need, weight))
        if need > 1:
            with_it.append((others, need - 1, weight))
        else:
            lead += weight
    wishes = []
    for voter, goal, weight in question.wishes:
        if voter.utility(inside) >= goal:
            lead += weight
        else:
            wishes.append((voter, goal, weight))
    quotas = {c: quota for c, quota in question.quotas.items() if c != candidate}
    lowered = ((s - {candidate}, need - (candidate in s)) for s, need in question.required)
    unmet = frozenset((s, need) for s, need in lowered if need > 0)
    required = frozenset((s - {candidate}, need) for s, need in question.required)
    return (
        Question(with_it, wishes, quotas, room, question.whole, inside, lead, unmet),
        replace(question, demands=without_it, quotas=quotas, required=required),
    )


def suppose(question: Question, condition: Condition) -> tuple[Question, Question]:
    """The same question for those T that meet the condition, and for those that do not."""
    others = [d for d in question.demands if (frozenset(d[0]), d[1]) != condition]
    captured = sum(weight for *_, weight in question.demands) - sum(weight for *_, weight in others)
    unmet = replace(question, demands=others)
    return replace(unmet, lead=unmet.lead + captured, required=unmet.required | {condition}), unmet


def live_demands(question: Question) -> Iterator[Demand]:
    return chain(question.demands, relaxed_wishes(question))


def relaxed_wishes(question: Question) -> Iterator[Demand]:
    """For each wish that can still be met, a demand that is met whenever the wish is.

    A candidate is a member as many times as the steps of utility that it adds, rounded up. Her
    utility is submodular, so X adds at most the sum of what its members add.
    """
    for voter, goal, weight in question.wishes:
        held = voter.utility(question.inside)
        lack = goal - held
        useful = (c for c in voter.mentioned if c in question.quotas)
        gains = {c: min(lack, voter.utility(question.inside | {c}) - held) for c in useful}
        if sum(sorted(gains.values(), reverse=True)[: question.room]) >= lack:
            need = min(_MOST_COPIES, lack // _step(voter))
            yield [c for c in gains for _ in range(-(-gains[c] * need // lack))], need, weight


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
    values = [v for _, v in (voter.values if isinstance(voter, AdditiveVoter) else voter.topics)]
    numerator = gcd(*(value.numerator for value in values)) or 1
    denominator = lcm(*(value.denominator for value in values))
    return numerator if denominator == 1 else Fraction(numerator, denominator)
