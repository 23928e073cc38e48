"""The case analysis in the proof of Theorem 2, written once and read in two ways.

Over real weights on all ballots of up to five candidates, it shows that each branch's committee
works. Over uninterpreted predicates on any set of candidates, it shows that some branch applies.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any, Protocol

import z3

from proofs_check.smt.profiles import Profile
from proofs_check.smt.terms import all_of

Predicate = Callable[[Any], z3.BoolRef]


class Questions(Protocol):
    """All that the proof asks about an election."""

    def shared(self, pair: Sequence[Any]) -> z3.BoolRef:
        """n₂(S) > n/3."""

    def covering(self, pair: Sequence[Any]) -> z3.BoolRef:
        """n_{≥1}(S) ≥ 2n/3."""

    def blocks(self, committee: Sequence[Any], candidate: Any) -> z3.BoolRef:
        """V(S, {c}) ≥ n/3."""

    def gains(self, committee: Sequence[Any], candidate: Any) -> z3.BoolRef:
        """V(S, {c}) > 0."""

    def no_pair(self, holds: Predicate) -> z3.BoolRef: ...

    def nobody_outside(self, committee: Sequence[Any], holds: Predicate) -> z3.BoolRef: ...


@dataclass(frozen=True)
class Branch:
    """Under these named conditions, the proof takes this committee."""

    conditions: dict[str, z3.BoolRef]
    committee: tuple[Any, ...]


def branches(ask: Questions, a: Any, b: Any, c: Any) -> dict[str, Branch]:
    """The six branches for three distinct candidates, with S = {a, b}."""
    pair = (a, b)
    not_1 = {"not case 1": ask.no_pair(ask.shared)}
    case_1 = {"case 1": ask.shared(pair)}
    case_2 = not_1 | {"case 2": ask.covering(pair)}
    case_3 = not_1 | {"not case 2": ask.no_pair(ask.covering)}
    nobody_blocks_s = ask.nobody_outside(pair, lambda x: ask.blocks(pair, x))
    nobody_gains = ask.nobody_outside(pair, lambda x: ask.gains(pair, x))
    nobody_blocks_at_all = ask.nobody_outside((), lambda x: ask.blocks((), x))
    return {
        "1a": Branch(case_1 | {"nobody blocks": nobody_blocks_s}, pair),
        "1b": Branch(case_1 | {"c blocks": ask.blocks(pair, c)}, (a, b, c)),
        "2a": Branch(case_2 | {"c gains": ask.gains(pair, c)}, (a, b, c)),
        "2b": Branch(case_2 | {"nobody gains": nobody_gains}, pair),
        "3a": Branch(case_3 | {"nobody blocks": nobody_blocks_at_all}, ()),
        "3b": Branch(case_3 | {"a blocks": ask.blocks((), a)}, (a,)),
    }


class OnBallots(Profile):
    """A condition on all candidates is used only for those here, which weakens it."""

    def shared(self, pair: Sequence[str]) -> z3.BoolRef:
        return 3 * self.approving(pair, at_least=2) > self.n

    def covering(self, pair: Sequence[str]) -> z3.BoolRef:
        return 3 * self.approving(pair, at_least=1) >= 2 * self.n

    def blocks(self, committee: Sequence[str], candidate: str) -> z3.BoolRef:
        return 3 * self.capture(committee, [candidate]) >= self.n

    def gains(self, committee: Sequence[str], candidate: str) -> z3.BoolRef:
        return self.capture(committee, [candidate]) > 0

    def no_pair(self, holds: Predicate) -> z3.BoolRef:
        return z3.And([z3.Not(holds(pair)) for pair in combinations(self.candidates, 2)])

    def nobody_outside(self, committee: Sequence[str], holds: Predicate) -> z3.BoolRef:
        return all_of(z3.Not(holds(x)) for x in self.candidates if x not in committee)


class InLogic:
    """Predicates about which nothing is known, on a set of candidates of any size."""

    def __init__(self) -> None:
        self.sort = z3.DeclareSort("Candidate")

    def shared(self, pair: Sequence[z3.ExprRef]) -> z3.BoolRef:
        return self._predicate("shared", *pair)

    def covering(self, pair: Sequence[z3.ExprRef]) -> z3.BoolRef:
        return self._predicate("covering", *pair)

    def blocks(self, committee: Sequence[z3.ExprRef], candidate: z3.ExprRef) -> z3.BoolRef:
        return self._predicate(f"blocks_{len(committee)}", *committee, candidate)

    def gains(self, committee: Sequence[z3.ExprRef], candidate: z3.ExprRef) -> z3.BoolRef:
        return self._predicate(f"gains_on_{len(committee)}", *committee, candidate)

    def no_pair(self, holds: Predicate) -> z3.BoolRef:
        x, y = z3.Consts("x y", self.sort)
        return z3.ForAll([x, y], z3.Or(x == y, z3.Not(holds((x, y)))))

    def nobody_outside(self, committee: Sequence[z3.ExprRef], holds: Predicate) -> z3.BoolRef:
        x = z3.Const("x", self.sort)
        return z3.ForAll([x], z3.Implies(all_of(x != s for s in committee), z3.Not(holds(x))))

    def _predicate(self, name: str, *candidates: z3.ExprRef) -> z3.BoolRef:
        return z3.Function(name, *[self.sort] * len(candidates), z3.BoolSort())(*candidates)
