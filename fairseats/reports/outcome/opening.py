"""Writes the top of a verdict's page: the verdict, whatever narrows it, and the key figures.

A reader may see no more than the title or the headline. So each says what happened, and only then
gives the term for it.
"""

from collections.abc import Iterator
from fractions import Fraction

from fairseats.basics.text import Figure, amount, counted, money_figure, percent, sentence
from fairseats.checking.caveats import broken_rules, caveats_on, on_blockers
from fairseats.checking.verdict import Verdict
from fairseats.reports.html.markup import Content, Markup, tag
from fairseats.reports.html.parts import Tone, banner, key_figures
from fairseats.reports.outcome.terms import Terms

_TONES: dict[str, Tone] = {"stable": "good", "blocked": "bad", "undecided": "unsure"}
_SECOND_VERDICT = {
    "stable": "no group could (“stable”)",
    "blocked": "a group could (“blocked”)",
    "undecided": "a quick try did not settle it",
}
_NO_RECORD = "The election's file records no result, so this need not be the official one."


def short_verdict(terms: Terms, under_budget: Verdict | None) -> str:
    """Word the verdict for the title, which is all that a link to the page may show."""
    verdict, election = terms.verdict, terms.election
    term = str(verdict.status)
    if verdict.stable and terms.narrowed:
        term += " within limits"
    if election.city_rules.eligible_only:
        term += " among the eligible projects"
    if under_budget is not None:
        term += f" with costs ignored, {under_budget.status} under the budget"
    if second := _eligible_status(verdict if under_budget is None else under_budget):
        term += f"; {second} among the eligible projects"
    if verdict.stable and terms.overspent:
        term += " but over the budget" if under_budget is None else " and overspent"
    if verdict.stable and (broken := broken_rules(election, verdict.lottery)):
        term += f"; it {broken}"
    if verdict.is_reconstruction:
        term += "; a reconstruction"
    elif election.winners and not terms.is_recorded:
        term += "; not the recorded result"
    return f"{_what_happened(terms, under_budget)} ({term})"


def _what_happened(terms: Terms, under_budget: Verdict | None) -> str:
    """Only the recorded result did happen, so any other outcome is named first."""
    verdict = terms.verdict
    if verdict.status == "undecided":
        return "Time ran out before an answer"
    who = "no group" if verdict.stable else "a group"
    said = f"{who} of voters {'got' if terms.is_recorded else 'gets'} less than its share"
    if under_budget is not None:
        said = f"with costs ignored, {said}"
    elif _eligible_status(verdict) == "stable":
        said += ", but only if ineligible projects count"
    if verdict.is_reconstruction:
        return f"In a reconstructed result, {said}"
    return said.capitalize() if terms.is_recorded else f"Under this {terms.subject}, {said}"


def _eligible_status(verdict: Verdict) -> str | None:
    """A stable verdict's `among_eligible` is about the selection that it repairs."""
    second = None if verdict.stable else verdict.among_eligible
    return None if second is None else second.status


def verdict_banner(terms: Terms, under_budget: Verdict | None) -> Markup:
    verdict = terms.verdict
    said = [_finding(terms, ignoring_costs=under_budget is not None)]
    statuses: set[str] = {verdict.status}
    if second := _eligible_status(verdict):
        said.append(f"Among the eligible projects, {_SECOND_VERDICT[second]}.")
        statuses.add(second)
    if under_budget is not None:
        found = _SECOND_VERDICT[under_budget.status]
        if second := _eligible_status(under_budget):
            found += f"; among the eligible projects, {_SECOND_VERDICT[second]}"
        said.append(f"Under the budget, {found}.")
        statuses.add(under_budget.status)
    tone = _TONES[verdict.status] if len(statuses) == 1 else "unsure"
    faults = ["overspends"] if terms.overspent else []
    faults += filter(None, [broken_rules(terms.election, verdict.lottery)])
    if faults and verdict.stable:
        said.append(f"But it {', and '.join(faults)}.")
        tone = "unsure"
    if verdict.is_reconstruction:
        said.append("The selection is a reconstruction.")
    caveats = [*caveats_on(verdict).on_answer, *_limits(terms)]
    if under_budget is not None:
        caveats += on_blockers(under_budget, under_budget=True)
    paragraphs = (tag("p", tag("bdi", caveat)) for caveat in caveats)
    return banner(tone, " ".join(said), _single_blocker(terms), paragraphs, _what_was_judged(terms))


def _finding(terms: Terms, *, ignoring_costs: bool) -> str:
    verdict, subject = terms.verdict, terms.subject
    gains = f"could do better than this {subject} with its own share of the {terms.resource}"
    limits = ", within the limits below" if terms.narrowed else ""
    finding = {
        "stable": f"no group of voters {gains}{limits}",
        "blocked": f"a group of voters {gains}",
        "undecided": f"time ran out before it was known whether a group of voters {gains}",
    }[verdict.status]
    scope = terms.scope(ignoring_costs=ignoring_costs)
    return sentence(f"{scope}{finding} (the term is “{verdict.status}”)")


def figures(terms: Terms) -> Content:
    verdict, shown = terms.verdict, []
    average = ", on average" if terms.is_lottery else ""
    if verdict.blocker is not None:
        capture = verdict.capture or Fraction(0)
        group = f"of {counted(verdict.voters, 'voter')} form a group that lost out{average}"
        shown.append((terms.figure(capture), group))
        if terms.standard.costs:
            cost = terms.money(terms.cost(verdict.blocker))
            shown.append((terms.share(capture), f"is their share; what they prefer costs {cost}"))
    else:
        shown.append((terms.figure(verdict.voters), "voters took part"))
        if terms.standard.costs and not terms.is_lottery:
            spent = money_figure(terms.election, terms.spent)
            shown.append((spent, f"spent of {terms.money(terms.budget)}"))
    part = Figure(percent(terms.empty_handed / verdict.voters))
    return key_figures([*shown, (part, f"of all voters got nothing that they voted for{average}")])


def _single_blocker(terms: Terms) -> Content:
    """Tell the commonest case, a single blocking project, in one sentence."""
    verdict = terms.verdict
    if verdict.blocker is None or len(verdict.blocker) > 1 or terms.is_lottery:
        return None
    if not terms.standard.costs:
        return None
    (project,) = verdict.blocker
    name = tag("strong", tag("bdi", terms.election.names.get(project) or f"project {project}"))
    group = terms.group(verdict.capture or 0)
    rest = " than everything that was chosen, and their share of the budget would pay for it."
    return tag("p", f"{group} would rather have ", name, rest)


def _what_was_judged(terms: Terms) -> Content:
    said = []
    if not terms.verdict.is_reconstruction:  # Else a caveat says what this is.
        if terms.is_recorded:
            said.append("This is the result recorded in the election's file.")
        elif not terms.election.winners and not terms.is_lottery:
            said.append(_NO_RECORD)
    if terms.verdict.status == "blocked":
        said.append(f"“Blocked” does not mean that the {terms.subject} was stopped or is invalid.")
    if terms.standard.costs and terms.measure:
        said.append(f"Voters are taken to judge a selection by {terms.measure}.")
    return tag("p", " ".join(said), class_="note") if said else None


def _limits(terms: Terms) -> Iterator[str]:
    election, verdict, standard = terms.election, terms.verdict, terms.standard
    if verdict.status == "undecided":
        yield "This is neither a pass nor a failure. A longer time limit may settle it."
    if verdict.stable and not verdict.certified:
        yield "This rests on the search alone: no time was left for a proof that others can verify."
    if election.winners and not (terms.is_recorded or verdict.is_reconstruction):
        yield f"This {terms.subject} is not the result recorded in the election's file."
    if standard.epsilon:
        margin = amount(100 * standard.epsilon)
        yield f"A tolerance applies: a group must be over {margin}% larger than its claim needs."
    elif standard.epsilon is not None:
        yield "A tie does not count: a group must be strictly larger than its claim needs."
    if standard.quota == "droop":
        yield "The Droop quota applies, under which a smaller group can claim a seat."
    if terms.lists_limited:
        longest = counted(standard.size_limit(election), terms.noun)
        yield f"Only alternatives of at most {longest} were considered."
    which = "One of its committees" if terms.is_lottery else f"The {terms.subject}"
    if terms.overspent:
        yield f"{which} costs {terms.spending}."
    if standard.costs:
        return
    if election.costs:
        yield "Costs were ignored: every project counts as one seat, whatever it costs."
    if (size := min(map(len, verdict.lottery))) < standard.seats:
        yield f"{which} fills only {size:,} of the {standard.seats:,} seats."
