"""Theorem 2: a stable committee for approval voters and K ≤ 3, in time O(m³n).

First find at most K candidates that no smaller deviation blocks. Add members up to K, which hurts
nobody. Then move to a Pareto-optimal committee that dominates this one: no deviation of size K
blocks it, and nobody has become easier to capture.
"""

from collections.abc import Callable, Set
from dataclasses import dataclass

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
    others = [candidate for candidate in election.candidates if candidate not in start]
    padded = start.union(others[: seats - len(start)])
    return Construction(case, start, padded, pareto_optimum(election, padded, tick))


def case_analysis(election: Election, tick: Tick = lambda: None) -> tuple[int, Committee]:
    """The case, and at most three candidates that no one or two candidates block."""
    n = election.total_weight
    covering = None
    for pair in committees(election.candidates, 2):
        tick()
        if 3 * approving(election, pair, at_least=2) > n:
            return 1, with_single_blockers(election, pair, 3)
        if covering is None and 3 * approving(election, pair, at_least=1) >= 2 * n:
            covering = pair
    if covering is not None:
        # The proof skips the branch where no candidate wins a further voter. There T = S works.
        best, gained = best_addition(election, covering)
        return 2, covering | {best} if gained > 0 else covering
    return 3, with_single_blockers(election, frozenset(), 3)


def approving(election: Election, committee: Set[str], at_least: int) -> Exact:
    """n_{≥i}(S): the weight that approves at least i members."""
    return sum(voter.weight for voter in election.voters if voter.utility(committee) >= at_least)


def best_addition(election: Election, committee: Committee) -> tuple[str, Exact]:
    """The candidate c with the greatest V(S, {c}), and that count."""
    counts = {c: capture_count(election, committee, {c}) for c in election.candidates}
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
    for other in committees(election.candidates, len(committee)):
        tick()
        if dominates(election, other, committee):
            committee = other
    return committee


def dominates(election: Election, better: Committee, worse: Committee) -> bool:
    """Nobody is worse off, and somebody is better off."""
    return (
        all(v.utility(better) >= v.utility(worse) for v in election.voters if v.weight)
        and capture_count(election, worse, better) > 0
    )
