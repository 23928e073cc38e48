import json
import random
from pathlib import Path

import pytest

import fairseats
from fairseats.hunt.solvers import runner
from tests.fairseats.hunt.solvers.test_solver import SOLVERS, function
from tests.fairseats.hunt.support import hunt, replayed
from tests.support import ELECTIONS, fairseats_command

NAMES = [f"c{number}" for number in range(30)]
BALLOTS = {
    "approves": lambda some: some,
    "ranks": lambda some: [some[0], some[1:]],
    "values": lambda some: dict(zip(some, ("7/2", 2, 1), strict=True)),
    "covers": lambda some: [{"by": some, "value": "1/3"}],
}


def write_large(kind="approves", ballots=400):
    """Nobody wants the first candidates."""
    draw = random.Random(0)
    voters = [
        {kind: BALLOTS[kind](draw.sample(NAMES[15:], 3)), "weight": f"{draw.randint(0, 9)}/7919"}
        for _ in range(ballots)
    ]
    extras = {"names": {c: c.upper() + "!" for c in NAMES}, "title": "Ours", "seats": 15}
    money = {"costs": {c: f"{draw.randint(1, 99)}/4" for c in NAMES}, "budget": "201/2"}
    election = {"candidates": NAMES, "voters": voters, **extras, **money}
    Path("large.json").write_text(json.dumps(election))


@pytest.mark.parametrize("kind", BALLOTS)
@pytest.mark.parametrize(
    ("name", "options", "candidates"),
    [("first_few", "", 2), ("raises", "", 3), ("funds_all", "--costs", 2)],
)
def test_a_large_election_is_shrunk_and_the_usual_keys_stay_about_it(
    kind, name, options, candidates, monkeypatch
):
    monkeypatch.setattr(runner, "_ADVICE_WORK", 10_000)
    write_large(kind)
    row = function(name, f"--election large.json {options}")
    small, saved = row["shrunk"], fairseats.read(row["file"])
    assert (row["election"]["candidates"], small["failure"]) == (NAMES, row["failure"])
    assert (len(saved.candidates) <= candidates, saved.total_weight, saved.title) == (True, 1, None)
    files = set(Path().iterdir())
    again = replayed(row).json
    assert (again["election"], again["summary"]) == (small["election"], small["summary"])
    assert ("file" in again, set(Path().iterdir())) == (False, files)


def test_the_text_shows_the_small_election_and_the_first_failure():
    write_large()
    words = f"--function={SOLVERS}:first_few", "--election=large.json", "--save-in=finds"
    text = fairseats_command("hunt", "solver", *words).out
    assert (text.count("×"), text.count("The solver chose")) == (1, 2)
    assert "Saved as finds" in text


def test_a_file_that_cannot_be_shrunk_leaves_nothing_behind():
    election = {"candidates": ["a", "b"], "seats": 1, "voters": [{"approves": ["b"]}], "title": "T"}
    Path("e.json").write_text(json.dumps(election))
    row = function("first_few", "--election e.json")
    assert (row["result"], "shrunk" in row, len(list(Path().iterdir()))) == ("found", False, 1)


def test_a_saved_find_is_only_replayed():
    row = function("first_few", "-m 6 -n 9 -k 3")
    assert "shrunk" not in replayed(row).json


def test_shrinking_ends_after_a_count_of_calls(monkeypatch):
    monkeypatch.setattr(runner, "_MOST_CALLS", 6)
    write_large()
    Path("mine.py").write_text("def solve(e, k):\n    open('calls', 'a').write('.')\n    1 / 0\n")
    row = hunt("solver --function mine:solve --election large.json")
    assert "limit on work" in row["shrunk"]["argument"]
    assert len(Path("calls").read_text()) <= 6 + 2


@pytest.mark.shared
@pytest.mark.parametrize(
    ("path", "options"),
    [
        ("pabulib/poland_warszawa_2021_wola.pb", "-k 20 --axiom ejr+"),
        ("preflib/sushi-old-format.soc", "-k 3 --axiom psc"),
    ],
)
def test_a_real_election_is_shrunk(path, options):
    words = f"--function={SOLVERS}:chooses_nothing", f"--election={ELECTIONS / path}"
    assert len(hunt(f"solver {options}", *words)["shrunk"]["election"]["voters"]) == 1


def test_the_given_election_is_read_with_the_options_and_its_find_replays_without():
    Path("votes.json").write_text("3 1\n2 3 1 0\n1 3 2 0\n0\nA\nB\nC\nTitle\n")
    row = function("first_few", "--election votes.json --format blt --approve-top 1")
    assert row["result"] == "found" and "approves" in row["election"]["voters"][0]
    assert "--format" not in row["replay"]


def test_options_for_reading_need_an_election():
    outcome = fairseats_command("hunt", "solver", "--command", "true", "--approve-top", "1")
    assert outcome.code == 2 and "--approve-top says how to read a file" in outcome.err
