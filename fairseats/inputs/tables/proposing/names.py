"""Which candidates the cells name, and whether their order counts."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from itertools import islice, pairwise

from fairseats.basics.notices import notice
from fairseats.inputs.parsing.messages import quoted
from fairseats.inputs.tables import cells as words
from fairseats.inputs.tables import names as naming
from fairseats.inputs.tables.cells import (
    COUNTED,
    TIME,
    Mark,
    is_grade,
    meaning_of,
    number_in,
    separator_of,
)
from fairseats.inputs.tables.description import Description, as_text, items
from fairseats.inputs.tables.names import Lists
from fairseats.inputs.tables.proposing.advice import Doubt, Reading, offered, reading
from fairseats.inputs.tables.proposing.form import Field, Form, FormQuestion
from fairseats.inputs.tables.proposing.labels import may_be_candidates
from fairseats.inputs.tables.proposing.scales import CHOICES, NUMBERED_CHOICE
from fairseats.inputs.tables.proposing.vocabulary import kinds_asked
from fairseats.inputs.tables.table import listed, rows_of

_SAMPLE = 2000
_SCORED = re.compile(r".*[:=] ?\d++(?:\.\d++)?")
_COUNT = re.compile(r"^\d++ ?[x×*:](?: | ?(?=[^\W\d]))")
_WITH_COUNT = re.compile(r"\d++ ?[x×*: ] ?(.+)|(.+?)(?: ?[*^×]| x) ?\d++")
_JOINED = re.compile(r"\s*(?:[,;/&+|>]| and )\s*")
_FAILED = re.compile(r"#(?:REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!)")
_PYTHON_SET = re.compile(r"(?:frozen)?set\((?:\{.*\})?\)|\{['\"].*\}")
_SUFFIX = re.compile(r"(?:Jr|Sr|Inc|Ltd|LLC|Esq|Ph\.?D|M\.?D|II|III|IV)\.?")
_TELLING = 3  # So many different cells hardly keep two candidates side by side by chance.
_ORDERED = reading("the best comes first", ballots="ranking")
_UNORDERED = reading("the order does not count", ballots="approval")


def holds_lists(column: Field) -> bool:
    """Whether the same names recur in different company, which they do not in comments."""
    cells = list(islice(column.counts, _SAMPLE))
    if (separator := separator_of(cells)) is None:
        return False
    lists = (words.parts_of(_COUNT.sub("", cell), separator) for cell in cells)
    mentions = Counter(name for parts in lists for name in set(parts))
    return 2 * sum(count for count in mentions.values() if count > 1) >= mentions.total() > 0


def in_cells(form: Form, question: FormQuestion, given: Description) -> Description:
    """Add the kind of ballot, and the candidates if the cells alone would suggest others."""
    columns, said = question.columns, items(given.candidates or ())
    if question.layout == "by-bubble":
        bubbles = said or [f"{column.candidate}({column.rank})" for column in columns]
        headed = bubbles == [form.headings[column.number - 1] for column in columns]
        given = replace(given, candidates=None if headed else bubbles)
        return replace(given, ballots=given.ballots or "ranking")
    if question.layout == "by-row":
        columns = columns[1:2]
        usual = lists = {cell: [cell] for cell in columns[0].counts}
    elif question.layout == "in-one-cell":
        usual = lists = naming.in_lists(columns[0], said)
    else:
        if ranked := all(column.rank is not None for column in columns):
            columns.sort(key=lambda column: column.rank or 0)
        usual = lists = naming.at_one_rank(columns, said)
    texts = naming.mentions(columns, lists)
    if not said:
        _require_no_counts(form, columns, texts)
        if question.layout == "by-rank":
            lists = _at_ranks(form, columns, lists, ranked=ranked)
        elif question.layout == "in-one-cell" and separator_of(columns[0].counts) == ",":
            lists = _between_commas(form, columns[0], lists, given)
        texts = texts if lists == usual else naming.mentions(columns, lists)
    names = naming.spellings(texts, said)
    candidates = everyone = naming.in_order(names.values())
    if not said:
        if form.is_record:  # A machine may give one candidate several codes.
            bare = {name for name in everyone if name == naming.uncoded(name)}
            candidates = [n for n in everyone if n in bare or naming.uncoded(n) not in bare]
        _require_names(form, columns, texts, candidates)
        if candidates != everyone or lists != usual:
            given = replace(given, candidates=candidates)
    if question.layout == "in-one-cell":
        return replace(given, ballots=_kind_of_lists(form, columns[0], lists, names, given))
    if question.layout == "by-rank":
        kind = "ranking" if given.ballots == "choices" else given.ballots
        return replace(given, ballots=kind or _kind_of_columns(form, columns, candidates))
    return given


def _with(condition: str, lists: Iterable[Iterable[str]]) -> Reading:
    """Offer the names in these lists as the candidates."""
    names = naming.spellings(Counter(text for texts in lists for text in texts))
    return reading(condition, candidates=as_text(naming.in_order(names.values())))


def _require_no_counts(form: Form, columns: list[Field], texts: Counter[str]) -> None:
    """Doubt "4:Ann" if Ann also stands alone or behind another number, or all ballots start so."""
    first = columns[0]
    matches = (_WITH_COUNT.fullmatch(text) for text in texts if not TIME.match(text))
    bare = {match[0]: match[1] or match[2] for match in matches if match}
    behind = Counter(name for text, name in bare.items() if COUNTED.fullmatch(text))
    recurring = {name for name, count in behind.items() if count > 1 and name[0].isalpha()}
    odd = [text for text, name in bare.items() if name in texts or name in recurring]
    if not odd and len(behind) > 1 and all(map(COUNTED.fullmatch, first.counts)):
        only_first = sum(texts[text] for text in bare) == first.counts.total()
        odd = list(bare) if only_first and (first.distinct or len(bare) < len(texts)) else []
    if odd:
        cause = form.refusal(f"the number in {quoted(odd[0])} may count the ballot's voters")
        counting = reading("it does", weight_column=form.find.spelled(first))
        readings = [counting] if COUNTED.fullmatch(odd[0]) else []
        raise Doubt(cause, *readings, remedy="put the counts in a column headed count")


def _at_ranks(form: Form, columns: list[Field], lists: Lists, *, ranked: bool) -> Lists:
    """Settle which cells are overvotes, and which stand for an unused rank."""
    several = [cell for cell in lists if naming.OVERVOTE.search(cell)]
    whole = {**lists, **{cell: [cell] for cell in several}}
    texts = {text for parts in lists.values() for text in parts}
    odd = {c for c in several if texts.isdisjoint(map(str.strip, naming.OVERVOTE.split(c)))}
    if odd and ranked:
        cause = form.error(columns, odd, "may be one candidate or an overvote")
        names = ([cell] if cell in odd else parts for cell, parts in lists.items())
        raise Doubt(cause, _with("it is a candidate", names), remedy="write overvote")
    named = {cell for cell in lists if not naming.not_a_name(cell)}
    rows = [list(filter(named.__contains__, row)) for row in rows_of(columns)]
    # No name follows a filler, and it repeats after a name.
    followed = {left for row in rows for left, right in pairwise(row) if left != right}
    last = Counter(row[-1] for row in rows if row)
    repeated = Counter(row[-1] for row in rows if row and row[0] != row[-1] == row[-2])
    fillers = {c for c, n in repeated.items() if c not in followed and 5 * n >= max(10, last[c])}
    if "0" in lists:  # Numbers of candidates may start at 0, or 0 may fill the unused ranks.
        numbered = any(cell.isdecimal() and cell != "0" for cell in lists)
        unused = any(len(row) < len(columns) or "0" in row[:-1] for row in rows)
        if not numbered or any(row.count("0") > 1 for row in rows):
            fillers.add("0")
        elif not unused and len(lists) > len(columns):
            cause = form.error(columns, {"0"}, "may be a candidate or an unused rank")
            others = _with("it is unused", (lists[cell] for cell in lists if cell != "0"))
            raise Doubt(cause, _with("it is a candidate", lists.values()), others)
    return {**(lists if ranked else whole), **{cell: [] for cell in fillers}}


def _between_commas(form: Form, column: Field, lists: Lists, given: Description) -> Lists:
    """Put the parts of each cell together again where they are evidently one name."""
    if all(part.isdecimal() for parts in lists.values() for part in parts):
        return lists
    if any(re.search(r",[^\s\d]", cell) for cell in lists) and any(", " in cell for cell in lists):
        tight = {cell: re.split(r",(?! )", cell) for cell in lists}  # As Qualtrics writes them.
        whole = {name for names in tight.values() for name in names}
        if not any(part in whole for name in whole if ", " in name for part in name.split(", ")):
            return tight
    starts = {parts[0] for parts in lists.values() if parts}
    capitals = all(not part[0].islower() for part in starts)
    lists = {cell: _mended(cell, parts, starts, capitals) for cell, parts in lists.items()}
    if _in_pairs(lists):
        doubtful = {
            pair: _TELLING for p in lists.values() for pair in zip(p[::2], p[1::2], strict=True)
        }
        if len(lists) > _TELLING and any(len(parts) > 2 for parts in lists.values()):
            return _joined(lists, doubtful)
    else:
        doubtful = _inseparable(lists)
    for pair, cells in doubtful.items():
        name = quoted(", ".join(pair))
        if given.ballots is None or cells >= _TELLING:
            holding = {cell for cell, parts in lists.items() if pair in pairwise(parts)}
            cause = form.error([column], holding, f"may name one candidate, {name}, or two")
            readings = _with("one", _joined(lists, doubtful).values()), _with("two", lists.values())
            raise Doubt(cause, *readings, remedy="put ; between the names")
    if doubtful:
        notice(f"{name} is read as two candidates, unless --candidates lists it as one")
    return lists


def _joined(lists: Lists, pairs: Collection[tuple[str, str]]) -> Lists:
    joined: Lists = {cell: parts[:1] for cell, parts in lists.items()}
    for cell, names in joined.items():
        for pair in pairwise(lists[cell]):
            names.append(f"{names.pop()}, {pair[1]}" if pair in pairs else pair[1])
    return joined


def _mended(cell: str, parts: list[str], starts: set[str], capitals: bool) -> list[str]:
    """No name starts within brackets, with "Jr.", or in lower case among capitals."""
    names: list[str] = []
    for part in parts:
        continues = names and (
            names[-1].count("(") > names[-1].count(")")
            or _SUFFIX.fullmatch(part)
            or (capitals and part not in starts and part[0].islower())
            or (names[-1][-1].isdecimal() and re.match(r"\d{3}\b", part) and f",{part}" in cell)
        )
        if continues:
            names[-1] += f", {part}" if f", {part}" in cell else f",{part}"
        else:
            names.append(part)
    return names


def _in_pairs(lists: Lists) -> bool:
    """Whether every cell may be surnames and first names in turn."""
    if any(len(parts) % 2 for parts in lists.values()):
        return False
    surnames, first_names = ({p for parts in lists.values() for p in parts[i::2]} for i in (0, 1))
    pairs = {pair for parts in lists.values() for pair in zip(parts[::2], parts[1::2], strict=True)}
    fewest = min(len(surnames), len(first_names))
    return surnames.isdisjoint(first_names) and len(pairs) <= 1 + fewest


def _inseparable(lists: Lists) -> dict[tuple[str, str], int]:
    """Neighbours that never occur apart, and in how many different cells."""
    mentions = Counter(part for parts in lists.values() for part in parts)
    neighbours = Counter(pair for parts in lists.values() for pair in pairwise(parts))
    twice = {p for parts in lists.values() for p, count in Counter(parts).items() if count > 1}
    return {
        (left, right): _TELLING if twice & {left, right} else count
        for (left, right), count in neighbours.items()
        if mentions[left] == count == mentions[right]
        or (left in twice and mentions[right] == count)
        or (right in twice and mentions[left] == count)
    }


def _require_names(
    form: Form, columns: list[Field], texts: Counter[str], candidates: list[str]
) -> None:
    names, counts = set(candidates), {t: n for t, n in texts.items() if not naming.not_a_name(t)}
    worded = [text for text in counts if meaning_of(text) is None]
    if worded and 2 * sum(map(counts.__getitem__, worded)) < sum(counts.values()):
        cause = f"{quoted(min(worded))} is a word among numbers or marks"
        raise form.refusal(f"{cause}: correct it, or remove its row if it is no ballot")
    if own := [c.heading for c in columns if c.heading in names and not c.heading.isdecimal()]:
        cause = f"{quoted(own[0])} is both a heading and a vote: add a row of headings above it"
        raise form.refusal(f"{cause}, such as Rank 1, Rank 2 or Approved")
    if failed := {name for name in names if _FAILED.fullmatch(name)}:
        raise form.refusal(f"{quoted(min(failed))} is a spreadsheet's error, not a name")
    if sets := sorted(name for name in names if _PYTHON_SET.fullmatch(name)):
        advice = "if VoteKit saved it, load it there and pass the profile to fairseats in Python"
        raise form.refusal(f"{quoted(sets[0])} is a Python set, not a name: {advice}")
    grades = sorted(filter(is_grade, names))
    judged = sum(is_grade(name) or isinstance(meaning_of(name), Mark) for name in names)
    if grades and 2 * judged > len(names):
        cause = f"{quoted(grades[0])} is a grade, not a candidate"
        raise form.refusal(f"{cause}: replace the grades by numbers, the higher the better")
    for name in sorted(names):
        for parts in (_JOINED.split(name), re.split(" [/+&] ", name), name.split()):
            if len(parts) > 1 and names.issuperset(parts):
                doubt = form.refusal(f"{quoted(name)} may be one candidate or several")
                raise Doubt(doubt, _with("one", [candidates]), remedy="put ; between the names")


def _kind_of_columns(form: Form, columns: list[Field], candidates: list[str]) -> str:
    headings = [column.name for column in columns]
    if any(column.rank is None for column in columns):
        asked = kinds_asked(headings[0])
        if len(set(headings)) == 1 and (asked - {"score"} or form.is_record):
            return "ranking" if "ranking" in asked else "approval"
        cause = f"the headings {listed(headings[:3])} do not say whether their order counts"
        raise Doubt(form.refusal(cause), _ORDERED, _UNORDERED)
    if may_be_candidates(columns):
        ranks = reading("they are ranks", ballots="ranking")
        raise Doubt(form.refusal(f"{listed(headings)} may be ranks or candidates"), CHOICES, ranks)
    if not all(map(NUMBERED_CHOICE.fullmatch, headings)):
        return "ranking"
    points = []
    if all(column.readable for column in columns):
        top = max(column.top for column in columns)
        points = [reading("they are points", ballots="score")] if top > len(columns) else []
        rows = [list(filter(None, map(number_in, row))) for row in rows_of(columns)]
        ascending = all(row == sorted(row) for row in rows) and sum(len(r) > 1 for r in rows) > 5
        round_top = top in (10, 100, 1000) and top > 3 * len(candidates)
        if ascending or round_top or headings[0] == "choice.1":  # Snapshot heads every kind so.
            cause = f"the numbers under {listed(headings[:2])} may be no ranking of candidates"
            raise Doubt(form.refusal(cause), _UNORDERED, CHOICES, *points)
    notice(offered([_UNORDERED, *points]))
    return "ranking"


def _kind_of_lists(
    form: Form, column: Field, lists: Lists, names: Mapping[str, str], given: Description
) -> str:
    """A form lists ticked boxes in one order, and a ranking question lists every name."""
    separator = separator_of(column.counts) or ";"
    if names and all(map(_SCORED.fullmatch, names)) and not given.candidates:
        raise form.refusal("scores need a column for each candidate, or a row for each choice")
    heading = words.parts_of(column.heading, separator)
    if len(heading) > 1 and names.keys() >= set(heading):
        raise form.refusal("this looks like a ballot: add a row of headings above it")
    if separator == ">":
        return given.ballots or "ranking"
    if odd := {c for c in lists if "=" in c and any(p.strip() in names for p in c.split("="))}:
        raise form.error([column], odd, "mixes separators: use > and = alone, or ; alone")
    if given.ballots:
        return given.ballots
    asked = kinds_asked(column.heading)
    orders = [[names[part] for part in parts if part in names] for parts in lists.values()]
    several = [order for order in orders if len(order) > 1]
    if not several:
        return "ranking" if "ranking" in asked else "approval"
    complete = len({frozenset(order) for order in orders if order}) == 1
    if "ranking" in asked and (complete or "approval" not in asked):
        return "ranking"
    if not complete and "ranking" not in asked and ("approval" in asked or _one_order(several)):
        return "approval"
    if complete and len(several) > 1 and "approval" not in asked:
        return "ranking"
    cause = form.refusal(f"the order of the names under {quoted(column.name)} may count")
    raise Doubt(cause, _ORDERED, _UNORDERED)


def _one_order(orders: list[list[str]]) -> bool:
    sorter: TopologicalSorter[str] = TopologicalSorter()
    for earlier, later in {pair for order in orders for pair in pairwise(order)}:
        sorter.add(later, earlier)
    try:
        sorter.prepare()
    except CycleError:
        return False
    return True
