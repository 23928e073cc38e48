"""From a file to a table, whose headings are the first row that is not skipped."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, zip_longest

from fairseats.basics.limits import MAX_CANDIDATES, MAX_CELLS, require_within
from fairseats.basics.notices import notice
from fairseats.inputs.parsing.delimited import Row, rows, trimmed, unpadded
from fairseats.inputs.parsing.messages import CUT_OFF, error_at, on_line
from fairseats.inputs.tables.description import Description
from fairseats.inputs.tables.table import Column, Table
from reference.errors import InputError

_ROWS_AT_ONCE = 2048
_MOST_SHARED = 50_000  # A column with more distinct texts holds ids, which are not worth sharing.


@dataclass
class TableFile:
    """Holds a text, or else the rows of a workbook's sheet."""

    text: str = ""
    sheet: Sequence[Row] = ()

    def rows(self, description: Description, left_out: list[Row]) -> Iterator[Row]:
        """Yield the rows that are not skipped. `left_out` gets the others."""
        separator = description.separator_sign or ","
        found = self.sheet or rows(unpadded(self.text, separator), separator)
        return _without(found, description.skipped_lines(), left_out)

    def table(self, description: Description) -> Table:
        cleared: list[int] = []
        left_out: list[Row] = []
        widths = array("q")
        filled = _filled(self.rows(description, left_out), cleared, widths)
        line, cells = next(filled, (0, []))
        if not cells:
            raise InputError("the table is empty")
        headings = [" ".join(cell.split()) for cell in cells]
        headings[0] = headings[0].removeprefix("# ")  # As NumPy writes them.
        columns = [Column(number, heading, []) for number, heading in enumerate(headings, 1)]
        if not (lines := _fill(columns, filled)):
            raise error_at(line, "the election has no voters: no row follows the headings")
        last = max([lines[-1], *cleared[-1:], *(number for number, _ in left_out[-1:])])
        if last == lines[-1] and self.text[self.text.rfind("\n") + 1 :].strip():
            usual = set(widths[:-1]) - {1}
            if len(usual) == 1 and widths[-1] < min(usual):
                cause = f"the last row has {widths[-1]} of {min(usual)} cells"
                raise error_at(last, f"{cause}: {CUT_OFF}")
        # A skipped row of headings may name columns that nobody has filled in.
        width = max((len(trimmed(cells)) for _, cells in left_out[:3]), default=0)
        require_within(width * len(lines), MAX_CELLS, "cells")
        columns += [Column(n + 1, "", [""] * len(lines)) for n in range(len(columns), width)]
        above = (" ".join(cells).strip() for number, cells in left_out if number < line)
        title = next((" ".join(text.lstrip("#").split()) for text in above if text), None)
        headings += [""] * (len(columns) - len(headings))
        cleared = [number for number in cleared if number > line]
        return Table(line, headings, columns, lines, widths[1:], widths[0], title, cleared)


def _without(rows: Iterable[Row], spans: Sequence[range], left_out: list[Row]) -> Iterator[Row]:
    """Yield the rows that start in none of these spans of lines, which are in order."""
    rows, waiting = iter(rows), list(reversed(spans))
    for row in rows if waiting else ():
        while waiting and waiting[-1].stop <= row[0]:
            waiting.pop()
        if waiting and row[0] in waiting[-1]:
            left_out.append(row)
        else:
            yield row
        if not waiting:
            break
    if waiting and not (left_out and left_out[-1][0] >= waiting[0].start):
        notice(f"--skip-rows names line {waiting[0].start}, which is past the last row")
    yield from rows


def _filled(rows: Iterable[Row], cleared: list[int], widths: "array[int]") -> Iterator[Row]:
    """Yield the rows that hold something, and record their widths and the others' lines."""
    cells_seen = 0
    for line, cells in rows:
        cells_seen += (width := len(cells))
        if cells_seen > MAX_CELLS or width > MAX_CANDIDATES:
            with on_line(line):
                require_within(width, MAX_CANDIDATES, "columns")
                require_within(cells_seen, MAX_CELLS, "cells")
        if kept := trimmed(cells):
            widths.append(width)
            yield line, kept
        elif width > 1:
            cleared.append(line)


def _fill(columns: list[Column], rows: Iterator[Row]) -> "array[int]":
    """Put the rows into the columns, where equal cells share one string. Return their lines."""
    lines = array("q")
    shared: list[dict[str, str]] = []
    while some := list(islice(rows, _ROWS_AT_ONCE)):
        numbers, cells = zip(*some, strict=True)
        width = max(len(columns), *map(len, cells))
        require_within(width * (len(lines) + len(some)), MAX_CELLS, "cells")
        columns += [Column(n + 1, "", [""] * len(lines)) for n in range(len(columns), width)]
        shared += [{} for _ in range(len(shared), width)]
        parts = zip_longest(*cells, fillvalue="")
        for column, known in zip(columns, shared, strict=True):
            part = next(parts, None) or [""] * len(some)
            if '="' in "".join(part[:5]):  # So that a spreadsheet takes it for text.
                part = [cell[2:-1] if cell[:2] + cell[-1:] == '=""' else cell for cell in part]
            column.cells += map(known.setdefault, part, part) if len(known) < _MOST_SHARED else part
        lines.extend(numbers)
    return lines
