"""Writes a small election as a LaTeX table, in ASCII that pdflatex sets without any package."""

import unicodedata
from collections.abc import Iterable, Iterator
from itertools import islice
from math import ceil
from typing import NamedTuple

from fairseats.basics.notices import notice
from fairseats.basics.text import amount_figure, shortened
from reference.election import Election
from reference.errors import InputError
from reference.voters import AdditiveVoter, ApprovalVoter, Exact, RankingVoter, Voter

# The class article has room for 45 lines, and the second column for about 50 narrow letters.
MOST_LINES = 40
_LINE_WIDTH = 50
_LONGEST_WORD = 20
_MOST_DIGITS = 15

_SIGNS = {
    **{sign: f"\\{sign}" for sign in "&#%_"},
    **{sign: f"${sign}$" for sign in "<>|"},
    # Braces end a ligature, and keep a command before them from taking them as its own.
    **{sign: f"{{{sign}}}" for sign in "[]*"},
    **{sign: f"{sign}{{}}" for sign in "-`'"},
    **{sign: f"{{\\char{ord(sign)}}}" for sign in "$^~"},
    **{sign: f"$\\{sign}$" for sign in "{}"},
    "\\": r"$\backslash$",
    '"': r"{\ttfamily\char34}",
    "!": "!{}",
    "?": "?{}",
    **dict(zip("‘’“”„–—", ("`{}", "'{}", "``{}", "''{}", ",,", "--{}", "---{}"), strict=True)),
    "\N{NO-BREAK SPACE}": "~",
    "…": r"\ldots{}",
    **{
        letter: f"{{\\{name}}}"
        for letter, name in zip(
            "łŁøØæÆœŒßı", ("l", "L", "o", "O", "ae", "AE", "oe", "OE", "ss", "i"), strict=True
        )
    },
}
_ACCENTS = {
    **{
        chr(mark): f"\\{name}{{%s}}"
        for mark, name in zip(
            (*range(0x300, 0x305), *range(0x306, 0x309), *range(0x30A, 0x30D), 0x323, 0x327),
            "`'^~=u.\"rHvdc",
            strict=True,
        )
    },
    # The default fonts have no ogonek, but a lowered quotation mark has its shape.
    "\N{COMBINING OGONEK}": r"{\leavevmode\ooalign{%s\crcr\hidewidth\smash{\lower1.55ex\hbox{`}}}}",
}
_GREEK = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ"
_SIGNS |= {
    letter: f"$\\{name.title() if letter.isupper() else name}$"
    for letter in _GREEK
    for name in [unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda")]
}
_SIGNS |= {
    "ς": r"$\varsigma$",
    "ο": "$o$",
    **dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧ", "ABEZHIKMNOPTX", strict=True)),
}


class _Text(NamedTuple):
    """Holds LaTeX, with a generous guess at its width in narrow letters."""

    code: str
    width: float


def election_table(election: Election) -> list[str]:
    """Return the lines of a tabular. Raise InputError if it would not fit on a page."""
    writer = _Writer(election)
    rows, lines = [], 0
    for row in writer.rows():
        rows.append(row)
        lines += ceil(row[1].width / _LINE_WIDTH) if row else 0
        if lines > MOST_LINES:
            raise _too_large()
    if writer.unknown:
        examples = ", ".join(shortened(map(_code_point, writer.unknown), 3))
        notice(f"plain LaTeX lacks some characters, so the table gives their codes: {examples}")
    wraps = any(row[1].width > _LINE_WIDTH for row in rows if row)
    column, start = (r"p{0.72\linewidth}", r"\raggedright ") if wraps else ("l", "")
    end = r"\tabularnewline" if wraps else r"\\"
    body = (f"  {row[0]} & {start}{row[1].code} {end}" if row else r"  \hline" for row in rows)
    return [f"\\begin{{tabular}}{{r{column}}}", *body, r"\end{tabular}"]


class _Writer:
    """Ballots give ids, which tend to be short, and each name has a row of its own."""

    def __init__(self, election: Election) -> None:
        self.election = election
        self.unknown: dict[str, None] = {}

    def rows(self) -> Iterator[tuple[str, _Text] | None]:
        """Yield the cells of each row, and None for a rule."""
        election = self.election
        yield from (None, ("Voters", self.text("Ballot")), None)
        for voter in election.voters:
            yield f"${_number(voter.weight).code} \\times$", self.ballot(voter)
        yield None
        yield "Candidates", _joined(map(self.text, election.candidates))
        if election.seats is not None:
            yield "Seats", _around("$K = ", _number(election.seats), "$")
        if costs := election.costs:
            priced = (c for c in election.candidates if c in costs)
            yield "Costs", _joined(_valued(self.text(c), costs[c], money=True) for c in priced)
        if election.budget is not None:
            yield "Budget", _around("$", _number(election.budget, money=True), "$")
        if election.winners is not None:
            yield "Result", self.braced(election.winners)
        named = (c for c in election.candidates if election.names.get(c, c) not in (c, ""))
        for number, c in enumerate(named):
            yield "" if number else "Names", _joined(map(self.text, (c, election.names[c])), ": ")
        yield None

    def ballot(self, voter: Voter) -> _Text:
        if isinstance(voter, ApprovalVoter) or not voter.mentioned:
            return self.braced(voter.mentioned)
        if isinstance(voter, RankingVoter):
            tiers = (map(self.text, self.election.ordered(tier)) for tier in voter.ranks if tier)
            return _joined((_joined(tier, r" $\sim$ ") for tier in tiers), r" $\succ$ ")
        if isinstance(voter, AdditiveVoter):
            return _joined(_valued(self.text(c), value) for c, value in voter.values)
        topics = (_valued(self.braced(by), value) for by, value in voter.topics)
        return _joined(_around("any of ", topic, "", 7) for topic in topics)

    def braced(self, candidates: Iterable[str]) -> _Text:
        if members := self.election.ordered(candidates):
            return _around(r"$\{$", _joined(map(self.text, members)), r"$\}$", 2)
        return _Text(r"$\emptyset$", 1)

    def text(self, text: str) -> _Text:
        """Escape a user's text. A long word may break anywhere."""
        if len(text) > MOST_LINES * _LINE_WIDTH:
            raise _too_large()
        pieces, width, unbroken = [], 0.0, 0.0
        for character in unicodedata.normalize("NFC", text):
            code, size = _typeset(character), 1.0 if character.islower() else 1.2
            if character.isupper() or character in "mw%@&#<>—…":
                size = 2.1 if character in "MW—…" else 1.7
            if code is None:
                self.unknown[character] = None
                code, size = f"{{[}}{_code_point(character)}{{]}}", 11
            unbroken = 0 if character == " " else unbroken + size
            if unbroken > _LONGEST_WORD:
                code, unbroken = r"\allowbreak{}" + code, size
            pieces.append(code)
            width += size
        return _Text("".join(pieces), width)


def _typeset(character: str) -> str | None:
    """Return the character in LaTeX, if the default fonts have it."""
    if character in _SIGNS:
        return _SIGNS[character]
    if " " <= character <= "~":
        return character
    base, *marks = list(unicodedata.normalize("NFD", character))
    if marks == ["\N{COMBINING ACUTE ACCENT}"] and _SIGNS.get(base, "").startswith("$"):
        return f"$\\acute{{{_SIGNS[base].strip('$')}}}$"
    if len(marks) == 1 and marks[0] in _ACCENTS and base.isascii() and base.isalpha():
        is_above = unicodedata.combining(marks[0]) == unicodedata.combining("\u0301")
        return _ACCENTS[marks[0]] % (f"\\{base}" if base in "ij" and is_above else base)
    return None


def _code_point(character: str) -> str:
    return f"U+{ord(character):04X}"


def _number(number: Exact, money: bool = False) -> _Text:
    """Write it exactly, for math mode: as a fraction, or for money as a decimal if that will do."""
    if max(number.numerator, number.denominator) >= 10**_MOST_DIGITS:
        raise InputError(f"a number of more than {_MOST_DIGITS} digits is too long for a table")
    figure = amount_figure(number)
    text = figure.text.replace(",", "") if money and not figure.approximate else str(number)
    return _Text(text, len(text))


def _valued(what: _Text, value: Exact, money: bool = False) -> _Text:
    return _joined([what, _around("$", _number(value, money), "$")], ":~")


def _around(before: str, text: _Text, after: str, width: int = 0) -> _Text:
    return _Text(before + text.code + after, text.width + width)


def _joined(texts: Iterable[_Text], separator: str = ", ") -> _Text:
    parts = list(islice(texts, MOST_LINES * _LINE_WIDTH))  # More are refused anyway.
    gaps = (len(parts) - 1) * (3 if "$" in separator else 1.5)
    return _Text(separator.join(p.code for p in parts), gaps + sum(p.width for p in parts))


def _too_large() -> InputError:
    return InputError(
        f"the election is too large for --latex: a page holds {MOST_LINES} lines of about "
        f"{_LINE_WIDTH} letters, and each ballot and each name takes a line or more"
    )
