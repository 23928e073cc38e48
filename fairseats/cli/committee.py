"""Defines the command `fairseats committee`."""

from collections.abc import Iterator
from typing import Any

import click

from fairseats.basics.notices import announce
from fairseats.basics.text import counted
from fairseats.checking.request import Options
from fairseats.cli import options
from fairseats.cli.console import say
from fairseats.cli.verdicts import Destination
from fairseats.committees import NoStableCommittee
from fairseats.committees.choosing import (
    RULES,
    Choice,
    choose,
    result_to_keep,
    standard_for,
)
from fairseats.inputs.parsing.messages import about
from fairseats.inputs.reading import READING, read
from fairseats.reports import notices
from fairseats.reports.outcome.sentences import listed, repair_lines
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
_BUDGET_RULES = {
    "core": "by the search for a stable one",
    "av": "in order of approvals, passing over what does not fit",
    "greedy": "reconstructed in order of score or votes, passing over what does not fit",
}
_IF_NONE_IS_STABLE = {
    "seats": "For a stable lottery over committees, use: fairseats lottery",
    "budget": "A selection may be stable within a tolerance: try --epsilon 0.1",
}
_IF_UNDECIDED = {
    "seats": "Give a longer --time-limit, try another --rule, or use: fairseats lottery",
    "budget": "Give a longer --time-limit, or allow a tolerance with --epsilon",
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
@options.costs
@options.utility
@click.option(
    "--near",
    is_flag=True,
    help="Keep as much as possible of the recorded result (implies --costs).",
)
@options.quota
@options.epsilon
@options.ratio
@options.time_limit
@options.reading
@options.certificate
@options.html
@options.as_json
def command(
    source: str,
    rule: str,
    near: bool,
    ratio: bool,
    time_limit: float | None,
    certificate_path: str | None,
    html_path: str | None,
    as_json: bool,
    **settings: Any,
) -> int:
    """Choose a committee, or projects within a budget, and say whether the choice is stable.

    The rule core gives a stable one, or shows that there is none. Approval voters always have one,
    except under --utility cost.
    """
    reading = {name: settings.pop(name) for name in READING}
    asked = Options(near=near, **settings)
    destination = Destination(source, reading, as_json, certificate_path, html_path)
    election = None
    try:
        with destination.working("choosing", time_limit) as deadline:
            election = read(source, **reading)
            with about(source):
                original = result_to_keep(election, near)
                standard = standard_for(election, asked)
                announce(*notices.about_standard(election, standard))
                choice = choose(
                    election, rule, standard, original=original, ratio=ratio, deadline=deadline
                )
                announce(*notices.about_choice(choice.verdict))
    except (NoStableCommittee, Undecided) as reason:
        unknown = dict.fromkeys(("added", "removed", "kept", "optimality") if near else ())
        code = destination.deliver_none(
            reason, election, asked, {"committee": None, "rule": rule, **unknown}
        )
        if not as_json:
            advice = _IF_UNDECIDED if isinstance(reason, Undecided) else _IF_NONE_IS_STABLE
            say(advice["budget" if asked.uses_budget else "seats"])
        return code
    keys = {"committee": list(choice.committee), "rule": rule, **choice.details}
    return destination.deliver(
        choice.verdict, deadline, keys, lambda: say(*_lines(choice, rule)), choice.repair
    )


def _lines(choice: Choice, rule: str) -> Iterator[str]:
    verdict, details, costs = choice.verdict, choice.details, choice.verdict.standard.costs
    if costs:
        how = "near the recorded result" if choice.repair else _BUDGET_RULES[rule]
        yield f"The selection of {counted(len(choice.committee), 'project')}, {how}:"
    else:
        yield f"The committee for {counted(verdict.seats, 'seat')}, by {RULES[rule]}:"
    yield from listed(verdict.election, choice.committee, priced=costs)
    if not choice.committee:
        yield "  nothing: no project that somebody voted for fits within the budget"
    if choice.repair:
        yield from repair_lines(choice.repair)
    if "case" in details:
        yield _CASES[details["case"]]
    if details.get("pareto_step"):
        yield "The Pareto step then moved to a committee that nobody likes less."
    if "optimality" in details and not costs:
        yield _OPTIMALITY[details["optimality"]]
