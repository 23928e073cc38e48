import csv
import json

import pytest

import fairseats
from fairseats.checking import deciding
from tests.budget_files import AMSTERDAM, BROOKSIDE, JOZSEFVAROS, MIROW, brookside
from tests.support import EXAMPLES, fairseats_command

COMMENT = "The file says: Two paper ballots arrived late, and are not included."
CHESS = "1 project below the city's minimum score: Chess tables [4] with 3 votes of 5."
PARKS = "58,000 EUR in the category “Parks”, over the city's cap of 55,000 EUR."
COMMANDS = [["show"], ["check", "--costs"], ["check"], ["axioms"], ["committee", "--costs"]]
COMMANDS += [["lottery", "-k", "2"]]


@pytest.mark.parametrize("command", COMMANDS, ids=" ".join)
def test_every_command_gives_them(command):
    text = fairseats_command(*command, BROOKSIDE).out
    caveats = fairseats_command(*command, BROOKSIDE, "--json").json["caveats"]
    assert COMMENT in caveats and all(caveat in text for caveat in caveats)
    assert "minimum score of 5 votes is not applied" in text and "give --eligible-only" in text
    assert "caps on spending for each category (2 in all) are not applied" in text

    narrow = fairseats_command(*command, BROOKSIDE, "--eligible-only")
    assert narrow.code == 0 and "Chess" not in narrow.out and "give --eligible" not in narrow.out
    assert "leaves out 1 project below the city's minimum score of 5 votes" in narrow.out

    plain = EXAMPLES / "budgets" / "alderford.pb"
    assert fairseats_command(*command, plain, "--json").json["caveats"] == []
    assert "Caveats" not in fairseats_command(*command, plain).out


def test_an_ineligible_blocker_keeps_its_verdict_and_gets_a_second():
    outcome = fairseats_command("check", BROOKSIDE, "--costs")
    assert outcome.code == 1
    assert outcome.out.startswith("Blocked: counting projects below the city's minimum score, ")
    assert f"{CHESS}\nAmong the eligible projects, the selection is stable" in outcome.out
    verdict = fairseats.check(fairseats.read(BROOKSIDE), costs=True)
    assert fairseats_command("check", BROOKSIDE, "--costs", "--json").json == verdict.to_json()
    assert verdict.rows()[0]["among_eligible"] == "stable"
    assert "among_eligible=stable" in repr(verdict) and "paper ballots" in verdict._repr_html_()
    narrow = fairseats.read(BROOKSIDE, eligible_only=True)
    assert fairseats.verify(narrow, verdict.among_eligible.certificate).stable


def test_the_second_verdict_may_be_blocked_or_undecided(tmp_path, monkeypatch):
    election = fairseats.read(brookside(tmp_path, ("4;8000", "4;80"), ("3;30000", "3;9000")))
    said = " ".join(fairseats.check(election, ["2"], costs=True).caveats)
    assert CHESS in said and "the selection is still blocked, by " in said
    monkeypatch.setattr(deciding, "ELIGIBLE_WORK", 0)
    verdict = fairseats.check(fairseats.read(BROOKSIDE), costs=True)
    assert (verdict.status, verdict.to_json()["among_eligible"]) == ("blocked", "undecided")
    assert "it was not settled whether the selection is stable" in " ".join(verdict.caveats)


def test_l_and_k_may_exceed_the_eligible_projects():
    verdict = fairseats.check(fairseats.read(BROOKSIDE), costs=True, max_size=4)
    assert verdict.among_eligible.stable
    text = fairseats_command("check", BROOKSIDE, "-k", "4", "--committee", "1,2").out
    assert "the selection under the budget is stable" in text


def test_the_blocker_under_an_ignored_budget_is_qualified_too():
    text = fairseats_command("check", BROOKSIDE).out
    assert f"blocks under the budget includes {CHESS}" in text
    assert "Among the eligible projects, the selection under the budget is stable" in text


def test_a_repair_says_what_it_breaks():
    for more in ([], ["--ratio"]):
        text = fairseats_command("committee", BROOKSIDE, "--near", *more).out
        assert f"The selection includes {CHESS}\nThe selection spends {PARKS}" in text
        assert "Among the eligible projects, the recorded result is stable" in text
    narrow = fairseats_command("committee", BROOKSIDE, "--near", "--eligible-only", "--json").json
    assert (narrow["added"], narrow["removed"], narrow["eligible_only"]) == ([], [], True)


def test_a_cap_may_be_met_but_not_exceeded(tmp_path):
    for cap, broken in ((8000, False), (7999, True)):
        election = fairseats.read(brookside(tmp_path, ("55000,", f"{cap},")))
        caveats = " ".join(fairseats.check(election, costs=True).caveats)
        assert ("The group's list spends 8,000 EUR in the category “Parks”" in caveats) == broken
        assert "The selection spends 50,000 EUR" in caveats and "Culture" not in caveats


def test_each_draw_of_a_lottery_is_held_to_the_caps():
    lottery = {("1", "4"): "1/2", ("2", "3"): "1/2"}
    caveats = fairseats.check(fairseats.read(BROOKSIDE), lottery, costs=True).caveats
    assert f"A draw of the lottery spends {PARKS}" in caveats


def test_a_funded_project_is_eligible_whatever_its_score(tmp_path):
    path = brookside(tmp_path, ("tables;Parks;0", "tables;Parks;2"))
    assert fairseats.read(path, eligible_only=True) == fairseats.read(path)
    text = fairseats_command("check", path, "--costs").out
    assert text.startswith("Stable: no group") and f"The selection includes {CHESS}" in text
    assert "A project that the city funded counts as eligible" in text


def test_axioms_are_judged_again_among_the_eligible():
    findings = fairseats.axioms(fairseats.read(BROOKSIDE))
    second = {
        row["axiom"]: row["among_eligible"] for row in findings.rows() if row["among_eligible"]
    }
    assert findings.verdict == "fails" and second == dict.fromkeys(findings.named("fails"), "holds")
    assert findings.to_json()["axioms"]["jr"]["among_eligible"] == "holds"
    assert any(CHESS in caveat for caveat in findings.caveats)
    narrow = fairseats.axioms(fairseats.read(BROOKSIDE, eligible_only=True))
    assert narrow and narrow.rows()[0]["eligible_only"] and "eligible projects" in repr(narrow)


def test_a_certificate_needs_the_same_projects(tmp_path):
    wide, narrow = tmp_path / "wide.json", tmp_path / "narrow.json"
    fairseats_command("check", BROOKSIDE, "--costs", "--certificate", wide)
    made = fairseats_command(
        "check", BROOKSIDE, "--costs", "--eligible-only", "--certificate", narrow
    )
    assert made.out.endswith("narrow.json --eligible-only\n")
    valid = fairseats_command("verify", BROOKSIDE, narrow, "--eligible-only", "--stable", "--costs")
    assert valid.code == 0 and "Among the eligible projects, the selection {" in valid.out
    assert CHESS in fairseats_command("verify", BROOKSIDE, wide).out
    for arguments, hint in ([narrow], "made with --"), ([wide, "--eligible-only"], "made without"):
        outcome = fairseats_command("verify", BROOKSIDE, *arguments)
        assert outcome.code == 1 and hint in outcome.err
    assert "made with" not in fairseats_command("verify", BROOKSIDE, wide, "--stable").err


def test_the_terminal_is_brief_and_obeys_no_comment(tmp_path):
    comments = " ".join(f"#{n}: \x1b[2J{n} {'word ' * 1000}" for n in range(1, 31))
    path = brookside(tmp_path, ("#1: Two paper", comments))
    brief, full = (fairseats_command(command, path).out for command in ("check", "show"))
    assert len(brief) < 2500 and "in full, see show" in brief and "in full, see --json" in full
    assert "\x1b" not in brief + full
    caveats = fairseats_command("show", path, "--json").json["caveats"]
    assert " ".join(caveats).count("word") == 30_000


def test_an_answer_without_an_outcome_has_them_too(monkeypatch):
    def give_up(*_, **__):
        raise fairseats.Undecided("the time limit was reached")

    monkeypatch.setattr("fairseats.cli.committee.choose", give_up)
    assert COMMENT in fairseats_command("committee", BROOKSIDE, "--costs").out
    assert COMMENT in fairseats_command("committee", BROOKSIDE, "--costs", "--json").json["caveats"]


def test_a_batch_has_them_and_adds_them_to_older_results(tmp_path):
    results, table = tmp_path / "results.jsonl", tmp_path / "results.csv"
    command = "batch", BROOKSIDE, "--costs", "--ratio", "-o", results
    text = fairseats_command(*command, "--csv", table).out
    assert "stable among the eligible projects" in text and "caveats for 1 file" in text
    (cells,) = csv.DictReader(table.read_text("utf-8-sig").splitlines())
    assert cells["among_eligible"] == "stable" and COMMENT in cells["caveats"]

    row = json.loads(results.read_text("utf-8"))
    older = {key: row[key] for key in row if key not in ("caveats", "among_eligible")}
    results.write_text(json.dumps({**older, "mark": 1}) + "\n")
    assert "kept 1 result" in fairseats_command(*command).err
    assert json.loads(results.read_text("utf-8")) == {**row, "mark": 1}
    assert fairseats_command(*command, "--eligible-only").code == 0


def test_a_batch_judges_older_witnesses_again(tmp_path):
    results = tmp_path / "results.jsonl"
    command = "batch", BROOKSIDE, "--costs", "--axioms", "pareto", "-o", results
    fairseats_command(*command)
    row = json.loads(results.read_text("utf-8"))
    assert "Among the eligible projects, pareto holds." in row["caveats"]
    results.write_text(json.dumps({key: row[key] for key in row if key != "caveats"}) + "\n")
    fairseats_command(*command)
    assert json.loads(results.read_text("utf-8")) == row


def test_a_solver_is_judged_with_or_without_the_minimum(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "city.py").write_text("def solve(*_):\n    return ['1', '2']\n")
    command = "hunt", "solver", "--function", "city.py:solve", "--election", BROOKSIDE, "--costs"
    wide, narrow = fairseats_command(*command), fairseats_command(*command, "--eligible-only")
    assert wide.code == 1 and "minimum score of 5 votes is not applied" in wide.err
    assert narrow.code == 0 and "among its eligible projects" in narrow.out


def test_a_batch_makes_an_older_page_again(tmp_path):
    results = tmp_path / "results.jsonl"
    command = "batch", BROOKSIDE, "--costs", "-o", results, "--html", tmp_path / "pages"
    fairseats_command(*command)
    row, (page,) = json.loads(results.read_text("utf-8")), (tmp_path / "pages").iterdir()
    del row["caveats"]
    results.write_text(json.dumps(row) + "\n")
    page.write_text("older")
    fairseats_command(*command)
    assert "Two paper ballots" in page.read_text("utf-8")


@pytest.mark.shared
def test_the_cities():
    mirow = fairseats_command("check", MIROW, "--costs")
    assert mirow.code == 1 and "with 147 points of 300" in mirow.out
    assert fairseats_command("check", MIROW, "--costs", "--eligible-only").code == 0
    assert "half the votes are cast on paper" in fairseats_command("check", JOZSEFVAROS).out
    answer = fairseats_command("committee", AMSTERDAM, "--costs", "--json").json
    broken = [text.split("“")[1].split("”")[0] for text in answer["caveats"] if "cap of" in text]
    assert broken == ["Eenzaamheid", "Rattenpreventie", "Sportactiviteiten"]
