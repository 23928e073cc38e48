"""Lists the cases in which the winner of a Thiele rule fails, as linear conditions on weights.

The winner S is the first K candidates, and a case's size is how many candidates are on ballots.
The reductions that make these cases complete are stated in `reference.none_certificate`.
"""

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import permutations, product
from math import comb

import numpy as np

from fairseats.hunt.common.ballot_types import BallotTypes, TooLarge, approval_types
from fairseats.hunt.common.games import Array, Feasibility, decide, decide_last_strict
from fairseats.hunt.common.scope import Question
from fairseats.hunt.rules.arguments import is_pav, may_block_pav
from fairseats.hunt.rules.failures import is_strict, price_gaps, violation_rows
from proofs_check.smt.pav_shapes import Shape
from reference.axioms.representation import Violation
from reference.deadline import Deadline
from reference.instances import candidate_names
from reference.none_certificate import MOST_ON_BALLOTS, ThieleScope
from reference.stability import committees
from reference.voters import Committee

MOST_RANKED = 6
_MOST_ENTRIES = 20_000_000
_MOST_RANKED_SEATS = 60


def sizes(question: Question) -> Sequence[int]:
    """Return the sizes to try, smallest first, since a find carries over to a larger m."""
    seats, m = question.seats, question.m
    if question.axiom == "psc":
        return range(seats + 1, m + 1 if m <= MOST_RANKED else seats + 2)
    if question.axiom == "priceable":
        return range(seats + 1, min(m, seats + 2) + 1)
    return range(seats + 1, max(question.thiele.sizes(), default=0) + 1)


def why_incomplete(question: Question) -> str | None:
    """Say why refuting every case would still not exclude the scope, if it would not."""
    if question.axiom == "psc" and question.m > MOST_RANKED:
        return f"only short rankings were tried, as there are more than {MOST_RANKED} candidates"
    return None


def decide_case(question: Question, wins: Array, fails: Array, deadline: Deadline) -> Feasibility:
    rows = np.vstack([wins, fails])
    if is_strict(question):
        return decide_last_strict(rows, deadline)
    return decide(rows, False, deadline)


def winning_rows(question: Question, size: int) -> tuple[BallotTypes, Array]:
    if question.axiom == "psc":
        return _borda_rows(question.m, question.seats)
    return _approval_rows(question.thiele, size)


def rivals(scope: ThieleScope, size: int) -> list[Committee]:
    """List the sets that score no more than the first as many candidates.

    Where an optimal rule has too many, only those that are one swap away are listed.
    """
    names, seats = candidate_names(size), scope.standard.seats
    if scope.family == "seqthiele":
        return [frozenset([*names[:j], c]) for j in range(seats) for c in names[j + 1 :]]
    if scope.family == "revseqthiele":
        return [frozenset(names[: j + 1]) - {c} for j in range(seats, size) for c in names[:j]]
    if has_all_rivals(scope, size):
        return list(committees(names, seats))[1:]
    winner = frozenset(names[:seats])
    return [winner ^ set(swap) for swap in product(names[:seats], names[seats:])]


def has_all_rivals(scope: ThieleScope, size: int) -> bool:
    entries: int = comb(size, scope.standard.seats) * 2**size
    return scope.family != "thiele" or entries <= _MOST_ENTRIES


def too_many(size: int) -> TooLarge:
    return TooLarge(f"the ballots would involve {size} candidates, which is too many")


@lru_cache(maxsize=1)
def _approval_rows(scope: ThieleScope, size: int) -> tuple[BallotTypes, Array]:
    if size > MOST_ON_BALLOTS:
        raise too_many(size)
    types, others = approval_types(size), rivals(scope, size)
    totals = np.array(scope.totals, dtype=np.int64 if scope.totals[-1] < 2**40 else object)
    chosen = [frozenset(types.candidates[:count]) for count in range(size + 1)]
    ours, theirs = (totals[types.utilities(types.members(sets))] for sets in (chosen, others))
    return types, ours[[len(rival) for rival in others]] - theirs


@lru_cache(maxsize=1)
def _borda_rows(m: int, seats: int) -> tuple[BallotTypes, Array]:
    """Score Chamberlin–Courant on all rankings, or for large m on short ones of K + 1 names."""
    if seats > _MOST_RANKED_SEATS:
        raise TooLarge(f"rankings are weighed for at most {_MOST_RANKED_SEATS} seats")
    if m <= MOST_RANKED:
        grades = np.array(list(product(range(m), repeat=m)))
        scores = np.unique((grades[:, :, None] > grades[:, None, :]).sum(axis=2), axis=0)
    else:
        one = np.eye(seats + 1, dtype=int)
        pairs = [(m - 1) * first + (m - 2) * second for first, second in permutations(one, 2)]
        ties = [(m - kept - 1) * (one[:kept].sum(axis=0) + one[-1]) for kept in range(1, seats)]
        scores = np.array([*(m - 1) * one, *pairs, *ties])
    types = BallotTypes(scores, np.ones(len(scores), dtype=bool))
    totals = types.utilities(types.members(committees(types.candidates, seats)))
    return types, totals[0] - totals[1:]


def failing_rows(question: Question, size: int, deadline: Deadline) -> Iterator[Array]:
    """Yield the rows of each way for S to fail with this many candidates on the ballots."""
    members = question.candidates[: question.seats]
    if question.axiom == "priceable":
        types, _ = winning_rows(question, size)
        yield from price_gaps(types, members, in_order=question.thiele.family == "seqthiele")
        return
    for violation in _violations(question, size, deadline):
        types, _ = winning_rows(question, size)
        deadline.report(f"violations among {size} candidates")
        yield violation_rows(question, types, members, violation)


def _violations(question: Question, size: int, deadline: Deadline) -> Iterator[Violation]:
    names, seats = question.candidates, question.seats
    if question.axiom == "psc":
        outsiders = names[seats:size]
        yield from (Violation(frozenset(names[:j] + outsiders), j + 1) for j in range(seats))
        return
    failure_blocks_pav = is_pav(question) and question.axiom in ("core", "fjr")

    @cache
    def is_possible(kept: int) -> bool:
        return may_block_pav(question, Shape(seats, kept, size - seats), deadline)

    for violation in question.thiele.cases(size):
        if not failure_blocks_pav or is_possible(len(violation.candidates) - (size - seats)):
            yield violation
