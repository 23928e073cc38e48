"""Notices tell the user what she should know, and do not stop the work."""

import weakref
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import TYPE_CHECKING

if TYPE_CHECKING:  # This module loads before `namesakes` has made `reference` safe to import.
    from reference.election import Election


class Topic(Enum):
    """Says what a notice is about, for code that treats some notices differently."""

    COSTS_IGNORED = auto()
    OVERSPENT = auto()
    EMPTY_SEATS = auto()
    OTHER = auto()


@dataclass(frozen=True)
class Notice:
    """The text is for people alone. `file` is set if the notice is to name that file."""

    text: str
    topic: Topic = Topic.OTHER
    file: str | None = None

    def __str__(self) -> str:
        return self.text if self.file is None else f"{self.file}: {self.text}"

    def beside(self, source: str) -> str:
        """Return the words for a place that already names `source`."""
        return self.text if self.file == source else str(self)


Listener = Callable[[Notice], None]


def _log(given: Notice, logged: set[str] | None = None) -> None:
    """Log the notice unless it is among those `logged`. One that is hidden does not join them."""
    import logging

    logger, text = logging.getLogger("fairseats"), str(given)
    if logger.isEnabledFor(logging.WARNING) and text not in (logged or ()):
        logger.warning("%s", text)
        if logged is not None:
            logged.add(text)


_listener: ContextVar[Listener] = ContextVar("notice_listener", default=_log)
# These are by the id of an object, since other packages' profiles cannot be hashed.
_logged: dict[tuple[int, str], set[str]] = {}


def notice(text: str) -> None:
    """Give a notice that no code needs to tell from others."""
    announce(Notice(text))


def announce(*notices: Notice) -> None:
    """Tell the current listener, which by default is the `fairseats` logger."""
    for given in notices:
        _listener.get()(given)


@contextmanager
def copies_to(record: list[Notice]) -> Iterator[None]:
    """Keep the notices, which still reach the current listener."""
    listener = _listener.get()

    def both(given: Notice) -> None:
        record.append(given)
        listener(given)

    with notices_to(both):
        yield


@contextmanager
def logged_about(election: "Election", *, once_for: object, purpose: str = "") -> Iterator[None]:
    """Have the logger name the election, and repeat nothing for that object and purpose.

    A Python program may loop over many files and outcomes. A command has one, and its own listener.
    """
    if _listener.get() is not _log:
        yield
        return
    from reference.display import printable

    key, name = (id(once_for), purpose), printable(election.source or election.title or "") or None
    if key not in _logged:
        with suppress(TypeError):  # A plain list cannot be watched, and its id may be used again.
            weakref.finalize(once_for, _logged.pop, key, None)
            _logged[key] = set()
    with notices_to(lambda given: _log(replace(given, file=given.file or name), _logged.get(key))):
        yield


@contextmanager
def notices_to(listener: Listener) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)
