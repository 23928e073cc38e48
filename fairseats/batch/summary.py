"""A finished batch in words."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction

from fairseats.parallel.results import Row
from fairseats.text import amount, counted

HEADINGS = ("File", "Verdict", "Seats", "Voters", "Detail")
_STATUSES = ("error", "undecided", "blocked", "stable")
_MOST_ROWS = 100
_MOST_NOTICES = 20
_MOST_IDS = 8


def status(row: Row) -> str:
    return str(row.get("verdict", "error"))


def table_rows(rows: Sequence[Row]) -> Iterator[Sequence[str]]:
    """Of a long batch, the rows that most need attention."""
    if len(rows) > _MOST_ROWS:
        rows = sorted(rows, key=lambda row: _STATUSES.index(status(row)))
    for row in rows[:_MOST_ROWS]:
        counts = (_number(row[key]) if key in row else "" for key in ("seats", "voters"))
        yield (row["file"], status(row), *counts, "; ".join(_details(row)))
    if len(rows) > _MOST_ROWS:
        yield (f"… and {len(rows) - _MOST_ROWS:,} more", "", "", "", "")


def totals(rows: Sequence[Row]) -> str:
    count = Counter(map(status, rows))
    verdicts = ", ".join(f"{count[name]:,} {name}" for name in ("stable", "blocked", "undecided"))
    return f"{counted(len(rows), 'file')}: {verdicts}, {counted(count['error'], 'error')}."


def grouped_notices(rows: Sequence[Row]) -> Iterator[str]:
    """Each notice once, however many files share it."""
    files = defaultdict(list)
    for row in rows:
        for text in dict.fromkeys(row.get("notices", ())):
            files[text].append(row["file"])
    commonest = sorted(files.items(), key=lambda item: -len(item[1]))
    for text, names in commonest[:_MOST_NOTICES]:
        yield f"{names[0] if len(names) == 1 else counted(len(names), 'file')}: {text}"
    if len(files) > _MOST_NOTICES:
        yield f"the results file holds {counted(len(files) - _MOST_NOTICES, 'more notice')}"


def _details(row: Row) -> Iterator[str]:
    if "error" in row:
        yield row["error"].removeprefix(f"{row['file']}: ")
    elif blocker := row.get("blocker"):
        ids = ", ".join(blocker[:_MOST_IDS]) + ", …" * (len(blocker) > _MOST_IDS)
        yield f"{_number(row['capture'])} prefer {{{ids}}}, threshold {_number(row['threshold'])}"
    elif not row.get("certified"):
        yield "time ran out" if status(row) == "undecided" else "no time was left to certify it"
    if "ratio" in row:
        yield f"ratio {_number(row['ratio'])}"
    elif "ratio_at_least" in row:
        yield f"ratio from {_number(row['ratio_at_least'])} to {_number(row['ratio_at_most'])}"


def _number(text: str | int) -> str:
    return amount(float(text) if text == "inf" else Fraction(text))
