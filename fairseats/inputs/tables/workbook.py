"""The rows of an .xlsx workbook, as the text that a CSV export would hold."""

import html
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from fractions import Fraction
from itertools import chain, islice
from typing import Any

import openpyxl

from fairseats.basics.limits import (
    MAX_COMPRESSION,
    MAX_SHEET_CELLS,
    MAX_SHEET_ROWS,
    MAX_UNPACKED_BYTES,
    require_within,
)
from fairseats.basics.notices import notice
from fairseats.inputs.parsing.delimited import Row
from fairseats.inputs.parsing.messages import quoted
from fairseats.inputs.tables.cells import UNCALCULATED
from fairseats.inputs.tables.table import listed
from reference.errors import InputError, Undecided

_PREFERRED_SHEETS = ("ballots", "votes")
_SAMPLE_ROWS = 60
# openpyxl cannot be asked: it reports fullCalcOnLoad for every workbook that does not mention it.
_NOT_CALCULATED = re.compile(
    rb"""<(?:\w+:)?calcPr\b[^<>]*?\b(?:fullCalcOnLoad=["'](?:1|true)|calcCompleted=["'](?:0|false))"""
)
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_TYPED_NUMBER = re.compile(r"\s*+[-+$€£]?[\d\s'’]*+[.,][\d.,]++\W*+")


def sheet_rows(data: bytes, name: str | None) -> tuple[str, list[Row]]:
    """Return the name and the rows of this sheet, or of the one that holds the ballots."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # About styles and extensions, which do not matter.
            return _sheet_rows(data, name)
    except (InputError, Undecided, MemoryError):
        raise
    except Exception as error:  # A damaged workbook raises nearly anything, in zipfile or openpyxl.
        cause = f"{type(error).__name__}: {str(error)[:100]}"
        raise InputError(f"not an .xlsx workbook, or damaged or cut off ({cause})") from None


def _sheet_rows(data: bytes, name: str | None) -> tuple[str, list[Row]]:
    # zipfile stops at the size that an entry declares, so these sizes cannot mislead.
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        unpacked = sum(entry.file_size for entry in archive.infolist())
        limit = min(MAX_UNPACKED_BYTES, MAX_COMPRESSION * len(data))
        require_within(unpacked, limit, "bytes in the unpacked workbook")
        parts = [part for part in archive.namelist() if part.lower().endswith("workbook.xml")]
        calculated = not any(_NOT_CALCULATED.search(archive.read(part)) for part in parts[:1])
        shared = [part for part in archive.namelist() if part.lower().endswith("sharedstrings.xml")]
        saved = _escaped_underscores(b"".join(map(archive.read, shared[:1])))
    sheet = _ballot_sheet(_open(data, results=False).worksheets, name)
    rows: list[tuple[int, list[Any]]] = []
    formulas: set[tuple[int, int]] = set()
    for line, cells in _rows(sheet):
        rows.append((line, [cell.value for cell in cells]))
        formulas.update((line, i) for i, cell in enumerate(cells) if cell.data_type == "f")
    if formulas:
        rows = _results(_open(data, results=True)[sheet.title], formulas, calculated=calculated)
    return sheet.title, _as_text(rows, saved)


def _open(data: bytes, *, results: bool) -> Any:
    saved = io.BytesIO(data)
    return openpyxl.load_workbook(saved, read_only=True, data_only=results, keep_links=False)


def _ballot_sheet(sheets: list[Any], name: str | None) -> Any:
    """By default it is Ballots or else Votes, even if hidden, or the first visible table."""
    if name is not None:
        sheets, titles = [s for s in sheets if s.title == name], [s.title for s in sheets]
        if not sheets:
            raise InputError(f"--sheet names {quoted(name)}, but the sheets are {listed(titles)}")
    if len(sheets) == 1:
        return sheets[0]
    named = [s for name in _PREFERRED_SHEETS for s in sheets if s.title.strip().lower() == name]
    visible = [sheet for sheet in sheets if sheet.sheet_state == "visible"]
    tables = [sheet for sheet in sheets if _holds_table(sheet)]
    preferred = [*named, *(sheet for sheet in tables if sheet in visible), *visible]
    if not preferred:
        raise InputError("the workbook has no visible sheet")
    chosen = preferred[0]
    if chosen not in visible[:1] or any(sheet is not chosen for sheet in tables):
        notice(
            f"of {len(sheets)} sheets only {quoted(chosen.title)} is read"
            f"{'' if chosen in visible else ', though it is hidden'}: "
            "--sheet names another"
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


def _results(
    sheet: Any, formulas: set[tuple[int, int]], *, calculated: bool
) -> list[tuple[int, list[Any]]]:
    """A program that cannot calculate saves nothing for a formula, or 0."""
    rows, doubtful = [], None
    for line, cells in _rows(sheet):
        values = [cell.value for cell in cells]
        for index, cell in enumerate(cells):
            if (line, index) not in formulas:
                continue
            if (cell.data_type == "n" and cell.value is None) or not (calculated or cell.value):
                values[index] = UNCALCULATED + cell.coordinate
            elif not calculated:
                doubtful = doubtful or cell.coordinate
        rows.append((line, values))
    if doubtful:
        notice(
            f"the formula in {doubtful} counts by its saved result, but the workbook asks to be "
            "recalculated: open and save it in a spreadsheet"
        )
    return rows


def _escaped_underscores(strings: bytes) -> dict[str, str]:
    """openpyxl drops the escape that protects a typed "_x000D_", so recover the saved texts."""
    pieces = strings.decode(errors="replace").split(">") if b"_x005F_" in strings else []
    texts = (html.unescape(piece.partition("<")[0]) for piece in pieces if "_x005F_" in piece)
    return {text.replace("x005F_", ""): text for text in texts}


def _unescaped(text: str) -> str:
    text = _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)).strip("\0"), text)
    text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _as_text(rows: list[tuple[int, list[Any]]], saved: dict[str, str]) -> list[Row]:
    """Beside numbers that were typed as text, a fraction is safe from their decimal mark."""
    cells = chain.from_iterable(enumerate(values) for _, values in rows)
    typed = {i for i, value in cells if isinstance(value, str) and _TYPED_NUMBER.fullmatch(value)}
    for _, values in rows:
        for index, value in enumerate(values):
            if isinstance(value, float):
                text = f"{value:.15g}"  # A spreadsheet's precision: 0.1 + 0.2 is shown as 0.3.
                exposed = index in typed or (typed and re.fullmatch(r"\d{1,3}\.\d{3}", text))
                values[index] = str(Fraction(text)) if exposed else text
            elif isinstance(value, str) and "_x" in value:
                values[index] = _unescaped(saved.get(value, value))
            else:
                values[index] = "" if value is None else str(value)
    return rows
