"""Defines the options of `fairseats hunt`."""

import re
from collections.abc import Callable, Sequence
from math import lcm
from typing import Any

import click

from fairseats.cli import options
from fairseats.inputs.parsing.numbers import amount_of
from reference.axioms import NAMES
from reference.errors import InputError
from reference.none_certificate import MOST_CANDIDATES, MOST_ON_BALLOTS
from reference.rules import require_rule
from reference.voters import Exact

DEFAULT_SECONDS = 60
MAX_VOTERS = 10**9
MAX_CELLS = 10_000
_MOST_SCORE_DIGITS = 40

_Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]


class Span(tuple[int, ...]):
    """These numbers were given as a range or a list, which makes a sweep even if there is one."""


class Sizes(click.ParamType):  # type: ignore[type-arg]  # It is generic only in later releases.
    """Reads a number, a range such as 4..8, or several of these with commas between."""

    name = "size"

    def __init__(self, most: int) -> None:
        self.most = most

    def convert(
        self, value: Any, param: click.Parameter | None, ctx: click.Context | None
    ) -> tuple[int, ...]:
        sizes: set[int] = set()
        for part in str(value).split(","):
            match = re.fullmatch(r"\s*(\d{1,12})\s*(?:\.\.\s*(\d{1,12})\s*)?", part, re.ASCII)
            if match is None:
                self.fail(f"{part!r} is not a whole number or a range such as 4..8", param, ctx)
            low, high = int(match[1]), int(match[2] or match[1])
            if low > high:
                self.fail(f"the range {part} is empty: put the smaller number first", param, ctx)
            if low < 1 or high > self.most:
                self.fail(f"{part} is not within 1..{self.most}", param, ctx)
            if len(sizes) + high - low >= MAX_CELLS:
                self.fail(f"a sweep has at most {MAX_CELLS:,} cells", param, ctx)
            sizes.update(range(low, high + 1))
        return tuple(sizes) if str(value).strip().isdigit() else Span(sorted(sizes))


def _each_axiom(ctx: click.Context, param: click.Parameter, given: Sequence[str]) -> Sequence[str]:
    """Split lists such as jr,ejr+, and keep each axiom once, in the order given."""
    choice = click.Choice(NAMES, case_sensitive=False)
    words = (word.strip() for listed in given for word in listed.split(","))
    return tuple(dict.fromkeys(choice.convert(word, param, ctx) for word in words))


def epsilon_for(axiom: str, given: str) -> Exact:
    if axiom != "core":
        raise InputError(f"--epsilon relaxes only the core, not {axiom}")
    return amount_of(given, "epsilon")


def scores_for(rule: str, given: str | None) -> tuple[Exact, ...] | None:
    scores = None
    if given is not None:
        if ".." in given or "…" in given:
            raise InputError("--scores cannot guess how a list goes on: write out every score")
        scores = tuple(amount_of(score, "a score") for score in given.split(","))
        if not any(scores):
            raise InputError("--scores needs a score above 0")
        if len(scores) > MOST_CANDIDATES:
            raise InputError(f"--scores takes at most {MOST_CANDIDATES:,} scores")
        first = scores[:MOST_ON_BALLOTS]
        if max(1, *first) * lcm(*(s.denominator for s in first)) > 10**_MOST_SCORE_DIGITS:
            raise InputError(
                f"over one denominator, scores may have at most {_MOST_SCORE_DIGITS} digits"
            )
    require_rule(rule, scores)
    return scores


def model(*choices: str) -> _Decorator:
    return click.option(
        "--model",
        type=click.Choice(choices),
        default=choices[0],
        show_default=True,
        help="The kind of voter.",
    )


def examples(default: str, nouns: str) -> _Decorator:
    return click.option(
        "--examples",
        type=click.IntRange(1, 10**12),
        metavar="N",
        help=f"How many {nouns} to try.  [default: {default}]",
    )


def sizes(*names: str, most: int, meaning: str, required: bool = False) -> _Decorator:
    metavar = names[0][1].upper()
    return click.option(*names, type=Sizes(most), metavar=metavar, required=required, help=meaning)


candidates_and_seats = options.together(
    sizes(
        "-m",
        "candidates",
        most=MOST_CANDIDATES,
        meaning="The number of candidates, or a range such as 4..8.",
        required=True,
    ),
    sizes(
        "-k",
        "--seats",
        most=MOST_CANDIDATES,
        meaning="The number of seats, or a range.",
        required=True,
    ),
)
voters = sizes(
    "-n",
    "voters",
    most=MAX_VOTERS,
    meaning="The number of voters, or a range. Without it: any voters, with any weights.",
)
axioms = click.option(
    "--axiom",
    "axioms",
    multiple=True,
    default=["core"],
    callback=_each_axiom,
    metavar="A,B",
    help=f"What every outcome must satisfy: one or more of {', '.join(NAMES)}.  [default: core]",
)
standard = options.together(options.quota, options.epsilon)
delivery = options.together(
    options.seed,
    click.option(
        "--save-in",
        type=click.Path(file_okay=False),
        default=".",
        metavar="FOLDER",
        help="Save finds here rather than in the current folder.",
    ),
    options.cluster,
    options.as_json,
)
sweeping = options.together(
    click.option(
        "--time-limit",
        type=float,
        metavar="SECONDS",
        help=f"For each cell of a sweep.  [default: {DEFAULT_SECONDS}, or none with --examples]",
    ),
    click.option(
        "-o",
        "--output",
        "results_path",
        metavar="RESULTS.jsonl",
        help="Write each result here as it finishes, and resume from those already there.",
    ),
    delivery,
)
