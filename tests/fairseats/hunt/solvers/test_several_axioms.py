import json
from pathlib import Path

import pytest

from fairseats.hunt.common import axioms
from reference.errors import Undecided
from tests.fairseats.hunt.solvers.test_axioms import example, fails_by_the_definitions
from tests.fairseats.hunt.solvers.test_solver import SOLVERS, function
from tests.fairseats.hunt.support import replayed
from tests.support import fairseats_command


@pytest.mark.parametrize(
    "options", ["--axiom pareto --axiom jr", "--axiom jr,pareto", "--axiom ejr+,pareto,jr"]
)
def test_a_find_names_the_axiom_that_failed(options):
    row = example("equal_shares.py:solve", options)
    assert row["axioms"] == options.replace(",", " ").replace("--axiom", "").split()
    assert (row["axiom"], fails_by_the_definitions(row)) == ("pareto", True)
    assert "That fails pareto." in row["summary"][1]
    assert json.loads(Path(row["file"]).read_text())["counterexample"]["axiom"] == "pareto"
    assert row["replay"].endswith("--axiom pareto")
    assert replayed(row).json["witness"] == row["witness"]


def test_shrinking_keeps_to_the_axiom_that_failed():
    alone = example("equal_shares.py:solve", "")
    row = example("equal_shares.py:solve", "--axiom jr,core")
    assert (row["axiom"], row["election"]) == ("core", alone["election"])
    # Smaller parts of this election fail pareto, but not the core.
    document = json.loads(Path(row["file"]).read_text())
    del document["counterexample"]
    Path("mine.json").write_text(json.dumps(document))
    again = example("equal_shares.py:solve", "--axiom core,pareto --election mine.json")
    assert (again["axiom"], again.get("shrunk", again)["axiom"]) == ("core", "core")


def test_the_solver_is_called_once_for_each_election():
    row = function("tires", "--axiom jr,ejr,core --examples 2")
    assert (row["result"], row["axiom"]) == ("passed", "jr,ejr,core")
    assert "the axioms jr, ejr and core" in row["scope"]


@pytest.mark.parametrize(
    ("name", "failure"), [("raises", "crash"), ("gambles", "malformed"), ("gives_up", "refusal")]
)
def test_a_find_that_is_about_no_one_axiom_keeps_them_all(name, failure):
    row = function(name, "--axiom core,jr -m 3")
    again = replayed(row)
    assert (row["failure"], row["axiom"]) == (failure, "core,jr")
    assert (again.json["failure"], again.json["axioms"], again.err) == (failure, row["axioms"], "")


def test_a_refusal_is_right_if_no_outcome_satisfies_all_the_axioms():
    voters = [{"approves": ["a", "b"], "weight": 1}, {"approves": ["c"], "weight": 1}]
    election = {"candidates": list("abc"), "seats": 2, "voters": voters}
    Path("e.json").write_text(json.dumps(election))
    row = function("returns_none", "--election e.json --axiom jr,pareto")
    assert "c" in row["stable_committee"]
    assert fairseats_command("instance", "example-1", "-o", "cycles.json").code == 0
    assert function("returns_none", "--election cycles.json --axiom psc")["result"] == "found"
    assert function("returns_none", "--election cycles.json --axiom psc,core")["result"] == "passed"


def test_a_replay_among_more_axioms_gets_no_notice():
    path = function("first_few", "--axiom jr")["file"]
    words = f"--function={SOLVERS}:first_few", "--election", path, "--axiom=ejr,jr"
    assert fairseats_command("hunt", "solver", *words).err == ""


def test_priceability_needs_fillable_elections_whatever_else_is_asked():
    assert "at least K" in function("first_few", "--axiom jr,priceable")["scope"]


def test_an_open_check_hides_no_failure_and_is_no_pass(monkeypatch):
    def undecided(*_):
        raise Undecided("a near tie")

    monkeypatch.setattr(axioms, "failure", undecided)
    assert function("chooses_nothing", "--axiom priceable,core -m 1 -n 1")["axiom"] == "core"
    assert function("good", "--axiom priceable,core -m 1 -n 1")["result"] == "undecided"
