"""Defines the options that commands share, so that each is spelled and explained once."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

import click

from fairseats.inputs.tables.description import BALLOTS, LAYOUTS, SEPARATORS

_Function = TypeVar("_Function", bound=Callable[..., Any])


def together(*options: Callable[[Any], Any]) -> Callable[[_Function], _Function]:
    def decorate(function: _Function) -> _Function:
        for option in reversed(options):
            function = option(function)
        return function

    return decorate


def _comma_list(flag: str, metavar: str, explanation: str) -> Callable[[Any], Any]:
    """Make an option for a list with commas. If it is given several times, the lists add up."""
    return click.option(
        flag,
        metavar=metavar,
        multiple=True,
        callback=lambda _context, _option, given: ",".join(given) if given else None,
        help=explanation,
    )


def _switch(flag: str, explanation: str) -> Callable[[Any], Any]:
    """Make a flag that is None unless it is given, as every option for reading is."""
    return click.option(
        flag,
        is_flag=True,
        callback=lambda _context, _option, given: given or None,
        help=explanation,
    )


def committee(explanation: str) -> Callable[[Any], Any]:
    return _comma_list("--committee", "ID,ID,…", explanation)


as_json = click.option("--json", "as_json", is_flag=True, help="Print the result as JSON.")
time_limit = click.option(
    "--time-limit", type=float, metavar="SECONDS", help="Give up as undecided after this long."
)
seed = click.option(
    "--seed", type=int, default=0, show_default=True, help="One seed gives one result."
)
seats = click.option(
    "-k", "--seats", type=int, metavar="K", help="The number of seats, if not the file's."
)
max_size = click.option(
    "-L", "max_size", type=int, metavar="L", help="Consider deviations of at most L members."
)
epsilon = click.option(
    "--epsilon", metavar="E", help="A group must exceed 1+E times its share to block."
)
quota = click.option(
    "--quota",
    type=click.Choice(["hare", "droop"]),
    default="hare",
    show_default=True,
    help="A seat takes n/K voters (hare), or more than n/(K+1) (droop).",
)
costs = click.option("--costs", is_flag=True, help="Use the file's costs and budget, not seats.")
utility = click.option(
    "--utility",
    type=click.Choice(["count", "cost"]),
    default="count",
    show_default=True,
    help="An approval voter counts her funded projects, or adds up their costs (implies --costs).",
)
ratio = click.option("--ratio", is_flag=True, help="Also find the exact stability ratio.")
certificate = click.option(
    "--certificate", "certificate_path", metavar="OUT", help="Save the certificate here."
)
html = click.option("--html", "html_path", metavar="OUT", help="Save a report page here.")

reading = together(
    _switch("--eligible-only", "Leave out unfunded projects below the file's minimum score."),
    click.option(
        "--approve-top",
        type=click.IntRange(min=1),
        metavar="N",
        help="Turn the first N ranks or categories into approvals.",
    ),
    click.option(
        "--ballots",
        type=click.Choice(BALLOTS),
        help="What the cells of a table mean. In a ranking 1 is best; in a reverse ranking or a "
        "score, the highest. Choices are candidates' numbers, in a column for each rank.",
    ),
    _comma_list("--yes", "CELL,…", "The cells of a table that approve. No others do."),
    _comma_list(
        "--columns", "A,B,…", "The columns of a table that hold the ballot. * stands for any text."
    ),
    _comma_list("--ignore-columns", "A,B,…", "The columns of a table that do not hold the ballot."),
    click.option("--voter-column", metavar="NAME", help="With a row for each choice: its voter."),
    click.option("--candidate-column", metavar="NAME", help="Its candidate."),
    click.option("--value-column", metavar="NAME", help="Its rank, score or mark, if it has one."),
    _comma_list("--skip-rows", "N,…", "The lines of a table that are no ballots, such as 2,7-9."),
    _comma_list(
        "--candidates", "A,B,…", "The names of the ballot's columns, or all those in its cells."
    ),
    click.option("--separator", metavar="NAME", help=f"Between cells: {', '.join(SEPARATORS)}."),
    click.option("--sheet", metavar="NAME", help="The sheet of a workbook."),
    click.option(
        "--layout",
        type=click.Choice(LAYOUTS),
        help="Infer nothing about a table. `show` prints this with the options that it needs.",
    ),
    click.option("--weight-column", metavar="NAME", help="A table's column of weights or counts."),
    click.option(
        "--weights", metavar="FILE", help="PrefLib's file of weights, if not the one it names."
    ),
    _switch("--no-weights", "Ignore a file or column of weights."),
    click.option(
        "--encoding", metavar="NAME", help="The file's code page, such as cp1250, if in doubt."
    ),
    click.option(
        "--format", metavar="NAME", help="The file's format, by its usual extension, such as blt."
    ),
)

# `check`, `axioms` and `batch` have these in common.
checking = together(
    committee("The committee, by ids or names."),
    click.option("--lottery", "lottery_path", metavar="FILE", help="A lottery, as JSON."),
    seats,
    max_size,
    epsilon,
    quota,
    costs,
    utility,
    ratio,
    click.option(
        "--method",
        type=click.Choice(["auto", "brute", "z3"]),
        default="auto",
        show_default=True,
        help="The fast search, enumeration, or Z3.",
    ),
    time_limit,
    reading,
)

# These say where `batch` and `hunt` run, as keyword arguments of `parallel.runner.running`.
cluster = together(
    click.option(
        "--workers",
        type=click.IntRange(min=1),
        metavar="N",
        help="Use N processes on this machine (needs Dask).",
    ),
    click.option(
        "--scheduler",
        metavar="ADDRESS",
        help="Use a running Dask cluster on a trusted network, such as tcp://HOST:8786.",
    ),
)


def as_flags(given: Mapping[str, Any]) -> list[str]:
    """Turn the values of options back into the words of a command line."""
    flags = []
    for name, value in given.items():
        flag = f"--{name.replace('_', '-')}"
        if value is True:
            flags.append(flag)
        elif value is not None and value is not False:
            flags.append(f"{flag}={value}")
    return flags
