"""Defines the command `fairseats axioms`."""

import shutil
import sys
import textwrap
from typing import Any

import click

from fairseats.api import axioms
from fairseats.axiom_checks.request import axiom_names
from fairseats.basics.files import write_text
from fairseats.basics.notices import Notice, copies_to, notice
from fairseats.basics.text import sentence
from fairseats.cli import options
from fairseats.cli.alarm import alarm
from fairseats.cli.console import EXIT_CODES, ExitCode, say, show_json, working
from fairseats.cli.verdicts import require_free
from fairseats.inputs.outcomes import given_outcome
from fairseats.inputs.parsing.messages import about
from fairseats.inputs.reading import READING, read
from fairseats.reports import axioms as words
from fairseats.reports.findings import Finding, Findings, findings_caveats
from fairseats.reports.outcome.sentences import caveat_lines
from reference.axioms import NAMES
from reference.errors import InputError, Undecided


@click.command("axioms")
@click.argument("source", metavar="ELECTION")
@click.option("--only", metavar="NAME,…", multiple=True, help=f"Some of {', '.join(NAMES)}.")
@click.option("--no-costs", is_flag=True, help="Ignore the budget: each project takes one seat.")
@options.checking
@options.html
@options.as_json
def command(
    source: str,
    only: tuple[str, ...],
    no_costs: bool,
    costs: bool,
    committee: str | None,
    lottery_path: str | None,
    time_limit: float | None,
    html_path: str | None,
    as_json: bool,
    **settings: Any,
) -> int:
    """Say which axioms an outcome satisfies, from JR up to the core.

    Without --committee, the result recorded in the file is checked. Where the file has a budget,
    it is used. -L, --epsilon, --method and --lottery concern the core alone. --ratio adds the
    ratios of jr, ejr+ and the core. Exits 1 if any axiom fails, else 3 if any is undecided.
    """
    if committee is not None and lottery_path is not None:
        raise InputError("give --committee or --lottery, not both")
    if costs and no_costs:
        raise InputError("give --costs or --no-costs, not both")
    names = axiom_names(only) if only else None
    reading = {name: settings.pop(name) for name in READING}
    require_free([html_path], inputs=[source, lottery_path, reading.get("weights")])
    notices: list[Notice] = []
    try:
        with copies_to(notices), working("checking", time_limit) as deadline:
            with alarm(time_limit):
                election = read(source, **reading)
            outcome = given_outcome(election, committee, lottery_path, may_be_empty=True)
            settings["costs"] = costs if costs or no_costs else None
            with about(source):
                findings = axioms(election, outcome, only=names, time_limit=deadline, **settings)
    except Undecided as reason:
        why = f"{reason} before the election was read"
        return _show_unread(why, names or (), html_path, as_json)
    if html_path is not None:
        from fairseats.reports.axioms_page import render

        write_text(html_path, render(findings, source=source, notices=notices))
    if as_json:
        show_json(findings.to_json())
    else:
        _show(findings, settings["ratio"])
    return EXIT_CODES[findings.verdict]


def _show(findings: Findings, with_ratios: bool) -> None:
    say(
        words.headline(findings),
        words.scope(findings),
        *findings_caveats(findings).on_answer,
        "",
    )
    rows = [["Axiom", "Verdict", "Ratio", "Why"]]
    for name, found in findings.items():
        rows.append([name, found.verdict, words.ratio(found), words.why(findings, found)])
    _show_rows(rows if with_ratios else [[name, verdict, why] for name, verdict, _, why in rows])
    notes = words.about_ratios(findings), *words.left_out(findings)
    if footnotes := [*filter(None, notes), *caveat_lines(findings.election)]:
        say("", *footnotes)


def _show_rows(rows: list[list[str]]) -> None:
    """Print a table. Its last column can be very long, and is wrapped except in a pipe."""
    widths = [max(map(len, column)) + 2 for column in zip(*rows, strict=True)]
    room = max(30, shutil.get_terminal_size().columns - sum(widths[:-1]))
    for *cells, why in rows:
        start = "".join(map(str.ljust, cells, widths))
        first, *others = textwrap.wrap(why, room) if sys.stdout.isatty() else [why]
        say(start + first, *(" " * len(start) + line for line in others))


def _show_unread(reason: str, names: tuple[str, ...], html_path: str | None, as_json: bool) -> int:
    if html_path is not None:
        notice(f"there is no result, so {html_path} was not written")
    if as_json:
        found = {name: Finding(name, "undecided", sentence(reason)).to_json() for name in names}
        show_json({"verdict": "undecided", "reason": reason, "axioms": found, "caveats": []})
    else:
        say(f"Undecided: {reason}.")
    return ExitCode.UNDECIDED
