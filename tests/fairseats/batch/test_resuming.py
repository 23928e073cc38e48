import shutil
from pathlib import Path

import pytest

from fairseats.batch import job, run
from tests.fairseats.batch.folders import BLOCKED, STABLE, batch, rows, verdicts, write
from tests.support import ROOT

BOTH = ["blocked.json", "stable.json"]


@pytest.fixture
def rechecked(checked):
    def rerun(*arguments, **paths):
        checked.clear()
        batch(*arguments, **paths)
        return checked

    return rerun


def test_a_rerun_checks_nothing_and_changes_nothing(checked):
    first, before = batch(), Path("results.jsonl").read_bytes()
    second = batch()
    assert checked == BOTH
    assert (second.code, second.out) == (first.code, first.out)
    assert "kept 2 results" in second.err
    assert Path("results.jsonl").read_bytes() == before


def test_a_changed_file_is_checked_again_and_keeps_one_line(rechecked):
    batch()
    write("votes/blocked.json", STABLE)
    assert rechecked() == ["blocked.json"]
    assert verdicts() == [("votes/blocked.json", "stable"), ("votes/stable.json", "stable")]


@pytest.mark.parametrize(
    "option",
    [
        "--committee=a,c",
        "-k3",
        "-L1",
        "--epsilon=0",
        "--quota=droop",
        "--costs",
        "--ratio",
        "--method=brute",
        "--approve-top=1",
        "--ballots=approval",
        "--encoding=cp1250",
    ],
)
def test_changed_options_are_checked_again(option, rechecked):
    batch()
    assert rechecked(option) == BOTH
    assert rechecked() == BOTH
    assert len(rows()) == 2


def test_the_lottery_counts_by_its_content(rechecked):
    write("votes/lottery.json", '["a", "c"]')
    assert batch("--lottery", "votes/lottery.json").code == 0
    assert rechecked("--lottery", "votes/lottery.json") == []
    write("votes/lottery.json", '["a", "b"]')
    assert rechecked("--lottery", "votes/lottery.json") == BOTH


def test_another_release_checks_again(rechecked, monkeypatch):
    batch()
    monkeypatch.setattr(run, "version", lambda _: "99")
    assert rechecked() == BOTH


def test_only_more_time_retries_and_only_what_ran_out_of_it(rechecked):
    assert batch("--time-limit", "0").code == 3
    assert rechecked("--time-limit", "0") == []
    assert rechecked("--time-limit", "600") == BOTH
    assert rechecked("--time-limit", "0") == rechecked() == []


def test_errors_are_always_retried(rechecked):
    write("votes/empty.json", "")
    batch()
    assert rechecked() == ["empty.json"]
    assert len(rows()) == 3


def test_an_interrupted_run_keeps_what_it_finished(rechecked, monkeypatch):
    read = job.read

    def interrupt(path, **reading):
        if path.name == "stable.json":
            assert verdicts() == [("votes/blocked.json", "blocked")]
            raise KeyboardInterrupt
        return read(path, **reading)

    with monkeypatch.context() as patch:
        patch.setattr(job, "read", interrupt)
        assert batch().code == 130
    assert rechecked() == ["stable.json"]


def test_another_spelling_of_a_path_is_the_same_file(rechecked, folder):
    batch()
    assert rechecked(paths=[folder / "votes", "./votes/stable.json"]) == []
    assert [row["file"] for row in rows()] == [str(folder / "votes" / name) for name in BOTH]


def test_files_outside_this_run_keep_their_lines_but_do_not_count():
    batch()
    outcome = batch(paths=["votes/stable.json"])
    assert outcome.code == 0
    assert "1 file not in this run" in outcome.err
    assert len(rows()) == 2


def test_a_missing_output_is_made_again_and_a_stale_one_removed(rechecked):
    outputs = ["--certificate", "out", "--html", "out"]
    batch()
    assert rechecked(*outputs) == BOTH
    assert rechecked(*outputs) == []
    Path(rows()[0]["certificate"]).unlink()
    assert rechecked(*outputs) == ["blocked.json"]
    write("votes/stable.json", BLOCKED[:40])
    batch(*outputs)
    assert [path.name.partition(".")[0] for path in Path("out").iterdir()] == ["blocked"] * 2


def test_results_stored_in_format_1_still_resume(checked, monkeypatch):
    stored = ROOT / "tests" / "stored" / "batch-1.jsonl"
    shutil.copy(stored, "results.jsonl")
    monkeypatch.setattr(run, "version", lambda _: "0.1.0")
    outcome = batch("--epsilon", "0", "--quota", "droop", paths=["votes", "gone.pb"])
    assert checked == []
    assert "3 files: 1 stable, 1 blocked, 0 undecided, 1 error." in outcome.out
    assert Path("results.jsonl").read_bytes() == stored.read_bytes()
