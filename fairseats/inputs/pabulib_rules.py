"""Reads the comments and the city's rules from the texts of a Pabulib file's META and PROJECTS.

Nothing here refuses a file. What cannot be read becomes a remark, which is shown as a caveat.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from unicodedata import normalize

from fairseats.basics.text import abridged, amount, counted, folded, joined_briefly, label, labels
from fairseats.inputs.ballots import score_unit, votes_by_project
from fairseats.inputs.parsing.numbers import decimal_mark, typed_amount
from reference.city_rules import Cap, CityRules
from reference.election import Election
from reference.errors import InputError
from reference.voters import Exact, RankingVoter

Meta = Mapping[str, Sequence[str]]  # A key may be repeated, and has each of its texts.
Columns = Mapping[str, Mapping[str, str]]  # Each heading has its cells by project.

COLUMNS = ("votes", "score", "category", "categories", "neighborhood", "neighbourhood")
NOT_APPLIED = "not applied in this analysis"
_MINIMUM = "min_project_score_threshold"
# Each kind of cap has a key for the limits, a key for their names, and a column for the projects.
_CAPS = (
    ("category", "budget_per_category", "categories", ("category", "categories")),
    ("neighbourhood", "budget_per_neighborhood", "neighborhoods", ("neighborhood",)),
)
_FURTHER_RULES = {
    "greedy-exclusive": f"The city's rule that some projects exclude each other is {NOT_APPLIED}.",
    "greedy-custom": f"The city has further rules of its own, which are {NOT_APPLIED}.",
}
_BORDA = (
    "Points that the file does not give are counted from its rankings: 1 for the last place on a "
    "ballot, 2 for the place above, and so on. The city may have counted otherwise."
)


def with_city_rules(election: Election, meta: Meta, columns: Columns) -> Election:
    meta = {_american(key): texts for key, texts in meta.items()}
    columns = {_american(heading): cells for heading, cells in columns.items() if cells}
    rule = _text(meta, "rule").lower() or None
    scores, remarks = _scores(election, columns)
    minimum, is_unknown = None, False
    if _MINIMUM in meta or rule == "greedy-threshold":
        try:
            minimum = _minimum(meta.get(_MINIMUM, ())) or None
        except InputError as error:
            is_unknown = True
            remarks.append(f"The city's minimum score is {NOT_APPLIED}, and is unknown: {error}.")
    caps, on_caps = _all_caps(election, meta, columns)
    rules = CityRules(
        rule=rule,
        scores=scores,
        score_unit=score_unit(election),
        minimum_score=minimum,
        minimum_is_unknown=is_unknown,
        caps=caps,
        remarks=(*remarks, *on_caps, *_further_remarks(meta, rule)),
    )
    comments = (part for text in meta.get("comment", ()) for part in _comments(text))
    return election.described(city_rules=rules, comments=tuple(dict.fromkeys(comments)))


def _american(key: str) -> str:
    return key.replace("neighbourhood", "neighborhood")


def _text(meta: Meta, key: str) -> str:
    return "; ".join(" ".join(text.split()) for text in meta.get(key, ()))


def _comments(text: str) -> Iterator[str]:
    """Split at "#1:", "#2:" and so on. A number out of its turn is part of a comment."""
    text, start, number = normalize("NFC", " ".join(text.split())), 0, 1
    for mark in re.finditer(r"#(\d++) ?:", text):
        if mark[1] == str(number):
            yield from filter(None, [text[start : mark.start()].strip()])
            start, number = mark.end(), number + 1
    yield from filter(None, [text[start:].strip()])


def _scores(election: Election, columns: Columns) -> tuple[Mapping[str, Exact], list[str]]:
    """Return the published totals, else those of the ballots, with remarks if they are in doubt.

    Under approvals, Pabulib defines the score as the number of votes. Some such files have a column
    `score` too, with numbers that their results do not follow. That one counts only where the
    ballots bear it out, as when `votes` ignores the voters' weights.
    """
    unit = score_unit(election)
    heading = "votes" if unit == "vote" else "score"
    cells = columns.get(heading, {})
    published, is_ranked = _numbers(cells), isinstance(election.voters[0], RankingVoter)
    if is_ranked and published.keys() == election.position.keys():
        return published, []
    recounted, remarks = votes_by_project(election), []
    if recounted == _numbers(columns.get("score", {})):
        return recounted, []
    if any(cells.values()) and (missing := recounted.keys() - published.keys()):
        remarks.append(
            f"The file gives no number under “{heading}” for "
            f"{joined_briefly(labels(election, missing))}, so the ballots are counted there."
        )
    if is_ranked:
        remarks.append(_BORDA)
    elif gaps := {c: n - recounted[c] for c, n in published.items() if n != recounted[c]}:
        worst = max(gaps, key=lambda c: gaps[c] ** 2)
        remarks.append(
            f"The file's totals differ from its ballots for {counted(len(gaps), 'project')}: "
            f"{label(election, worst)} has {counted(published[worst], unit)}, but "
            f"{amount(recounted[worst])} on the ballots. Groups are counted on the ballots, but "
            "any minimum score and the greedy rule go by the totals."
        )
    return recounted | published, remarks


def _numbers(cells: Mapping[str, str]) -> dict[str, Exact]:
    """Read the cells of a column of totals that hold one."""
    mark, numbers = decimal_mark(cells.values()), {}
    for project, text in cells.items():
        with suppress(InputError):
            numbers[project] = _total(text, "a score", mark)
    return numbers


def _total(text: str, what: str, mark: str | None = None) -> Exact:
    # Pabulib's totals are whole, so a mark before the last three digits only groups them.
    return typed_amount(text, what, mark or ("," if "." in text else "."))


def _minimum(texts: Sequence[str]) -> Exact:
    numbers = {_total(text, _MINIMUM) for text in texts}
    if len(numbers) != 1:
        raise InputError(f"the file gives {'several' if numbers else 'no'} values of {_MINIMUM}")
    return numbers.pop()


def _items(text: str) -> list[str]:
    return [item for item in map(str.strip, re.split("[,;]", text)) if item]


def _all_caps(
    election: Election, meta: Meta, columns: Columns
) -> tuple[tuple[Cap, ...], list[str]]:
    """Return the caps, and remarks on what cannot be checked against them."""
    caps, remarks = list[Cap](), []
    for kind, limits_key, names_key, headings in _CAPS:
        if limits_key not in meta:
            continue
        cells = next((columns[heading] for heading in headings if heading in columns), {})
        try:
            found = _caps(kind, _text(meta, limits_key), _text(meta, names_key), cells)
        except InputError as error:
            remarks.append(
                f"The city's caps for each {kind} are {NOT_APPLIED}, and cannot be checked: "
                f"{error}."
            )
            continue
        caps += found
        capped = frozenset[str]().union(*(cap.projects for cap in found))
        if others := [label(election, c) for c in election.candidates if c not in capped]:
            remarks.append(f"No cap for a {kind} covers {joined_briefly(others)}.")
    return tuple(caps), remarks


def _caps(kind: str, limits: str, names: str, cells: Mapping[str, str]) -> list[Cap]:
    """Pair the limits with the names by position. A project counts in each of its categories."""
    amounts, listed = [typed_amount(item, "a cap") for item in _items(limits)], _items(names)
    if len(amounts) != len(listed):
        found = f"{counted(len(amounts), 'cap')} for {counted(len(listed), 'name')}"
        raise InputError(f"the file gives {found}")
    members: dict[str, set[str]] = {folded(name): set() for name in listed}
    for project, cell in cells.items():
        for name in _items(cell):
            members.get(folded(name), set()).add(project)
    if not any(members.values()):
        raise InputError(f"the file puts no project in a {kind} that has one")
    return [
        Cap(kind, name, limit, frozenset(members[folded(name)]))
        for name, limit in zip(listed, amounts, strict=True)
    ]


def _further_remarks(meta: Meta, rule: str | None) -> Iterator[str]:
    if rule in _FURTHER_RULES:
        yield _FURTHER_RULES[rule]
    if leftover := _text(meta, "leftover_budget"):
        yield f"The city's rule for leftover money is {NOT_APPLIED}: “{abridged(leftover)}”."
    if _text(meta, "experimental").lower() in ("1", "1.0", "true"):
        yield "The file is marked as experimental: its data are not from a real budget."
