"""Reads Pabulib's participatory budgets.

A file has three sections, each a table: META, PROJECTS with their costs, and VOTES.
"""

import re
from collections import Counter
from collections.abc import Collection, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypedDict

from fairseats.basics.limits import (
    MAX_IMPLIED_ITEMS,
    require_candidate_count,
    require_summable,
    require_within,
)
from fairseats.basics.notices import notice
from fairseats.inputs.ballots import BallotBox
from fairseats.inputs.pabulib_rules import COLUMNS, with_city_rules
from fairseats.inputs.parsing.delimited import SEPARATORS, Row, rows, trimmed, unpadded
from fairseats.inputs.parsing.messages import CUT_OFF, error_at, last_line, line_at, on_line, quoted
from fairseats.inputs.parsing.numbers import (
    amount_of,
    column_of_weights,
    decimal_mark,
    typed_amount,
)
from reference.election import Election
from reference.errors import InputError
from reference.voters import Exact, Voter

_SECTION_NAMES = ("META", "PROJECTS", "VOTES")
_VOTE_TYPES = ("approval", "choose-1", "ordinal", "cumulative", "scoring")
_PROJECT_COLUMNS = ("name", "cost", "votes", "selected")
_YEAR = re.compile(r"(?<!\d)(?:19|20)\d\d(?!\d)")
_SELECTED_WORDS = {"true": "1", "yes": "1", "": "0", "false": "0", "no": "0", "none": "0"}


class _Cell(NamedTuple):
    line: int
    text: str


_Cells = Mapping[str, _Cell]  # By key in META, and by project in a column of PROJECTS.


def parse(text: str) -> Election:
    meta_section, project_section, vote_section = _sections(text)
    meta, texts = _meta(meta_section)
    candidates, columns = _projects(project_section)
    vote_type = _vote_type(meta, meta_section)
    votes = _VoteSection(vote_section, vote_type)
    totals = _totals(columns["votes"])
    _compare_counts(meta, len(candidates), votes, totals)
    votes.require_whole_last_vote(totals)
    default_score: Exact = 0
    if vote_type == "scoring" and "default_score" in meta:
        default_score = _amount(meta["default_score"], "default_score")
    costs, budget = _costs_and_budget(columns["cost"], meta.get("budget"))
    selected = columns["selected"]
    election = Election(
        candidates,
        votes.voters(candidates, default_score),
        names={key: " ".join(name.split()) for key, (_, name) in columns["name"].items() if name},
        winners=funded(
            {key: text for key, (_, text) in selected.items()},
            {key: line for key, (line, _) in selected.items()},
        ),
        costs=costs,
        budget=budget,
        **meta_fields({key: cell.text for key, cell in meta.items()}),
    )
    cells = {h: {key: cell.text for key, cell in columns.get(h, {}).items()} for h in COLUMNS}
    return with_city_rules(election, texts, cells)


@dataclass(frozen=True)
class _Section:
    """Holds one of the three tables of a file."""

    name: str
    line: int  # The headings are on this line, and `text` starts with them.
    text: str
    separator: str
    headings: list[str]

    def rows(self) -> Iterator[Row]:
        """Yield the rows that hold something, from the headings on."""
        every_row = rows(self.text, self.separator, self.line)
        return ((line, cells) for line, cells in every_row if trimmed(cells))

    def columns(
        self, needed: Sequence[str], optional: Sequence[str]
    ) -> tuple[Sequence[int], dict[str, list[str]]]:
        """Return the line of each row, and the cells under those of these headings that exist."""
        for heading in (*needed, *optional):
            if self.headings.count(heading) > 1:
                raise error_at(self.line, f"{self.name} has two columns named {heading!r}")
            if heading in needed and heading not in self.headings:
                raise error_at(self.line, f"{self.name} has no column {heading!r}")
        wanted = {h: index for index, h in enumerate(self.headings) if h in (*needed, *optional)}
        # Empty cells at the end may be left out, but a row with no separator at all is damaged.
        least_width = max(min(2, len(self.headings)), *(wanted[heading] + 1 for heading in needed))
        return self._regular_columns(wanted) or self._any_columns(wanted, least_width)

    def _regular_columns(self, wanted: dict[str, int]) -> tuple[range, dict[str, list[str]]] | None:
        """Take a shortcut if all rows are full and unquoted: no Python code runs for each."""
        if '"' in self.text:
            return None
        count = self.text.count("\n", 0, -1)
        mark = re.escape(self.separator)
        cell, columns = rf"[^{mark}\n]*+", {}
        for heading, index in wanted.items():
            after = len(self.headings) - 1 - index
            row = (
                rf"\n(?=[^\s{mark}])(?:{cell}{mark}){{{index}}}({cell})(?:{mark}{cell}){{{after}}}$"
            )
            columns[heading] = re.findall(row, self.text, re.MULTILINE)
            if len(columns[heading]) != count:
                return None
        return range(self.line + 1, self.line + 1 + count), columns

    def _any_columns(
        self, wanted: dict[str, int], least_width: int
    ) -> tuple[list[int], dict[str, list[str]]]:
        width, lines = len(self.headings), []
        columns: dict[str, list[str]] = {heading: [] for heading in wanted}
        unfinished_line = 0 if self.text.endswith("\n") else self.line + self.text.count("\n")
        body = self.rows()
        next(body)
        for line, cells in body:
            if len(cells) > width and len(trimmed(cells)) > width:
                found = len(trimmed(cells))
                cause = f"{found} fields for {width} headings: a separator in a field needs quotes"
                raise error_at(line, cause)
            if len(cells) < (width if line == unfinished_line else least_width):
                raise error_at(line, f"only {len(cells)} of {width} fields: damaged, or {CUT_OFF}")
            lines.append(line)
            for heading, index in wanted.items():
                columns[heading].append(cells[index] if index < len(cells) else "")
        return lines, columns


def _sections(text: str) -> tuple[_Section, _Section, _Section]:
    markers = _markers(text)
    ends = [marker.start() for marker in markers[1:]] + [len(text)]
    meta, projects, votes = (
        _section(name, text, marker.end(), end)
        for name, marker, end in zip(_SECTION_NAMES, markers, ends, strict=True)
    )
    return meta, projects, votes


def _markers(text: str) -> list[re.Match[str]]:
    markers: list[re.Match[str]] = []
    for name in _SECTION_NAMES:
        pattern = re.compile(rf'^[^\S\n]*+"?{name}(?:[";,|]|[^\S\n])*+$', re.I | re.MULTILINE)
        marker = pattern.search(text, markers[-1].end() if markers else 0)
        if marker is None and not markers:
            raise error_at(1, "there is no META section: this is not a Pabulib file")
        if marker is None:
            raise error_at(last_line(text), f"there is no {name} section: {CUT_OFF}")
        markers.append(marker)
    return markers


def _section(name: str, text: str, start: int, end: int) -> _Section:
    header = re.compile(r"^[^\w\n]*+\w.*", re.MULTILINE).search(text, start, end)
    if header is None:
        raise error_at(line_at(text, start), f"the {name} section is empty: perhaps {CUT_OFF}")
    body = text[header.start() : end]
    inner = header[0].rstrip(SEPARATORS + " ")
    separator = next((mark for mark in ";\t|," if mark in inner), ";")
    body = unpadded(body, separator)
    _, cells = next(rows(body[: len(header[0])].partition("\n")[0], separator))
    headings = [re.sub(r"[\s-]+", "_", cell.lower()) for cell in trimmed(cells)]
    return _Section(name, line_at(text, header.start()), body, separator, headings)


class _VoteSection:
    """Holds the rows of VOTES, and looks for signs that some of them are missing."""

    def __init__(self, section: _Section, vote_type: str) -> None:
        needed = ["vote", "points"] if vote_type in ("cumulative", "scoring") else ["vote"]
        self.lines, columns = section.columns(needed, ["weight"])
        if not self.lines:
            raise error_at(section.line, f"the election has no voters: perhaps {CUT_OFF}")
        self._ranked = vote_type == "ordinal"
        self._votes, self._points = columns["vote"], columns.get("points")
        self._weights = None
        if "weight" in columns:
            self._weights = column_of_weights(columns["weight"], self.lines)
        self._ends_within_vote = section.headings[-1] == "vote" and not section.text.endswith("\n")

    @property
    def total_weight(self) -> Exact:
        return len(self.lines) if self._weights is None else sum(self._weights)

    def voters(self, projects: Collection[str], default_score: Exact) -> tuple[Voter, ...]:
        box = BallotBox(projects)
        cast = box.rank if self._ranked else box.approve
        distinct = self._distinct_rows()
        if default_score:
            require_within(len(distinct) * len(projects), MAX_IMPLIED_ITEMS, "default scores")
        for row, weight in distinct.items():
            try:
                chosen = _items(self._votes[row])
                if self._points is None:
                    cast(chosen, weight, self.lines[row])
                    continue
                values = _scores(chosen, self._points[row])
                if default_score:
                    values += [(name, default_score) for name in set(projects) - set(chosen)]
                box.value(values, weight, self.lines[row])
            except InputError as error:
                raise error_at(self.lines[row], error) from None
        return box.voters()

    def _distinct_rows(self) -> Mapping[int, Exact]:
        """Map the first row of each distinct text, which alone is parsed, to the weight of all."""
        keys: Sequence[Hashable] = self._votes
        if self._points is not None:
            keys = list(zip(self._votes, self._points, strict=True))
        first: dict[Hashable, int] = {}
        firsts = map(first.setdefault, keys, range(len(keys)))
        if self._weights is None:
            return Counter(firsts)
        totals: dict[int, Exact] = {}
        for row, weight in zip(firsts, self._weights, strict=True):
            totals[row] = totals.get(row, 0) + weight
        return totals

    def shortfalls(self, totals: Mapping[str, int]) -> dict[str, int]:
        """Return by how much each project's published total exceeds the rows that name it."""
        tally = Counter(_items(",".join(self._votes)))
        return {name: total - tally[name] for name, total in totals.items() if total != tally[name]}

    def require_whole_last_vote(self, totals: Mapping[str, int]) -> None:
        """Refuse a cut-off vote. Many files lack a last line break, so only the totals can tell."""
        if not self._ends_within_vote or self._has_expected_length(totals):
            return
        gaps, chosen = self.shortfalls(totals), _items(self._votes[-1])
        missing = [name for name, gap in gaps.items() if gap == 1 and name not in chosen]
        if missing and gaps.keys() <= {*missing, *chosen[-1:]}:
            cause = f"project {quoted(missing[0])} has one vote less than its total: {CUT_OFF}"
            raise error_at(self.lines[-1], cause)

    def _has_expected_length(self, totals: Mapping[str, int]) -> bool:
        """Show that no text is missing, far more quickly than a recount would."""
        expected = sum((len(name) + 1) * total for name, total in totals.items())
        return len(",".join(filter(None, self._votes))) + 1 == expected


def _items(field: str) -> list[str]:
    items = field.split(",")
    if "" in items or " " in field or not field.isprintable():
        return [item for item in map(str.strip, items) if item]
    return items


def _scores(chosen: list[str], points: str) -> list[tuple[str, Exact]]:
    scores = [amount_of(item, "a score") for item in _items(points)]
    if len(chosen) != len(scores):
        raise InputError(f"the vote has {len(chosen)} projects but {len(scores)} scores")
    return list(zip(chosen, scores, strict=True))


def _meta(section: _Section) -> tuple[_Cells, dict[str, list[str]]]:
    """Return each key's first cell, and all its texts.

    The headings "key;value" count as a row, since some writers leave them out.
    """
    meta: dict[str, _Cell] = {}
    texts: dict[str, dict[str, None]] = {}
    for line, cells in section.rows():
        if len(kept := trimmed(cells)) > 1:
            key, cell = kept[0].lower(), _Cell(line, "; ".join(kept[1:]))
            earlier = meta.setdefault(key, cell)
            if earlier.text != cell.text and key in ("budget", "vote_type"):
                raise error_at(line, f"{key} is given twice")
            texts.setdefault(key, {})[cell.text] = None
    return meta, {key: list(distinct) for key, distinct in texts.items()}


def _vote_type(meta: _Cells, section: _Section) -> str:
    line, kind = meta.get("vote_type", _Cell(section.line, ""))
    if kind.lower() not in _VOTE_TYPES:
        found = f"not {quoted(kind)}" if kind else "but META has none"
        raise error_at(line, f"vote_type must be one of {', '.join(_VOTE_TYPES)}, {found}")
    return kind.lower()


def _projects(section: _Section) -> tuple[tuple[str, ...], dict[str, _Cells]]:
    """Return the ids, and each column by id. A column that the file lacks is empty."""
    # No verdict needs the columns of the city's rules, so a repeated one is only passed over.
    headings = [*_PROJECT_COLUMNS, *(h for h in COLUMNS if section.headings.count(h) == 1)]
    lines, cells = section.columns(["project_id"], headings)
    with on_line(section.line):
        require_candidate_count(len(lines))
    if not lines:
        raise error_at(section.line, "the election has no candidates")
    line_of: dict[str, int] = {}
    for line, name in zip(lines, map(str.strip, cells["project_id"]), strict=True):
        if not name:
            raise error_at(line, "a project has no id")
        if name in line_of:
            raise error_at(line, f"project {quoted(name)} is repeated")
        line_of[name] = line
    return tuple(line_of), {
        heading: {
            name: _Cell(line, cell.strip())
            for (name, line), cell in zip(line_of.items(), cells.get(heading, ()), strict=False)
        }
        for heading in headings
    }


def _totals(column: _Cells) -> dict[str, int]:
    """Return the number of votes that the file publishes for each project, if it does for all."""
    if all(re.fullmatch(r"\d{1,18}", text) for _, text in column.values()):
        return {name: int(text) for name, (_, text) in column.items()}
    return {}


def _compare_counts(
    meta: _Cells, projects: int, votes: _VoteSection, totals: Mapping[str, int]
) -> None:
    """Refuse too few voters, unless the projects' own totals show that no vote is missing."""
    for key, count in (("num_projects", projects), ("num_votes", len(votes.lines))):
        if key not in meta:
            continue
        line, text = meta[key]
        announced = _count(text)
        if announced == count or (key == "num_votes" and announced == votes.total_weight):
            continue
        disagreement = f"{key} is {quoted(text)}, but the file lists {count:,}"
        too_few = key == "num_votes" and announced is not None and announced > count
        if too_few and (not totals or votes.shortfalls(totals)):
            cause = f"{disagreement}: {CUT_OFF} (if it is whole, correct line {line})"
            raise error_at(votes.lines[-1], cause)
        notice(f"line {line}: {disagreement}; what it lists is used")


def _count(text: str) -> Exact | None:
    try:  # A count has no decimals, so 1.234 and 1,234 are the same.
        return typed_amount(text, "a count", "," if "." in text else ".")
    except InputError:
        return None


def _amount(cell: _Cell, what: str, mark: str | None = None) -> Exact:
    with on_line(cell.line):
        return typed_amount(cell.text, what, mark)


def _costs_and_budget(
    costs: _Cells, budget: _Cell | None
) -> tuple[dict[str, Exact] | None, Exact | None]:
    """Read the money. An unreadable amount must not stop a check that ignores it."""
    mark = decimal_mark(cell.text for cell in [*costs.values(), budget] if cell)
    try:
        amounts = {key: _amount(costs[key], f"the cost of {quoted(key)}", mark) for key in costs}
        require_summable(amounts.values(), "the costs")
        return amounts or None, _amount(budget, "the budget", mark) if budget else None
    except InputError as error:
        notice(f"{error}; the file cannot be judged with --costs")
        return None, None


# pabutools keeps the texts of META and PROJECTS, so its adapter uses the rest too.


class MetaFields(TypedDict):
    """Holds the arguments of `Election` that META gives."""

    title: str | None
    place: str | None
    year: str | None
    currency: str | None


def meta_fields(meta: Mapping[str, str]) -> MetaFields:
    # `instance` is the budget's year in most cities, and a serial number in some.
    dates = (_YEAR.search(meta.get(key, "")) for key in ("year", "instance", "date_begin"))
    return {
        "title": meta.get("description") or None,
        "place": _place(meta),
        "year": next((date[0] for date in dates if date), None),
        "currency": meta.get("currency") or None,
    }


def _place(meta: Mapping[str, str]) -> str | None:
    """Name the place from the smallest area to the country, and no area twice."""
    parts: list[str] = []
    for key in ("subunit", "district", "unit", "country"):
        # A subunit may go on to name a pot of money, as in "Karwiny | large".
        name = " ".join(meta.get(key, "").partition("|")[0].split()).removeprefix("subunit ")
        if name and not any(part.split(",")[0].lower() == name.lower() for part in parts):
            parts.append(name)
    return ", ".join(parts) or None


def funded(selected: Mapping[str, str], lines: Mapping[str, int]) -> tuple[str, ...] | None:
    """Return the recorded result. Pabulib marks with 2 or 3 what was funded outside its rule."""
    marks = {
        project: _SELECTED_WORDS.get(text.lower(), re.sub(r"[.,]0++$", "", text))
        for project, text in selected.items()
    }

    def report(projects: list[str], meaning: str) -> None:
        if projects:
            first = projects[0]
            place = f"line {lines[first]}" if first in lines else f"project {quoted(first)}"
            count = f"; {len(projects):,} projects have such a mark" if len(projects) > 1 else ""
            notice(f"{place}: selected is {quoted(selected[first])}, {meaning}{count}")

    report(
        [p for p in marks if marks[p] in ("2", "3")],
        "which counts as funded, though outside the main rule",
    )
    report(
        [p for p in marks if marks[p] not in ("0", "1", "2", "3")],
        "and only 1, 2 and 3 count as part of the recorded result",
    )
    return tuple(project for project in marks if marks[project] in ("1", "2", "3")) or None
