import json
import shlex
import sys
from fractions import Fraction
from itertools import combinations
from pathlib import Path

import pytest

import fairseats
from fairseats.hunt.solvers.answers import answer_to_json, read_answer
from fairseats.hunt.solvers.properties import RequiredProperty
from reference.deadline import Deadline
from reference.errors import InputError
from reference.stability import certain, is_stable
from reference.standard import Standard
from tests.fairseats.hunt.solvers.test_axioms import example
from tests.fairseats.hunt.support import hunt, replayed

ELECTION = fairseats.Election.from_approvals([["a", "b"], ["c"]], seats=2)
HALF = Fraction(1, 2)


def tied(*committees):
    return tuple(map(certain, committees))


@pytest.mark.parametrize(
    ("given", "answer"),
    [
        (None, ()),
        ([], tied("")),
        ([[]], tied("")),
        (["a", "b"], tied("ab")),
        ([{"a", "b"}], tied("ab")),
        ([["a", "b"], ["a", "c"]], tied("ab", "ac")),
        ([("a", "b"), {"b", "a"}, [], ["c"]], tied("ab", "", "c")),
        (combinations("abc", 2), tied("ab", "ac", "bc")),
        ([[["a"], "1/2"], [["b"], 0.5]], ({frozenset("a"): HALF, frozenset("b"): HALF},)),
        ({("a",): 0.5, (): 0.5}, ({frozenset("a"): HALF, frozenset(): HALF},)),
    ],
)
def test_an_answer_is_read_and_survives_its_trip_from_the_child(given, answer):
    assert read_answer(ELECTION, given) == answer
    assert read_answer(ELECTION, json.loads(json.dumps(answer_to_json(ELECTION, answer)))) == answer


@pytest.mark.parametrize(
    "given",
    [[("a", 0.5), ("b", 0.5)], [("a", "1/2"), ("b", "1/2")], [["a"], "b"], [["a"], ["b", "b"]]],
)
def test_a_mistyped_lottery_or_tie_is_no_answer(given):
    with pytest.raises(InputError):
        read_answer(ELECTION, given)


def printing(expression, options=""):
    voters = [{"approves": ["a", "b"]}]
    Path("e.json").write_text(json.dumps({"candidates": list("abc"), "seats": 2, "voters": voters}))
    code = f"import json; print(json.dumps({expression}))"
    words = shlex.join([sys.executable, "-S", "-c", code, "{election}"])
    return hunt(f"solver --election e.json {options}", "--command", words)


@pytest.mark.parametrize("options", ["", "--axiom ejr"])
@pytest.mark.parametrize("bad", [["a", "c"], []])
def test_a_find_says_which_tied_committee_failed(bad, options):
    row = printing([["a", "b"], ["b", "a"], bad], options)
    assert (row["committee"], row["tied"]) == (bad, 2)
    assert "one of 2 tied" in row["summary"][0]


def test_very_many_ties_are_never_called_malformed():
    assert printing("[['a', 'b']] * 50_000")["result"] == "passed"
    assert printing("[['a', 'b']] * 200_000")["result"] == "undecided"


def test_the_ties_of_abcvoting_are_judged():
    row = example("abcvoting_rules.py:seqpav_with_ties", "--axiom jr -m 1..3 --examples 30")
    assert row["result"] == "passed"


@pytest.mark.parametrize("quota", ["hare", "droop"])
@pytest.mark.parametrize("lottery", [certain(""), {frozenset("a"): HALF, frozenset(): HALF}])
def test_an_empty_committee_is_stable_exactly_if_nothing_blocks_it(lottery, quota):
    standard, verdicts = Standard(2, quota=quota), set()
    for ballots in combinations([[], [], ["a"], ["b"], ["a", "b"], ["c"]], 3):
        election = fairseats.Election.from_approvals(ballots, candidates=list("abc"), seats=2)
        find = RequiredProperty(("core",), standard).violation(election, (lottery,), Deadline())
        assert (find is None) == is_stable(election, lottery, standard)
        verdicts.add(find is None)
    assert verdicts == {True, False}


def test_equal_shares_is_blocked_rather_than_malformed():
    row = example("equal_shares.py:solve", "")
    assert (row["failure"], replayed(row).json["blocker"]) == ("blocked", row["blocker"])
    assert not fairseats.check(fairseats.read(row["file"])).stable
