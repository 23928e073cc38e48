"""Writes results as CSV that is safe to open in a spreadsheet."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from decimal import ROUND_DOWN, Context
from fractions import Fraction

from fairseats.parallel.results import Row
from fairseats.reports.batch_summary import axiom_cells
from reference.display import printable

_NUMBERS = ("voters", "capture", "threshold", "ratio", "ratio_at_least", "ratio_at_most")
_STANDARD = ("quota", "epsilon", "L", "costs", "utility")
COLUMNS = (
    *("file", "verdict", "certified", "seats", *_NUMBERS),
    *("blocker", "blocker_names", "error", "notices"),
    *(*_STANDARD, "costs_ignored", "spent", "overspent", "ratio_blocker"),
)
# Each column of a release keeps its place.
_AFTER_AXIOMS = ("eligible_only", "among_eligible", "caveats")
# Where a spreadsheet splits at another separator, a cell also starts after each one of those.
_FORMULA = re.compile(r"(^|[,;|])(?=[\s\"\ufeff\u200b]*[-=+@－＝＋＠])")
_SPREADSHEET_PRECISION = Context(prec=15, rounding=ROUND_DOWN)


def to_csv(rows: Iterable[Row], axioms: Sequence[str] = ()) -> str:
    text = io.StringIO()
    text.write("\ufeff")  # Without this mark, Excel does not read UTF-8.
    writer = csv.writer(text)
    columns = (*COLUMNS, *axioms, *_AFTER_AXIOMS)
    writer.writerow(columns)
    for row in rows:
        cells = {"verdict": "error", **row, **row.get("standard", {}), **axiom_cells(row)}
        if "standard" in row:
            cells.setdefault("costs_ignored", False)
        writer.writerow(_without_formulas(_text(column, cells.get(column))) for column in columns)
    return text.getvalue()


def _text(column: str, value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, list):
        return " | ".join(map(str, value))
    if isinstance(value, bool):
        return str(value).lower()
    # A spreadsheet would take 7/12 for a date.
    if column in (*_NUMBERS, "epsilon", "spent") and "/" in str(value):
        return str(_SPREADSHEET_PRECISION.divide(*Fraction(str(value)).as_integer_ratio()))
    return str(value)


def _without_formulas(text: str) -> str:
    return _FORMULA.sub(r"\1'", printable(text))
