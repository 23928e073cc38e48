"""Among columns that are each taken for a candidate, those whose cells do not fit the others."""

import re
from collections.abc import Sequence

from fairseats.basics.notices import notice
from fairseats.inputs.parsing.messages import quoted
from fairseats.inputs.tables.cells import Mark, chooses, meaning_of, number_in, plain, says_rank
from fairseats.inputs.tables.proposing.advice import Doubt
from fairseats.inputs.tables.proposing.form import Field, Form, without
from fairseats.inputs.tables.proposing.scales import all_rankings, is_ranking
from fairseats.inputs.tables.proposing.vocabulary import (
    Role,
    asks_for_comment,
    asks_for_consent,
    is_question,
    is_title,
    speaks_of_weight,
)
from fairseats.inputs.tables.table import rows_of
from reference.voters import Exact

_COMMON_NAMES = ("ward", "progress")
_NUMBERING = re.compile(r"numm?[eé]ro?|lfdnr|serial(?:no|number)?|seq(?:uence)?|s[rl]?no")
_SCALES = (5, 10, 100)


def other_questions(form: Form, columns: list[Field]) -> list[Field]:
    """Columns such as "I am a member": their headings and their cells both stand out."""
    doubtful = [column for column in columns if not column.is_candidate]
    asked = [c for c in doubtful if is_question(c.heading) or c.role is Role.PERHAPS_REMARK]
    if len(columns) < len(asked) + max(2, len(asked)):  # Questions may be the candidates.
        ends = (columns[0], columns[-1])
        asked = [c for c in asked if asks_for_consent(c.heading)]
        if len(asked) != 1 or asked[0] not in ends or len(columns) < 3 or asked[0].top > 1:
            return []
    rest = without(columns, asked)
    usual = set().union(*map(_styles, rest))
    others = []
    for column in asked:
        flag = column.role is Role.PERHAPS_REMARK
        constant = _is_constant(column) and column.word not in _COMMON_NAMES
        consents = asks_for_consent(column.heading) and (constant or not is_title(column.heading))
        if not (_styles(column) or asks_for_comment(column.heading)):
            continue
        if usual.isdisjoint(_styles(column)) or (flag and constant and not column.marked):
            others.append(column)
        elif consents and not _is_ranked(column, rest):
            raise _doubt(form, columns, column, "may be a question to the voter")
    return others


def _doubt(form: Form, columns: list[Field], column: Field, cause: str) -> Doubt:
    readings = form.ignoring(column), form.choosing(columns, "it is a candidate")
    return Doubt(form.refusal(f"{quoted(column.heading)} {cause}"), *readings)


def _is_ranked(column: Field, rest: list[Field]) -> bool:
    ranks = any(other.top > 1 for other in rest)
    return column.top > 1 or (ranks and not all(map(chooses, set(column.cells))))


def _styles(column: Field) -> set[str]:
    """The ways in which it is filled in: by numbers, by words such as yes and no, or by signs."""
    marks = [plain(cell) for cell in column.counts if meaning_of(cell) in (Mark.YES, Mark.NO, None)]
    styles = {"word" if len(mark) > 1 or mark in "yn" else "sign" for mark in marks}
    return styles | {"number" for cell in column.counts if number_in(cell) is not None}


def _is_constant(column: Field) -> bool:
    return len(column.cells) > 2 and column.full and len(column.counts) == 1


def _is_a_field(column: Field, rest: list[Field]) -> bool:
    """Headed as programs head their fields, among names that are not."""
    named = [bool(re.fullmatch(r"[a-z]\w++|.+_.+", c.heading)) for c in (column, *rest)]
    return named[0] and not any(named[1:]) and all(len(c.heading) > 1 for c in rest)


def check_odd_columns(form: Form, columns: list[Field]) -> None:
    """A first or last column that stands out may describe the voter, whatever its heading."""
    for column in columns:
        name = quoted(column.heading)
        rest = without(columns, [column]) if column in (columns[0], columns[-1]) else []
        styles = [style for style in map(_styles, rest) if style]
        odd = column.readable and len(styles) > 1 and not column.is_candidate and column.chosen
        unanimous = odd and _is_constant(column) and not any(map(_is_constant, rest))
        if odd and not any(_styles(column) & style for style in styles):
            if column.full and len(column.cells) > 2 and set.intersection(*styles):
                raise _doubt(form, columns, column, "is filled in unlike the other columns")
            notice(f"{name} is read as a candidate, though marked unlike others")
        elif unanimous and _is_a_field(column, rest):
            raise _doubt(form, columns, column, "is the same in every row")
        elif column.role is Role.PERHAPS_REMARK or asks_for_consent(column.heading):
            notice(f"the column {name} is read as a candidate")
        elif rest and column.full and column.amounts and speaks_of_weight(column.heading):
            notice(f"{name} is read as a candidate, unless --weight-column names it")
        elif unanimous and column.amounts and len(column.cells) > 3:
            notice(f"{name} is read as a candidate, though the same in every row")


def stray_numbers(columns: list[Field], kind: str | None, *, has_ids: bool) -> list[Field]:
    """Columns of numbers that are evidently no votes: ids, counts, stakes or ages."""
    numeric = [column for column in columns if column.amounts and column.readable]
    if len(columns) < 2 or not numeric or _share(columns, strict=True) == 1:
        return []
    if has_ids and columns[0].serial and columns[0].top <= len(columns):
        numeric = without(numeric, columns[:1])  # Votes that run 1, 2, 3 by chance.
    elif _is_serial_id(columns, kind):
        return [columns[0], *stray_numbers(columns[1:], kind, has_ids=True)]
    if len(columns[0].cells) < 2 and not any(column.role for column in numeric):
        return []
    beyond = [column for column in numeric if column.top > 2 * len(columns) and column.full]
    if kind == "reverse-ranking" and len(beyond) == 1 and len(columns) > 2:
        return beyond
    for test in (_beside_marks, _beside_scores if kind == "score" else _beside_ranks):
        if strays := test(columns, numeric):
            return strays
    highest = max(columns, key=lambda column: column.top)
    weighty = speaks_of_weight(highest.heading) and highest.full and "0" not in highest.counts
    return [highest] if weighty and highest.top > max(len(columns), _SCALES[0]) else []


def _numbers(row: Sequence[str]) -> list[Exact]:
    return [number for cell in row if (number := number_in(cell))]


def _share(columns: list[Field], *, strict: bool) -> float:
    """The share of the distinct rows that are rankings; if `strict`, rankings without ties."""
    if any(column.marked for column in columns):
        return 0
    rows = list(map(_numbers, rows_of(columns)))
    fit = (is_ranking(row) and not (strict and len(set(row)) < len(row)) for row in rows)
    return sum(fit) / len(rows)


def _is_serial_id(columns: list[Field], kind: str | None) -> bool:
    first, *rest = columns
    if _NUMBERING.fullmatch(first.word) and first.distinct:
        return True
    if not first.serial:
        return False
    highest = max(column.top for column in rest)
    if kind == "score":
        return first.top > max(highest, _SCALES[0])
    cells = {cell for column in rest for cell in column.counts}
    unlike = first.cells[0] == "0" and "0" not in cells
    unlike |= any(map(says_rank, cells)) and not says_rank(first.cells[0])
    unlike |= first.top > len(columns) + 1 or any(column.marked for column in rest)
    if unlike or (len(first.cells) > 3 and all_rankings(rest)):
        return True
    rows = zip(*(column.cells for column in columns), strict=True)
    ties = sum(row[0] in row[1:] for row in rows)
    many = len(first.cells) > 2
    return many and (highest <= 1 or first.top > len(columns) or 2 * ties > len(first.cells))


def _beside_marks(columns: list[Field], numeric: list[Field]) -> list[Field]:
    large = [c for c in numeric if c.top > 1 or any(n % 1 for n in _numbers([*c.counts]))]
    rest = without(columns, large)
    if not large or not any(c.chosen for c in rest) or any(c.top > 1 for c in rest):
        return []
    if not all(c.full and ("0" not in c.counts or c.top > len(columns)) for c in large):
        return []
    if any(column.marked for column in rest):
        return [] if len(large) > len(rest) and all_rankings(large) else large
    if columns[0] in rest and columns[-1] in rest and all_rankings(columns):
        return []
    varied = len(rest) > len(large) and len(rows_of(rest)) > 1
    evident = len(large) == 1 or all(column.top > len(columns) for column in large)
    return large if varied and evident and not any(map(_is_slip, large)) else []


def _names_a_count(column: Field) -> bool:
    return column.role is Role.PERHAPS_COUNT and len(column.heading) > 1


def _is_slip(column: Field) -> bool:
    """One 2 among ones is pointed out later, unless the heading says more."""
    counting = column.role is Role.PERHAPS_COUNT or speaks_of_weight(column.heading)
    return column.top == 2 and column.counts["2"] == 1 and not counting


def _beside_ranks(columns: list[Field], numeric: list[Field]) -> list[Field]:
    beyond = [column for column in numeric if column.top > len(columns)]
    rest = without(columns, beyond)
    if beyond and len(rest) >= max(2, len(beyond)) and _share(rest, strict=False) >= 0.8:
        return beyond
    ends = (columns[0], columns[-1])
    suspects = [c for c in numeric if c.role or c in ends or speaks_of_weight(c.heading)][:10]
    fitting = [c for c in suspects if c.full and _completes_nothing(c, columns)]
    return fitting if len(fitting) == 1 else []


def _completes_nothing(column: Field, columns: list[Field]) -> bool:
    """The others are rankings without it, and it ties with one of them in most rows."""
    rest = without(columns, [column])
    rows = rows_of([column, *rest])
    ties = sum(count for row, count in rows.items() if row[0] in row[1:])
    unranked = column.counts["0"] if ties > 1 and all(other.full for other in rest) else 0
    few = len(columns) < 3 or (len(column.cells) < 3 and column.role is not Role.PERHAPS_COUNT)
    if few or 2 * (ties + unranked) <= len(column.cells) or max(c.top for c in rest) <= 1:
        return False
    ordinary = not (column.role or speaks_of_weight(column.heading) or _is_a_field(column, rest))
    if ordinary and ties < len(column.cells) < 6 and not unranked and all_rankings(columns):
        return False  # So few ties are chance.
    return _share(rest, strict=not _names_a_count(column)) == 1


def _beside_scores(columns: list[Field], numeric: list[Field]) -> list[Field]:
    if len({sum(_numbers(row)) for row in rows_of(columns)}) == 1 < len(rows_of(columns)):
        return []  # Every voter shares out the same number of points.
    strays = []
    for column in numeric:
        if column.full and "0" not in column.counts:
            if _names_a_count(column) or speaks_of_weight(column.heading):
                strays.append(column)
            elif column.role or column in (columns[0], columns[-1]):
                highest = max(other.top for other in columns if other is not column)
                if any(highest <= scale < column.top for scale in _SCALES) and len(columns) > 2:
                    strays.append(column)
    return strays if len(strays) < len(columns) - 1 else []
