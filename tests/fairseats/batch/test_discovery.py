import os

import pytest

from fairseats.batch.discovery import find_elections
from tests.fairseats.batch.folders import STABLE, batch, rows, verdicts, write
from tests.support import fairseats_command

BOTH = ["votes/blocked.json", "votes/stable.json"]


def test_folders_are_searched_deeply_in_order_and_in_any_case():
    wanted = ["votes/A.PB", "votes/a/b/c.Abc.Yaml"]
    clutter = ["votes/.git/x.json", "votes/._A.PB", "votes/~$open.xlsx", "votes/__MACOSX/A.pb"]
    for name in (*wanted, *clutter):
        write(name, STABLE)
    assert find_elections(["votes"]) == wanted + BOTH


def test_other_files_are_passed_over_aloud_unless_named():
    write("votes/notes.md", "hello")
    assert "passed over 1 file not named like an election, such as notes.md" in batch().err
    assert find_elections(["votes/notes.md"]) == ["votes/notes.md"]


def test_loops_and_pipes_do_not_hang_and_a_broken_link_is_an_error():
    os.symlink(".", "votes/loop")
    os.symlink("nowhere", "votes/torn.pb")
    os.mkfifo("votes/pipe.pb")
    assert batch().code == 2
    assert [file for file, _ in verdicts()] == [*BOTH, "votes/torn.pb"]


def test_a_folder_that_cannot_be_listed_is_an_error(monkeypatch):
    def listdir(path, real=os.listdir):
        if path == "votes/locked":
            raise PermissionError
        return real(path)

    os.mkdir("votes/locked")
    monkeypatch.setattr(os, "listdir", listdir)
    assert batch().code == 2
    assert rows()[1]["error"] == "votes/locked: cannot list this folder"


@pytest.mark.parametrize("named", [False, True])
def test_outputs_of_this_run_and_earlier_ones_are_not_elections(named):
    batch("-o", "votes/old.json", "--csv", "votes/t.csv", "--certificate=votes", "--html=votes")
    fairseats_command("lottery", "votes/stable.json", "-o", "votes/lottery.json")
    everything = sorted(f"votes/{name}" for name in os.listdir("votes"))
    assert len(everything) == 9
    assert find_elections(everything if named else ["votes"]) == BOTH


def test_finding_nothing_is_bad_input():
    os.mkdir("empty")
    outcome = batch(paths=["empty"])
    assert outcome.code == 2
    assert "no election files" in outcome.err
    assert not os.path.exists("results.jsonl")


def test_a_file_of_any_name_is_read_if_its_path_is_given():
    write("votes/ward.dat", STABLE)
    write("votes/weights.dat", "# DATA TYPE: dat\n1: 5\n")
    assert "give its own path" in batch().err
    assert batch(paths=["votes/ward.dat", "votes/weights.dat"]).code == 0
