"""Puts verdicts and the claims of certificates into words for the terminal."""

from collections.abc import Iterable, Iterator
from fractions import Fraction

from fairseats.basics.text import (
    LONGEST_FRACTION,
    abridged,
    amount,
    counted,
    label,
    labels,
    money,
    percent,
    roughly,
)
from fairseats.checking.caveats import (
    FILE_SAYS,
    election_caveats,
    on_blockers,
    under_limits,
    verdict_caveats,
)
from fairseats.checking.verdict import Verdict
from fairseats.committees.selections.repair import Repair
from fairseats.inputs.eligibility import ineligible
from fairseats.inputs.outcomes import in_order
from fairseats.reports.outcome.terms import Terms
from reference.election import Election
from reference.errors import CertificateRejected, Undecided
from reference.standard import Standard
from reference.voters import Exact

# Each gives the most comments that are shown, and the most characters of one.
_COMMENTS_IN_BRIEF, _COMMENTS_IN_FULL = (4, 200), (20, 2000)


def verdict_lines(verdict: Verdict, under_budget: Verdict | None = None) -> Iterator[str]:
    """Word a verdict. `under_budget` is the verdict with the costs that this one ignored."""
    terms = Terms(verdict)
    subject = terms.subject
    scope = terms.scope(ignoring_costs=under_budget is not None)
    if verdict.status == "blocked":
        yield f"Blocked: {scope}a large enough group of voters prefers this to the {subject}:"
        yield from _blocker_lines(terms)
    elif verdict.stable:
        limits = under_limits(terms.standard)
        yield f"Stable: {scope}no group of voters can block this {subject}{limits}."
        yield f"{'Proved' if verdict.certified else 'Found'}: {_guarantee(terms)}"
        if not verdict.certified:
            yield "This rests on the chosen method alone: no time was left for a certificate."
    else:
        yield (
            f"Undecided: {scope}time ran out before this {subject} was shown to be stable or "
            "blocked."
        )
    yield from verdict_caveats(verdict).on_answer
    if under_budget is not None:
        yield _budget_sentence(Terms(under_budget))
        yield from on_blockers(under_budget, under_budget=True)
    if terms.standard.costs:
        yield from _spending_lines(terms)
    if terms.empty_handed or terms.election.costs or verdict.ratio_at_least is not None:
        yield terms.empty_handed_sentence
    yield from _ratio_lines(terms)


def caveat_lines(election: Election, *, in_full: bool = False) -> Iterator[str]:
    """List the caveats that hold for any answer. Beside a verdict, long comments are cut short."""
    caveats = election_caveats(election)
    most, longest = _COMMENTS_IN_FULL if in_full else _COMMENTS_IN_BRIEF
    comments = [abridged(text, longest) for text in caveats.comments[:most]]
    if lines := [*caveats.on_rules, *(FILE_SAYS + text for text in comments)]:
        yield "Caveats:"
        yield from (f"  {line}" for line in lines)
    if ineligible(election, election.candidates):
        yield "  To apply the minimum score, give --eligible-only."
    if comments != list(caveats.comments):
        yield f"  For the file's comments in full, see {'--json' if in_full else 'show'}."


def _spending_lines(terms: Terms) -> Iterator[str]:
    which = "Its dearest draw" if terms.is_lottery else "The selection"
    yield f"{which} costs {terms.spending}."
    if terms.standard.costs and terms.measure:
        yield f"Voters judge a selection by {terms.measure}."


def _budget_sentence(terms: Terms) -> str:
    """Word the follow-up check under the budget."""
    verdict, budget = terms.verdict, f"Under the budget of {terms.money(terms.budget)}"
    if verdict.blocker is not None:
        first, *others = labels(terms.election, verdict.blocker)
        more = f" and {counted(len(others), 'other project')}" if others else ""
        found = f"it is blocked: {terms.group(verdict.capture or 0)} prefer {first}{more}"
    else:
        found = "it is stable" if verdict.stable else "a quick try did not settle it"
    over = f" It overspends: it costs {terms.money(terms.spent)}." if terms.overspent else ""
    return f"{budget}, {found} (see check --costs).{over}"


def how_to_verify(command: str | None) -> str:
    if command is None:
        return "Checked exactly. To let anyone verify it, save a proof with --certificate FILE."
    return f"Anyone can verify this with: {command}"


def no_outcome_lines(reason: Exception, standard: Standard) -> list[str]:
    """Say that time ran out, or else that every committee is blocked."""
    if isinstance(reason, Undecided):
        return [f"Undecided: {reason}."]
    subject = "selection" if standard.costs else "committee"
    by_cost = " under cost utilities" if standard.utility == "cost" else ""
    return [f"No stable {subject} exists{by_cost}.", f"Shown: {reason}."]


def acceptance_lines(statement: str, coq_command: str | None) -> Iterator[str]:
    yield "Valid. The certificate proves this claim:"
    yield statement
    if coq_command is not None:
        yield f"Written for Coq, which has not checked it yet. Run: {coq_command}"


def rejection_line(reason: CertificateRejected) -> str:
    return f"Rejected: {reason}."


def listed(election: Election, candidates: Iterable[str], *, priced: bool) -> Iterator[str]:
    for candidate in election.ordered(candidates):
        cost = f": {money(election, (election.costs or {})[candidate])}" if priced else ""
        yield f"  {label(election, candidate)}{cost}"


def repair_lines(repair: Repair) -> Iterator[str]:
    election = repair.verdict.election
    for heading, projects in (("Comes in", repair.added), ("Goes out", repair.removed)):
        yield f"{heading}:" if projects else f"{heading}: nothing"
        yield from listed(election, projects, priced=True)
    yield f"Kept: {kept_phrase(repair, 'the recorded')}. {optimality(repair)}".rstrip()


def kept_phrase(repair: Repair, whose: str) -> str:
    staying = len(repair.original) - len(repair.removed)
    projects = counted(len(repair.original), "project")
    return f"{percent(repair.kept)} of {whose} spending, and {staying:,} of its {projects}"


def optimality(repair: Repair) -> str:
    if not repair.removed:
        return ""
    if repair.optimal:
        return "An exact search shows that no stable selection keeps more."
    return "The search found no stable selection that keeps more, but one may exist."


def claim_text(terms: Terms) -> str:
    """Say everything that a certificate claims, and what it leaves out, in one paragraph."""
    claim, election, is_lottery = terms.verdict, terms.election, terms.is_lottery
    entries = []
    for committee, probability in in_order(election, claim.lottery).items():
        chance = f" with probability {probability}" if probability != 1 else ""
        entries.append("{" + ", ".join(labels(election, committee)) + "}" + chance)
    subject = "selection" if claim.standard.costs else "committee"
    the = f"{terms.scope(ignoring_costs=bool(election.costs) and not claim.standard.costs)}the"
    the = the[0].upper() + the[1:]
    outcome = f"{the} {'lottery of' if is_lottery else subject} {'; '.join(entries)}"
    reason = _blocking(election, claim.standard, is_lottery)
    members = ", ".join(labels(election, claim.blocker or ()))
    limits = under_limits(claim.standard)
    finding = f"stable{limits}: no" if claim.stable else f"blocked by {{{members}}}: this"
    said = [f"{outcome} is {finding} {reason}"]
    if claim.standard.costs or terms.overspent:
        said += _spending_lines(terms)
    if claim.standard.utility == "cost":
        said.append("Approval voters add up the costs of their funded projects.")
    low, high = claim.ratio_at_least, claim.ratio_at_most
    if low is not None and high is not None:
        bounds = f"at least {_ratio(low)} and at most {_ratio(high)}"
        bounds = f"exactly {_ratio(low)}" if low == high else bounds
        said.append(f"Its stability ratio{terms.ratio_scope} is {bounds}.")
    return " ".join(said)


def _ratio(number: Exact | float) -> str:
    """Write a claim's ratio exactly, as a fraction even for a budget."""
    if isinstance(number, float) or number.denominator == 1:
        return amount(number)
    return f"{number} ({roughly(number)})"


def _blocker_lines(terms: Terms) -> Iterator[str]:
    verdict, blocker = terms.verdict, terms.verdict.blocker or ()
    capture, threshold = verdict.capture or Fraction(0), verdict.threshold or Fraction(0)
    yield from _wanted(terms, blocker)
    if not threshold:
        takes = "only one"
    elif terms.election.costs and (least := terms.whole_voters(threshold)):
        takes = amount(least)
    else:
        takes = ("more than " if terms.standard.strict else "") + _exactly(terms, threshold)
    needed = f"it takes {takes} to claim {terms.price(blocker)}"
    yield f"{_preferring(terms, capture)} prefer it, and {needed}."
    if terms.standard.costs:
        yield f"Their share of the budget is {terms.share(capture)}."


def _ratio_lines(terms: Terms) -> Iterator[str]:
    verdict = terms.verdict
    low, high = verdict.ratio_at_least, verdict.ratio_at_most
    if low is None or high is None:
        return
    if low != high:
        bounds = f"at least {terms.number(low)} and at most {terms.number(high)}"
        yield f"Stability ratio{terms.ratio_scope}: {bounds} (time ran out)"
    elif terms.election.costs:
        yield f"Stability ratio{terms.ratio_scope}: {terms.number(low)}"
    elif isinstance(low, float) or low.denominator == 1:
        yield f"Stability ratio{terms.ratio_scope}: {low}"
    else:
        yield f"Stability ratio{terms.ratio_scope}: {low} ({amount(low)})"
    if low and (deviation := verdict.ratio_blocker):
        reached = "It" if low == high else "The lower bound"
        yield (
            f"{reached} is reached by this, which takes {terms.price(deviation)}. "
            f"{_preferring(terms, verdict.ratio_capture or 0)} prefer it:"
        )
        yield from _wanted(terms, deviation)


def _wanted(terms: Terms, deviation: Iterable[str]) -> Iterator[str]:
    """List a deviation. Projects come with their votes or points."""
    members = terms.election.ordered(deviation)
    lines = listed(terms.election, members, priced=terms.standard.costs)
    for member, line in zip(members, lines, strict=True):
        yield (
            f"{line} ({counted(terms.scores[member], terms.score_unit)})" if terms.scores else line
        )


def _preferring(terms: Terms, weight: Exact) -> str:
    if terms.election.costs:
        return terms.on_average + terms.group(weight)
    everyone = counted(terms.verdict.voters, "voter")
    return f"{terms.on_average}{_exactly(terms, weight)} of {everyone}"


def _exactly(terms: Terms, number: Exact) -> str:
    """Write a number, with its exact fraction if it was rounded and that is short enough."""
    figure, fraction = terms.figure(number), str(number)
    readable = len(fraction) <= LONGEST_FRACTION and not terms.election.costs
    return f"{figure} ({fraction})" if figure.approximate and readable else str(figure)


def _guarantee(terms: Terms) -> str:
    election, standard = terms.election, terms.standard
    if not standard.costs or terms.is_lottery:
        return f"no {_blocking(election, standard, terms.is_lottery)}"
    most = f"at most {standard.size_limit(election):,} " if terms.lists_limited else ""
    most += "eligible " if election.city_rules.eligible_only else ""
    margin = ""
    if standard.epsilon is not None:
        margin = f", with over {amount(100 * standard.epsilon)}% to spare"
    return (
        f"no group can pay for {most}projects that all its members prefer, out of its share of "
        f"the budget ({terms.share(1)} a voter){margin}."
    )


def _blocking(election: Election, standard: Standard, is_lottery: bool) -> str:
    symbols = [f"n = {amount(election.total_weight)}"]
    if standard.costs:
        share = "cost(T)·n/budget"
        symbols.append(f"budget = {money(election, election.budget or 0)}")
    else:
        share = "|T|·n/(K+1)" if standard.quota == "droop" else "|T|·n/K"
        symbols.append(f"K = {standard.seats}")
    if standard.epsilon is not None:
        share = f"(1+ε)·{share}"
        symbols.append(f"ε = {standard.epsilon}")
    noun = "project" if election.costs else "candidate"
    noun = f"eligible {noun}" if election.city_rules.eligible_only else noun
    sets = f"set T of at most {counted(standard.size_limit(election), noun)}"
    average = ", on average," if is_lottery else ""
    bound = "more than" if standard.strict else "at least"
    return f"{sets} is preferred to it{average} by {bound} {share} voters ({', '.join(symbols)})."
