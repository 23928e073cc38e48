"""Which columns describe the voter or the ballot paper, and which only sound as if they did."""

import re
from itertools import islice

from fairseats.basics.notices import notice
from fairseats.inputs.parsing.messages import quoted
from fairseats.inputs.tables.cells import chooses, meaning_of, number_in, says_rank
from fairseats.inputs.tables.proposing.form import Field, Form, FormQuestion
from fairseats.inputs.tables.proposing.names import holds_lists
from fairseats.inputs.tables.proposing.scales import all_rankings, is_ranking
from fairseats.inputs.tables.proposing.vocabulary import (
    Role,
    asks_for_comment,
    ends_in_id,
    is_of_a_record,
    is_question,
)
from fairseats.inputs.tables.table import rows_of

_SAMPLE = 50
_TIME_OR_ADDRESS = re.compile(
    r"\d{1,4}([-/.])\d{1,2}\1\d{2,4}\b.*|\d{4}-\d\d-\d\dT.*|.{0,30}\b\d{1,2}:\d\d(?::\d\d)?\b.{0,20}"
    r"|[^\s@;,]++@[^\s@;,]++|https?://\S++|0x[0-9a-fA-F]{8,}|(?=.*\d)(?=.*[a-z])[\w-]{32,}"
)
_ALSO_BALLOTS = re.compile(r"(?:ballot|vote|response)s?")
_BESIDE_AN_ANSWER = re.compile(r".*_(?:TEXT|DO(?:_\w++)?)|Q_\w++")  # Codes of Qualtrics.
_SPECIFY = re.compile(r"other\W++(?:please )?specify\W*+", re.IGNORECASE)
_OF_A_QUIZ = re.compile(r"(?:Points|Feedback) - .*|.* \[(?:Score|Feedback)\]")
_COUNTS_OR_NAMES = ("stake", "stakes", "freq", "liczba")
_MOST_SUSPECTS = 10
_UNSURE = (None, Role.PERHAPS_COUNT, Role.PERHAPS_REMARK)


def holds_no_vote(form: Form, column: Field) -> bool:
    if column.rank is not None or column.is_candidate:
        return False
    if _BESIDE_AN_ANSWER.fullmatch(column.code):
        return True
    if column.question is not None:
        free_text = not column.chosen and _SPECIFY.fullmatch(column.candidate or "")
        return bool(free_text or _OF_A_QUIZ.fullmatch(column.heading))
    if not column.heading:
        return not column.counts or is_id(form, column) or _by_its_cells(column)
    word = column.word
    if column.role in (Role.WEIGHT, Role.REMARK):
        return True
    if column.role in (Role.ID, Role.COUNT):
        if _ALSO_BALLOTS.fullmatch(word) and not column.amounts and holds_lists(column):
            return False
        if word == "no" and column is form.columns[0] and column.serial:
            return True
        if not (column.readable and (column.marked or word == "no")):
            return True
        notice(f"the column {quoted(column.heading)} is read as a candidate")
        return False
    if column.role is Role.PERHAPS_REMARK and _is_remark(form, column):
        return True
    if form.is_record and _precedes_the_votes(form, column):
        return True
    if not column.counts:
        unused = _OF_A_QUIZ.fullmatch(column.heading) or column.heading.startswith("write_in_")
        unused = unused or asks_for_comment(column.heading)
        return bool(unused) or (column.number in (5, 6) and _from_microsoft_forms(form))
    return _by_its_cells(column) or (asks_for_comment(column.heading) and _mostly_words(column))


def is_id(form: Form, column: Field) -> bool:
    """A data frame saves its index first, and without a heading."""
    if column.heading:
        return column.role is Role.ID
    before = islice(form.columns, column.number - 1)
    return column.distinct and all(c.role or not (c.heading or c.counts) for c in before)


def _is_remark(form: Form, column: Field) -> bool:
    numbered = not column.marked and (column.top > 1 or len(set(column.cells)) == 1)
    certain = form.is_record or bool(column.code) or _mostly_words(column)
    return certain or (numbered and ends_in_id(column.heading))


def _precedes_the_votes(form: Form, column: Field) -> bool:
    """A machine writes all its own columns first, also those whose headings are not known."""
    later = form.columns[column.number : column.number + _SAMPLE]
    return any(is_of_a_record(c.heading) for c in later) and form.columns[-1].role is None


def _from_microsoft_forms(form: Form) -> bool:
    """In every language: an id, two times and an address, then a name and a third time."""
    first, start, end, address = form.columns[:4]
    timed = all(column.full and _by_its_cells(column) for column in (start, end))
    return first.role is Role.ID and timed and not address.readable


def _by_its_cells(column: Field) -> bool:
    """Times and addresses show themselves, in whatever language they are headed."""
    sample = list(islice(filter(None, column.cells), _SAMPLE))
    return all(len(cell) < 200 and _TIME_OR_ADDRESS.fullmatch(cell) for cell in sample)


def _mostly_words(column: Field) -> bool:
    sample = list(islice(column.counts, _SAMPLE))
    return 2 * sum(meaning_of(cell) is None for cell in sample) >= len(sample) > 0


def find_ids(
    form: Form, question: FormQuestion, others: list[Field], *, weighted: bool
) -> list[Field]:
    """Find the columns of ids among those beside the ballot, and point out what they show."""
    ids, first = [column for column in others if is_id(form, column)], form.columns[0]
    unnamed = first in others and first.heading and not (first.role or first.question)
    if unnamed and first.distinct and (first.serial or not first.amounts):
        notice(f"the column {quoted(first.heading)} is read as the voters' ids")
        ids.insert(0, first)
    repeats = ids[0].counts.total() - len(ids[0].counts) if ids else 0
    if repeats and question.layout != "by-row":
        seen: dict[str, int] = {}
        rows = zip(form.lines, ids[0].cells, strict=True)
        line, cell = next((n, cell) for n, cell in rows if cell and seen.setdefault(cell, n) != n)
        notice(
            f"line {line}: the id {quoted(cell)} is repeated, and each row counts as a voter (such "
            f"rows: {repeats:,}), unless --voter-column and --candidate-column join them"
        )
    if form.cleared and not (ids or weighted or question.layout == "by-row"):
        notice(
            f"line {form.cleared[0]}: rows of empty cells are skipped ({len(form.cleared):,}); "
            "to count one as a voter who chooses nobody, put 0 in it"
        )
    return ids


def find_namesakes(form: Form, columns: list[Field], kind: str | None) -> None:
    """Mark the columns whose cells show a candidate, under a heading such as "Count"."""
    if form.is_record or kind == "score":
        return
    fit = [c for c in columns if c.heading and c.question is None and not c.code]
    fit = [c for c in fit if c.role is not Role.WEIGHT and c.readable]
    fit = [c for c in fit if all((number_in(cell) or 0) <= len(columns) for cell in c.counts)]
    suspects = [column for column in fit if column.role or is_question(column.heading)]
    others = [c for c in fit if c.chosen and not (c.role or is_question(c.heading))]
    likely = [c for c in fit if c.chosen and c.role in _UNSURE]
    if suspects and not all_rankings(likely):
        likely = [column for column in likely if column.role is not Role.PERHAPS_REMARK]
    for column in suspects[:_MOST_SUSPECTS] if others else []:
        rest = [other for other in likely if other is not column]
        if _fills_gaps(column, rest) or _is_filled_alike(column, others):
            if column.role:
                notice(f"the column {quoted(column.heading)} is read as a candidate")
            column.is_candidate = True


def _fills_gaps(column: Field, others: list[Field]) -> bool:
    """Every row is a ranking with it, and without it a rank would be missing."""
    if any(map(says_rank, column.counts)) and any(says_rank(t) for c in others for t in c.counts):
        return True
    numbering = column.role in (Role.ID, Role.REMARK) and column.serial
    if numbering or not all_rankings([column, *others]):
        return False
    rows = [[number_in(cell) or 0 for cell in row] for row in rows_of([column, *others])]
    gaps = sum(not is_ranking(row[1:]) for row in rows)
    tied = any(row[0] and row[0] in row[1:] for row in rows)
    return gaps >= max(2, len(rows) / 3) if tied else gaps > 0 or ends_in_id(column.heading)


def _is_filled_alike(column: Field, others: list[Field]) -> bool:
    """A doubtful heading amid candidates, or "Stake" above the blanks that no weights have."""
    if column.role is Role.COUNT:
        blanks = not all(map(chooses, set(column.cells)))
        placed = blanks and column.word in _COUNTS_OR_NAMES
    else:
        amid = others[0].number < column.number < others[-1].number
        placed = amid and column.role in (None, Role.PERHAPS_REMARK)
    if not placed:
        return False
    cells = {cell for other in others for cell in other.counts}
    return set(filter(chooses, column.counts)) <= cells or all_rankings([column, *others])
