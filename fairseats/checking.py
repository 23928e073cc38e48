"""Checks an outcome: a search proposes a blocker or a tree, and the exact checker decides."""

import os
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from fairseats.adapters import as_election
from fairseats.evidence import METHODS, find_evidence
from fairseats.formats.json_text import read_json
from fairseats.formats.numbers import exact_number
from fairseats.limits import MAX_CERTIFICATE_BYTES, require_storable
from fairseats.notices import notice
from fairseats.outcomes import as_lottery, resolve_seats
from fairseats.text import amount, counted
from fairseats.verdict import Verdict
from proofs_check.deadline import Deadline
from reference.certificate import checker
from reference.certificate.document import Claim
from reference.election import Election
from reference.errors import InputError, Undecided
from reference.listed import plain_int
from reference.stability import Lottery, validate_lottery
from reference.standard import Standard


def check(
    election: Any,
    outcome: Any = None,
    *,
    seats: int | None = None,
    max_size: int | None = None,
    epsilon: Any = None,
    quota: str = "hare",
    costs: bool = False,
    ratio: bool = False,
    method: str = "auto",
    time_limit: float | None = None,
) -> Verdict:
    """Is this committee or lottery stable? Without one, the election's recorded result is checked.

    `max_size` is the paper's L. Reaching `time_limit` gives the status "undecided".
    """
    return check_request(
        as_election(election),
        outcome,
        seats=seats,
        max_size=max_size,
        epsilon=epsilon,
        quota=quota,
        costs=costs,
        ratio=ratio,
        method=method,
        deadline=Deadline(time_limit),
    )


def verify(election: Any, certificate: Any) -> Claim:
    """Return the claim that the certificate proves, or raise CertificateRejected with the rule.

    The certificate is its JSON, or the path of its file.
    """
    if isinstance(certificate, str | os.PathLike):
        certificate = read_json(certificate, max_bytes=MAX_CERTIFICATE_BYTES)
    if isinstance(certificate, Verdict):
        raise InputError("give the verdict's certificate, not the verdict")
    return checker.verify(as_election(election), certificate)


def check_request(
    election: Election,
    outcome: Any,
    *,
    seats: int | None,
    max_size: int | None,
    epsilon: Any,
    quota: str,
    costs: bool,
    ratio: bool,
    method: str,
    deadline: Deadline,
) -> Verdict:
    """`check` under a deadline that the caller holds."""
    if outcome is None:
        if not election.winners:
            raise InputError("the election records no result: give --committee or --lottery")
        outcome = election.winners
    lottery = as_lottery(election, outcome)
    if costs and seats is not None:
        raise InputError("with --costs the budget takes the place of the seats: leave out -k")
    seats = max(map(len, lottery)) if costs else resolve_seats(election, seats, lottery)
    standard = as_standard(election, seats, max_size, epsilon, quota, bool(costs))
    validate_lottery(election, lottery, standard)
    _notice_oddities(election, lottery, standard)
    return decide(election, lottery, standard, method=method, ratio=ratio, deadline=deadline)


def as_standard(
    election: Election,
    seats: int,
    max_size: Any,
    epsilon: Any,
    quota: str = "hare",
    costs: bool = False,
) -> Standard:
    """A valid standard, from options as users give them."""
    if epsilon is not None:
        epsilon = exact_number(epsilon, "epsilon")
        require_storable(epsilon, "epsilon")
    standard = Standard(seats, plain_int(max_size), epsilon, quota, costs)
    standard.validate(election)
    return standard


def decide(
    election: Election,
    lottery: Lottery,
    standard: Standard,
    *,
    method: str = "auto",
    ratio: bool = False,
    hint: Mapping[str, float] | None = None,
    deadline: Deadline,
) -> Verdict:
    """The verdict on a valid lottery and standard. `hint` holds scales to start the search from."""
    if method not in METHODS:
        raise InputError(f"the method must be one of {', '.join(METHODS)}, not {method!r}")
    if not ratio:
        return _verdict(election, lottery, standard, method, hint, deadline)
    from fairseats.ratio import RatioBounds

    # First, so that there are bounds to report even if the verdict takes all the time.
    bounds = RatioBounds(election, lottery, standard, deadline)
    verdict = _verdict(election, lottery, standard, method, hint, deadline)
    bounds.narrow(verdict, method, deadline)
    return replace(verdict, ratio_at_least=bounds.lower, ratio_at_most=bounds.upper)


def notice_ignored_costs(election: Election) -> None:
    if election.costs:
        notice("project costs are ignored: each project takes one seat (see check --costs)")


def _verdict(
    election: Election,
    lottery: Lottery,
    standard: Standard,
    method: str,
    hint: Mapping[str, float] | None,
    deadline: Deadline,
) -> Verdict:
    verdict = Verdict(status="undecided", election=election, lottery=lottery, standard=standard)
    try:
        evidence = find_evidence(election, lottery, standard, method, deadline, hint)
    except Undecided:
        return verdict
    if evidence is None or evidence.claim.stable:
        return replace(verdict, status="stable", evidence=evidence)
    blocker = election.ordered(evidence.blocker)
    return replace(verdict, status="blocked", evidence=evidence, blocker=blocker)


def _notice_oddities(election: Election, lottery: Lottery, standard: Standard) -> None:
    subject = "the committee" if len(lottery) == 1 else "a committee of the lottery"
    if standard.costs and election.costs and election.budget:
        spent = max(sum(election.costs[c] for c in committee) for committee in lottery)
        if spent > election.budget:
            notice(f"{subject} costs {amount(spent)}, over the budget of {amount(election.budget)}")
        return
    notice_ignored_costs(election)
    if (size := min(map(len, lottery))) < standard.seats:
        notice(f"{subject} has {counted(size, 'member')}, fewer than the {standard.seats} seats")
