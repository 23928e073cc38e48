"""`fairseats committee`."""

from collections.abc import Iterator
from typing import Any

import click

from fairseats.checking import notice_ignored_costs
from fairseats.cli import options
from fairseats.cli.alarm import alarm
from fairseats.cli.console import say, working
from fairseats.cli.verdicts import Destination, about
from fairseats.committees import NoStableCommittee
from fairseats.committees.choosing import RULES, Choice, choose
from fairseats.formats import read
from fairseats.outcomes import resolve_seats
from fairseats.text import counted, labels
from reference.errors import Undecided

_CASES = {
    1: "Case 1 applied: over a third of the voters approve both members of some pair.",
    2: "Case 2 applied: some pair gives two thirds of the voters a member that they approve.",
    3: "Case 3 applied: no pair is popular enough to block anything.",
    None: "With under three seats, no case analysis is needed.",
}
_OPTIMALITY = {
    "exact": "No committee has a higher score: all were compared exactly.",
    "highs": "That no committee has a higher score rests on HiGHS and floating point.",
}
_NEXT_STEP = {
    "none": "For a stable lottery over committees, use: fairseats lottery",
    "time": "Give a longer --time-limit, try another --rule, or use: fairseats lottery",
}


@click.command("committee")
@click.argument("source", metavar="ELECTION")
@options.seats
@click.option(
    "--rule",
    type=click.Choice(list(RULES)),
    default="core",
    show_default=True,
    help="; ".join(f"{rule}: {name}" for rule, name in RULES.items()) + ".",
)
@click.option("--ratio", is_flag=True, help="Also find the exact stability ratio.")
@options.time_limit
@options.reading
@options.certificate
@options.as_json
def command(
    source: str,
    seats: int | None,
    rule: str,
    ratio: bool,
    time_limit: float | None,
    certificate_path: str | None,
    as_json: bool,
    **reading: Any,
) -> int:
    """Choose a committee, and say whether it is stable.

    The rule core gives a stable one, or shows that there is none.
    """
    destination = Destination(source, reading, as_json, certificate_path)
    election = None
    try:
        with working("choosing", time_limit) as deadline, alarm(time_limit):
            election = read(source, **reading)
            with about(source):
                seats = resolve_seats(election, seats)
                notice_ignored_costs(election)
                choice = choose(election, rule, seats, ratio=ratio, deadline=deadline)
    except (NoStableCommittee, Undecided) as reason:
        code = destination.deliver_none(reason, election, seats, {"committee": None, "rule": rule})
        if not as_json:
            say(_NEXT_STEP["none" if isinstance(reason, NoStableCommittee) else "time"])
        return code
    keys = {"committee": list(choice.committee), "rule": rule, **choice.details}
    return destination.deliver(choice.verdict, keys, lambda: say(*_lines(choice, rule)))


def _lines(choice: Choice, rule: str) -> Iterator[str]:
    verdict, details = choice.verdict, choice.details
    yield f"The committee for {counted(verdict.seats, 'seat')}, by {RULES[rule]}:"
    yield from (f"  {member}" for member in labels(verdict.election, choice.committee))
    if "case" in details:
        yield _CASES[details["case"]]
    if details.get("pareto_step"):
        yield "The Pareto step then moved to a committee that nobody likes less."
    if "optimality" in details:
        yield _OPTIMALITY[details["optimality"]]
