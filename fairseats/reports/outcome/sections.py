"""Writes the sections of a verdict's page: what it means for voters, the outcome, the loads."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from typing import TypeVar

from fairseats.basics.text import counted, label, percent, roughly, sentence
from fairseats.checking.caveats import on_outcome
from fairseats.committees import NoStableCommittee
from fairseats.committees.selections.repair import Repair
from fairseats.inputs.eligibility import ineligible
from fairseats.inputs.outcomes import in_order
from fairseats.reports.html.charts import Bar, bar_chart
from fairseats.reports.html.markup import Content, Markup, tag
from fairseats.reports.html.parts import badge, bullets, section, table
from fairseats.reports.outcome.sentences import kept_phrase, optimality
from fairseats.reports.outcome.terms import Terms
from reference.voters import Exact

_OTHER_SUPPORTERS = "Supporters who are already served at least as well do not count in the group."
_LONGEST_BAR_QUOTAS = 2
_MOST_QUOTAS = 100
_ROUNDING = 1e-9
_SHOWN_AT_FIRST = 12

_Item = TypeVar("_Item")


def who_lost_out(terms: Terms, heading: str) -> Markup:
    verdict, blocker = terms.verdict, terms.verdict.blocker or ()
    capture, threshold = verdict.capture or Fraction(0), verdict.threshold or Fraction(0)
    needed, entitlement = _group_needed(terms, threshold)
    surplus = ""
    if needed and capture >= needed * Fraction(11, 10):
        surplus = f" This group is {roughly(capture / needed, 1)} times as large."
    bars = [
        Bar("Voters who prefer this list", 1, terms.number(capture), "bad"),
        Bar("Voters needed to claim it", float(needed / capture), terms.number(needed), "muted"),
    ]
    return section(
        heading,
        tag("p", f"{_preference(terms, blocker, capture)}, so {entitlement}.{surplus}"),
        _candidate_list(terms, blocker, marked=True),
        tag("p", _OTHER_SUPPORTERS, class_="note") if terms.has_budget else None,
        bar_chart(bars, end=1, mark=float(needed / capture)),
        tag(
            "p",
            "Other groups may block too. This judges the outcome by one standard of fairness: "
            "it does not say that the votes were miscounted or the rules misapplied.",
            class_="note",
        ),
    )


def strongest_case(terms: Terms) -> Content:
    """Show the deviation that attains the stability ratio."""
    verdict = terms.verdict
    if not verdict.ratio_blocker or not verdict.ratio_at_least:
        return None
    ratio = f"{terms.number(verdict.ratio_at_least)} times"
    if isinstance(verdict.ratio_at_least, float):
        size = "The list costs nothing, so no ratio is high enough for this group."
    elif terms.standard.costs:
        share = terms.share(verdict.ratio_capture or 0)
        size = f"The group's share of the budget is {share}, or {ratio} the cost of its list."
    else:
        size = f"The group is {ratio} the size that its list takes in plain proportion."
    bound = (
        "No group has a stronger case."
        if verdict.ratio is not None
        else "Time ran out, so another group may have a stronger case."
    )
    heading = "How close any group comes" if verdict.stable else "How bad it gets"
    if verdict.ratio_blocker == verdict.blocker:
        return section(heading, tag("p", f"{size} {bound}"))
    preference = _preference(terms, verdict.ratio_blocker, verdict.ratio_capture or 0)
    return section(
        heading,
        tag("p", f"{preference}. {size} {bound}"),
        _candidate_list(terms, verdict.ratio_blocker, marked=True),
    )


def guarantee(terms: Terms, heading: str) -> Markup:
    standard, voters = terms.standard, terms.verdict.voters
    if standard.costs:
        share = f"Each voter's share of the budget is {terms.share(1)}."
        means = "pool its members' shares and pay for projects"
    else:
        parts = standard.seats + 1 if standard.quota == "droop" else standard.seats
        quota = Fraction(voters) / parts
        share = f"Each seat stands for {terms.number(quota)} voters."
        means = f"fill the seats that it stands for with {terms.noun}s"
    if terms.is_lottery:
        promise = "On average over the draws, no list is preferred by enough voters to claim it."
    else:
        promise = f"No group can {means} that every member prefers to this {terms.subject}."
    is_limited = terms.narrowed or terms.election.city_rules.left_out
    return section(
        heading,
        tag(
            "p",
            f"{share} {promise}",
            " That holds within the limits above." if is_limited else None,
        ),
        bullets(
            [
                "It covers every group, large or small, whether or not its members know each other "
                "or voted alike.",
                f"It does not promise something to everyone. {terms.empty_handed_sentence}",
                f"It does not say that this is the only stable {terms.subject}, or the best.",
            ]
        ),
    )


def nearby(terms: Terms, found: Repair | NoStableCommittee | None) -> Markup:
    heading = "A stable selection nearby"
    if found is None:
        more = tag("code", "fairseats committee --near"), " searches for longer."
        return section(heading, tag("p", "A short search found none in time. ", more))
    if isinstance(found, NoStableCommittee):
        return section("No selection would have been stable", tag("p", f"Here {found}."))
    repaired, kept = Terms(found.verdict), kept_phrase(found, "the selection’s")
    return section(
        heading,
        tag(
            "p",
            f"With the changes below, no group could block. They keep {kept}. "
            f"The result costs {repaired.spending}. Voters who get nothing go from "
            f"{percent(terms.empty_handed / terms.verdict.voters)} to "
            f"{percent(repaired.empty_handed / terms.verdict.voters)}.",
        ),
        (
            tag("p", tag("bdi", text), class_="change unsure")
            for text in _against_rules(terms, found)
        ),
        _changes(terms, found),
        tag("p", f"Its stability was checked exactly. {optimality(found)}", class_="note"),
    )


def _against_rules(terms: Terms, repair: Repair) -> Iterator[str]:
    yield from on_outcome(terms.election, repair.verdict.lottery, subject="That selection")
    second = terms.verdict.among_eligible
    if second is not None and second.stable:
        yield sentence(f"{terms.among_which}, no change is needed")


def changes_made(terms: Terms, repair: Repair) -> Markup:
    kept = kept_phrase(repair, "the recorded")
    return section(
        "How it differs from the recorded result",
        tag("p", f"It keeps {kept}. {optimality(repair)}"),
        _changes(terms, repair),
    )


def _changes(terms: Terms, repair: Repair) -> Iterator[Markup]:
    sides = ("Comes in", repair.added, "good"), ("Goes out", repair.removed, "bad")
    for heading, projects, tone in sides:
        if projects:
            total = f"{counted(len(projects), 'project')}, {terms.money(terms.cost(projects))}"
            listed = _candidate_list(terms, projects)
            yield tag("div", tag("h3", f"{heading}: {total}"), listed, class_=f"change {tone}")


def _preference(terms: Terms, deviation: tuple[str, ...], capture: Exact) -> str:
    rival = "the committee drawn" if terms.is_lottery else f"the whole {terms.subject}"
    part = percent(Fraction(capture) / terms.verdict.voters)
    return (
        f"{terms.on_average}{terms.group(capture)} ({part}) would rather have "
        f"just the list below than {rival}. The list "
        f"{'costs' if terms.standard.costs else 'takes'} {terms.price(deviation)}"
    )


def _group_needed(terms: Terms, threshold: Fraction) -> tuple[Exact, str]:
    if (least := terms.whole_voters(threshold)) is not None:
        return least, f"a group of {counted(least, 'voter')} can claim it"
    meets = "exceed" if terms.standard.strict or not threshold else "reach"
    return threshold, f"a group can claim it if its numbers {meets} {terms.number(threshold)}"


def loads(terms: Terms) -> Markup:
    from fairseats.reports.outcome.loads import root_loads

    if not 1e-100 < terms.verdict.voters < 1e100:
        return tag("p", "The voters' weights are too extreme to chart.", class_="note")
    quotas = terms.standard.quotas(terms.election)
    carried = root_loads(terms.election, terms.verdict)
    shares = {c: _in_quotas(carried[c], quotas[c]) for c in terms.election.candidates}
    limit = 1 + _ROUNDING if terms.standard.strict else 1 - _ROUNDING
    bars = [
        Bar(
            _name(terms, candidate, marked=True),
            shares[candidate],
            _load_reading(shares[candidate]),
            "unsure" if shares[candidate] > limit else "plain",
        )
        for candidate in sorted(shares, key=shares.__getitem__, reverse=True)
    ]
    end = min(_LONGEST_BAR_QUOTAS, max(1.1, *shares.values()))
    return section(
        f"Each {terms.noun}'s load against its quota",
        tag(
            "p",
            f"Every voter who could be better served spreads their vote over the {terms.noun}s "
            f"that would help. What a {terms.noun} collects is its load, and the number of voters "
            "needed to claim it is its quota (the black line). The voters who prefer a list never "
            "outnumber the loads on it.",
        ),
        tag("p", _load_meaning(terms, sum(share > limit for share in shares.values()))),
        _collapsible(bars, terms.noun, lambda some: bar_chart(some, end=end, mark=1)),
        tag("p", "The bars are rounded, and the verdict does not rest on them.", class_="note"),
    )


def _load_meaning(terms: Terms, high: int) -> str:
    verdict = terms.verdict
    reach = "above" if terms.standard.strict else "at or above"
    if high:
        seen = (
            f"{counted(high, 'load')} {'is' if high == 1 else 'are'} {reach} the quota. That does "
            "not show unfairness, because a load can overstate the real support. It only means "
            "that this chart alone cannot settle the question."
        )
    else:
        seen = f"No load is {reach} its quota."
    if verdict.evidence is None:
        return f"{seen} No exact proof was completed in time."
    cases = (len(verdict.evidence.tree) + 1) // 2
    if cases > 1:
        return (
            f"{seen} The proof splits the possible lists into {cases:,} cases, works out new "
            "loads for each, and rules out every one."
        )
    return f"{seen} The exact proof shows that no list gathers enough voters to block."


def committee(terms: Terms) -> Markup:
    (members,) = terms.verdict.lottery
    size = counted(len(members), terms.noun)
    if terms.has_budget:
        size += f", costing {terms.spending}"
    nothing = "" if terms.verdict.stable else f" {terms.empty_handed_sentence}"
    listed = _candidate_list(terms, members)
    return section(f"The {terms.subject}", tag("p", f"It has {size}.{nothing}"), listed)


def lottery(terms: Terms) -> Content:
    chances = dict.fromkeys(terms.election.candidates, Fraction(0))
    for members, probability in terms.verdict.lottery.items():
        for candidate in members:
            chances[candidate] += probability
    bars = [
        Bar(_name(terms, candidate), float(chances[candidate]), _chance(chances[candidate]))
        for candidate in sorted(chances, key=chances.__getitem__, reverse=True)
    ]
    rows = [
        (_chance(probability), bullets([_name(terms, c) for c in members] or ["nothing"]))
        for members, probability in in_order(terms.election, terms.verdict.lottery).items()
    ]
    return (
        section(
            f"Each {terms.noun}'s chance of being chosen",
            _collapsible(bars, terms.noun, lambda some: bar_chart(some, end=1)),
        ),
        section(
            "The lottery's committees",
            tag(
                "p",
                f"One of these {len(rows):,} committees is drawn. The verdict is about the lottery "
                "as a whole: it says nothing of any one committee taken alone.",
            ),
            _collapsible(rows, "committee", lambda some: table(["Chance", "Members"], some)),
        ),
    )


def _in_quotas(load: float, quota: Fraction) -> float:
    if not load:
        return 0
    return float(min(Fraction(load) / quota, Fraction(_MOST_QUOTAS))) if quota else math.inf


def _load_reading(share: float) -> str:
    if share == math.inf:
        return "its quota is 0"
    if share == _MOST_QUOTAS:
        return f"{_MOST_QUOTAS} quotas or more"
    return f"{percent(1 if abs(share - 1) <= _ROUNDING else share)} of quota"


def _chance(probability: Fraction) -> str:
    simple = 1 < probability.denominator <= 1000
    return percent(probability) + (f" ({probability})" if simple else "")


def _name(terms: Terms, candidate: str, *, marked: bool = False) -> Content:
    """Isolate a name, so that one written right to left cannot reorder the words around it."""
    chosen = marked and all(candidate in members for members in terms.verdict.lottery)
    mark = "always chosen" if terms.is_lottery else "already chosen"
    isolated = tag("bdi", label(terms.election, candidate))
    if ineligible(terms.election, [candidate]):
        return isolated, " ", badge("below the minimum score", "unsure")
    return (isolated, " ", badge(mark, "muted")) if chosen else isolated


def _candidate_list(terms: Terms, members: Iterable[str], *, marked: bool = False) -> Content:
    """List candidates. Projects come with their votes or points and costs, the dearest first."""
    members = terms.election.ordered(members)
    if not terms.has_budget or not members:
        return bullets(_name(terms, c, marked=marked) for c in members)
    votes = terms.scores
    rows = [
        (
            _name(terms, c, marked=marked),
            *([terms.number(votes[c])] if votes else []),
            terms.money(terms.cost([c])),
        )
        for c in sorted(members, key=lambda c: -terms.cost([c]))
    ]
    headings = ["Project", *([f"{terms.score_unit.capitalize()}s"] if votes else []), "Cost"]
    return tag("div", table(headings, rows, numeric=[1, 2]), class_="projects")


def _collapsible(
    items: Sequence[_Item], noun: str, show: Callable[[Sequence[_Item]], Markup]
) -> Content:
    """Show the start of a long list, and the rest on a click."""
    if len(items) <= 2 * _SHOWN_AT_FIRST:
        return show(items)
    first, rest = items[:_SHOWN_AT_FIRST], items[_SHOWN_AT_FIRST:]
    summary = tag("summary", f"The other {counted(len(rest), noun)}")
    return show(first), tag("details", summary, show(rest))
