from collections import Counter
from itertools import chain, combinations
from random import Random

import pytest

import fairseats
from tests.budget_files import BROOKSIDE, brookside, budget_file
from tests.support import EXAMPLES, fairseats_command, notices_into


def random_budget(random, kind):
    costs = {name: random.randint(1, 6) for name in "abcdef"}
    ballots = [
        {name: random.randint(1, 4) for name in random.sample(sorted(costs), random.randint(1, 3))}
        for _ in range(random.randint(4, 9))
    ]
    if kind == "approval":
        ballots = [dict.fromkeys(ballot, 1) for ballot in ballots]
    elif kind == "ordinal":
        ballots = [dict(zip(ballot, (3, 2, 1), strict=False)) for ballot in ballots]
    scores = {name: sum(ballot.get(name, 0) for ballot in ballots) for name in costs}
    return costs, ballots, scores


def blockers(projects, funded, costs, budget, ballots, kind, utility):
    """Enumerate on the ballots as they were cast, with nothing of the product."""

    def value(ballot, selection):
        by_cost = (kind, utility) == ("approval", "cost")
        values = [costs[name] if by_cost else ballot[name] for name in selection if name in ballot]
        return max(values, default=0) if kind == "ordinal" else sum(values)

    subsets = chain.from_iterable(combinations(projects, size) for size in range(1, 7))
    return [
        subset
        for subset in subsets
        if sum(value(ballot, subset) > value(ballot, funded) for ballot in ballots) * budget
        >= sum(map(costs.get, subset)) * len(ballots)
    ]


@pytest.mark.parametrize("kind", ["approval", "cumulative", "scoring", "ordinal"])
def test_eligible_only_agrees_with_enumeration(kind, tmp_path):
    seen = Counter()
    for seed in range(120):
        random = Random(seed)
        costs, ballots, scores = random_budget(random, kind)
        funded = [max(scores, key=scores.get), *random.sample(sorted(costs), 1)]
        # Some project is always exactly at the minimum.
        minimum, budget = max(1, random.choice([*scores.values()])), random.randint(6, 14)
        utility = random.choice(["count", "cost"])
        projects = [f"{c};{costs[c]};{scores[c]};{int(c in funded)}" for c in costs]
        votes = [f"0;{','.join(b)};{','.join(map(str, b.values()))}" for b in ballots]
        path = budget_file(
            tmp_path,
            ["project_id;cost;score;selected", *projects],
            ["voter_id;vote;points", *votes],
            budget=budget,
            vote_type=kind,
            min_project_score_threshold=minimum,
        )
        eligible = tuple(c for c in costs if scores[c] >= minimum or c in funded)
        question = set(funded), costs, budget, ballots, kind, utility
        among_all, among_eligible = blockers(costs, *question), blockers(eligible, *question)

        election = fairseats.read(path, eligible_only=True)
        narrow = fairseats.check(election, costs=True, utility=utility)
        assert (election.candidates, election.total_weight) == (eligible, len(ballots))
        assert narrow.blocker in (among_eligible or [None])
        assert fairseats.verify(election, narrow.certificate).stable == (not among_eligible)

        wide = fairseats.check(fairseats.read(path), costs=True, utility=utility)
        assert wide.blocker in (among_all or [None])
        beside = wide.to_json().get("among_eligible")
        assert beside == (None if set(wide.blocker or ()) <= set(eligible) else narrow.status)
        seen[wide.status, narrow.status] += 1
    assert len(seen) == 3 and min(seen.values()) >= 3


def test_the_first_ranks_are_those_that_were_cast(tmp_path):
    projects, votes = ["project_id;cost;score", "a;1;1", "b;1;9"], ["voter_id;vote", "1;a,b"]
    path = budget_file(
        tmp_path, projects, votes, vote_type="ordinal", min_project_score_threshold=2
    )
    (voter,) = fairseats.read(path, eligible_only=True, approve_top=1).voters
    assert voter.approves == set()


def test_a_file_without_a_minimum_is_unchanged():
    said = []
    with notices_into(said):
        election = fairseats.read(EXAMPLES / "town.json", eligible_only=True)
    assert election == fairseats.read(EXAMPLES / "town.json")
    assert said == [
        f"{election.source}: --eligible-only changes nothing: the file sets no minimum score"
    ]


def test_no_project_may_be_left(tmp_path):
    path = brookside(tmp_path, ("threshold;5", "threshold;99"), (";selected", ";chosen"))
    with pytest.raises(fairseats.InputError, match="leaves no project"):
        fairseats.read(path, eligible_only=True)
    verdict = fairseats.check(fairseats.read(path), [], costs=True)
    assert (verdict.status, verdict.among_eligible.status) == ("blocked", "undecided")


@pytest.mark.parametrize("name", ["4", "Playground north", "playground  NORTH"])
def test_a_project_that_was_left_out_is_not_taken_for_another(name, tmp_path):
    renamed = [("Playground;", "Playground north side;"), ("Chess tables", "Playground north")]
    path = brookside(tmp_path, *renamed)
    outcome = fairseats_command("check", path, "--costs", "--eligible-only", "--committee", name)
    assert outcome.code == 2 and "[4] is below the minimum score" in outcome.err


def test_voters_of_ineligible_projects_still_got_nothing():
    outcome = fairseats_command("check", BROOKSIDE, "--costs", "--eligible-only")
    assert "3 of 20 voters (15%) got nothing that they voted for" in outcome.out
