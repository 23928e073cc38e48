"""Whether a table has a row for each choice: who, which candidate, and perhaps a value."""

import re
from itertools import groupby, pairwise

from fairseats.basics.notices import notice
from fairseats.inputs.parsing.messages import error_at, quoted
from fairseats.inputs.tables.cells import meaning_of, number_in
from fairseats.inputs.tables.description import Description
from fairseats.inputs.tables.proposing.advice import Doubt, Reading, reading
from fairseats.inputs.tables.proposing.form import Field, Form, FormQuestion, without
from fairseats.inputs.tables.proposing.names import holds_lists
from fairseats.inputs.tables.proposing.scales import SCALES, all_rankings, unknown_words
from fairseats.inputs.tables.proposing.vocabulary import Role, ends_in_id, is_question
from fairseats.inputs.tables.table import rows_of

_VOTER = re.compile(
    r"(?:(?:pref)?voter|ballot|respondent|response|participant|user|member|judge|cvr)"
    r"(?:id|guid|number|name)?|id"
)
CANDIDATE = re.compile(
    r"(?:candidate|choice|option|project|alternative|item)s?(?:id|name)?|commentid"
)
_VALUES = {
    "ranking": re.compile(r"(?:vote)?rank(?:ing)?|preference|position|place|order"),
    "score": re.compile(r"score|points|rating|stars"),
    None: re.compile(r"vote|value|approved?|approval|mark"),
}
_MOST_FIELDS = 4  # That may be the voter, the candidate or the value.
_CONTEST = re.compile(r"(?:contest|race|office|question|election|poll)(?:id|name)?")


def named_question(form: Form, columns: list[Field], given: Description) -> FormQuestion:
    long = form.find.of_a_choice(given)
    if given.columns:
        notice("--columns changes nothing beside --voter-column")
    if (unread := _values(without(columns, long))) and not given.value_column:
        notice(f"every row approves, unless --value-column names {quoted(unread[0].name)}")
    return _question(form, long)


def find_question(form: Form, columns: list[Field], chosen: list[Field]) -> FormQuestion | None:
    if named := set(chosen):
        long = _columns_of([c for c in form.columns if c.role is Role.ID or c in named])
    else:
        long = None if any(column.rank for column in columns) else _columns_of(columns)
    if not chosen and len(long or ()) < 3:
        _require_no_value(form, columns, long)
    if long is None:
        _require_row_for_each_voter(form, columns, chosen)
        return None
    if not long[0].full:
        cause = error_at(form.lines[long[0].cells.index("")], f"{quoted(long[0].name)} is empty")
        raise Doubt(cause, _reading(form, long, "that is the voter above"), remedy="fill it in")
    return _question(form, long)


def _require_no_value(form: Form, columns: list[Field], long: list[Field] | None) -> None:
    """Beside a voter and a candidate, a column under an unknown heading may say yes or no."""
    pair = long or [*_headed(columns, _VOTER)[:1], *_headed(columns, CANDIDATE)]
    values = _values(without(columns, pair))
    if long:  # What never changes among a voter's rows describes the voter.
        voters = len(long[0].counts)
        values = [column for column in values if len(rows_of([long[0], column])) > voters]
    elif len(pair) != 2 or len(values) != 1 or values[0].top != 1:
        return
    elif pair[1].marked or not pair[1].full or "0" in pair[1].counts:
        return  # Then it is itself a candidate's column.
    if values:
        cause = f"{quoted(values[0].name)} may say what a voter thinks of the candidate"
        readings = _reading(form, [*pair, values[0]]), form.ignoring(values[0])
        raise Doubt(form.refusal(cause), *readings)


def _values(columns: list[Field]) -> list[Field]:
    """Find the columns that may hold a rank, a score or an answer."""
    unknown = [c for c in without(columns, _headed(columns, _CONTEST)) if c.counts and not c.role]
    unknown = [column for column in unknown if not (column.serial or is_question(column.heading))]
    return [column for column in unknown if column.readable or len(column.counts) < 4]


def _reading(form: Form, long: list[Field], condition: str = "") -> Reading:
    names = ("voter_column", "candidate_column", "value_column")
    return reading(condition, **dict(zip(names, map(form.find.spelled, long), strict=False)))


def _question(form: Form, long: list[Field]) -> FormQuestion:
    for column in _headed(form.columns, _CONTEST):
        if len(column.counts) > 1 and column not in long:
            cause = f"{quoted(column.heading)} shows several contests: keep the rows of one"
            raise form.refusal(cause)
    # Pol.is lists every vote with its time, also those that the voter changed later.
    times = next((column.cells for column in form.columns if column.word == "timestamp"), [""])
    if long[1].word == "commentid" and all(cell.isdecimal() and len(cell) < 20 for cell in times):
        rows = zip(map(int, times), range(len(times)), long[0].cells, long[1].cells, strict=True)
        latest = {(who, text): row for _, row, who, text in sorted(rows)}
        earlier = set(range(len(times))).difference(latest.values())
        form.drop(earlier, "of a voter's votes on one comment, the earlier ones do not count")
    return FormQuestion(long, "by-row")


def _columns_of(columns: list[Field]) -> list[Field] | None:
    """The columns of the voter, the candidate and any value, if the headings name them."""
    voters, candidates = (_headed(columns, pattern) for pattern in (_VOTER, CANDIDATE))
    values = [column for pattern in _VALUES.values() for column in _headed(columns, pattern)]
    repeating = [column for column in voters if column.full and not column.distinct]
    if not candidates and len(values) == 2 and values[1].word == "vote":
        candidates = [values.pop()]
    if len(columns) == 3 and (three := _by_cells(columns, values)):
        return three
    if len(candidates) != 1 or (candidates[0].marked and candidates[0].readable) or len(values) > 1:
        return None
    voters = repeating or (voters if values else [])
    return [voters[0], *candidates, *values] if voters else None


def _by_cells(columns: list[Field], values: list[Field]) -> list[Field] | None:
    """Whatever the headings: voters recur, each with other candidates, numbered 1, 2, 3."""
    voter, *rest = columns
    ranks = not voter.role and 0 < voter.top <= len(columns)
    if voter.distinct or ranks or voter.role not in (None, Role.ID):
        return None
    places = {(who, str(n + 1)) for who, count in voter.counts.items() for n in range(count)}
    values = values if _headed([voter], _VOTER) else []
    values = values or [c for c in rest if not c.role and rows_of([voter, c]).keys() == places]
    named = [c for c in rest if c not in values and (c.top > 2 or not c.readable)]
    whole = len(values) == len(named) == 1 and values[0].readable and values[0] in rest
    once = len(rows_of([voter, *named])) == len(voter.cells)
    return [voter, *named, *values] if whole and once else None


def _headed(columns: list[Field], pattern: re.Pattern[str]) -> list[Field]:
    return [column for column in columns if pattern.fullmatch(column.word)]


def _require_row_for_each_voter(form: Form, columns: list[Field], chosen: list[Field]) -> None:
    """Doubt a narrow table whose voters recur or are left out, each time with another candidate."""
    fields = [c for c in columns if c.role in (None, Role.ID) or _is_named_as_id(c)]
    if any(c.rank or c.question for c in columns) or any(map(holds_lists, fields)):
        return
    recurring = [c for c in fields if 1 < len(c.counts) < len(c.cells)]
    for voter in without(recurring[:2], chosen) if len(recurring) <= _MOST_FIELDS else ():
        rest = without(recurring, [voter])
        # A row with a time or a number of its own is a voter who gave no name.
        timed = any(column.distinct and (column.role or column.serial) for column in columns)
        if not set(chosen) <= set(rest) or (timed and not voter.full):
            continue
        if found := [column for column in rest if _are_choices(voter, column, rest)]:
            candidate = min(found, key=lambda column: column.readable)
            values = [
                c for c in _values(without(fields, [voter, candidate])) if len(set(c.cells)) > 1
            ]
            readings = [_reading(form, [voter, candidate, value]) for value in values]
            readings = readings or [_reading(form, [voter, candidate])]
            if not values:
                ignored = form.find.spelled(voter)
                readings.append(reading("each row is a voter", ignore_columns=ignored))
            sign = f"{quoted(voter.name)} {'repeats' if voter.full else 'has gaps'}"
            raise Doubt(form.refusal(f"{sign}, so a row may be one choice of several"), *readings)


def _is_named_as_id(column: Field) -> bool:
    named = _VOTER.fullmatch(column.word) or CANDIDATE.fullmatch(column.word)
    return bool(named) or column.role is Role.ID or ends_in_id(column.heading)


def _are_choices(voter: Field, candidate: Field, rest: list[Field]) -> bool:
    size, voters, names = len(voter.cells), len(voter.counts), len(candidate.counts)
    named = not candidate.readable or (_is_named_as_id(candidate) and candidate.role is not Role.ID)
    recurring = 4 * voters <= 3 * size and names < candidate.counts.total()
    if not (voter.cells[0] and recurring and 5 * candidate.counts.total() > 4 * size):
        return False
    if not (named or (candidate.top > 2 and not all_rankings(rest))) or voters * names < size:
        return False
    ids = voter.filled_down()
    if 20 * len(set(zip(ids, candidate.cells, strict=True))) < 19 * size:
        return False
    if named and _is_named_as_id(voter):
        return True
    # Where the headings say less, the rows must say more.
    together = len(list(groupby(ids))) == voters
    if named:
        return size > 3 and (together or not voter.readable or voter.top > 10)
    steps = pairwise(zip(ids, (number_in(cell) or 0 for cell in candidate.cells), strict=True))
    ascending = together and all(a != b or first < then for (a, first), (b, then) in steps)
    return size >= max(6, 2 * names) and (ascending or size > 2 * voters > 20)


def kind_of(form: Form, columns: list[Field], given: Description) -> str:
    value = columns[-1]
    if given.yes or len(columns) < 3:
        return given.ballots or "approval"
    if unknown := {cell for cell in value.counts if meaning_of(cell) is None}:
        raise unknown_words(form, [value], unknown)
    named = next((kind for kind, words in _VALUES.items() if _headed([value], words)), None)
    kind = given.ballots or named or ("approval" if value.top <= 1 else None)
    if kind is None:
        raise Doubt(form.refusal(f"{quoted(value.name)} may hold ranks or scores"), *SCALES)
    if kind == "ranking" and (odd := {c for c in value.counts if number_in(c) == 0}):
        raise form.error([value], odd, "may be the best rank or none: count from 1")
    return kind
