"""A table as columns of text."""

from array import array
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import compress

from fairseats.inputs.parsing.messages import error_at, quoted
from fairseats.inputs.tables.cells import COUNTED, parts_of, separator_of
from reference.errors import InputError


@dataclass(eq=False)
class Column:
    number: int
    heading: str
    cells: list[str]

    @property
    def name(self) -> str:
        return self.heading or f"column {self.number}"

    @property
    def short_name(self) -> str:
        return self.name

    @cached_property
    def counts(self) -> Counter[str]:
        """How often each text occurs, the empty one aside."""
        return Counter(filter(None, self.cells))

    @cached_property
    def lists(self) -> dict[str, list[str]]:
        """The parts of each text, if it is taken for a list."""
        separator = separator_of(self.counts) or ";"
        return {cell: parts_of(cell, separator) for cell in self.counts}

    def filled_down(self) -> list[str]:
        """Return the cells, where an empty one stands for the one above."""
        above = ""
        return [above := cell or above for cell in self.cells]

    def refill(self, cells: list[str]) -> None:
        self.cells = cells
        for name in list(vars(self)):
            if isinstance(getattr(type(self), name, None), cached_property):
                del vars(self)[name]


@dataclass
class Table:
    line: int  # Of the headings.
    headings: list[str]
    columns: Sequence[Column]
    lines: Sequence[int]
    widths: Sequence[int]  # The number of cells that each row had in the file.
    heading_width: int
    title: str | None
    cleared: Sequence[int]  # The lines of rows that hold only empty cells.
    counted: Column | None = None  # The counts that stood before the ballots.

    def refusal(self, cause: str) -> InputError:
        return error_at(self.line, cause)

    def error(self, columns: Iterable[Column], cells: Collection[str], cause: str) -> InputError:
        """Point at the first of these cells."""
        places = [
            (next(row for row, cell in enumerate(column.cells) if cell in cells), column)
            for column in columns
            if not column.counts.keys().isdisjoint(cells)
        ]
        row, column = min(places, key=lambda place: place[0])
        place = f"{quoted(column.cells[row])} under {quoted(column.short_name)}"
        return error_at(self.lines[row], f"{place} {cause}")

    def keep(self, rows: Sequence[bool]) -> None:
        if not any(rows):
            raise self.refusal("the election has no voters: no row holds a ballot")
        self.lines = array("q", compress(self.lines, rows))
        self.widths = array("q", compress(self.widths, rows))
        for column in filter(None, [*self.columns, self.counted]):
            column.refill(list(compress(column.cells, rows)))

    def take_counts(self, column: Column) -> Column:
        """Part the 5 of "5x2" or "5:Ann" from the rest. A row without a count has one voter."""
        if self.counted is None:
            found = {cell: match for cell in column.counts if (match := COUNTED.fullmatch(cell))}
            counts = [found[cell][1] if cell in found else "1" for cell in column.cells]
            self.counted = Column(column.number, column.heading, counts)
            column.refill([found[cell][2] if cell in found else cell for cell in column.cells])
        return self.counted


def rows_of(columns: Iterable[Column]) -> Counter[tuple[str, ...]]:
    """Count the distinct rows of these columns, in the order in which they first occur."""
    return Counter(zip(*(column.cells for column in columns), strict=True))


def cells_of(columns: Iterable[Column]) -> Counter[str]:
    """Count the texts of these columns, in the order of the columns."""
    total: Counter[str] = Counter()
    for column in columns:
        total.update(column.counts)
    return total


def listed(names: Sequence[str], most: int = 6) -> str:
    """The last is always shown, since a column that does not belong is usually at one end."""
    ends = [*names[: most - 2], names[-1]] if len(names) > most else names
    *shown, last = (quoted(name if len(name) <= 40 else name[:39] + "…") for name in ends)
    more = [f"{len(names) - len(ends):,} more"] * (len(names) > most)
    return ", ".join([*shown, *more, last])
