"""The solvers here are black boxes to the hunt: no election is stored for any of them."""

from fractions import Fraction
from pathlib import Path

import pytest

import fairseats
from fairseats.hunt.generators.elections import ElectionGenerator
from fairseats.hunt.rules import tailoring
from fairseats.hunt.rules.tailoring import TailoringGenerator
from reference.axioms import Case, satisfies
from reference.errors import Undecided
from reference.standard import Standard
from tests.fairseats.hunt.support import hunt
from tests.support import EXAMPLES

SOLVER = """
from math import lcm
from reference.rules import winners

def solve(election, seats):
    divisors = [{divisor} for j in range(12)]
    return winners(election, {rule!r}, seats, [lcm(*divisors) // d for d in divisors])[0]
"""


def assert_fails(row):
    election = fairseats.read(row["file"])
    case = Case(election, frozenset(row["committee"]), Standard(election.seats))
    assert not satisfies(row["axiom"], case)


@pytest.mark.parametrize(
    ("rule", "divisor", "axiom"),
    [
        ("thiele", "2 * j + 1", "pjr"),
        ("seqthiele", "2**j", "jr"),
        ("revseqthiele", "j + 1", "jr"),
        ("thiele", "7 * j + 5", "ejr+"),
    ],
)
def test_the_defaults_catch_a_thiele_rule(rule, divisor, axiom):
    Path("mine.py").write_text(SOLVER.format(rule=rule, divisor=divisor))
    assert_fails(hunt(f"solver --function mine:solve --axiom {axiom}"))


@pytest.mark.parametrize("axiom", ["fjr", "core"])
def test_the_defaults_catch_equal_shares(axiom):
    solver = EXAMPLES / "equal_shares.py:solve"
    assert_fails(hunt(f"solver --axiom {axiom} --function", str(solver)))


@pytest.mark.parametrize(
    "sizes",
    [
        {"candidates": [3]},
        {"candidates": [4, 20], "seats": [3, 15]},
        {"candidates": range(1, 9), "voters": [7, 50]},
        {"candidates": range(1, 9), "fillable": True},
        {"candidates": range(1, 9), "costs": True},
    ],
    ids=str,
)
@pytest.mark.parametrize("standard", [Standard(1), Standard(1, None, Fraction(5), "droop")])
def test_tailored_examples_keep_to_the_sizes_and_to_their_seed(sizes, standard):
    generator = TailoringGenerator("approval", **sizes, axioms=["core", "jr"], standard=standard)
    numbers = range(2, 600, 60)
    examples = [generator.example(0, number) for number in numbers]
    assert all(election in generator for election in examples)
    assert all(bool(election.budget) == generator.costs for election in examples)
    assert [generator.example(0, number) for number in reversed(numbers)] == examples[::-1]
    assert [generator.example(1, number) for number in numbers] != examples


@pytest.mark.parametrize(
    ("model", "most", "axiom", "tailors"),
    [
        ("approval", 9, "jr", True),
        ("approval", 9, "pareto", False),
        ("approval", 2, "jr", False),
        ("ranking", 9, "core", False),
    ],
)
def test_no_other_example_is_lost_to_tailoring(model, most, axiom, tailors):
    sizes = model, range(1, most + 1)
    generator = TailoringGenerator(*sizes, axioms=[axiom], standard=Standard(1))
    numbers = [number for number in range(30) if number % 3 != 2 or not tailors]
    plain = [ElectionGenerator(*sizes).example(0, number) for number in range(len(numbers))]
    assert [generator.example(0, number) for number in numbers] == plain


def test_a_linear_program_without_an_answer_ends_no_hunt(monkeypatch):
    def give_up(*_):
        raise Undecided("HiGHS gave no answer")

    monkeypatch.setattr(tailoring, "_tailored", give_up)
    assert hunt("solver --function fairseats:stable_committee --examples 9")["tried"] == 9
