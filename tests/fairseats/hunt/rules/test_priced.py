from itertools import product

import pytest

import fairseats
from fairseats.hunt.common.scope import Question
from fairseats.hunt.sweep import run_hunt
from reference.axioms import NAMES, Case, satisfies
from reference.rules import PRICED_RULES, winners
from reference.standard import Standard
from tests.fairseats.hunt.rules.test_thiele import some_profile_fails
from tests.fairseats.hunt.support import hunt, replayed


@pytest.mark.parametrize(
    "words",
    [
        "equal-shares --axiom fjr -m 6 -k 5",
        "equal-shares --axiom fjr -m 6 -k 5 --seed 1",
        "equal-shares --axiom fjr -m 6 -k 5 -n 1000",
        "equal-shares -m 3 -k 3",
        "equal-shares --axiom jr -m 4 -k 2 --quota droop",
        "equal-shares --axiom pareto -m 2 -k 1",
        "phragmen --axiom ejr -m 8 -k 6",
        "phragmen --axiom ejr+ -m 30 -k 6",
        "phragmen --axiom pareto -m 5 -k 2",
    ],
)
def test_a_find_fails_by_the_definitions_and_replays(words):
    row = hunt(f"rule {words}")
    election, winner = fairseats.read(row["file"]), frozenset(row["committee"])
    assert (len(election.candidates), election.seats) == (row["m"], row["k"])
    assert row["n"] in (None, election.total_weight)
    assert winner in winners(election, row["rule"], row["k"])
    standard = Standard(row["k"], quota=row["quota"])
    assert not satisfies(row["axiom"], Case(election, winner, standard))
    assert replayed(row).code == 1
    assert hunt("replay", row["file"])["result"] == "found"


@pytest.mark.parametrize(
    "words",
    [
        "equal-shares --axiom ejr+",
        "equal-shares --axiom priceable",
        "phragmen --axiom pjr+",
        "phragmen --axiom priceable",
    ],
)
def test_without_a_find_the_result_is_passed(words):
    row = hunt(f"rule {words} -m 6 -k 4 --examples 150")
    assert (row["result"], row["tried"]) == ("passed", 150)


def test_past_the_limit_is_undecided():
    assert hunt("rule phragmen -m 40 -k 20")["result"] == "undecided"


@pytest.mark.parametrize(
    ("rule", "axiom"), list(product(PRICED_RULES, [name for name in NAMES if name != "psc"]))
)
def test_with_few_voters_it_finds_what_trying_every_profile_does(rule, axiom):
    for (m, seats, voters), quota in product([(3, 2, 3), (3, 3, 3), (3, 1, 2)], ["hare", "droop"]):
        question = Question("rule", "approval", m, seats, voters, rule, quota, None, 60, 0, axiom)
        expected = "found" if some_profile_fails(question) else "passed"
        assert run_hunt(question, None)["result"] == expected, question
