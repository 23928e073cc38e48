"""Calls a user's solver, which gives an answer or fails."""

import json
import sys
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from fairseats.hunt.solvers.answers import Answer, read_answer
from fairseats.hunt.solvers.process import MOST_OUTPUT_BYTES, Process, split_command
from fairseats.inputs.native import election_to_json
from fairseats.inputs.parsing.json_text import parse_json
from reference.deadline import Deadline
from reference.election import Election
from reference.errors import InputError, Undecided

_IMPORT_SECONDS = 120


class SolverFailure(Exception):
    """The solver gave no outcome. `kind` is "crash", "hang" or "malformed"."""

    def __init__(self, kind: str, detail: str) -> None:
        super().__init__(detail)
        self.kind = kind


class CannotStart(InputError):
    """The solver was never ready to answer. The message may quote it, over several lines."""


@dataclass
class FunctionSolver:
    """The name is MODULE:NAME or FILE.py:NAME. One process serves every call, until it fails."""

    name: str
    folder: str
    _process: Process | None = None

    def __post_init__(self) -> None:
        where, _, attribute = self.name.rpartition(":")
        if not where or not attribute:
            raise InputError(f"--function takes MODULE:NAME or FILE.py:NAME, not {self.name!r}")

    def start(self, deadline: Deadline) -> Process:
        if self._process is None:
            # -P keeps a user's file from hiding a module that the child itself needs.
            words = [sys.executable, "-P", "-m", "fairseats.hunt.solvers.child", self.name]
            self._process = Process(words, self.folder, interactive=True)
            try:
                self._reply(self._process, _IMPORT_SECONDS, deadline)
            except SolverFailure as failure:
                raise CannotStart(f"cannot load {self.name}: {failure}") from None
        return self._process

    def solve(self, election: Election, seconds: float, deadline: Deadline) -> Answer:
        process = self.start(deadline)
        process.send(json.dumps(election_to_json(election)))
        return _answer(election, self._reply(process, seconds, deadline)["outcome"])

    def stop(self) -> None:
        if self._process is not None:
            self._process.stop()
            self._process = None

    def _reply(self, process: Process, seconds: float, deadline: Deadline) -> dict[str, Any]:
        line = None
        try:
            line = _awaited(process, seconds, deadline)
        finally:
            if line is None:
                self.stop()
        if line is None:
            raise SolverFailure("crash", process.ending())
        reply: dict[str, Any] = json.loads(line)
        for kind in ("crash", "malformed"):
            if kind in reply:
                raise SolverFailure(kind, reply[kind])
        return reply


@dataclass
class ProgramSolver:
    """The command is split as a shell would split it, and run once for each election."""

    command: str
    folder: str

    def __post_init__(self) -> None:
        try:
            self._words = split_command(self.command)
        except ValueError as error:
            raise InputError(f"--command cannot be split into words: {error}") from None
        if not any("{election}" in word for word in self._words):
            raise InputError("--command needs {election} where the election file's path goes")

    def start(self, deadline: Deadline) -> None:
        """Nothing runs between elections."""

    def solve(self, election: Election, seconds: float, deadline: Deadline) -> Answer:
        with TemporaryDirectory(prefix="fairseats-", ignore_cleanup_errors=True) as scratch:
            path = Path(scratch, "election.json")
            path.write_text(json.dumps(election_to_json(election)), encoding="ascii")
            words = [
                word.replace("{seats}", str(election.seats)).replace("{election}", str(path))
                for word in self._words
            ]
            try:
                process = Process(words, self.folder)
            except OSError as error:
                raise InputError(f"cannot run {words[0]!r}: {error.strerror}") from None
            try:
                _awaited(process, seconds, deadline)
            finally:
                process.stop()
        if not process.succeeded:
            # The temporary folder differs from run to run, which a find must not.
            raise SolverFailure("crash", process.ending().replace(str(path), path.name))
        return _answer(election, _printed(process.output))

    def stop(self) -> None:
        """Nothing runs between elections."""


Solver = FunctionSolver | ProgramSolver


def _awaited(process: Process, seconds: float, deadline: Deadline) -> bytes | None:
    try:
        return process.next_line(seconds, deadline)
    except TimeoutError:
        raise SolverFailure(
            "hang", f"it gave no answer in {seconds:g} s (see --call-limit)"
        ) from None


def _printed(output: bytearray) -> Any:
    """Parse all of the output, or else its last line, since programs often log first."""
    text = output.decode(errors="replace").strip()
    for part in (text, text.rsplit("\n", 1)[-1]):
        with suppress(InputError):
            return parse_json(part, "the output")
    if len(output) == MOST_OUTPUT_BYTES and text.endswith(("]", "}")):
        raise Undecided(f"the program printed more than the {len(output):,} bytes that are read")
    shown = f"{text[-200:]!r}, which is not JSON" if text else "nothing"
    raise SolverFailure("malformed", f"it printed {shown}")


def _answer(election: Election, given: Any) -> Answer:
    try:
        return read_answer(election, given)
    except InputError as error:
        raise SolverFailure("malformed", str(error)) from None
