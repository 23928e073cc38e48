"""Completes what the user has said about a table, or raises `Doubt` if several readings fit."""

from dataclasses import replace

from fairseats.basics.notices import notice
from fairseats.inputs.parsing.messages import quoted
from fairseats.inputs.tables.description import EMPTY, SEPARATORS, Description, as_spans
from fairseats.inputs.tables.finder import by_heading
from fairseats.inputs.tables.layouts import require_calculated
from fairseats.inputs.tables.proposing import (
    bookkeeping,
    long_tables,
    names,
    non_ballots,
    scales,
    widths,
)
from fairseats.inputs.tables.proposing.form import Field, Form, FormQuestion, without
from fairseats.inputs.tables.proposing.headings import find_headings, separator_for
from fairseats.inputs.tables.proposing.labels import label
from fairseats.inputs.tables.proposing.questions import find_question, named_question
from fairseats.inputs.tables.proposing.vocabulary import Role, is_of_a_record
from fairseats.inputs.tables.proposing.weights import counts_before_ballots, find_weights
from fairseats.inputs.tables.table import Table, listed
from fairseats.inputs.tables.table_file import TableFile
from reference.errors import InputError


class Proposer:
    """Keeps the latest table, since the readings that are tried mostly share it."""

    def __init__(self, file: TableFile) -> None:
        self._file = file
        self._latest: dict[object, Table] = {}

    def propose(self, given: Description) -> tuple[Table, Description]:
        """Return a complete description, and the table without the rows that it skips."""
        if self._file.text:
            mark = separator_for(self._file, given)
            name = next((name for name in SEPARATORS if SEPARATORS[name] == mark), mark)
            given = replace(given, separator=name)
        form = self._form(given)
        columns, chosen, weight = _named(form, given)
        question = _question(form, columns, chosen, given)
        skips = [*(part for part in given.skips if part != EMPTY), *as_spans(sorted(form.dropped))]
        if non_ballots.drop_other_ballot_styles(form, question, asked=EMPTY in given.skips):
            skips.append(EMPTY)
        others = without(columns, question.columns)
        if form.counted and weight in others:
            raise form.refusal(f"counts stand under {quoted(weight.name)}, but no ballot does")
        if not given.no_weights and (weight is None or form.counted):
            settled = bool(chosen or given.voter_column)
            weight = find_weights(form, question, others, chosen=settled) or weight
        others = without(others, [weight])
        ids = bookkeeping.find_ids(form, question, others, weighted=weight is not None)
        described = replace(_meaning(form, question, given), skip_rows=",".join(skips) or None)
        if unread := [c.name for c in without(others, ids) if c.heading or c.counts]:
            notice(f"ignored: {listed(list(dict.fromkeys(unread)))}")
        return form, _pinned(form, question, weight, described)

    def _form(self, given: Description) -> Form:
        fields, skipped, printed = find_headings(self._file, given)
        key = (given.separator, *given.skips)
        if key not in self._latest:
            self._latest = {}  # Free the old table first.
            rest = replace(given, skip_rows=[*given.skips, *skipped])
            self._latest[key] = self._file.table(rest)
        table = self._latest[key]
        fields += [Field(column.number, "", []) for column in table.columns[len(fields) :]]
        for field, column in zip(fields, table.columns, strict=True):
            field.cells = column.cells
        form = Form(**{**vars(table), "columns": fields}, dropped=skipped)
        non_ballots.drop_notes(form, printed)
        while not (fields[-1].heading or fields[-1].counts):
            fields.pop()
        form.is_record = any(is_of_a_record(field.heading) for field in fields)
        label(form, given.ballots, marks=bool(given.yes))
        return form


def _named(form: Form, given: Description) -> tuple[list[Field], list[Field], Field | None]:
    """Return the columns that may hold the ballot, those that --columns names, and the weights."""
    ignored = form.find.all("--ignore-columns", given.ignore_columns)
    weight = form.find.one("--weight-column", given.weight_column)
    if weight in ignored:
        raise InputError(f"{quoted(weight.name)} cannot be both ignored and the weights")
    named = set(form.find.all("--columns", given.columns))
    columns = without(form.columns, ignored)
    if given.sheet is not None:
        idle = [c for c in columns if c.role is Role.REMARK and c not in named and c is not weight]
        require_calculated(form, without(columns, idle))
    weight = counts_before_ballots(form, columns, weight, given)
    columns = without(columns, [] if form.counted else [weight])
    if given.columns and named.isdisjoint(columns):
        raise InputError("the other options leave none of --columns for the ballot")
    return columns, [column for column in columns if column in named], weight


def _question(
    form: Form, columns: list[Field], chosen: list[Field], given: Description
) -> FormQuestion:
    """Find the ballot's columns among these, of which the user may have `chosen` some."""
    kind = "approval" if given.yes else given.ballots
    is_text = given.sheet is None  # A sheet does not record the empty cells at the end of a row.
    if is_text:
        widths.require_every_heading(form, chosen)
    with widths.every_cell(form, (chosen or columns) if is_text else []):
        if given.voter_column:
            return long_tables.named_question(form, columns, given)
        non_ballots.drop_figures(form, kind)
        if given.yes:
            scales.take_for_marks(columns, given)
        if not chosen:
            bookkeeping.find_namesakes(form, columns, kind)
        if long := long_tables.find_question(form, columns, chosen):
            return long
        if chosen:
            return named_question(form, chosen)
        votes = [column for column in columns if not bookkeeping.holds_no_vote(form, column)]
        return find_question(form, votes, kind)


def _meaning(form: Form, question: FormQuestion, given: Description) -> Description:
    """Add what the ballot's cells mean."""
    if given.ballots == "choices" and question.layout != "by-rank":
        raise form.refusal("--ballots choices needs headings that end in 1, 2, 3 and so on")
    if question.layout == "by-candidate":
        return scales.by_candidate(form, question.columns, given)
    if question.layout == "by-row":
        given = replace(given, ballots=long_tables.kind_of(form, question.columns, given))
    return names.in_cells(form, question, given)


def _pinned(
    form: Form, question: FormQuestion, weight: Field | None, given: Description
) -> Description:
    """Name the columns by their headings in the file, which take no guessing to find."""
    spelled, columns = by_heading(form).spelled, question.columns
    long = [*map(spelled, columns)] if question.layout == "by-row" else []
    voter, candidate, value = [*long, None, None, None][:3]
    return replace(
        given,
        layout=question.layout,
        columns=None if long else spelled(*columns),
        ignore_columns=None,
        voter_column=voter,
        candidate_column=candidate,
        value_column=value,
        weight_column=spelled(weight) if weight else None,
        no_weights=weight is None or None,
    )
