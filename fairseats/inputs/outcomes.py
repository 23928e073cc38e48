"""Turns committees and lotteries, as users give them, into exact lotteries over candidate ids."""

import os
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Set, Sized
from decimal import Decimal
from fractions import Fraction
from numbers import Integral
from typing import Any

from fairseats.basics.limits import require_storable, require_summable
from fairseats.basics.notices import notice
from fairseats.basics.text import amount
from fairseats.inputs.name_lookup import NameLookup
from fairseats.inputs.parsing.json_text import read_json
from fairseats.inputs.parsing.messages import in_file
from fairseats.inputs.parsing.numbers import exact_number
from reference.election import Election, require_seats
from reference.errors import InputError
from reference.listed import plain_int, require_distinct
from reference.stability import Lottery, certain
from reference.voters import Committee

LOTTERY_FORMAT = "fairseats-lottery/1"
_ROUNDING_TOLERANCE = Fraction(1, 10**6)
_SOLVER_NOISE = Fraction(1, 10**9)
_SHAPES = 'a list of ids, or a list of {"committee": [ids], "probability": "1/3"}'


def as_lottery(election: Election, outcome: Any, *, may_be_empty: bool = False) -> Lottery:
    """Read a committee or a lottery over this election's candidates, given by ids or names."""
    return parse_lottery(outcome, NameLookup(election).identify, may_be_empty=may_be_empty)


def read_lottery(
    path: str | os.PathLike[str], election: Election | None = None, *, may_be_empty: bool = False
) -> Lottery:
    document = read_json(path)
    identify = str if election is None else NameLookup(election).identify
    with in_file(path):
        return parse_lottery(document, identify, may_be_empty=may_be_empty)


def parse_lottery(
    outcome: Any, identify: Callable[[str], str] = str, *, may_be_empty: bool = False
) -> Lottery:
    """Read ids, {committee: probability}, (committee, probability) pairs, or our own JSON.

    `may_be_empty` allows an empty committee, as when no project fits the budget.
    """
    if isinstance(outcome, Mapping):
        outcome = _unwrap(outcome)
    if not is_collection(outcome):
        raise InputError(f"expected {_SHAPES}, not {outcome!r:.60}")
    entries = list(outcome)
    if not any(map(is_collection, entries)):
        return certain(_committee(entries, identify, may_be_empty))
    if all(map(_is_committee, entries)):
        return certain(_committee(_only_committee(entries), identify, may_be_empty))
    lottery: defaultdict[Committee, Fraction] = defaultdict(Fraction)
    for number, entry in enumerate(entries, 1):
        try:
            members, probability = _entry(entry)
            lottery[_committee(members, identify, may_be_empty)] += probability
        except InputError as error:
            raise InputError(f"entry {number} of the lottery: {error}") from None
    return _normalised(lottery)


def given_outcome(
    election: Election, committee: str | None, lottery_path: str | None, *, may_be_empty: bool
) -> Any:
    """Return the outcome that `--committee` or `--lottery` gives, if either does."""
    if committee is not None:
        return split_committee(election, committee)
    if lottery_path is None:
        return None
    return read_lottery(lottery_path, election, may_be_empty=may_be_empty)


def split_committee(election: Election, text: str) -> list[str]:
    """Split `a,b,c` into members, of which there must be one at least."""
    members = NameLookup(election).split(text)
    if not members:  # This is more likely an unset variable than a choice of nothing.
        raise InputError("the committee is empty")
    return members


def lottery_to_json(election: Election, lottery: Lottery) -> list[dict[str, Any]]:
    return [
        {"committee": list(committee), "probability": str(probability)}
        for committee, probability in in_order(election, lottery).items()
    ]


def in_order(election: Election, lottery: Lottery) -> dict[tuple[str, ...], Fraction]:
    """Put the likeliest committee first, and each one's members in the election's order."""
    committees = sorted(
        lottery,
        key=lambda members: (-lottery[members], sorted(election.position[c] for c in members)),
    )
    return {election.ordered(committee): lottery[committee] for committee in committees}


def resolve_seats(election: Election, seats: int | None, lottery: Lottery | None = None) -> int:
    """Return K as asked for, else as the file says, else the size of the committee given."""
    if seats is None:
        seats = election.seats
    if seats is None and lottery is not None:
        seats = max(map(len, lottery))
    if seats is None:
        raise InputError("the election does not say how many seats there are: give -k (seats=)")
    count: int = plain_int(seats)
    require_seats(count, len(election.candidates))
    return count


def is_collection(value: Any) -> bool:
    return not isinstance(value, (str, bytes)) and isinstance(value, Iterable)


def _is_candidate(value: Any) -> bool:
    is_project = hasattr(value, "name") and hasattr(value, "cost")  # pabutools prints it as its id.
    return is_project or (isinstance(value, str | Integral) and not isinstance(value, bool))


def _is_committee(value: Any) -> bool:
    """Tell a committee from ("a", 1) or ("a", "1/2"), which are mistyped entries of a lottery."""
    if not isinstance(value, Set | list | tuple) or not all(map(_is_candidate, value)):
        return False
    if isinstance(value, Set) or len(value) != 2 or not isinstance(value[0], str):
        return True
    return isinstance(value[1], str) and not re.fullmatch(r"\d*[./]\d+", value[1])


def _only_committee(committees: list[Any]) -> Any:
    """Take the one committee from a list, which abcvoting's rules return even for one."""
    if len(committees) > 1:
        raise InputError(
            f"this is a list of {len(committees):,} committees without probabilities. If they are "
            "tied, as abcvoting returns them, take one (committees[0], or resolute=True) or check "
            "each in turn; for a lottery, pair each with its probability. If they are parts of "
            "one committee, as from VoteKit's get_elected(), join them: set().union(*parts)"
        )
    return committees[0]


def _unwrap(document: Mapping[Any, Any]) -> Any:
    version = document.get("format")
    if str(version).startswith("fairseats-lottery/") and version != LOTTERY_FORMAT:
        raise InputError(f"the format is {version!r}; this release reads {LOTTERY_FORMAT!r}")
    entries = document.get("lottery")
    if isinstance(entries, Sized) and len(entries) == 0:
        raise InputError("the lottery has no entries")
    for key in ("lottery", "committee"):
        if key in document:
            return document[key]
    if document and all(map(is_collection, document)):
        return document.items()
    raise InputError(f'expected an object with a "lottery", {_SHAPES}')


def _entry(entry: Any) -> tuple[Iterable[Any], Fraction]:
    members = probability = None
    if isinstance(entry, Mapping):
        members, probability = entry.get("committee"), entry.get("probability")
    elif isinstance(entry, list | tuple) and len(entry) == 2:
        members, probability = entry
    if members is None or probability is None or not is_collection(members):
        raise InputError(f"expected a committee and its probability, not {entry!r:.60}")
    exact = Fraction(exact_number(probability, "the probability"))
    if exact < -_SOLVER_NOISE:
        raise InputError(f"the probability is negative: {amount(exact)}")
    if exact < 0:
        notice(f"the probability {_short(exact)} is taken as 0")
    return members, max(exact, Fraction(0))


def _committee(
    members: Iterable[Any], identify: Callable[[str], str], may_be_empty: bool
) -> Committee:
    ids = []
    for member in members:
        if not (isinstance(member, str) or _is_candidate(member)):
            raise InputError(f"a candidate is given by its id or name, not {member!r:.60}")
        ids.append(identify(str(member)))
    if not (ids or may_be_empty):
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
