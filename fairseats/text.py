"""Names and numbers as people read them. Users' text is made harmless here, once."""

import unicodedata
from collections.abc import Iterable
from fractions import Fraction

from reference.election import Election

_BIDI_CONTROLS = frozenset(
    "\u061c\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069"
)


def printable(text: str) -> str:
    """Spell out the characters that a terminal would obey: escapes, line breaks, reversals."""
    if text.isprintable():
        return text
    return "".join(
        ascii(character)[1:-1] if _obeyed(character) else character for character in text
    )


def _obeyed(character: str) -> bool:
    return (
        unicodedata.category(character) in ("Cc", "Cs", "Zl", "Zp") or character in _BIDI_CONTROLS
    )


def label(election: Election, candidate: str) -> str:
    """The candidate's name, followed by its id where they differ."""
    name = election.names.get(candidate)
    return printable(f"{name} [{candidate}]" if name and name != candidate else candidate)


def labels(election: Election, candidates: Iterable[str]) -> list[str]:
    return [label(election, candidate) for candidate in election.ordered(candidates)]


def amount(number: int | Fraction | float) -> str:
    """Whole numbers in full; others to a few places, marked when that is not exact."""
    if isinstance(number, float):
        return "infinite" if number == float("inf") else f"{number:,.4g}"
    places = 2 if not -100 < number < 100 else 4
    scaled: int = round(Fraction(number) * 10**places)
    whole, part = divmod(abs(scaled), 10**places)
    digits = f"{'-' * (scaled < 0)}{whole:,}.{part:0{places}}".rstrip("0").rstrip(".")
    if scaled == number * 10**places:
        return digits
    # Rounding to a whole number could hide which side of a threshold this is on.
    return str(number) if part == 0 and len(str(number)) <= 30 else f"about {digits}"


def counted(number: int | Fraction, noun: str) -> str:
    return f"{amount(number)} {noun}{'' if number == 1 else 's'}"
