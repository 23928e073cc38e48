"""Keeps a standard stream that cannot be written from choosing the exit code.

A failed write would be raised wherever a buffer happens to be flushed: in rich, which then exits
1, or as Python ends, with 120. Here it is only recorded, so the command still saves its files.
"""

import errno
import io
import os
import sys
from typing import Any, TextIO


class _Guard(io.RawIOBase):
    """Passes bytes on until a write fails. It then keeps the failure, and drops the rest."""

    def __init__(self, raw: io.RawIOBase) -> None:
        self._raw = raw
        self.failure: OSError | None = None

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return self._raw.fileno()

    def isatty(self) -> bool:
        return self._raw.isatty()

    def write(self, data: Any) -> int:
        if self.failure is None:
            try:
                if (count := self._raw.write(data)) is not None:
                    return count
                self.failure = BlockingIOError(errno.EAGAIN, os.strerror(errno.EAGAIN))
            except OSError as error:
                self.failure = error
        return len(data)


def guard_streams() -> None:
    """Guard the streams of the process. Any that a caller has redirected are left alone."""
    for descriptor in (0, 1, 2):
        try:
            os.fstat(descriptor)
        except OSError:
            # Else the next file to be opened would get this number, and what is printed to it.
            # Standard output is read-only, so that writing to it still fails.
            mode = os.O_WRONLY if descriptor == 2 else os.O_RDONLY
            os.set_inheritable(os.open(os.devnull, mode), True)
    if sys.stdout is sys.__stdout__:
        sys.stdout = _guarded(sys.stdout, 1)
    if sys.stderr is sys.__stderr__:
        sys.stderr = _guarded(sys.stderr, 2)


def output_failure() -> OSError | None:
    """Flush standard output, and return the error that kept any of it from being written."""
    sys.stdout.flush()
    raw = getattr(getattr(sys.stdout, "buffer", None), "raw", None)
    return raw.failure if isinstance(raw, _Guard) else None


def _guarded(stream: Any, descriptor: int) -> TextIO:
    if stream is None:
        raw = io.FileIO(descriptor, "w", closefd=False)
        encoding, by_line = "utf-8", False
    else:
        raw = getattr(stream.buffer, "raw", stream.buffer)
        encoding, by_line = stream.encoding, stream.line_buffering or stream.write_through
    # Even PYTHONUNBUFFERED gets a buffer: without one, the rest of a short write is lost unnoticed.
    buffer = io.BufferedWriter(_Guard(raw))
    return io.TextIOWrapper(buffer, encoding, "backslashreplace", line_buffering=by_line)
