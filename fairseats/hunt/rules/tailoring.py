"""Makes elections on which a rule that is drawn at random fails, to try on a user's solver.

A solver is a black box, but resembles some rule. So the failing committee gets the widest lead that
a linear program can give it, and similar rules choose it too. If the rule drawn does not fail, the
election is the nearest miss. Nothing here decides anything.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from random import Random

import numpy as np

from fairseats.hunt.common.games import estimate, normalised, satisfied
from fairseats.hunt.common.scope import Question
from fairseats.hunt.generators.elections import ElectionGenerator
from fairseats.hunt.rules import price_search
from fairseats.hunt.rules.conditions import winning_rows
from fairseats.hunt.rules.failures import strictness, violation_rows
from fairseats.hunt.rules.price_search import NO_MARGIN, Proposal
from reference.deadline import Deadline
from reference.election import Election
from reference.errors import Undecided
from reference.none_certificate import most_outsiders, violations
from reference.rules import THIELE_FAMILIES
from reference.standard import Standard

_AXIOMS = ("jr", "pjr", "pjr+", "ejr", "ejr+", "fjr", "core")
_MOST_CANDIDATES = 12
_FIRST_SIZE = 5
_TURNS_AT_A_SIZE = 15
_LATER_SIZES = range(8, _MOST_CANDIDATES + 1)
_PRICED_SEATS = range(5, 8)
_PRICED_OUTSIDERS = 3
_WORK = 25_000
# A failure needs next to no margin, since the solver does not see it.
_FAILURE_WEIGHT = 300
_VOTERS_FOR_A_SEAT = 60, 1_000
_COMPLETED = "equal-shares, then phragmen"
# A rule with prices is aimed only at a failure that it is known to have.
_PRICED_FAILURES = {
    "ejr": [("phragmen", "ejr")],
    "ejr+": [("phragmen", "ejr+")],
    "fjr": [("phragmen", "ejr"), ("equal-shares", "fjr")],
    "core": [("phragmen", "ejr"), ("equal-shares", "core"), (_COMPLETED, "core")],
}


@dataclass(frozen=True, kw_only=True)
class TailoringGenerator(ElectionGenerator):
    """Every third example is tailored to one of the axioms, where the ballots and sizes allow."""

    axioms: Sequence[str]
    standard: Standard

    @property
    def tailors(self) -> bool:
        return self.model != "ranking" and bool(self._targets() and self._tailored_seats())

    @property
    def kinds(self) -> list[str]:
        return [*super().kinds, "cases tailored to rules"] if self.tailors else super().kinds

    def example(self, seed: int, number: int) -> Election:
        if not self.tailors:
            return super().example(seed, number)
        turn, place = divmod(number, 3)
        if place == 2:
            with suppress(Undecided):  # HiGHS may give up on a linear program.
                return self._tailored_example(Random(f"{seed}/tailored/{turn}"), turn)
        return super().example(seed, number - turn)

    def _targets(self) -> list[str]:
        return [axiom for axiom in self.axioms if axiom in _AXIOMS]

    def _tailored_seats(self) -> list[int]:
        most = min(self.candidates[-1], _MOST_CANDIDATES)
        return [count for count in self.seats or range(most) if 1 < count < most]

    def _tailored_example(self, random: Random, turn: int) -> Election:
        """Early ones are small, so that a first failure is."""
        seats, quota, epsilon = self._tailored_seats(), self.standard.quota, self.standard.epsilon
        size = _FIRST_SIZE + turn // _TURNS_AT_A_SIZE
        size = size if size <= _MOST_CANDIDATES else random.choice(_LATER_SIZES)
        m, axiom = min(max(size, seats[0] + 1), self.candidates[-1]), random.choice(self._targets())
        template = Question("rule", "approval", m, 1, quota=quota, epsilon=epsilon, axiom=axiom)
        election = _tailored(template, [count for count in seats if count < m], random)
        election = self._fitted(random, self._reshuffled(random, election))
        if not self.costs:
            return election
        costs = dict.fromkeys(election.candidates, 1)
        return replace(election, seats=None, costs=costs, budget=election.seats)


def _tailored(template: Question, seats: list[int], random: Random) -> Election:
    """Return an election for the template's axiom and standard, on at most its m candidates.

    K is one of `seats`, which are all below m.
    """
    targets = [(family, template.axiom) for family in THIELE_FAMILIES]
    rule, axiom = random.choice([*targets, *_PRICED_FAILURES.get(template.axiom, [])])
    deadline = Deadline()
    if rule in THIELE_FAMILIES:
        # A reverse rule needs many outsiders to go wrong, and the others many seats.
        count = random.choice(seats if rule == "revseqthiele" else seats[-2:] + seats[-1:])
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
    length = random.randint(2, 4) if random.randint(0, 7) == 0 else _MOST_CANDIDATES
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
    """Try the violations in a random order. A reverse rule removes their outsiders early."""
    seats, spare = question.seats, question.m - question.seats
    added = min(random.randint(1, 2), spare, most_outsiders(question.axiom, seats))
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
    """A narrow lead needs many voters to survive. A solver may list each, so others get few."""
    margin = proposal.margin if proposal.margin > NO_MARGIN else 1
    fewest, most = _VOTERS_FOR_A_SEAT
    weights = proposal.rounded(question.seats * min(max(fewest, round(1 / margin)), most))
    # Rounding must not leave the group just short of its seats.
    in_group = max(weights, key=lambda column: (proposal.fails[-1][column], weights[column]))
    strict = strictness(question, proposal.fails)
    for _ in range(len(weights)):
        if satisfied(proposal.fails, weights, strict):
            break
        weights[in_group] += 1
    names = question.candidates[: max(question.seats, len(proposal.types.candidates))]
    return Election(names, proposal.types.election(weights).voters, question.seats)
