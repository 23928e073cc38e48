"""Hunts for an election in which a winner of Equal Shares or of Phragmén fails an axiom.

The search is local, so it finds or passes, and never excludes a scope.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import compress, islice
from random import Random

import numpy as np

from fairseats.basics.text import counted
from fairseats.hunt.common.games import Weights, satisfied
from fairseats.hunt.common.scope import Find, HuntResult, Question
from fairseats.hunt.common.shrinking import SHRINKING_WORK, shrink, steps_within
from fairseats.hunt.rules.failures import strictness
from fairseats.hunt.rules.price_search import NO_MARGIN, Proposal, proposals, violation_counts
from reference.deadline import Deadline
from reference.election import Election
from reference.errors import Undecided
from reference.none_certificate import MOST_ON_BALLOTS
from reference.rules import PRICED_RULES

_STARTS_FOR_A_CASE = 100
_DEFAULT_WORK = 20_000_000
_WORK_FOR_TIES = 30_000
_TOTALS = (*range(1, 200), *(200 << shift for shift in range(16)))
_NEARLY_WHOLE = 1e-3
# The nearest rounding to few voters often loses the failure, so others are drawn too.
_FEW_VOTERS, _DRAWS = 100, 20


def hunt(question: Question, deadline: Deadline) -> HuntResult:
    starts = question.examples or _STARTS_FOR_A_CASE * sum(violation_counts(question).values())
    tried = 0
    for proposal in islice(proposals(question, Random(question.seed), deadline), starts):
        tried += 1
        deadline.report(counted(tried, "start"))
        if find := _confirmed(question, proposal, deadline):
            argument = f"local search over the rounds' prices, at start {tried:,}"
            return HuntResult("found", argument, find, {"tried": tried})
        if question.examples is None and deadline.work_done >= _DEFAULT_WORK:
            break
    argument = f"local search over the rounds' prices, from {counted(tried, 'random start')}"
    if question.m > MOST_ON_BALLOTS:
        argument += f", with at most {MOST_ON_BALLOTS} candidates on the ballots"
    return HuntResult("passed", argument, keys={"tried": tried})


def _confirmed(question: Question, proposal: Proposal, deadline: Deadline) -> Find | None:
    """Run the rule itself on whole weights, and shrink the first election in which it fails."""
    rule, winner = PRICED_RULES[str(question.rule)], frozenset(proposal.members)
    strict = strictness(question, proposal.fails)
    # Without a margin, or with exactly n voters, there may be no way round a tie.
    may_tie = proposal.margin <= NO_MARGIN or question.voters is not None

    def failing(election: Election) -> Find | None:
        deadline.spend(30 * len(election.voters))
        weights = proposal.types.weights(election)
        if weights is None or not satisfied(proposal.fails, weights, strict):
            return None
        work = _WORK_FOR_TIES + 10 * len(election.voters) * len(election.candidates) ** 2
        try:
            tied = rule(election, question.seats, deadline.for_work(work))
        except Undecided:
            deadline.check()
            return None
        return Find(election) if winner in tied and (may_tie or len(tied) == 1) else None

    for weights in _roundings(question, proposal):
        if find := failing(proposal.types.election(weights)):
            small = shrink(find, steps_within(question), failing, deadline.for_work(SHRINKING_WORK))
            return Find(Election(question.candidates, small.election.voters, question.seats))
    return None


def _roundings(question: Question, proposal: Proposal) -> Iterator[Weights]:
    """Yield whole weights with ever more voters, or several with the number asked for."""
    if proposal.margin < -NO_MARGIN:
        return
    columns = np.flatnonzero(proposal.weights > 0)
    shares = proposal.weights[columns] / question.seats
    if question.voters is not None:
        yield proposal.rounded(question.voters)
        random = Random(question.seed)
        for _ in range(_DRAWS if question.voters <= _FEW_VOTERS else 0):
            yield Counter(random.choices(columns.tolist(), shares.tolist(), k=question.voters))
    elif proposal.margin > NO_MARGIN:
        yield from map(proposal.rounded, _TOTALS)
    else:
        # Without a margin, only these very weights can fail.
        counts = np.outer(_TOTALS, shares)
        are_whole = np.abs(counts - np.round(counts)).max(axis=1) < _NEARLY_WHOLE
        yield from map(proposal.rounded, islice(compress(_TOTALS, are_whole), 1))
