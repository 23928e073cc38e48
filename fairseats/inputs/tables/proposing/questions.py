"""Which columns make up the question to read, and in which layout."""

import re
from itertools import islice

from fairseats.inputs.parsing.messages import quoted
from fairseats.inputs.tables.cells import chooses, is_grade, meaning_of, no_vote, separator_of
from fairseats.inputs.tables.names import not_a_name
from fairseats.inputs.tables.proposing import strays
from fairseats.inputs.tables.proposing.advice import Doubt
from fairseats.inputs.tables.proposing.bookkeeping import is_id
from fairseats.inputs.tables.proposing.form import Field, Form, FormQuestion, grouped
from fairseats.inputs.tables.proposing.labels import in_runs
from fairseats.inputs.tables.proposing.long_tables import CANDIDATE
from fairseats.inputs.tables.proposing.names import holds_lists
from fairseats.inputs.tables.proposing.vocabulary import (
    asks_for_consent,
    asks_for_dislike,
    is_question,
    names_an_office,
)
from fairseats.inputs.tables.table import cells_of, rows_of

_VOTER_HEADING = re.compile(r"(?:voter|ballot|judge|juror|respondent|reviewer)\d++")
_MOST_SHOWN = 12
_SAMPLE = 20_000
_NUMBERED_VOTE = re.compile(r".*(?:vote|candidate|option|selection|nominee)\W?\d++", re.IGNORECASE)


def named_question(form: Form, columns: list[Field]) -> FormQuestion:
    """The layout of the columns that the user has named."""
    labelled = _labelled(columns)
    if len(labelled) == 1 and len(labelled[0].columns) == len(columns):
        return labelled[0]
    if len(labelled) > 1 and any(column.rank for column in columns):
        raise _several(form, labelled)
    first = columns[0]
    if len(columns) == 1 and (not first.readable or first.top > 1 or _is_contest(form, first)):
        return FormQuestion(columns, "in-one-cell")
    worded = [column for column in columns if _holds_names(column)]
    unworded = any(column.chosen for column in columns if column not in worded)
    if worded and not unworded and _seldom_repeat(columns):
        return FormQuestion(columns, "by-rank")
    return FormQuestion(columns, "by-candidate")


def find_question(form: Form, columns: list[Field], kind: str | None) -> FormQuestion:
    """The one question that these columns evidently hold."""
    _require_rows_of_voters(form, columns)
    sure = [q for q in _labelled(columns) if any(column.counts for column in q.columns)]
    rest = [column for column in columns if column.question is None]
    named = _name_questions(form, [column for column in rest if _holds_names(column)], rest)
    sure += [question for question, evident in named if evident]
    possible = [question for question, evident in named if not evident]
    taken = {column for question, _ in named for column in question.columns}
    plain = [column for column in rest if column not in taken]
    if not form.is_record:  # "Why is it your first choice?" is no contest.
        sure = [q for q in sure if len(q.columns) > 1 or not q.columns[0].rank] or sure
    if sure:
        if sure[0].layout == "in-one-cell":  # Ticked boxes may as well be days that suit.
            sure += [question for question in possible if _elects(question.columns[0])]
        rival = _rival(plain, sure[0])
        if len(sure) > 1 or rival:
            raise _several(form, [*sure, FormQuestion(rival, "by-candidate")] if rival else sure)
        _require_no_more_votes(form, sure[0], possible)
        return sure[0]
    voted = [column for column in plain if column.chosen and not asks_for_consent(column.heading)]
    if not possible and len(plain) == 1 and plain[0].top > 1 and kind != "score":
        return _only_possible(form, [FormQuestion(plain, "in-one-cell")], kind)  # By number.
    if not possible or len(voted) > 1 or any(column.top <= 1 for column in voted):
        return _plain_question(form, plain, possible, kind)
    return _only_possible(form, possible, kind)


def _labelled(columns: list[Field]) -> list[FormQuestion]:
    questions = []
    asked = (column for column in columns if column.question is not None)
    for group in grouped(asked, lambda column: (column.question, not column.rank)):
        if group[0].rank is None:
            questions.append(FormQuestion(group, "by-candidate"))
        elif group[0].candidate is not None:
            questions.append(FormQuestion(group, "by-bubble"))
        else:
            runs = in_runs(group, lambda column: column.rank)
            questions += [FormQuestion(run, "by-rank") for run in runs]
    return questions


def _rival(plain: list[Field], question: FormQuestion) -> list[Field]:
    """Columns beside an evident question that may be candidates too."""
    listing = question.layout == "in-one-cell"
    rival = [c for c in plain if not (c.role or c.serial or asks_for_consent(c.heading))]
    rival = [column for column in rival if listing or not is_question(column.heading)]
    voted = [column for column in rival if column.chosen]
    marks = [column for column in voted if not (column.amounts and column.top > 1)]
    if len(marks) > 1 or len(voted) > 2 or (len(voted) == 2 and max(c.top for c in voted) == 2):
        return rival
    if question.layout == "by-candidate":
        used = {cell for column in question.columns for cell in column.counts}
        return [column for column in marks if used.issuperset(column.counts)]
    return []


def _elects(column: Field) -> bool:
    return names_an_office(column.heading) and column.counts.total() > len(column.counts)


def _several(form: Form, questions: list[FormQuestion]) -> Doubt:
    questions = sorted(questions, key=lambda question: question.columns[0].number)
    cause = form.refusal(f"the table holds {len(questions):,} questions or contests")
    return Doubt(cause, *(form.choosing(question.columns) for question in questions[:_MOST_SHOWN]))


def _plain_question(
    form: Form, plain: list[Field], worded: list[FormQuestion], kind: str | None
) -> FormQuestion:
    if not plain:
        raise form.refusal("the election has no candidates: each needs a column of its own")
    texts = [question.columns[0] for question in worded]
    rivals = [question for question in worded if is_question(question.columns[0].heading)]
    if rivals and all(is_question(column.heading) for column in plain if column.chosen):
        raise _several(form, [*rivals, FormQuestion(plain, "by-candidate")])
    follow_up = strays.other_questions(form, plain)
    columns = [column for column in plain if column not in follow_up]
    has_ids = any(is_id(form, c) and c.distinct for c in set(form.columns).difference(plain))
    numbers = strays.stray_numbers(columns, kind, has_ids=has_ids)
    columns = [column for column in columns if column not in numbers]
    # A column of words stays, and is refused, unless it is evidently no candidate.
    columns += [text for text in texts if not _is_beside(form, text, columns)]
    columns.sort(key=lambda column: column.number)
    strays.check_odd_columns(form, columns)
    return FormQuestion(columns, "by-candidate", numbers)


def _is_beside(form: Form, column: Field, candidates: list[Field]) -> bool:
    before = column.number < candidates[0].number
    if any(map(is_grade, column.counts)) and not is_question(column.heading):
        return False
    if (before and column.distinct) or column.amounts:
        return True
    if not column.heading:
        return False
    if is_question(column.heading) and not all(is_question(c.heading) for c in candidates):
        return True
    if column.chosen or candidates[0].number < column.number < candidates[-1].number:
        return False
    varied = len(column.counts) > 1 and 2 * column.counts.total() > len(column.cells)
    return varied or (before and column.full) or any(cell.count(" ") > 1 for cell in column.counts)


def _rank_the_rows(columns: list[Field]) -> bool:
    """Each column is a whole ranking, which the rows, being longer or shorter, cannot all be."""
    size = len(columns[0].cells) if columns else 0
    if not 2 < size != len(columns) > 2 or not columns[-1].distinct:
        return False
    ranks = set(map(str, range(1, size + 1)))
    return all(column.counts.keys() == ranks for column in columns)


def _require_rows_of_voters(form: Form, columns: list[Field]) -> None:
    first = form.columns[0]
    listing = CANDIDATE.fullmatch(first.word) and not first.readable
    voters = [column for column in columns if _VOTER_HEADING.fullmatch(column.word)]
    if first.distinct and (
        (listing and first in columns and len(columns) > 1)
        or (len(voters) > 1 and not first.readable)
        or (not first.readable and _rank_the_rows(form.columns[1:]))
    ):
        cause = "this table has a row for each candidate"
        raise form.refusal(f"{cause}: if its columns are voters, transpose it")


def _holds_names(column: Field) -> bool:
    """Words, hardly any of them a mark or a number, and not the column's own heading."""
    if column.readable or column.counts.keys() == {column.heading}:
        return False
    sample = list(islice(column.counts.items(), _SAMPLE))
    words = sum(n for cell, n in sample if meaning_of(cell) is None)
    votes = sum(n for cell, n in sample if chooses(cell))
    return words > 4 * votes or (holds_lists(column) and not column.marked)


def _is_contest(form: Form, column: Field) -> bool:
    """A voting machine writes the answer to a referendum as YES or NO."""
    return form.is_record and any(map(no_vote, column.counts)) and not column.top


def _name_questions(
    form: Form, worded: list[Field], columns: list[Field]
) -> list[tuple[FormQuestion, bool]]:
    """The questions whose cells hold names, and whether each is evidently a ballot."""
    runs: list[list[Field]] = []
    for column in columns:
        last = runs[-1][-1] if runs and runs[-1][-1].number == column.number - 1 else None
        if last and _continues(form, runs[-1], column, column in worded):
            runs[-1].append(column)
        elif column in worded or _is_contest(form, column):
            runs.append([column])
    found = []
    for run in runs:
        if len(run) > 1:
            found.append((FormQuestion(run, "by-rank"), True))
            continue
        lists = holds_lists(run[0]) and not (run[0].amounts and len(columns) > 1)
        if lists and run[0] is columns[0] and any(other.readable for other in columns):
            commas = separator_of(run[0].counts) == ","  # Voters such as "Lee, Ann".
            lists = not (commas and run[0].distinct) or is_question(run[0].heading)
        contest = form.is_record and (_is_contest(form, run[0]) or not run[0].distinct)
        found.append((FormQuestion(run, "in-one-cell"), lists or contest))
    return found


def _continues(form: Form, run: list[Field], column: Field, worded: bool) -> bool:
    """A voter's next vote: under the same heading, or "Vote 2", or among the same names."""
    numbered = all(_NUMBERED_VOTE.fullmatch(other.heading) for other in (run[0], column))
    if numbered or column.heading == run[0].heading != "":
        return worded or not column.chosen
    if form.is_record or not worded or asks_for_dislike(column.heading):
        return False
    if any(map(holds_lists, (run[0], column))) and is_question(column.heading):
        return False
    names = {cell for other in run for cell in other.counts if not not_a_name(cell)}
    return not names.isdisjoint(column.counts) and _seldom_repeat([*run, column])


def _seldom_repeat(columns: list[Field]) -> bool:
    """A voter names a candidate once, but gives one grade to many."""
    rows = [[cell for cell in row if cell and not not_a_name(cell)] for row in rows_of(columns)]
    return 5 * sum(len(set(row)) < len(row) for row in rows) <= len(rows)


def _require_no_more_votes(
    form: Form, question: FormQuestion, possible: list[FormQuestion]
) -> None:
    """A column that names the same candidates may be a rank whose heading is not understood."""
    for column in (other.columns[0] for other in possible):
        if not column.heading and column.number > question.columns[0].number:
            cause = "has no heading: if a name holds the separator, put it in quotes"
            raise form.error([column], column.counts, cause)
        shared = column.counts.keys() & cells_of(question.columns).keys()
        if 2 * sum(meaning_of(cell) is None for cell in shared) >= len(column.counts):
            doubt = form.refusal(f"{quoted(column.name)} names candidates too")
            raise Doubt(doubt, form.ignoring(column), remedy="head it like 'Rank 2'")


def _only_possible(form: Form, possible: list[FormQuestion], kind: str | None) -> FormQuestion:
    """Columns of words, none of which is evidently a ballot."""
    columns = [question.columns[0] for question in possible]
    graded = any(is_grade(cell) for column in columns for cell in column.counts)
    if len(columns) > 1 and (graded or not _seldom_repeat(columns)):
        return FormQuestion(columns, "by-candidate")
    first = columns[0]
    names = first.distinct and first.number == 1 and not is_question(first.heading)
    if len(possible) > 1 and names and not separator_of(first.counts):
        possible, columns = possible[1:], columns[1:]
    if len(possible) > 1:
        raise _several(form, possible)
    column = columns[0]
    repeats = column.counts.total() > len(column.counts)
    # Many names, each of them chosen once, are no votes.
    few = len(column.counts) < _MOST_SHOWN or separator_of(column.counts) is not None
    if repeats or (kind and few) or separator_of(column.counts) in (";", ">", "|"):
        return possible[0]
    cause = f"no column holds marks or ranks, and no name recurs under {quoted(column.name)}"
    readings = [form.choosing([column], "each row names its choices there")] if few else []
    raise Doubt(form.refusal(cause), *readings)
