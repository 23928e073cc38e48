"""The rows of an .xlsx workbook, as the text that a CSV export would hold."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice
from typing import Any

import openpyxl

from fairseats.formats.delimited import Row
from fairseats.formats.messages import error_at, quoted
from fairseats.limits import (
    MAX_COMPRESSION,
    MAX_SHEET_CELLS,
    MAX_SHEET_ROWS,
    MAX_UNPACKED_BYTES,
    require_within,
)
from fairseats.notices import notice
from reference.errors import InputError, Undecided

_PREFERRED_SHEETS = ("ballots", "votes")
_SAMPLE_ROWS = 60


def sheet_rows(data: bytes) -> list[Row]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # About styles and extensions, which do not matter.
            return _sheet_rows(data)
    except (InputError, Undecided, MemoryError):
        raise
    except Exception as error:  # A damaged workbook raises nearly anything, in zipfile or openpyxl.
        cause = f"{type(error).__name__}: {str(error)[:100]}"
        raise InputError(f"not an .xlsx workbook, or damaged or cut off ({cause})") from None


def _sheet_rows(data: bytes) -> list[Row]:
    # zipfile stops at the size that an entry declares, so these sizes cannot mislead.
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        unpacked = sum(entry.file_size for entry in archive.infolist())
    limit = min(MAX_UNPACKED_BYTES, MAX_COMPRESSION * len(data))
    require_within(unpacked, limit, "bytes in the unpacked workbook")
    sheet = _ballot_sheet(_open(data, results=False))
    rows = []
    formulas: set[tuple[int, int]] = set()
    for line, cells in _rows(sheet):
        rows.append((line, [_text(cell.value) for cell in cells]))
        formulas.update((line, i) for i, cell in enumerate(cells) if cell.data_type == "f")
    if formulas:
        rows = _results(_open(data, results=True)[sheet.title], formulas)
    return rows


def _open(data: bytes, *, results: bool) -> Any:
    return openpyxl.load_workbook(
        io.BytesIO(data), read_only=True, data_only=results, keep_links=False
    )


def _ballot_sheet(workbook: Any) -> Any:
    """The sheet named Ballots or Votes, or else the first that holds a table."""
    sheets = [sheet for sheet in workbook.worksheets if sheet.sheet_state == "visible"]
    if not sheets:
        raise InputError("the workbook has no visible sheet")
    if len(sheets) == 1:
        return sheets[0]
    named = [sheet for sheet in sheets if sheet.title.strip().lower() in _PREFERRED_SHEETS]
    tables = [sheet for sheet in sheets if _holds_table(sheet)]
    chosen = [*named, *tables, *sheets][0]
    if chosen is not sheets[0] or len(tables) > 1:
        notice(
            f"of {len(sheets)} sheets only {quoted(chosen.title)} is read: "
            "the one named 'Ballots' or 'Votes', or else the first table"
        )
    return chosen


def _holds_table(sheet: Any) -> bool:
    top = islice(_rows(sheet), _SAMPLE_ROWS)
    widths = [sum(cell.value is not None for cell in cells) for _, cells in top]
    return max(widths, default=0) > 1 and sum(map(bool, widths)) > 1


def _rows(sheet: Any) -> Iterator[tuple[int, Any]]:
    sheet.reset_dimensions()  # The declared size is often wrong, and may be huge.
    cell_count = 0
    for line, cells in enumerate(sheet.iter_rows(), 1):
        cell_count += len(cells)
        require_within(line, MAX_SHEET_ROWS, "rows in a sheet")
        require_within(cell_count, MAX_SHEET_CELLS, "cells in a sheet")
        yield line, cells


def _results(sheet: Any, formulas: set[tuple[int, int]]) -> list[Row]:
    """A formula that was never calculated must not pass for an empty cell."""
    rows = []
    for line, cells in _rows(sheet):
        for index, cell in enumerate(cells):
            if (line, index) in formulas and cell.value is None and cell.data_type == "n":
                cause = f"the formula in {cell.coordinate} has no saved result"
                raise error_at(line, f"{cause}: open and save the workbook in a spreadsheet")
        rows.append((line, [_text(cell.value) for cell in cells]))
    return rows


def _text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"  # A spreadsheet's precision: 0.1 + 0.2 is shown as 0.3.
    return "" if value is None else str(value)
