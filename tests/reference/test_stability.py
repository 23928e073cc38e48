import ast
import sys
from fractions import Fraction

import pytest

from reference.election import Election
from reference.errors import InputError
from reference.game import best_lottery, paper_game
from reference.instances import example_1
from reference.simplex import solve_game
from reference.stability import (
    blocks,
    capture_count,
    certain,
    committees,
    find_blocker,
    is_stable,
    stability_ratio,
)
from reference.standard import Standard
from reference.voters import AdditiveVoter, ApprovalVoter, CoverageVoter, RankingVoter
from tests.support import ROOT

HALVES = Election.from_approvals([["a", "b"], ["c"]], candidates="abcd")


def test_each_kind_of_voter_is_captured_by_her_own_preference():
    voters = (
        ApprovalVoter(frozenset("ab"), 1),
        RankingVoter((frozenset("ac"), frozenset("b")), 10),
        AdditiveVoter((("a", 2), ("d", 5)), 100),
        CoverageVoter(((frozenset("ab"), 1), (frozenset("c"), 1)), 1000),
    )
    election = Election(tuple("abcd"), voters)
    assert capture_count(election, {"a"}, {"a", "b"}) == 1
    assert capture_count(election, {"b"}, {"c"}) == 10
    assert capture_count(election, {"a"}, {"c"}) == 0
    assert capture_count(election, {"a", "c"}, {"d"}) == 100
    assert capture_count(election, {"a", "b"}, {"a", "c"}) == 1000


@pytest.mark.parametrize(
    ("standard", "blocked"),
    [(Standard(2), True), (Standard(2, epsilon=0), False), (Standard(2, quota="droop"), True)],
)
def test_an_exact_tie_blocks_unless_the_standard_is_strict(standard, blocked):
    assert blocks(HALVES, certain("ab"), {"c"}, standard) is blocked


def test_a_tie_with_the_droop_quota_does_not_block():
    election = Election.from_approvals([["a", "b"], ["c"]], weights=[2, 1])
    assert is_stable(election, certain("ab"), Standard(2, quota="droop"))


def test_empty_ballots_count_and_the_empty_set_does_not_block():
    election = Election.from_approvals([["a", "b"], ["c"], []])
    assert stability_ratio(election, certain("ab"), 2) == Fraction(2, 3)
    assert not blocks(election, certain("ab"), set(), Standard(2))


def test_a_free_project_blocks_only_if_somebody_gains():
    voters = (ApprovalVoter(frozenset("a"), 99), ApprovalVoter(frozenset("b")))
    election = Election(tuple("abc"), voters, costs={"a": 5, "b": 0, "c": 0}, budget=5)
    assert find_blocker(election, certain("a"), Standard(1, costs=True)) == {"b"}
    assert is_stable(election, certain("ab"), Standard(2, costs=True))


def test_example_1_has_a_stable_lottery_but_no_stable_committee():
    election = example_1()
    everyone = committees(election.candidates, 3)
    assert not any(is_stable(election, certain(s), Standard(3)) for s in everyone)
    best = best_lottery(election, 3)
    assert best.value == stability_ratio(election, best.lottery, 3) == Fraction(1, 3)
    game = paper_game(election, 3)
    assert game.value < 0
    assert is_stable(election, game.lottery, Standard(3))


def test_the_simplex_solves_a_game_for_both_players():
    solution = solve_game([[3, -1], [-2, 1]])
    assert solution.value == Fraction(1, 7)
    assert solution.rows == (Fraction(3, 7), Fraction(4, 7))
    assert solution.columns == (Fraction(2, 7), Fraction(5, 7))


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Election.from_approvals([], candidates="ab"), "no voters"),
        (lambda: Election.from_approvals([["a"]], weights=[-1]), "negative"),
        (lambda: Election.from_approvals([["a"]], weights=[1, 2]), "2 weights"),
        (lambda: Election.from_approvals([["z"]], candidates="ab"), "unknown candidate 'z'"),
        (lambda: Election.from_approvals(["ab"]), "collection"),
        (lambda: Election.from_rankings([["a", ["b", "a"]]]), "'a' is repeated"),
        (lambda: Election.from_approvals({("a",): 30}), "two lists"),
        (lambda: Election.from_approvals([{"a": True, "b": False}]), "collection"),
        (lambda: Election.from_rankings([{"a", "b"}]), "not a set"),
        (lambda: Election.from_rankings([["a"]], candidates="a,b"), "must be a list"),
        (lambda: Election(("a",), (ApprovalVoter(["a"]),)), "frozensets and tuples"),
        (lambda: Election(("a", "b"), (RankingVoter(("a", "b")),)), "frozensets and tuples"),
        (lambda: Election.from_rankings([["a"]], seats=2), "from 1 to 1"),
        (lambda: Election(("a",), (ApprovalVoter(frozenset("a"), 0.5),)), "int or a Fraction"),
    ],
)
def test_a_senseless_election_is_refused(make, cause):
    with pytest.raises(InputError, match=cause):
        make()


def test_reference_imports_only_the_standard_library():
    imported = set()
    for path in (ROOT / "reference").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                imported |= {alias.name.partition(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                imported.add(node.module.partition(".")[0])
    assert imported - sys.stdlib_module_names == {"reference"}
