"""Ballot tables: a row for each voter and a column for each candidate."""

import re
from collections import defaultdict
from collections.abc import Iterable
from itertools import islice

from fairseats.formats import blt
from fairseats.formats.ballots import BallotBox
from fairseats.formats.decoding import decode
from fairseats.formats.delimited import Row, filled_rows, find_separator, rows, trimmed, unpadded
from fairseats.formats.messages import CUT_OFF, error_at, on_line, quoted
from fairseats.formats.numbers import column_of_weights
from fairseats.formats.table_cells import Grid, interpret, meaning_of
from fairseats.formats.table_columns import Columns, assign
from fairseats.limits import MAX_CANDIDATES, MAX_CELLS, require_within
from fairseats.notices import notice
from fairseats.text import counted
from reference.election import Election
from reference.errors import InputError
from reference.voters import Exact

_TITLE_ROWS = 30
_DECLARED_SEPARATOR = re.compile(r'"?sep=([^\w\n"])"?[,;]*+(?=\n)', re.IGNORECASE)
_TOTAL = re.compile(r"(?:grand )?(?:totals?|sum|summe|suma|razem)(?: votes)?:?", re.IGNORECASE)


def parse(data: bytes, extension: str, ballots: str | None, encoding: str | None) -> Election:
    if extension == ".xlsx":
        from fairseats.formats.workbook import sheet_rows

        return _election(sheet_rows(data), ballots)
    text = decode(data, encoding)
    declared = _DECLARED_SEPARATOR.match(text)
    text = text[declared.end() :] if declared else text
    separator = declared[1] if declared else find_separator(text)
    text = unpadded(text, separator)
    sample = list(islice(filled_rows(text, separator), _TITLE_ROWS))
    if blt.is_scottish(sample, text, table_expected=ballots is not None):
        return blt.parse_scottish(text, separator)
    return _election(_whole_rows(text, separator), ballots)


def _whole_rows(text: str, separator: str) -> Iterable[Row]:
    """The rows, of which the last may not be the only short one if the text stops within it."""
    widths: set[int] = set()
    line, width = 0, 0
    for line, cells in rows(text, separator):
        if width > 1:
            widths.add(width)
        width = len(cells)
        yield line, cells
    if text.rpartition("\n")[2].strip() and len(widths) == 1 and width < min(widths):
        raise error_at(line, f"the last row has {width} of {min(widths)} cells: {CUT_OFF}")


def _election(table: Iterable[Row], ballots: str | None) -> Election:
    filled, cleared = _filled(table)
    start = _header_index(filled[:_TITLE_ROWS])
    title = " ".join(" ".join(filled[0][1]).lstrip("#").split()) if start else None
    header, body = _squared(filled[start], filled[start + 1 :])
    if start:
        notice(f"line {header[0]} is read as the headings, and what is above it as a title")
    columns = assign(header, body)
    if not columns.ids and columns.weight is None:
        _warn_of_doubts(header, [line for line in cleared if line > header[0]])
    weights, lines = _count_rows(body, columns)
    grid = Grid(tuple(columns.candidates), lines)
    kind, ranks = interpret(grid, ballots)
    box = BallotBox(grid.candidates)
    for row, weight in weights.items():
        tiers = defaultdict(list)
        for candidate, cell in zip(grid.candidates, row, strict=True):
            if cell in ranks:
                tiers[ranks[cell] if kind == "ranking" else 1].append(candidate)
        if kind == "ranking":
            box.rank_tiers([tiers[rank] for rank in sorted(tiers)], weight)
        else:
            box.approve(tiers[1], weight)
    if empty := [row for row in lines if ranks.keys().isdisjoint(row)]:
        notice(
            f"line {lines[empty[0]]}: rows like this one choose nobody, and still count as "
            f"{counted(sum(weights[row] for row in empty), 'voter')}"
        )
    return Election(tuple(grid.candidates), box.voters(), title=title)


def _filled(table: Iterable[Row]) -> tuple[list[Row], list[int]]:
    """The rows that hold something, and the lines of those that hold only empty cells."""
    filled, cleared, cells_seen = [], [], 0
    for line, cells in table:
        cells_seen += len(cells)
        if cells_seen > MAX_CELLS or len(cells) > MAX_CANDIDATES:
            with on_line(line):
                require_within(len(cells), MAX_CANDIDATES, "columns")
                require_within(cells_seen, MAX_CELLS, "cells")
        if kept := trimmed(cells):
            filled.append((line, kept))
        elif len(cells) > 1:
            cleared.append(line)
    if not filled:
        raise InputError("the table is empty")
    return filled, cleared


def _header_index(top: list[Row]) -> int:
    """The first row of several cells, unless a later row of words is wider: then it is a title."""
    best, most = 0, 1
    for index, (_, cells) in enumerate(top):
        texts = [cell for cell in cells if cell]
        wordy = all(meaning_of(cell) is None for cell in texts[1:])
        if len(texts) > most and (most == 1 or wordy):
            best, most = index, len(texts)
        elif most > 1 and not wordy:
            break  # The ballots have begun.
    return best


def _squared(header: Row, body: list[Row]) -> tuple[Row, list[Row]]:
    """All rows at one width, without totals, comments and headings that are printed again."""
    line, headings = header
    again = headings if None in map(meaning_of, headings) else None
    ballots: list[Row] = []
    others: list[Row] = []
    for row in body:
        label = next(filter(None, row[1]))
        skipped = row[1] == again or label.startswith("# ") or _TOTAL.fullmatch(label)
        (others if skipped else ballots).append(row)
    while len(ballots) > 1 and _is_footnote(ballots[-1][1], ballots[:_TITLE_ROWS]):
        others.insert(0, ballots.pop())
    if others:
        notice(f"line {others[0][0]}: totals, notes and headings are no ballots ({len(others):,})")
    if not ballots:
        raise error_at(line, "the election has no voters: no row follows the headings")
    width = max(len(cells) for _, cells in [header, *ballots])
    require_within(width * len(ballots), MAX_CELLS, "cells")
    for _, cells in [header, *ballots]:
        cells += [""] * (width - len(cells))
    headings[0] = headings[0].removeprefix("# ")  # As NumPy writes them.
    return (line, [" ".join(heading.split()) for heading in headings]), ballots


def _is_footnote(cells: list[str], sample: list[Row]) -> bool:
    """Text alone in a row, and unlike the first cells of ballots, which are not free text."""
    if len(cells) > 1 or meaning_of(cells[0]) is not None:
        return False
    shapes = {_shape(row[0]) for _, row in sample if len(row) > 1}
    if all(meaning_of(row[0]) is not None for _, row in sample if len(row) > 1):
        return bool(shapes) and (" " in cells[0] or not cells[0][0].isalnum())
    return len(shapes) == 1 and "0" in min(shapes) and _shape(cells[0]) not in shapes


def _shape(text: str) -> str:
    return re.sub(r"[^\W\d]+", "a", re.sub(r"\d+", "0", text))


def _warn_of_doubts(header: Row, cleared: list[int]) -> None:
    """What a column of ids would have settled."""
    line, headings = header
    if all(meaning_of(heading) is not None for heading in headings):
        notice(f"line {line} looks like a ballot, but is read as the candidates' names")
    if cleared:
        notice(
            f"line {cleared[0]}: rows of empty cells are skipped ({len(cleared):,}); "
            "to count one as a voter who chooses nobody, put 0 in it"
        )


def _count_rows(
    body: list[Row], columns: Columns
) -> tuple[dict[tuple[str, ...], Exact], dict[tuple[str, ...], int]]:
    """The weight of each distinct row of candidates' cells, and the line where it first occurs."""
    for index in columns.ids[:1]:
        _warn_of_repeated_ids(body, index)
    indices = list(columns.candidates.values())
    weights: dict[tuple[str, ...], Exact] = {}
    lines: dict[tuple[str, ...], int] = {}
    for (line, cells), weight in zip(body, _weights(body, columns.weight), strict=True):
        row = tuple(map(cells.__getitem__, indices))
        weights[row] = weights.get(row, 0) + weight
        lines.setdefault(row, line)
    return weights, lines


def _weights(body: list[Row], index: int | None) -> list[Exact]:
    if index is None:
        return [1] * len(body)
    return column_of_weights([cells[index] for _, cells in body], [line for line, _ in body])


def _warn_of_repeated_ids(body: list[Row], index: int) -> None:
    first: dict[str, int] = {}
    repeats = [
        (line, cells[index])
        for line, cells in body
        if cells[index] and first.setdefault(cells[index], line) != line
    ]
    if repeats:
        line, name = repeats[0]
        notice(
            f"line {line}: the id {quoted(name)} is repeated, and each row counts as a voter "
            f"(such rows: {len(repeats):,})"
        )
