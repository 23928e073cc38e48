"""Reads BLT files, and the CSV layout in which Scottish council elections are published.

A BLT file has a header, a line for each ballot, a line with 0, the candidates' names and a title.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice, takewhile, zip_longest
from math import prod
from typing import NamedTuple

from fairseats.basics.limits import MAX_DIGITS, require_candidate_count
from fairseats.basics.notices import notice
from fairseats.inputs.ballots import BallotBox
from fairseats.inputs.parsing.delimited import Row, filled_rows
from fairseats.inputs.parsing.messages import CUT_OFF, error_at, last_line, line_at, on_line, quoted
from fairseats.inputs.parsing.numbers import typed_amount, whole_number
from reference.election import Election, require_seats
from reference.errors import InputError

_TITLE_LINES = 20
_HEADER = re.compile(r'[\s",;|]*+(\d++)([\s",;|]++)(-?\d++)([\s",;|]*+)(?:[#\[].*)?')
_ZERO_DECIMALS = re.compile(r"^(\d++)\.0++$")
_CANDIDATE_ROW = re.compile(r"candidate\s*+(\d{1,9})", re.IGNORECASE)
_CANDIDATE_ROWS = re.compile(
    r'^[\d \t",;|]*+candidate *+1\b.*+\n[\d\s",;|]*+candidate *+2\b', re.IGNORECASE | re.MULTILINE
)
_NAME_COMMENT = re.compile(r'[\s"]*+#\s*+ALTERNATIVE\s++NAME\s*+(\d{1,9})\s*+:(.*)', re.I)
_OPTION_NAMES = ("nick", "withdrawn", "undeclared", "tie", "droop")
_COMMENT = re.compile(r'"[^"\n]*+"|(?<!\S)(?:#[^\n]*+|(/\*.*?(?:\*/|\Z)))', re.DOTALL)
_OPTION = re.compile(r"#[^\n]*+|(\[[^\[\]]*+\]?)")
_BALLOT_ID = re.compile(r'[\s"]*+\([^)]*+\)')
_NEGLIGIBLE_CHANCE = 1e-4
_WELL_QUOTED = re.compile(r'"((?:[^"]++|"")*+)"')
_TWO_PARTS = re.compile(r'(?:"([^"]++)"|([^"]++))\s*+"([^"]++)"')
_STRING = re.compile(r'"([^"]*+)"|([^\s"]++)')


class _DroopOption(NamedTuple):
    line: int
    name: str
    words: list[str]


class _BallotLine(NamedTuple):
    line: int
    words: list[str]
    has_id: bool


class _BltElection:
    """Collects what both layouts hold: a header, withdrawals, and ballots of numbers."""

    def __init__(self, line: int, candidates: str, seats: str) -> None:
        with on_line(line):
            self.size = whole_number(candidates, "the number of candidates")
            require_candidate_count(self.size)
            self.seats = whole_number(seats, "the number of seats")
        self._header_line = line
        self._ids = [str(number) for number in range(1, self.size + 1)]
        self._box = BallotBox(self._ids)
        self._withdrawn: set[str] = set()
        self._has_ballots = False
        self._nicknames: dict[str, str] = {}

    def identify(self, word: str) -> str | None:
        return word if self._box.knows([word]) else self._nicknames.get(word)

    def apply(self, option: _DroopOption) -> None:
        """Apply an option. Those on droop's rule and on how it breaks ties change no ballot."""
        ids = [self.identify(word) or word for word in option.words]
        with on_line(option.line):
            if option.name == "nick":
                self._set_nicknames(option.words)
            elif option.name == "withdrawn":
                self._withdraw(ids)
            elif option.name == "undeclared":
                self._box.require_known(ids)
                notice(f"undeclared candidates count like the others: {', '.join(ids)}")

    def _set_nicknames(self, words: list[str]) -> None:
        if len(words) != self.size or len(set(words)) != self.size:
            raise InputError(f"[nick] must give {self.size:,} different nicknames")
        self._nicknames = dict(zip(words, self._ids, strict=True))

    def add(self, line: int, words: list[str]) -> None:
        try:
            if not self._has_ballots and all(word.startswith("-") for word in words):
                self._withdraw([word[1:] for word in words])
            else:
                self._vote(line, words[0], words[1:])
        except InputError as error:
            raise error_at(line, error) from None

    def _withdraw(self, ids: list[str]) -> None:
        self._box.require_known(ids)
        self._withdrawn.update(ids)

    def _vote(self, line: int, count: str, places: list[str]) -> None:
        self._has_ballots = True
        weight = typed_amount(count, "the ballot's weight")
        if not self._withdrawn and all(map(str.isdecimal, places)):
            self._box.rank(places, weight, line)
            return
        joined = " ".join(places).replace(" =", "=").replace("= ", "=")
        tiers = [place.split("=") for place in joined.split() if place != "-"]
        if self._nicknames:
            tiers = [[self.identify(word) or word for word in tier] for tier in tiers]
        standing = [[name for name in tier if name not in self._withdrawn] for tier in tiers]
        self._box.rank_tiers(standing, weight, line)

    def finish(self, names: Sequence[str], title: str | None) -> Election:
        standing = {
            number: name
            for number, name in zip(self._ids, names, strict=True)
            if number not in self._withdrawn
        }
        if self._withdrawn:
            gone = ", ".join(number for number in self._ids if number in self._withdrawn)
            notice(f"withdrawn candidates are left out: {gone}")
        with on_line(self._header_line):
            require_seats(self.seats, len(standing))
            named = {number: name for number, name in standing.items() if name}
            voters = self._box.voters()
            return Election(tuple(standing), voters, self.seats, names=named, title=title or None)


def parse(text: str) -> Election:
    text = _without_comments(text)
    line, header = _header(_filled_lines(text))
    size, between, seats, after = header.groups()
    election = _BltElection(line, size, seats)
    header_start = sum(len(before) + 1 for before in text.split("\n", line)[: line - 1])
    header_end = header_start + header.end(3)
    options, text = _take_options(text, header_end)
    for option in sorted(options, key=lambda option: option.name != "nick"):
        election.apply(option)
    lines = _filled_lines(text, header_end, line)
    # A spreadsheet parts or pads the header as it does every other line.
    separator, padding = between.strip(' "')[:1], (after + between).strip(' "')[:1]
    for line, words in _weighted_ballots(
        lines, separator, last_line(text), election.identify, from_droop=bool(options)
    ):
        election.add(line, words)
    rest = list(lines)
    names = [(line, name) for line, name in rest if not _is_comment(name)]
    if padding in (",", ";"):
        rest, names = (
            [(line, _joined_cells(name, padding)) for line, name in part] for part in (rest, names)
        )
    if len(names) <= 1:  # The title may be all that stands outside comments.
        commented = list(_names_in_comments(rest))
        # The title must not stand in for a missing name.
        names = commented if 0 < len(commented) < election.size else [*commented, *names]
    return election.finish(*_names(names, election.size, last_line(text)))


def is_blt(start: str) -> bool:
    """Say whether a file starts as BLT does. A table of numbers can show any one of the signs."""
    lines = _filled_lines(_without_comments(start))
    try:
        line, header = _header(lines)
    except InputError:
        return False
    body = _OPTION.sub("", "\n".join(text for _, text in lines)).split("\n")
    rows = (words for text in body if (words := re.findall(r'[^\s",;|]+', text)))
    ballots = [row for row in takewhile(lambda row: row != ["0"], rows) if row[0][0] != "-"]
    if not ballots or not all(row[0][0] in "(.0123456789" for row in ballots):
        return False
    signs = (
        not any(_filled_lines("\n".join(start.split("\n")[: line - 1]))),
        set(header[2]) == {" "},
        all(row[-1] == "0" for row in ballots) and max(map(len, ballots)) > 2,
        any(map(str.isalpha, "".join(next(rows, [])))),  # A name follows the closing 0.
    )
    return sum(signs) >= 2


def _filled_lines(text: str, start: int = 0, line: int = 1) -> Iterator[tuple[int, str]]:
    numbered = enumerate(text[start:].split("\n"), line)
    return ((number, line) for number, line in numbered if line.strip(" \t\xa0,;"))


def _header(lines: Iterator[tuple[int, str]]) -> tuple[int, re.Match[str]]:
    first = None
    for line, text in islice(lines, _TITLE_LINES):
        if header := _HEADER.fullmatch(text):
            return line, header
        first = first or line
        if re.fullmatch(r"[-=\d\s,;]*", text):
            first = line
            break
    raise error_at(first or 1, "a BLT file starts with the numbers of candidates and of seats")


def _joined_cells(line: str, separator: str) -> str:
    cells = [cell for _, row in filled_rows(line, separator) for cell in row if cell]
    return " ".join(cells)


# The counting program droop adds options in brackets, and /* comments */.


def _without_comments(text: str) -> str:
    """Blank the comments out, so that lines keep their numbers."""
    if "/*" not in text:
        return text
    return _COMMENT.sub(lambda found: _blank(found[1]) if found[1] else found[0], text)


def _take_options(text: str, start: int) -> tuple[list[_DroopOption], str]:
    """Return the options from `start` up to the first ballot, and the text without them."""
    options, kept, position = [], [], 0
    line = line_at(text, start)
    for found in _before_ballots(text, start):
        line += text.count("\n", max(position, start), found.start())
        options.append(_option(line, found[1]))
        kept += [text[position : found.start()], _blank(found[1])]
        line, position = line + found[1].count("\n"), found.end()
    return options, "".join([*kept, text[position:]])


def _before_ballots(text: str, position: int) -> Iterator[re.Match[str]]:
    between = re.compile(r'(?:[\s",;|]++|-\d++)*+')
    while gap := between.match(text, position):
        found = _OPTION.match(text, gap.end())
        if found is None:
            return
        position = found.end()
        if found[1]:
            yield found


def _option(line: int, text: str) -> _DroopOption:
    if not text.endswith("]"):
        raise error_at(line, "the [ of an option is not closed")
    name, *words = re.findall(r'[^\s",;]+', re.sub(r"(?<!\S)#.*", "", text[1:-1])) or [""]
    if name.lower() not in _OPTION_NAMES:
        raise error_at(line, f"unknown option {quoted(name)}: known are {', '.join(_OPTION_NAMES)}")
    return _DroopOption(line, name.lower(), words)


def _blank(text: str) -> str:
    return " " + "\n" * text.count("\n")


# A ballot's line holds a weight and then the choices. It may start with an (id).


def _weighted_ballots(
    lines: Iterable[tuple[int, str]],
    separator: str,
    last: int,
    identify: Callable[[str], str | None],
    *,
    from_droop: bool,
) -> Iterator[Row]:
    """Yield the words of each ballot, its weight first, up to the 0 that closes the list.

    `identify` finds the candidate that a word stands for.
    """
    ballots, mixed = _ballot_lines(lines, separator, last), False
    for first in ballots:
        if first.has_id:
            break
        mixed = mixed or not first.words[0].startswith("-")
        yield first.line, first.words
    else:
        return
    rest = [first, *ballots]
    with_ids = [ballot for ballot in rest if ballot.has_id]
    mixed = mixed or len(with_ids) < len(rest)
    weightless = _ids_replace_weights(with_ids, identify, from_droop, mixed)
    for line, words, has_id in rest:
        yield line, ["1", *words] if has_id and weightless else words


def _ballot_lines(
    lines: Iterable[tuple[int, str]], separator: str, last: int
) -> Iterator[_BallotLine]:
    ends_with_zero: set[bool] = set()
    for line, text in lines:
        ballot_id = _BALLOT_ID.match(text) if "(" in text else None
        has_id = ballot_id is not None
        text = text[ballot_id.end() :] if ballot_id else text
        text = text.partition("#")[0].replace('"', "").rstrip(",; \t")
        words = (text.replace(separator, " ") if separator else text).split()
        if words == ["0"] and not has_id:
            return
        if words and (has_id or not words[0].startswith("-")):
            _require_ballot(line, words, ends_with_zero, has_id)
        fewest_words = 0 if has_id else 1  # A weight of 0 is no closing 0.
        while len(words) > fewest_words and words[-1] == "0":
            words.pop()
        if words or has_id:
            yield _BallotLine(line, words, has_id)
    raise error_at(last, f"the line with a single 0 that ends the ballots is missing: {CUT_OFF}")


def _require_ballot(line: int, words: list[str], ends_with_zero: set[bool], has_id: bool) -> None:
    """Refuse a damaged line. Some programs leave out every closing 0, but none only some."""
    if (words[0][0].isalpha() or words[0][0] == "[") and not has_id:
        found = quoted(" ".join(words))
        raise error_at(line, f"expected a ballot, or the 0 that ends the ballots, not {found}")
    if "0" in words[1:-1] and set(words[words.index("0", 1) :]) != {"0"}:
        raise error_at(line, "a 0 within a ballot: give each ballot a line, and skip a rank with -")
    ends_with_zero.add(words[-1] == "0")
    if len(ends_with_zero) > 1:
        raise error_at(line, f"only some ballots end with 0: one is damaged, or {CUT_OFF}")


def _ids_replace_weights(
    with_ids: Sequence[_BallotLine],
    identify: Callable[[str], str | None],
    from_droop: bool,
    mixed: bool,
) -> bool:
    """Say whether an id is followed by the first choice, as in droop, or by a weight.

    droop takes no ballot that repeats a candidate, and no `mixed` file, where only some have ids.
    """
    not_weights = sum(not _may_be_weight(ballot.words) for ballot in with_ids)
    not_choices = sum(not _may_be_choice(ballot.words, identify) for ballot in with_ids)
    all_ones = all(ballot.words[:1] == ["1"] for ballot in with_ids)
    like_droop = not (mixed or not_choices or not_weights) and (
        from_droop or _unlike_weights(with_ids)
    )
    if like_droop or (not_weights and not not_choices):
        notice("each ballot with an id counts once, and starts with its first choice, as in droop")
        return True
    # A few slips in a long list of rankings must not turn all first choices into weights.
    if not_choices and not not_weights and (all_ones or 4 * not_choices >= len(with_ids)):
        if not all_ones:
            notice("the number after a ballot's id is its weight: it cannot be a first choice")
        return False
    odd = (ballot for ballot in with_ids if not _may_be_choice(ballot.words, identify))
    raise error_at(
        next(odd, with_ids[0]).line,
        "the number after a ballot's id may be its weight or, as in droop, its first choice: "
        "if it is the weight, remove the ids; if not, add a line [droop] below the header",
    )


def _unlike_weights(with_ids: Sequence[_BallotLine]) -> bool:
    """Say whether some weight would almost surely have recurred among its ballot's choices."""
    later = Counter(word for ballot in with_ids for word in set(ballot.words[1:]))
    return (
        prod(1 - later[ballot.words[0]] / len(with_ids) for ballot in with_ids) < _NEGLIGIBLE_CHANCE
    )


def _may_be_weight(words: list[str]) -> bool:
    starts_with_number = bool(words) and re.fullmatch(r"[\d.,/]++", words[0]) is not None
    return starts_with_number and words[1:2] != ["="]


def _may_be_choice(words: list[str], identify: Callable[[str], str | None]) -> bool:
    if not _may_be_weight(words):
        return True
    first, later = identify(words[0]), " ".join(words[1:]).replace("=", " ").split()
    return first is not None and first not in map(identify, later)


# Every counting program quotes the candidates' names in its own way.


def _is_comment(line: str) -> bool:
    return line.lstrip().startswith("#") or _NAME_COMMENT.match(line) is not None


def _names_in_comments(lines: list[tuple[int, str]]) -> Iterator[tuple[int, str]]:
    """Yield the names that stand as in PrefLib's header, where Glasgow's files of 2007 got them."""
    comments = ((line, found) for line, text in lines if (found := _NAME_COMMENT.match(text)))
    for number, (line, found) in enumerate(comments, 1):
        if int(found[1]) != number:
            raise error_at(line, f"expected the name of candidate {number}, not of {found[1]}")
        yield line, found[2].rstrip('"') if found[0].lstrip().startswith('"') else found[2]


def _names(lines: list[tuple[int, str]], size: int, last: int) -> tuple[list[str], str | None]:
    if lines and lines[-1][1].lstrip().startswith('"') and lines[-1][1].count('"') % 2:
        raise error_at(last, f"the last quote is not closed: {CUT_OFF}")
    names = [clean_name(text) for _, text in lines]
    if len(names) < size and lines and lines[0][1].count('"') > 2:
        strings = [name for _, text in lines for name in _names_in_line(text)]
        names = strings if len(strings) == size + 1 and all(strings) else names
    if len(names) < size:
        cause = f"the header announces {size:,} candidates, but {len(names):,} are named"
        raise error_at(last, f"{cause}: {CUT_OFF}")
    if len(names) != size + 1:
        notice(
            f"the header announces {size:,} candidates, so {size + 1:,} lines should follow the "
            f"ballots (the names and a title), but {len(names):,} do"
        )
    return names[:size], names[size] if len(names) > size else None


def clean_name(line: str) -> str:
    """`"Ann LEE ""Green\"""` and `Grn "Ann LEE"` become `Ann LEE (Green)` and `Ann LEE (Grn)`."""
    text = line.strip().replace("“", '"').replace("”", '"')
    if comment := re.match(r'("[^"]*+")\s*+#', text):
        text = comment[1]
    for _ in range(3):  # Each trip through a spreadsheet adds a layer.
        if inner := _WELL_QUOTED.fullmatch(text):
            text = inner[1].replace('""', '"').strip()
    if parts := _TWO_PARTS.fullmatch(text):
        name, party = (parts[1] or parts[2]).strip(), parts[3].strip()
        surname = party.rpartition(" ")[2]
        is_full_name = " " in party and surname.isupper() and surname[-1].isalpha()
        if is_full_name and " " not in name:
            name, party = party, name
        text = f"{name} ({party})"
    elif text.startswith('"') and text.endswith('"'):
        text = text.strip('"')
    return " ".join(text.split())


def _names_in_line(line: str) -> list[str]:
    """Split a line that holds several names, as `"Ann" "Bob" "Title"` does."""
    return [inside or bare for inside, bare in _STRING.findall(line)]


# The Scottish layout is CSV, with a row for each ballot and then one for each candidate.


def is_scottish(sample: Sequence[Row], text: str, *, table_expected: bool) -> bool:
    """Say whether a CSV file starts with "candidates, seats", where a table has its headings."""
    sample = list(_without_zero_decimals(sample))
    numeric = [(line, cells) for line, cells in sample if _all_numbers(_filled(cells))]
    if not numeric:
        return False
    line, header = numeric[0]
    is_first = all(len(_filled(cells)) < 2 for before, cells in sample if before < line)
    if len(_filled(header)) == 2 or is_first:
        names = _CANDIDATE_ROWS.search(text)
        if names and (len(header) == 2 or (numeric[1:] and line < line_at(text, names.start()))):
            return True
    if table_expected or not is_first:
        return False
    if not any(cells[0] for _, cells in sample):  # An emptied first column leaves the seats.
        return sample[0][0] < line and "".join(sample[0][1]).isdecimal()
    # It may have been cut off before the names.
    return len(header) == 2 and int(header[0]) >= int(header[1])


def _filled(cells: list[str]) -> list[str]:
    return [cell for cell in cells if cell]


def _without_zero_decimals(rows: Iterable[Row]) -> Iterator[Row]:
    """Turn 2.0 back into 2: a data frame saves it so in a column that has empty cells."""
    for line, cells in rows:
        yield line, [_ZERO_DECIMALS.sub(r"\1", cell) if "." in cell else cell for cell in cells]


def _all_numbers(cells: list[str]) -> bool:
    return len(cells) > 1 and all(cell.isdecimal() and len(cell) <= MAX_DIGITS for cell in cells)


def parse_scottish(text: str, separator: str) -> Election:
    """Read the layout whatever empty columns it has, but refuse it where cells have been lost."""
    rows = list(_without_zero_decimals(filled_rows(text, separator)))
    start = next(index for index, (_, cells) in enumerate(rows) if _all_numbers(_filled(cells)))
    labels = [_CANDIDATE_ROW.fullmatch(_filled(cells)[0]) for _, cells in rows]
    line, header = _scottish_header(rows[: start + 1], sum(map(bool, labels)))
    election = _BltElection(line, *header)
    named: list[list[str]] = []
    title: list[str] = []
    count_columns = set()
    for (line, row), label in islice(zip(rows, labels, strict=True), start + 1, None):
        cells = _filled(row)
        column = row.index(cells[0])
        if label:
            if int(label[1]) != len(named) + 1:
                raise error_at(line, f"expected candidate {len(named) + 1}, not {cells[0]!r}")
            named.append(row[column + 1 :])
        elif not named:
            count_columns.add(column)
            if len(count_columns) > 1:
                raise error_at(line, "the counts do not stand in one column: one may be missing")
            election.add(line, cells)
        elif _all_numbers(cells[:2]):
            raise error_at(line, "a ballot after the candidates' names")
        else:
            title = title or cells
    if len(named) != election.size:
        cause = f"the header announces {election.size:,} candidates, but {len(named):,} are named"
        raise error_at(line, f"{cause}: {CUT_OFF}" if len(named) < election.size else cause)
    if not title:
        notice("the ward's name is missing from the end of the file")
    names = next(filter(any, zip_longest(*named, fillvalue="")), [""] * len(named))
    return election.finish([*map(clean_name, names)], clean_name(", ".join(title)))


def _scottish_header(top: list[Row], named: int) -> Row:
    """Return the last of these rows, unless it is a ballot below a header that lost a number."""
    line, header = top[-1][0], _filled(top[-1][1])
    if len(header) == 2 and int(header[0]) == named:
        return line, header
    starts = "a Scottish CSV starts with the numbers of candidates and of seats"
    if len(top) > 1 and "".join(top[-2][1]).isdecimal():
        raise error_at(top[-2][0], f"{starts}, but one is missing: its column may be empty")
    if len(header) > 2:
        raise error_at(line, f"{starts}, and no others: remove any extra column, such as an index")
    return line, header
