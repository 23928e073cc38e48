"""The NumPy shortcuts against the exact code that they stand for."""

import sys
from fractions import Fraction
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fairseats
from fairseats.search.exact import narrow
from fairseats.search.few_ballots import search_few
from fairseats.search.loads import root_loads
from fairseats.search.payments import pay_by_scales, pay_by_shares
from fairseats.search.table import Table
from proofs_check.deadline import Deadline
from reference.certificate.checker import check_tree, payments
from reference.certificate.document import WHOLE_SHARE, Certificate, Claim, Leaf, to_document
from reference.certificate.question import pose
from reference.election import Election
from reference.instances import pav_family
from reference.stability import blocks, certain, is_stable, stability_ratio
from reference.standard import Standard
from tests.random_elections import KINDS
from tests.strategies import questions


@given(questions(), st.randoms(use_true_random=True))
@settings(max_examples=400)
def test_vectorised_payments_are_the_checkers(case, random):
    question = pose(*case)
    table = Table.of(question)
    if not question.wishes:
        for index in random.sample(range(len(table.ids)), random.randint(0, question.room)):
            table = table.narrowed(index, random.random() < 0.5)
        question = narrow(question, table.chosen, table.excluded)
        if table.quotas.max() < 1000:  # Beyond that, the table caps them.
            assert table.lead == pytest.approx(question.lead / table.unit)
    numbers = np.array(
        [random.choice([1, 5000, random.randint(1, WHOLE_SHARE)]) for _ in table.ids]
    )
    by_id = dict(zip(table.ids, numbers.tolist(), strict=True))
    fast = {
        "scales": (0, pay_by_scales(table, numbers.astype(float))),
        "shares": pay_by_shares(table, numbers),
    }
    for rule, (conceded, loads) in fast.items():
        exact_conceded, exact_loads = payments(question, Leaf(rule, by_id))
        assert conceded * table.unit == pytest.approx(exact_conceded, abs=1e9)
        assert loads * table.unit == pytest.approx([exact_loads.get(c, 0) for c in by_id], abs=1e9)


@given(questions(kinds=KINDS[:2]))
@settings(max_examples=200)
def test_the_search_for_few_ballots_agrees_with_the_definition(case):
    election, lottery, standard = case
    found = search_few(pose(*case), Deadline())
    if isinstance(found, frozenset):
        assert blocks(election, lottery, found, standard)
    else:
        document = to_document(election, Certificate(Claim(lottery, standard, True), found))
        assert fairseats.verify(election, document).stable == is_stable(*case)


def test_few_voters_of_many_clones_get_a_short_proof():
    random = Random(45)
    parties = [random.sample(range(8), random.randint(1, 3)) for _ in range(30)]
    election = Election.from_approvals([[c for c in range(40) if c % 8 in s] for s in parties])
    verdict = fairseats.check(election, range(13), ratio=True, time_limit=60)
    assert verdict.ratio is not None
    assert len(verdict.evidence.tree) < 1000


@pytest.mark.parametrize("few_demands", [0, 250])
@pytest.mark.parametrize("seed", range(8))
def test_branching_finds_the_ratio_that_enumeration_finds(seed, few_demands, monkeypatch):
    monkeypatch.setattr("fairseats.search.tree.FEW_DEMANDS", few_demands)
    random = Random(seed)
    ballots = [random.sample(range(10), random.randint(2, 7)) for _ in range(25)]
    election = Election.from_approvals(ballots, weights=[random.randint(1, 9) for _ in ballots])
    committee = random.sample(election.candidates, 5)
    verdict = fairseats.check(election, committee, ratio=True)
    assert verdict.ratio == stability_ratio(election, certain(committee), 5)
    assert verdict.stable == (verdict.ratio < 1)


@pytest.mark.parametrize("margin", [-1, 0, 1])
@pytest.mark.parametrize("size", [10**12, 10**30, 10**400])
def test_a_margin_that_floats_cannot_see_is_decided_rightly(size, margin):
    ballots, weights = [["a", "b", "c"], ["c", "d", "e"]], [size, size + margin]
    election = Election.from_approvals(ballots, weights=weights, candidates="abcdef")
    verdict = fairseats.check(election, ["a", "b", "c", "f"], ratio=True)
    assert verdict.stable == (margin < 0)
    assert verdict.ratio == Fraction(2 * (size + margin), 2 * size + margin)


@pytest.mark.parametrize(("p", "ratio"), [(4, Fraction(3, 4)), (8, 1), (16, Fraction(3, 2))])
def test_many_clones_and_exact_ties(p, ratio):
    family = pav_family(p)
    committee = [c for c in family.election.candidates if c[0].lower() != "d"]
    assert fairseats.check(family.election, committee, ratio=True, time_limit=60).ratio == ratio


def test_a_tree_deeper_than_the_recursion_limit_is_checked():
    candidates = [str(number) for number in range(sys.getrecursionlimit() + 10)]
    election = Election.from_approvals([["0"]], candidates=candidates)
    tree = []
    for depth, candidate in enumerate(candidates, 1):
        tree += [candidate, Leaf("scales", dict.fromkeys(candidates[depth:], 1))]
    question = pose(election, certain(["0"]), Standard(1))
    assert check_tree(question, [*tree, Leaf("scales", {})]) is None


def test_loads_are_counted_in_voters():
    election = Election.from_rankings([["a"], ["b"], ["c", "b"]], weights=[5, 2, 1])
    loads = root_loads(election, fairseats.check(election, ["a"]))
    assert loads == pytest.approx({"a": 0, "b": 3, "c": 1})
