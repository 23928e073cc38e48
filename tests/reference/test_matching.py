from fractions import Fraction
from random import Random

import pytest

from reference.errors import InputError
from reference.matching import capture_probability, probability_matching
from reference.rounding import distribution
from reference.stability import deviations
from reference.voters import ApprovalVoter
from tests.random_elections import random_election


def test_a_matching_worked_by_hand():
    attack = {frozenset("a"): Fraction(3, 4), frozenset("ab"): Fraction(1, 4)}
    matching = probability_matching("abc", attack, 2)
    assert matching.beta == Fraction(5, 8)
    assert matching.p == {"a": 1, "b": Fraction(1, 4), "c": 0}
    assert matching.q == {"a": 1, "b": Fraction(2, 5), "c": 0}
    assert matching.alpha == {"a": 1, "b": 1, "c": 0}
    voter = ApprovalVoter(frozenset("b"))
    defence = {frozenset("ac"): Fraction(1, 3), frozenset("bc"): Fraction(2, 3)}
    assert capture_probability(voter, attack, defence) == Fraction(1, 12)


def test_every_voter_is_captured_with_probability_below_beta():
    random = Random(0)
    for _ in range(100):
        election = random_election(random, ["approval", "ranking"], 5, 4)
        seats = random.randint(1, 4)
        chosen = random.sample(list(deviations(election.candidates, seats)), 4)
        attack = {deviation: Fraction(part, 10) for part, deviation in enumerate(chosen, 1)}
        matching = probability_matching(election.candidates, attack, seats)
        assert all(matching.q[c] <= matching.alpha[c] <= 1 for c in election.candidates)
        assert sum(matching.alpha.values()) == seats
        defence = distribution(matching.alpha)
        for voter in election.voters:
            assert capture_probability(voter, attack, defence) < matching.beta


@pytest.mark.parametrize(
    ("attack", "cause"),
    [
        ({frozenset(): 1}, "1 to 2 members"),
        ({frozenset("abc"): 1}, "1 to 2 members"),
        ({frozenset("z"): 1}, "unknown candidate"),
        ({frozenset("a"): 2, frozenset("b"): -1}, "negative"),
        ({frozenset("a"): Fraction(1, 2)}, "sum to 1/2"),
    ],
)
def test_a_bad_attack_is_refused(attack, cause):
    with pytest.raises(InputError, match=cause):
        probability_matching("abc", attack, 2)
