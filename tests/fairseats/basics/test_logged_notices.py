import gc
import logging
from dataclasses import replace
from fractions import Fraction

import pytest

import fairseats
from fairseats.basics import notices
from tests.budget_files import BROOKSIDE, brookside
from tests.support import EXAMPLES, fairseats_command

IGNORED = "project costs are ignored: each project takes one seat (see check --costs)"


def test_a_notice_names_its_file_and_comes_once_for_each_election(caplog):
    other = EXAMPLES / "budgets" / "alderford.pb"
    elections = [fairseats.read(BROOKSIDE), fairseats.read(other)]
    for election in elections * 3:
        fairseats.check(election)
        fairseats.axioms(election, costs=False, only="jr")
        fairseats.stable_lottery(election, 1)
    assert caplog.messages == [f"{BROOKSIDE}: {IGNORED}", f"{other}: {IGNORED}"]
    fairseats.check(fairseats.read(BROOKSIDE))
    assert len(caplog.messages) == 3


def test_a_check_does_not_use_up_the_notices_of_verify(caplog):
    election = fairseats.read(BROOKSIDE)
    certificate = fairseats.check(election).certificate
    caplog.clear()
    for _ in range(2):
        fairseats.verify(election, certificate)
    assert caplog.messages == [f"{BROOKSIDE}: {IGNORED}"]


def test_a_hidden_notice_is_not_used_up(caplog):
    election = fairseats.read(BROOKSIDE)
    with caplog.at_level(logging.ERROR, "fairseats"):
        fairseats.check(election)
    fairseats.check(election)
    assert len(caplog.messages) == 1


def test_another_package_s_profile_is_named_and_remembered(caplog, tmp_path):
    from pabutools.election import parse_pabulib

    path = brookside(tmp_path, ("Culture;1", "Culture;2"))
    instance, profile = parse_pabulib(str(path))
    for _ in range(2):
        fairseats.check((instance, profile))
    assert [text.partition(": ")[0] for text in caplog.messages] == [str(path)] * 2


def test_nothing_is_remembered_of_an_election_that_is_gone():
    election = fairseats.read(BROOKSIDE)
    fairseats.check(election)
    key = id(election), ""
    assert notices._logged[key]
    del election
    gc.collect()
    assert key not in notices._logged


def test_a_command_names_no_file_and_always_gives_its_notices():
    for _ in range(2):
        assert fairseats_command("check", BROOKSIDE).err == f"notice: {IGNORED}\n"


def test_a_selection_in_python_says_which_rules_it_breaks(caplog):
    assert fairseats.stable_committee(fairseats.read(BROOKSIDE), near=True) == ["1", "2", "4"]
    assert "3 votes of 5" in caplog.text and "over the city's cap" in caplog.text
    caplog.clear()
    fairseats.stable_lottery(fairseats.read(BROOKSIDE), 4)
    assert "3 votes of 5" in caplog.text


def test_verify_says_why_the_projects_may_differ(caplog):
    narrow = fairseats.check(fairseats.read(BROOKSIDE, eligible_only=True), costs=True)
    with pytest.raises(fairseats.CertificateRejected):
        fairseats.verify(fairseats.read(BROOKSIDE), narrow.certificate)
    assert "made with --eligible-only" in caplog.text


def test_a_row_without_its_ratio_gives_a_notice_with_the_bounds(caplog):
    election = fairseats.read(BROOKSIDE)
    settled = fairseats.check(election, costs=True, ratio=True)
    for result in (settled, fairseats.check(election, costs=True), fairseats.axioms(election)):
        result.rows()
    assert caplog.messages == []
    (row,) = replace(settled, ratio_at_least=Fraction(3, 2), ratio_at_most=Fraction(2)).rows()
    assert (row["ratio"], row["ratio_at_least"], row["ratio_at_most"]) == (None, 1.5, 2)
    (said,) = caplog.messages
    assert said.startswith(f"{BROOKSIDE}: ") and "= 1.5 and ratio_at_most = 2" in said


def test_a_time_limit_leaves_such_rows(caplog):
    election = fairseats.read(BROOKSIDE)
    verdict = fairseats.check(election, costs=True, ratio=True, time_limit=0)
    findings = fairseats.axioms(election, only="core", ratio=True, time_limit=0)
    for (row,) in (verdict.rows(), findings.rows()):
        assert row["ratio"] is None and row["ratio_at_least"] < row["ratio_at_most"]
    assert ["time ran out" in text for text in caplog.messages] == [True, True]
