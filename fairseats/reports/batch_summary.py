"""Puts a finished batch into words."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction

from fairseats.basics.text import amount, counted, shortened
from fairseats.parallel.results import Row

_STATUSES = ("error", "undecided", "blocked", "stable")
_MOST_ROWS = 100
_MOST_NOTICES = 20
_MOST_IDS = 8


def status(row: Row) -> str:
    return str(row.get("verdict", "error"))


def headings(axioms: Sequence[str]) -> Sequence[str]:
    return ("File", "Verdict", *axioms, "Seats", "Voters", "Detail")


def axiom_cells(row: Row) -> dict[str, str]:
    found = {name: finding["verdict"] for name, finding in row.get("axioms", {}).items()}
    return found | dict.fromkeys(row.get("left_out", ()), "left out")


def table_rows(rows: Sequence[Row], axioms: Sequence[str]) -> Iterator[Sequence[str]]:
    """Yield the table's rows. A long batch shows those that most need attention."""
    if len(rows) > _MOST_ROWS:
        rows = sorted(rows, key=lambda row: _STATUSES.index(status(row)))
    for row in rows[:_MOST_ROWS]:
        counts = (_number(row[key]) if key in row else "" for key in ("seats", "voters"))
        verdicts = (axiom_cells(row).get(name, "") for name in axioms)
        yield (row["file"], status(row), *verdicts, *counts, "; ".join(_details(row)))
    if len(rows) > _MOST_ROWS:
        yield (f"… and {len(rows) - _MOST_ROWS:,} more", *[""] * (len(headings(axioms)) - 1))


def totals(rows: Sequence[Row]) -> str:
    count = Counter(map(status, rows))
    verdicts = ", ".join(f"{count[name]:,} {name}" for name in ("stable", "blocked", "undecided"))
    return f"{counted(len(rows), 'file')}: {verdicts}, {counted(count['error'], 'error')}."


def remarks(rows: Sequence[Row], axioms: Sequence[str]) -> Iterator[str]:
    """Say what the totals do not: how the other axioms fared, and what qualifies the verdicts."""
    for name in axioms:
        count = Counter(axiom_cells(row).get(name) for row in rows)
        verdicts = ("holds", "fails", "undecided", "left out")
        if found := [f"{verdict} in {count[verdict]:,}" for verdict in verdicts if count[verdict]]:
            yield f"{name}: {', '.join(found)}."
    if ignored := sum(bool(row.get("costs_ignored")) for row in rows):
        yield (
            f"Costs were ignored in {counted(ignored, 'file')} with a budget: each project took "
            "one seat. Give --costs for the verdict under the budget, which may be the opposite."
        )
    if unsettled := sum("ratio_at_least" in row for row in rows):
        yield (
            f"Time ran out on the ratio of {counted(unsettled, 'file')}, which leaves only bounds. "
            "A median or mean of the other ratios is biased."
        )
    if with_caveats := sum(bool(row.get("caveats")) for row in rows):
        yield f"The results hold caveats for {counted(with_caveats, 'file')}: read them first."


def grouped_notices(rows: Sequence[Row]) -> Iterator[str]:
    """Yield each notice once, however many files share it."""
    files = defaultdict(list)
    for row in rows:
        for text in dict.fromkeys(row.get("notices", ())):
            files[text].append(row["file"])
    for text in sorted(files, key=lambda text: -len(files[text]))[:_MOST_NOTICES]:
        names = files[text]
        yield f"{names[0] if len(names) == 1 else counted(len(names), 'file')}: {text}"
    if len(files) > _MOST_NOTICES:
        yield f"the results file holds {counted(len(files) - _MOST_NOTICES, 'more notice')}"


def _details(row: Row) -> Iterator[str]:
    if "error" in row:
        yield row["error"].removeprefix(f"{row['file']}: ")
    elif blocker := row.get("blocker"):
        ids = ", ".join(shortened(blocker, _MOST_IDS))
        yield f"{_number(row['capture'])} prefer {{{ids}}}, threshold {_number(row['threshold'])}"
    elif not row.get("certified"):
        yield "time ran out" if status(row) == "undecided" else "no time was left to certify it"
    if "among_eligible" in row:
        yield f"{row['among_eligible']} among the eligible projects"
    if row.get("eligible_only"):
        yield "eligible projects only"
    if row.get("costs_ignored"):
        yield "costs ignored"
    if row.get("overspent"):
        yield "over the budget"
    if "ratio" in row:
        yield f"ratio {_number(row['ratio'])}"
    elif "ratio_at_least" in row:
        yield f"ratio from {_number(row['ratio_at_least'])} to {_number(row['ratio_at_most'])}"


def _number(text: str | int) -> str:
    return amount(float(text) if text == "inf" else Fraction(text))
