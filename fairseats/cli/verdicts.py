"""Ends every command that reaches a verdict: saves the files, shows it, gives the exit code."""

import os
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import Any

from fairseats.basics.files import as_argument, require_writable, write_json, write_text
from fairseats.basics.notices import Notice, copies_to, notice
from fairseats.checking.caveats import election_caveats
from fairseats.checking.request import Options
from fairseats.checking.verdict import Verdict, scope_to_json, standard_to_json
from fairseats.cli.alarm import alarm
from fairseats.cli.console import EXIT_CODES, ExitCode, say, shell_command, show_json, working
from fairseats.cli.options import as_flags
from fairseats.committees.selections.repair import Repair
from fairseats.inputs.formats import EXTENSIONS, format_in
from fairseats.reports.outcome import sentences
from fairseats.reports.outcome.follow_up import FollowUpChecks
from reference.deadline import Deadline
from reference.election import Election
from reference.errors import InputError, Undecided


@dataclass(frozen=True)
class Destination:
    """Says where a verdict goes. `reading` holds the options with which `source` was read.

    Make it before the work starts: it refuses outputs that cannot or must not be written.
    """

    source: str
    reading: Mapping[str, Any] = field(default_factory=dict)
    as_json: bool = False
    certificate_path: str | None = None
    html_path: str | None = None
    other_output: str | None = None
    other_input: str | None = None
    notices: list[Notice] = field(default_factory=list)

    def __post_init__(self) -> None:
        outputs = [self.other_output, self.certificate_path, self.html_path]
        require_free(outputs, inputs=self._inputs)

    @property
    def _inputs(self) -> list[str]:
        return [*filter(None, (self.source, self.other_input, self.reading.get("weights")))]

    @contextmanager
    def working(self, task: str, time_limit: float | None) -> Iterator[Deadline]:
        """Give a deadline for the work towards the verdict, and keep its notices for the page."""
        with working(task, time_limit) as deadline, alarm(time_limit), copies_to(self.notices):
            yield deadline

    def verify_command(self, *, public: bool = True) -> str | None:
        """Write the command that verifies. A `public` one names no folder outside this one."""
        if self.certificate_path is None:
            return None
        spell = _publishable if public else str
        reading = dict(self.reading)
        if reading.get("weights"):
            reading["weights"] = spell(reading["weights"])
        paths = (as_argument(spell(path)) for path in (self.source, self.certificate_path))
        return shell_command("verify", *paths, *as_flags(reading))

    def deliver(
        self,
        verdict: Verdict,
        deadline: Deadline,
        keys: Mapping[str, Any] | None = None,
        preface: Callable[[], None] = lambda: None,
        repair: Repair | None = None,
    ) -> ExitCode:
        """Save and show the verdict. `keys` join its JSON, and `preface` prints before its text."""
        follow_up = FollowUpChecks(verdict, deadline, repair, for_page=self.html_path is not None)
        self._save(follow_up)
        if self.as_json:
            show_json({**(keys or {}), **verdict.to_json()})
            return EXIT_CODES[verdict.status]
        preface()
        say(*sentences.verdict_lines(verdict, follow_up.under_budget))
        say(*sentences.caveat_lines(verdict.election))
        if verdict.certified:
            say(sentences.how_to_verify(self.verify_command(public=False)))
        return EXIT_CODES[verdict.status]

    def deliver_none(
        self,
        reason: Exception,
        election: Election | None,
        asked: Options,
        keys: Mapping[str, Any],
    ) -> ExitCode:
        """Show that there is no outcome: time ran out, or every committee is blocked."""
        standard = asked.standard()
        status = "undecided" if isinstance(reason, Undecided) else "blocked"
        for path in filter(None, (self.certificate_path, self.html_path)):
            notice(f"there is no result, so {path} was not written")
        if self.as_json:
            known: dict[str, Any] = {
                "seats": None if standard.costs else _seats(asked, election),
                "voters": None if election is None else str(election.total_weight),
                "certified": False,
                "standard": standard_to_json(standard),
                **dict.fromkeys(("spent", "overspent") if standard.costs else ()),
                "caveats": [],
            }
            if election is not None:
                known |= {
                    **scope_to_json(election),
                    "caveats": election_caveats(election).sentences(),
                }
            show_json({**keys, "reason": str(reason), "verdict": status, **known})
        else:
            say(*sentences.no_outcome_lines(reason, standard))
            if election is not None:
                say(*election_caveats(election).on_answer, *sentences.caveat_lines(election))
        return EXIT_CODES[status]

    def _save(self, follow_up: FollowUpChecks) -> None:
        verdict = follow_up.verdict
        if self.certificate_path is not None:
            if verdict.certificate is None:
                notice(f"there is no certificate, so {self.certificate_path} was not written")
            else:
                write_json(self.certificate_path, verdict.certificate)
        if self.html_path is not None:
            from fairseats.reports.html.notice_box import without_folders
            from fairseats.reports.outcome.report import render

            publishable = [
                Notice(without_folders(given.beside(self.source), self._inputs), given.topic)
                for given in self.notices
            ]
            with working("making the page"):
                page = render(
                    verdict.election,
                    verdict,
                    source=self.source,
                    verify_command=self.verify_command(),
                    notices=publishable,
                    follow_up=follow_up,
                )
            write_text(self.html_path, page)


def _seats(asked: Options, election: Election | None) -> int | None:
    if asked.seats:
        return asked.seats
    return None if election is None else election.seats


def _publishable(path: str) -> str:
    parts = PurePath(path)
    return parts.name if parts.anchor or os.pardir in parts.parts else path


def require_free(outputs: Sequence[str | None], inputs: Sequence[str | None]) -> None:
    """Refuse an output that would fail or replace an election. It may replace an earlier one."""
    require_writable(outputs, inputs)
    for path in filter(None, outputs):
        if os.path.isfile(path) and os.access(path, os.R_OK) and _is_election(path):
            raise InputError(f"{path}: cannot write: it is an election file")


def _is_election(path: str) -> bool:
    if path.lower().endswith((*EXTENSIONS, ".dat")) and not path.lower().endswith(".json"):
        return True
    with open(path, "rb") as stream:
        start = stream.read(2**20)
    # Our own outputs are JSON too, but they list no voters.
    lists_voters = re.search(rb'"voters"\s*:\s*\[', start) is not None
    return lists_voters or format_in(start) not in (".json", None)
