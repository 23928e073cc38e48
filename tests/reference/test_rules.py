from fractions import Fraction
from random import Random

import pytest

from reference.election import Election
from reference.errors import InputError
from reference.instances import example_1, pav_family
from reference.rules import cc_score, winners
from reference.stability import capture_count, certain, committees, is_stable, stability_ratio
from reference.standard import Standard
from tests.random_elections import random_election

HARMONIC = [Fraction(1, place + 1) for place in range(6)]
ODD = [Fraction(1, 2 * place + 1) for place in range(6)]
HALVING = [Fraction(1, 2**place) for place in range(6)]


@pytest.mark.parametrize(
    ("rule", "scores", "their_name", "options"),
    [
        ("pav", None, "pav", {"algorithm": "brute-force"}),
        ("cc", None, "cc", {"algorithm": "brute-force"}),
        ("av", None, "av", {}),
        ("seqpav", None, "seqpav", {}),
        ("thiele", ODD, "slav", {"algorithm": "brute-force"}),
        ("thiele", HALVING, "geom2", {"algorithm": "brute-force"}),
        ("seqthiele", ODD, "seqslav", {}),
        ("seqthiele", [1], "seqcc", {}),
        ("revseqthiele", HARMONIC, "revseqpav", {}),
        ("phragmen", None, "seqphragmen", {"algorithm": "standard-fractions"}),
        ("equal-shares", None, "equal-shares", {"algorithm": "standard-fractions"}),
    ],
)
def test_tied_winners_agree_with_abcvoting(rule, scores, their_name, options):
    from abcvoting import abcrules
    from abcvoting.preferences import Profile, Voter

    if rule == "equal-shares":
        options = {**options, "completion": None}
    compute = abcrules.Rule(their_name).compute_fct
    random = Random(rule)
    for _ in range(100):
        election, seats = random_election(random, ["approval"], 6, 5), random.randint(1, 5)
        profile = Profile(6)
        for voter in election.voters:
            approved = [election.position[c] for c in voter.approves]
            profile.add_voters(Voter(approved) for _ in range(int(3 * voter.weight)))
        theirs = compute(profile, seats, resolute=False, **options)
        if rule == "phragmen":  # Theirs goes on to fill seats with candidates whom nobody approves.
            theirs = [each & profile.approved_candidates() for each in theirs]
        expected = {frozenset(election.candidates[c] for c in each) for each in theirs}
        assert set(winners(election, rule, seats, scores)) == expected


def test_borda_counts_the_candidates_strictly_below():
    election = Election.from_rankings([["a", ["b", "c"], "d"]], candidates="abcde")
    assert [cc_score(election, {c}) for c in "abcde"] == [4, 2, 2, 1, 0]
    assert cc_score(election, {"b", "d"}) == 2


@pytest.mark.parametrize(("rule", "cause"), [("pav", "approval ballots"), ("stv", "one of")])
def test_a_rule_that_does_not_fit_is_refused(rule, cause):
    with pytest.raises(InputError, match=cause):
        winners(example_1(), rule, 3)


def test_example_1_has_no_stable_committee():
    election = example_1()
    assert not any(is_stable(election, certain(c), Standard(3)) for c in committees("abcdef", 3))


def test_the_smallest_of_the_pav_family_is_stable():
    family = pav_family(4)
    assert stability_ratio(family.election, certain(family.committee), 6) == Fraction(3, 4)


@pytest.mark.parametrize("p", [4, 8])
def test_pav_chooses_only_the_committee_of_theorem_3(p):
    family = pav_family(p)
    assert winners(family.election, "pav", family.election.seats) == [family.committee]


@pytest.mark.parametrize("p", [4, 8, 12, 40])
def test_half_of_the_voters_prefer_the_deviation(p):
    family = pav_family(p)
    assert len(family.committee) == family.election.seats == p + p * p // 8
    assert len(family.deviation) == family.election.total_weight == p
    assert capture_count(family.election, family.committee, family.deviation) == p // 2


@pytest.mark.parametrize("p", [0, -4, 10, 8.0])
def test_p_must_be_a_multiple_of_four(p):
    with pytest.raises(InputError, match="multiple of 4"):
        pav_family(p)
