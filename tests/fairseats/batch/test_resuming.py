import json
import shutil
from pathlib import Path

import pytest

import fairseats
from fairseats.batch import job, run
from tests.fairseats.batch.folders import BLOCKED, STABLE, batch, rows, verdicts, write
from tests.support import EXAMPLES, ROOT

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
        "--utility=cost",
        "--columns=a,b",
        "--ignore-columns=c",
        "--weight-column=n",
        "--no-weights",
        "--eligible-only",
        "--axioms=jr",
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
    read = job.read_pinned

    def interrupt(path, **reading):
        if path.name == "stable.json":
            assert verdicts() == [("votes/blocked.json", "blocked")]
            raise KeyboardInterrupt
        return read(path, **reading)

    with monkeypatch.context() as patch:
        patch.setattr(job, "read_pinned", interrupt)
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


@pytest.fixture
def searched(monkeypatch):
    """The names of the files whose verdict was searched for."""
    names, search = [], job._checked

    def spy(task, *arguments):
        names.append(Path(task.file).name)
        return search(task, *arguments)

    monkeypatch.setattr(job, "_checked", spy)
    return names


def test_results_stored_in_format_1_still_resume(searched, checked):
    shutil.copy(ROOT / "tests" / "stored" / "batch-1.jsonl", "results.jsonl")
    stored = rows()
    standard = {"quota": "droop", "epsilon": "0", "L": None, "costs": False, "utility": "count"}
    added = {"standard": standard, "decided_by": "0.1.0", "version": fairseats.__version__}
    added["caveats"] = []
    for _ in range(2):
        outcome = batch("--epsilon", "0", "--quota", "droop", paths=["votes", "gone.pb"])
        assert (searched, checked) == ([], BOTH)
        assert "3 files: 1 stable, 1 blocked, 0 undecided, 1 error." in outcome.out
        assert "kept 2 results" in outcome.err
        assert rows() == [stored[0] | added, stored[1] | added, stored[2]]


def test_a_result_on_a_table_is_kept_only_if_it_says_how_the_table_was_read(rechecked):
    Path("e.csv").write_text("a,b\nx,\n,x\n")
    arguments, paths = ("--committee", "a"), {"paths": ["e.csv"]}
    batch(*arguments, **paths)
    (row,) = rows()
    assert "--layout" in row.pop("read_as") and not rechecked(*arguments, **paths)
    Path("results.jsonl").write_text(json.dumps(row) + "\n")
    assert rechecked(*arguments, **paths) == ["e.csv"]


BUDGET = (EXAMPLES / "budgets" / "harbour.pb").read_text(encoding="utf-8")
STAKES = {end: (EXAMPLES / "weighted" / f"stakes.{end}").read_text() for end in ("cat", "dat")}


@pytest.mark.parametrize(
    ("name", "text", "options", "kept"),
    [
        ("e.pb", BUDGET, ["--costs"], True),
        ("e.pb", BUDGET, ["--costs", "--certificate=out"], True),
        ("e.pb", BUDGET, ["--costs", "--html=out"], False),
        ("e.pb", BUDGET, ["--costs", "--ratio"], False),
        ("e.pb", BUDGET.replace(";0\n", ";2\n", 1), ["--costs"], False),
        ("e.cat", STAKES["cat"], ["--committee=1"], False),
        ("e.blt", "2 1\n[droop]\n(a) 2 1 0\n(b) 1 0\n0\nA\nB\nT\n", ["--committee=1"], False),
        ("e.csv", "a,b\nx,\n,x\n", ["--committee=a"], False),
    ],
)
def test_the_first_release_is_believed_only_where_it_read_alike(
    searched, name, text, options, kept
):
    write(name, text)
    write("stakes.dat", STAKES["dat"])
    batch(*options, paths=[name])
    (fresh,) = rows()
    later = ("standard", "spent", "overspent", "ratio_blocker", "related_sha256", "read_as")
    stored = {key: value for key, value in fresh.items() if key not in later}
    write("results.jsonl", json.dumps({**stored, "notices": [], "version": "0.1.0"}) + "\n")
    searched.clear()
    batch(*options, paths=[name])
    assert searched == [name] * (not kept)
    assert rows() == [fresh | {"decided_by": "0.1.0"} if kept else fresh]
    assert "certificate" not in fresh or Path(fresh["certificate"]).exists()


def test_a_changed_companion_is_a_changed_file(rechecked):
    def voters(*options):
        assert rechecked("--committee=1", *options, paths=["stakes"]) == ["stakes.cat"]
        assert rechecked("--committee=1", *options, paths=["stakes"]) == []
        return int(rows()[0]["voters"]) % 10**6

    write("stakes/stakes.cat", STAKES["cat"])
    assert voters() == 6
    write("stakes/stakes.dat", STAKES["dat"])
    assert voters() == 5334
    write("stakes/stakes.dat", STAKES["dat"].replace(": 12", ": 13"))
    assert voters() == 5335
    assert voters("--no-weights") == 6
    for weight in (14, 15):
        write("stakes/other.csv", STAKES["dat"].replace(": 12", f": {weight}"))
        assert voters("--weights=stakes/other.csv") == 5322 + weight
    Path("stakes/other.csv").unlink()
    Path("stakes/stakes.dat").unlink()
    assert voters() == 6


def test_more_time_retries_an_undecided_axiom(rechecked):
    batch("--axioms=jr", "--time-limit=60")
    first, second = rows()
    first |= {"axioms": {"jr": {"verdict": "undecided"}}, "time_limit": 60}
    write("results.jsonl", f"{json.dumps(first)}\n{json.dumps(second)}\n")
    assert batch("--axioms=jr", "--time-limit=60").code == 3
    assert rechecked("--axioms=jr", "--time-limit=61") == ["blocked.json"]
