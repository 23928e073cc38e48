"""Puts into words why an axiom holds, fails, is undecided, or does not apply."""

from collections.abc import Iterable

from fairseats.axiom_checks.decision import Basis, Decision, Obstacle, Witness
from fairseats.basics.text import amount, counted, joined_briefly, labels, money, roughly, sentence
from fairseats.checking.request import Request
from reference.axioms import Case, Domain
from reference.election import Election
from reference.standard import Standard
from reference.voters import ApprovalVoter, Exact, RankingVoter

OBSTACLES = {
    Obstacle.TIME_LIMIT: "the time limit was reached",
    Obstacle.WORK_LIMIT: "the limit on work was reached",
    Obstacle.NEAR_TIE: "it is too near a tie for floating point, "
    "and too large for exact arithmetic",
}
# The literature has versions of these axioms for budgets, other ballots and lotteries. PSC's
# version for approvals is PJR, which is not missing.
_DOMAINS = {
    Domain.APPROVALS: "not implemented for these ballots, only for approvals",
    Domain.RANKINGS: "defined only for rankings",
    Domain.SEATS: "not implemented for budgets, only for seats",
    Domain.ONE_OUTCOME: "not implemented for a lottery",
}
_BASES = {
    Basis.CERTIFICATE: "a certificate",
    Basis.EXACT_SEARCH: "an exact search",
    Basis.Z3: "Z3's answer",
}
_SEARCHES = {
    "jr": "An exact count of each {outsider}'s supporters finds no wronged group.",
    "ejr+": "An exact count for each {outsider}, at every level, finds no wronged group.",
    "psc": "An exact count of every solid coalition finds none that is short of seats.",
    "pjr+": "An exact minimum cut for each {outsider} finds no wronged group.",
    "pjr": "An exact search of the sets that large groups share finds no wronged group.",
    "ejr": "An exact search of the sets that large groups share finds no wronged group.",
    "fjr": "An exact search at every level finds no wronged group.",
    "pareto": "An exact search finds no {other} that helps somebody and hurts nobody.",
}


def why_left_out(domain: Domain) -> str:
    return _DOMAINS[domain]


def refusal(election: Election, axiom: str, domain: Domain) -> str:
    """Say that an axiom which was asked for does not apply, and which option would help."""
    advice = ""
    is_ranked = all(isinstance(voter, RankingVoter) for voter in election.voters)
    if domain is Domain.SEATS:
        advice = " (--no-costs gives each project one seat)"
    elif domain is Domain.APPROVALS and is_ranked:
        advice = " (psc judges rankings, and --approve-top turns their first ranks into approvals)"
    return f"{axiom} is {why_left_out(domain)}{advice}"


def standard_in_words(election: Election, standard: Standard) -> str:
    """Return a phrase that can follow "with"."""
    if standard.costs:
        words = f"a budget of {money(election, election.budget or 0)}"
        if any(isinstance(voter, ApprovalVoter) for voter in election.voters):
            words += f", and utility by {standard.utility}"
    else:
        words = f"{counted(standard.seats, 'seat')} and the {standard.quota.title()} quota"
        if election.costs:
            words += ", ignoring costs"
    if election.city_rules.eligible_only:
        words += ", among the eligible projects"
    relaxed = _relaxations(standard)
    return f"{words}; for the core alone, {relaxed}" if relaxed else words


def _relaxations(standard: Standard) -> str:
    given = {"L": standard.max_size, "ε": standard.epsilon}
    return " and ".join(f"{name} = {value}" for name, value in given.items() if value is not None)


def explain(request: Request, decision: Decision) -> str:
    """Return the sentences that a finding gives as `because`."""
    if decision.obstacle is not None:
        return sentence(OBSTACLES[decision.obstacle])
    if decision.witness is None:
        text = _why_it_holds(request.standard, decision)
    else:
        text = _why_it_fails(request, decision.axiom, decision.witness)
        text += f" Follows from {decision.implied_by}." if decision.implied_by else ""
    return with_caveat(text, decision.axiom, request.standard)


def with_caveat(reason: str, axiom: str, standard: Standard) -> str:
    in_money = axiom == "ejr+" and standard.costs
    return f"{reason} EJR+ always counts money, whatever the utility." if in_money else reason


def _why_it_holds(standard: Standard, decision: Decision) -> str:
    if decision.implied_by and decision.basis:
        return f"Implied by {decision.implied_by}, which holds by {_BASES[decision.basis]}."
    if decision.price is not None:
        return (
            f"An exact price system: from a budget of 1 for each voter, each member collects "
            f"{roughly(decision.price)}, and no outsider's supporters keep more."
        )
    if decision.axiom == "core":
        return _why_it_is_stable(standard, decision.basis)
    search = _SEARCHES[decision.axiom]
    if standard.costs:
        return search.format(outsider="unfunded project", other="selection within the budget")
    return search.format(outsider="outsider", other="committee")


def _why_it_is_stable(standard: Standard, basis: Basis | None) -> str:
    scope = f", with {_relaxations(standard)}" if _relaxations(standard) else ""
    if basis is Basis.CERTIFICATE:
        return f"A certificate that the exact checker accepted shows that no group blocks{scope}."
    finder = "Z3" if basis is Basis.Z3 else "Enumeration"
    return f"{finder} finds no group that blocks{scope}. No time was left for a certificate."


def _why_it_fails(request: Request, axiom: str, witness: Witness) -> str:
    election, standard = request.election, request.standard
    case = Case(election, next(iter(request.lottery)), standard)
    if axiom == "pareto":
        return _improvement(case, witness)
    if axiom == "priceable":
        return _price_gap(case, witness)
    seats = counted(witness.entitlement, "seat")
    if axiom == "psc" and len(witness.candidates) == len(election.candidates):
        return f"A seat is empty, although all the voters together deserve {seats}."
    voters = counted(witness.weight, "voter")
    if len(request.lottery) > 1:
        voters += " on average"
    aim = f"afford {money(election, witness.entitlement)}" if standard.costs else f"deserve {seats}"
    needed = _rounded_apart(witness.threshold or 0, witness.weight)
    must_exceed = standard.strict if axiom == "core" else standard.quota == "droop"
    if must_exceed:
        needed = f"more than {needed}"
    return f"A group of {voters} {_situation(axiom, case, witness)}. To {aim}, it needs {needed}."


def _rounded_apart(number: Exact, other: Exact) -> str:
    """Round the number, unless that would hide on which side of the other it lies."""
    return roughly(number) if max(number - other, other - number) * 100 > 1 else amount(number)


def _situation(axiom: str, case: Case, witness: Witness) -> str:
    """Say what the group wants, and what it has."""
    wanted, level = _names(case.election, witness.candidates), witness.level or 0
    is_single = len(witness.candidates) == 1
    if axiom == "core":
        return f"prefers {wanted}"
    if axiom == "psc":
        if is_single:
            return f"ranks an outsider first: {wanted}"
        won = len(case.committee.intersection(witness.candidates))
        elected = f"only {won:,}" if won else "none"
        return f"ranks {wanted} above all others, and gets {elected} of them"
    has = _what_it_has(axiom, case, witness)
    if axiom == "fjr" and not is_single:
        gets = f"{money(case.election, level)} in cost" if witness.level_is_money else amount(level)
        return f"would each get at least {gets} from {wanted}, and {has}"
    return f"approves {wanted}, and {has}"


def _what_it_has(axiom: str, case: Case, witness: Witness) -> str:
    election, standard, level = case.election, case.standard, witness.level or 0
    member = "funded project" if standard.costs else "member"
    if axiom == "jr":
        some_are_worthless = standard.utility == "cost" and 0 in map(case.costs.get, case.committee)
        return f"no {member} that has a cost" if some_are_worthless else f"no {member}"
    if axiom == "ejr+" and standard.costs:
        if most := level - case.cost(set(witness.candidates)):
            return f"each has funded projects that cost {money(election, most)} at most"
        return "has no money spent on its projects"
    if witness.members:
        return f"no member but {_names(election, witness.members)}"
    if witness.level_is_money:
        return f"each has funded projects that cost less than {money(election, level)}"
    return f"has no {member}" if level == 1 else f"each now has fewer than {counted(level, member)}"


def _improvement(case: Case, witness: Witness) -> str:
    better, election = frozenset(witness.candidates), case.election
    change = f"Adding {_names(election, better - case.committee)}"
    if removed := case.committee - better:
        change += f" in place of {_names(election, removed)}"
    within = "the budget" if case.standard.costs else counted(case.standard.seats, "seat")
    return f"{change} helps {counted(witness.weight, 'voter')}, hurts nobody, and fits {within}."


def _price_gap(case: Case, witness: Witness) -> str:
    scarce = _names(case.election, witness.candidates)
    if not witness.weight:
        return f"Nobody approves {scarce}, so nobody may pay for it."
    if len(case.committee) > 1 and case.committee == set(witness.candidates):
        scarce = f"the {len(case.committee)} members"
    outsiders = set(witness.multipliers or ()) - case.committee
    rivals = _names(case.election, outsiders)
    if len(outsiders) > 1:
        rivals = f"one of {rivals}"
    return (
        f"From a budget of 1 for each voter, the supporters of {scarce} can pay a price of "
        f"{amount(witness.price_at_most or 0)} at most. But at any price below "
        f"{amount(witness.price_at_least or 0)}, the supporters of {rivals} keep more than it."
    )


def _names(election: Election, candidates: Iterable[str]) -> str:
    return joined_briefly(labels(election, candidates))
