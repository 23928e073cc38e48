"""Defines the public functions. Each resolves a request, gives notices, and decides."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from fairseats.basics.limits import MAX_CERTIFICATE_BYTES
from fairseats.basics.notices import Notice, announce, logged_about, notices_to
from fairseats.checking.caveats import verdict_caveats
from fairseats.checking.deciding import decide, require_method
from fairseats.checking.request import Options, Request
from fairseats.checking.verdict import Verdict
from fairseats.inputs.adapters import as_election
from fairseats.inputs.outcomes import in_order
from fairseats.inputs.parsing.json_text import read_json
from fairseats.reports import notices
from reference.certificate import checker
from reference.certificate.document import StabilityClaim
from reference.deadline import Deadline
from reference.election import Election
from reference.errors import CertificateRejected, InputError, Undecided

# What only one function needs is imported inside it, so that the commands start fast.
if TYPE_CHECKING:
    from fairseats.reports.findings import Findings
    from reference.axioms import Domain


def check(
    election: Any,
    outcome: Any = None,
    *,
    seats: int | None = None,
    max_size: int | None = None,
    epsilon: Any = None,
    quota: str = "hare",
    costs: bool = False,
    utility: str = "count",
    ratio: bool = False,
    method: str = "auto",
    time_limit: float | Deadline | None = None,
) -> Verdict:
    """Decide whether this committee or lottery is stable. The verdict is true only if it is.

    election: an Election, as `read` gives, or another package's profile.
    outcome: candidates' ids or names, or {committee: probability}. By default, the recorded result.
        With costs, it may be empty.
    seats: K. By default, the election's own, or else the size of the committee.
    max_size: L, the most members that a deviation may have. By default, there is no further limit.
    epsilon: a group must then exceed 1 + ε times its threshold.
    quota: "hare", where n/K voters claim a seat, or "droop", where more than n/(K + 1) do.
    costs: judge by the projects' costs and the budget, in place of seats.
    utility: whether an approval voter looks at the "count" of her funded projects, or their "cost",
        which implies `costs`. Rankings and points are judged the same under both.
    ratio: also find the stability ratio and `ratio_blocker`. The certificate then proves it too.
    method: "auto"; "brute", which tries every deviation; or "z3".
    time_limit: seconds, after which the status is "undecided", or the ratio has only bounds.
    """
    with _opened(election) as election:
        deadline = _as_deadline(time_limit)
        options = Options(
            seats=seats,
            max_size=max_size,
            epsilon=epsilon,
            quota=quota,
            costs=costs,
            utility=utility,
        )
        request = options.request(election, outcome)
        announce(*notices.about_request(request))
    return decide(
        **vars(request), method=method, ratio=ratio, also_eligible=True, deadline=deadline
    )


def verify(election: Any, certificate: Any) -> StabilityClaim:
    """Return the claim that the certificate proves, or raise CertificateRejected with the rule.

    election: an Election, as `read` gives, or another package's profile.
    certificate: its JSON, or the path of its file.

    The claim has `stable`, `lottery` and `standard`: see that they are what you meant to ask. Its
    `ratio_at_least` and `ratio_at_most` are None unless the certificate proves those too. The
    notices are those of `check`, such as that the outcome overspends, or that costs are ignored.
    """
    if isinstance(certificate, str | os.PathLike):
        certificate = read_json(certificate, max_bytes=MAX_CERTIFICATE_BYTES)
    if isinstance(certificate, Verdict):
        raise InputError("give the verdict's certificate, not the verdict")
    # Its notices are all that warns of what a certificate claims, so `check` does not use them up.
    with _opened(election, "verify") as election:
        try:
            claim = checker.verify(election, certificate)
        except CertificateRejected:
            announce(*notices.about_rejection(election, certificate))
            raise
        announce(*notices.about_claim(election, claim))
    return claim


def axioms(
    election: Any,
    outcome: Any = None,
    *,
    only: str | Iterable[str] | None = None,
    seats: int | None = None,
    max_size: int | None = None,
    epsilon: Any = None,
    quota: str = "hare",
    costs: bool | None = None,
    utility: str = "count",
    ratio: bool = False,
    method: str = "auto",
    time_limit: float | Deadline | None = None,
) -> "Findings":
    """Decide which axioms this outcome satisfies. `result["ejr+"]` is the finding on one of them.

    election    An Election, or another package's profile.
    outcome     A committee, by ids or names, which may be empty. By default, the recorded result.
                Only the core judges a lottery.
    only        The axioms to check, as a list or as "jr,ejr+": jr, pjr, pjr+, ejr, ejr+, fjr, psc,
                core, pareto, priceable. One that does not fit the ballots is refused. By default,
                all that fit.
    seats       K. By default the election's, or else the size of the committee.
    max_size    L, for the core alone: the most candidates that a group may ask for.
    epsilon     For the core alone: a group must exceed 1 + epsilon times its share.
    quota       "hare": ℓ seats take ℓ·n/K voters. "droop": they take more than ℓ·n/(K + 1).
    costs       Whether the costs and the budget take the place of seats. By default they do
                wherever the election has them.
    utility     With a budget, a voter may "count" her funded projects, or add up their "cost".
    ratio       Also find how near jr, ejr+ and the core are to failing, or how far past it.
    method      How the core is searched: "auto", "brute" or "z3".
    time_limit  Seconds for all the axioms together. One that runs out of its share is "undecided".
    """
    from fairseats.axiom_checks.evaluation import evaluate, with_eligible_verdicts
    from fairseats.axiom_checks.request import with_default_budget
    from fairseats.reports.findings import Findings

    with _opened(election) as election:
        deadline = _as_deadline(time_limit)
        require_method(method)
        options = Options(
            seats=seats,
            max_size=max_size,
            epsilon=epsilon,
            quota=quota,
            costs=bool(costs),
            utility=utility,
        )
        options = with_default_budget(election, options, costs)
        request, names, left_out = _resolve_axioms(election, outcome, options, only)
    decisions = evaluate(request, names, ratio=ratio, method=method, deadline=deadline)
    return Findings.of(request, with_eligible_verdicts(request, decisions, deadline), left_out)


def _resolve_axioms(
    election: Election, outcome: Any, options: Options, only: str | Iterable[str] | None
) -> "tuple[Request, list[str], dict[str, Domain]]":
    """Return the request, the axioms that apply to it, and those left out. Give its notices."""
    from fairseats.axiom_checks.implications import is_relaxed
    from fairseats.axiom_checks.request import axiom_names, split_applicable
    from fairseats.reports.axiom_reasons import refusal
    from reference.axioms import NAMES

    asked = NAMES if only is None else axiom_names(only)
    request = options.request(election, outcome, may_be_empty=True)
    names, left_out = split_applicable(request, asked)
    if only is not None and left_out:
        name = next(iter(left_out))
        raise InputError(refusal(election, name, left_out[name]))
    if is_relaxed(request.standard):
        if "core" not in names:
            raise InputError("-L and --epsilon relax only the core, which was not asked for")
        if len(names) > 1:
            announce(notices.CORE_ALONE_RELAXED)
    announce(*notices.about_request(request))
    return request, names, left_out


def stable_committee(
    election: Any,
    seats: int | None = None,
    *,
    costs: bool = False,
    utility: str = "count",
    near: Any = False,
    quota: str = "hare",
    epsilon: Any = None,
    time_limit: float | None = None,
) -> list[str]:
    """Return the ids of a committee whose stability the exact checker has confirmed.

    election: an Election, or another package's profile, as in `check`.
    seats: the committee's size K, by default the election's own. Leave it out with costs.
    costs: choose projects within the budget instead. None that somebody voted for can be added.
    utility: what an approval voter adds up, "count" for her funded projects or "cost" for the
        money spent on them. "cost" implies `costs`.
    near: True keeps as much of the recorded result's spending as the search can, and a list of
        projects does the same for that selection. It implies `costs`.
    quota: "hare" gives a seat to n/K voters, and "droop" to more than n/(K+1). Seats only.
    epsilon: a tolerance. A group blocks only if it exceeds 1 + epsilon times its quota.
    time_limit: in seconds. With `near`, the best selection certified by then is returned.

    The result is a plain list, in the order of the election's candidates. Pass it to `check` for a
    certificate. Raises NoStableCommittee when every choice is blocked, Undecided when time runs
    out first, and InputError for options that do not fit the election.
    """
    from fairseats.committees.choosing import choose, result_to_keep, standard_for

    deadline = Deadline(time_limit)
    with _opened(election) as election:
        original = result_to_keep(election, near)
        options = Options(
            seats=seats,
            epsilon=epsilon,
            quota=quota,
            costs=costs,
            utility=utility,
            near=original is not None,
        )
        standard = standard_for(election, options)
        announce(*notices.about_standard(election, standard))
        choice = choose(election, "core", standard, original=original, deadline=deadline)
        announce(*notices.about_choice(choice.verdict))
        # A plain list has no caveats, so those on the choice itself become notices.
        announce(*map(Notice, verdict_caveats(choice.verdict).on_answer))
    return list(choice.committee)


def stable_lottery(
    election: Any,
    seats: int | None = None,
    *,
    method: str = "auto",
    epsilon: Any = None,
    max_size: int | None = None,
    sample_voters: bool = False,
    seed: int = 0,
    time_limit: float | None = None,
) -> dict[tuple[str, ...], Fraction]:
    """Return a certified stable lottery, as {committee: probability}, the likeliest first.

    election: an Election, as `read` gives, or another package's profile.
    seats: K. By default, the election's own.
    method: "auto" is quick and uses few committees; "exact" seeks the least stability ratio; "mwu"
        is the paper's multiplicative weights.
    epsilon: a group must then exceed 1 + ε times its threshold. For "mwu", 1/10 by default.
    max_size: L, the most members that a deviation may have. By default, K.
    sample_voters: "mwu" then asks random voters in place of counting all.
    seed: fixes the random choices of "mwu".
    time_limit: seconds.

    Raises Undecided when none was certified.
    """
    from fairseats.lotteries.finding import find_lottery

    with _opened(election) as election:
        options = Options(seats=seats, max_size=max_size, epsilon=epsilon)
        announce(*notices.about_standard(election, options.standard()))
        verdict = find_lottery(
            election,
            options,
            method=method,
            sample_voters=sample_voters,
            seed=seed,
            deadline=Deadline(time_limit),
        ).verdict
        announce(*map(Notice, verdict_caveats(verdict).on_answer))
    if not verdict.stable:
        raise Undecided(f"no stable lottery was found: the best one is {verdict.status}")
    return in_order(election, verdict.lottery)


@contextmanager
def _opened(given: Any, purpose: str = "") -> Iterator[Election]:
    """Convert the election. Each notice then names it, and is logged once for it."""
    converting: list[Notice] = []
    with notices_to(converting.append):
        election = as_election(given)
    # A tuple such as (instance, profile) may be made anew for each call.
    lasting = given[-1] if isinstance(given, tuple) else given
    with logged_about(election, once_for=lasting, purpose=purpose):
        announce(*converting)
        yield election


def _as_deadline(time_limit: float | Deadline | None) -> Deadline:
    return time_limit if isinstance(time_limit, Deadline) else Deadline(time_limit)
