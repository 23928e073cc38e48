import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fairseats.hunt.common import games
from fairseats.hunt.common.games import Estimate, fewest_voters, satisfy
from reference.deadline import Deadline
from reference.simplex import solve_game

MATRICES = st.integers(1, 5).flatmap(
    lambda width: st.lists(
        st.lists(st.integers(-3, 3), min_size=width, max_size=width), min_size=1, max_size=5
    )
)


def is_possible(rows, strict):
    value = -solve_game([[-entry for entry in row] for row in rows]).value
    return value > 0 if strict else value >= 0


def assert_right(rows, strict):
    answer = satisfy(np.array(rows), strict, Deadline())
    if answer is None:
        assert not is_possible(rows, strict)
    else:
        assert min(answer.values()) > 0
        assert min(sum(row[j] * w for j, w in answer.items()) for row in rows) >= int(strict)


@given(MATRICES, st.booleans())
def test_each_answer_is_confirmed_by_the_rational_simplex(rows, strict):
    assert_right(rows, strict)


@given(MATRICES, st.booleans(), st.sampled_from([-1.0, 0.0, 1.0]))
def test_a_wrong_estimate_changes_no_answer(rows, strict, value):
    wrong = Estimate(value, np.eye(len(rows))[0], np.eye(len(rows[0]))[0])
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(games, "estimate", lambda *_: wrong)
        assert_right(rows, strict)


@pytest.mark.parametrize("strict", [False, True])
@pytest.mark.parametrize("size", [10**17, 10**30])
@pytest.mark.parametrize("slack", [-1, 0, 1])
def test_margins_below_floating_point_are_decided(size, slack, strict):
    assert_right([[size, -size], [-size + slack, size]], strict)


@given(MATRICES)
def test_with_only_the_last_row_strict_either_answer_is_its_own_proof(rows):
    answer = games.decide_last_strict(np.array(rows), Deadline())
    if answer.weights:
        *others, last = (sum(row[j] * w for j, w in answer.weights.items()) for row in rows)
        assert min(answer.weights.values()) > 0
        assert last > 0 <= min(others, default=0)
    else:
        assert min(answer.multipliers.values()) > 0
        assert len(rows) - 1 in answer.multipliers
        assert (sum(y * np.array(rows[i]) for i, y in answer.multipliers.items()) <= 0).all()


def test_a_failure_of_one_voter_in_very_many_is_found():
    rows = np.array([[1, -(10**9)], [-1, 10**9], [0, 1]])
    weights = games.decide_last_strict(rows, Deadline()).weights
    assert weights[0] == 10**9 * weights[1] > 0


def test_large_games_are_solved_in_parts():
    payoffs = np.random.default_rng(0).random((90, 300))
    game = games.estimate(payoffs, Deadline())
    assert (payoffs @ game.columns).min() == pytest.approx(game.value)
    assert (game.rows @ payoffs).max() == pytest.approx(game.value)


def test_fewest_voters():
    rows = np.array([[0, 1, -2], [0, -1, 3]])
    assert fewest_voters(rows, [1, 2], False, Deadline()) == {1: 2, 2: 1}
    assert fewest_voters(rows, [1, 2], True, Deadline()) == {1: 5, 2: 2}
    assert fewest_voters(rows, [1, 2], False, Deadline(), total=4) == {1: 3, 2: 1}
    assert fewest_voters(rows, [1, 2], False, Deadline(), total=5) is None
