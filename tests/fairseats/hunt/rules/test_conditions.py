from collections import Counter
from itertools import permutations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fairseats.hunt.common.games import satisfied
from fairseats.hunt.common.scope import Question
from fairseats.hunt.rules import conditions
from fairseats.hunt.rules.failures import strictness
from reference.axioms import NAMES, Case, satisfies
from reference.deadline import Deadline
from reference.election import Election
from reference.voters import ApprovalVoter

BALLOTS = st.lists(st.frozensets(st.sampled_from("abcde")), min_size=1, max_size=6)


def some_rows_hold(question, ballots):
    """For either order of the outsiders d and e."""
    for size in conditions.sizes(question):
        types, _ = conditions.winning_rows(question, size)
        for outsiders in permutations("de", size - 3):
            names = dict(zip([*"abc", *outsiders], types.candidates, strict=True))
            renamed = (frozenset(names[c] for c in ballot if c in names) for ballot in ballots)
            voters = tuple(ApprovalVoter(*counted) for counted in Counter(renamed).items())
            weights = types.weights(Election(types.candidates, voters))
            for rows in conditions.failing_rows(question, size, Deadline()):
                if satisfied(rows, weights, strictness(question, rows)):
                    return True
    return False


@pytest.mark.parametrize("axiom", [name for name in NAMES if name != "psc"])
@settings(max_examples=50)
@given(BALLOTS, st.sampled_from(["hare", "droop"]))
def test_the_rows_of_a_failure_agree_with_the_definition(axiom, ballots, quota):
    question = Question("rule", "approval", 5, 3, len(ballots), "seqpav", quota, axiom=axiom)
    election = Election.from_approvals(ballots, candidates="abcde")
    fails = not satisfies(axiom, Case(election, frozenset("abc"), question.standard))
    by_rows = some_rows_hold(question, ballots)
    # Only some of the reasons against a price have rows.
    assert by_rows <= fails if axiom == "priceable" else by_rows == fails
