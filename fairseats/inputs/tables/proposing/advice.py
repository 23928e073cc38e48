"""A table in doubt is refused with the readings that were tried and fit, and with no others."""

from collections.abc import Callable, Collection
from dataclasses import replace
from typing import Any, NamedTuple

from fairseats.basics.notices import notices_to
from fairseats.basics.shell import as_word
from fairseats.inputs.tables.description import Description, as_words
from reference.errors import InputError

_LISTS = ("ignore_columns", "skip_rows")
_MOST_TRIALS = 24
_LONGEST_ADVICE = 220  # Once it is so long, no more is tried.
_LONGEST_READING = 400


class Reading(NamedTuple):
    """Says when these options are the right ones."""

    condition: str
    options: dict[str, Any]

    def __str__(self) -> str:
        words = " ".join(map(as_word, as_words(self.options)))
        return f"{words} if {self.condition}" if self.condition else words


def reading(condition: str = "", **options: Any) -> Reading:
    return Reading(condition, options)


def offered(readings: Collection[Reading]) -> str:
    between = ", or " if any(condition for condition, _ in readings) else " or "
    return f"give {between.join(map(str, readings))}"


class Doubt(InputError):
    """Several readings may fit. `remedy` is what the user can do to the file instead."""

    def __init__(self, cause: InputError, *readings: Reading, remedy: str = "") -> None:
        super().__init__(str(cause))
        self.readings, self.remedy = readings, remedy


def with_advice(
    doubt: Doubt, given: Description, attempt: Callable[[Description], Description]
) -> InputError:
    """Try each reading. One that meets a further doubt is tried with the readings of that.

    `attempt` reads the table, and returns the complete description.
    """
    failures: set[str] = set()
    fitting: dict[str, Reading] = {}  # Options that come to one description are offered once.
    waiting = list(doubt.readings)
    for _ in range(_MOST_TRIALS):
        if not waiting or len(offered(fitting.values())) > _LONGEST_ADVICE:
            break
        condition, options = tried = waiting.pop(0)
        try:
            with notices_to(lambda _: None):
                described = attempt(replace(given, **_added(given.options, options)))
            if len(str(tried)) <= _LONGEST_READING:
                fitting.setdefault(repr(described), tried)
        except InputError as error:
            failures.add(str(error))
            waiting += [
                Reading(" and ".join(filter(None, [condition, also])), _added(options, more))
                for also, more in (error.readings if isinstance(error, Doubt) else ())
                if all(name in _LISTS or name not in options for name in more)
            ]
    ways = [offered(fitting.values()) if fitting else "", doubt.remedy]
    message = ": ".join(filter(None, [str(doubt), ", or else ".join(filter(None, ways))]))
    if not fitting and len(failures) == 1 and str(doubt) not in failures:
        message += f". Besides, {failures.pop()}"
    return InputError(message)


def _added(options: dict[str, Any], more: dict[str, Any]) -> dict[str, Any]:
    """Lists add up, as they do on a command line. Another option takes its new value."""
    both = {**options, **more}
    for name in (name for name in _LISTS if options.get(name) and name in more):
        earlier = [options[name]] if isinstance(options[name], str) else options[name]
        both[name] = ",".join([*map(str, earlier), more[name]])
    return both
