from collections.abc import Callable, Sequence

import z3

from proofs_check.analytic.experiments import singletons_suffice
from proofs_check.analytic.strategies import APPROVAL, RANKING
from proofs_check.claim import Claim
from proofs_check.evidence import Evidence
from proofs_check.run import Run
from proofs_check.smt.proving import Running, counting, induct, total
from proofs_check.smt.solving import real

claim = Claim(
    id="observation-1",
    place="Section 1.2, Observation 1",
    statement="With rankings, a committee is stable exactly when no single candidate blocks it.",
    scope="all n, m and K, with or without ties",
    trusts=("A stable committee is 1-stable by definition.",),
)


def _favourite(first: z3.ArithRef, second: z3.ArithRef) -> z3.ArithRef:
    return z3.If(first > second, first, second)


@claim.step(
    "V(S, T ∪ {j}) ≤ V(S, T) + V(S, {j}), voter by voter.",
    controls={"voters add up their members' values": {"combine": lambda x, y: x + y}},
)
def subadditive(run: Run, combine: Callable[..., z3.ArithRef] = _favourite) -> Evidence:
    v_union, v_rest, v_one = z3.Reals("v_union v_rest v_one")
    weight, held, rest, one = z3.Reals("weight utility_of_s utility_of_t utility_of_j")
    return induct(
        run,
        [
            total(v_union, counting(combine(rest, one) > held, weight)),
            total(v_rest, counting(rest > held, weight)),
            total(v_one, counting(one > held, weight)),
        ],
        each=[weight >= 0, held >= 0, rest >= 0, one >= 0],
        invariant=v_union <= v_rest + v_one,
    )


@claim.step(
    "If each member of T captures less than n/K, then T captures less than |T|·n/K.",
    controls={"a member may capture exactly n/K": {"strictly": False}},
)
def averaging(run: Run, strictly: bool = True) -> Evidence:
    capture, size, quota, v_one, v_union = z3.Reals("capture size quota v_one v_union")
    return induct(
        run,
        [Running(capture, real(0), v_union), total(size, real(1))],
        given=[quota > 0],
        each=[v_one < quota if strictly else v_one <= quota, v_union <= capture + v_one],
        invariant=z3.Or(z3.And(size == 0, capture == 0), capture < size * quota),
    )


@claim.cross_check(
    "On generated rankings, enumeration gives the same verdict for L = 1 and L = K.",
    controls={"the same for approval voters": {"kinds": APPROVAL}},
)
def end_to_end(run: Run, kinds: Sequence[str] = RANKING) -> Evidence:
    return singletons_suffice(run, kinds, most_entries=1)
