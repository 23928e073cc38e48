"""Identities and signs in sympy. Nothing is evaluated in floating point."""

from itertools import product

import sympy

from proofs_check.evidence import Evidence, Refutation, Status
from reference.errors import Undecided

_TRIAL_VALUES = tuple(sympy.Rational(*pair) for pair in ((1, 3), (1, 7), (3, 4), (2, 1), (9, 1)))


def identity(left: sympy.Expr, right: sympy.Expr) -> Evidence:
    difference = sympy.simplify(left - right)
    if difference != 0:
        _refute(difference, "is_zero", f"{left} differs from {right}")
    return Evidence(Status.PROVED, "sympy")


def nonnegative(expression: sympy.Expr) -> Evidence:
    """By the signs of its factors, given the signs with which its symbols were declared."""
    factored = sympy.factor(sympy.simplify(expression))
    if not factored.is_nonnegative:
        _refute(factored, "is_nonnegative", f"{factored} is negative")
    return Evidence(Status.PROVED, "sympy")


def _refute(expression: sympy.Expr, wanted: str, complaint: str) -> None:
    """That sympy found no proof refutes nothing: it takes a point where the statement is false."""
    symbols = sorted(expression.free_symbols, key=str)
    for values in product(_TRIAL_VALUES, repeat=len(symbols)):
        point = dict(zip(symbols, values, strict=True))
        allowed = all(sympy.check_assumptions(value, symbol) for symbol, value in point.items())
        value = expression.subs(point)
        if allowed and value is not sympy.zoo and getattr(value, wanted) is False:
            where = ", ".join(f"{symbol} = {value}" for symbol, value in point.items())
            raise Refutation(f"{complaint} at {where}" if where else complaint)
    raise Undecided(f"sympy could not tell whether {complaint}")
