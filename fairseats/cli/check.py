"""`fairseats check`."""

from typing import Any

import click

from fairseats.checking import check_request
from fairseats.cli import options
from fairseats.cli.alarm import alarm
from fairseats.cli.console import working
from fairseats.cli.verdicts import Destination, about
from fairseats.files import require_writable
from fairseats.formats import read
from fairseats.outcomes import given_outcome
from reference.errors import InputError, Undecided


@click.command("check")
@click.argument("source", metavar="ELECTION")
@options.checking
@options.certificate
@options.html
@options.as_json
def command(
    source: str,
    committee: str | None,
    lottery_path: str | None,
    time_limit: float | None,
    certificate_path: str | None,
    html_path: str | None,
    as_json: bool,
    **settings: Any,
) -> int:
    """Say whether a committee or a lottery is stable.

    With neither --committee nor --lottery, the result recorded in the file is checked.
    """
    if committee is not None and lottery_path is not None:
        raise InputError("give --committee or --lottery, not both")
    reading = {name: settings.pop(name) for name in options.READING}
    destination = Destination(source, reading, as_json, certificate_path, html_path)
    require_writable([certificate_path, html_path], inputs=[lottery_path])
    election = None
    try:
        with working("checking", time_limit) as deadline, alarm(time_limit):
            election = read(source, **reading)
            outcome = given_outcome(election, committee, lottery_path)
            with about(source):
                verdict = check_request(election, outcome, deadline=deadline, **settings)
    except Undecided as reason:
        return destination.deliver_none(reason, election, settings["seats"], {})
    return destination.deliver(verdict)
