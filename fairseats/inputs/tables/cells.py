"""What one cell says: a mark, a number, nothing, or words, which may be a list of names."""

import re
from collections.abc import Callable, Collection, Iterator
from enum import Enum
from functools import lru_cache

from fairseats.inputs.parsing.numbers import typed_amount
from reference.errors import InputError
from reference.voters import Exact


class Mark(Enum):
    BLANK = "blank"
    YES = "yes"
    NO = "no"


Meaning = Mark | Exact

UNCALCULATED = "\0"  # Before the address of a formula that has no result. No text holds it.

# Spreadsheets save TRUE and FALSE in the language of their user.
_YES = "x × ✓ ✔ ☑ ☒ ✅ √ + * • y yes true approve approved checked ja tak oui si sí sì sim"
_YES_ABROAD = "wahr prawda vrai verdadero vero waar"
_YES_IN_POLLS = "agree support for aye yea selected ok on 👍"
_NO = "n no false ☐ unchecked disapprove nein nie non não nee falsch fałsz faux falso onwaar"
_NO_IN_POLLS = "disagree oppose against nay off 👎"
_BLANK = "- -- --- – — . na n/a #n/a -99 nan none null pass abstain unranked"
_BLANK_PHRASES = ("no opinion", "not ranked", "no answer", "no one")
CROSSES = frozenset("✗✘✕✖❌")
TICKS = frozenset("✓✔☑✅√")
_WORDS = {
    **dict.fromkeys([*f"{_YES} {_YES_ABROAD} {_YES_IN_POLLS}".split(), *CROSSES], Mark.YES),
    **dict.fromkeys([*f"{_NO} {_NO_IN_POLLS}".split(), "not selected", "do not approve"], Mark.NO),
    **dict.fromkeys(["", *_BLANK.split(), *_BLANK_PHRASES], Mark.BLANK),
}
_ORDINALS = (
    "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth thirteenth "
    "fourteenth fifteenth sixteenth seventeenth eighteenth nineteenth twentieth"
)
ORDINALS = {word: rank for rank, word in enumerate(_ORDINALS.split(), 1)}
ORDINAL = rf"\d{{1,4}}(?:st|nd|rd|th|e|er|[eè]?re|[eè]me|\.?[ºª°]|位|순위)|{'|'.join(ORDINALS)}"
CHOICE = (
    "choice|preference|pref|rank(?:ing)?|pick|priority|wahl|wunsch|rang|präferenz|choix"
    "|wybór|keuze|scelta|preferencia|(?<=[ºª°] )(?:opción|opção|lugar)"
)

_CHOICE = f"(?:{CHOICE}|place|platz)"
_WHOLE = re.compile(r"\+?(\d{1,9})(?:\.0*|,0{1,2})?")
_RANK = re.compile(rf"({ORDINAL})(?: {_CHOICE})?|{_CHOICE} ?#?(\d{{1,4}})|(\d{{1,4}})\.? {_CHOICE}")
_SCORE = re.compile(r"(\d{1,9}) ?(?:stars?|points?|pts?)|([★⭐]++)☆*+")
# As in "5 (best)", or in "1 (97%)", where a scanner tells how dark the mark was.
_LABEL = re.compile(r"(?<=\w)(?: ?\((?:[^\d()]++|\d{1,3}%)\)| ?[-–=:] [^\W\d][^\d]*+)$")
_AMOUNT = re.compile(
    r"[-+]?[$€£]?(?:\d++(?:[ .,'’\u00a0\u202f]\d{3}(?!\d))*+(?:[.,]\d++)?|\.\d++)"
    r"(?:/\d++|[eE][-+]?\d++)?(?: ?[%€]| [A-Za-z]{1,6})?"
)
_GRADE = re.compile(
    r"(?:strongly|somewhat|slightly|very|not|neither) .*|maybe|perhaps|neutral|unsure|okay|\(ok\)"
    r"|excellent|good|fair|poor|bad|acceptable|reject|high|medium|low|if need be|don.t know"
)
_NO_VOTE = {
    "undervote": re.compile(r"under(?:[ _-]?vote[ds]?)?"),
    "overvote": re.compile(r"over(?:[ _-]?vote[ds]?)?"),
    "skipped rank": re.compile(
        r"skip(?:ped)?(?: rank(?:ing)?)?|blank|xxx|no (?:choice|selection|vote|preference|ranking)"
    ),
}
WRITE_IN = re.compile(
    r"uwi|undeclared|no image found"
    r"|(?:(?:un\w++|invalid) )?write[ _-]?ins?(?:[ _-]*+\(?\d++\)?)?:?",
    re.IGNORECASE,
)
COUNTED = re.compile(r"([1-9][0-9]{0,17}) ?[x×*:] ?(.*)", re.DOTALL)
TIME = re.compile(r"\d{1,2}:[0-5]\d\b")  # Which is no count before a ballot.
_SEPARATORS = (";", "|", "\n", ">", ",")  # A later one may occur within the names.
_WRAPPED = re.compile(r"\[(.*)\]|\{(.*)\}|\(([^()]*)\)", re.DOTALL)
_MOST_COMMAS = 20  # In one name.


def plain(cell: str) -> str:
    return cell.casefold().replace("\ufe0f", "").lstrip("'")  # An emoji selector; a text prefix.


@lru_cache(maxsize=4096)
def meaning_of(cell: str) -> Meaning | None:
    word = plain(cell)
    if word in _WORDS:
        return _WORDS[word]
    if whole := _WHOLE.fullmatch(word):
        return int(whole[1])
    if len(word) > 60:
        return None
    if no_vote(word):
        return Mark.BLANK
    word = _LABEL.sub("", word)
    if rank := _RANK.fullmatch(word):
        return rank_in(rank[1] or rank[2] or rank[3])
    if score := _SCORE.fullmatch(word):
        return int(score[1]) if score[1] else len(score[2])
    return _number(word.replace("−", "-"))


def _number(word: str) -> Exact | None:
    if not _AMOUNT.fullmatch(word):
        return None
    try:
        size = typed_amount(word.removeprefix("-"), "the cell")
    except InputError:
        return None
    return -size if word.startswith("-") else size


def number_in(cell: str) -> Exact | None:
    meaning = meaning_of(cell)
    return None if isinstance(meaning, Mark) else meaning


def chooses(cell: str) -> bool:
    return meaning_of(cell) is Mark.YES or (number_in(cell) or 0) > 0


def rank_in(word: str) -> int:
    """The number in "3", "3rd" or "third"."""
    return ORDINALS.get(word.casefold()) or int(re.sub(r"\D", "", word))


def says_rank(cell: str) -> bool:
    return _RANK.fullmatch(_LABEL.sub("", plain(cell))) is not None


def says_score(cell: str) -> bool:
    return _SCORE.fullmatch(plain(cell)) is not None


def is_amount(cell: str) -> bool:
    """Whether it may be a weight, however it is written."""
    return _AMOUNT.fullmatch(cell) is not None


def is_grade(cell: str) -> bool:
    """A judgement in words, which is neither a name nor a mark."""
    return _GRADE.fullmatch(plain(cell)) is not None


def no_vote(cell: str) -> str | None:
    """What a voting machine means by a word that it writes in place of a vote."""
    word = plain(cell).strip("$*()[]<>")
    return next((kind for kind, pattern in _NO_VOTE.items() if pattern.fullmatch(word)), None)


def separator_of(cells: Collection[str]) -> str | None:
    text = "\0".join(cells)
    spaces = " " if " " in text and re.fullmatch(r"[\d \0]++", text) else None
    return next((mark for mark in _SEPARATORS if mark in text), spaces)


def parts_of(cell: str, separator: str) -> list[str]:
    """Split a list, which programs may write as ['Ann', 'Bo']."""
    wrapped = _WRAPPED.fullmatch(cell)
    inside = "".join(wrapped.groups("")) if wrapped else cell
    parts = re.split("[>=]", inside) if separator == ">" else inside.split(separator)
    return [name for part in parts if (name := part.strip(" \t\n'\"" if wrapped else None))]


def rejoined(parts: list[str], is_name: Callable[[str], object]) -> Iterator[str]:
    """A name may hold commas itself, so the longest run of parts that is a name counts."""
    start = 0
    while start < len(parts):
        ends = range(min(len(parts), start + _MOST_COMMAS), start + 1, -1)
        end = next((end for end in ends if is_name(",".join(parts[start:end]))), start + 1)
        yield ",".join(parts[start:end])
        start = end
