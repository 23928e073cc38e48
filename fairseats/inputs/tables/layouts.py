"""Reads a table as a complete description says. What does not fit it is an error."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import compress, repeat

from fairseats.basics.notices import notice
from fairseats.basics.text import counted
from fairseats.inputs.ballots import BallotBox
from fairseats.inputs.parsing.messages import error_at, quoted
from fairseats.inputs.parsing.numbers import column_of_weights, decimal_mark, typed_amount
from fairseats.inputs.tables import cells as words
from fairseats.inputs.tables import names as naming
from fairseats.inputs.tables.cells import Mark, chooses, meaning_of, no_vote, number_in, plain
from fairseats.inputs.tables.description import EMPTY, Description, items
from fairseats.inputs.tables.finder import C, by_heading
from fairseats.inputs.tables.table import Column, Table, cells_of, listed, rows_of
from reference.election import Election
from reference.errors import InputError
from reference.voters import Exact, Voter

Choices = dict[str, Exact]  # The rank or score of each chosen candidate; 1 for an approval.
Votes = tuple[Sequence[str], Iterable[tuple[Choices, Exact]]]  # Candidates, and weighted ballots.

BUBBLE = re.compile(r"(.+?) ?\((\d{1,4})\)")
VOTE_FOR = re.compile(r"(?:\(Vote For ?= ?|:Vote For |:Number of Winners )(\d{1,4})[:)]")
_MISSING = ("#N/A", "#n/a", "-99")  # As spreadsheets and surveys write it.


@dataclass(frozen=True)
class _Source:
    """The ballot's columns. `skipped` counts, by cause, the votes that choose nobody."""

    table: Table
    description: Description
    columns: list[Column]
    weight: Column | None
    kind: str
    candidates: list[str]
    skipped: Counter[str] = field(default_factory=Counter)

    def rows(self) -> Iterator[tuple[tuple[str, ...], int, Exact]]:
        """Yield each distinct row, how often it occurs, and its total weight."""
        counts = rows_of(self.columns)
        totals: dict[tuple[str, ...], Exact] = dict.fromkeys(counts, 0) if self.weight else {}
        if self.weight:
            rows = zip(*(column.cells for column in self.columns), strict=True)
            weights = column_of_weights(self.weight.cells, self.table.lines)
            for row, weight in zip(rows, weights, strict=True):
                totals[row] += weight
        if EMPTY in self.description.skips:
            counts.pop(("",) * len(self.columns), None)
        return ((row, count, totals.get(row, count)) for row, count in counts.items())


def read(table: Table, description: Description) -> Election:
    find, given = by_heading(table), description
    columns = find.of_a_choice(given) or find.all("--columns", given.columns)
    weight = find.one("--weight-column", given.weight_column)
    if not columns or len(set(columns)) < len(columns):
        raise InputError("the options name no column for the ballot, or one column twice")
    if weight in columns:
        weight = table.take_counts(weight)
    kind = "ranking" if given.ballots == "choices" else given.ballots or "approval"
    valued = given.yes or kind in ("score", "reverse-ranking")
    if valued and given.layout not in ("by-candidate", "by-row"):
        flag = "--yes" if given.yes else f"--ballots {kind}"
        raise table.refusal(f"the columns or cells here are places in a list: leave out {flag}")
    if given.sheet is not None:
        require_calculated(table, [*columns, *filter(None, [weight])])
    source = _Source(table, given, columns, weight, kind, items(given.candidates or ()))
    for cell in (cell for cell in _MISSING if any(cell in column.counts for column in columns)):
        notice(str(table.error(columns, {cell}, "marks a missing value, and is read as empty")))
    candidates, ballots = _READERS[str(given.layout)](source)
    voters = _voters(candidates, ballots, kind)
    if skipped := [counted(count, cause) for cause, count in source.skipped.items() if count]:
        notice(f"skipped: {', '.join(skipped)}")
    return Election(tuple(candidates), voters, title=table.title)


def require_calculated(table: Table, columns: Iterable[Column]) -> None:
    for column in (c for c in columns if words.UNCALCULATED in c.heading + "".join(c.counts)):
        cells = zip([table.line, *table.lines], [column.heading, *column.cells], strict=True)
        line, cell = next((line, cell) for line, cell in cells if words.UNCALCULATED in cell)
        cause = f"the formula in {cell[1:]} has no saved result"
        raise error_at(line, f"{cause}: open and save the workbook in a spreadsheet")


def _voters(
    candidates: Sequence[str], ballots: Iterable[tuple[Choices, Exact]], kind: str
) -> tuple[Voter, ...]:
    box, descending = BallotBox(candidates), kind == "reverse-ranking"
    silent: Exact = 0
    for choices, weight in ballots:
        if not choices:
            silent += weight
        if kind == "approval":
            box.approve(choices, weight)
        elif kind == "score":
            box.value(list(choices.items()), weight)
        elif len(set(choices.values())) == len(choices):
            box.rank(sorted(choices, key=choices.__getitem__, reverse=descending), weight)
        else:
            tiers = defaultdict(list)
            for candidate, rank in choices.items():
                tiers[rank].append(candidate)
            box.rank_tiers([tiers[rank] for rank in sorted(tiers, reverse=descending)], weight)
    if silent:
        notice(f"rows that choose nobody still count as {counted(silent, 'voter')}")
    return box.voters()


def _values(source: _Source, columns: list[Column]) -> dict[str, Exact]:
    """Return the rank or score, or 1 for an approval, of each cell that chooses a candidate."""
    cells, kind = cells_of(columns), source.kind
    if source.description.yes:
        yes = approving(source.description, cells)
        if others := [c for c in cells if c not in yes and (chooses(c) or meaning_of(c) is None)]:
            notice(f"by --yes, these cells do not approve: {listed(others)}")
        return dict.fromkeys(yes, 1)
    numbers = {cell: number for cell in cells if (number := number_in(cell)) is not None}
    marks = {cell for cell in cells if meaning_of(cell) is Mark.YES}
    unfit = {"is neither a mark nor a number": {c for c in cells if meaning_of(c) is None}}
    if kind != "approval":
        unfit["is negative, which no rank or score can be"] = {c for c in numbers if numbers[c] < 0}
        unfit["is a mark, where a rank or score is needed"] = marks
    if kind in ("score", "reverse-ranking"):
        unfit["is a rank, of which the first is best"] = set(filter(words.says_rank, numbers))
    for cause, odd in unfit.items():
        if odd:
            raise source.table.error(columns, odd, cause)
    if kind == "score" and decimal_mark(numbers) == ",":
        grouped = (cell for cell in numbers if re.fullmatch(r"\d{1,3}\.\d{3}", cell))
        numbers.update({cell: typed_amount(cell, "the score", ",") for cell in grouped})
    if kind.endswith("ranking") and 0 in numbers.values():
        notice("a rank of 0 is read as not ranked")
    if kind == "approval" and any(0 < number != 1 for number in numbers.values()):
        notice("every number above 0 is read as approval; --approve-top N takes the first N ranks")
    elif any(number < 0 for number in numbers.values()):
        notice("1 approves, and 0 and negative numbers do not")
    return {**{cell: n for cell, n in numbers.items() if n > 0}, **dict.fromkeys(marks, 1)}


def approving(description: Description, cells: Iterable[str]) -> set[str]:
    """Find the cells that --yes names, whatever their case and however a number is written."""

    def key(cell: str) -> object:
        return number_in(cell) or " ".join(plain(cell).split()).replace(", ", ",")

    keys = {cell: key(cell) for cell in cells}
    known, named = set(keys.values()), items(description.yes or ())
    yes = {key(text): text for text in words.rejoined(named, lambda text: key(text) in known)}
    if known.isdisjoint(yes):
        raise InputError(f"no cell of the ballots is {listed(named)}, as --yes says")
    if absent := [text for text_key, text in yes.items() if text_key not in known]:
        notice(f"--yes names {listed(absent)}, which no cell holds")
    return {cell for cell in keys if keys[cell] in yes}


def _headed_names(source: _Source) -> list[str]:
    """Return the name of each column. An empty one in --candidates is an unnamed write-in."""
    table, columns = source.table, source.columns
    names = source.candidates or [table.headings[column.number - 1] for column in columns]
    if len(names) != len(columns):
        raise table.refusal(f"--candidates has {len(names):,} names for {len(columns):,} columns")
    if not source.candidates:
        require_headings(table, compress(columns, [not name for name in names]))
    if twice := [name for name, count in Counter(names).items() if name and count > 1]:
        cause = f"candidate {quoted(twice[0])} is repeated"
        raise table.refusal(f"{cause}: is this the row of headings?")
    return names


def require_headings(table: Table, unheaded: Iterable[Column]) -> None:
    for column in unheaded:
        used = next((row for row, cell in enumerate(column.cells) if cell), 0)
        raise error_at(table.lines[used], f"{column.name} holds something but has no heading")


def ticked_by_name(column: C, name: str) -> C:
    """Some forms mark a ticked box with its own label."""
    if name not in column.counts or all(meaning_of(cell) is not None for cell in column.counts):
        return column
    return replace(column, cells=["x" if cell == name else cell for cell in column.cells])


def _by_candidate(source: _Source) -> Votes:
    names = _headed_names(source)
    if not source.description.yes:
        source = replace(source, columns=list(map(ticked_by_name, source.columns, names)))
    values, skipped = _values(source, source.columns), source.skipped
    for cell, count in cells_of(source.columns).items():
        if cause := no_vote(cell):
            skipped[cause] += count
    limit = VOTE_FOR.search(source.table.headings[source.columns[0].number - 1])
    allowed = int(limit[1]) if limit and limit[0] not in names[0] else 0

    def ballots() -> Iterator[tuple[Choices, Exact]]:
        for row, count, weight in source.rows():
            votes = [(name, values[c]) for name, c in zip(names, row, strict=True) if c in values]
            if allowed and len(votes) > allowed:
                skipped["overvote"] += count
                votes = []
            elif allowed:
                skipped["undervote"] += count * (allowed - len(votes))
            if (choices := dict(votes)).pop("", None):
                skipped["unnamed write-in"] += count
            yield choices, weight

    return [name for name in names if name], ballots()


def _named(source: _Source, texts: Counter[str]) -> tuple[list[str], dict[str, str]]:
    """Return the candidates whom these texts name, and the candidate for each text."""
    names = naming.spellings(texts, source.candidates)
    naming.report_spellings(names)
    if not names:
        raise source.table.refusal("no cell of the ballots names a candidate")
    causes = {text: naming.not_a_name(text) for text in texts if text not in names}
    for text, cause in causes.items():
        source.skipped[cause or "other name"] += texts[text]
    if others := [text for text, cause in causes.items() if not cause]:
        if absent := sorted(set(source.candidates).difference(names.values())):
            cause = f"--candidates has {listed(absent)}, whom nobody chose"
            raise source.table.refusal(f"{cause}, but not {listed(others)}")
        notice(f"these are no candidates, and choose nobody: {listed(others)}")
    return [*filter(None, source.candidates)] or naming.in_order(names.values()), names


def _by_place(
    source: _Source,
    names: dict[str, str],
    places: Callable[[tuple[str, ...]], Iterable[Sequence[str]]],
) -> Iterator[tuple[Choices, Exact]]:
    """Yield the ballots, given the texts at each place of a row. The first place counts."""
    for row, count, weight in source.rows():
        choices: Choices = {}
        gaps = 0
        for rank, texts in enumerate(places(row), 1):
            for text in texts:
                if text in names and choices.setdefault(names[text], rank) != rank:
                    source.skipped["repeated choice"] += count
            if texts and gaps and source.kind == "ranking":
                source.skipped["skipped rank"] += gaps * count
            gaps = 0 if texts else gaps + 1
        yield choices, weight


def _by_rank(source: _Source) -> Votes:
    lists = {"": [], **naming.at_one_rank(source.columns, source.candidates)}
    candidates, names = _named(source, naming.mentions(source.columns, lists))
    return candidates, _by_place(source, names, lambda row: map(lists.__getitem__, row))


def _in_one_cell(source: _Source) -> Votes:
    column, *others = source.columns
    if others:
        raise source.table.refusal("a ballot in one cell takes one column")
    lists = naming.in_lists(column, source.candidates)
    ties = words.separator_of(column.counts) == ">"
    candidates, names = _named(source, naming.mentions([column], lists))

    def places(row: tuple[str, ...]) -> Iterable[Sequence[str]]:
        if ties and "=" in row[0]:
            return [words.parts_of(tier, "=") for tier in row[0].split(">")]
        return zip(lists.get(row[0], ()))

    return candidates, _by_place(source, names, places)


def require_bubbles(table: Table, columns: Sequence[Column]) -> None:
    """Among the ones and zeros of a record, an X or a star hides a vote."""
    cells = cells_of(columns)
    odd = {c for c in cells if meaning_of(c) is None or number_in(c) not in (None, 0, 1)}
    odd.update(cell for cell in cells if meaning_of(cell) is Mark.YES and "1" in cells)
    if odd:
        cause = "is neither 0 nor 1: if the row is redacted or adds up others, remove it"
        raise table.error(columns, odd, cause)


def _by_bubble(source: _Source) -> Votes:
    require_bubbles(source.table, source.columns)
    headings = source.candidates or [source.table.headings[c.number - 1] for c in source.columns]
    bubbles = [(int(match[2]), match[1]) for match in map(BUBBLE.fullmatch, headings) if match]
    if len(bubbles) != len(source.columns):
        raise source.table.refusal("each column needs a name such as Ann(2), for Ann at rank 2")
    names = {name: name for _, name in bubbles if not words.WRITE_IN.fullmatch(name)}
    marks, ranks = set(filter(chooses, cells_of(source.columns))), sorted(dict(bubbles))
    counts = rows_of(source.columns)

    def places(row: tuple[str, ...]) -> Iterator[Sequence[str]]:
        marked: dict[int, str] = {}
        for rank, name in compress(bubbles, map(marks.__contains__, row)):
            marked[rank] = "overvote" if rank in marked else name
        for name in (name for name in marked.values() if name not in names):
            source.skipped[str(naming.not_a_name(name))] += counts[row]
        return ([marked[rank]] if rank in marked else [] for rank in ranks)

    return list(names), _by_place(source, names, places)


def _by_row(source: _Source) -> Votes:
    table, (voter, candidate, *value) = source.table, source.columns
    if not value and (source.kind != "approval" or source.description.yes):
        raise table.refusal("ranks, scores and marks need a column of their own")
    if not voter.cells[0]:
        raise error_at(table.lines[0], f"{quoted(voter.name)} is empty, and no voter stands above")
    for flag in (column for column in table.columns if no_vote(column.heading)):  # As Hart does.
        pairs = zip(candidate.cells, flag.cells, strict=True)
        candidate = replace(candidate, cells=[flag.heading if chooses(f) else c for c, f in pairs])
    candidates, names = _named(source, candidate.counts)
    values = _values(source, value) if value else {"1": 1}
    voters = voter.filled_down()
    weights: Iterable[Exact] = repeat(1)
    if source.weight:
        # A weight may be written once for each voter, too.
        cells = source.weight.cells
        written = {who: cell for who, cell in zip(voters, cells, strict=True) if cell}
        cells = [cell or written.get(who, "") for who, cell in zip(voters, cells, strict=True)]
        weights = column_of_weights(cells, table.lines)
    ballots: dict[str, tuple[Choices, Exact]] = {}
    cells_given = value[0].cells if value else repeat("1")
    rows = zip(table.lines, voters, candidate.cells, cells_given, weights, strict=False)
    for line, who, text, cell, weight in rows:
        given, first_weight = ballots.setdefault(who, ({}, weight))
        if weight != first_weight:
            raise error_at(line, f"the voter {quoted(who)} has two different weights")
        new = values.get(cell, 0)
        if text in names and (old := given.setdefault(names[text], new)) != new:
            if not source.kind.endswith("ranking"):
                raise error_at(line, f"the voter {quoted(who)} judges {quoted(text)} twice")
            best = min if source.kind == "ranking" and old and new else max
            given[names[text]] = best(old, new)
    voted = (({name: n for name, n in given.items() if n}, w) for given, w in ballots.values())
    return candidates, voted


_READERS = {
    "by-candidate": _by_candidate,
    "by-rank": _by_rank,
    "by-bubble": _by_bubble,
    "in-one-cell": _in_one_cell,
    "by-row": _by_row,
}
