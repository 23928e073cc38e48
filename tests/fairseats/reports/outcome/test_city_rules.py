import re

import pytest

import fairseats
from tests.browser import NARROW, WIDE
from tests.budget_files import (
    AMSTERDAM,
    ASSEN,
    BROOKSIDE,
    JOZSEFVAROS,
    MIROW,
    TOULOUSE,
    brookside,
    budget_file,
)
from tests.fairseats.reports.outcome.test_report import HOSTILE, report, words
from tests.support import fairseats_command


@pytest.fixture
def page(tmp_path):
    def page(*arguments):
        fairseats_command(*arguments, "--html", tmp_path / "made.html")
        return (tmp_path / "made.html").read_text("utf-8")

    return page


def top(html):
    title, tone, headline = re.search(
        r'<title>(.*?)</title>.*"banner (\w+)"><p class="headline">(.*?)</p>', html, re.DOTALL
    ).groups()
    return title, tone, headline


def test_a_page_blocked_only_by_an_ineligible_project(page):
    html = page("check", BROOKSIDE, "--costs")
    (title, tone, headline), text = top(html), words(html)
    assert "but only if ineligible projects count (blocked; stable among the eligible" in title
    assert tone == "unsure" and "Among the eligible projects, no group could" in headline
    assert text.index("Two paper ballots") < text.index("Who lost out")
    assert "Chess tables [4] below the minimum score 3 8,000 EUR" in text
    assert "That selection spends 58,000 EUR in the category “Parks”" in text
    assert "Among the eligible projects, no change is needed." in text


def test_the_verdict_under_an_ignored_budget_is_qualified_in_the_headline(page):
    title, _, headline = top(page("check", BROOKSIDE))
    assert "blocked under the budget; stable among the eligible projects" in title
    assert "a group could (“blocked”); among the eligible projects, no group could" in headline


def test_a_selection_that_breaks_the_rules_is_not_green(page):
    title, tone, headline = top(page("committee", BROOKSIDE, "--near"))
    faults = "exceeds 1 of the city's 2 caps and funds 1 project below the city's minimum score"
    assert tone == "unsure" and faults in title and faults in headline
    assert top(page("axioms", BROOKSIDE, "--committee", "1,2,4"))[1] == "unsure"
    title, tone, headline = top(page("check", BROOKSIDE, "--costs", "--eligible-only"))
    assert tone == "good" and "(stable among the eligible projects)" in title
    assert headline.startswith("Among the eligible projects, no group")


@pytest.mark.parametrize("limit", [["-L", "1"], ["--epsilon", "0"]])
def test_the_second_verdict_names_its_limits(limit, page):
    html = page("check", BROOKSIDE, "--costs", *limit)
    title, _, headline = top(html)
    assert "only if" not in title and "stable within limits among the eligible" in title
    assert "no group could, within the limits below" in headline
    assert "the selection is stable, under the given" in words(html)


def test_an_outcome_with_an_ineligible_project_is_not_sent_to_the_option(page, tmp_path):
    path = brookside(tmp_path, ("threshold;5", "threshold;7"), ("3;30000", "3;5000"))
    html = page("check", path, "--costs", "--committee", "1,2,3")
    assert "Among the eligible projects and those chosen, no group could" in top(html)[2]
    assert "--eligible-only" not in html and "--eligible-only" in page(
        "check", BROOKSIDE, "--costs"
    )


def test_a_blocker_over_a_cap_is_qualified_at_the_top(page, tmp_path):
    path = brookside(tmp_path, ("threshold;5", "threshold;1"), ("55000,", "7000,"))
    title, tone, headline = top(page("check", path, "--costs"))
    fault = "the group's list exceeds 1 of the city's 2 caps"
    assert tone == "unsure" and fault in title and fault in headline


def test_points_are_shown_and_an_unaffordable_list_is_called_so(tmp_path):
    projects, votes = ["project_id;cost", "a;10", "b;11"], ["voter_id;vote;points", "1;a,b;1,7"]
    path = budget_file(tmp_path, projects, votes, vote_type="cumulative")
    said = "11, more than the whole budget of 10, so no group could afford it."
    text = words(report(fairseats.read(path), ["a"], costs=True, ratio=True))
    assert said in text and "Project Points Cost b 7 11" in text
    text = fairseats_command("check", path, "--costs", "--ratio", "--committee", "a").out
    assert said in text and "  b: 11 (7 points)" in text


@pytest.mark.browser
@pytest.mark.parametrize("command", [["check", "--costs"], ["axioms"], ["committee", "--near"]])
def test_markup_in_a_comment_or_a_rule_stays_text(command, page, show, tmp_path):
    markup = [*HOSTILE[:3], HOSTILE[4]]
    comment = " ".join(f"#{n}: {text}" for n, text in enumerate(markup, 1)).replace('"', '""')
    path = brookside(
        tmp_path,
        ("#1: Two paper ballots arrived late, and are not included.", f'"{comment}"'),
        ("Parks", "<i>Parks</i>"),
        ("currency", "leftover_budget;<b>kept</b>\ncurrency"),
    )
    browser = show(page(*command, path), width=NARROW)
    assert all(text in browser.text() for text in [*markup, "<b>kept</b>"])
    assert browser.evaluate("document.querySelectorAll('script, img, i, b').length") == 0
    assert browser.problems == [] and browser.overflow() == 0


@pytest.mark.shared
@pytest.mark.browser
@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["check", MIROW], "147 points of 300"),
        (["check", JOZSEFVAROS], "about half the votes are cast on paper"),
        (["committee", AMSTERDAM], "exceeds 3 of the city's 6 caps"),
        (["committee", TOULOUSE, "--rule", "greedy"], "is a reconstruction"),
        (["check", ASSEN, "--ratio"], "140,700 EUR, more than the whole budget"),
    ],
)
def test_the_pages_of_the_cities(arguments, said, page, show):
    html = page(*arguments, "--costs")
    for width in (WIDE, NARROW):
        browser = show(html, width=width)
        assert said in browser.text() and browser.problems == [] and browser.overflow() == 0
