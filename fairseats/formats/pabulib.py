"""Pabulib's participatory budgets: projects with costs, and one row for each voter."""

from collections import Counter
from collections.abc import Mapping
from operator import itemgetter
from typing import NamedTuple

from fairseats.formats import pabulib_sections
from fairseats.formats.ballots import BallotBox
from fairseats.formats.delimited import trimmed
from fairseats.formats.messages import CUT_OFF, error_at, on_line, quoted
from fairseats.formats.numbers import amount_of, decimal_mark, typed_amount
from fairseats.formats.pabulib_sections import Section
from fairseats.limits import require_candidate_count, require_summable
from fairseats.notices import notice
from reference.election import Election
from reference.errors import InputError
from reference.voters import Exact

_VOTE_TYPES = ("approval", "choose-1", "ordinal", "cumulative", "scoring")
_SELECTED = ("1", "1.0", "1,0", "true", "yes")
_NOT_SELECTED = ("", "0", "0.0", "0,0", "false", "no", "none")


class _Entry(NamedTuple):
    line: int
    text: str


class _Project(NamedTuple):
    line: int
    fields: Mapping[str, str]


class _Votes(NamedTuple):
    """The distinct rows of VOTES, as (vote, points, weight), and where each first occurs."""

    counts: dict[tuple[str, str, str], int]
    lines: dict[tuple[str, str, str], int]
    last_line: int
    last_cells: list[str]


def parse(text: str) -> Election:
    meta_section, project_section, vote_section = pabulib_sections.split(text)
    meta, projects = _meta(meta_section), _projects(project_section)
    kind = _vote_type(meta, meta_section)
    votes = _count_votes(vote_section, with_points=kind in ("cumulative", "scoring"))
    _compare_counts(meta, projects, votes)
    if not text.endswith("\n"):
        _require_whole_last_row(vote_section, projects, votes)
    costs, budget = _money(meta, projects)
    names = {name: project.fields.get("name", "") for name, project in projects.items()}
    return Election(
        tuple(projects),
        _ballots(kind, meta, projects, votes).voters(),
        names={name: " ".join(text.split()) for name, text in names.items() if text},
        title=meta["description"].text if "description" in meta else None,
        winners=_winners(projects),
        costs=costs,
        budget=budget,
    )


def _meta(section: Section) -> dict[str, _Entry]:
    meta: dict[str, _Entry] = {}
    for line, cells in section.rows:
        if len(kept := trimmed(cells)) > 1:
            key, entry = kept[0].lower(), _Entry(line, "; ".join(kept[1:]))
            if meta.setdefault(key, entry).text != entry.text and key in ("budget", "vote_type"):
                raise error_at(line, f"{key} is given twice")
    return meta


def _vote_type(meta: Mapping[str, _Entry], section: Section) -> str:
    line, kind = meta.get("vote_type", _Entry(section.line, ""))
    if kind.lower() not in _VOTE_TYPES:
        found = f"not {quoted(kind)}" if kind else "but META has none"
        raise error_at(line, f"vote_type must be one of {', '.join(_VOTE_TYPES)}, {found}")
    return kind.lower()


def _projects(section: Section) -> dict[str, _Project]:
    column = section.column("project_id")
    for heading in ("cost", "selected"):
        section.find(heading)
    projects: dict[str, _Project] = {}
    for line, cells in section.rows:
        if trimmed(cells):
            cells = section.fitted(line, cells, column + 1)
            name = cells[column]
            if not name or name in projects:
                cause = f"project {quoted(name)} is repeated" if name else "a project has no id"
                raise error_at(line, cause)
            projects[name] = _Project(line, dict(zip(section.headings, cells, strict=True)))
            require_candidate_count(len(projects))
    if not projects:
        raise error_at(section.line, "the election has no candidates")
    return projects


def _count_votes(section: Section, *, with_points: bool) -> _Votes:
    """The one loop over all voters: each distinct row is parsed later, once."""
    vote, weight = section.column("vote"), section.find("weight")
    points = section.column("points") if with_points else None
    columns = [vote, -1 if points is None else points, -1 if weight is None else weight]
    key_of, width = itemgetter(*columns), len(section.headings)
    counts: dict[tuple[str, str, str], int] = {}
    lines: dict[tuple[str, str, str], int] = {}
    last_line, last_cells = section.line, section.headings
    for line, given in section.rows:
        cells = given
        if len(cells) != width or not cells[0].strip():
            if not trimmed(cells):
                continue
            cells = section.fitted(line, cells, max(columns) + 1)
        key = key_of([*cells, "1"])  # What stands in for the columns that the file lacks.
        if key in counts:
            counts[key] += 1
        else:
            counts[key], lines[key] = 1, line
        last_line, last_cells = line, given
    if not counts:
        raise error_at(section.line, f"the election has no voters: perhaps {CUT_OFF}")
    return _Votes(counts, lines, last_line, last_cells)


def _listed(field: str) -> list[str]:
    items = field.split(",")
    if "" in items or " " in field or not field.isprintable():
        return [item for item in map(str.strip, items) if item]
    return items


def _ballots(
    kind: str, meta: Mapping[str, _Entry], projects: Mapping[str, _Project], votes: _Votes
) -> BallotBox:
    box = BallotBox(projects)
    mark = decimal_mark({weight for _, _, weight in votes.counts})
    default: Exact = 0
    if kind == "scoring" and "default_score" in meta:
        with on_line(meta["default_score"].line):
            default = typed_amount(meta["default_score"].text, "default_score")
    cast = box.rank if kind == "ordinal" else box.approve
    for ((vote, points, weight), count), line in zip(
        votes.counts.items(), votes.lines.values(), strict=True
    ):
        try:
            total = count if weight == "1" else count * typed_amount(weight, "the weight", mark)
            if kind in ("cumulative", "scoring"):
                box.value(_values(vote, points, default, projects), total, line)
            else:
                cast(_listed(vote), total, line)
        except InputError as error:
            raise error_at(line, error) from None
    return box


def _values(
    vote: str, points: str, default: Exact, projects: Mapping[str, _Project]
) -> list[tuple[str, Exact]]:
    chosen, given = _listed(vote), [amount_of(item, "a score") for item in _listed(points)]
    if len(chosen) != len(given):
        raise InputError(f"the vote has {len(chosen)} projects but {len(given)} scores")
    others = projects.keys() - chosen if default else ()
    return [*zip(chosen, given, strict=True), *((name, default) for name in others)]


def _compare_counts(
    meta: Mapping[str, _Entry], projects: Mapping[str, _Project], votes: _Votes
) -> None:
    """Too few voters is an error, unless the projects' own totals show that none is missing."""
    found = {"num_projects": len(projects), "num_votes": sum(votes.counts.values())}
    for key, count in found.items():
        if key not in meta:
            continue
        line, text = meta[key]
        try:
            announced = typed_amount(text, key, "," if "." in text[-4:-3] else ".")
        except InputError as error:
            notice(f"line {line}: {error}; it is ignored")
            continue
        disagreement = f"{key} is {text}, but the file lists {count:,}"
        if announced > count and key == "num_votes" and _shortfalls(projects, votes) != {}:
            cause = f"{disagreement}: {CUT_OFF} (if it is whole, correct line {line})"
            raise error_at(votes.last_line, cause)
        if announced != count:
            notice(f"line {line}: {disagreement}; what it lists is used")


def _shortfalls(projects: Mapping[str, _Project], votes: _Votes) -> dict[str, int] | None:
    """By how much each project's `votes` exceeds its ballots. None if totals are not given."""
    totals = {name: project.fields.get("votes", "") for name, project in projects.items()}
    if not all(total.isdecimal() and len(total) < 20 for total in totals.values()):
        return None
    tally = Counter(_listed(",".join([f"{key[0]}," * n for key, n in votes.counts.items()])))
    return {name: gap for name, total in totals.items() if (gap := int(total) - tally[name])}


def _require_whole_last_row(
    section: Section, projects: Mapping[str, _Project], votes: _Votes
) -> None:
    """Published files often end without a line break, so that alone proves nothing."""
    cells = votes.last_cells
    if len(cells) < len(section.headings):
        raise error_at(votes.last_line, f"the last row lacks fields: {CUT_OFF}")
    if section.headings[-1] == "vote" and len(cells) == len(section.headings):
        gaps, chosen = _shortfalls(projects, votes) or {}, _listed(cells[-1])
        missing = [name for name, gap in gaps.items() if gap == 1 and name not in chosen]
        if missing and gaps.keys() <= {*missing, *chosen[-1:]}:
            cause = f"project {quoted(missing[0])} has one vote less than its total: {CUT_OFF}"
            raise error_at(votes.last_line, cause)


def _money(
    meta: Mapping[str, _Entry], projects: Mapping[str, _Project]
) -> tuple[dict[str, Exact] | None, Exact | None]:
    """Costs and budget. One that cannot be read must not stop a check that ignores them."""
    budget = meta.get("budget")
    costs = {
        name: _Entry(line, fields["cost"])
        for name, (line, fields) in projects.items()
        if "cost" in fields
    }
    mark = decimal_mark(entry.text for entry in [*costs.values(), budget] if entry)

    def read(entry: _Entry, what: str) -> Exact:
        with on_line(entry.line):
            return typed_amount(entry.text, what, mark)

    try:
        amounts = {name: read(cost, f"the cost of {quoted(name)}") for name, cost in costs.items()}
        require_summable(amounts.values(), "the costs")
        return amounts or None, read(budget, "the budget") if budget else None
    except InputError as error:
        notice(f"{error}; the file cannot be judged with --costs")
        return None, None


def _winners(projects: Mapping[str, _Project]) -> tuple[str, ...] | None:
    marks = {name: project.fields.get("selected", "").lower() for name, project in projects.items()}
    others = [name for name, mark in marks.items() if mark not in _SELECTED + _NOT_SELECTED]
    if others:
        notice(
            f"line {projects[others[0]].line}: selected is {quoted(marks[others[0]])}, and only "
            f"1 counts as part of the recorded result (such projects: {len(others):,})"
        )
    return tuple(name for name, mark in marks.items() if mark in _SELECTED) or None
