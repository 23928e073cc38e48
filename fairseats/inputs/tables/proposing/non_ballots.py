"""Which rows are no ballots: totals, costs, notes, previews, and other ballot styles."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import filterfalse, repeat

from fairseats.basics.notices import notice
from fairseats.inputs.parsing.delimited import trimmed
from fairseats.inputs.parsing.messages import error_at
from fairseats.inputs.tables.cells import Mark, is_amount, meaning_of, no_vote, number_in, says_rank
from fairseats.inputs.tables.proposing.advice import Doubt, reading
from fairseats.inputs.tables.proposing.bookkeeping import is_id
from fairseats.inputs.tables.proposing.form import Field, Form, FormQuestion
from fairseats.inputs.tables.proposing.headings import TOP_ROWS
from fairseats.inputs.tables.proposing.scales import is_ranking
from fairseats.inputs.tables.proposing.vocabulary import Role, squeezed
from reference.voters import Exact

_NO_BALLOT = re.compile(
    r"(?P<sure># .*|```|(?:grand )?(?:totals?|sum|summe|suma|razem)(?: votes)?:?)"
    r"|(?:sub-?)?totals?\b.*|.* totals?:?|(?:average|mean|median|count|votes|tally|results?"
    r"|percent(?:age)?|%|costs?|price|gesamt|totaal|totale)(?: \w+)?:?",
    re.IGNORECASE | re.DOTALL,
)
_UNIT = re.compile(r"-|\([^\W\d][\w /]{0,20}\)|\[[a-z][a-z /]{0,20}\]")
_NO_RESPONSE = ("Survey Preview", "Survey Test", "Spam")
_SAMPLE = 200
_HUGE = 10**30


def drop_notes(form: Form, printed: list[list[str]]) -> None:
    """Drop totals, notes, previews and headings that are `printed` again."""
    # Headings such as 1, 2, 3 may also be a ballot.
    again = [row for row in printed if any(meaning_of(c) is None or says_rank(c) for c in row)]
    found, starts = [], {next(filter(None, row)) for row in again}
    rows: Sequence[int] = range(len(form.lines))
    for column in form.columns:  # A row goes by its first filled cell.
        cells = column.cells
        texts = column.counts if len(rows) == len(cells) else set(map(cells.__getitem__, rows))
        worded = filterfalse(str.isdecimal, texts)
        if labels := {*filter(_NO_BALLOT.fullmatch, worded), *starts.intersection(texts)}:
            found += [row for row in rows if cells[row] in labels and _is_note(form, row, again)]
        if not (rows := [] if column.full else [row for row in rows if not cells[row]]):
            break
    before = len(form.dropped)
    form.drop(found)
    form.drop(_footnotes(form))
    form.drop(_units(form))
    if notes := form.dropped[before:]:
        notice(f"line {min(notes)}: totals, notes and headings are no ballots ({len(notes):,})")
    form.drop(_previews(form), "previews, tests and spam are no ballots")


def _previews(form: Form) -> set[int]:
    """Qualtrics exports the author's own trials among the responses."""
    by_code = {squeezed(column.code): column.cells for column in form.columns}
    if "status" not in by_code:
        return set()
    channels = enumerate(by_code.get("distributionchannel", []))
    previews = {row for row, cell in enumerate(by_code["status"]) if cell in _NO_RESPONSE}
    return previews | {row for row, cell in channels if cell in ("preview", "test")}


def _is_note(form: Form, row: int, again: list[list[str]]) -> bool:
    cells = trimmed([column.cells[row] for column in form.columns])
    label, *figures = filter(None, cells)
    match = _NO_BALLOT.fullmatch(label)
    counting = len(figures) > 1 and all(is_amount(cell.partition(":")[0]) for cell in figures)
    return cells in again or bool(match and (match["sure"] or counting))


def _units(form: Form) -> list[int]:
    """A row below the headings that describes the columns: "(rank)", or "Party, Green, Red"."""
    first = form.columns[0]
    said = Counter(filter(None, (column.cells[0] for column in form.columns)))
    units = all(map(_UNIT.fullmatch, said)) and not any(map(no_vote, said))
    units = units and all(sum(c.counts[text] for c in form.columns) == said[text] for text in said)
    # Dashes alone may be an empty ballot, unless they leave out an id or a weight.
    units = units and (said.keys() != {"-"} or any(c.role and c.counts for c in form.columns))
    labelled = is_id(form, first) and squeezed(first.cells[0]) in ("unit", "units", "party")
    return [0] if len(form.lines) > 1 and (labelled or units) else []


def _footnotes(form: Form) -> range:
    first, *rest = (column.cells for column in form.columns)
    sample = [text for row, text in enumerate(first[:TOP_ROWS]) if any(c[row] for c in rest)]
    end = len(first)
    while end > max(1, len(first) - TOP_ROWS) and not any(cells[end - 1] for cells in rest):
        text = first[end - 1]
        if not _is_footnote(text, sample) or any(text in cells for cells in [sample, *rest]):
            break
        end -= 1
    return range(end, len(first))


def _is_footnote(text: str, first_cells: list[str]) -> bool:
    """Text alone in a row, and unlike the first cells of ballots."""
    if not first_cells or meaning_of(text) is not None:
        return False
    if all(meaning_of(cell) is not None for cell in first_cells):
        return " " in text or not text[0].isalnum()
    shapes = set(map(_shape, first_cells))
    if len(shapes) == 1 and "0" in min(shapes):
        return _shape(text) not in shapes
    return len(text.split()) > 2 + max(len(cell.split()) for cell in first_cells)


def _shape(text: str) -> str:
    return re.sub(r"[^\W\d]+", "a", re.sub(r"\d+", "0", text))


def drop_figures(form: Form, kind: str | None) -> None:
    """Look for rows of costs or totals, with no label or an unknown one, at the table's ends."""
    if _adds_up(form, len(form.lines) - 1):
        form.drop([len(form.lines) - 1], "a row that adds up the others is no ballot")
    size, figures = len(form.lines), []
    ends, sample = sorted({0, 1, size - 2, size - 1}), range(min(size, _SAMPLE))
    inner = [row for row in sample if row not in ends or (size < 6 and 0 < row < size - 1)]
    unlabelled = [row for row in ends if size > 2 and _lacks_id(form, row, inner)]
    for row in unlabelled or [0, size - 1]:
        others = [other for other in sample if other != row and other not in unlabelled]
        impossible, large = _stands_out(form, row, others, kind)
        line, odd = form.lines[row], large and bool(unlabelled)
        if impossible and unlabelled:
            figures.append(row)
        elif impossible or (odd and kind != "score") or (size > 3 and _adds_up(form, row)):
            cause = error_at(line, "this row is unlike the others, and may hold costs or totals")
            raise Doubt(cause, reading("it is no ballot", skip_rows=str(line)), remedy="correct it")
        elif odd:
            notice(f"line {line} is read as a ballot: if it holds totals, give --skip-rows {line}")
    form.drop(figures, "rows of costs or totals are no ballots")


def _lacks_id(form: Form, row: int, inner: list[int]) -> bool:
    """Say whether its id or time is missing, or is a word where the inner rows have numbers."""
    for column in form.columns[:2]:
        cell, usual = column.cells[row], [column.cells[other] for other in inner]
        ids = column.role or (column.number == 1 and (len(usual) > 4 or not column.heading))
        if ids and all(usual) and len(set(usual)) == len(usual):
            word = meaning_of(cell) is None and "0" not in _shape(cell)
            if not cell or (word and all("0" in _shape(other) for other in usual)):
                return True
    return False


def _stands_out(form: Form, row: int, others: list[int], kind: str | None) -> tuple[bool, bool]:
    """Say whether the other ballots could not hold its numbers, and whether some are large."""
    votes = [c for c in form.columns if c.heading and not (c.role or c.rank)]
    votes = [c for c in votes if all(meaning_of(c.cells[other]) is not None for other in others)]
    filled = [column for column in votes if re.search("[1-9]", column.cells[row])]
    if len(filled) < 2 or len(others) < 2 or 2 * len(filled) < len(votes):
        return False, False
    # An amount with a unit or a currency is beyond every scale.
    figures = [number_in(column.cells[row]) or _HUGE for column in filled]
    usual = {number_in(column.cells[other]) or 0 for column in filled for other in others}
    ranks = all(is_ranking(number_in(c.cells[other]) or 0 for c in votes) for other in others)
    limit = 1 if max(usual) <= 1 else len(votes) if ranks else 10 * max(usual)
    limit = max(limit, 10) if len(others) < 3 or kind == "score" else limit
    whole = len(others) > 2 and not any(number % 1 for number in usual)
    beyond = sum(number > limit or (whole and 2 * number % 1 > 0) for number in figures)
    impossible = 2 * beyond >= max(4, len(figures)) and not is_ranking(figures)
    return impossible, sum(number > max(10, len(votes)) for number in figures) > 1


def _adds_up(form: Form, row: int) -> bool:
    """Say whether this row holds the sums of the others."""
    weight = next((c for c in form.columns if c.role in (Role.WEIGHT, Role.COUNT)), None)
    columns = [column for column in form.columns if column.role is None]
    totals = {c: total for c in columns if (total := number_in(c.cells[row])) is not None}
    if len(form.lines) < 3 or len(totals) < 2 or max(totals.values()) <= 1:
        return False
    if is_ranking(totals.values()) and not any(column.marked for column in totals):
        return False
    if any((c.role is Role.ID or not c.heading) and c.serial for c in form.columns):
        return False
    return any(all(n == _sum(c, by, row) for c, n in totals.items()) for by in {None, weight})


def _sum(column: Field, weights: Field | None, left_out: int) -> Exact:
    pairs = Counter(zip(column.cells, weights.cells if weights else repeat("1"), strict=False))
    pairs[column.cells[left_out], weights.cells[left_out] if weights else "1"] -= 1
    values = {c: 1 if meaning_of(c) is Mark.YES else number_in(c) or 0 for c, _ in pairs}
    return sum(values[cell] * (number_in(w) or 0) * n for (cell, w), n in pairs.items())


def drop_other_ballot_styles(form: Form, question: FormQuestion, *, asked: bool) -> bool:
    """A machine records an undervote in a contest, and nothing if the paper did not have it."""
    contest = question.columns
    if not (form.is_record or asked) or any(column.full for column in contest):
        return asked
    present = list(map(any, zip(*(column.cells for column in contest), strict=True)))
    if all(present):
        return asked
    if not (asked or _records_undervotes(form, contest) or _by_style(form, present)):
        return False
    notice(f"ballots without this contest are left out ({present.count(False):,})")
    form.keep(present)
    return True


def _records_undervotes(form: Form, contest: list[Field]) -> bool:
    if any("0" in column.counts for column in contest if column.candidate):
        return True
    voted = [column for column in form.columns if not column.role]
    recording = {c for c in voted if any(no_vote(cell) == "undervote" for cell in c.counts)}
    others = [column for column in voted if column.question or column in recording]
    return bool(recording) and not set(contest).issuperset(others)


def _by_style(form: Form, present: list[bool]) -> bool:
    """Whether the empty rows are exactly those of some ballot styles."""
    own = [c for c in form.columns if re.match("ballot(?:style|type)", c.word)]
    return any(len(set(zip(c.cells, present, strict=True))) == len(set(c.cells)) for c in own[:1])
