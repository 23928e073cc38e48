import json

import pytest

from tests.support import fairseats_command as run


@pytest.fixture(autouse=True)
def instances(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert run("instance", "example-1", "-o", "cycles.json").code == 0
    assert run("instance", "pav-family", "-P", 12, "-o", "family.json").code == 0


def test_core_is_the_default_and_its_certificate_verifies():
    outcome = run("committee", "family.json", "--certificate", "proof.json", "--json")
    assert outcome.code == 0
    assert outcome.json.items() >= {"rule": "core", "verdict": "stable", "certified": True}.items()
    assert len(outcome.json["committee"]) == 30
    assert run("verify", "family.json", "proof.json").code == 0


def test_core_reports_its_ratio_when_asked():
    outcome = run("committee", "cycles.json", "-k", 4, "--ratio", "--json")
    assert (outcome.code, outcome.json["ratio"]) == (0, "2/3")


def test_pav_exits_blocked_and_says_what_its_optimality_rests_on():
    outcome = run("committee", "family.json", "--rule", "pav")
    assert outcome.code == 1
    assert "rests on HiGHS" in outcome.out
    assert "Blocked" in outcome.out
    assert run("committee", "cycles.json", "--rule", "cc", "--json").json["optimality"] == "exact"


def test_three_reports_its_case():
    assert "Case 1 applied" in run("committee", "family.json", "-k", 3, "--rule", "three").out
    outcome = run("committee", "family.json", "-k", 2, "--rule", "three", "--json")
    assert (outcome.code, outcome.json["case"]) == (0, None)


def test_no_stable_committee_points_to_lottery(tmp_path):
    outcome = run("committee", "cycles.json", "--certificate", "proof.json")
    assert outcome.code == 1
    assert "No stable committee exists" in outcome.out
    assert "fairseats lottery" in outcome.out
    assert "was not written" in outcome.err
    assert not (tmp_path / "proof.json").exists()
    outcome = run("committee", "cycles.json", "--json")
    expected = {"committee": None, "verdict": "blocked", "seats": 3, "certified": False}
    assert outcome.code == 1
    assert outcome.json.items() >= expected.items()


@pytest.mark.parametrize("rule", ["core", "pav", "av"])
def test_no_time_is_undecided(rule):
    arguments = ("committee", "family.json", "--rule", rule, "--time-limit", 0)
    assert run(*arguments).out.startswith("Undecided")
    outcome = run(*arguments, "--json")
    assert (outcome.code, outcome.json["verdict"]) == (3, "undecided")


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        (["cycles.json", "--rule", "seqpav"], "--approve-top"),
        (["cycles.json", "--rule", "three"], "--rule core"),
        (["family.json", "--rule", "three"], "at most 3 seats, not 30; use --rule core"),
        (["cycles.json", "-k", 7], "cycles.json: the number of seats"),
        (["cycles.json", "--certificate", "cycles.json"], "also an input"),
    ],
)
def test_refusals_say_what_to_do(arguments, advice):
    outcome = run("committee", *arguments)
    assert (outcome.code, outcome.out) == (2, "")
    assert advice in outcome.err


def test_approve_top_opens_the_approval_rules_to_rankings():
    outcome = run("committee", "cycles.json", "--rule", "av", "--approve-top", 2, "--json")
    assert outcome.json["committee"] == ["a", "b", "c"]


def test_an_instance_is_printed_or_saved_alike(tmp_path):
    assert run("instance", "example-1").json == json.loads((tmp_path / "cycles.json").read_text())


def test_the_family_records_the_committee_of_pav():
    assert run("check", "family.json").code == 1


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["pav-family"], "needs -P"),
        (["pav-family", "-P", 10], "multiple of 4"),
        (["pav-family", "-P", -(10**9)], "multiple of 4"),
        (["pav-family", "-P", 10**9], "too many candidates"),
        (["example-1", "-P", 8], "belongs to pav-family"),
    ],
)
def test_a_bad_instance_is_refused(arguments, cause):
    outcome = run("instance", *arguments)
    assert outcome.code == 2
    assert cause in outcome.err
