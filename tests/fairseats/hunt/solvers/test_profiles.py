from collections import Counter
from itertools import product

import pytest

from fairseats.hunt.solvers.profiles import Profiles
from reference.election import Election
from reference.errors import InputError
from reference.stability import certain, is_stable
from reference.standard import Standard
from reference.voters import ApprovalVoter, RankingVoter
from tests.fairseats.hunt.solvers.test_axioms import example
from tests.fairseats.hunt.solvers.test_solver import function, program
from tests.fairseats.hunt.support import replayed
from tests.support import fairseats_command


def every_ballot(model, names):
    """Give each candidate a level, where 0 leaves her out."""
    ballots = set()
    for levels in product(range(len(names) + 1), repeat=len(names)):
        tiers = tuple(
            frozenset(c for c, own in zip(names, levels, strict=True) if own == level)
            for level in sorted(set(levels) - {0})
        )
        if model != "approval":
            ballots.add(RankingVoter(tiers))
        if model != "ranking":
            ballots.add(ApprovalVoter(frozenset().union(*tiers)))
    return ballots


def every_election(model, sizes):
    for m, n, seats in product(*sizes):
        names = tuple("abc"[:m])
        for voters in product(every_ballot(model, names), repeat=n) if seats <= m else ():
            yield Election(names, voters, seats)


def as_multiset(election):
    weights = Counter()
    for voter in election.voters:
        weights[getattr(voter, "ranks", voter.mentioned)] += voter.weight
    return election.candidates, election.seats, frozenset(weights.items())


def size(election):
    return len(election.candidates), election.total_weight, election.seats


@pytest.mark.parametrize(
    ("model", "voters", "fillable"),
    [
        ("approval", (1, 2, 4), False),
        ("approval", (1, 3), True),
        ("ranking", (1, 2), False),
        ("mixed", (1, 2), False),
    ],
)
def test_every_profile_comes_once_and_the_smallest_first(model, voters, fillable):
    profiles = Profiles(model, (1, 2, 3), (), voters, fillable)
    listed = [profiles.example(0, number) for number in range(profiles.count(10_000))]
    expected = {
        as_multiset(election)
        for election in every_election(model, [(1, 2, 3), voters, (1, 2, 3)])
        if not fillable or len({c for v in election.voters for c in v.mentioned}) >= election.seats
    }
    assert Counter(map(as_multiset, listed)) == Counter(expected)
    assert listed == sorted(listed, key=lambda election: (size(election), len(election.voters)))


def test_the_find_is_the_smallest_by_brute_force():
    def is_blocked(election):
        approvals = Counter(c for voter in election.voters for c in voter.approves)
        chosen = sorted(election.candidates, key=lambda c: -approvals[c])[: election.seats]
        return not is_stable(election, certain(chosen), Standard(election.seats))

    smallest = min(map(size, filter(is_blocked, every_election("approval", [(1, 2, 3)] * 3))))
    row = example("most_approved.py:solve", "--exhaustive -m 1..3 -n 1..3")
    found = row["election"]
    weight = sum(voter.get("weight", 1) for voter in found["voters"])
    assert ((len(found["candidates"]), weight, found["seats"]), replayed(row).code) == (smallest, 1)


@pytest.mark.parametrize(
    ("options", "result"), [("-m 1..3 -n 1..3", "found"), ("-m 3 -n 1,4 -k 1", "none")]
)
def test_workers_give_the_same_result(options, result, monkeypatch):
    monkeypatch.setattr("fairseats.hunt.solvers.runner._BATCH_SIZE", 40)
    alone = example("most_approved.py:solve", f"--exhaustive {options}")
    assert alone["result"] == result
    assert example("most_approved.py:solve", f"--exhaustive {options} --workers 2") == alone


def test_none_states_its_scope_exactly():
    row = function("good", "--exhaustive -m 2 -n 1,3")
    assert (row["result"], row["tried"]) == ("none", 2 * (4 + 20))
    assert "2 candidates; 1 or 3 voters" in row["scope"]


def test_a_time_limit_leaves_it_undecided():
    assert function("good", "--exhaustive -m 4 -n 4 --time-limit 0.2")["result"] == "undecided"


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("-m 3", "needs both -m and -n"),
        ("-n 3", "needs both -m and -n"),
        ("-m 3 -n 2 -k 4", "more seats"),
        ("-m 3 -n 2 --costs", "leave out --costs"),
        ("-m 3 -n 2 --utility cost", "leave out --utility cost"),
        ("-m 3 -n 2 --examples 5 --election e.json", "leave out --election and --examples"),
        ("-m 5 -n 5 -k 2", "376,992 profiles of these sizes, and the limit is 100,000"),
        ("-m 100 -n 1000000000", "more than 10^18"),
        ("-m 1..100 -n 1..9999 --model mixed", "more than 10^18"),
    ],
)
def test_what_cannot_be_listed_is_refused(options, cause):
    words = f"hunt solver --function=absent:solve --exhaustive {options}"
    outcome = fairseats_command(*words.split())
    assert (outcome.code, cause in outcome.err) == (2, True)


def test_a_program_has_a_lower_limit():
    with pytest.raises(AssertionError, match="the limit is 5,000"):
        program("first", "--exhaustive -m 4 -n 4")


def test_many_voters_cost_nothing_where_ballots_are_few():
    profiles = Profiles("approval", (1,), (), (50_000,))
    assert profiles.example(0, profiles.count(50_001) - 1).total_weight == 50_000
    with pytest.raises(InputError, match="50,001 profiles"):
        profiles.count(50_000)
