import json
from pathlib import Path

import pytest

from tests.fairseats.hunt.support import hunt, replayed
from tests.support import ROOT, fairseats_command

STORED_FIND = ROOT / "tests" / "stored" / "hunt-find-1.json"


def test_a_find_is_told_in_words():
    lines = fairseats_command("hunt", "rule", "av", "-m", "3", "-k", "2").out.splitlines()
    assert lines[0] == "Found a counterexample."
    assert "Approval voting may choose {a, b}." in lines
    assert "{c} blocks it: it is preferred by 1 of 2 voters, and it takes at least 1." in lines
    assert lines[-1] == "  fairseats check rule-av-m3-k2.json"


def test_a_sweep_is_told_as_a_table():
    outcome = fairseats_command("hunt", "rule", "av", "-m", "3", "-k", "1..3")
    assert outcome.code == 1
    assert "fairseats check rule-av-m3-k2.json" in outcome.out
    assert outcome.out.endswith("3 cells: 1 found, 2 none.\n")


def test_a_find_never_replaces_another_file():
    Path("rule-av-m3-k2.json").write_text("mine")
    assert hunt("rule av -m 3 -k 2")["file"] == "rule-av-m3-k2-2.json"
    assert hunt("rule av -m 3 -k 2")["file"] == "rule-av-m3-k2-2.json"
    assert Path("rule-av-m3-k2.json").read_text() == "mine"


@pytest.mark.parametrize("folder", ["new folder/it's", "-dash"])
def test_the_replay_command_survives_any_folder(folder):
    assert replayed(hunt("rule av -m 3 -k 2", f"--save-in={folder}")).code == 1


def test_a_find_that_cannot_be_saved_there_is_saved_elsewhere(tmp_path, monkeypatch):
    Path("file").touch()
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    outcome = fairseats_command("hunt", "rule", "av", "-m3", "-k2", "--save-in=file/x", "--json")
    assert "temporary folder" in outcome.err
    assert replayed(outcome.json).code == 1


def test_a_stored_find_still_replays():
    assert hunt("replay", STORED_FIND)["result"] == "found"


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({"attack": ["a"]}, 0),
        ({"hunt": "no-committee"}, 0),
        ({"hunt": "no-lottery"}, 0),
        ({"attack": list("abcd")}, 2),
        ({"attack": None}, 2),
        ({"hunt": "rule", "rule": "pav"}, 2),
        ({"hunt": "solver"}, 2),
        ({"hunt": []}, 2),
        ({"quota": 3}, 2),
        ({"epsilon": "-1"}, 2),
        ({"format": "fairseats-hunt/2"}, 2),
    ],
)
def test_replay_believes_nothing_in_the_file(change, code):
    document = json.loads(STORED_FIND.read_text())
    document["counterexample"] |= change
    Path("changed.json").write_text(json.dumps(document))
    assert fairseats_command("hunt", "replay", "changed.json").code == code


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("rule av -m 3 -k 4", "cannot be filled"),
        ("rule av -m 8..4 -k 2", "smaller number first"),
        ("rule av -m 4-8 -k 2", "such as 4..8"),
        ("rule av -m 4 -k 0", "not within"),
        ("rule av -m 4 -k 2 -n 0", "not within"),
        ("rule av -m 1000000000 -k 2", "not within"),
        ("rule av -m 4 -k 2 -n 1..1000000000", "at most 10,000 cells"),
        ("rule av -m 1..1000 -k 1..1000", "at most 10,000 cells"),
        ("rule av -m 4 -k 2 --epsilon -1", "negative"),
        ("rule av -m 4 -k 2 --epsilon 1e-400", "100 decimal places"),
        ("rule av -m 4 -k 2 --epsilon x", "must be a number"),
        ("rule av -m 4 -k 2 --time-limit -1", "time limit"),
        ("rule av -m 4 -k 2 -o absent/r.jsonl", "cannot write"),
        ("rule stv -m 4 -k 2", "stv"),
        ("no-lottery --model ranking -m 4 -k 2", "ranking"),
        ("replay absent.json", "absent.json"),
    ],
)
def test_bad_input(words, cause):
    outcome = fairseats_command("hunt", *words.split())
    assert outcome.code == 2
    assert cause in outcome.err
