"""Headings that are made of parts: a question or contest, and a candidate, a rank or both."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import partial
from itertools import pairwise, takewhile

from fairseats.inputs.tables import cells as words
from fairseats.inputs.tables.cells import CHOICE, ORDINAL, Mark, meaning_of, no_vote, number_in
from fairseats.inputs.tables.layouts import BUBBLE
from fairseats.inputs.tables.proposing.form import Field, Form, grouped
from fairseats.inputs.tables.proposing.scales import all_rankings
from fairseats.inputs.tables.proposing.vocabulary import (
    Role,
    asks_for_comment,
    kinds_asked,
    names_an_office,
)
from fairseats.inputs.tables.table import rows_of

_IF_NUMBERS = r"(?:top|position)(?=\W*+\d++$)"  # Above names, these may be lists or seats.
_START, _END = r"(?<![^\W_])", r"(?![^\W_])"
_RANK_HEADING = re.compile(
    rf"{_START}(?:(?:{CHOICE}|^{_IF_NUMBERS}|^platz)[ _.#-]*+(?:no\.? ?)?(\d{{1,4}})(?: of \d++)?"
    rf"|({ORDINAL}|#?\d{{1,4}}\.?|top)[ _-]*+(?:{CHOICE}|place|platz)){_END}"
    rf"|(?:^|\[)({ORDINAL}|#\d{{1,4}})\]?$",
    re.IGNORECASE,
)
RANK_OR_NAME = re.compile(r"(?:choice|pick|priority|position|top)\W*+\d", re.IGNORECASE)
_CLEAR_BALLOT = re.compile(
    r"Choice_\d++_\d++:(.+?):(?:(\d++):)?(?:Vote For|Number of Winners) \d{1,4}:(.+)"
)
_BRACKETED = re.compile(r"(.*?) ?\[(.+)\]|(.+?)!!(.+)")
_PREFIXED = re.compile(r"(.+?)(?: [-–] |: ?|(?<=\w\w[\w?.!)])\.(?=[^\s.]))(.+)")


def rank_heading(heading: str) -> tuple[str, int] | None:
    """The contest and the rank in "Mayor 2nd Choice (5718)", "rank_2" or "Second"."""
    match = _RANK_HEADING.search(heading)
    if match is None:
        return None
    rest = f"{heading[: match.start()]} {heading[match.end() :]}"
    contest = " ".join(re.sub(r"\(\d++\)\s*+$|\[\s*+\]", "", rest).split()).strip(" -–:_,[")
    place = match[1] or match[2] or match[3]
    return contest, 1 if place.casefold() == "top" else words.rank_in(place)


def label(form: Form, kind: str | None, *, marks: bool) -> None:
    """Fill in each column's question, candidate and rank, where the headings show them."""
    if form.is_record:
        _undo_renaming(form)
    ranks = partial(_ranks, kind=kind)
    for step in (_clear_ballot, _bubbles, ranks, _qualtrics, _brackets, _prefixes, _numbered):
        if not (marks and step in (_bubbles, ranks, _numbered)):
            step(form, [column for column in form.columns if column.rank is None])
    # ES&S heads only the first column of a contest in which a voter has several votes.
    for left, column in pairwise(form.columns):
        if not column.heading and column.counts and left.question is None and not left.role:
            votes = any(map(no_vote, left.counts)) or not left.readable
            column.heading = left.heading if votes else ""


def in_runs(columns: Iterable[Field], rank: Callable[[Field], object]) -> list[list[Field]]:
    """Parted wherever a rank comes again."""
    runs: list[dict[object, Field]] = []
    for column in columns:
        if not runs or rank(column) in runs[-1]:
            runs.append({})
        runs[-1][rank(column)] = column
    return [list(run.values()) for run in runs]


def _undo_renaming(form: Form) -> None:
    """pandas renames the further columns of a contest "Board.1" or "Unnamed: 4"."""
    for left, column in pairwise(form.columns):
        renamed = re.fullmatch(r"Unnamed: \d++|(.+)\.\d++", column.heading)
        if renamed and renamed[1] in (None, left.heading):
            column.heading = left.heading


def _clear_ballot(form: Form, columns: list[Field]) -> None:
    for column in columns:
        if match := _CLEAR_BALLOT.fullmatch(column.heading):
            column.question, column.rank = match[1], int(match[2][:4]) if match[2] else None
            column.candidate = match[3].rpartition(":")[0] or match[3]  # The party comes last.
            form.is_record = True
    for contest in grouped(columns, lambda column: column.question):
        if len({column.rank for column in contest}) == 1:
            for column in contest:
                column.rank = None


def _bubbles(form: Form, columns: list[Field]) -> None:
    """Dominion heads the bubble of a candidate at a rank "Ann(2)"."""
    for contest in grouped(columns, lambda column: column.question or ""):
        tried = {c: BUBBLE.fullmatch(c.candidate or c.heading) for c in contest}
        matches = {column: match for column, match in tried.items() if match}
        names, ranks = ({match[part] for match in matches.values()} for part in (1, 2))
        complete = len(names) > 1 < len(ranks) and len(matches) == len(names) * len(ranks)
        if complete and all(column.readable and column.top <= 1 for column in matches):
            for column, match in matches.items():
                column.question = column.question or ""
                column.candidate, column.rank = match[1], int(match[2])


def _ranks(form: Form, columns: list[Field], kind: str | None) -> None:
    found = {}
    for column in columns:
        parts = rank_heading(column.heading)
        if kind == "choices":  # Then any heading that ends in a number is a rank.
            parts = parts or rank_heading(
                re.sub(r"(?<!\d)\d++\]?$", r" Rank \g<0>", column.heading)
            )
        if parts and not asks_for_comment(column.heading):
            found[column] = parts
    contests = grouped(found, lambda column: found[column][0].casefold())
    if any(min(found[column][1] for column in contest) > 1 for contest in contests):
        # The wording differs from rank to rank, so only a rank that recurs starts a new contest.
        contests = in_runs(found, lambda column: found[column][1])
    for contest in contests:
        if _hold_candidates(contest, [found[c][1] for c in contest], columns, kind):
            for column in contest:
                column.question, column.candidate = found[contest[0]][0], None
                column.rank = found[column][1]


def may_be_candidates(columns: list[Field]) -> bool:
    """Under "Choice 1, Choice 2, Choice 3", the row 2, 3, 1 may be ranks or candidates."""
    named = any(RANK_OR_NAME.search(column.heading) for column in columns)
    return named and all(column.readable for column in columns) and all_rankings(columns)


def _hold_candidates(
    columns: list[Field], ranks: list[int], beside: list[Field], kind: str | None
) -> bool:
    """Under "Choice 1", marks and tied numbers show that this is itself a candidate."""
    if kind == "choices" or not all(column.readable for column in columns):
        return kind == "choices" or not re.match(_IF_NUMBERS, columns[0].heading, re.IGNORECASE)
    if len(columns) < 2 or any(c.marked or any(map(words.says_rank, c.counts)) for c in columns):
        return False
    rows = [list(map(number_in, row)) for row in rows_of(columns)]
    numbers = [[number for number in row if number] for row in rows]
    if 3 * sum(len(set(row)) < len(row) for row in numbers) > len(rows):
        return False
    if not any(RANK_OR_NAME.search(column.heading) for column in columns):
        return any(numbers)
    # Where both readings order the candidates alike, the headings make the better names.
    places = [{(place, n) for place, n in enumerate(row, 1) if n} for row in rows]
    alike = all((n, place) in pairs for pairs in places for place, n in pairs)
    if kind in ("score", "reverse-ranking") or (may_be_candidates(columns) and (kind or alike)):
        return False
    span = range(columns[0].number - 1, columns[-1].number + 2)
    near = [c for c in beside if c.number in span and c.heading and c.readable and c.chosen]
    near = [column for column in near if column.role in (None, Role.PERHAPS_REMARK)]
    if max(ranks) > len(ranks) or min(ranks) > 1:
        return False
    if not set(near) <= set(columns) and all_rankings(near) and not all_rankings(columns):
        return False
    gaps = sum(any(not a and b for a, b in pairwise(row)) for row in rows)
    if all(max(row, default=0) <= len(row) for row in numbers):
        return not gaps
    # Points are given to any candidates, and may add up to the same for every voter.
    shared = len(set(map(sum, numbers))) == 1 and len(set(map(frozenset, numbers))) > 2
    return not (shared or 4 * gaps >= max(8, len(rows)))


def _qualtrics(form: Form, columns: list[Field]) -> None:
    """Q1_1 and Q1_2 are one question, and their texts differ in the candidate."""

    def question(column: Field) -> str | None:
        match = re.fullmatch(r"(.+)_\d++", column.code)
        return match[1] if match and not match[1].endswith("_DO") else None  # The display order.

    asked: set[str] = set()
    for group in grouped(columns, question):
        mark = " - " if " - " in group[0].heading else "-"
        pieces = zip(*(column.heading.split(mark)[:-1] for column in group), strict=False)
        text = mark.join(same[0] for same in takewhile(lambda same: len(set(same)) == 1, pieces))
        if text and len(group) > 1:
            name = text.removesuffix(" - Selected Choice")
            name += f" ({question(group[0])})" if name in asked else ""
            asked.add(name)
            for column in group:
                column.question = name
                column.candidate = column.heading[len(text + mark) :]


def _split(columns: list[Field], pattern: re.Pattern[str]) -> dict[str, dict[Field, str]]:
    """The columns whose headings start alike, each with the rest of its heading."""
    groups: dict[str, dict[Field, str]] = defaultdict(dict)
    for column in columns:
        if column.question is None and (match := pattern.fullmatch(column.heading)):
            start, rest = (part for part in match.groups() if part is not None)
            groups[start][column] = rest
    return groups


def _brackets(form: Form, columns: list[Field]) -> None:
    """Google Forms writes "Question [Ann]", and BetterVoting "Race!!Ann"."""
    groups = _split(columns, _BRACKETED)
    # In "Lee [D], Lee [R], Park [D]" the brackets hold parties.
    parties = any(len(group) == 1 and next(iter(group)).chosen for group in groups.values())
    for question, group in groups.items():
        if len(group) > 1 and (not parties or _is_asked(question)):
            for column, candidate in group.items():
                column.question, column.candidate = question, candidate


def _prefixes(form: Form, columns: list[Field]) -> None:
    """What comes before the dash of "Green - Ann" may be a party, so a question must show."""
    groups = {text: group for text, group in _split(columns, _PREFIXED).items() if len(group) > 1}
    contests = form.is_record or sum(map(names_an_office, groups)) > 1
    for question, group in groups.items():
        if contests or (_is_asked(question) and any(column.counts for column in group)):
            for column, candidate in group.items():
                column.question, column.candidate = question, candidate


def _is_asked(text: str) -> bool:
    return "?" in text or (" " in text and bool(kinds_asked(text)))


def _numbered(form: Form, columns: list[Field]) -> None:
    """The bare headings 1, 2, 3 are ranks if names stand below them."""
    numbered = [column for column in columns if (column.candidate or column.heading).isdecimal()]
    for group in grouped(numbered, lambda column: column.question or ""):
        places = [column.candidate or column.heading for column in group]
        cells = {cell for column in group for cell in column.counts}
        named = all(meaning_of(cell) in (None, Mark.BLANK) for cell in cells)
        if named and len(cells) > 1 and places == [str(n + 1) for n in range(len(group))]:
            for rank, column in enumerate(group, 1):
                column.question, column.candidate, column.rank = column.question or "", None, rank
