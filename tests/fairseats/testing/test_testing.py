from random import Random

import pytest
from hypothesis import find, given, settings
from hypothesis import strategies as st

import fairseats
from fairseats.hunt.question import Find
from fairseats.hunt.shrinking import apportioned, keeping_nothing, keeping_voters, shrink
from fairseats.testing import assert_stable, elections, hard
from fairseats.testing.generation import MODELS, Population
from proofs_check.deadline import Deadline
from reference.rules import winners
from reference.stability import certain, committees, is_stable
from reference.standard import Standard
from reference.voters import ApprovalVoter, RankingVoter

TWO_PARTIES = fairseats.Election.from_approvals([["a", "b"], ["c"]], seats=2)


def test_a_failure_shows_the_blocker():
    with pytest.raises(AssertionError, match=r"(?s)Blocked.*\n  c\n1 of 2 voters"):
        assert_stable(TWO_PARTIES, ["a", "b"])


def test_options_reach_the_check_and_undecided_is_a_failure():
    assert assert_stable(TWO_PARTIES, ["a", "b"], epsilon="0.1").certified
    with pytest.raises(AssertionError, match="Undecided"):
        assert_stable(TWO_PARTIES, ["a", "c"], time_limit=0)


@settings(max_examples=60)
@given(st.sampled_from(MODELS), st.data())
def test_elections_have_the_sizes_and_the_ballots_asked_for(model, data):
    strategy = elections(model, min_candidates=4, max_candidates=7, max_voters=5, seats=3)
    election = data.draw(strategy)
    assert 4 <= len(election.candidates) <= 7
    assert election.seats == 3
    assert election.total_weight <= 5
    unwanted = {"approval": RankingVoter, "ranking": ApprovalVoter, "mixed": ()}[model]
    assert not any(isinstance(voter, unwanted) for voter in election.voters)


def test_hypothesis_catches_approval_voting():
    def is_unfair(election):
        return not fairseats.check(election, winners(election, "av", election.seats)[0]).stable

    assert find(elections(max_candidates=7), is_unfair, random=Random(0)).total_weight <= 6


@pytest.mark.parametrize(
    "options", [{"model": "x"}, {"max_candidates": 0}, {"seats": 13}, {"max_voters": 0}]
)
def test_senseless_sizes_are_refused(options):
    with pytest.raises(fairseats.InputError):
        elections(**options)


@pytest.mark.parametrize("model", MODELS)
def test_examples_are_valid_repeatable_and_of_every_size(model):
    population = Population(model, range(1, 13))
    drawn = [population.example(0, number) for number in range(300)]
    assert {len(election.candidates) for election in drawn} >= set(range(2, 13))
    assert all(type(v.weight) is int and v.weight > 0 for e in drawn for v in e.voters)
    assert drawn[77] == population.example(0, 77) != population.example(1, 77)


def test_the_hard_rankings_have_no_stable_committee():
    for election in (hard.no_stable_pair(), hard.cycles(2, 3, 0), hard.cycles(2, 4, 1)):
        standard = Standard(election.seats)
        options = committees(election.candidates, election.seats)
        assert not any(is_stable(election, certain(option), standard) for option in options)


@pytest.mark.parametrize("rule", ["pav", "seqpav"])
def test_the_shared_platform_defeats_every_tied_winner(rule):
    election = hard.shared_platform(9)
    assert not any(fairseats.check(election, winner) for winner in winners(election, rule, 9))


@given(st.lists(st.integers(1, 99), min_size=1), st.integers(1, 500))
def test_apportioned_weights_are_within_one_of_their_share(weights, total):
    whole = apportioned(weights, total)
    assert sum(whole) == total
    assert all(abs(n - w * total / sum(weights)) < 1 for n, w in zip(whole, weights, strict=True))


@settings(max_examples=20)
@given(elections("mixed", max_candidates=6))
def test_shrinking_what_always_fails_ends_at_the_least_election_allowed(election):
    least = shrink(Find(election), keeping_nothing, Find, Deadline()).election
    assert (len(least.candidates), least.total_weight, least.voters[0].mentioned) == (1, 1, set())
    kept = shrink(Find(election), keeping_voters, Find, Deadline()).election
    assert (kept.candidates, kept.total_weight) == (election.candidates, election.total_weight)
