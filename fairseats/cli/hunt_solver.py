"""`fairseats hunt solver`."""

import os
from collections.abc import Sequence
from dataclasses import replace

import click

from fairseats.cli import hunt_options, options
from fairseats.cli.console import working
from fairseats.cli.hunt_output import keep_find, show_one
from fairseats.formats import read
from fairseats.formats.numbers import amount_of
from fairseats.hunt.question import BALLOTS, as_result, quota_text
from fairseats.hunt.saving import FORMAT
from fairseats.outcomes import resolve_seats
from fairseats.testing.generation import DEFAULT_MOST_CANDIDATES, MODELS, Population
from fairseats.text import counted
from reference.errors import InputError
from reference.standard import Standard

_DEFAULT_EXAMPLES = 500
_MOST_CANDIDATES = 100
_CALL_SECONDS = 10
_LEAST_CALL_SECONDS = 2


@click.command("solver")
@click.option(
    "--function",
    metavar="MODULE:NAME",
    help="A Python function (election, seats). MODULE may be the path of a .py file.",
)
@click.option(
    "--command",
    metavar="'PROGRAM {election} {seats}'",
    help="A program that reads a JSON election and prints JSON. No shell is involved.",
)
@hunt_options.model(*MODELS)
@hunt_options.examples(_DEFAULT_EXAMPLES, "elections")
@hunt_options.sizes(
    "-m",
    "candidates",
    most=_MOST_CANDIDATES,
    meaning=f"The numbers of candidates to use.  [default: 1..{DEFAULT_MOST_CANDIDATES}]",
)
@hunt_options.sizes("-n", "voters", most=hunt_options.MAX_VOTERS, meaning="The numbers of voters.")
@hunt_options.sizes("-k", "--seats", most=_MOST_CANDIDATES, meaning="The numbers of seats.")
@hunt_options.standard
@click.option("--election", "source", metavar="FILE", help="Run on this election only.")
@click.option(
    "--call-limit",
    type=float,
    metavar="SECONDS",
    help=f"A longer call counts as a hang.  [default: {_CALL_SECONDS}, or half the time limit]",
)
@options.time_limit
@hunt_options.delivery
def solver(
    function: str | None,
    command: str | None,
    model: str,
    examples: int | None,
    candidates: Sequence[int] | None,
    voters: Sequence[int] | None,
    seats: Sequence[int] | None,
    quota: str,
    epsilon: str | None,
    source: str | None,
    call_limit: float | None,
    time_limit: float | None,
    seed: int,
    save_in: str,
    workers: int | None,
    scheduler: str | None,
    as_json: bool,
) -> int:
    """An election on which your function or program fails.

    It returns, or prints as JSON, a list of ids or a lottery; or None (null) when no committee is
    stable. A blocked outcome, a malformed one, a crash and a hang are all failures.
    """
    from fairseats.hunt.solvers import trial
    from fairseats.hunt.solvers.calling import Function, Program

    if (function is None) == (command is None):
        raise InputError("give either --function or --command")
    words = ["--command", str(command)] if function is None else ["--function", function]
    subject = (Program if function is None else Function)(words[1], os.getcwd())
    standard = Standard(1, None, None if epsilon is None else amount_of(epsilon, "epsilon"), quota)
    most = max([DEFAULT_MOST_CANDIDATES, *(count + 2 for count in seats or ())])
    population = Population(model, candidates or range(1, most + 1), seats, voters)
    seconds = _call_seconds(call_limit, time_limit)
    plan = trial.Trial(subject, population, standard, seconds, examples or _DEFAULT_EXAMPLES, seed)
    with working("testing the solver", time_limit) as deadline:
        if source is None:
            answer, scope = trial.hunt(plan, deadline, workers, scheduler), _scope(plan.population)
            scope = f"{counted(plan.examples, 'generated election')} (seed {seed}); {scope}"
        else:
            election = read(source)
            election = replace(election, seats=resolve_seats(election, seats[0] if seats else None))
            answer, scope = trial.replay(plan, election, deadline), f"the election in {source}"
    row = {
        "format": FORMAT,
        "hunt": "solver",
        "model": model,
        "quota": quota,
        "epsilon": None if standard.epsilon is None else str(standard.epsilon),
        **as_result(answer, f"{scope}; {quota_text(quota, standard.epsilon)}"),
    }
    if answer.find and source is None:
        limit = [] if seconds == _CALL_SECONDS else ["--call-limit", f"{seconds:g}"]
        row = keep_find(row, save_in, [*words, *limit])
    return show_one(row, as_json)


def _call_seconds(call_limit: float | None, time_limit: float | None) -> float:
    """By default, a hang is noticed well within the time limit."""
    if call_limit is not None:
        if not call_limit > 0:
            raise InputError(f"--call-limit must be above zero, not {call_limit}")
        return call_limit
    if time_limit is None:
        return _CALL_SECONDS
    return min(_CALL_SECONDS, max(_LEAST_CALL_SECONDS, time_limit / 2))


def _scope(population: Population) -> str:
    limits = {
        "candidates": population.candidates,
        "seats": population.seats,
        "voters": population.voters,
    }
    spans = (
        f"{sizes[0]}{f' to {sizes[-1]}' * (len(sizes) > 1)} {noun}"
        for noun, sizes in limits.items()
        if sizes
    )
    return "; ".join([BALLOTS[population.model], *spans])
