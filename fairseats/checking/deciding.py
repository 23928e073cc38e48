"""Decides whether an outcome is stable: a search proposes, and the exact checker confirms."""

from contextlib import suppress
from dataclasses import replace

from fairseats.checking.gate import METHODS, Hint, find_evidence
from fairseats.checking.request import Request, eligible_request
from fairseats.checking.verdict import Status, Verdict
from fairseats.inputs.eligibility import ineligible
from reference.deadline import Deadline
from reference.election import Election
from reference.errors import InputError, Undecided
from reference.stability import Lottery
from reference.standard import Standard

ELIGIBLE_WORK = 12_000_000


def require_method(method: str) -> None:
    if method not in METHODS:
        raise InputError(f"the method must be one of {', '.join(METHODS)}, not {method!r}")


def decide(
    election: Election,
    lottery: Lottery,
    standard: Standard,
    *,
    method: str = "auto",
    ratio: bool = False,
    hint: Hint = None,
    also_eligible: bool = False,
    deadline: Deadline,
) -> Verdict:
    """Return the verdict on a valid lottery and standard."""
    require_method(method)
    bounds = None
    if ratio:
        from fairseats.checking.ratio import RatioBounds

        # This comes first, so that there are bounds even if the verdict takes all the time.
        bounds = RatioBounds(election, lottery, standard, deadline)
    verdict = Verdict(status="undecided", election=election, lottery=lottery, standard=standard)
    with suppress(Undecided):
        evidence = find_evidence(election, lottery, standard, method, deadline, hint)
        blocker = election.ordered(evidence.blocker) if evidence and evidence.blocker else None
        status: Status = "stable" if evidence is None or evidence.claim.stable else "blocked"
        verdict = replace(verdict, status=status, evidence=evidence, blocker=blocker)
    if also_eligible:  # This comes before the ratio, which may take all the time.
        verdict = with_eligible_verdict(verdict, deadline)
    return verdict if bounds is None else bounds.added_to(verdict, method, deadline)


def with_eligible_verdict(verdict: Verdict, deadline: Deadline) -> Verdict:
    """Add the verdict among the eligible projects, if the blocker has one that is not."""
    if not ineligible(verdict.election, verdict.blocker or ()):
        return verdict
    second = decide_among_eligible(verdict.election, verdict.lottery, verdict.standard, deadline)
    return replace(verdict, among_eligible=second)


def decide_among_eligible(
    election: Election, lottery: Lottery, standard: Standard, deadline: Deadline
) -> Verdict:
    """Return the verdict of `--eligible-only`, if a limited search reaches it."""
    with suppress(Undecided):
        if request := eligible_request(Request(election, lottery, standard)):
            return decide(**vars(request), deadline=deadline.for_work(ELIGIBLE_WORK))
    return Verdict(status="undecided", election=election, lottery=lottery, standard=standard)
