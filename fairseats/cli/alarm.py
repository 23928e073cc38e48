"""Stops work that is too busy to consult its deadline, such as reading a huge file."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from reference.errors import Undecided

_GRACE_SECONDS = 1
_LONGEST_SECONDS = 10**8


def _ring(*_: object) -> None:
    raise Undecided("the time limit was reached")


@contextmanager
def alarm(time_limit: float | None) -> Iterator[None]:
    """Raise Undecided shortly after the limit, where the platform has a timer for that."""
    usable = hasattr(signal, "setitimer") and threading.current_thread() is threading.main_thread()
    if time_limit is None or not usable or not 0 <= time_limit < _LONGEST_SECONDS:
        yield
        return
    previous = signal.signal(signal.SIGALRM, _ring)
    signal.setitimer(signal.ITIMER_REAL, time_limit + _GRACE_SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)
