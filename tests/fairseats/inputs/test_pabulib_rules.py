import pytest

import fairseats
from fairseats.inputs.adapters import as_election
from tests.budget_files import BROOKSIDE, CITIES, brookside, budget_file

PROJECTS = ["project_id;cost", "a;4", "b;7"]
VOTES = ["voter_id;vote", "1;a,b", "2;a"]
CAPS = "budget_per_category;55000,45000"


@pytest.mark.parametrize(
    ("lines", "comments"),
    [
        (["comment;#1: One. #2: Two."], ("One.", "Two.")),
        (["comment;No number"], ("No number",)),
        (["comment;#1: Project #7: withdrawn. #2: Two"], ("Project #7: withdrawn.", "Two")),
        (['comment;"#1: A ""quote""; and\n  a line"'], ('A "quote"; and a line',)),
        (["comment;#1: Left; unquoted"], ("Left; unquoted",)),
        (["comment;#1: One", "Comment;#1: Two", "comment;#1: One"], ("One", "Two")),
        (["comment;"], ()),
    ],
)
def test_comments(lines, comments, tmp_path):
    assert fairseats.read(budget_file(tmp_path, PROJECTS, VOTES, *lines)).comments == comments


@pytest.mark.parametrize(
    ("kind", "headings", "cells", "scores", "unit", "remark"),
    [
        ("approval", "", ("", ""), (2, 1), "vote", None),
        ("approval", ";votes", (";2", ";1"), (2, 1), "vote", None),
        ("approval", ";votes", (";2", ";9"), (2, 9), "vote", "b has 9 votes, but 1 on the ballots"),
        ("approval", ";votes", (";1,200", ";1.300"), (1200, 1300), "vote", "differ"),
        ("approval", ";votes;score", (";2;7", ";1;8"), (2, 1), "vote", None),
        ("cumulative", ";score", (";4", ";"), (4, 5), "point", "no number under “score” for b,"),
        ("cumulative", ";score;score", (";7;8", ";7;8"), (4, 5), "point", None),
        ("cumulative", ";votes", (";2", ";1"), (4, 5), "point", None),
        ("cumulative", ";votes;score", (";2;4.0", ";1;5.0"), (4, 5), "point", None),
        ("scoring", ";votes;score", (";2;6", ";1;5"), (6, 5), "point", "a has 6 points, but 4"),
        ("ordinal", ";votes;score", (";2;6", ";1;2"), (6, 2), "point", None),
        ("ordinal", ";votes", (";2", ";1"), (3, 1), "point", "counted from its rankings"),
    ],
)
def test_scores(kind, headings, cells, scores, unit, remark, tmp_path):
    projects = [row + more for row, more in zip(PROJECTS, (headings, *cells), strict=True)]
    votes = ["voter_id;vote;points", "1;a,b;1,5", "2;a;3"]
    rules = fairseats.read(budget_file(tmp_path, projects, votes, vote_type=kind)).city_rules
    assert (tuple(rules.scores.values()), rules.score_unit) == (scores, unit)
    assert [remark in text for text in rules.remarks] == ([] if remark is None else [True])


@pytest.mark.parametrize(
    ("text", "minimum"),
    [("300", 300), ("300.0", 300), ("1 000", 1000), ("1,000", 1000), ("0", None)],
)
def test_the_minimum_as_a_spreadsheet_writes_it(text, minimum, tmp_path):
    path = budget_file(tmp_path, PROJECTS, VOTES, min_project_score_threshold=text)
    assert fairseats.read(path).city_rules.minimum_score == minimum


@pytest.mark.parametrize(
    "lines",
    [
        ["min_project_score_threshold;10%"],
        ["min_project_score_threshold;-3"],
        ["min_project_score_threshold;1", "min_project_score_threshold;2"],
        ["rule;greedy-threshold"],
    ],
)
def test_an_unknown_minimum_is_a_caveat_and_stops_only_what_needs_it(lines, tmp_path):
    path = budget_file(tmp_path, PROJECTS, VOTES, *lines)
    (caveat,) = fairseats.check(fairseats.read(path), ["b"], costs=True).caveats
    assert "minimum score is not applied in this analysis, and is unknown" in caveat
    with pytest.raises(
        fairseats.InputError, match=r"budget\.pb: --eligible-only needs the minimum"
    ):
        fairseats.read(path, eligible_only=True)


@pytest.mark.parametrize("spelling", ["neighborhood", "neighbourhood"])
def test_caps_are_paired_with_names_by_position(spelling, tmp_path):
    projects = [f"project_id;cost;category;{spelling}", "a;4;Sport, parks;North", "b;7;Parks;South"]
    lines = ["categories;Parks,Sport", "budget_per_category;10.5, 3", f"{spelling}s;South,North"]
    path = budget_file(tmp_path, projects, VOTES, *lines, f"budget_per_{spelling};6,5")
    rules = fairseats.read(path).city_rules
    assert [(cap.kind, cap.name, cap.limit, sorted(cap.projects)) for cap in rules.caps] == [
        ("category", "Parks", 10.5, ["a", "b"]),
        ("category", "Sport", 3, ["a"]),
        ("neighbourhood", "South", 6, ["b"]),
        ("neighbourhood", "North", 5, ["a"]),
    ]
    assert rules.remarks == ()


@pytest.mark.parametrize(
    ("change", "caps", "remark"),
    [
        ((CAPS, "budget_per_category;55000"), 0, "cannot be checked: the file gives 1 cap for 2"),
        ((CAPS, "budget_per_category;55000,much"), 0, "a cap must be a number, not 'much'"),
        ((";category;", ";theme;"), 0, "the file puts no project in a category that has one"),
        (("tables;Parks", "tables;Games"), 2, "No cap for a category covers Chess tables [4]."),
        (("greedy-threshold", "greedy-exclusive"), 2, "exclude each other is not applied"),
        (("greedy-threshold", "greedy-custom"), 2, "further rules of its own"),
        (("currency", "leftover_budget;Carried over\ncurrency"), 2, "analysis: “Carried over”."),
        (("currency", "experimental;1\ncurrency"), 2, "not from a real budget"),
    ],
)
def test_what_cannot_be_checked_is_said(change, caps, remark, tmp_path):
    rules = fairseats.read(brookside(tmp_path, change)).city_rules
    (said,) = rules.remarks
    assert remark in said and len(rules.caps) == caps


def test_one_blank_total_leaves_the_others(tmp_path):
    path = budget_file(tmp_path, ["project_id;cost;votes", "a;4;200", "b;7;"], VOTES)
    assert fairseats.read(path).city_rules.scores == {"a": 200, "b": 1}


def test_a_score_that_counts_the_weights_is_used(tmp_path):
    projects, votes = ["project_id;cost;votes;score", "a;1;1;3"], ["voter_id;vote;weight", "1;a;3"]
    rules = fairseats.read(budget_file(tmp_path, projects, votes)).city_rules
    assert (rules.scores, rules.remarks) == ({"a": 3}, ())


def test_a_limit_on_each_ballot_is_no_cap(tmp_path):
    path = brookside(tmp_path, ("budget_per_category", "max_sum_cost_per_category"))
    assert fairseats.read(path).city_rules.caps == ()


@pytest.mark.parametrize(
    "path", [BROOKSIDE, *(pytest.param(path, marks=pytest.mark.shared) for path in CITIES)]
)
def test_pabutools_objects_have_the_rules_of_their_file(path):
    from pabutools.election import parse_pabulib

    converted, read = as_election(parse_pabulib(str(path))), fairseats.read(path)
    assert (converted.city_rules, converted.comments) == (read.city_rules, read.comments)
    assert converted.source == read.source == str(path)
