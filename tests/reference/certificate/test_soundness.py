"""The checker against the definition, with no search involved."""

from itertools import combinations
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fairseats.search.exact import leads, narrow
from reference.certificate.checker import check_tree, payments
from reference.certificate.document import LEDGER_PARTS, WHOLE_SHARE, Leaf, Ledger
from reference.certificate.question import pose, split, suppose
from reference.errors import CertificateRejected
from reference.stability import blocks, deviations, expected_capture, is_stable
from tests.strategies import questions, random_question


def random_leaf(random, question):
    undecided = question.quotas
    if random.random() < 0.4:
        conditions = [(frozenset(s), need) for s, need, _ in question.demands] + [
            *question.required
        ]
        most = random.choice([LEDGER_PARTS // 10, LEDGER_PARTS // 3])
        even = random.random() < 0.5
        return Ledger(
            {
                k: {c: most if even else random.randint(0, most) for c in sorted(k[0])}
                for k in conditions
            }
        )
    most = random.choice([1, 3, WHOLE_SHARE, 2 * WHOLE_SHARE])
    numbers = {c: random.randint(1, most) for c in undecided}
    return Leaf(random.choice(["scales", "shares"]), numbers)


def random_tree(random, question, branching):
    if not question.quotas or random.random() >= branching:
        return [random_leaf(random, question)]
    if question.demands and random.random() < 0.4:
        members, need, _ = random.choice(question.demands)
        node = (frozenset(members), need)
        sides = suppose(question, node)
    else:
        node = random.choice(list(question.quotas))
        sides = split(question, node)
    return [node, *(below for side in sides for below in random_tree(random, side, branching))]


def accepted(question, tree):
    try:
        check_tree(question, tree)
    except CertificateRejected:
        return False
    return True


@given(questions())
@settings(max_examples=200)
def test_a_deviation_leads_exactly_when_it_blocks(case):
    election, lottery, standard = case
    question = pose(election, lottery, standard)
    for deviation in deviations(election.candidates, question.room):
        blocked = blocks(election, lottery, deviation, standard)
        assert (
            (narrow(question, deviation, set()).lead > 0) == leads(question, deviation) == blocked
        )


@given(questions(), st.randoms(use_true_random=True))
@settings(max_examples=400)
def test_any_payments_cover_every_capture(case, random):
    election, lottery, standard = case
    root = pose(election, lottery, standard)
    chosen = {c for c in election.candidates[: root.room] if random.random() < 0.3}
    excluded = {c for c in election.candidates if c not in chosen and random.random() < 0.2}
    question = narrow(root, chosen, excluded)
    supposed = {}
    for members, need, _ in random.sample(question.demands, len(question.demands) // 2):
        condition = (frozenset(members), need)
        met = supposed.setdefault(condition, random.random() < 0.7)
        question = suppose(question, condition)[0 if met else 1]
    conceded, loads = payments(question, random_leaf(random, question))
    captured = question.lead - root.lead + sum(root.quotas[c] for c in chosen)
    for size in range(question.room + 1):
        for added in combinations(loads, size):
            if all(
                (len(s.intersection(added)) >= need) == met for (s, need), met in supposed.items()
            ):
                share = (
                    expected_capture(election, lottery, {*chosen, *added}) / election.total_weight
                )
                assert share * root.whole <= captured + conceded + sum(loads[c] for c in added)


@pytest.mark.parametrize("seed", range(4))
def test_no_tree_proves_a_false_claim_and_a_full_tree_proves_a_true_one(seed):
    random, verdicts = Random(seed), set()
    for _ in range(100):
        election, lottery, standard = random_question(random, most_candidates=6)
        question, stable = pose(election, lottery, standard), is_stable(election, lottery, standard)
        verdicts.add(stable)
        assert accepted(question, random_tree(random, question, 1)) == stable
        for branching in () if stable else (0, 0, 0.5, 0.8):
            assert not accepted(question, random_tree(random, question, branching))
    assert verdicts == {True, False}
