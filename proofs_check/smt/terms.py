"""Sums and conjunctions of any length. Z3 prints (+ x) for one term, which is not SMT-LIB."""

from collections.abc import Iterable

import z3

from proofs_check.smt.solving import real


def add_up(terms: Iterable[z3.ArithRef]) -> z3.ArithRef:
    listed = list(terms) or [real(0)]
    return z3.Sum(listed) if len(listed) > 1 else listed[0]


def all_of(formulas: Iterable[z3.BoolRef]) -> z3.BoolRef:
    listed = list(formulas) or [z3.BoolVal(True)]
    return z3.And(listed) if len(listed) > 1 else listed[0]
