import json
import re
import shlex
import sys
from pathlib import Path

import pytest

import fairseats
from fairseats.hunt.generators.elections import ElectionGenerator
from fairseats.hunt.solvers.properties import RequiredProperty
from reference.axioms import NAMES, Case, satisfies
from reference.deadline import Deadline
from reference.stability import certain
from reference.standard import Standard
from tests.fairseats.hunt.solvers.planted import BUGS, HARMLESS, source_with
from tests.fairseats.hunt.solvers.test_solver import function, program
from tests.fairseats.hunt.support import hunt, replayed
from tests.support import EXAMPLES, ROOT, fairseats_command


def example(name, options):
    return hunt(f"solver {options}", "--function", f"{EXAMPLES / name}")


def fails_by_the_definitions(row):
    election = fairseats.read(row["file"])
    utility = row["utility"]
    standard = Standard(
        election.seats or 1, None, None, row["quota"], bool(utility), utility or "count"
    )
    return not satisfies(row["axiom"], Case(election, frozenset(row["committee"]), standard))


@pytest.mark.parametrize(
    "options",
    [
        *(f"--axiom {name}" for name in NAMES if name != "core"),
        "--axiom ejr --quota droop",
        "--axiom psc --quota droop",
    ],
)
def test_every_axiom_catches_the_first_few_candidates(options):
    row = function("first_few", options)
    assert (row["failure"], fails_by_the_definitions(row)) == ("axiom", True)
    assert len(row["election"]["candidates"]) == 2
    again = replayed(row)
    assert (again.json["witness"], again.json["quota"], again.err) == (
        row["witness"],
        row["quota"],
        "",
    )


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("abcvoting_rules.py:equal_shares", "--axiom ejr+"),
        ("abcvoting_rules.py:seqphragmen", "--axiom pjr"),
        ("abcvoting_rules.py:seqphragmen", "--axiom priceable"),
        ("pabutools_rules.py:equal_shares", "--axiom ejr+ --costs"),
    ],
)
def test_the_peers_keep_their_promises(name, options):
    row = example(name, f"{options} --examples 150")
    assert (row["result"], row["tried"]) == ("passed", 150)


@pytest.mark.parametrize(
    ("name", "axiom"),
    [("abcvoting_seqpav.py:solve", "jr"), ("abcvoting_rules.py:seqphragmen", "ejr")],
)
def test_the_peers_fail_where_their_rules_are_known_to(name, axiom):
    row = example(name, f"--axiom {axiom}")
    assert (row["failure"], fails_by_the_definitions(row)) == ("axiom", True)


def test_equal_shares_may_fail_ejr_in_a_budget_and_the_costs_are_shrunk():
    row = example("equal_shares.py:solve", "--axiom ejr --utility cost")
    assert sorted(row["election"]["costs"].values()) == [1, 2]
    assert row["election"]["budget"] <= 3
    assert fails_by_the_definitions(row)
    assert replayed(row).json["witness"] == row["witness"]
    other = example("equal_shares.py:solve", f"--election {row['file']} --axiom ejr --costs")
    assert other["result"] == "passed"


def test_a_program_is_given_the_costs():
    words = shlex.join([sys.executable, "-S", str(EXAMPLES / "greedy_budget.py")])
    row = hunt("solver --axiom jr --costs", "--command", f"{words} {{election}}")
    assert (row["failure"], fails_by_the_definitions(row)) == ("axiom", True)
    assert replayed(row).code == 1


@pytest.mark.parametrize("axiom", ["core", "ejr+"])
def test_overspending_is_a_failure(axiom):
    row = function("funds_all", f"--axiom {axiom} --costs")
    assert (row["failure"], row["spent"], row["election"]["budget"]) == ("overspent", "2", 1)


@pytest.mark.parametrize(
    ("options", "failure"),
    [
        ("--costs", "blocked"),
        ("--axiom jr", "axiom"),
        ("--utility cost --axiom fjr", "axiom"),
        ("", "blocked"),
    ],
)
def test_choosing_nothing_is_judged_like_any_answer(options, failure):
    row = function("chooses_nothing", options)
    assert (row["failure"], replayed(row).json["failure"]) == (failure, failure)


@pytest.mark.parametrize("printed", ["[]", '{"committee": []}'])
def test_an_empty_selection_may_be_right(printed):
    voters = [{"approves": ["a"]}]
    dear = {"candidates": ["a"], "costs": {"a": 2}, "budget": 1, "voters": voters}
    Path("dear.json").write_text(json.dumps(dear))
    words = shlex.join([sys.executable, "-S", "-c", f"print({printed!r})", "{election}"])
    assert hunt("solver --costs --election dear.json", "--command", words)["result"] == "passed"


@pytest.mark.parametrize(
    ("name", "options", "failure"),
    [
        ("returns_none", "--axiom pjr", "refusal"),
        ("returns_none", "--utility cost", "refusal"),
        ("gambles", "--axiom jr -m 3", "malformed"),
    ],
)
def test_none_or_a_lottery_is_no_way_out(name, options, failure):
    assert function(name, options)["failure"] == failure


def test_hunt_replay_runs_no_solver_but_names_the_question_to_ask():
    row = function("first_few", "--axiom jr --quota droop")
    outcome = fairseats_command("hunt", "replay", row["file"])
    assert outcome.code == 2
    assert f"--election {row['file']} --axiom jr --quota droop" in outcome.err


def test_a_crash_inside_a_library_names_the_users_line_too():
    Path("mine.py").write_text("import json\ndef solve(election, seats):\n    json.loads('')\n")
    row = hunt("solver --function mine:solve")
    assert re.search(r"\(decoder.py, line \d+, called from mine.py, line 3\)$", row["detail"])


def test_a_replay_that_asks_another_question_says_so():
    row = function("first_few", "--axiom jr --quota droop")
    words = shlex.split(row["replay"])[1:-4]
    assert "found with --axiom jr --quota droop" in fairseats_command(*words).err


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--axiom pjr --costs", "only for seats"),
        ("--axiom ejr --model mixed", "only for approvals"),
        ("--axiom psc --model approval", "only for rankings"),
        ("--axiom jr --epsilon 0", "only the core"),
        ("--axiom core,jr --epsilon 0", "only the core, not jr"),
        ("--axiom psc,core,jr", "both psc (rankings) and jr"),
        ("--axiom jr,pjr --costs", "pjr is not implemented for budgets"),
        ("--costs --quota droop", "Droop"),
        ("--costs -k 2", "leave out -k"),
        (f"--election {EXAMPLES / 'budgets' / 'harbour.pb'}", "--costs"),
        (f"--election {EXAMPLES / 'town.json'} --costs", "needs a positive budget"),
    ],
)
def test_a_question_that_does_not_fit_is_refused_before_the_solver_runs(options, cause):
    outcome = fairseats_command("hunt", "solver", "--function=absent:solve", *options.split())
    assert outcome.code == 2
    assert cause in outcome.err


def test_a_budget_has_no_seats_to_give_a_program():
    with pytest.raises(AssertionError, match="a budget has no"):
        program("first", "--costs")


@pytest.fixture(scope="module", params=[False, True], ids=["seats", "budget"])
def default_elections(request):
    generator = ElectionGenerator("approval", range(1, 13), costs=request.param)
    return [generator.example(0, number) for number in range(2_000)]


def is_caught(source, elections):
    namespace = {}
    exec(source, namespace)
    required = RequiredProperty(("ejr+",), Standard(1, costs=bool(elections[0].costs)))
    for election in elections:
        chosen = namespace["solve"](election, election.seats)
        if len(chosen) > (election.seats or len(chosen)):
            return True
        if required.violation(election, (certain(chosen),), Deadline()):
            return True
    return False


def test_the_default_elections_catch_every_planted_bug(default_elections):
    # With equal costs, the least payment is the right choice.
    bugs = set(BUGS) - ({"takes the least payment"} if default_elections[0].seats else set())
    assert [bug for bug in bugs if not is_caught(source_with(BUGS[bug]), default_elections)] == []
    assert not is_caught((EXAMPLES / "equal_shares.py").read_text(), default_elections[:300])
    assert not is_caught(source_with(HARMLESS), default_elections[:300])


def test_a_planted_bug_is_shrunk_saved_and_replayed():
    Path("mine.py").write_text(source_with(BUGS["takes the most approved"]))
    row = hunt("solver --function mine:solve --axiom ejr+")
    assert fails_by_the_definitions(row)
    assert len(row["election"]["candidates"]) <= 8
    assert replayed(row).code == 1


def test_the_guide_shows_the_whole_example_and_counts_its_bugs():
    guide = (ROOT / "docs" / "solvers.md").read_text("utf-8")
    assert (EXAMPLES / "equal_shares.py").read_text().split("\n", 2)[2] in guide
    assert f"plant {len(BUGS)} bugs" in guide
