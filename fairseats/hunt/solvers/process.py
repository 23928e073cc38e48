"""Runs a child process that may hang, flood its output or start others without harming the hunt."""

import io
import os
import re
import shlex
import signal
import subprocess
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any

from fairseats.basics.text import shortened
from reference.deadline import Deadline
from reference.display import printable

MOST_OUTPUT_BYTES = 2**20
_POLL_SECONDS = 0.1
# Python gives an error's cause last, and node and Java give it above the stack.
_FIRST_LINES, _LAST_LINES = 5, 15
_LONGEST_LINE = 200
_PIECES = re.compile(r'(?P<slashes>\\*)"|.', re.DOTALL)


class Process:
    """The process never goes through a shell. Only the end of each stream is kept.

    With `interactive`, it is sent lines, and its standard output is read line by line.
    """

    def __init__(self, words: Sequence[str], folder: str, interactive: bool = False) -> None:
        self._child = subprocess.Popen(
            words,
            stdin=subprocess.PIPE if interactive else subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            cwd=folder if os.path.isdir(folder) else None,  # A cluster's worker may lack it.
            # A solver that walks over a set then fails in the same way wherever it is replayed.
            # An inherited value would not do: Dask sets its own.
            env={**os.environ, "PYTHONHASHSEED": "0"},
            start_new_session=True,
        )
        self.output, self._errors = bytearray(), bytearray()
        self._events: SimpleQueue[bytes | None] = SimpleQueue()
        if interactive:
            self._output_reader = _started(self._read_lines)
        else:
            self._output_reader = _started(_keep, self._child.stdout, self.output)
        self._error_reader = _started(_keep, self._child.stderr, self._errors)
        _started(self._watch)

    def send(self, line: str) -> None:
        with suppress(OSError):  # If it has died, `next_line` says so.
            if self._child.stdin:
                self._child.stdin.write(line.encode() + b"\n")
                self._child.stdin.flush()

    def next_line(self, seconds: float, deadline: Deadline) -> bytes | None:
        """Return None once it has ended. Raise TimeoutError after `seconds`, or else Undecided."""
        call = Deadline(seconds)
        while True:
            with suppress(Empty):
                return self._events.get(timeout=min(_POLL_SECONDS, call.remaining()))
            if call.expired():
                raise TimeoutError
            deadline.check()

    def stop(self) -> None:
        """End it and whatever it started, and read what is left of its output."""
        with suppress(OSError):
            if sys.platform == "win32":
                self._child.kill()
            else:
                os.killpg(self._child.pid, signal.SIGKILL)
        self._child.wait()
        for reader in (self._output_reader, self._error_reader):
            reader.join(1)
        with suppress(OSError):
            if self._child.stdin:
                self._child.stdin.close()

    @property
    def succeeded(self) -> bool:
        return self._child.returncode == 0

    def ending(self) -> str:
        """Say how it ended, and quote its errors. Some programs, such as Rscript, print them."""
        code = self._child.returncode
        how = f"exited with status {code}" if code >= 0 else f"was killed by signal {-code}"
        quoted = _excerpt(self._errors) or _excerpt(self.output)
        return "\n  ".join([f"it {how}, after writing:", *quoted]) if quoted else f"it {how}"

    def _read_lines(self) -> None:
        with self._child.stdout or io.BytesIO() as lines:
            for line in lines:
                self._events.put(line)

    def _watch(self) -> None:
        self._child.wait()
        self._output_reader.join(_POLL_SECONDS)  # Its last line comes before its end.
        self._events.put(None)


def _excerpt(written: bytearray) -> list[str]:
    text = written.decode(errors="replace").expandtabs(4)
    lines = [line.rstrip() for line in text.splitlines() if line.strip()]
    if len(lines) > _FIRST_LINES + _LAST_LINES + 1:
        lines[_FIRST_LINES:-_LAST_LINES] = ["…"]
    return [printable("".join(shortened(line, _LONGEST_LINE))) for line in lines]


def _started(function: Any, *arguments: Any) -> threading.Thread:
    thread = threading.Thread(target=function, args=arguments, daemon=True)
    thread.start()
    return thread


def _keep(stream: io.BufferedReader, end: bytearray) -> None:
    with stream:
        while chunk := stream.read1():
            end += chunk
            del end[:-MOST_OUTPUT_BYTES]


def split_command(command: str) -> list[str]:
    """Split as this platform would. Raise ValueError if a quotation is not closed."""
    return _split_on_windows(command) if sys.platform == "win32" else shlex.split(command)


def _split_on_windows(command: str) -> list[str]:
    """Only double quotes group, and backslashes escape only when they lead up to one."""
    words: list[str] = []
    quoted, between_words = False, True
    for piece in _PIECES.finditer(command):
        text = piece[0]
        if text.isspace() and not quoted:
            between_words = True
            continue
        if piece["slashes"] is not None:
            pairs, escaped = divmod(len(piece["slashes"]), 2)
            text = "\\" * pairs
            if escaped:
                text += '"'
            else:
                quoted = not quoted
        if between_words:
            words.append("")
            between_words = False
        words[-1] += text
    if quoted:
        raise ValueError("No closing quotation")
    return words
