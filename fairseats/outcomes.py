"""Committees and lotteries as users give them, turned into exact lotteries over candidate ids."""

import os
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from numbers import Integral
from typing import Any

from fairseats.formats.json_text import read_json
from fairseats.formats.messages import in_file
from fairseats.formats.numbers import exact_number
from fairseats.limits import require_storable, require_summable
from fairseats.notices import notice
from fairseats.text import amount, label
from reference.election import Election, require_seats
from reference.errors import InputError
from reference.listed import plain_int, require_distinct
from reference.stability import Lottery, certain
from reference.voters import Committee

LOTTERY_FORMAT = "fairseats-lottery/1"
_ROUNDING_TOLERANCE = Fraction(1, 10**6)
_SOLVER_NOISE = Fraction(1, 10**9)
_SHAPES = 'a list of ids, or a list of {"committee": [ids], "probability": "1/3"}'


def as_lottery(election: Election, outcome: Any) -> Lottery:
    """A committee or a lottery over this election's candidates, given by ids or names."""
    return parse_lottery(outcome, _Directory(election).identify)


def read_lottery(path: str | os.PathLike[str], election: Election | None = None) -> Lottery:
    document = read_json(path)
    with in_file(path):
        return parse_lottery(document) if election is None else as_lottery(election, document)


def parse_lottery(outcome: Any, identify: Callable[[str], str] = str) -> Lottery:
    """Takes ids, {committee: probability}, (committee, probability) pairs, or our own JSON."""
    if isinstance(outcome, Mapping):
        outcome = _unwrap(outcome)
    if not _is_collection(outcome):
        raise InputError(f"expected {_SHAPES}, not {outcome!r:.60}")
    entries = list(outcome)
    if not any(map(_is_collection, entries)):
        return certain(_committee(entries, identify))
    lottery: defaultdict[Committee, Fraction] = defaultdict(Fraction)
    for number, entry in enumerate(entries, 1):
        try:
            members, probability = _entry(entry)
            lottery[_committee(members, identify)] += probability
        except InputError as error:
            raise InputError(f"entry {number} of the lottery: {error}") from None
    return _normalised(lottery)


def given_outcome(election: Election, committee: str | None, lottery_path: str | None) -> Any:
    """The outcome that `--committee` or `--lottery` gives, if either does."""
    if committee is not None:
        return split_committee(election, committee)
    return None if lottery_path is None else read_lottery(lottery_path, election)


def split_committee(election: Election, text: str) -> list[str]:
    """The members in `a,b,c`. An id or a name that itself holds commas is recognised whole."""
    directory, pieces, members = _Directory(election), text.split(","), []
    while pieces:
        joins = (count for count in range(1, 9) if directory.knows(",".join(pieces[:count])))
        count = next(joins, 1)
        members.append(",".join(pieces[:count]))
        del pieces[:count]
    return [member for member in members if member.strip()]


def lottery_to_json(election: Election, lottery: Lottery) -> list[dict[str, Any]]:
    return [
        {"committee": list(committee), "probability": str(probability)}
        for committee, probability in in_order(election, lottery).items()
    ]


def in_order(election: Election, lottery: Lottery) -> dict[tuple[str, ...], Fraction]:
    """The likeliest committee first, each in the election's order."""
    entries = sorted(
        lottery.items(),
        key=lambda entry: (-entry[1], sorted(election.position[c] for c in entry[0])),
    )
    return {election.ordered(committee): probability for committee, probability in entries}


def resolve_seats(election: Election, seats: int | None, lottery: Lottery | None = None) -> int:
    """K as asked for, else as the file says, else the size of the committee given."""
    if seats is None:
        seats = election.seats
    if seats is None and lottery is not None:
        seats = max(map(len, lottery))
    if seats is None:
        raise InputError("the election does not say how many seats there are: give -k (seats=)")
    count: int = plain_int(seats)
    require_seats(count, len(election.candidates))
    return count


class _Directory:
    """Finds a candidate by id, or else by an unambiguous name, whatever its case and spacing."""

    def __init__(self, election: Election) -> None:
        self._election = election
        self._by_name = {name: candidate for candidate, name in election.names.items()}

    def knows(self, text: str) -> bool:
        return bool(self._matches(text))

    def identify(self, text: str) -> str:
        matches = self._matches(text)
        if len(matches) > 1:
            raise InputError(f"{text!r} could mean {' or '.join(map(repr, matches))}: give the id")
        if not matches:
            raise InputError(f"unknown candidate {text.strip()!r}{self._suggestion(text)}")
        self._notice_double_meaning(text, matches[0])
        return matches[0]

    def _notice_double_meaning(self, text: str, taken: str) -> None:
        if (other := self._by_name.get(text, taken)) != taken == text:
            notice(f"{text!r} is read as an id, but it is also the name of candidate {other!r}")

    def _matches(self, text: str) -> list[str]:
        election = self._election
        for spelling in (text, text.strip()):
            if spelling in election.position:
                return [spelling]
        if exact := [c for c in election.candidates if election.names.get(c) == text.strip()]:
            return exact
        wanted = _folded(text)
        return [c for c in election.candidates if wanted and wanted in self._spellings(c)]

    def _spellings(self, candidate: str) -> tuple[str, ...]:
        name = self._election.names.get(candidate, candidate)
        # Ballot files append the party in brackets, which people leave out.
        spellings = candidate, name, name.partition(" (")[0], label(self._election, candidate)
        return tuple(map(_folded, spellings))

    def _suggestion(self, text: str) -> str:
        from difflib import get_close_matches

        candidates = self._election.candidates
        names = list(self._election.names.values())
        containing = [name for name in names if _folded(text) in _folded(name)]
        if close := containing or get_close_matches(text, [*candidates, *names], n=1):
            return f"; did you mean {close[0]!r}?"
        return f"; the ids are {', '.join(candidates[:12])}{', …' * (len(candidates) > 12)}"


def _folded(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", text).casefold().split())


def _is_collection(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)


def _unwrap(document: Mapping[Any, Any]) -> Any:
    version = document.get("format")
    if str(version).startswith("fairseats-lottery/") and version != LOTTERY_FORMAT:
        raise InputError(f"the format is {version!r}; this release reads {LOTTERY_FORMAT!r}")
    for key in ("lottery", "committee"):
        if key in document:
            return document[key]
    if document and all(map(_is_collection, document)):
        return document.items()
    raise InputError(f'expected an object with a "lottery", {_SHAPES}')


def _entry(entry: Any) -> tuple[Iterable[Any], Fraction]:
    members = probability = None
    if isinstance(entry, Mapping):
        members, probability = entry.get("committee"), entry.get("probability")
    elif isinstance(entry, list | tuple) and len(entry) == 2:
        members, probability = entry
    if members is None or probability is None or not _is_collection(members):
        raise InputError(f"expected a committee and its probability, not {entry!r:.60}")
    exact = Fraction(exact_number(probability, "the probability"))
    if exact < -_SOLVER_NOISE:
        raise InputError(f"the probability is negative: {amount(exact)}")
    if exact < 0:
        notice(f"the probability {_short(exact)} is taken as 0")
    return members, max(exact, Fraction(0))


def _committee(members: Iterable[Any], identify: Callable[[str], str]) -> Committee:
    ids = []
    for member in members:
        # A project of pabutools prints as its id.
        is_project = hasattr(member, "name") and hasattr(member, "cost")
        if isinstance(member, bool) or not (isinstance(member, str | Integral) or is_project):
            raise InputError(f"a candidate is given by its id or name, not {member!r:.60}")
        ids.append(identify(str(member)))
    if not ids:
        raise InputError("the committee is empty")
    require_distinct(ids)
    return frozenset(ids)


def _normalised(lottery: Mapping[Committee, Fraction]) -> Lottery:
    require_summable(lottery.values(), "the probabilities")
    total = sum(lottery.values(), Fraction(0))
    if abs(total - 1) > _ROUNDING_TOLERANCE:
        raise InputError(f"the probabilities sum to {amount(total)}, not 1")
    if total != 1:
        notice(f"the probabilities miss 1 by {_short(abs(total - 1))}, and were rescaled")
    rescaled = {committee: share / total for committee, share in lottery.items() if share}
    for probability in rescaled.values():
        require_storable(probability, "a probability")
    return rescaled


def _short(number: Fraction) -> str:
    return f"{Decimal(number.numerator) / number.denominator:.1e}"
