"""Which columns of a ballot table are candidates, and which describe the voter."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from fairseats.formats.delimited import Row
from fairseats.formats.messages import error_at, quoted
from fairseats.formats.table_cells import Mark, meaning_of
from fairseats.limits import require_candidate_count
from fairseats.notices import notice

_WHO = "voter|ballot|respondent|response|member|participant|user|elector|record|row"
_ID = re.compile(rf"(?:(?:{_WHO})s?)?(?:id|name|number|no|nr|#)?|index|unnamed0|lp")
_WEIGHT = re.compile(rf"(?:{_WHO}|vote|voting)?weights?")
_COUNT = re.compile(
    r"counts?|multiplicity|frequency|shares|gewicht|waga|poids|peso"
    r"|(?:numberof|num)?(?:votes|voters|ballots)"
)
_REMARK = re.compile(
    r"time(?:stamp)?|date|submitted(?:at)?|e?mail(?:address)?|(?:comment|note|remark)s?"
    r"|age|sex|gender|district|ward|precinct"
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
        cells = [row[index] for _, row in body]
        if not heading and not any(cells):
            continue
        role = _role(heading, cells, first=not (columns.candidates or columns.ids))
        if role is None and not columns.candidates and _look_like_ids(cells, index, body):
            notice(f"the column {quoted(heading)} is read as the voters' ids, not as a candidate")
            role = "id"
        if role == "id":
            columns.ids.append(index)
        elif role == "remark":
            remarks.append(quoted(heading))
        elif role == "weight":
            if columns.weight is not None:
                raise error_at(line, f"{quoted(heading)} is a second column of weights")
            columns.weight = index
        elif not heading:
            used = next(line for line, row in body if row[index])
            raise error_at(used, f"column {index + 1} holds something but has no heading")
        elif columns.candidates.setdefault(heading, index) != index:
            cause = f"candidate {quoted(heading)} is repeated: is this the row of headings?"
            raise error_at(line, cause)
    if remarks:
        notice(f"these columns are not candidates, and are ignored: {', '.join(remarks[:20])}")
    if not columns.candidates:
        raise error_at(line, "the election has no candidates: each needs a column of its own")
    require_candidate_count(len(columns.candidates))
    return columns


def _role(heading: str, cells: list[str], *, first: bool) -> str | None:
    """What a column is by its heading, unless its cells say that it is a candidate after all."""
    word = re.sub(r"[^\w#]|_", "", heading.casefold())
    if not heading:
        return "id" if first and _distinct(cells) else None
    if _WEIGHT.fullmatch(word):
        return "weight"
    if not word or not any(pattern.fullmatch(word) for pattern in (_COUNT, _ID, _REMARK)):
        return None
    meanings = set(map(meaning_of, set(cells)))
    numeric = all(cell[:1].isdecimal() for cell in cells)
    serial = _ID.fullmatch(word) and _distinct(cells) and len(cells) > 1
    if _COUNT.fullmatch(word) and numeric and not serial:
        notice(f"the column {quoted(heading)} is read as the voters' weights")
        return "weight"
    if _ID.fullmatch(word) and (_distinct(cells) or meanings == {Mark.BLANK}):
        return "id"
    marked = Mark.YES in meanings and not _REMARK.fullmatch(word)
    if None not in meanings and (marked or word in _ALSO_NAMES):
        notice(f"the column {quoted(heading)} is read as a candidate")
        return None
    if _COUNT.fullmatch(word) and not _ID.fullmatch(word):
        return "weight"  # Whose bad cell is then reported.
    return "id" if _ID.fullmatch(word) else "remark"


def _distinct(cells: list[str]) -> bool:
    return all(cells) and len(set(cells)) == len(cells)


def _look_like_ids(cells: list[str], index: int, body: Sequence[Row]) -> bool:
    """Different in every row, and either words, or numbers that cannot be a candidate's ranks."""
    if not _distinct(cells):
        return False
    meanings = list(map(meaning_of, cells))
    numbers = [meaning for meaning in meanings if isinstance(meaning, int)]
    if len(numbers) < len(cells):
        return 2 * meanings.count(None) > len(cells)
    if len(cells) < 2 or numbers != list(range(numbers[0], numbers[0] + len(cells))):
        return False
    others = (cell for _, row in body for cell in row[index + 1 :])
    return numbers[-1] > len(body[0][1]) or Mark.YES in map(meaning_of, others)
