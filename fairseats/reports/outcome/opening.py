"""Writes the top of a verdict's page: the verdict, whatever narrows it, and the key figures.

A reader may see no more than the title or the headline. So each says what happened, and only then
gives the term for it.
"""

from collections.abc import Iterator
from fractions import Fraction

from fairseats.basics.text import Figure, amount, counted, money_figure, percent, sentence
from fairseats.checking.caveats import broken_rules, exceeded_caps, on_blockers, verdict_caveats
from fairseats.checking.verdict import Verdict
from fairseats.reports.html.markup import Content, Markup, tag
from fairseats.reports.html.parts import Tone, banner, key_figures
from fairseats.reports.outcome.terms import Terms

_TONES: dict[str, Tone] = {"stable": "good", "blocked": "bad", "undecided": "unsure"}
_NO_RECORD = "The election's file records no result, so this need not be the official one."


def short_verdict(terms: Terms, under_budget: Verdict | None) -> str:
    """Word the verdict for the title, which is all that a link to the page may show."""
    verdict, election = terms.verdict, terms.election
    term = _status(verdict)
    if election.city_rules.eligible_only:
        term += " among the eligible projects"
    if under_budget is not None:
        term += f" with costs ignored, {under_budget.status} under the budget"
    if verdict.stable and terms.overspent:
        term += " but over the budget" if under_budget is None else " and overspent"
    if (second := _second(verdict if under_budget is None else under_budget)) is not None:
        term += f"; {_status(second)} {terms.among_which}"
    if fault := _fault(verdict):
        term += f"; {fault}"
    if verdict.is_reconstruction:
        term += "; a reconstruction"
    elif election.winners and not terms.is_recorded:
        term += "; not the recorded result"
    return f"{_what_happened(terms, under_budget)} ({term})"


def _status(verdict: Verdict) -> str:
    return "stable within limits" if verdict.stable and Terms(verdict).narrowed else verdict.status


def _what_happened(terms: Terms, under_budget: Verdict | None) -> str:
    """Only the recorded result did happen, so any other outcome is named first."""
    verdict = terms.verdict
    if verdict.status == "undecided":
        return "Time ran out before an answer"
    said = f"{'no' if verdict.stable else 'a'} group of voters could do better with its own share"
    if under_budget is not None:
        said = f"with costs ignored, {said}"
    elif (second := _second(verdict)) is not None and _status(second) == "stable":
        said += ", but only if ineligible projects count"
    if verdict.is_reconstruction:
        return f"In a reconstructed result, {said}"
    return said.capitalize() if terms.is_recorded else f"Under this {terms.subject}, {said}"


def _second(verdict: Verdict) -> Verdict | None:
    """A stable verdict's `among_eligible` is about the selection that it repairs."""
    return None if verdict.stable else verdict.among_eligible


def _could(verdict: Verdict) -> str:
    """Word a further verdict on the same outcome."""
    limits = ", within the limits below" if Terms(verdict).narrowed else ""
    return {
        "stable": f"no group could{limits} (“stable”)",
        "blocked": "a group could (“blocked”)",
        "undecided": "a quick try did not settle it",
    }[verdict.status]


def _fault(verdict: Verdict) -> str:
    """Say if the city could not have funded the stable outcome, or the list that blocks."""
    if verdict.stable and (broken := broken_rules(verdict.election, verdict.lottery)):
        return f"it {broken}"
    if verdict.blocker and (broken := exceeded_caps(verdict.election, [verdict.blocker])):
        return f"the group's list {broken}"
    return ""


def verdict_banner(terms: Terms, under_budget: Verdict | None) -> Markup:
    verdict = terms.verdict
    said = [_finding(terms, ignoring_costs=under_budget is not None)]
    statuses = {verdict.status}
    if (second := _second(verdict)) is not None:
        said.append(sentence(f"{terms.among_which}, {_could(second)}"))
        statuses.add(second.status)
    if under_budget is not None:
        found = _could(under_budget)
        if (second := _second(under_budget)) is not None:
            found += f"; {terms.among_which}, {_could(second)}"
        said.append(f"Under the budget, {found}.")
        statuses.add(under_budget.status)
    overspends = "it overspends" if verdict.stable and terms.overspent else ""
    if faults := ", and ".join(filter(None, [overspends, _fault(verdict)])):
        said.append(f"But {faults}.")
    if verdict.is_reconstruction:
        said.append("The selection is a reconstruction.")
    caveats = [*verdict_caveats(verdict).on_answer, *_limits(terms)]
    if under_budget is not None:
        caveats += on_blockers(under_budget, under_budget=True)
    return banner(
        "unsure" if faults or len(statuses) > 1 else _TONES[verdict.status],
        " ".join(said),
        _single_blocker(terms),
        (tag("p", tag("bdi", caveat)) for caveat in caveats),
        _what_was_judged(terms),
    )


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
