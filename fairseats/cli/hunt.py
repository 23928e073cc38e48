"""`fairseats hunt`."""

from functools import partial
from itertools import product
from math import inf, prod
from typing import Any

import click

from fairseats.cli import hunt_options, options
from fairseats.cli.console import working
from fairseats.cli.hunt_options import DEFAULT_SECONDS, MAX_CELLS, Span
from fairseats.cli.hunt_output import keep_find, show_one, show_sweep
from fairseats.cli.hunt_solver import solver
from fairseats.formats.numbers import amount_of
from fairseats.hunt.question import Question
from reference.errors import InputError
from reference.rules import RULES

_DEFAULT_EXAMPLES = {"no-lottery": 1_000, "matching": 5_000}
_MOST_PLACES = 100


@click.group("hunt", commands=[solver])
def command() -> None:
    """Search for counterexamples: to conjectures, to voting rules, or to your own solver.

    The result is found (exit 1), none when the whole scope is excluded (0), passed when samples
    found nothing (0), or undecided (3). A find is rechecked, shrunk and saved as an election file.
    """


@command.command("no-committee")
@hunt_options.model("approval", "ranking", "mixed", "additive")
@hunt_options.candidates_and_seats
@hunt_options.voters
@hunt_options.standard
@hunt_options.sweeping
def no_committee(**settings: Any) -> int:
    """An election with no stable committee."""
    return _hunt("no-committee", **settings)


@command.command("no-lottery")
@hunt_options.model("additive", "coverage")
@hunt_options.candidates_and_seats
@hunt_options.voters
@hunt_options.standard
@hunt_options.examples(_DEFAULT_EXAMPLES["no-lottery"], "elections")
@hunt_options.sweeping
def no_lottery(**settings: Any) -> int:
    """An election with no stable lottery."""
    return _hunt("no-lottery", **settings)


@command.command("matching")
@hunt_options.model("additive", "coverage")
@hunt_options.candidates_and_seats
@hunt_options.examples(_DEFAULT_EXAMPLES["matching"], "attacks")
@hunt_options.sweeping
def matching(**settings: Any) -> int:
    """A voter for whom probability matching fails."""
    return _hunt("matching", **settings)


@command.command("rule")
@click.argument("rule", type=click.Choice(RULES))
@hunt_options.candidates_and_seats
@hunt_options.voters
@hunt_options.standard
@hunt_options.sweeping
def rule(**settings: Any) -> int:
    """An election where a rule's winner is blocked."""
    return _hunt("rule", model="approval", **settings)


@command.command("replay")
@click.argument("source", metavar="FIND")
@options.time_limit
@options.as_json
def replay(source: str, time_limit: float | None, as_json: bool) -> int:
    """Recheck a saved find by the definitions."""
    from fairseats.hunt.replay import replay

    with working("rechecking", time_limit) as deadline:
        row = replay(source, deadline)
    return show_one(row, as_json)


def _hunt(
    hunt: str,
    *,
    candidates: tuple[int, ...],
    seats: tuple[int, ...],
    voters: tuple[int, ...] | None = None,
    epsilon: str | None = None,
    examples: int | None = None,
    seed: int,
    time_limit: float | None,
    results_path: str | None,
    save_in: str,
    workers: int | None,
    scheduler: str | None,
    as_json: bool,
    **fixed: Any,
) -> int:
    from fairseats.hunt.sweep import sweep

    if hunt in _DEFAULT_EXAMPLES:
        fixed |= {"examples": examples or _DEFAULT_EXAMPLES[hunt], "seed": seed}
    if epsilon is not None:
        fixed["epsilon"] = amount_of(epsilon, "epsilon")
        if fixed["epsilon"].denominator > 10**_MOST_PLACES:
            raise InputError(f"a hunt takes an epsilon of at most {_MOST_PLACES} decimal places")
    if time_limit is None and examples is None:
        time_limit = DEFAULT_SECONDS
    cells = _cells(candidates, voters or (None,), seats)
    with working("hunting", time_limit) as deadline:
        rows = sweep(
            [Question(hunt, m=m, voters=n, seats=k, **fixed) for m, n, k in cells],
            time_limit=None if time_limit == inf else time_limit,
            results_path=results_path,
            keep_find=partial(keep_find, folder=save_in),
            report=deadline.report,
            workers=workers,
            scheduler=scheduler,
        )
    if any(isinstance(sizes, Span) for sizes in (candidates, voters, seats)):
        return show_sweep(rows, as_json)
    return show_one(rows[0], as_json)


def _cells(
    candidates: tuple[int, ...], voters: tuple[int | None, ...], seats: tuple[int, ...]
) -> list[tuple[int, int | None, int]]:
    """Cells with more seats than candidates are left out."""
    if prod(map(len, (candidates, voters, seats))) > MAX_CELLS:
        raise InputError(f"a sweep has at most {MAX_CELLS:,} cells")
    if min(seats) > max(candidates):
        raise InputError(f"{min(seats)} seats cannot be filled from {max(candidates)} candidates")
    return [(m, n, k) for m, n, k in product(candidates, voters, seats) if k <= m]
