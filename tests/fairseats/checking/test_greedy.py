from itertools import permutations
from random import Random

import pytest

import fairseats
from fairseats.checking.greedy import greedy
from tests.budget_files import BROOKSIDE, MIROW, TOULOUSE, UNRECORDED, brookside, budget_file
from tests.support import ELECTIONS, EXAMPLES, fairseats_command

GREEDY = ("--costs", "--rule", "greedy")
VOTES = ["voter_id;vote", "1;a"]
LABEL = "This selection is a reconstruction by the greedy rule."


@pytest.mark.parametrize("kind", ["approval", "choose-1", "cumulative", "scoring", "ordinal"])
def test_it_funds_by_score_and_passes_over_what_does_not_fit(kind, tmp_path):
    projects = ["project_id;cost;votes;score", "a;3;0;0", "b;5;7;7", "c;6;9;9", "d;1;2;2"]
    path = budget_file(tmp_path, projects, ["voter_id;vote;points", "1;b;7"], vote_type=kind)
    answer = fairseats_command("committee", path, *GREEDY, "--json").json
    assert (answer["committee"], answer["reconstruction"]) == (["a", "c", "d"], True)


def test_without_published_scores_points_count_and_not_voters(tmp_path):
    projects = ["project_id;cost;votes", "a;10;2", "b;10;1"]
    votes = ["voter_id;vote;points", "1;a;1", "2;a,b;1,5"]
    path = budget_file(tmp_path, projects, votes, vote_type="cumulative")
    assert greedy(fairseats.read(path)).selection == {"b"}


def test_a_tie_is_named_exactly_when_its_order_matters(tmp_path):
    mattered = 0
    for seed in range(60):
        random = Random(seed)
        rows = [f"{name};{random.randint(1, 6)};{random.randint(1, 3)}" for name in "abcd"]
        results = [
            greedy(fairseats.read(budget_file(tmp_path, ["project_id;cost;votes", *order], VOTES)))
            for order in permutations(rows)
        ]
        matters = len({result.selection for result in results}) > 1
        assert {bool(result.lost_ties) for result in results} == {matters}
        mattered += matters
    assert 10 < mattered < 50


def test_the_caveats_say_what_may_make_it_differ(tmp_path):
    projects = ["project_id;cost", "a;10", "b;10"]
    path = budget_file(tmp_path, projects, ["voter_id;vote", "1;a,b"], rule="equalshares")
    assert fairseats_command("committee", path, *GREEDY, "--json").json["caveats"] == [
        f"{LABEL} The file records no official result.",
        "The city may have chosen otherwise: the file gives “equalshares” as its rule.",
        "A tie went to the project that the file lists first. Another order would fund b.",
    ]


def test_it_is_compared_with_a_recorded_result():
    plain = fairseats_command("committee", BROOKSIDE, *GREEDY).out
    assert f"{LABEL} It differs from the recorded result in 1 project." in plain
    narrow = fairseats_command("committee", BROOKSIDE, *GREEDY, "--eligible-only").out
    assert f"{LABEL} It is the same as the recorded result." in narrow


@pytest.mark.parametrize("command", [["check"], ["axioms"], ["committee", "--near"]])
def test_a_refusal_points_to_it(command, tmp_path):
    outcome = fairseats_command(*command, brookside(tmp_path, UNRECORDED))
    assert outcome.code == 2
    assert "fairseats committee FILE --costs --rule greedy --eligible-only" in outcome.err


def test_seats_are_refused_and_get_no_such_advice():
    outcome = fairseats_command("committee", EXAMPLES / "town.json", "--rule", "greedy")
    assert outcome.code == 2 and "--rule greedy spends a budget" in outcome.err
    assert "greedy" not in fairseats_command("check", EXAMPLES / "two-cycles.json").err


def test_the_label_goes_wherever_the_selection_does(tmp_path):
    path = brookside(tmp_path, UNRECORDED)
    saved, proof, page = tmp_path / "greedy.json", tmp_path / "proof.json", tmp_path / "page.html"
    outputs = "--certificate", proof, "--html", page
    saved.write_text(fairseats_command("committee", path, *GREEDY, "--json", *outputs).out)
    assert "<title>In a reconstructed result, " in page.read_text("utf-8")
    assert LABEL in page.read_text("utf-8")
    assert LABEL in fairseats_command("verify", path, proof).out
    for command in ("check", "axioms"):
        assert LABEL in fairseats_command(command, path, "--costs", "--lottery", saved).out
        assert LABEL not in fairseats_command(command, path, "--costs", "--committee", "1,3").out


def test_the_outcome_under_the_minimum_keeps_its_label_without_the_option(tmp_path):
    election = fairseats.read(brookside(tmp_path, UNRECORDED))
    verdict = fairseats.check(election, ["1", "2"], costs=True)
    assert verdict.rows()[0]["reconstruction"] and LABEL in " ".join(verdict.caveats)


def test_another_rule_s_choice_is_no_reconstruction(tmp_path):
    path = budget_file(tmp_path, ["project_id;cost", "a;1"], VOTES, rule="greedy")
    assert fairseats_command("committee", path, "--costs", "--json").json["caveats"] == []


@pytest.mark.shared
@pytest.mark.parametrize(
    "path",
    [
        MIROW,
        ELECTIONS / "pabulib" / "poland_krakow_2022_mistrzejowice.pb",
        ELECTIONS / "pabulib" / "poland_warszawa_2018_grochow-centrum.pb",
        ELECTIONS / "pabulib" / "poland_warszawa_2023_wlochy.pb",
    ],
    ids=lambda path: path.stem,
)
def test_it_reproduces_real_results(path):
    election = fairseats.read(path, eligible_only=True)
    assert greedy(election).selection == set(election.winners)


@pytest.mark.shared
def test_toulouse_is_ordered_by_points():
    chosen = fairseats_command("committee", TOULOUSE, *GREEDY, "--json").json["committee"]
    assert "26" in chosen and "12" not in chosen  # Project 12 has more voters, but fewer points.
