"""Which columns of a ballot table are candidates, and which describe the voter."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from fairseats.formats.delimited import Row
from fairseats.formats.messages import error_at, quoted
from fairseats.formats.table_cells import Mark, meaning_of
from fairseats.notices import notice

# Headings are compared in lower case, without spaces and punctuation.
_WHO = "voter|ballot|respondent|response|member|participant|user|elector|record|row"
_ID = re.compile(rf"(?:(?:{_WHO})s?)?(?:id|name|number|no|nr|#)?|index|unnamed0|lp")
_WEIGHT = re.compile(rf"(?:{_WHO}|vote|voting)?weights?|gewicht|waga|poids")
_COUNT = re.compile(
    r"counts?|multiplicity|frequency|shares|(?:numberof|num)?(?:vote|voter|ballot)s"
)
_REMARK = re.compile(
    r"time(?:stamp)?|date|submitted(?:at)?|email(?:address)?|(?:comment|note|remark)s?"
    r"|age|sex|gender|district|ward|precinct|total|sum"
)
_ALSO_NAMES = ("ward", "no")  # A surname, and an answer in a referendum.


@dataclass
class Columns:
    candidates: dict[str, int] = field(default_factory=dict)
    ids: list[int] = field(default_factory=list)
    weight: int | None = None


def assign(header: Row, body: Sequence[Row]) -> Columns:
    """The rows of `body` are as wide as the header."""
    line, headings = header
    columns = Columns()
    remarks = []
    for index, heading in enumerate(headings):
        role = _role(heading, index, body, first=not (columns.candidates or columns.ids))
        if role == "id":
            columns.ids.append(index)
        elif role == "remark":
            remarks.append(quoted(heading))
        elif role == "weight":
            if columns.weight is not None:
                raise error_at(line, f"{quoted(heading)} is a second column of weights")
            columns.weight = index
        elif not heading:
            if used := next((number for number, row in body if row[index]), None):
                raise error_at(used, f"column {index + 1} holds something but has no heading")
        elif columns.candidates.setdefault(heading, index) != index:
            cause = f"candidate {quoted(heading)} is repeated: is this the row of headings?"
            raise error_at(line, cause)
    if remarks:
        notice(f"these columns are not candidates, and are ignored: {', '.join(remarks[:20])}")
    if not columns.candidates:
        raise error_at(line, "the election has no candidates: each needs a column of its own")
    return columns


def _role(heading: str, index: int, body: Sequence[Row], *, first: bool) -> str:
    """What a column is. Where its heading leaves doubt, its cells decide, with a notice."""
    word = re.sub(r"[^\w#]|_", "", heading.casefold())
    if _WEIGHT.fullmatch(word):
        return "weight"
    known = bool(word) and any(pattern.fullmatch(word) for pattern in (_COUNT, _ID, _REMARK))
    if not (known or first):
        return "candidate"
    cells = [row[index] for _, row in body]
    if not heading:
        return "id" if _distinct(cells) else "candidate"
    if not known:
        return _guessed(heading, "id") if _look_like_ids(cells, index, body) else "candidate"
    meanings = set(map(meaning_of, set(cells)))
    if word == "no" and first and _is_serial(cells):
        return _guessed(heading, "id")
    marked = Mark.YES in meanings and not _REMARK.fullmatch(word)
    if None not in meanings and (marked or word in _ALSO_NAMES):
        return _guessed(heading, "candidate")
    if _COUNT.fullmatch(word):
        return _count_role(heading, cells, index, body, may_be_id=bool(_ID.fullmatch(word)))
    return "id" if _ID.fullmatch(word) else "remark"


def _count_role(
    heading: str, cells: list[str], index: int, body: Sequence[Row], *, may_be_id: bool
) -> str:
    if may_be_id and (_is_serial(cells) or not cells[0][:1].isdecimal()):
        return _guessed(heading, "id")
    marks = (sum(meaning_of(cell) in (Mark.YES, 1) for cell in row[:index]) for _, row in body)
    if set(cells) != {"1"} and all(str(n) == cell for n, cell in zip(marks, cells, strict=True)):
        cause = f"{quoted(heading)} may only add up the marks: name it 'weight' or 'total'"
        raise error_at(body[0][0], cause)
    return _guessed(heading, "weight")


def _guessed(heading: str, role: str) -> str:
    reading = "a candidate" if role == "candidate" else f"the voters' {role}s"
    notice(f"the column {quoted(heading)} is read as {reading}")
    return role


def _distinct(cells: list[str]) -> bool:
    return all(cells) and len(set(cells)) == len(cells)


def _is_serial(cells: list[str]) -> bool:
    start = meaning_of(cells[0])
    if len(cells) < 2 or not isinstance(start, int):
        return False
    return all(meaning_of(cell) == number for number, cell in enumerate(cells, start))


def _look_like_ids(cells: list[str], index: int, body: Sequence[Row]) -> bool:
    """Words that differ in every row, or serial numbers that make no sense as ranks."""
    if not _is_serial(cells):
        return _distinct(cells) and 2 * sum(meaning_of(cell) is None for cell in cells) > len(cells)
    last = meaning_of(cells[-1])
    if isinstance(last, int) and last > len(body[0][1]):
        return True
    others = [row[index + 1 :] for _, row in body]
    if any(meaning_of(cell) is Mark.YES for row in others for cell in row):
        return True
    ties = sum(cell in row for cell, row in zip(cells, others, strict=True))
    only_ones = all(cell in ("", "0", "1") for row in others for cell in row)
    return len(cells) > 2 and (only_ones or 2 * ties > len(cells))
