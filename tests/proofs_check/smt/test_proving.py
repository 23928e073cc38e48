import pytest
import z3

from proofs_check.deadline import Deadline
from proofs_check.evidence import BrokenCheck, Refutation
from proofs_check.run import Run
from proofs_check.smt.proving import confirmed, induct, prove, total
from reference.errors import Undecided

x, item = z3.Reals("x item")


def test_a_proof_first_shows_that_its_hypotheses_can_hold():
    run = Run()
    assert prove(run, [x > 1], x > 0).status == "proved"
    assert [query.satisfiable for query in run.queries] == [True, False]


def test_contradictory_hypotheses_prove_nothing():
    with pytest.raises(BrokenCheck, match="contradict"):
        prove(Run(), [x > 1, x < 0], x == 7)


def test_a_false_goal_is_refuted_with_its_values():
    with pytest.raises(Refutation, match="x = 1"):
        prove(Run(), [x >= 1], x > 1)


def test_a_model_that_the_definitions_reject_refutes_nothing():
    with pytest.raises(BrokenCheck, match="do not confirm"):
        prove(Run(), [x >= 1], x > 1, lambda model: confirmed(False, "x = 1"))


def test_no_time_is_no_proof():
    with pytest.raises(Undecided):
        prove(Run(Deadline(0)), [x > 1], x > 0)


@pytest.mark.parametrize(
    ("invariant", "conclusion"),
    [(x >= 1, x >= 0), (x <= 5, x <= 6), (x >= 0, x >= 1)],
    ids=["start", "step", "conclusion"],
)
def test_each_part_of_an_induction_is_checked(invariant, conclusion):
    sums = {"running": [total(x, item)], "each": [item >= 0]}
    assert induct(Run(), **sums, invariant=x >= 0, conclusion=x > -1).status == "proved"
    with pytest.raises(Refutation):
        induct(Run(), **sums, invariant=invariant, conclusion=conclusion)
