"""Which column weights the voters. A column that only may do so is never passed over."""

from itertools import islice, pairwise

from fairseats.basics.notices import notice
from fairseats.inputs.parsing.messages import quoted
from fairseats.inputs.tables.cells import COUNTED, TIME, chooses, meaning_of, number_in
from fairseats.inputs.tables.description import Description
from fairseats.inputs.tables.proposing.advice import Doubt, reading
from fairseats.inputs.tables.proposing.bookkeeping import is_id
from fairseats.inputs.tables.proposing.form import Field, Form, FormQuestion
from fairseats.inputs.tables.proposing.vocabulary import Role, is_question, speaks_of_weight
from fairseats.inputs.tables.table import rows_of

_IDS_OR_COUNTS = ("#", "number")
_COUNTS_OR_IDS = ("voters", "ballots")
_STRAY, _PERHAPS = "do not fit the other columns", "may be weights"
_SAMPLE = 50
_LONG_SERIES = 5  # So many counts hardly run 1, 2, 3 by chance.


def counts_before_ballots(
    form: Form, columns: list[Field], weight: Field | None, given: Description
) -> Field | None:
    """Take counts such as the 5 of "5x2" from the weights' column, or from one that shows them."""
    first = weight or next((column for column in columns if not column.role), form.columns[0])
    sample = list(islice(first.counts, _SAMPLE))
    if all(map(TIME.match, sample)) or not any(map(COUNTED.fullmatch, first.counts)):
        return weight
    if COUNTED.fullmatch(first.heading) and first.number == 1:
        raise form.refusal("this looks like a ballot with a count: add a row of headings above it")
    rests = {match[2] if (match := COUNTED.fullmatch(cell)) else cell for cell in first.counts}
    if weight is None:
        limit = max([len(columns), *(c.top for c in columns if c is not first and not c.role)])
        fit = (meaning_of(rest) is not None and (number_in(rest) or 0) <= limit for rest in rests)
        if first.role or len(columns) < 2 or not all(fit):
            return None
        if given.no_weights:
            raise form.refusal("--no-weights cannot remove the counts before the ballots")
        notice("a number before a ballot, as the 5 of 5x2, is read as the count of its voters")
    if any(rests):
        form.take_counts(first)
    return first


def find_weights(
    form: Form, question: FormQuestion, others: list[Field], *, chosen: bool
) -> Field | None:
    """`others` are beside the ballot. If the user has `chosen` its columns, fewer are doubted."""
    found = [column for column in others if _is_weight(form, question, column)]
    if len(found) + bool(form.counted) > 1:
        cause = form.refusal(f"{quoted(found[-1].heading)} is a second column of weights")
        readings = [reading("only that counts", weight_column=form.find.spelled(c)) for c in found]
        raise Doubt(cause, *([] if form.counted else readings), remedy="multiply them into one")
    for column in others:
        if column not in found and _is_doubtful(form, question, column, chosen or bool(found)):
            raise _doubt(form, question, column, _STRAY if column in question.strays else _PERHAPS)
        if chosen and not found and _is_doubtful(form, question, column, False):
            _notice_unweighted(column)
    if found and found[0].role is not Role.WEIGHT:
        notice(f"the column {quoted(found[0].heading)} is read as the voters' weights")
    return found[0] if found else None


def _notice_unweighted(column: Field) -> None:
    notice(f"voters count equally, unless --weight-column names {quoted(column.name)}")


def _doubt(form: Form, question: FormQuestion, column: Field, cause: str) -> Doubt:
    weighing = reading("they count voters or weigh them", weight_column=form.find.spelled(column))
    readings = [weighing, form.ignoring(column)]
    if cause == _STRAY:
        readings.append(form.choosing([*question.columns, column], "it is a candidate"))
    return Doubt(form.refusal(f"the numbers under {quoted(column.name)} {cause}"), *readings)


def _is_weight(form: Form, question: FormQuestion, column: Field) -> bool:
    word = column.word
    if column.role is Role.WEIGHT:
        return True
    if word in _IDS_OR_COUNTS:
        return column.amounts and _counts_rather_than_names(form, question, column)
    if column.role is not Role.COUNT and not (column.role is Role.PERHAPS_COUNT and column.amounts):
        return False
    if word in _COUNTS_OR_IDS and (column.serial or not column.cells[0][:1].isdecimal()):
        notice(f"the column {quoted(column.heading)} is read as the voters' ids")
        return False
    few = len(column.cells) < 3 and any(other.top > 1 for other in question.columns)
    follows = column.number > question.columns[-1].number
    if follows and not few and set(column.cells) != {"1"} and _adds_up(question, column):
        raise _doubt(form, question, column, "may only add up the marks")
    return True


def _adds_up(question: FormQuestion, column: Field) -> bool:
    """Whether it says how many choices each row has, or their sum."""
    rows = [(number_in(row[0]), row[1:]) for row in rows_of([column, *question.columns])]
    return all(
        total == sum(chooses(cell) or meaning_of(cell) is None for cell in cells)
        for total, cells in rows
    ) or (
        len(rows) > 1
        and all(total == sum(number_in(cell) or 0 for cell in cells) for total, cells in rows)
        and len(column.counts) > 1
    )


def _counts_rather_than_names(form: Form, question: FormQuestion, column: Field) -> bool:
    """pref_voting heads its last column #, but so do people their first."""
    merged = len(rows_of(question.columns)) == len(column.cells)  # As counted ballots are.
    if column.number < question.columns[-1].number:
        if _may_be_ids(column) or (column.distinct and not merged):
            if not column.serial:
                _notice_unweighted(column)
            return False
    elif column.serial and (len(column.cells) >= _LONG_SERIES or not merged):
        notice(f"the column {quoted(column.heading)} is read as the voters' ids")
        return False
    elif not _may_be_ids(column) or (merged and _unlike_row_numbers(column)):
        return True
    raise _doubt(form, question, column, _PERHAPS)


def _unlike_row_numbers(column: Field) -> bool:
    short = len(column.cells) < 2 * _LONG_SERIES
    return column.top > len(column.cells) or (short and not column.serial)


def _may_be_ids(column: Field) -> bool:
    """Whole numbers that ascend, or count up page by page, or fill most of their range."""
    numbers = [number_in(cell) or 0 for cell in column.cells]
    if any(number % 1 for number in numbers):
        return False
    steps = [later - earlier for earlier, later in pairwise(numbers)]
    dense = column.distinct and max(numbers) - min(numbers) < 2 * len(numbers)
    paged = steps.count(1) > max(_LONG_SERIES, 0.8 * len(steps))
    return dense or paged or all(step > 0 for step in steps)


def _is_doubtful(form: Form, question: FormQuestion, column: Field, settled: bool) -> bool:
    if column.word == "total" and column.amounts and len(column.counts) > 1:
        by_ballot = len(rows_of([column, *question.columns])) == len(rows_of(question.columns))
        summary = by_ballot and len(rows_of(question.columns)) < len(column.cells)
        return not (settled or summary or _adds_up(question, column))
    if column.role is not None or column.question is not None or not column.amounts:
        return False
    if column.serial and not speaks_of_weight(column.heading):
        return False
    if is_id(form, column):
        return not _may_be_ids(column)
    if column in question.strays:
        return True
    if len(column.counts) == 1 or column.counts.keys() <= {"0", "1"}:
        return False
    if speaks_of_weight(column.heading):
        return True
    long_ids = column.distinct and column.number == 1 and min(map(len, column.counts)) > 9
    return not (settled or long_ids or is_question(column.heading) or form.is_record or column.code)
