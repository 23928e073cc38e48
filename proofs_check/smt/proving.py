"""Proofs in Z3. Every query is recorded, and is solved from the very text that is recorded."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import z3

from proofs_check.evidence import BrokenCheck, Evidence, Example, Refutation, Status
from proofs_check.run import Query, Run
from proofs_check.smt.solving import real, solve

Formulas = Sequence[z3.BoolRef]
Recheck = Callable[[z3.ModelRef], Refutation]

_MOST_VALUES_SHOWN = 12


def find_model(run: Run, formulas: Formulas, question: str) -> z3.ModelRef | None:
    printer = z3.Solver()
    printer.add(*formulas)
    text = printer.sexpr()
    # A context of its own keeps the model independent of whatever was asked before.
    solver = z3.Solver(ctx=z3.Context())
    solver.from_string(text)
    model = solve(solver, run.deadline)
    run.queries.append(Query(question, text, satisfiable=model is not None))
    return None if model is None else model.translate(z3.main_ctx())


def require_satisfiable(run: Run, hypotheses: Formulas) -> None:
    if find_model(run, hypotheses, "Can the hypotheses hold?") is None:
        raise BrokenCheck("the hypotheses contradict each other, so they would prove anything")


def prove(
    run: Run, hypotheses: Formulas, goal: z3.BoolRef, recheck: Recheck | None = None
) -> Evidence:
    """The hypotheses can hold, and they imply the goal.

    Where a model is an election, `recheck` confirms it with `reference` and describes it.
    """
    require_satisfiable(run, hypotheses)
    model = find_model(run, [*hypotheses, z3.Not(goal)], "Can they hold while the goal fails?")
    if model is not None:
        raise recheck(model) if recheck else Refutation(_described(model))
    return Evidence(Status.PROVED, "Z3")


def confirmed(agrees: bool, counterexample: str, example: Example | None = None) -> Refutation:
    """The result of a recheck: a model counts only if `reference` agrees with it."""
    if not agrees:
        raise BrokenCheck(f"the definitions do not confirm Z3's model: {counterexample}")
    return Refutation(counterexample, example)


@dataclass(frozen=True)
class Running:
    """A quantity in an induction: its value before any item, and after one more."""

    variable: z3.ArithRef
    start: z3.ArithRef
    following: z3.ArithRef


def total(variable: z3.ArithRef, term: z3.ArithRef) -> Running:
    """A sum, to which each item adds the term."""
    return Running(variable, real(0), variable + term)


def counting(condition: z3.BoolRef, weight: z3.ArithRef) -> z3.ArithRef:
    return z3.If(condition, weight, real(0))


def induct(
    run: Run,
    running: Sequence[Running],
    *,
    invariant: z3.BoolRef,
    given: Formulas = (),
    each: Formulas = (),
    conclusion: z3.BoolRef | None = None,
) -> Evidence:
    """Induction over a list of any length, such as the voters.

    `given` holds throughout, and `each` of every item. The invariant holds at the start, one more
    item keeps it, and it implies the conclusion.
    """
    prove(run, given, z3.substitute(invariant, *((r.variable, r.start) for r in running)))
    kept = z3.substitute(invariant, *((r.variable, r.following) for r in running))
    evidence = prove(run, [*given, *each, invariant], kept)
    return evidence if conclusion is None else prove(run, [*given, invariant], conclusion)


def _described(model: z3.ModelRef) -> str:
    values = sorted((name.name(), str(model[name])) for name in model.decls() if not name.arity())
    shown = [f"{name} = {value}" for name, value in values[:_MOST_VALUES_SHOWN]]
    return ", ".join(shown + ["…"] * (len(values) > len(shown))) or "any values"
