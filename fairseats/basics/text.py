"""Writes names and numbers as people read them."""

import unicodedata
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

from reference.display import printable
from reference.election import Election

LONGEST_FRACTION = 30  # A fraction with more characters is too long to read.
_MOST_NAMES = 6


def label(election: Election, candidate: str) -> str:
    """Return the candidate's name, followed by its id where they differ."""
    name = election.names.get(candidate)
    return printable(f"{name} [{candidate}]" if name and name != candidate else candidate)


def labels(election: Election, candidates: Iterable[str]) -> list[str]:
    return [label(election, candidate) for candidate in election.ordered(candidates)]


def shortened(items: Iterable[str], most: int) -> list[str]:
    """Return the first `most` items, followed by "…" if there are more."""
    first = list(islice(items, most + 1))
    return [*first[:most], "…"] if len(first) > most else first


def joined(words: Sequence[str]) -> str:
    return f"{', '.join(words[:-1])} and {words[-1]}" if len(words) > 1 else "".join(words)


def joined_briefly(names: Sequence[str]) -> str:
    """List the first few names, and count the others."""
    if len(names) > _MOST_NAMES:
        shown = names[: _MOST_NAMES - 1]
        names = [*shown, f"{len(names) - len(shown):,} more"]
    return joined(names)


def abridged(text: str, longest: int = 200) -> str:
    """Cut a long text after a whole word, where it has one."""
    if len(text) <= longest:
        return text
    return f"{text[:longest].rpartition(' ')[0] or text[:longest]} …"


def sentence(clause: str) -> str:
    return f"{clause[:1].upper()}{clause[1:]}."


def folded(name: str) -> str:
    """Remove differences of case, of spacing, and of how accents are stored."""
    return " ".join(unicodedata.normalize("NFC", name).casefold().split())


class Figure(NamedTuple):
    """Holds a number as it is shown. If it is `approximate`, the word "about" goes before it."""

    text: str
    approximate: bool = False

    def __str__(self) -> str:
        return f"about {self.text}" if self.approximate else self.text


def amount_figure(number: int | Fraction | float) -> Figure:
    """Show a whole number in full, and any other to a few places."""
    if isinstance(number, float):
        return Figure("infinite" if number == float("inf") else f"{number:,.4g}")
    places = 4 if -100 < number < 100 else 2
    scaled: int = round(Fraction(number) * 10**places)
    whole, part = divmod(abs(scaled), 10**places)
    sign = "-" if scaled < 0 else ""
    digits = f"{sign}{whole:,}.{part:0{places}}".rstrip("0").rstrip(".")
    approximate = scaled != number * 10**places
    # Rounding to a whole number could hide which side of a threshold this is on.
    if approximate and part == 0 and len(str(number)) <= LONGEST_FRACTION:
        return Figure(str(number))
    return Figure(digits, approximate)


def rough_figure(number: int | Fraction, places: int = 2) -> Figure:
    """Show no fraction. Rounding hides neither that a number is above 0, nor its side of 1."""
    rounded = round(Fraction(number), places)
    if rounded != number and rounded in (0, 1):
        return Figure(f"just {'over' if number > rounded else 'under'} {rounded}")
    return Figure(amount(rounded), approximate=rounded != number)


def money_figure(election: Election, number: int | Fraction) -> Figure:
    """Show both decimals or none, and the election's currency if it has one."""
    in_whole_cents = (number * 100).denominator == 1
    places = 2 if in_whole_cents or number < 100 else 0
    text, approximate = rough_figure(number, places)
    has_one_decimal = round(Fraction(number), places).denominator in (2, 5, 10)
    if has_one_decimal:
        text += "0"
    if election.currency:
        text += f" {printable(election.currency)}"
    return Figure(text, approximate)


def amount(number: int | Fraction | float) -> str:
    return str(amount_figure(number))


def roughly(number: int | Fraction, places: int = 2) -> str:
    return str(rough_figure(number, places))


def money(election: Election, number: int | Fraction) -> str:
    return str(money_figure(election, number))


def counted(number: int | Fraction, noun: str) -> str:
    return f"{amount(number)} {noun}{'' if number == 1 else 's'}"


def percent(share: Fraction | float) -> str:
    """Write a percentage, but never round to 0% or to 100%, which would say more than is so."""
    if 0 < share < 0.001:
        return "under 0.1%"
    if 0.999 < share < 1:
        return "just under 100%"
    if 1 < share < 1.001:
        return "just over 100%"
    return f"{100 * float(share):,.1f}".removesuffix(".0") + "%"
