"""The end of every command that reaches a verdict: save the files, show it, give the exit code."""

import os
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from fairseats.cli.console import EXIT_CODES, ExitCode, say, shell_command, show_json
from fairseats.files import as_argument, require_writable, write_json, write_text
from fairseats.formats import EXTENSIONS
from fairseats.notices import notice
from fairseats.verdict import Verdict
from fairseats.wording import verdict_lines
from reference.election import Election
from reference.errors import InputError, Undecided


@dataclass(frozen=True)
class Destination:
    """Where a verdict goes. `reading` holds the options with which `source` was read.

    Make it before the work starts: it refuses outputs that cannot or must not be written.
    """

    source: str
    reading: Mapping[str, Any] = field(default_factory=dict)
    as_json: bool = False
    certificate_path: str | None = None
    html_path: str | None = None

    def __post_init__(self) -> None:
        require_free([self.certificate_path, self.html_path], inputs=[self.source])

    def verify_command(self) -> str | None:
        if self.certificate_path is None:
            return None
        given = {name: value for name, value in self.reading.items() if value is not None}
        flags = [f"--{name.replace('_', '-')}={value}" for name, value in given.items()]
        return shell_command(
            "verify", *map(as_argument, (self.source, self.certificate_path)), *flags
        )

    def deliver(
        self,
        verdict: Verdict,
        keys: Mapping[str, Any] | None = None,
        preface: Callable[[], None] = lambda: None,
    ) -> ExitCode:
        """`keys` join the JSON. `preface` prints what comes before the verdict in text."""
        verify_command = self.verify_command() if verdict.certified else None
        self._save(verdict, verify_command)
        if self.as_json:
            show_json({**(keys or {}), **verdict.to_json()})
            return EXIT_CODES[verdict.status]
        preface()
        say(*verdict_lines(verdict))
        if verify_command is not None:
            say(f"Anyone can verify this with: {verify_command}")
        elif verdict.certified:
            say("Checked exactly. To let anyone verify it, save a proof with --certificate FILE.")
        return EXIT_CODES[verdict.status]

    def deliver_none(
        self,
        reason: Exception,
        election: Election | None,
        seats: int | None,
        keys: Mapping[str, Any],
    ) -> ExitCode:
        """There is no outcome to show: time ran out, or every committee is blocked."""
        undecided = isinstance(reason, Undecided)
        status = "undecided" if undecided else "blocked"
        for path in filter(None, (self.certificate_path, self.html_path)):
            notice(f"there is no result, so {path} was not written")
        if self.as_json:
            known = {
                "seats": seats or (election and election.seats),
                "voters": election and str(election.total_weight),
            }
            show_json(
                {**keys, "reason": str(reason), "verdict": status, **known, "certified": False}
            )
        elif undecided:
            say(f"Undecided: {reason}.")
        else:
            say("No stable committee exists.", f"Shown: {reason}.")
        return EXIT_CODES[status]

    def _save(self, verdict: Verdict, verify_command: str | None) -> None:
        if self.certificate_path is not None:
            if verdict.certificate is None:
                notice(f"there is no certificate, so {self.certificate_path} was not written")
            else:
                write_json(self.certificate_path, verdict.certificate)
        if self.html_path is not None:
            from fairseats.pages.report import render

            page = render(
                verdict.election, verdict, source=self.source, verify_command=verify_command
            )
            write_text(self.html_path, page)


def require_free(outputs: Sequence[str | None], inputs: Sequence[str | None]) -> None:
    """An output may replace an earlier one, but never an election."""
    require_writable(outputs, inputs)
    for path in filter(None, outputs):
        if os.path.isfile(path) and os.access(path, os.R_OK) and _is_election(path):
            raise InputError(f"{path}: cannot write: it is an election file")


def _is_election(path: str) -> bool:
    if not path.lower().endswith(".json"):
        return path.lower().endswith(EXTENSIONS)
    with open(path, "rb") as stream:
        start = stream.read(2**20)
    return re.search(rb'"voters"\s*:\s*\[', start) is not None


@contextmanager
def about(source: str) -> Iterator[None]:
    """Name the election's file in any complaint about the request."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{source}: {error}") from None
