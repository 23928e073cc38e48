import json
import shlex
import shutil
import sys
from pathlib import Path

import psutil
import pytest

import fairseats
from tests.fairseats.hunt.support import hunt, replayed
from tests.support import EXAMPLES, fairseats_command

SOLVERS = Path(__file__).with_name("solvers.py")


def function(name, options=""):
    return hunt(f"solver {options}", "--function", f"{SOLVERS}:{name}")


def program(behaviour, options="", rest=""):
    command = shlex.join([sys.executable, "-S", str(SOLVERS), behaviour])
    return hunt(f"solver {options}", "--command", f"{command} {{election}} {{seats}} {rest}")


@pytest.mark.parametrize("seed", range(3))
def test_the_most_approved_are_caught_with_few_voters(seed):
    shutil.copy(EXAMPLES / "most_approved.py", ".")
    row = hunt(f"solver --function most_approved:solve --seed {seed}")
    assert fairseats.read(row["file"]).total_weight <= 4
    assert fairseats_command("check", row["file"], "--json").json["blocker"] == row["blocker"]
    assert replayed(row).json["committee"] == row["committee"]


def test_abcvoting_sequential_pav_is_caught():
    row = hunt("solver", "--function", f"{EXAMPLES / 'abcvoting_seqpav.py'}:solve")
    assert row["failure"] == "blocked"
    assert not fairseats.check(fairseats.read(row["file"])).stable


@pytest.mark.parametrize("model", ["approval", "ranking", "mixed"])
@pytest.mark.parametrize("name", ["stable_committee", "stable_lottery"])
def test_our_own_solvers_pass(name, model):
    row = hunt(f"solver --function fairseats:{name} --model {model} --examples 80")
    assert (row["result"], row["tried"]) == ("passed", 80)


@pytest.mark.parametrize("name", ["chatty", "rounded_lottery"])
def test_chatter_and_rounding_are_no_failure(name):
    outcome = fairseats_command("hunt", "solver", f"--function={SOLVERS}:{name}", "--examples=9")
    assert (outcome.code, outcome.err) == (0, "")


@pytest.mark.parametrize(
    ("name", "failure", "words"),
    [
        ("raises", "crash", "ZeroDivisionError: division by zero (solvers.py, line"),
        ("exits", "crash", "SystemExit"),
        ("dies", "crash", "status 7"),
        ("gives_up", "refusal", "is stable"),
        ("invents", "malformed", "unknown candidate"),
        ("takes_all", "malformed", "3 members"),
        ("gives_a_number", "malformed", "it returned 7"),
    ],
)
def test_a_fault_is_found_with_its_smallest_input(name, failure, words):
    row = function(name)
    election = fairseats.read(row["file"])
    assert (row["failure"], len(election.candidates), election.total_weight) == (failure, 3, 1)
    assert words in row["summary"][0]
    assert replayed(row).json["failure"] == failure


@pytest.mark.parametrize("options", ["", "--quota droop", "--costs"])
def test_a_refusal_is_refuted_where_outcomes_are_too_many_to_try(options):
    names = [f"c{number}" for number in range(60)]
    election = {"candidates": names, "voters": [{"approves": names[:30]}, {"approves": names[30:]}]}
    election |= {"seats": 20, "costs": dict.fromkeys(names, 1), "budget": 20}
    Path("large.json").write_text(json.dumps(election))
    row = function("returns_none", f"--election large.json --time-limit 60 {options}")
    assert row["failure"] == "refusal"
    assert len(row["stable_committee"]) == 20
    assert len(set(row["stable_committee"]) & set(names[:30])) == 10


def test_a_hang_is_a_find_but_running_out_of_time_is_not():
    row = function("hangs", "-m 3 -n 1 -k 1 --call-limit 0.3")
    assert (row["failure"], replayed(row).json["failure"]) == ("hang", "hang")
    assert function("hangs", "-m 3 --call-limit 60 --time-limit 1")["result"] == "undecided"
    assert not [p for p in psutil.Process().children() if f"{SOLVERS}:hangs" in p.cmdline()]


def test_a_find_replays_alike_whatever_the_hash_seed_and_the_calls_before(monkeypatch):
    monkeypatch.setenv("PYTHONHASHSEED", "6640")  # As on a worker of Dask.
    row = function("tells_its_luck", "-m 2..3")
    monkeypatch.delenv("PYTHONHASHSEED")
    assert replayed(row).json["detail"] == row["detail"]


def test_a_failure_that_needs_earlier_calls_says_that_it_will_not_replay():
    assert "depends on chance or on earlier calls" in function("tires")["summary"][-1]


FIRST = "def solve(election, seats):\n    return election.candidates[:seats]\n"
CHECKED = "import fairseats\nfairseats.check(fairseats.Election.from_approvals([['a']]), ['a'])\n"


@pytest.mark.parametrize(
    ("name", "files"),
    [
        ("reference:solve", {"reference.py": FIRST}),
        ("reference.py:solve", {"reference.py": FIRST + CHECKED}),
        ("reference.rules:solve", {"reference/__init__.py": "", "reference/rules.py": FIRST}),
        ("reference.mine:solve", {"reference/mine.py": FIRST}),
        ("mine:solve", {"reference.py": FIRST, "mine.py": "from reference import solve"}),
        ("mine:reference.solve", {"reference.py": FIRST, "mine.py": CHECKED + "import reference"}),
        ("a/mine.py:solve", {"a/reference.py": FIRST, "a/mine.py": "from reference import solve"}),
        ("a/reference.py:solve", {"a/reference.py": FIRST}),
    ],
)
def test_a_users_own_reference_is_the_one_that_is_loaded(name, files):
    for path, text in files.items():
        Path(path).parent.mkdir(exist_ok=True)
        Path(path).write_text(text)
    assert hunt(f"solver --function {name} -m 2")["failure"] == "blocked"


def test_our_notice_about_its_name_is_not_quoted_as_the_solvers_last_words():
    Path("reference.py").write_text("import os\ndef solve(election, seats): os._exit(7)\n")
    row = hunt("solver --function reference:solve -m 2")
    assert row["failure"] == "crash"
    assert "after writing" not in " ".join(row["summary"])


def test_a_misspelt_function_names_the_users_file():
    Path("reference.py").write_text(FIRST)
    outcome = fairseats_command("hunt", "solver", "--function", "reference:solv")
    assert outcome.code == 2
    assert "reference.py has no attribute 'solv'" in outcome.err


def test_a_blocked_lottery_is_saved_with_its_election():
    path = function("gambles", "-m 3 -k 1")["file"]
    assert fairseats_command("check", path, "--lottery", path).code == 1


def test_shrinking_keeps_the_sizes_asked_for():
    election = fairseats.read(function("first_few", "-m 5..6 -n 7 -k 3")["file"])
    assert (len(election.candidates), election.total_weight, election.seats) == (5, 7, 3)


def test_a_committee_where_none_is_stable_comes_with_advice():
    assert fairseats_command("instance", "example-1", "-o", "cycles.json").code == 0
    row = function("first_few", "--election cycles.json")
    assert "No committee is stable here" in row["summary"][-1]
    assert function("gives_up", "--election cycles.json")["result"] == "passed"


def test_a_program_is_judged_by_its_last_line_and_sees_no_shell():
    row = program("first", rest="; touch shell > shell $(touch shell)")
    assert (row["failure"], replayed(row).code) == ("blocked", 1)
    assert not Path("shell").exists()


@pytest.mark.parametrize(
    ("behaviour", "failure", "words"),
    [("garbles", "malformed", "not JSON"), ("fails", "crash", "out of ideas")],
)
def test_faults_of_a_program(behaviour, failure, words):
    row = program(behaviour, "-m 3..5")
    assert row["failure"] == failure
    assert words in row["detail"]


def test_a_program_that_floods_is_stopped_with_what_it_started():
    assert program("spawns", "-m 1 -n 1 --call-limit 1.5")["failure"] == "hang"
    for pid in map(int, (path.read_text() for path in Path().glob("sleeper"))):
        assert not psutil.pid_exists(pid) or psutil.Process(pid).status() == psutil.STATUS_ZOMBIE


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "either --function or --command"),
        (["--function=a:b", "--command=c {election}"], "either --function or --command"),
        (["--function=solve"], "MODULE:NAME"),
        (["--function=absent_module:solve"], "No module named"),
        (["--function=absent.py:solve"], "No such file"),
        ([f"--function={SOLVERS}:absent"], "no attribute"),
        ([f"--function={SOLVERS}:NOT_A_FUNCTION"], "not a function"),
        ([f"--function={SOLVERS}:wrong_arguments"], "(election, seats)"),
        (["--command=./absent {election}"], "cannot run"),
        (["--command=program"], "needs {election}"),
        (["--command='program {election}"], "cannot be split"),
        (["--function=a:b", "-m3", "-k4"], "more seats"),
        (["--function=a:b", "--call-limit=0"], "above zero"),
    ],
)
def test_a_solver_that_cannot_start_is_bad_input(arguments, cause):
    outcome = fairseats_command("hunt", "solver", *arguments)
    assert outcome.code == 2
    assert cause in outcome.err
