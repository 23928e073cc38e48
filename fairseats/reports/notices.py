"""Words the notices for a request that its user may not have meant."""

from collections.abc import Iterator
from typing import Any

from fairseats.basics.notices import Notice, Topic
from fairseats.basics.text import amount, counted, money
from fairseats.checking.request import Request
from fairseats.checking.verdict import Verdict, spending
from fairseats.inputs.eligibility import ineligible
from reference.certificate.digest import election_digest
from reference.certificate.document import StabilityClaim
from reference.election import Election
from reference.stability import Lottery
from reference.standard import Standard
from reference.voters import ApprovalVoter

CORE_ALONE_RELAXED = Notice(
    "-L and --epsilon relax only the core: the other axioms are judged as defined"
)


def about_standard(election: Election, standard: Standard) -> Iterator[Notice]:
    """Say what the standard ignores of the election, or cannot apply to it."""
    if election.costs and not standard.costs:
        text = "project costs are ignored: each project takes one seat (see check --costs)"
        yield Notice(text, Topic.COSTS_IGNORED)
    if standard.utility != "cost":
        return
    others = sum(v.weight for v in election.voters if v.mentioned and type(v) is not ApprovalVoter)
    if others:
        who = "all voters" if others == election.total_weight else f"{amount(others)} of the voters"
        yield Notice(
            f"--utility cost changes only approval ballots: {who} gave rankings or points, "
            "and are judged by those, as with --costs alone"
        )


def about_request(request: Request) -> Iterator[Notice]:
    """Say also if the outcome overspends, or leaves seats empty."""
    election, lottery, standard = request.election, request.lottery, request.standard
    yield from about_standard(election, standard)
    noun = "selection" if standard.costs else "committee"
    subject = f"the {noun}" if len(lottery) == 1 else f"a {noun} of the lottery"
    if standard.costs:
        yield from _overspending(election, lottery, subject)
    elif (size := min(map(len, lottery))) < standard.seats:
        members, seats = counted(size, "member"), counted(standard.seats, "seat")
        yield Notice(f"{subject} has {members}, fewer than the {seats}", Topic.EMPTY_SEATS)


def about_rejection(election: Election, document: Any) -> Iterator[Notice]:
    """Say why a budget with a minimum score may not be the certificate's election."""
    left_out = election.city_rules.left_out
    if not (left_out or ineligible(election, election.candidates)):
        return
    digests = [election_digest(election, with_costs) for with_costs in (True, False)]
    if isinstance(document, dict) and document.get("election") not in digests:
        made, remedy = ("without", "leave that out") if left_out else ("with", "give that")
        yield Notice(f"if the certificate was made {made} --eligible-only, {remedy} here too")


def about_claim(election: Election, claim: StabilityClaim) -> Iterator[Notice]:
    """Say what `check` would have said of the question that a certificate answers."""
    yield from about_request(Request(election, claim.lottery, claim.standard))


def about_choice(verdict: Verdict) -> Iterator[Notice]:
    """Say if a committee that was chosen for seats costs more than the file's budget."""
    election, (committee,) = verdict.election, verdict.lottery
    if committee <= (election.costs or {}).keys():
        advice = ": give --costs to stay within it"
        yield from _overspending(election, verdict.lottery, "the committee", advice)


def _overspending(
    election: Election, lottery: Lottery, subject: str, advice: str = ""
) -> Iterator[Notice]:
    if election.budget and (spent := spending(election, lottery)) > election.budget:
        cost, budget = money(election, spent), money(election, election.budget)
        yield Notice(
            f"{subject} costs {cost}, over the budget of {budget}{advice}", Topic.OVERSPENT
        )
