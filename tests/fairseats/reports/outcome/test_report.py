import re
from dataclasses import replace
from fractions import Fraction
from html import unescape

import pytest

import fairseats
from fairseats import Election
from fairseats.basics.text import percent
from fairseats.reports.outcome import loads
from fairseats.reports.outcome.report import render
from reference.display import printable
from tests.browser import NARROW, WIDE
from tests.support import ELECTIONS, EXAMPLES, fairseats_command

HOSTILE = [
    "<script>document.title='ran'</script>",
    "\"><img src=x onerror=alert(1)>'",
    "</title></style></svg><!-- &amp;",
    "\u202egnp.exe\x1b[2J\0\ud800",
    "W" * 400,
]
PARTIES = Election.from_approvals([["a", "b"], ["c"]], weights=[60, 40], seats=3)
HALVES = {("a", "b"): "1/3", ("a", "c"): "2/3"}


def report(election, outcome=None, command=None, **options):
    verdict = fairseats.check(election, outcome, **options)
    return render(election, verdict, source="private/vote.json", verify_command=command)


def words(html):
    return " ".join(unescape(re.sub(r"<[^>]*>", " ", html.partition("<body>")[2])).split())


def test_a_blocked_committee_shows_who_prefers_what():
    text = words(report(PARTIES, ["a", "b"]))
    assert re.search("A group of voters could do better .* “blocked”", text)
    assert "40 of 100 voters (40%) would rather have just the list below" in text
    assert "The list takes 1 of 3 seats, so a group of 34 voters can" in text
    assert "fills only 2 of the 3 seats" in text
    assert "private" not in text


@pytest.mark.parametrize(
    ("outcome", "options", "claim"),
    [
        (["a", "b"], {"quota": "droop"}, "a group of 26 voters can claim it"),
        ({("a",): "0.9", ("c",): "0.1"}, {"max_size": 1}, "its numbers reach about 33.3333"),
        ({("a",): "0.9", ("c",): "0.1"}, {"max_size": 1, "quota": "droop"}, "numbers exceed 25"),
    ],
)
def test_the_group_needed_follows_the_standard(outcome, options, claim):
    assert claim in words(report(PARTIES, outcome, **options))


def test_a_stable_committee_shows_loads_and_how_to_verify():
    text = words(report(PARTIES, ["a", "b"], "fairseats verify 'a b' c", seats=2))
    assert re.search("No group of voters could do better .* “stable”", text)
    assert "c 80% of quota" in text
    assert "No load is at or above its quota." in text
    assert "fairseats verify 'a b' c" in text


def test_a_lottery_shows_chances_and_committees():
    text = words(report(PARTIES, HALVES, seats=2))
    assert "a 100% c 66.7% (2/3) b 33.3% (1/3)" in text
    assert "66.7% (2/3) a c 33.3% (1/3) a b" in text
    assert "No certificate was saved" in text


def test_an_undecided_page_claims_nothing():
    text = words(report(PARTIES, ["a", "b", "c"], time_limit=0))
    assert re.search("Time ran out before .* “undecided”", text)
    assert "There is no certificate" in text
    assert not re.search("“stable”|“blocked”|confirmed|proof shows", text)


def test_a_stable_verdict_without_a_certificate_says_so():
    verdict = replace(fairseats.check(PARTIES, ["a", "b", "c"]), evidence=None)
    text = words(render(PARTIES, verdict, source="x", verify_command=None))
    assert "rests on the search alone" in text
    assert not re.search("confirmed|proof shows", text)


def test_a_load_above_its_quota_is_explained_when_the_proof_branched(monkeypatch):
    verdict = fairseats.check(PARTIES, ["a", "b"], seats=2)
    verdict = replace(
        verdict, evidence=replace(verdict.evidence, tree=["c", *verdict.evidence.tree * 2])
    )
    monkeypatch.setattr(loads, "root_loads", lambda *_: {"a": 0.0, "b": 50.0, "c": 75.0})
    text = words(render(PARTIES, verdict, source="x", verify_command=None))
    assert "2 loads are at or above the quota. That does not show unfairness" in text
    assert "into 2 cases" in text
    assert "c 150% of quota" in text


@pytest.mark.parametrize(
    ("options", "phrases"),
    [
        (
            {"epsilon": "0.1"},
            ["over 10% larger", "more than voters ÷ seats × (1 + ε): here, 55"],
        ),
        ({"quota": "droop"}, ["The Droop quota applies", "more than voters ÷ (seats + 1)"]),
        (
            {"max_size": 1},
            ["within the limits below", "Only alternatives of at most 1 candidate were"],
        ),
        ({"ratio": True}, ["Stability ratio 0.6."]),
    ],
)
def test_every_setting_is_stated(options, phrases):
    plain, text = (words(report(PARTIES, ["a", "c"], seats=2, **given)) for given in ({}, options))
    assert all(phrase in text and phrase not in plain for phrase in phrases)


def test_budgets_speak_of_projects_and_money():
    harbour = fairseats.read(EXAMPLES / "budgets" / "harbour.pb")
    text = words(report(harbour, costs=True))
    assert "costs 30,000 of the budget of 100,000, so a group of 3 voters can" in text
    assert "seat" not in text.replace("fairseats", "")
    assert "costs 130,000, over the budget" in words(report(harbour, ["1", "2", "3"], costs=True))
    assert "Costs were ignored" in words(report(harbour))


@pytest.mark.parametrize("outcome", [["a"], ["a", "c"], ["a", "b", "c"], HALVES])
@pytest.mark.parametrize("time_limit", [None, 0])
def test_a_project_may_cost_nothing(outcome, time_limit):
    free = replace(PARTIES, costs={"a": 5, "b": 5, "c": 0}, budget=10)
    html = report(free, outcome, costs=True, ratio=True, time_limit=time_limit)
    assert not re.search(r"\b(nan|inf)\b", html)


@pytest.mark.parametrize("weight", [10**900, Fraction(1, 10**900)], ids=["huge", "tiny"])
@pytest.mark.parametrize("outcome", [["a"], ["a", "b"], HALVES])
def test_weights_may_be_beyond_floating_point(weight, outcome):
    voters = [replace(voter, weight=voter.weight * weight) for voter in PARTIES.voters]
    html = report(replace(PARTIES, voters=voters, seats=2), outcome)
    assert not re.search(r"\b(nan|inf)\b|quota is 0", html)


@pytest.mark.parametrize(
    ("cost", "reading"),
    [(10**900, "c 0% of quota"), (Fraction(1, 10**900), "c 100 quotas or more")],
    ids=["huge", "tiny"],
)
def test_costs_may_be_beyond_floating_point(cost, reading):
    election = replace(PARTIES, costs={"a": 5, "b": 5, "c": cost}, budget=10)
    assert reading in words(report(election, ["a", "b"], costs=True, time_limit=0))


def test_percentages_do_not_round_to_none_or_all():
    shown = [percent(share) for share in (0, 1e-9, 0.25, 0.9999, 1, 1.0001)]
    assert shown == ["0%", "under 0.1%", "25%", "just under 100%", "100%", "just over 100%"]


@pytest.mark.browser
@pytest.mark.parametrize("outcome", [HOSTILE, HOSTILE[:1], {(name,): "1/5" for name in HOSTILE}])
def test_hostile_names_stay_text_and_fit(show, outcome):
    election = replace(Election.from_approvals([HOSTILE], seats=5), title=" ".join(HOSTILE))
    browser = show(report(election, outcome, command=HOSTILE[0] + HOSTILE[-1]), width=NARROW)
    assert all(printable(name) in browser.text() for name in HOSTILE)
    assert browser.evaluate("document.querySelectorAll('script, img, [onerror]').length") == 0
    assert (browser.overflow(), browser.problems) == (0, [])


@pytest.mark.browser
@pytest.mark.shared
def test_a_city_with_long_names_fits_wide_and_narrow(browser, tmp_path):
    source, html = ELECTIONS / "pabulib" / "poland_lodz_2022_.pb", tmp_path / "city.html"
    assert fairseats_command("check", source, "--html", html).code == 0
    for width in (WIDE, NARROW):
        browser.open(html, width)
        assert browser.text().count("% of quota") == 12
        browser.evaluate("document.querySelector('summary').click()")
        assert browser.text().count("% of quota") == 160
        assert (browser.overflow(), browser.problems) == (0, [])
