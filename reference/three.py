"""Theorem 2: a stable committee for approval voters and K ≤ 3, in time O(m³n).

First find at most K candidates that no smaller deviation blocks. Add the most approved others up to
K, which hurts nobody. Then move to a Pareto-optimal committee that dominates this one: no deviation
of size K blocks it, and nobody has become easier to capture.
"""

from collections.abc import Callable, Mapping, Set
from dataclasses import dataclass
from fractions import Fraction

from reference.election import Election, require_seats
from reference.errors import InputError
from reference.stability import capture_count, committees
from reference.voters import ApprovalVoter, Committee, Exact

Tick = Callable[[], None]


@dataclass(frozen=True)
class Construction:
    """`case` is the proof's case 1, 2 or 3, and None for K < 3, which the proof leaves out.

    `start` is the proof's T, `padded` is T with K members, and `committee` is the result.
    """

    case: int | None
    start: Committee
    padded: Committee
    committee: Committee

    @property
    def pareto_improved(self) -> bool:
        return self.committee != self.padded


def construct(election: Election, seats: int = 3, tick: Tick = lambda: None) -> Construction:
    """`tick` is called between steps, and may raise to stop the work."""
    require_seats(seats, len(election.candidates))
    if seats > 3 or not all(isinstance(voter, ApprovalVoter) for voter in election.voters):
        raise InputError("Theorem 2 needs approval ballots and at most 3 seats")
    if seats == 3:
        case, start = case_analysis(election, tick)
    else:
        case, start = None, with_single_blockers(election, frozenset(), seats)
    support = approvals(election)
    others = sorted((c for c in support if c not in start), key=support.__getitem__, reverse=True)
    padded = start.union(others[: seats - len(start)])
    return Construction(case, start, padded, pareto_optimum(election, padded, tick))


def case_analysis(election: Election, tick: Tick = lambda: None) -> tuple[int, Committee]:
    """The case, and at most three candidates that no one or two candidates block."""
    n, support = election.total_weight, approvals(election)
    for pair in committees([c for c in support if 3 * support[c] > n], 2):
        tick()
        if 3 * approving(election, pair, at_least=2) > n:
            return 1, with_single_blockers(election, pair, 3)
    for pair in committees(_contenders(support, 2, Fraction(2 * n, 3)), 2):
        tick()
        popular = 3 * sum(support[c] for c in pair) >= 2 * n
        if popular and 3 * approving(election, pair, at_least=1) >= 2 * n:
            # The proof skips the branch where no candidate wins a further voter: T = S works.
            best, gained = best_addition(election, pair)
            return 2, pair | {best} if gained > 0 else pair
    return 3, with_single_blockers(election, frozenset(), 3)


def approvals(election: Election, unserved_by: Committee = frozenset()) -> dict[str, Exact]:
    """V(S, {c}) for each c: the weight that approves c and no member of S."""
    counts: dict[str, Exact] = dict.fromkeys(election.candidates, 0)
    for voter in election.voters:
        if voter.utility(unserved_by) == 0:
            for candidate in voter.mentioned:
                counts[candidate] += voter.weight
    return counts


def approving(election: Election, committee: Set[str], at_least: int) -> Exact:
    """n_{≥i}(S): the weight that approves at least i members."""
    return sum(voter.weight for voter in election.voters if voter.utility(committee) >= at_least)


def best_addition(election: Election, committee: Committee) -> tuple[str, Exact]:
    """The candidate c with the greatest V(S, {c}), and that count."""
    counts = approvals(election, committee)
    best = max(counts, key=counts.__getitem__)
    return best, counts[best]


def with_single_blockers(election: Election, committee: Committee, seats: int) -> Committee:
    """Add candidates that block on their own, while there are any and seats remain."""
    while len(committee) < seats:
        best, gained = best_addition(election, committee)
        if seats * gained < election.total_weight:
            break
        committee |= {best}
    return committee


def pareto_optimum(
    election: Election, committee: Committee, tick: Tick = lambda: None
) -> Committee:
    """One pass is enough: whatever dominates the last committee dominated the earlier ones."""
    support = approvals(election)
    total = sum(support[c] for c in committee)
    for other in committees(_contenders(support, len(committee), total), len(committee)):
        tick()
        if sum(support[c] for c in other) > total and dominates(election, other, committee):
            committee = other
    return committee


def dominates(election: Election, better: Committee, worse: Committee) -> bool:
    """Nobody is worse off, and somebody is better off."""
    return (
        all(v.utility(better) >= v.utility(worse) for v in election.voters if v.weight)
        and capture_count(election, worse, better) > 0
    )


def _contenders(support: Mapping[str, Exact], size: int, total: Exact) -> list[str]:
    """Leaves out the candidates that are in no set of this size with so many approvals in all."""
    partners = sum(sorted(support.values(), reverse=True)[: size - 1])
    return [candidate for candidate in support if support[candidate] + partners >= total]
