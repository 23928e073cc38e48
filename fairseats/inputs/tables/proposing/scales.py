"""What the cells under the candidates mean: marks, ranks or scores."""

import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace

from fairseats.basics.notices import notice, notices_to
from fairseats.inputs.tables import cells as words
from fairseats.inputs.tables.cells import (
    Mark,
    chooses,
    is_grade,
    meaning_of,
    number_in,
    plain,
    says_rank,
)
from fairseats.inputs.tables.description import Description, as_text, items
from fairseats.inputs.tables.layouts import (
    VOTE_FOR,
    approving,
    require_bubbles,
    require_headings,
    ticked_by_name,
)
from fairseats.inputs.tables.proposing.advice import Doubt, Reading, offered, reading
from fairseats.inputs.tables.proposing.form import Field, Form
from fairseats.inputs.tables.proposing.vocabulary import kinds_asked
from fairseats.inputs.tables.table import cells_of, rows_of
from reference.voters import Exact

_ONE_IS_WORST = re.compile(r"\b1\b\W{1,4}(?:\w+ ){0,3}(?:least|worst|lowest)", re.IGNORECASE)
_MORE_IS_BETTER = re.compile(
    r"\b(?:[2-9]|10) ?(?:[=(:–-]|is|being|for) ?(?:the |your )?(?:best|most|highest|favou?rite)",
    re.IGNORECASE,
)
_STAR_VOTE = {"voterid", "votetime", "pollid"}
_POLIS = {"participant", "groupid", "nvotes"}
_LONGEST_SCALE = 10
_MOST_WORDS = 6  # That may be the answers to one question.
NUMBERED_CHOICE = re.compile(r"(?:choice|pick)\W*+\d++", re.IGNORECASE)
CHOICES = reading("the cells are candidates' numbers, best first", ballots="choices")
SCALES = (
    reading("a higher number is worth more", ballots="score"),
    reading("1 is the best rank", ballots="ranking"),
    reading("the highest number is the best rank", ballots="reverse-ranking"),
)


def take_for_marks(columns: list[Field], given: Description) -> None:
    """Count the words of --yes, and those that stand beside them, as marks."""
    worded = [column for column in columns if len(column.counts) <= 2 * _MOST_WORDS]
    with notices_to(lambda _: None):
        yes = approving(given, cells_of(columns))
    answers = cells_of(column for column in worded if not yes.isdisjoint(column.counts))
    for column in worded:
        if not column.readable and (column.chosen or not answers.keys().isdisjoint(column.counts)):
            column.readable = True
            column.marked = column.chosen = not yes.isdisjoint(column.counts)


def by_candidate(form: Form, columns: list[Field], given: Description) -> Description:
    """Add the candidates' names, and what the cells under them mean."""
    names, said = _names(form, columns), items(given.candidates or ())
    if said != names and sorted(said) == sorted(names):
        raise form.refusal("--candidates must name the columns in their order")
    require_headings(form, [column for column in columns if not (column.heading or said)])
    if not said and names != [form.headings[column.number - 1] for column in columns]:
        given = replace(given, candidates=names)
    if given.yes:
        return replace(given, ballots="approval")
    columns = list(map(ticked_by_name, columns, said if len(said) == len(names) else names))
    cells, yes = cells_of(columns), None
    limited = columns[0].question and VOTE_FOR.search(columns[0].heading)
    if limited and not given.ballots and "0" in cells:
        require_bubbles(form, columns)
    if unknown := {cell for cell in cells if meaning_of(cell) is None}:
        if len(unknown) > 1 or any(c.chosen for c in columns) or given.ballots != "approval":
            raise unknown_words(form, columns, unknown)
        yes = list(unknown)
    marks = [cell for cell in cells if meaning_of(cell) is Mark.YES]
    numbers = {cell: number for cell in cells if (number := number_in(cell)) is not None}
    if (ticks := _approving_marks(form, columns, marks)) != marks:
        yes = [*ticks, *(cell for cell in numbers if numbers[cell] > 0)]
    kind = given.ballots or _kind(form, columns, set(marks), numbers)
    return replace(given, ballots=kind, yes=yes if kind == "approval" else None)


def _names(form: Form, columns: list[Field]) -> list[str]:
    one_question = len({column.question for column in columns}) == 1
    names = [(one_question and column.candidate) or column.heading for column in columns]
    headed = (meaning_of(column.heading) is None for column in columns)
    if len(columns) == len(form.columns) and not any(headed):
        places = [number for name in names if (number := number_in(name)) is not None]
        if places != sorted(places) and set(names) <= cells_of(columns).keys():
            raise form.refusal("this looks like a ballot: add a row of headings above it")
        notice(f"line {form.line} looks like a ballot, but is read as the candidates' names")
    return ["" if form.is_record and words.WRITE_IN.fullmatch(name) else name for name in names]


def unknown_words(form: Form, columns: list[Field], unknown: set[str]) -> Doubt:
    """Offer to name the cells that approve, or to ignore the one column that holds such words."""
    cells, holders = cells_of(columns), [column for column in columns if not column.readable]
    marks = list(filter(chooses, cells))
    answers = [cell for cell in cells if cell in unknown and not re.match(r"#|\W*\d", cell)]
    stray = len(holders) == 1 < len(columns) and not (holders[0].candidate or holders[0].chosen)
    readings = []
    if stray and not any(map(is_grade, unknown)):
        readings = [form.ignoring(holders[0])]
    elif len(answers) == len(unknown) <= _MOST_WORDS and not marks:
        readings = [reading("that word approves", yes=as_text([word])) for word in answers]
    elif len(answers) == len(unknown) <= _MOST_WORDS and not any(map(says_rank, marks)):
        readings = _either_way(marks, answers) if all(c.top <= 1 for c in columns) else []
    cause = form.error(holders, unknown, "is neither a mark (x, yes, no, 1, 0) nor a rank or score")
    return Doubt(cause, *readings, remedy="replace it by a mark or a number")


def _either_way(marks: list[str], doubtful: Collection[str]) -> list[Reading]:
    sure = [mark for mark in marks if mark not in doubtful]
    without_them = reading("it does not approve", yes=as_text(sure))
    return [without_them, reading("it does", yes=as_text([*sure, *sorted(doubtful)]))]


def _approving_marks(form: Form, columns: list[Field], marks: list[str]) -> list[str]:
    """A cross approves on a ballot paper, but beside ticks it may well mean the opposite."""
    if len(set(map(plain, marks))) > 1 and (weak := {c for c in marks if plain(c) == "ok"}):
        cause = form.error(columns, weak, "may be less than approval")
        raise Doubt(cause, *_either_way(marks, weak))
    if not any(plain(cell) in words.TICKS for cell in marks):
        return marks
    if any(plain(cell) in words.CROSSES for cell in marks):
        return [cell for cell in marks if plain(cell) not in words.CROSSES]
    if letters := {cell for cell in marks if plain(cell) in ("x", "×")}:
        if len(marks) == len(cells_of(columns)) and all(column.full for column in columns):
            cause = form.error(columns, letters, "may mean no, since the other cells are ticks")
            raise Doubt(cause, *_either_way(marks, letters))
        notice("both x and ticks are read as approval, unless --yes names one")
    return marks


def _kind(form: Form, columns: list[Field], marks: set[str], numbers: Mapping[str, Exact]) -> str:
    negative = {cell for cell, number in numbers.items() if number < 0}
    larger = {cell for cell, number in numbers.items() if number > 0 and number != 1}
    headings = {column.word for column in form.columns}
    approval = reading("just the numbers above 0 approve", ballots="approval")
    if negative and (larger or not headings >= _POLIS):
        cause = form.error(columns, negative, "is negative, which no rank or score can be")
        raise Doubt(cause, approval, remedy="clear it" if larger else "")
    if larger and marks:
        raise _mixed(form, columns, marks, larger)
    if larger and (headings >= _STAR_VOTE or any(map(words.says_score, numbers))):
        return "score"
    if larger and (found := _unlike_ranks(columns, numbers, larger)):
        points = any(n % 1 or n > max(_LONGEST_SCALE, 2 * len(columns)) for n in numbers.values())
        readings = list(SCALES[:1] if points else SCALES)
        # A knapsack's cells hold the costs of their projects.
        costs = all(len(column.counts.keys() - {"0"}) <= 1 for column in columns)
        if costs and points and len(form.lines) > 2:
            readings.insert(0, approval)
        if all(NUMBERED_CHOICE.fullmatch(column.heading) for column in columns):
            readings.append(CHOICES)
        remedy = "" if found[0] == larger else "correct it"
        raise Doubt(form.error(columns, *found), *readings, remedy=remedy)
    if larger and not any(map(says_rank, numbers)):
        notice(offered(SCALES[2:]))
    if larger or (any(map(says_rank, numbers)) and not negative):
        return "ranking"
    if set(numbers.values()) == {1} and not marks:
        notice("the only number is 1, which is read as approval; --ballots ranking makes it a rank")
    return "approval"


def is_ranking(numbers: Iterable[Exact], last: int | None = None) -> bool:
    """Whether these run 1, 2, 3 or, with ties, 1, 1, 2 or 1, 1, 3 or 2, 2, 3.

    CIVS gives the rank `last` to everyone whom the voter did not move.
    """
    ranks = sorted(number for number in numbers if number > 0)
    if last in ranks and is_ranking(rank for rank in ranks if rank != last):
        return True
    return (
        all(rank == place for place, rank in enumerate(dict.fromkeys(ranks), 1))
        or all(rank == bisect_left(ranks, rank) + 1 for rank in ranks)
        or all(rank == bisect_right(ranks, rank) for rank in ranks)
    )


def all_rankings(columns: Sequence[Field]) -> bool:
    if any(column.marked for column in columns):
        return False
    return all(is_ranking(number_in(cell) or 0 for cell in row) for row in rows_of(columns))


def _mixed(form: Form, columns: list[Field], marks: set[str], larger: set[str]) -> Doubt:
    """Blame the few columns that differ from the rest, and only otherwise a cell."""
    marked = [column for column in columns if not marks.isdisjoint(column.counts)]
    numbered = [column for column in columns if not larger.isdisjoint(column.counts)]
    if len(marked) < len(numbered):
        cells, odd, cause = marks, marked, "is a mark, but other cells are ranks or scores"
    else:
        cells, odd, cause = larger, numbered, "is a number, but other cells are marks"
    lines = {n for c in odd for n, cell in zip(form.lines, c.cells, strict=True) if cell in cells}
    readings = [form.ignoring(*odd)] if set(marked).isdisjoint(numbered) else []
    if len(lines) == 1 < len(odd):
        readings = [reading("the row is no ballot", skip_rows=str(min(lines)))]
    return Doubt(form.error(columns, cells, cause), *readings, remedy="correct it")


def _unlike_ranks(
    columns: list[Field], numbers: Mapping[str, Exact], larger: set[str]
) -> tuple[set[str], str] | None:
    """Find numbers that may be scores, ranks the other way round, or a slip, and say why."""
    size, question = len(columns), columns[0].question or ""
    if any(_ONE_IS_WORST.search(t) or _MORE_IS_BETTER.search(t) for t in (question, *numbers)):
        return larger, "may be a score, as the words beside it suggest"
    if all(map(says_rank, larger)):
        return None
    if beyond := {cell for cell in larger if numbers[cell] > size or numbers[cell] % 1}:
        return beyond, f"is no rank among {size:,} candidates"
    asked = set.intersection(*(kinds_asked(question or c.heading) for c in columns))
    if "score" in asked and "ranking" not in asked:
        return larger, "may be a score, as the question suggests"
    rows = Counter(
        tuple(sorted(numbers[c] for c in row if c in numbers)) for row in rows_of(columns)
    )
    ranked = sum(count for row, count in rows.items() if row and row[-1] > 1)
    if sum(count for row, count in rows.items() if len(row) > 1 and row[-1] == 1) > ranked:
        return larger, "is a rank, but most rows hold only 1 and 0"
    if all(row.count(0) == 1 and row[-1] < size for row in rows if row):
        return {
            c for c in numbers if numbers[c] == 0
        }, "may be the best rank, and then 1 must be added to all"
    if _look_reversed(rows, size):
        return larger, "may be better than 1, since ballots tie at 1 or start from the highest"
    if "no opinion" in map(plain, cells_of(columns)) and _ends_at(size, numbers):
        return None  # As CIVS and Elekto write ranks.
    if 2 * sum(n for row, n in rows.items() if row and row[-1] > 1 and 1 not in row) > ranked:
        return larger, "may be a score, since most rows have no first rank"
    if "ranking" not in asked and (example := _unlike_rankings(rows, size, numbers)):
        shown = ", ".join(map(str, reversed(example[-8:])))
        return larger, f"may be a score, since {shown} is no ranking"
    if question and "ranking" not in asked and 2 * sum(map(_has_ties, rows.elements())) > ranked:
        return larger, "may be the code of an answer, such as 2 for No"
    return None


def _look_reversed(rows: Counter[tuple[Exact, ...]], size: int) -> bool:
    """Voters order those whom they like, and leave the rest tied or blank at the worse end."""
    tied_first = from_the_top = otherwise = 0
    for row, count in rows.items():
        ranks, above = [n for n in row if n], [n for n in row if n > 1]
        if above and ranks != list(range(1, size + 1)):
            tied_first += count * (ranks.count(1) > ranks.count(ranks[-1]))
            if above == list(range(size + 1 - len(above), size + 1)):
                from_the_top += count
            else:
                otherwise += count
    often = from_the_top >= max(2, 8 / size, rows.total() / 10, 2 * otherwise + 1)
    return often or 2 * tied_first > max(4, rows.total())


def _ends_at(size: int, numbers: Mapping[str, Exact]) -> bool:
    return max(numbers.values()) == size and 0 not in numbers.values()


def _has_ties(row: tuple[Exact, ...]) -> bool:
    return len(set(row) - {0}) < len(row) - row.count(0)


def _unlike_rankings(
    rows: Counter[tuple[Exact, ...]], size: int, numbers: Mapping[str, Exact]
) -> Sequence[Exact] | None:
    """A row that no way of ranking gives, if there are too many such to be slips."""
    top = max(numbers.values())
    if top > _LONGEST_SCALE:
        return None
    last = size if _ends_at(size, numbers) else None
    odd = [row for row in rows if not is_ranking(row, last)]
    tied = list(filter(_has_ties, odd))
    voters = sum(count for row, count in rows.items() if any(row))
    with_ties = sum(rows[row] for row in tied)
    zeros = 0 in numbers.values()
    if with_ties > voters * (0.5 if with_ties == 1 and not zeros else 0.3 if last else 0.1):
        return tied[0]
    if zeros and 3 * len(odd) >= len(rows) and any(map(_has_ties, rows)):
        return odd[0]
    # A skipped rank is a commoner slip than a tie that leaves a gap.
    doubts = with_ties + sum(rows[row] for row in odd)
    return odd[0] if top in (5, _LONGEST_SCALE) and doubts > voters * (1 if last else 0.5) else None
