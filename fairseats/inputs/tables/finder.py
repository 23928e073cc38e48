"""Finds the columns that an option names, and names columns for an option."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Generic, TypeVar

from fairseats.basics.text import folded
from fairseats.inputs.parsing.messages import error_at, quoted
from fairseats.inputs.tables.cells import rejoined
from fairseats.inputs.tables.description import Description, Listed, as_spans
from fairseats.inputs.tables.table import Column, Table, listed
from reference.errors import InputError

_BY_NUMBER = re.compile(r"columns? ([0-9]{1,6})-([0-9]{1,6})")
_LONGEST_NAME, _LONGEST_LIST = 60, 300

C = TypeVar("C", bound=Column)


class Finder(Generic[C]):
    """Finds columns as options name them: exactly, else loosely, by number, or with `*`.

    `names_of` gives a column's names, of which the first two may match exactly.
    """

    def __init__(self, line: int, columns: Sequence[C], names_of: Callable[[C], list[str]]) -> None:
        self._line, self._columns, self._names_of = line, columns, names_of
        self._exact: dict[str, list[C]] = defaultdict(list)
        self._loose: dict[str, list[C]] = defaultdict(list)
        for column in columns:
            names = names_of(column)
            for name in set(names[:2]):
                self._exact[name].append(column)
            for name in {folded(name) for name in [*names, f"column {column.number}"] if name}:
                self._loose[name].append(column)

    def all(self, flag: str, given: Listed | None) -> list[C]:
        """Return the columns in the order in which they are named."""
        found: list[C] = []
        parts = rejoined(given.split(","), self._named) if isinstance(given, str) else given or ()
        for name in parts:
            found += (columns := self._named(name))
            if not columns and (name.strip() or not isinstance(given, str)):
                headings = listed([column.name for column in self._columns], 8)
                cause = f"{flag} names {quoted(name.strip())}, but the headings are {headings}"
                raise error_at(self._line, cause)
        return list(dict.fromkeys(found))

    def one(self, flag: str, name: str | None) -> C | None:
        found = self.all(flag, None if name is None else [name])
        if len(found) > 1:
            raise InputError(f"{flag} {quoted(name)} fits several columns")
        return found[0] if found else None

    def of_a_choice(self, description: Description) -> list[C]:
        """Return the columns of the voter, the candidate and any value, if they are named."""
        found = (
            self.one("--voter-column", description.voter_column),
            self.one("--candidate-column", description.candidate_column),
            self.one("--value-column", description.value_column),
        )
        return [column for column in found if column]

    def spelled(self, *columns: C, first: str | None = None) -> str:
        """Return a short text that names exactly these columns, in this order."""
        names = list(dict.fromkeys(self._names_of(column)[0] for column in columns))
        short = [name[:_LONGEST_NAME] + "*" * (len(name) > _LONGEST_NAME) for name in names]
        start = short[0].removesuffix(re.split(r"[\[:!-] ?", short[0])[-1])
        spans = as_spans(column.number for column in columns)
        texts = [first, start + "*" if len(names) > 2 and len(start) > 2 else None]
        for text in [*texts, ",".join(short), ",".join(f"column {span}" for span in spans)]:
            if text and len(text) <= _LONGEST_LIST:
                named = [self._named(name) for name in rejoined(text.split(","), self._named)]
                if all(named) and [column for some in named for column in some] == list(columns):
                    return text
        return ",".join(f"columns {span if '-' in span else f'{span}-{span}'}" for span in spans)

    def _named(self, text: str) -> list[C]:
        if not (name := text.strip()):
            return []
        if columns := self._exact.get(name) or self._loose.get(folded(name)):
            return columns
        if (span := _BY_NUMBER.fullmatch(folded(name))) and int(span[2]) <= len(self._columns):
            return list(self._columns[max(1, int(span[1])) - 1 : int(span[2])])
        if "*" not in name:
            return []
        first, *middle, last = map(re.escape, folded(name).split("*"))
        pattern = re.compile(first + "".join(f"(?>.*?{part})" for part in middle) + f".*{last}")
        keys = filter(pattern.fullmatch, self._loose)
        found = {c for key in keys for c in self._loose[key] if key != f"column {c.number}"}
        return sorted(found, key=lambda column: column.number)


def by_heading(table: Table) -> Finder[Column]:
    """A complete description knows a column only by its heading in the file, or by its number."""
    return Finder(table.line, table.columns, lambda column: [table.headings[column.number - 1]])
