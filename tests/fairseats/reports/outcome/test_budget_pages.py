import re
from dataclasses import replace

import pytest

import fairseats
from fairseats.basics.notices import Notice
from fairseats.reports.outcome.follow_up import FollowUpChecks
from fairseats.reports.outcome.report import render
from reference.deadline import Deadline
from tests.browser import NARROW, WIDE
from tests.fairseats.reports.outcome.test_report import HOSTILE, PARTIES, report, words
from tests.random_elections import cycles
from tests.support import EXAMPLES, ROOT, fairseats_command

SOURCE = EXAMPLES / "budgets" / "alderford.pb"
TOWN = fairseats.read(SOURCE)
NO_GROUP = "no group of voters could do better with its own share"
FAIR = ["1", "2", "4", "5", "7", "8"]


def test_a_blocked_page_says_who_lost_out_and_what_would_have_been_fair():
    text = words(report(TOWN, costs=True))
    assert "Alderford · 2026" in text
    assert "44 of 300 voters would rather have Northfield bus shelters than everything" in text
    assert "88,000 EUR is their share; what they prefer costs 30,000 EUR" in text
    assert "92 of 300 voters (30.7%) got nothing" in text
    assert "They keep 85.6% of the selection’s spending" in text
    assert "Goes out: 1 project, 85,000 EUR Project Votes Cost Floodlights" in text


def test_a_stable_page_gives_the_guarantee_before_the_loads():
    text = words(report(TOWN, FAIR, costs=True))
    assert text.index("What this guarantees") < text.index("load against its quota")
    assert "Each voter's share of the budget is 2,000 EUR." in text
    assert "is not the result recorded" in text
    assert "nearby" not in text


def test_the_page_of_a_repair_says_what_changed(tmp_path):
    fairseats_command("committee", SOURCE, "--near", "--html", tmp_path / "page.html")
    text = words((tmp_path / "page.html").read_text("utf-8"))
    assert "How it differs from the recorded result It keeps 85.6%" in text


def test_the_utility_is_named():
    by_count, by_cost = (words(report(TOWN, costs=True, utility=u)) for u in ("count", "cost"))
    assert ("the money spent on" in by_count, "the money spent on" in by_cost) == (False, True)
    assert "holds more of the marked" not in by_cost


@pytest.mark.parametrize(
    ("outcome", "options", "said"),
    [
        (None, {"costs": True}, "A group of voters could do better with its own share (blocked)"),
        (FAIR, {"costs": True}, f"Under this selection, {NO_GROUP} (stable; not the recorded"),
        (None, {"costs": True, "epsilon": 5}, "its own share (stable within limits)"),
        (TOWN.candidates, {"costs": True}, "(stable but over the budget; not the recorded"),
        (TOWN.candidates, {}, f"with costs ignored, {NO_GROUP} (stable with costs ignored, stable"),
        (TOWN.candidates, {}, "under the budget and overspent"),
    ],
)
def test_a_link_to_the_page_claims_no_more_than_the_page(outcome, options, said):
    (title,) = re.findall("<title>(.*)</title>", report(TOWN, outcome, **options))
    assert said in title and title.endswith(": Alderford participatory budget (invented), 2026")
    assert not re.search("stable|blocked", title.partition("(")[0], re.IGNORECASE)


def test_a_page_does_not_pass_for_an_official_result():
    warning = "need not be the official one"
    assert warning in words(report(replace(TOWN, winners=None), FAIR, costs=True))
    assert warning not in words(report(TOWN, costs=True))


def test_the_ratio_is_given_in_money():
    text = words(report(TOWN, costs=True, ratio=True))
    assert "share of the budget is 88,000 EUR, or about 2.93 times the cost of its list" in text


def test_no_group_is_shown_for_a_ratio_of_zero():
    assert "How close" not in words(report(TOWN, TOWN.candidates, costs=True, ratio=True))


def test_the_guarantee_uses_the_quota_that_was_tested():
    assert "stands for about 33.3333 voters" in words(report(PARTIES, ["a", "c"]))
    droop = words(report(PARTIES, ["a", "b", "c"], quota="droop"))
    assert "stands for 25 voters" in droop


def test_the_verdict_on_a_ranked_budget_says_how_rankings_count():
    election = replace(cycles(2), costs=dict.fromkeys("012345", 1), budget=3)
    assert "by the project in it that they ranked highest" in words(
        report(election, ["0"], costs=True)
    )


def test_a_tie_that_is_let_pass_narrows_the_verdict():
    assert "within the limits below (the term is “stable”)" in words(
        report(TOWN, FAIR, costs=True, epsilon=0)
    )


def test_an_overspent_selection_is_never_green():
    html = report(TOWN, TOWN.candidates, costs=True)
    assert "But it overspends." in html
    assert 'class="banner good"' not in html


def test_the_search_for_a_nearby_selection_keeps_to_the_time_limit():
    verdict = fairseats.check(TOWN, costs=True)
    follow_up = FollowUpChecks(verdict, Deadline(0))
    html = render(TOWN, verdict, source="x", verify_command=None, follow_up=follow_up)
    assert "A short search found none in time" in words(html)


def test_a_page_says_when_no_selection_is_stable():
    election = replace(cycles(2), costs=dict.fromkeys("012345", 1), budget=3)
    assert "No selection would have been stable" in words(report(election, ["0"], costs=True))


def test_those_who_voted_for_nothing_do_not_count_as_having_got_nothing():
    abstainers = fairseats.ApprovalVoter(frozenset(), 100)
    election = replace(PARTIES, voters=(*PARTIES.voters, abstainers))
    assert "40 of 200 voters (20%) got nothing" in words(report(election, ["a", "b"]))


def test_the_guide_shows_the_table_that_its_code_prints(capsys, monkeypatch):
    monkeypatch.chdir(ROOT)
    guide = (ROOT / "docs" / "budgets.md").read_text("utf-8")
    exec(re.search(r"```python\n(.*?)```", guide, re.DOTALL)[1], {})
    printed = capsys.readouterr().out
    assert (printed.count("\n"), printed in guide) == (5, True)


@pytest.mark.browser
@pytest.mark.parametrize("width", [NARROW, WIDE])
@pytest.mark.parametrize("outcome", [None, FAIR])
def test_hostile_words_of_a_budget_stay_text_and_fit(show, outcome, width):
    text = " ".join(HOSTILE)
    names = dict.fromkeys(TOWN.candidates, text)
    town = replace(TOWN, names=names, place=text, year=text, currency=text)
    verdict = fairseats.check(town, outcome, costs=True, ratio=True)
    html = render(town, verdict, source="x", verify_command=None, notices=map(Notice, HOSTILE))
    browser = show(html, width=width)
    assert browser.evaluate("document.querySelectorAll('script, img, [onerror]').length") == 0
    assert (browser.overflow(), browser.problems) == (0, [])
