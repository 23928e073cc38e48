"""Rows with fewer or more cells than there are headings, whose cells may have shifted."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

from fairseats.basics.notices import notice
from fairseats.inputs.parsing.messages import error_at
from fairseats.inputs.tables import cells as words
from fairseats.inputs.tables.cells import chooses, meaning_of
from fairseats.inputs.tables.description import as_text
from fairseats.inputs.tables.proposing.advice import Doubt, reading
from fairseats.inputs.tables.proposing.form import Field, Form
from fairseats.inputs.tables.proposing.vocabulary import is_question
from fairseats.inputs.tables.table import cells_of
from reference.errors import InputError


def require_every_heading(form: Form, columns: list[Field]) -> None:
    """R writes each row's name, but no heading above it."""
    first, last, size = form.columns[0], form.columns[-1], len(form.lines)
    if last.heading or set(form.widths) != {form.heading_width + 1} or columns == form.columns[1:]:
        return
    numbered = last.serial and (size > 3 or last.cells[0] == "0")
    if first.distinct and last.readable and size > 1 and not numbered:
        names = as_text(column.heading for column in form.columns[:-1])
        span = f"column 2-{last.number}"
        shifted = reading("the first names the row", columns=span, candidates=names)
        cause = error_at(form.lines[0], "every row has one cell more than the headings")
        readings = [] if any(column.role for column in form.columns) else [shifted]
        raise Doubt(cause, *readings, remedy="add the heading that is missing")


@contextmanager
def every_cell(form: Form, columns: list[Field]) -> Iterator[None]:
    """Refuse rows that lack a cell, unless their writer may just leave out empty last cells."""
    widths = Counter(form.widths)
    votes = [c for c in columns if c.heading and not (c.role or is_question(c.heading))]
    need = next((c.number for c in reversed(votes) if c.number <= min(widths) or c.readable), 0)
    if need <= min(widths):
        yield
        return
    votes = [column for column in votes if column.readable]
    short = [row for row, width in enumerate(form.widths) if width < need]
    width = form.widths[short[0]]
    lack = f"line {form.lines[short[0]]}: the row has {width} cells under {need} headings"
    refusal = InputError(f"{lack}, so its cells may have shifted: put in what is missing")
    alike = widths[width] >= max(3, len(form.lines) - 2)
    ends_empty = any(
        form.widths[r] == width and not form.columns[width - 1].cells[r] for r in short
    )
    never_used = len(short) > 4 and 1 < width == need - 1
    # The last ranks and a write-in are often left unused.
    spare = votes[-1].rank or words.WRITE_IN.fullmatch(votes[-1].heading)
    skipped = any(_is_skipped(column, short) for column in form.columns[1:width])
    evident = skipped or _writes_zeros(votes, widths) or (alike and (ends_empty or never_used))
    if evident and not spare:
        raise refusal
    if alike or not (spare or len(short) == len(form.lines)):
        notice(f"{lack}, and the last cells are taken to be the missing ones")
    try:
        yield
    except Doubt as doubt:
        raise (refusal if alike and (width == need - 1 or not spare) else doubt) from None


def _writes_zeros(votes: list[Field], widths: Counter[int]) -> bool:
    """Say whether no cell is empty, because an unchosen candidate gets a 0 or a No."""
    lacking = [sum(count for width, count in widths.items() if width < c.number) for c in votes]
    written = all(c.cells.count("") == count for c, count in zip(votes, lacking, strict=True))
    return written and not all(map(chooses, cells_of(votes)))


def _is_skipped(column: Field, short: list[int]) -> bool:
    """Say whether it holds words in the whole rows, and votes in the short ones."""
    whole = sum(count for cell, count in column.counts.items() if meaning_of(cell) is None)
    cells = [column.cells[row] for row in short]
    votes = None not in map(meaning_of, cells) and (any(cells) or len(column.counts) == 1)
    return votes and 0 < whole == len(column.cells) - len(short)
