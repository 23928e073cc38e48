"""Each candidate's load before any branching: a picture of a verdict, and a bound on the ratio."""

from fractions import Fraction

import numpy as np

from fairseats.search.leaves import scales_leaf, shrunk
from fairseats.search.payments import pay_by_scales
from fairseats.search.table import Table
from fairseats.verdict import Verdict
from reference.certificate.checker import payments
from reference.certificate.document import Leaf
from reference.certificate.question import pose
from reference.election import Election

_ROUNDS = 12


def root_loads(election: Election, verdict: Verdict) -> dict[str, float]:
    """In voters. No T captures more than the sum of its members' loads."""
    question = pose(election, verdict.lottery, verdict.standard)
    tree = verdict.evidence.tree if verdict.evidence else ()
    conceded, loads = (
        payments(question, tree[0]) if len(tree) == 1 and isinstance(tree[0], Leaf) else (0, {})
    )
    if conceded or not loads:
        _, loads = payments(question, balanced_leaf(Table.of(question)))
    return {
        c: float(election.total_weight * Fraction(load, question.whole))
        for c, load in loads.items()
    }


def balanced_leaf(table: Table) -> Leaf:
    """Scales under which overpaid candidates are paid less."""
    scales = np.ones(len(table.ids))
    for _ in range(_ROUNDS):
        scales = shrunk(scales, pay_by_scales(table, scales), table.quotas)
    return scales_leaf(table, scales)
