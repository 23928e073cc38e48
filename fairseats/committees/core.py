"""The rule `core`: searches propose committees, until the exact check accepts one."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from fairseats.adapters import as_election
from fairseats.checking import decide, notice_ignored_costs
from fairseats.outcomes import resolve_seats
from fairseats.verdict import Verdict
from proofs_check.deadline import Deadline
from reference.election import Election
from reference.errors import Undecided
from reference.rules import fits
from reference.stability import certain
from reference.standard import Standard
from reference.voters import Committee

SEARCH_SECONDS = 300


class NoStableCommittee(Exception):
    """Every committee is blocked. The message says how that was shown."""


def stable_committee(
    election: Any, seats: int | None = None, *, time_limit: float | None = None
) -> list[str]:
    """The ids of a committee whose stability the exact checker has confirmed.

    Raises NoStableCommittee when every committee is blocked, and Undecided when time runs out.
    """
    deadline = Deadline(time_limit)
    election = as_election(election)
    standard = Standard(resolve_seats(election, seats))
    notice_ignored_costs(election)
    (committee,) = find_core(election, standard, deadline).lottery
    return list(election.ordered(committee))


def find_core(election: Election, standard: Standard, deadline: Deadline) -> Verdict:
    """A certified stable verdict on a committee of K. Raises as `stable_committee` does."""
    deadline.check()
    if fits(election, "pav"):
        for committee, scales in _approval_proposals(election, standard.seats, deadline):
            if verdict := _decided(election, committee, standard, deadline, scales):
                return verdict
    if deadline.remaining() < math.inf:
        return _search_all(election, standard, deadline)
    # Ruling out every committee can take for ever, so this search always has a limit.
    default = deadline.at_most(SEARCH_SECONDS)
    try:
        return _search_all(election, standard, default)
    except Undecided:
        if not default.expired():
            raise
        raise Undecided(f"the default time limit of {SEARCH_SECONDS} s was reached") from None


def _approval_proposals(
    election: Election, seats: int, deadline: Deadline
) -> Iterator[tuple[Committee, Mapping[str, float]]]:
    """The fast stage's committee if it settles, then the sure stage's, each with its scales."""
    from fairseats.committees.approvals import Approvals
    from fairseats.committees.greedy import sequential_pav
    from fairseats.committees.swaps import settle

    approvals = Approvals(election, seats)
    start = [election.position[c] for c in sequential_pav(election, seats, deadline)]
    payments = settle(approvals, start, deadline)
    if payments.settled:
        yield payments.proposal(election)
    from fairseats.committees.ascent import ascend

    try:
        yield ascend(approvals, payments.members, deadline).proposal(election)
    except Undecided:
        deadline.check()  # With time left it was HiGHS that failed, and another search follows.


def _search_all(election: Election, standard: Standard, deadline: Deadline) -> Verdict:
    """Learn a requirement from each blocked committee, until one is stable or none is left."""
    from fairseats.committees.refutation import Refutation

    search = Refutation(election, standard, deadline)
    while (committee := search.propose()) is not None:
        if search.refute_quickly(committee):
            continue
        verdict = _decided(election, committee, standard, deadline)
        if verdict.blocker is None:
            return verdict
        search.refute(committee, frozenset(verdict.blocker))
    raise NoStableCommittee(f"every committee of {standard.seats} is blocked: {search.argument()}")


def _decided(
    election: Election,
    committee: Committee,
    standard: Standard,
    deadline: Deadline,
    scales: Mapping[str, float] | None = None,
) -> Verdict:
    verdict = decide(election, certain(committee), standard, hint=scales, deadline=deadline)
    if not verdict.certified:
        raise Undecided("the time limit was reached")
    return verdict
