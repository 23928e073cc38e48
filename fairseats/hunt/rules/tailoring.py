"""Makes elections on which a rule that is drawn at random fails, to try on a user's solver.

A solver is a black box, but resembles some rule. So the failing committee gets the widest lead that
a linear program can give it, and similar rules choose it too. If the rule drawn does not fail, the
election is the nearest miss. Nothing here decides anything.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from random import Random

import numpy as np

from fairseats.hunt.common.games import estimate, normalised, satisfied
from fairseats.hunt.common.scope import Question
from fairseats.hunt.rules import price_search
from fairseats.hunt.rules.conditions import winning_rows
from fairseats.hunt.rules.failures import strictness, violation_rows
from fairseats.hunt.rules.price_search import NO_MARGIN, Proposal
from reference.deadline import Deadline
from reference.election import Election
from reference.none_certificate import most_outsiders, violations
from reference.rules import THIELE_FAMILIES

AXIOMS = ("jr", "pjr", "pjr+", "ejr", "ejr+", "fjr", "core")
MOST_ON_BALLOTS = 12
_PRICED_SEATS = range(5, 8)
_PRICED_OUTSIDERS = 3
_WORK = 25_000
# A failure needs next to no margin, since the solver does not see it.
_FAILURE_WEIGHT = 30
_VOTERS_FOR_A_SEAT = 120
_COMPLETED = "equal-shares, then phragmen"
# A rule with prices is aimed only at a failure that it is known to have.
_PRICED_FAILURES = {
    "ejr": [("phragmen", "ejr")],
    "ejr+": [("phragmen", "ejr+")],
    "fjr": [("phragmen", "ejr"), ("equal-shares", "fjr")],
    "core": [("phragmen", "ejr"), ("equal-shares", "core"), (_COMPLETED, "core")],
}


def tailored(template: Question, seats: Sequence[int], random: Random) -> Election:
    """Return an election for the template's axiom and standard, on at most its m candidates.

    K is one of `seats`, which are all below m.
    """
    targets = [(family, template.axiom) for family in THIELE_FAMILIES]
    rule, axiom = random.choice([*targets, *_PRICED_FAILURES.get(template.axiom, [])])
    deadline, count = Deadline(), random.choice(seats)
    if rule in THIELE_FAMILIES:
        # A reverse rule needs many outsiders to go wrong, and the others many seats.
        count = count if rule == "revseqthiele" else max(count, random.choice(seats))
        question = replace(template, rule=rule, scores=_scores(random), seats=count)
        stream = _thiele_proposals(question, random, deadline)
    else:
        count = random.choice([k for k in seats if k in _PRICED_SEATS] or [min(seats)])
        last = "phragmen" if rule == _COMPLETED else rule
        question = replace(template, rule=last, axiom=axiom, seats=count)
        question = replace(question, m=min(template.m, count + _PRICED_OUTSIDERS))
        stream = price_search.proposals(question, random, deadline, rule == _COMPLETED)
    tried = []
    for proposal in stream:
        tried.append(proposal)
        if proposal.margin > NO_MARGIN or deadline.work_done > _WORK:
            break
    return _rounded(question, max(tried, key=lambda proposal: proposal.margin))


def _scores(random: Random) -> tuple[Fraction, ...]:
    """Draw PAV's scores, or those of other divisors, or ones that fall by a factor or a power."""
    length = random.randint(2, 4) if random.randint(0, 7) == 0 else MOST_ON_BALLOTS
    places, kind = range(length), random.randrange(4)
    if kind == 0:
        return tuple(Fraction(1, 1 + place) for place in places)
    if kind == 1:
        step = Fraction(random.choice([2, 3, 4, 5, 6, 8, 8, 12]), 4)
        return tuple(1 / (1 + step * place) for place in places)
    if kind == 2:
        factor = Fraction(random.choice([4, 6, 6, 6, 7, 8]), 12)
        return tuple(factor**place for place in places)
    power = random.uniform(0.7, 2)
    return tuple(Fraction(round(1_000 / (1 + place) ** power), 1_000) for place in places)


def _thiele_proposals(question: Question, random: Random, deadline: Deadline) -> Iterator[Proposal]:
    """Try the violations in a random order. Most have one outsider, who is removed early."""
    seats, spare = question.seats, question.m - question.seats
    added = min(random.choice([1, 1, 1, 2]), spare, most_outsiders(question.axiom, seats))
    size = question.m if question.rule == "revseqthiele" else seats + added
    types, wins = winning_rows(question, size)
    members, outsiders = types.candidates[:seats], types.candidates[seats:]
    if question.rule == "revseqthiele":
        outsiders = outsiders[-random.randint(added, max(added, spare // 2)) :]
    order = random.sample(members, seats) if question.rule == "seqthiele" else members
    listed = list(violations(question.axiom, order, frozenset(outsiders[:added]), seats, False))
    leads = normalised(wins)
    for violation in random.sample(listed, len(listed)):
        fails = violation_rows(question, types, members, violation)
        game = estimate(np.vstack([leads, _FAILURE_WEIGHT * normalised(fails)]), deadline)
        yield Proposal(types, members, fails, game.columns, game.value)


def _rounded(question: Question, proposal: Proposal) -> Election:
    weights = proposal.rounded(_VOTERS_FOR_A_SEAT * question.seats)
    # Rounding must not leave the group just short of its seats.
    in_group = max(weights, key=lambda column: (proposal.fails[-1][column], weights[column]))
    for _ in range(len(weights)):
        if not satisfied(proposal.fails, weights, strictness(question, proposal.fails)):
            weights[in_group] += 1
    names = question.candidates[: max(question.seats, len(proposal.types.candidates))]
    return Election(names, proposal.types.election(weights).voters, question.seats)
