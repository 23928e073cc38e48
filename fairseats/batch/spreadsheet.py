"""Results as CSV that is safe to open in a spreadsheet."""

import csv
import io
import re
from collections.abc import Iterable
from decimal import ROUND_DOWN, Context
from fractions import Fraction

from fairseats.parallel.results import Row
from fairseats.text import printable

_NUMBERS = ("voters", "capture", "threshold", "ratio", "ratio_at_least", "ratio_at_most")
COLUMNS = (
    *("file", "verdict", "certified", "seats", *_NUMBERS),
    *("blocker", "blocker_names", "error", "notices"),
)
# Where a spreadsheet splits at another separator, a cell also starts after each one of those.
_FORMULA = re.compile(r"(^|[,;|])(?=[\s\"\ufeff\u200b]*[-=+@－＝＋＠])")
_SPREADSHEET_PRECISION = Context(prec=15, rounding=ROUND_DOWN)


def to_csv(rows: Iterable[Row]) -> str:
    text = io.StringIO()
    text.write("\ufeff")  # Without this mark, Excel does not read UTF-8.
    writer = csv.writer(text)
    writer.writerow(COLUMNS)
    for row in rows:
        cells = {"verdict": "error", **row}
        writer.writerow(_defused(_text(column, cells.get(column, ""))) for column in COLUMNS)
    return text.getvalue()


def _text(column: str, value: object) -> str:
    if isinstance(value, list):
        return " | ".join(map(str, value))
    if isinstance(value, bool):
        return str(value).lower()
    if column in _NUMBERS and "/" in str(value):  # A spreadsheet would take 7/12 for a date.
        return str(_SPREADSHEET_PRECISION.divide(*Fraction(str(value)).as_integer_ratio()))
    return str(value)


def _defused(text: str) -> str:
    return _FORMULA.sub(r"\1'", printable(text))
