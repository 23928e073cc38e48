"""Where the headings are: below any title, in one row or several, and what parts them."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, islice, pairwise, zip_longest

from fairseats.basics.notices import notice, notices_to
from fairseats.inputs.parsing.delimited import Row, find_separator, trimmed
from fairseats.inputs.parsing.messages import error_at
from fairseats.inputs.tables.cells import COUNTED, TIME, Mark, meaning_of, says_rank
from fairseats.inputs.tables.description import SEPARATORS, Description, Listed
from fairseats.inputs.tables.proposing.advice import Doubt, reading
from fairseats.inputs.tables.proposing.form import Field
from fairseats.inputs.tables.proposing.labels import rank_heading
from fairseats.inputs.tables.proposing.vocabulary import (
    Role,
    is_of_a_record,
    is_question,
    kinds_asked,
    role_of,
    squeezed,
)
from fairseats.inputs.tables.table_file import TableFile
from reference.errors import InputError

TOP_ROWS = 30
_QUALTRICS_CODE = re.compile(r"(Q[\w.]*?\d++)((?:_\w++)?)")

_Headings = tuple[int, int, list[Field]]  # The first among the top rows, their number, the fields.


def separator_for(file: TableFile, given: Description) -> str:
    if given.separator_sign:
        return given.separator_sign
    mark = find_separator(file.text)
    top = _top_rows(file, replace(given, separator=mark))
    rows = [trimmed(cells) for _, cells in top]
    spaced = [cells[0].split() for cells in rows if len(cells) == 1]
    if len(spaced) == len(rows) > 1 and len(spaced[0]) > 1 and not given.columns:
        heading, *below = spaced
        # R writes a row's name before its cells.
        even = set(map(len, below)) in ({len(heading)}, {len(heading) + 1})
        marks = all(meaning_of(cell) is not None for cells in below for cell in cells[1:])
        if even and marks and not (kinds_asked(rows[0][0]) or is_question(rows[0][0])):
            cause = error_at(top[0][0], "spaces may part the columns, or the numbers of a list")
            readings = [reading("each word heads a column", separator="space")]
            if all(cell.isdecimal() for cells in below for cell in cells):
                readings.append(reading("each row lists candidates", separator="none"))
            raise Doubt(cause, *readings)
    named = given.columns if top and len(top[0][1]) == 1 else None
    return SEPARATORS["none"] if _is_one_column(rows, named) else mark


def _top_rows(file: TableFile, given: Description) -> list[Row]:
    """Return the first rows that hold something. Notices wait until the whole table is read."""
    with notices_to(lambda _: None):
        return list(islice((row for row in file.rows(given, []) if trimmed(row[1])), TOP_ROWS))


def _is_one_column(top: list[list[str]], named: Listed | None) -> bool:
    """One heading above lists of names, whose marks would pass for the table's separator."""
    start = next((index for index, cells in enumerate(top) if len(cells) > 1), 0)
    if not start or any(map(known_headings, top[start:])):
        return False
    names = [cell for cells in top[start:] for cell in cells]
    heading = top[start - 1][0]
    if any(named in (text, [text], (text,)) for text in (heading, top[0][0])):
        return True
    counted = [bool(COUNTED.fullmatch(row[0]) and not TIME.match(row[0])) for row in top[start:]]
    if counted[0] and any(counted[1:]):
        return True
    if all(map(str.isdecimal, names)):
        return bool(kinds_asked(heading)) and len({len(cells) for cells in top[start:]}) > 1
    # What would pass for the headings, or for the rest of a title, recurs as a name.
    parts = [re.split(r"\s*[;|]\s*", ";".join(cells)) for cells in top[1:]]
    mentions = Counter(chain.from_iterable(parts))
    recurring = any(mentions[part] > 1 for row in parts[:start] for part in row if part)
    lists = recurring or any(">" in name for name in names)
    return lists and not any(map(meaning_of, names))


def find_headings(
    file: TableFile, given: Description
) -> tuple[list[Field], list[int], list[list[str]]]:
    """Return the fields, the lines of a title and of further headings, and the rows of headings."""
    top = [(line, trimmed(cells)) for line, cells in _top_rows(file, given)]
    if not top:
        raise InputError("the table is empty")
    rows = [[" ".join(cell.split()) for cell in cells] for _, cells in top]
    named = (
        n for n, row in enumerate(rows) if {given.voter_column, given.candidate_column} <= {*row}
    )
    first = next(named, _first_row(rows))
    if len(top) > 2 and all(len(cells) == 1 for cells in rows):
        first = int(top[1][0] - top[0][0] > top[2][0] - top[1][0])  # A title stands apart.
    first = next((index for index, cells in enumerate(rows[2:]) if _holds_import_ids(cells)), first)
    found = _dominion(rows) or _qualtrics(rows, first) or _qualtrics(rows, max(0, first - 1))
    texts = [rows[first][0].removeprefix("# "), *rows[first][1:]]
    plain = (first, 1, [Field(number, text, []) for number, text in enumerate(texts, 1)])
    first, height, fields = found or _two_rows(rows, first) or plain
    lines = [line for line, _ in top[: first + height]]
    if height > 1:
        notice(f"lines {lines[first]} to {lines[-1]} are read as the headings")
    elif first:
        notice(f"line {lines[first]} is read as the headings, and what is above it as a title")
    printed = [cells for _, cells in top[0 if height > 1 else first : first + height]]
    return fields, lines[:first] + lines[first + 1 :], printed


def known_headings(cells: Sequence[str]) -> int:
    """How many of these cells are words that head a column, and would hardly fill one."""
    sure = (Role.WEIGHT, Role.COUNT, Role.ID, Role.REMARK)
    return sum(
        role_of(cell) in sure or rank_heading(cell) is not None
        for cell in cells
        if meaning_of(cell) is None and not cell.endswith(":")
    )


def _first_row(rows: list[list[str]]) -> int:
    """The first row of several cells, unless a later one is more like headings."""
    best, most, evidence = 0, 1, 0
    for index, (cells, below) in enumerate(zip_longest(rows, rows[1:], fillvalue=[""])):
        texts = [cell for cell in cells if cell]
        known = known_headings(texts)
        width = len(texts) + (len(cells) == len(below) == 2 and not cells[0] and bool(below[0]))
        if most == 1:
            better = width > 1
        elif re.search(r"\d:\d\d:\d\d", cells[0]) and evidence + len(rows[best]) > 3:
            break  # A form's first response.
        elif _is_wordy(cells) and meaning_of(cells[0]) is not Mark.YES:
            wider = width > most and (known >= evidence or (evidence < 2 and not _is_wordy(below)))
            indexed = not cells[0] and below[0] == "0"  # A data frame.
            heads = known > 0 or indexed or (width == most and not _is_wordy(below))
            better = wider or (width > 1 and not evidence and heads)
        else:
            ranks = sum(map(says_rank, texts)) > 1 and any(below) and not any(map(says_rank, below))
            wider = not evidence and width > most and (ranks or known > 0)
            better = wider or known > max(1, evidence)
            if not better:
                break  # The ballots have begun.
        if better:
            best, most, evidence = index, width, known + sum(map(says_rank, texts))
    return best


def _is_wordy(cells: Sequence[str]) -> bool:
    """Whether nothing after the first cell is a mark or a number."""
    texts = [cell for cell in cells if cell]
    return all(meaning_of(cell) is None for cell in (texts[1:] or cells[1:]) if cell)


def _dominion(rows: list[list[str]]) -> _Headings | None:
    """A row of contests, a row of candidates, and then the machine's own headings and parties."""
    for first, (contests, names, own) in enumerate(zip(rows, rows[1:], rows[2:], strict=False)):
        start = next(index for index, cell in enumerate(contests) if cell)
        aligned = len(names) == len(contests) and not any(names[:start])
        if aligned and any(map(is_of_a_record, own[:start])):
            columns = [Field(n, text, []) for n, text in enumerate(own[:start], 1)]
            return first, 3, columns + _stacked(contests, names, len(columns))
    return None


def _qualtrics(rows: list[list[str]], first: int) -> _Headings | None:
    """A row of codes, a row of questions and, except in a workbook, a row of import ids."""
    codes, texts, imports = [*rows[first : first + 3], [], []][:3]
    imported = _holds_import_ids(imports)
    pairs = list(zip_longest(codes, texts, fillvalue=""))
    echoed = any(role_of(code) and squeezed(code) == squeezed(text) for code, text in pairs)
    asked = [" - " in text for code, text in pairs if re.fullmatch(r"Q\d++_\d++", code)]
    coded = any(_QUALTRICS_CODE.fullmatch(code) for code in codes)
    if not (imported or (coded and codes != texts and (echoed or (asked and all(asked))))):
        return None
    columns = [Field(n, text or code, [], code) for n, (code, text) in enumerate(pairs, 1)]
    for column in columns:
        if role_of(column.code) in (Role.WEIGHT, Role.COUNT):
            column.heading = column.code
    return first, 2 + imported, columns


def _holds_import_ids(cells: list[str]) -> bool:
    return any(cell.replace(" ", "").startswith('{"ImportId"') for cell in cells)


def _two_rows(rows: list[list[str]], first: int) -> _Headings | None:
    """Questions above their candidates, as from SurveyMonkey or in merged cells."""
    for start in (first, first - 1):
        if not 0 <= start < len(rows) - 2:
            continue
        upper, lower = rows[start : start + 2]
        if not _is_wordy(lower) or len(lower) < len(upper) - 1:
            continue
        spans = [i for i in range(1, len(lower)) if lower[i] and not any(upper[i : i + 1])]
        beside = not lower[0] and known_headings(upper[:1]) and spans
        contests = sum(i < len(upper) + 1 and bool(upper[i - 1]) for i in spans)
        above = start < first and not upper[0] and contests > 1
        # A machine repeats the contest above each of its candidates.
        repeated = len(upper) == len(lower) and any(a == b != "" for a, b in pairwise(upper))
        record = repeated and not all((upper[0], lower[0])) and is_of_a_record(upper[0] or lower[0])
        if beside or above or record:
            return start, 2, _stacked(upper, lower, 0)
    return None


def _stacked(upper: list[str], lower: list[str], start: int) -> list[Field]:
    columns, question = [], ""
    pairs = zip_longest(upper[start:], lower[start:], fillvalue="")
    for number, (above, below) in enumerate(pairs, start + 1):
        question = above or question
        if below in ("", "Response", "Open-Ended Response"):
            columns.append(Field(number, above, []))
        elif not question or role_of(below) is Role.WEIGHT:
            columns.append(Field(number, below, []))
        else:
            heading = f"{question} [{below}]"
            columns.append(Field(number, heading, [], question=question, candidate=below))
    return columns
