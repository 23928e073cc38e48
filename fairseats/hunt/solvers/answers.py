"""Reads a solver's answer: a committee, a list of tied committees, a lottery, or None."""

from collections.abc import Collection, Mapping
from typing import Any

from fairseats.inputs.name_lookup import NameLookup
from fairseats.inputs.outcomes import is_collection, lottery_to_json, parse_lottery
from reference.election import Election
from reference.errors import InputError
from reference.stability import Lottery, certain
from reference.voters import Committee

# An answer holds one outcome, or several tied committees, or none to say that none would do.
Answer = tuple[Lottery, ...]


def read_answer(election: Election, given: Any) -> Answer:
    """Raise InputError for what is no answer. A committee that is listed twice counts once."""
    if given is None:
        return ()
    identify = NameLookup(election).identify
    entries = list(given) if _is_listing(given) else []
    if len(entries) < 2 or not all(map(_is_flat, entries)):
        return (parse_lottery(entries or given, identify, may_be_empty=True),)
    tied: list[Committee] = []
    for number, entry in enumerate(entries, 1):
        try:
            tied += parse_lottery(entry, identify, may_be_empty=True)
        except InputError as error:
            raise InputError(f"tied committee {number}: {error}") from None
    return tuple(map(certain, dict.fromkeys(tied)))


def answer_to_json(election: Election, answer: Answer) -> Any:
    """Write what `read_answer` reads back."""
    if len(answer) == 1 and len(answer[0]) > 1:
        return lottery_to_json(election, answer[0])
    return [election.ordered(committee) for (committee,) in answer] or None


def _is_listing(value: Any) -> bool:
    return is_collection(value) and not isinstance(value, Mapping)


def _is_flat(entry: Any) -> bool:
    """Tell a committee from an entry of a lottery, which holds one."""
    return isinstance(entry, Collection) and _is_listing(entry) and not any(map(_is_listing, entry))
