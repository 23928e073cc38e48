"""Defines `fairseats hunt`."""

from collections.abc import Mapping, Sequence
from functools import partial
from itertools import product
from math import inf, prod
from typing import Any

import click

from fairseats.basics.notices import notice
from fairseats.cli import options
from fairseats.cli.console import shell_command, working
from fairseats.cli.hunt import certificates, flags
from fairseats.cli.hunt.flags import DEFAULT_SECONDS, MAX_CELLS, Span
from fairseats.cli.hunt.output import judging_options, keep_find, show_one, show_sweep
from fairseats.cli.hunt.solver import solver
from fairseats.hunt.common.scope import Question
from reference.errors import InputError
from reference.rules import ALL_RULES, PRICED_RULES

_DEFAULT_EXAMPLES = {"no-lottery": 1_000, "matching": 5_000}
_MOST_PLACES = 100


@click.group("hunt", commands=[solver, certificates.verify])
def command() -> None:
    """Search for counterexamples: to conjectures, to voting rules, or to your own solver.

    The result is found (exit 1), none when the whole scope is excluded (0), passed when samples
    found nothing (0), or undecided (3). A find is rechecked, shrunk and saved as an election file.
    """


@command.command("no-committee")
@flags.model("approval", "ranking", "mixed", "additive")
@flags.candidates_and_seats
@flags.voters
@flags.standard
@flags.sweeping
def no_committee(**settings: Any) -> int:
    """An election with no stable committee.

    By a theorem, approval voters always have one. To search, give another --model.
    """
    return _hunt("no-committee", **settings)


@command.command("no-lottery")
@flags.model("additive", "coverage")
@flags.candidates_and_seats
@flags.voters
@flags.standard
@flags.examples(f"{_DEFAULT_EXAMPLES['no-lottery']:,}", "elections")
@flags.sweeping
def no_lottery(**settings: Any) -> int:
    """An election with no stable lottery."""
    return _hunt("no-lottery", **settings)


@command.command("matching")
@flags.model("additive", "coverage")
@flags.candidates_and_seats
@flags.examples(f"{_DEFAULT_EXAMPLES['matching']:,}", "attacks")
@flags.sweeping
def matching(**settings: Any) -> int:
    """A voter for whom probability matching fails."""
    return _hunt("matching", **settings)


@command.command("rule")
@click.argument("rule", type=click.Choice(ALL_RULES))
@click.option(
    "--scores",
    metavar="1,1/3,1/5",
    help="For a Thiele family: what a voter's first, second, … member adds. Later ones add 0.",
)
@flags.axioms
@flags.candidates_and_seats
@flags.voters
@flags.standard
@flags.examples("by the size", "starts of the search for equal-shares or phragmen")
@click.option(
    "--certificate",
    "certificate_path",
    metavar="OUT",
    help="If the result is none, save a proof that `hunt verify` checks.",
)
@flags.sweeping
def rule(rule: str, scores: str | None, axioms: Sequence[str], **settings: Any) -> int:
    """An election where a rule's winner is blocked, or fails another axiom.

    With --scores, thiele takes the greatest total, seqthiele adds the best candidate K times, and
    revseqthiele starts with all and removes whoever is missed least. equal-shares is not completed.
    """
    if "psc" in axioms and rule != "cc":
        raise InputError("the axiom psc is defined only for rankings, which only the rule cc takes")
    if settings["examples"] and rule not in PRICED_RULES:
        raise InputError(f"--examples does not apply to {rule}, whose search is complete")
    exact = flags.scores_for(rule, scores)
    needed = max(settings["candidates" if rule == "revseqthiele" else "seats"])
    if exact and exact[-1] and len(exact) < needed:
        notice(
            f"{rule} uses {needed} scores here, and those after your {len(exact)} are taken as 0; "
            "if you mean that, end the list with 0"
        )
    variants = [{"axiom": a, "model": "ranking" if a == "psc" else "approval"} for a in axioms]
    return _hunt("rule", variants, rule=rule, scores=exact, **settings)


@command.command("replay")
@click.argument("source", metavar="FIND")
@options.time_limit
@options.as_json
def replay(source: str, time_limit: float | None, as_json: bool) -> int:
    """Recheck a saved find by the definitions."""
    from fairseats.hunt.replay import replay
    from fairseats.hunt.saving import saved_claim

    if (claim := saved_claim(source)) and claim.get("hunt") == "solver":
        again = shell_command("hunt", "solver", "--election", source, *judging_options(claim))
        raise InputError(
            f"{source}: to replay a solver's failure, add its --function or --command to: {again}"
        )
    with working("rechecking", time_limit) as deadline:
        row = replay(source, deadline)
    return show_one(row, as_json)


def _hunt(
    hunt: str,
    variants: Sequence[Mapping[str, Any]] = ({},),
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
    certificate_path: str | None = None,
    **fixed: Any,
) -> int:
    """Hunt in each cell, once for each of the variants of the question."""
    from fairseats.hunt.sweep import sweep

    if hunt in _DEFAULT_EXAMPLES or fixed.get("rule") in PRICED_RULES:
        fixed |= {"examples": examples or _DEFAULT_EXAMPLES.get(hunt), "seed": seed}
    if epsilon is not None:
        for variant in variants:
            fixed["epsilon"] = flags.epsilon_for(variant.get("axiom", "core"), epsilon)
        if fixed["epsilon"].denominator > 10**_MOST_PLACES:
            raise InputError(f"a hunt takes an epsilon of at most {_MOST_PLACES} decimal places")
    is_default_limit = time_limit is None and examples is None
    if is_default_limit:
        time_limit = DEFAULT_SECONDS
    if prod(map(len, (variants, candidates, voters or (None,), seats))) > MAX_CELLS:
        raise InputError(f"a sweep has at most {MAX_CELLS:,} cells")
    cells = _cells(candidates, voters or (None,), seats)
    questions = [
        Question(hunt, m=m, voters=n, seats=k, **variant, **fixed)
        for variant in variants
        for m, n, k in cells
    ]
    if certificate_path is not None:
        certificates.require_possible(questions, certificate_path, results_path)
    with working("hunting", time_limit) as deadline:
        rows = sweep(
            questions,
            time_limit=None if time_limit == inf else time_limit,
            is_default_limit=is_default_limit,
            results_path=results_path,
            keep_find=partial(keep_find, folder=save_in),
            report=deadline.report,
            workers=workers,
            scheduler=scheduler,
        )
    if certificate_path is not None:
        rows = [certificates.with_certificate(questions[0], rows[0], certificate_path, time_limit)]
    if len(variants) > 1 or any(isinstance(sizes, Span) for sizes in (candidates, voters, seats)):
        return show_sweep(rows, as_json)
    return show_one(rows[0], as_json)


def _cells(
    candidates: tuple[int, ...], voters: tuple[int | None, ...], seats: tuple[int, ...]
) -> list[tuple[int, int | None, int]]:
    """Cells with more seats than candidates are left out."""
    if min(seats) > max(candidates):
        raise InputError(f"{min(seats)} seats cannot be filled from {max(candidates)} candidates")
    return [(m, n, k) for m, n, k in product(candidates, voters, seats) if k <= m]
