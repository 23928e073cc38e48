"""Budgets on the command line: choosing within one, and naming the question that was answered."""

import json
import re
import shutil
from fractions import Fraction
from pathlib import Path

import pytest

from fairseats.reports.outcome import follow_up
from tests.support import EXAMPLES
from tests.support import fairseats_command as run

TOWN = "alderford.pb"
RECORDED = set("12345")
FRACTION = re.compile(r"\d/\d")


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    shutil.copytree(EXAMPLES / "budgets", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)


def budget(projects, votes, total, kind="approval"):
    """A Pabulib file from (cost, selected) pairs, whose ids are 1, 2, …."""
    rows = [f"{number};{cost};{mark}" for number, (cost, mark) in enumerate(projects, 1)]
    ballots = [f"{number};{vote}" for number, vote in enumerate(votes)]
    head = ["META", "key;value", f"budget;{total}", f"vote_type;{kind}"]
    columns = "voter_id;vote" + ";points" * (kind == "cumulative")
    lines = [*head, "PROJECTS", "project_id;cost;selected", *rows, "VOTES", columns, *ballots]
    Path("made.pb").write_text("\n".join(lines) + "\n")
    return "made.pb"


@pytest.mark.parametrize("options", [["--costs"], ["--utility", "cost"], ["--near"]])
def test_a_selection_is_within_the_budget_and_verifies(options):
    outcome = run("committee", TOWN, *options, "--certificate", "proof.json", "--json")
    keys = outcome.json
    assert (outcome.code, outcome.err, keys["overspent"], keys["certified"]) == (0, "", False, True)
    assert keys["standard"]["costs"] is True
    assert keys["standard"]["utility"] == ("cost" if "cost" in options else "count")
    assert ("kept" in keys) == ("--near" in options)
    members = ",".join(keys["committee"])
    assert run("verify", TOWN, "proof.json", "--stable", "--committee", members).code == 0


def test_near_says_what_comes_in_goes_out_and_is_kept():
    keys = run("committee", TOWN, "--costs", "--near", "--json").json
    assert set(keys["committee"]) == RECORDED.union(keys["added"]).difference(keys["removed"])
    assert (keys["added"], keys["removed"], keys["optimality"]) == (["7", "8"], ["3"], "exact")
    assert Fraction(keys["kept"]) == Fraction(505, 590)
    text = run("committee", TOWN, "--near").out
    assert "Goes out:\n  Floodlights for the town hall [3]: 85,000 EUR\n" in text
    assert "Kept: 85.6% of the recorded spending, and 4 of its 5 projects." in text


def test_a_stable_result_is_kept_whole():
    keys = run("committee", "old-town.pb", "--near", "--json").json
    assert (keys["added"], keys["removed"], keys["kept"]) == ([], [], "1")


def test_an_overspent_result_is_brought_within_the_budget():
    source = budget([("60.5", 1), ("40.25", 1), (0, 0), (500, 1)], ["1,2,3,4"], 100)
    keys = run("committee", source, "--near", "--json").json
    assert (keys["committee"], keys["removed"], keys["spent"]) == (["1", "3"], ["2", "4"], "121/2")


@pytest.mark.parametrize(
    "options", [["--costs"], ["--near"], ["--costs", "--rule", "av", "--ratio"]]
)
def test_a_selection_may_be_empty(options):
    source = budget([(200, 1), (10, 0)], ["1"], 100)
    outcome = run("committee", source, *options, "--certificate", "proof.json", "--html", "a.html")
    assert outcome.code == 0
    assert "nothing: no project that somebody voted for fits" in outcome.out
    assert run("verify", source, "proof.json").code == 0
    assert run("committee", source, *options, "--json").json["committee"] == []


@pytest.mark.parametrize(
    ("kind", "votes"), [("ordinal", ["1,2", "2,1", "3"]), ("cumulative", ["1,2;3,1", "2;4", "3;4"])]
)
def test_rankings_and_points_get_a_selection_too(kind, votes):
    source = budget([(50, 1), (50, 1), (30, 0)], votes, 100, kind)
    keys = run("committee", source, "--near", "--json").json
    assert (keys["verdict"], keys["added"], keys["kept"]) == ("stable", ["3"], "1/2")


def test_av_with_costs_is_the_usual_rule_of_cities():
    outcome = run("committee", TOWN, "--costs", "--rule", "av", "--json")
    assert (outcome.code, set(outcome.json["committee"])) == (1, RECORDED)


@pytest.mark.parametrize(
    ("options", "advice"),
    [
        (["--costs", "--rule", "pav"], "use --rule core or av"),
        (["--near", "--rule", "av"], "leave out --rule av"),
        (["--near", "-k", 2], "leave out -k"),
        (["--costs", "--quota", "droop"], "Droop"),
        (["--costs", "--epsilon", "-1"], "negative"),
    ],
)
def test_refusals_say_what_to_do(options, advice):
    outcome = run("committee", TOWN, *options)
    assert (outcome.code, outcome.out) == (2, "")
    assert advice in outcome.err


def test_near_needs_a_recorded_result():
    outcome = run("committee", budget([(5, 0)], ["1"], 10), "--near")
    assert (outcome.code, "records none" in outcome.err) == (2, True)


def test_quota_and_epsilon_reach_the_certificate():
    source = EXAMPLES / "town.json"
    run("committee", source, "--quota", "droop", "--epsilon", "0.5", "--certificate", "proof.json")
    claim = run("verify", source, "proof.json", "--json").json["claim"]
    assert (claim["quota"], claim["epsilon"]) == ("droop", "1/2")


def test_where_none_is_stable_it_says_so_and_why():
    election = json.loads((EXAMPLES / "two-cycles.json").read_text())
    Path("cycles.json").write_text(
        json.dumps({**election, "costs": dict.fromkeys("abcdef", 5), "budget": 15})
    )
    outcome = run("committee", "cycles.json", "--costs")
    assert outcome.code == 1
    assert "No stable selection exists.\nShown: every selection" in outcome.out
    keys = run("committee", "cycles.json", "--costs", "--json").json
    assert (keys["committee"], keys["spent"], keys["standard"]["costs"]) == (None, None, True)


def test_an_undecided_repair_names_its_question():
    outcome = run("committee", TOWN, "--near", "--epsilon", "0.1", "--time-limit", 0, "--json")
    standard = {"quota": "hare", "epsilon": "1/10", "L": None, "costs": True, "utility": "count"}
    assert (outcome.code, outcome.json["standard"], outcome.json["kept"]) == (3, standard, None)


def test_a_committee_for_seats_says_when_it_overspends():
    outcome = run("committee", TOWN, "-k", 9, "--json")
    assert re.search(r"costs [\d,]+ EUR, over the budget of 600,000 EUR", outcome.err)
    assert "It overspends" in run("committee", TOWN, "-k", 9).out
    assert "over the budget" not in run("committee", TOWN, "-k", 1).err


@pytest.mark.parametrize("command", ["check", "axioms"])
def test_overspending_is_given_in_money(command):
    outcome = run(command, TOWN, "--costs", "--committee", "1,2,3,4,5,6,7,8,9")
    assert re.search(r"costs [\d,]+ EUR, over the budget of 600,000 EUR", outcome.err)


@pytest.mark.parametrize("command", ["check", "axioms"])
def test_an_unset_variable_is_no_empty_selection(command):
    outcome = run(command, TOWN, "--costs", "--committee", "")
    assert (outcome.code, "the committee is empty" in outcome.err) == (2, True)


def test_ignored_costs_are_named_in_the_verdict_and_the_budget_judged_beside_it():
    source = budget([(90, 1), (10, 0)], ["1", "1", "1", "2"], 100)
    outcome = run("check", source, "--html", "page.html")
    assert outcome.code == 0
    assert outcome.out.startswith("Stable: with costs ignored, no group")
    assert "Under the budget of 100, it is blocked: 1 of 4 voters prefer 2" in outcome.out
    page = Path("page.html").read_text("utf-8")
    headline = re.search(r'class="banner (\w+)"><p class="headline">([^<]*)', page)
    assert headline[1] == "unsure"
    assert re.match("With costs ignored, no group .* Under the budget, a group could", headline[2])


def test_a_quick_try_may_not_settle_it(monkeypatch):
    monkeypatch.setattr(follow_up, "QUICK_TRY_WORK", 0)
    outcome = run("check", "old-town.pb", "--html", "page.html")
    for text in (outcome.out, Path("page.html").read_text("utf-8")):
        assert "a quick try did not settle it" in text


def test_the_quick_try_keeps_to_the_time_limit():
    assert "a quick try did not settle it" in run("check", "old-town.pb", "--time-limit", 0).out


def test_there_is_no_quick_try_for_json_alone_or_for_equal_costs(monkeypatch):
    monkeypatch.delattr(follow_up, "decide")
    assert run("check", "old-town.pb", "--json").json["verdict"] == "stable"
    assert run("check", budget([(5, 1), (5, 0)], ["1"], 5)).out.startswith("Stable: no group")


@pytest.mark.parametrize("command", [["check", "--costs"], ["committee", "--near"]])
def test_a_budget_has_projects_and_money(command):
    text = run(command[0], TOWN, command[1], "--ratio").out
    assert not re.search("candidate|committee|seat", text.replace("fairseats", ""))
    assert not FRACTION.search(text)
    assert "of the budget of 600,000 EUR" in text


def test_the_ratio_comes_with_the_deviation_that_reaches_it():
    source = budget([(90, 1), (10, 0), (1, 0)], ["1"] * 5 + ["2"] * 4 + ["3", ""], 100)
    text = run("check", source, "--costs", "--ratio").out
    assert "5 of 11 voters (45.5%) got nothing that they voted for." in text
    assert "Stability ratio: about 9.09\nIt is reached by this, which takes 1 of the budget" in text
    assert "1 of 11 voters prefer it:\n  3: 1 (1 vote)\n" in text


def test_a_page_has_the_notices_and_no_absolute_path(tmp_path):
    folder = tmp_path / "my secret"
    folder.mkdir()
    source = Path(budget([(90, 1), (20, 2)], ["1", "2"], 100)).rename(folder / "made.pb")
    proof, html = folder / "proof.json", folder / "page.html"
    outcome = run("check", source, "--costs", "--certificate", proof, "--html", html)
    page = html.read_text("utf-8")
    assert "which counts as funded" in page
    assert "costs 110, over the budget of 100" in page
    assert "fairseats verify made.pb proof.json" in page
    assert "secret" not in page
    assert str(proof) in outcome.out


@pytest.mark.parametrize("command", [["check"], ["committee", "--near"]])
def test_verify_states_the_utility_and_the_ratio_that_were_saved(command):
    options = ["--utility", "cost", "--ratio", "--certificate", "proof.json", "--json"]
    ratio = run(*command, TOWN, *options).json["ratio"]
    text = run("verify", TOWN, "proof.json").out
    assert "Approval voters add up the costs" in text
    assert f"Its stability ratio is exactly {ratio} (" in text


def test_an_empty_selection_is_read_back_wherever_costs_count():
    dear = budget([(5, 0), (7, 0)], ["1", "2"], 4)
    chosen = run("committee", dear, "--costs", "--certificate", "proof.json", "--json")
    assert (chosen.code, chosen.json["committee"]) == (0, [])
    Path("chosen.json").write_text(chosen.out)
    given = "--lottery", "chosen.json"
    assert run("check", dear, "--costs", *given, "--json").json["verdict"] == "stable"
    assert run("check", TOWN, "--utility", "cost", *given, "--json").json["verdict"] == "blocked"
    assert run("verify", dear, "proof.json", "--stable", *given).code == 0
    assert (run("axioms", dear, *given).code, run("axioms", TOWN, *given).code) == (0, 1)
    assert run("batch", dear, "--costs", *given, "--output", "rows.jsonl").code == 0
    by_seats = run("check", dear, "-k", 1, *given)
    assert (by_seats.code, "chosen.json: " in by_seats.err) == (2, True)
    assert "the committee is empty" in by_seats.err


@pytest.mark.parametrize(("chance", "verdict"), [("1/2", "stable"), ("3/5", "blocked")])
def test_a_lottery_may_fund_nothing(chance, verdict):
    """Both voters want the one project, which takes 1.1 of their two shares."""
    lottery = [([], chance), (["1"], str(1 - Fraction(chance)))]
    Path("lottery.json").write_text(json.dumps(lottery))
    election = budget([(11, 0)], ["1", "1"], 20)
    outputs = "--certificate", "proof.json", "--html", "page.html", "--json"
    outcome = run("check", election, "--costs", "--lottery", "lottery.json", *outputs)
    assert outcome.json["verdict"] == verdict
    assert "<li>nothing</li>" in Path("page.html").read_text("utf-8")
    assert run("verify", election, "proof.json", "--lottery", "lottery.json").code == 0


def test_a_lottery_without_entries_is_no_empty_selection():
    Path("lottery.json").write_text('{"lottery": []}')
    outcome = run("check", TOWN, "--costs", "--lottery", "lottery.json")
    assert (outcome.code, "the lottery has no entries" in outcome.err) == (2, True)
