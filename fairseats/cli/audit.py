"""Defines the command `fairseats audit`."""

import shutil
import sys
import tempfile
import textwrap
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

import click

from fairseats.basics.files import require_room, require_writable, write_text, writing
from fairseats.cli import console, options
from fairseats.cli.console import ExitCode

if TYPE_CHECKING:
    from proofs_check.reports import Audit

_EXIT_CODES = {"complete": ExitCode.OK, "failed": ExitCode.FAILED, "undecided": ExitCode.UNDECIDED}
_WIDEST_TEXT = 100


@click.command("audit")
@click.argument("ids", metavar="[CLAIM]...", nargs=-1)
@click.option("--thorough", is_flag=True, help="Widen the bounds, and sample ten times as much.")
@click.option("--kernel", is_flag=True, help="Also have Coq check the proofs that it has.")
@click.option("--smtlib", metavar="DIR", help="Save every Z3 query here, as SMT-LIB.")
@click.option("--counterexamples", metavar="DIR", help="Save the elections that were found here.")
@options.html
@options.time_limit
@options.seed
@options.as_json
def command(
    ids: tuple[str, ...],
    thorough: bool,
    kernel: bool,
    smtlib: str | None,
    counterexamples: str | None,
    html_path: str | None,
    time_limit: float | None,
    seed: int,
    as_json: bool,
) -> int:
    """Check the paper's claims, and show its errata.

    Name claims, such as lemma-3 or theorem-2, to see their steps and what they trust. Exits 1 if a
    check fails or misses a deliberately false variant, and 3 if anything is left undecided.
    """
    from fairseats.reports.audit import exports, json_document, page
    from proofs_check import runner
    from proofs_check.claims import all_claims
    from proofs_check.coq.kernel import require_coq
    from proofs_check.run import Run
    from proofs_check.smt.interrupts import deferred_interrupts

    with console.working("auditing", time_limit) as limit, deferred_interrupts(limit) as deadline:
        claims = all_claims()
        runner.select(claims, ids)
        if kernel:
            require_coq()
            with writing("a temporary file"):  # Else a full disk would pass for a broken proof.
                require_room(tempfile.gettempdir())
        for folder in (smtlib, counterexamples):
            if folder is not None:
                exports.prepare_folder(folder)
                require_room(folder)
        require_writable([html_path])
        audit = runner.audit(claims, ids, Run(deadline, thorough, seed), kernel=kernel)
        html = "" if html_path is None else page.render(audit, deadline)
    # The results go first, so that a file that cannot be written does not lose them.
    if as_json:
        console.show_json(json_document.audit_to_json(audit))
    else:
        _show(audit, in_detail=bool(ids))
    tell = console.warn if as_json else console.say
    _save_evidence(audit, smtlib, counterexamples, tell)
    if html_path is not None:
        write_text(html_path, html)
        tell(f"Saved the page as {html_path}")
    return _EXIT_CODES[audit.result]


def _show(audit: "Audit", in_detail: bool) -> None:
    from fairseats.reports.audit import terminal

    _say_wrapped(terminal.first_lines(audit))
    console.show_table(terminal.HEADINGS, terminal.rows(audit))
    if in_detail:
        for report in audit.claims:
            _say_wrapped(terminal.details(report))
    else:
        _say_wrapped(terminal.overview(audit))
    _say_wrapped(terminal.conclusion(audit))


def _say_wrapped(paragraphs: Iterable[tuple[int, str]]) -> None:
    """Print paragraphs. Only a terminal gets line breaks, so that grep finds whole sentences."""
    width = min(shutil.get_terminal_size().columns, _WIDEST_TEXT)
    for depth, paragraph in paragraphs:
        indent = "  " * depth
        if paragraph and sys.stdout.isatty():
            console.say(*textwrap.wrap(indent + paragraph, width, subsequent_indent=indent + "  "))
        else:
            console.say(indent + paragraph)


def _save_evidence(
    audit: "Audit", smtlib: str | None, counterexamples: str | None, tell: Callable[[str], None]
) -> None:
    from fairseats.reports.audit import exports

    if smtlib is not None:
        tell(f"SMT-LIB queries saved in {smtlib}: {exports.save_queries(audit, smtlib):,}")
    if counterexamples is not None:
        saved = exports.save_examples(audit, counterexamples)
        tell(f"Elections saved in {counterexamples}: {len(saved):,}")
        for path, example in saved.items():
            replay = "check" if example.committee else "lottery"
            tell("  " + console.shell_command(replay, str(path)))
