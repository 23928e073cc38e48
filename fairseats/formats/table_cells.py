"""What the cells of a ballot table mean: marks approve, and numbers rank."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum

from fairseats.formats.messages import error_at, quoted
from fairseats.notices import notice
from reference.errors import InputError


class Mark(Enum):
    BLANK = "blank"
    YES = "yes"
    NO = "no"


Meaning = Mark | int

# Spreadsheets save TRUE and FALSE in the language of their user.
_YES = "x × ✓ ✔ ☑ ☒ ✅ √ + * • y yes true approve approved checked ja tak oui si sí sì sim"
_YES_IN_SPREADSHEETS = "wahr prawda vrai verdadero vero waar"
_NO = "n no false ☐ unchecked disapprove nein nie non não nee falsch fałsz faux falso onwaar"
_BLANK = "- – — . na n/a #n/a nan none null"
_CROSSES = frozenset("✗✘✕✖❌")
_TICKS = frozenset("✓✔☑✅√")
_WORDS = {
    **dict.fromkeys([*_YES.split(), *_YES_IN_SPREADSHEETS.split(), *_CROSSES], Mark.YES),
    **dict.fromkeys(_NO.split(), Mark.NO),
    **dict.fromkeys(["", *_BLANK.split()], Mark.BLANK),
}
_RANK = re.compile(r"\+?(\d{1,9})(?:\.0*|,0{1,2}|st|nd|rd|th)?(?: choice| preference)?")
_SETTLE = "give --ballots approval or --ballots ranking"


def meaning_of(cell: str) -> Meaning | None:
    word = _plain(cell)
    number = _RANK.fullmatch(word)
    return int(number[1]) if number else _WORDS.get(word)


def _plain(cell: str) -> str:
    return cell.casefold().replace("\ufe0f", "").lstrip("'")  # An emoji selector; a text prefix.


@dataclass(frozen=True)
class Grid:
    """The candidates' columns: distinct rows of cells, each with the line where it first occurs."""

    candidates: Sequence[str]
    lines: Mapping[tuple[str, ...], int]

    def error(self, cells: Collection[str], cause: str) -> InputError:
        """Point at the first of these cells."""
        row, line = next(item for item in self.lines.items() if any(c in cells for c in item[0]))
        candidate, cell = next(
            pair for pair in zip(self.candidates, row, strict=True) if pair[1] in cells
        )
        return error_at(line, f"{quoted(cell)} under {quoted(candidate)} {cause}")


def interpret(grid: Grid, ballots: str | None) -> tuple[str, dict[str, int]]:
    """The kind of ballot, and for each cell that chooses a candidate its rank, 1 for a mark."""
    meanings = {cell: meaning_of(cell) for cell in set().union(*grid.lines)}
    if unknown := {cell for cell, meaning in meanings.items() if meaning is None}:
        raise grid.error(
            unknown,
            "is neither a mark (x, yes, no, 1, 0) nor a rank (1, 2, …); "
            "every column but the voter's id and weight must be a candidate",
        )
    marks = _approving_marks(grid, meanings)
    numbers = {cell: number for cell, number in meanings.items() if isinstance(number, int)}
    chosen = {cell: number for cell, number in numbers.items() if number > 0}
    ranks = {cell for cell, number in numbers.items() if number > 1}
    if ballots == "ranking" and marks:
        raise grid.error(marks, "is a mark, and --ballots ranking needs numbers")
    if ballots is None and ranks:
        _require_plain_ranks(grid, marks, numbers)
    if ballots is None and chosen and not (ranks or marks or 0 in numbers.values()):
        notice(
            "the only number is 1, which is read as approval; --ballots ranking reads it as rank"
        )
    kind = ballots or ("ranking" if ranks else "approval")
    if kind == "ranking" and 0 in numbers.values():
        notice("a rank of 0 is read as not ranked")
    if kind == "approval" and ranks:
        notice("every number above 0 is read as approval; --approve-top N takes the first N ranks")
    return kind, {**chosen, **dict.fromkeys(marks, 1)}


def _approving_marks(grid: Grid, meanings: Mapping[str, Meaning | None]) -> set[str]:
    """A cross approves on a ballot paper, but beside ticks it may well mean the opposite."""
    marks = {cell for cell, meaning in meanings.items() if meaning is Mark.YES}
    crosses = {cell for cell in marks if _plain(cell) in _CROSSES}
    if any(_plain(cell) in _TICKS for cell in marks):
        if crosses:
            notice("ticks approve, and the crosses beside them do not")
        elif letters := {cell for cell in marks if _plain(cell) in ("x", "×")}:
            if "" not in meanings and all(meaning is Mark.YES for meaning in meanings.values()):
                raise grid.error(letters, "may mean no, since the other cells are ticks: clear it")
            notice("both x and ticks are read as approval")
        return marks - crosses
    return marks


def _require_plain_ranks(grid: Grid, marks: set[str], numbers: Mapping[str, int]) -> None:
    """Refuse numbers that may be scores, totals or a slip of the finger."""
    ranks = {cell for cell, number in numbers.items() if number > 1}
    if marks:
        raise grid.error(ranks, "is a rank, but other cells are marks: give --ballots approval")
    size = len(grid.candidates)
    if beyond := {cell for cell in ranks if numbers[cell] > size}:
        raise grid.error(
            beyond,
            f"is no rank among {size:,} candidates: correct it, "
            f"head the column 'id' or 'weight' if it is one, or {_SETTLE}",
        )
    rows = [[numbers[cell] for cell in row if cell in numbers] for row in grid.lines]
    ranked = [row for row in rows if max(row, default=0) > 1]
    marked = [row for row in rows if len(row) > 1 and max(row) == 1]
    if len(marked) > len(ranked):
        raise grid.error(ranks, f"is a rank, but most rows hold only 1 and 0: {_SETTLE}")
    if 2 * sum(1 not in row for row in ranked) > len(ranked):
        raise grid.error(ranks, f"may be a score, since most rows have no first rank: {_SETTLE}")
    if all(row.count(0) == 1 and max(row) < size for row in rows if row):
        zeros = {cell for cell, number in numbers.items() if number == 0}
        raise grid.error(
            zeros, "may be the best rank: count from 1, or give --ballots ranking if 0 is no rank"
        )
