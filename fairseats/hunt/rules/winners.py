"""Hunts for an election in which a committee that a Thiele rule may choose fails an axiom.

That the committee S wins and that it fails are linear `conditions` on the ballots' weights.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from fairseats.hunt.common.ballot_types import BallotTypes
from fairseats.hunt.common.games import Array, Weights, fewest_voters, satisfied
from fairseats.hunt.common.scope import Find, HuntResult, Question
from fairseats.hunt.common.shrinking import SHRINKING_WORK, shrink, steps_within, with_total
from fairseats.hunt.rules import conditions
from fairseats.hunt.rules.arguments import why_no_winner_fails
from fairseats.hunt.rules.failures import is_strict, strictness
from proofs_check.smt.hunts.weights import whole_weights
from reference.deadline import Deadline
from reference.election import Election
from reference.errors import Undecided
from reference.voters import ApprovalVoter, Voter

_MOST_WHOLE_COLUMNS = 1024
_CASES_COMPARED = 8
_LEAD = 100
_PRICEABILITY_WORK = 25_000_000
_BY_WEIGHTS = "real weights on all ballots that matter, in a linear program for each violation"


@dataclass(frozen=True)
class _FeasibleCase:
    """Under `weights` the first K candidates win (the rows `wins`) and fail (the rows `fails`)."""

    types: BallotTypes
    wins: Array
    fails: Array
    weights: Weights

    @property
    def rows(self) -> Array:
        return np.vstack([self.wins, self.fails])

    @property
    def wins_alone(self) -> bool:
        return satisfied(self.wins, self.weights, strict=True)

    def strictness(self, question: Question) -> Array:
        """Say which rows must be above 0, for S to fail and for no new tie to arise."""
        return np.append([self.wins_alone] * len(self.wins), strictness(question, self.fails))


def hunt(question: Question, deadline: Deadline) -> HuntResult:
    if question.axiom == "priceable":
        return _unpriceable(question, deadline)
    if reason := why_no_winner_fails(question, deadline):
        return HuntResult("none", reason)
    result = _search(question, deadline)
    if result.result == "none" and (gap := conditions.why_incomplete(question)):
        return HuntResult("undecided", gap)
    return result


def _unpriceable(question: Question, deadline: Deadline) -> HuntResult:
    """Find an unpriceable winner. One with a member whom nobody approves is the last resort."""
    with suppress(Undecided):
        result = _search(question, deadline.for_work(_PRICEABILITY_WORK))
        if result.find:
            return result
    voter = ApprovalVoter(
        frozenset(question.candidates[: question.seats - 1]), question.voters or 1
    )
    argument = "fewer than K candidates are approved; the search found no more telling case"
    return HuntResult("found", argument, _with_winner(question, (voter,)))


def _search(question: Question, deadline: Deadline) -> HuntResult:
    if question.voters is not None:
        return _for_counted_voters(question, question.voters, deadline)
    for size in conditions.sizes(question):
        cases = []
        try:
            for case in islice(_possible_cases(question, size, deadline), _CASES_COMPARED):
                cases.append(replace(case, weights=_small_weights(question, case, deadline)))
        except Undecided:
            if not cases:
                raise
        if cases:
            best = min(cases, key=lambda case: (not case.wins_alone, sum(case.weights.values())))
            return _found(question, best, _BY_WEIGHTS, deadline)
    return HuntResult("none", f"{_BY_WEIGHTS}, each refuted exactly")


def _for_counted_voters(question: Question, voters: int, deadline: Deadline) -> HuntResult:
    """Try every case quickly before asking Z3, which can take long to refute one."""
    unsettled = []
    for size in conditions.sizes(question):
        for case in _possible_cases(question, size, deadline):
            if weights := _weights_with_total(question, case, voters, deadline):
                return _found(question, replace(case, weights=weights), _BY_WEIGHTS, deadline)
            unsettled.append(size)
    if not unsettled:
        return HuntResult("none", f"{_BY_WEIGHTS}, each refuted exactly")
    argument = f"{_BY_WEIGHTS}; then Z3, with whole weights that sum to {voters}"
    for size in dict.fromkeys(unsettled):
        for case in _possible_cases(question, size, deadline):
            rows = _for_total(question, case.rows, voters)
            if weights := whole_weights(rows.tolist(), voters, deadline):
                return _found(question, replace(case, weights=weights), argument, deadline)
    return HuntResult("none", argument)


def _possible_cases(question: Question, size: int, deadline: Deadline) -> Iterator[_FeasibleCase]:
    """Yield the cases with this many candidates on the ballots that some real weights allow."""
    for fails in conditions.failing_rows(question, size, deadline):
        types, wins = conditions.winning_rows(question, size)
        weights = conditions.decide_case(question, wins, fails, deadline).weights
        if weights is None:
            continue
        if question.axiom != "psc" and not conditions.has_all_rivals(question.thiele, size):
            raise conditions.too_many(size)
        if question.axiom == "pareto":
            # "Nobody loses" leaves no room to spare, so a win without a tie must be asked for.
            untied = conditions.decide_case(question, wins * _LEAD - 1, fails, deadline)
            weights = untied.weights or weights
        yield _FeasibleCase(types, wins, fails, weights)


def _small_weights(question: Question, case: _FeasibleCase, deadline: Deadline) -> Weights:
    """Lower the weights of the same ballots."""
    smaller = fewest_voters(case.rows, list(case.weights), case.strictness(question), deadline)
    return smaller or case.weights


def _weights_with_total(
    question: Question, case: _FeasibleCase, total: int, deadline: Deadline
) -> Weights | None:
    rows = _for_total(question, case.rows, total)
    scaled = with_total(case.weights, total)
    if satisfied(rows, scaled, strict=False):
        return scaled
    width = rows.shape[1]
    columns = list(range(width) if width <= _MOST_WHOLE_COLUMNS else case.weights)
    return fewest_voters(rows, columns, False, deadline, total)


def _for_total(question: Question, rows: Array, total: int) -> Array:
    """For whole weights that sum to n, row·w > 0 is the same as (n·row − 1)·w ≥ 0."""
    if not is_strict(question):
        return rows
    return np.vstack([rows[:-1], rows[-1].astype(object) * total - 1])


def _found(
    question: Question, case: _FeasibleCase, argument: str, deadline: Deadline
) -> HuntResult:
    """Shrink the election, checking each step by the rows, since the definitions are far slower."""
    rows, strict = case.rows, case.strictness(question)

    def as_strong(election: Election) -> Find | None:
        weights = case.types.weights(election)
        return Find(election) if weights and satisfied(rows, weights, strict) else None

    start = Find(case.types.election(case.weights, question.seats))
    shrunk = shrink(start, steps_within(question), as_strong, deadline.for_work(SHRINKING_WORK))
    return HuntResult("found", argument, _with_winner(question, shrunk.election.voters))


def _with_winner(question: Question, voters: tuple[Voter, ...]) -> Find:
    names, seats = question.candidates, question.seats
    return Find(Election(names, voters, seats, winners=names[:seats]))
