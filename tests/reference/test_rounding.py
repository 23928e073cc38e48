from collections import Counter
from fractions import Fraction
from math import prod, sqrt
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from reference.errors import InputError
from reference.matching import marginals
from reference.rounding import distribution, sample
from reference.stability import deviations


@st.composite
def chances(draw):
    values = draw(st.lists(st.fractions(0, 1, max_denominator=9), min_size=1, max_size=5))
    return {str(number): value for number, value in enumerate([*values, -sum(values) % 1])}


@given(chances())
def test_the_distribution_has_the_three_properties_of_lemma_2(alpha):
    lottery = distribution(alpha)
    assert sum(lottery.values()) == 1
    assert {len(committee) for committee in lottery} == {sum(alpha.values())}
    assert marginals(list(alpha), lottery) == alpha
    for subset in deviations(list(alpha), len(alpha)):
        all_in = sum(p for committee, p in lottery.items() if subset <= committee)
        all_out = sum(p for committee, p in lottery.items() if subset.isdisjoint(committee))
        assert all_in <= prod(alpha[c] for c in subset)
        assert all_out <= prod(1 - alpha[c] for c in subset)


def test_the_sampler_matches_the_distribution():
    alpha = dict(zip("abcdef", map(Fraction, ["1/3", "3/4", 1, "1/2", 0, "5/12"]), strict=True))
    lottery, random, draws = distribution(alpha), Random(0), 5000
    counts = Counter(sample(alpha, random) for _ in range(draws))
    assert set(counts) == set(lottery)
    for committee, p in lottery.items():
        assert abs(counts[committee] - draws * p) < 4 * sqrt(draws * p * (1 - p))


def test_neighbours_in_the_given_order_are_paired_first():
    lottery = distribution(dict.fromkeys("adbc", Fraction(1, 2)))
    assert lottery == {frozenset(pair): Fraction(1, 4) for pair in ("ab", "ac", "db", "dc")}


@pytest.mark.parametrize("alpha", [{"a": Fraction(1, 2)}, {"a": 2}, {"a": -1, "b": 1}])
def test_impossible_chances_are_refused(alpha):
    with pytest.raises(InputError, match="chance"):
        distribution(alpha)
