"""The charts and tables of a report: the blocking group, the loads, and the outcome itself."""

import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import TypeVar

from fairseats.outcomes import in_order
from fairseats.pages.charts import Bar, bar_chart
from fairseats.pages.markup import Content, Markup, tag
from fairseats.pages.parts import badge, bullets, section, table
from fairseats.pages.report_terms import Terms
from fairseats.text import amount, counted
from reference.voters import Exact

_Item = TypeVar("_Item")

_SHOWN_AT_FIRST = 12
_LONGEST_BAR = 2  # In quotas.
_LARGEST_READING = 100  # In quotas.
_ROUNDING = 1e-9


def blocking_group(terms: Terms) -> Markup:
    verdict, blocker = terms.verdict, terms.verdict.blocker or ()
    capture, threshold = verdict.capture or Fraction(0), verdict.threshold or Fraction(0)
    needed, claim = _group_needed(terms, threshold)
    if terms.standard.costs:
        price = f"costs {amount(terms.cost(blocker))} of the budget of {amount(terms.budget)}"
    else:
        price = f"takes {len(blocker):,} of {counted(verdict.seats, 'seat')}"
    rival = "the committee drawn" if terms.is_lottery else f"the whole {terms.subject}"
    bars = [
        Bar("Voters who prefer this list", 1, amount(capture), "bad"),
        Bar("Voters needed to claim it", float(needed / capture), amount(needed), "muted"),
    ]
    return section(
        "The group that blocks",
        tag(
            "p",
            f"{'On average, ' * terms.is_lottery}{amount(capture)} of "
            f"{counted(verdict.voters, 'voter')} ({_percent(capture / verdict.voters)}) would "
            f"rather have just the list below than {rival}. The list {price}, so {claim}.",
        ),
        _candidates(terms, blocker, marked=True),
        bar_chart(bars, end=1, mark=float(needed / capture)),
        tag(
            "p",
            "Other groups may block too. This judges the outcome by one standard of fairness: "
            "it does not say that the votes were miscounted or the rules misapplied.",
            class_="note",
        ),
    )


def _group_needed(terms: Terms, threshold: Fraction) -> tuple[Exact, str]:
    """In whole voters, where a group can only be a whole number of them."""
    if terms.is_lottery or any(voter.weight.denominator > 1 for voter in terms.election.voters):
        meets = "exceed" if terms.standard.strict or not threshold else "reach"
        return threshold, f"a group can claim it if its numbers {meets} {amount(threshold)}"
    least = math.floor(threshold) + 1 if terms.standard.strict else max(1, math.ceil(threshold))
    return least, f"a group of {counted(least, 'voter')} can claim it"


def loads(terms: Terms) -> Markup:
    from fairseats.search.loads import root_loads

    if not 1e-100 < terms.verdict.voters < 1e100:
        return tag("p", "The voters' weights are too extreme to chart.", class_="note")
    quotas = terms.standard.quotas(terms.election)
    carried = root_loads(terms.election, terms.verdict)
    shares = {c: _share(carried[c], quotas[c]) for c in terms.election.candidates}
    limit = 1 + _ROUNDING if terms.standard.strict else 1 - _ROUNDING
    bars = [
        Bar(
            _marked_name(terms, candidate),
            share,
            _load_reading(share),
            "unsure" if share > limit else "plain",
        )
        for candidate, share in sorted(shares.items(), key=lambda item: -item[1])
    ]
    end = min(_LONGEST_BAR, max(1.1, *shares.values()))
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
        _folded(bars, terms.noun, lambda some: bar_chart(some, end=end, mark=1)),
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
    if terms.standard.costs:
        size += f", costing {amount(terms.cost(members))} of the budget of {amount(terms.budget)}"
    listed = _candidates(terms, terms.election.ordered(members), marked=False)
    return section(f"The {terms.subject}", tag("p", f"It has {size}."), listed)


def lottery(terms: Terms) -> Content:
    chances = dict.fromkeys(terms.election.candidates, Fraction(0))
    for members, probability in terms.verdict.lottery.items():
        for candidate in members:
            chances[candidate] += probability
    bars = [
        Bar(terms.name(candidate), float(chance), _chance(chance))
        for candidate, chance in sorted(chances.items(), key=lambda item: -item[1])
    ]
    rows = [
        (_chance(probability), bullets(map(terms.name, members)))
        for members, probability in in_order(terms.election, terms.verdict.lottery).items()
    ]
    return (
        section(
            f"Each {terms.noun}'s chance of being chosen",
            _folded(bars, terms.noun, lambda some: bar_chart(some, end=1)),
        ),
        section(
            "The lottery's committees",
            tag(
                "p",
                f"One of these {len(rows):,} committees is drawn. The verdict is about the lottery "
                "as a whole: it says nothing of any one committee taken alone.",
            ),
            _folded(rows, "committee", lambda some: table(["Chance", "Members"], some)),
        ),
    )


def _candidates(terms: Terms, candidates: Iterable[str], *, marked: bool) -> Markup:
    names = {c: _marked_name(terms, c) if marked else terms.name(c) for c in candidates}
    if not terms.standard.costs:
        return bullets(names.values())
    rows = [(name, amount(terms.cost([candidate]))) for candidate, name in names.items()]
    return table(["Project", "Cost"], rows, numeric=[1])


def _marked_name(terms: Terms, candidate: str) -> Content:
    chosen = all(candidate in members for members in terms.verdict.lottery)
    mark = "always chosen" if terms.is_lottery else "already chosen"
    return terms.name(candidate), (" ", badge(mark, "muted")) if chosen else None


def _folded(
    items: Sequence[_Item], noun: str, show: Callable[[Sequence[_Item]], Markup]
) -> Content:
    """A long list shows its start, and the rest on a click."""
    if len(items) <= 2 * _SHOWN_AT_FIRST:
        return show(items)
    first, rest = items[:_SHOWN_AT_FIRST], items[_SHOWN_AT_FIRST:]
    summary = tag("summary", f"The other {counted(len(rest), noun)}")
    return show(first), tag("details", summary, show(rest))


def _share(load: float, quota: Fraction) -> float:
    if not load:
        return 0
    return float(min(Fraction(load) / quota, Fraction(_LARGEST_READING))) if quota else math.inf


def _load_reading(share: float) -> str:
    if share == math.inf:
        return "its quota is 0"
    if share == _LARGEST_READING:
        return f"{_LARGEST_READING} quotas or more"
    return f"{_percent(1 if abs(share - 1) <= _ROUNDING else share)} of quota"


def _chance(probability: Fraction) -> str:
    simple = 1 < probability.denominator <= 1000
    return _percent(probability) + (f" ({probability})" if simple else "")


def _percent(share: Fraction | float) -> str:
    """Never rounds to 0% or to 100%, which would say more than is so."""
    if 0 < share < 0.001:
        return "under 0.1%"
    if 0.999 < share < 1:
        return "just under 100%"
    if 1 < share < 1.001:
        return "just over 100%"
    return f"{100 * float(share):,.1f}".removesuffix(".0") + "%"
