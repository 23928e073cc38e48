import csv
import json
from pathlib import Path

import pytest

from fairseats.batch import job
from tests.cluster import running_cluster
from tests.fairseats.batch.folders import BLOCKED, STABLE, batch, rows, verdicts, write
from tests.support import ELECTIONS, EXAMPLES, cases, fairseats_command

HALVES = '[{"committee": ["a"], "probability": 0.5}, {"committee": ["c"], "probability": 0.5}]'


@pytest.mark.parametrize(
    "options",
    [
        [],
        ["--committee", "b,c", "-k", "3", "-L", "1"],
        ["--lottery", "halves.json", "--method", "brute"],
        ["--epsilon", "1/10", "--method", "z3"],
        ["--quota", "droop", "--ratio"],
        ["--time-limit", "0"],
    ],
)
def test_each_line_has_what_check_says(options):
    write("halves.json", HALVES)
    outcome = batch(*options, "--json")
    alone = [fairseats_command("check", row["file"], *options, "--json") for row in rows()]
    assert [json.loads(line) for line in outcome.out.splitlines()] == rows()
    assert len(alone) == 2
    assert all(one.json.items() <= row.items() for one, row in zip(alone, rows(), strict=True))
    assert outcome.code == max(one.code for one in alone)


def test_it_takes_every_option_of_check():
    from fairseats.cli import batch, check

    def flags(command):
        return {flag for option in command.params for flag in option.opts if flag[0] == "-"}

    assert flags(check.command) <= flags(batch.command)


def test_bad_files_get_the_errors_of_check_and_stop_nothing():
    write("votes/cut.json", STABLE[:40])
    outcome = batch(paths=["gone.pb", "votes"])
    assert outcome.code == 2
    assert [verdict for _, verdict in verdicts()] == ["error", "blocked", "error", "stable"]
    for row in rows()[::2]:
        assert fairseats_command("check", row["file"]).err == f"error: {row['error']}\n"
        assert row["error"] in outcome.err
    assert "4 files: 1 stable, 1 blocked, 0 undecided, 2 errors." in outcome.out
    assert "2 prefer {c}, threshold 2" in outcome.out


@pytest.mark.parametrize(("name", "told"), [("out.CSV", True), ("out.jsonl", False)])
def test_results_named_like_a_spreadsheet_get_a_notice(name, told):
    outcome = fairseats_command("batch", "votes", "-o", name)
    assert (outcome.code, "add --csv" in outcome.err) == (1, told)


def test_a_crash_is_exit_4_and_stops_nothing(monkeypatch):
    read = job.read_pinned
    monkeypatch.setattr(
        job, "read_pinned", lambda path, **_: read(path) if "stable" in path.name else 1 / 0
    )
    assert batch().code == 4
    assert verdicts() == [("votes/blocked.json", "error"), ("votes/stable.json", "stable")]
    assert "internal error: ZeroDivisionError" in rows()[0]["error"]


def test_notices_are_kept_for_each_file_and_shown_once():
    text = "the committee has 1 member, fewer than the 2 seats"
    for _ in range(2):
        assert batch("--committee", "a").err.count(f"notice: 2 files: {text}") == 1
        assert [row["notices"] for row in rows()] == [[text], [text]]


@pytest.mark.parametrize(
    "options",
    [
        ["--epsilon", "tiny"],
        ["--epsilon", "-1"],
        ["--time-limit", "nan"],
        ["-k", "0"],
        ["-L", "0"],
        ["--costs", "-k", "2"],
        ["--costs", "--quota", "droop"],
        ["--encoding", "klingon"],
        ["--lottery", "missing.json"],
        ["--lottery", "halves.json", "--committee", "a"],
        ["--lottery", "halves.json", "--csv", "halves.json"],
        ["--csv", "votes/stable.json"],
        ["--csv", "results.jsonl"],
        ["--csv", "missing/table.csv"],
        ["--html", "votes/stable.json"],
        ["-o", "votes/stable.json"],
        ["-o", "halves.json"],
        ["--workers", "0"],
        ["--utility", "cost", "-k", "2"],
        ["--axioms", "jr,fair"],
        ["--weights", "missing.dat"],
        ["--weights", "halves.json", "--no-weights"],
        ["--weights", "halves.json", "--csv", "halves.json"],
        ["--weight-column", "n", "--no-weights"],
    ],
)
def test_senseless_options_change_no_file(options, folder):
    def everything():
        return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}

    write("halves.json", HALVES)
    batch()
    before = everything()
    outcome = batch(*options)
    assert (outcome.code, outcome.out) == (2, "")
    assert everything() == before


def test_certificates_and_pages_of_files_with_one_name_stay_apart():
    write("votes/other/stable.json", BLOCKED)
    batch("--certificate", "out/proofs", "--html", "out")
    assert len(rows()) == 3
    for row in rows():
        claim = fairseats_command("verify", row["file"], row["certificate"], "--json").json["claim"]
        assert claim["verdict"] == row["verdict"]
        page = Path(row["html"]).read_text(encoding="utf-8")
        assert f"its own share ({row['verdict']}" in page
        assert f"fairseats verify {row['file']} {row['certificate']}" in page


def test_a_long_batch_shows_what_needs_attention():
    for number in range(101):
        write(f"votes/copy{number}.json", STABLE)
    write("votes/z\x1b[2J.json", "")
    outcome = batch()
    assert outcome.out.splitlines()[2].startswith("votes/z\\x1b[2J.json")
    assert "… and 4 more" in outcome.out
    assert "\x1b" not in outcome.out + outcome.err


def test_clusters_give_the_same_bytes_though_workers_cannot_see_the_files(folder):
    def run(*where):
        options = ["--lottery", "halves.json", "--certificate", "out", "--html", "out"]
        assert batch(*options, *where).code == 2
        made = {path: path.read_bytes() for path in [Path("results.jsonl"), *Path("out").iterdir()]}
        for path in made:
            path.unlink()
        return made

    write("halves.json", HALVES)
    write("votes/cut.json", STABLE[:40])
    for name in ("stakes.cat", "stakes.dat"):
        text = (EXAMPLES / "weighted" / name).read_text()
        write(f"votes/{name}", text.replace("North", "a").replace("West", "c"))
    expected = run()
    assert len(expected) == 7 and b"70000000000005334" in expected[Path("results.jsonl")]
    assert run("--workers", "2") == expected
    with running_cluster(folder / "elsewhere") as (address, _):
        assert run("--scheduler", address) == expected


def test_every_example_format_survives_the_journey_to_a_worker():
    batch(paths=[EXAMPLES / "formats"])
    assert len(rows()) == len(list((EXAMPLES / "formats").iterdir()))
    assert all("verdict" in row or "records no result" in row["error"] for row in rows())


@pytest.mark.parametrize("options", [[], ["--costs", "--ratio"], ["--utility", "cost"]])
def test_the_question_is_named_in_every_output(options):
    outcome = batch(
        *options,
        "--csv",
        "table.csv",
        paths=[EXAMPLES / "budgets" / name for name in ("harbour.pb", "old-town.pb")],
    )
    table = csv.DictReader(Path("table.csv").read_text(encoding="utf-8-sig").splitlines())
    assert len(rows()) == 2
    for row, record in zip(rows(), table, strict=True):
        assert (
            fairseats_command("check", row["file"], *options, "--json").json.items() <= row.items()
        )
        assert record["utility"] == ("cost" if "cost" in options else "count")
        assert (record["costs"], record["costs_ignored"]) == (
            ("true", "false") if options else ("false", "true")
        )
        assert (record["spent"], record["L"]) == (row.get("spent", ""), "")
        assert record["ratio_blocker"] == " | ".join(row.get("ratio_blocker", ()))
    assert ("Costs were ignored in 2 files" in outcome.out) == (not options)


def test_axioms_get_a_column_each_and_may_not_fit_every_file():
    write("votes/ranks.json", STABLE.replace("approves", "ranks"))
    outcome = batch("--axioms", "EJR+, psc", "--axioms", "jr", "--csv", "table.csv")
    table = csv.DictReader(Path("table.csv").read_text(encoding="utf-8-sig").splitlines())
    assert [(record["jr"], record["ejr+"], record["psc"]) for record in table] == [
        ("fails", "fails", "left out"),
        ("left out", "left out", "holds"),
        ("holds", "holds", "left out"),
    ]
    assert outcome.out.split()[:5] == ["File", "Verdict", "jr", "ejr+", "psc"]
    assert "jr: holds in 1, fails in 1, left out in 1." in outcome.out
    assert "psc is left out: it is defined only for rankings" in outcome.err
    assert rows()[0]["axioms"]["jr"]["witness"]["candidates"] == ["c"]


def test_an_axiom_that_fails_is_exit_1_even_where_the_check_is_relaxed():
    assert batch("--epsilon", "5").code == 0
    assert batch("--epsilon", "5", "--axioms", "jr").code == 1


def test_weights_are_no_election_and_their_errors_name_the_real_file():
    write("votes/stakes.cat", (EXAMPLES / "weighted" / "stakes.cat").read_text())
    write("votes/stakes.dat", "3: 5\n")
    for paths in (["votes"], ["votes/stakes.dat", "votes"]):
        outcome = batch(paths=paths)
        assert len(rows()) == 3 and "not named like" not in outcome.err
        assert fairseats_command("check", "votes/stakes.cat").err in outcome.err


def test_a_page_has_the_notices_and_no_folder_of_the_worker():
    write("stakes/e.cat", (EXAMPLES / "weighted" / "stakes.cat").read_text())
    batch("--committee", "North", "--html", "out", paths=["stakes"])
    page = Path(rows()[0]["html"]).read_text(encoding="utf-8")
    assert "voters count equally" in page
    assert "fairseats-" not in page


@pytest.mark.shared
def test_real_budgets_get_their_known_verdicts():
    known = {
        str(ELECTIONS / case["election"]): case["verdict"]
        for case in cases("costs")
        if "gdynia" in case["election"]
    }
    assert batch("--costs", paths=known).code == 1
    assert dict(verdicts()) == known
