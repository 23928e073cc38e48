"""Finds every committee that a classical voting rule may choose, by enumeration."""

from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from fractions import Fraction
from functools import cache, partial
from itertools import accumulate

from reference.deadline import Deadline
from reference.election import Election, require_seats
from reference.errors import InputError
from reference.priced_rules import equal_shares, phragmen
from reference.stability import committees
from reference.voters import ApprovalVoter, Committee, Exact, RankingVoter, Voter

Score = Callable[[Election, Set[str]], Exact]


@cache
def harmonic(count: int) -> Fraction:
    """Return 1 + 1/2 + … + 1/count."""
    return sum((Fraction(1, term) for term in range(1, count + 1)), Fraction(0))


def pav_score(election: Election, committee: Set[str]) -> Exact:
    """Proportional approval voting (Section 3.2) gives a voter with r winners 1 + … + 1/r."""
    return sum(
        voter.weight * harmonic(len(voter.mentioned & committee)) for voter in election.voters
    )


def av_score(election: Election, committee: Set[str]) -> Exact:
    """Approval voting adds up the members' approvals."""
    return sum(voter.weight * voter.utility(committee) for voter in election.voters)


def thiele_score(election: Election, committee: Set[str], scores: Sequence[Exact]) -> Exact:
    """A voter's first member adds the first score, and so on. Members past the last score add 0."""
    totals: list[Exact] = [0, *accumulate(scores[: len(committee)])]
    counts = ((v.weight, len(v.mentioned & committee)) for v in election.voters)
    return sum(weight * totals[min(count, len(scores))] for weight, count in counts)


def cc_score(election: Election, committee: Set[str]) -> Exact:
    """Chamberlin–Courant (Section 1.1) counts only each voter's favourite member.

    An approved member is worth 1, and a ranked one its Borda score.
    """

    def score(voter: Voter) -> Exact:
        if isinstance(voter, RankingVoter):
            return borda_score(voter, committee, len(election.candidates))
        return min(1, voter.utility(committee))

    return sum(voter.weight * score(voter) for voter in election.voters)


def borda_score(voter: RankingVoter, committee: Set[str], candidate_count: int) -> int:
    """Count the candidates strictly below her favourite member, which is m − ℓ at place ℓ."""
    below = candidate_count
    for tier in voter.ranks:
        below -= len(tier)
        if not tier.isdisjoint(committee):
            return below
    return 0


SCORES: Mapping[str, Score] = {"pav": pav_score, "av": av_score, "cc": cc_score}
RULES = ("pav", "seqpav", "av", "cc")
THIELE_FAMILIES = ("thiele", "seqthiele", "revseqthiele")
PRICED_RULES = {"equal-shares": equal_shares, "phragmen": phragmen}
ALL_RULES = (*RULES, *THIELE_FAMILIES, *PRICED_RULES)


def winners(
    election: Election,
    rule: str,
    seats: int,
    scores: Sequence[Exact] | None = None,
    deadline: Deadline | None = None,
) -> list[Committee]:
    """Return all tied winners of one of `ALL_RULES`, in the order of the candidates.

    The `THIELE_FAMILIES` need `scores`. The `PRICED_RULES` may fill fewer than K seats, and only
    they heed the deadline.
    """
    require_seats(seats, len(election.candidates))
    require_rule(rule, scores)
    if not applies_to(election, rule):
        others = ", or rankings only" if rule == "cc" else ""
        raise InputError(f"the rule {rule} needs approval ballots only{others}")
    if rule in PRICED_RULES:
        tied = PRICED_RULES[rule](election, seats, deadline)
    elif rule in SCORES:
        tied = _optimal(election, SCORES[rule], seats)
    else:
        family, scores = as_thiele(rule, scores, len(election.candidates))
        choose = {"thiele": _optimal, "seqthiele": _adding, "revseqthiele": _removing}[family]
        tied = choose(election, partial(thiele_score, scores=scores), seats)
    return sorted(tied, key=lambda committee: sorted(election.position[c] for c in committee))


def require_rule(rule: str, scores: Sequence[Exact] | None) -> None:
    if rule not in ALL_RULES:
        raise InputError(f"the rule must be one of {', '.join(ALL_RULES)}, not {rule!r:.60}")
    if rule in THIELE_FAMILIES and not scores:
        raise InputError(f"the rule {rule} needs scores, such as 1,1/2,1/3")
    if rule not in THIELE_FAMILIES and scores is not None:
        raise InputError(f"only {', '.join(THIELE_FAMILIES)} take scores, and not {rule}")
    if not all(type(score) in (int, Fraction) and score >= 0 for score in scores or ()):
        raise InputError("a score must be an int or a Fraction, and not negative")


def as_thiele(rule: str, scores: Sequence[Exact] | None, count: int) -> tuple[str, list[Exact]]:
    """Return the family of a rule for approvals, and its first `count` scores."""
    pav = [Fraction(1, place) for place in range(1, count + 1)]
    named: Mapping[str, tuple[str, Sequence[Exact]]] = {
        "pav": ("thiele", pav),
        "seqpav": ("seqthiele", pav),
        "av": ("thiele", [1] * count),
        "cc": ("thiele", [1]),
    }
    family, first = named.get(rule, (rule, scores or ()))
    return family, [*first, *[0] * count][:count]


def applies_to(election: Election, rule: str) -> bool:
    """Say whether the rule applies: all do to approvals, cc to rankings, and none to a mixture."""
    kinds = {type(voter) for voter in election.voters}
    return kinds == {ApprovalVoter} or (rule == "cc" and kinds == {RankingVoter})


def _optimal(election: Election, score: Score, seats: int) -> set[Committee]:
    return _best(election, score, committees(election.candidates, seats))


def _adding(election: Election, score: Score, seats: int) -> set[Committee]:
    """Add the candidate that raises the score most, K times, breaking ties in every way."""
    reached: set[Committee] = {frozenset()}
    for _ in range(seats):
        options = ([s | {c} for c in election.candidates if c not in s] for s in reached)
        reached = set().union(*(_best(election, score, each) for each in options))
    return reached


def _removing(election: Election, score: Score, seats: int) -> set[Committee]:
    """Start with everyone, and remove whoever lowers the score least, until K are left."""
    reached = {frozenset(election.candidates)}
    for _ in range(len(election.candidates) - seats):
        options = ([s - {c} for c in s] for s in reached)
        reached = set().union(*(_best(election, score, each) for each in options))
    return reached


def _best(election: Election, score: Score, options: Iterable[Committee]) -> set[Committee]:
    scores = {option: score(election, option) for option in options}
    highest = max(scores.values())
    return {option for option, value in scores.items() if value == highest}
