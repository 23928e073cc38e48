"""A table with what has been found out about it so far: a `Form`, whose columns are `Field`s."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from fairseats.basics.notices import notice
from fairseats.inputs.tables.cells import Mark, chooses, is_amount, meaning_of, number_in
from fairseats.inputs.tables.finder import Finder
from fairseats.inputs.tables.proposing.advice import Reading, reading
from fairseats.inputs.tables.proposing.vocabulary import Role, role_of, squeezed
from fairseats.inputs.tables.table import Column, Table
from reference.voters import Exact


@dataclass(eq=False)
class Field(Column):
    """`question`, `candidate` and `rank` are the parts of a heading such as "Board [Ann]"."""

    code: str = ""
    question: str | None = None
    candidate: str | None = None
    rank: int | None = None
    is_candidate: bool = False  # Whatever the heading suggests.

    @property
    def role(self) -> Role | None:
        return None if self.is_candidate else role_of(self.heading)

    @property
    def short_name(self) -> str:
        return self.candidate or self.name

    @property
    def word(self) -> str:
        return squeezed(self.heading)

    @cached_property
    def readable(self) -> bool:
        """Whether it holds only marks, numbers and blanks."""
        worded = (cell for cell in self.counts if len(cell) > 9 or not cell.isdecimal())
        return None not in map(meaning_of, worded)

    @cached_property
    def marked(self) -> bool:
        return any(meaning_of(cell) is Mark.YES for cell in self.counts if not cell.isdecimal())

    @cached_property
    def chosen(self) -> bool:
        return any(map(chooses, self.counts))

    @cached_property
    def top(self) -> Exact:
        return max((number_in(cell) or 0 for cell in self.counts), default=0)

    @cached_property
    def full(self) -> bool:
        return all(self.cells)

    @cached_property
    def amounts(self) -> bool:
        """Whether it is mostly filled, and with nothing but numbers."""
        return (
            2 * self.counts.total() > len(self.cells)
            and all(is_amount(cell) or meaning_of(cell) is Mark.BLANK for cell in self.counts)
            and any(map(is_amount, self.counts))
        )

    @property
    def distinct(self) -> bool:
        return len(self.counts) == len(self.cells)

    @cached_property
    def serial(self) -> bool:
        start = number_in(self.cells[0])
        if len(self.cells) < 2 or not isinstance(start, int):
            return False
        numbered = enumerate(self.cells, start)
        return all(cell == str(number) or number_in(cell) == number for number, cell in numbered)


@dataclass
class Form(Table):
    columns: list[Field]
    is_record: bool = False  # A voting machine wrote it.
    dropped: list[int] = field(default_factory=list)  # The lines that are no ballots.

    @cached_property
    def find(self) -> Finder[Field]:
        """A field also goes by its question, as in "Board (Vote For=2)", candidate or code."""

        def names(c: Field) -> list[str]:
            question, codes = c.question or "", (c.code, c.code.rpartition("_")[0])
            return [c.heading, question, c.candidate or "", question.partition(" (")[0], *codes]

        return Finder(self.line, self.columns, names)

    def drop(self, rows: Iterable[int], cause: str = "") -> None:
        if gone := set(rows):
            if cause:
                notice(f"line {self.lines[min(gone)]}: {cause} ({len(gone):,})")
            self.dropped += (self.lines[row] for row in gone)
            self.keep([row not in gone for row in range(len(self.lines))])

    def ignoring(self, *columns: Field) -> Reading:
        return reading("that is no part of the vote", ignore_columns=self.find.spelled(*columns))

    def choosing(self, columns: Iterable[Field], condition: str = "") -> Reading:
        columns = sorted(columns, key=lambda column: column.number)
        return reading(condition, columns=self.find.spelled(*columns, first=columns[0].question))


@dataclass
class FormQuestion:
    """`strays` are columns of numbers that were taken out of it, and need an explanation."""

    columns: list[Field]
    layout: str
    strays: Sequence[Field] = ()


def grouped(columns: Iterable[Field], key: Callable[[Field], object]) -> list[list[Field]]:
    groups: dict[object, list[Field]] = {}
    for column in columns:
        groups.setdefault(key(column), []).append(column)
    return [group for shared, group in groups.items() if shared is not None]


def without(columns: Iterable[Field], some: Iterable[Field | None]) -> list[Field]:
    left_out = set(some)
    return [column for column in columns if column not in left_out]
