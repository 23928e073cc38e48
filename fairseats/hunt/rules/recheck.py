"""Confirms by the definitions that a winner of the rule fails on an election."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from math import comb

from fairseats.basics.text import sentence
from fairseats.hunt.common import rechecks
from fairseats.hunt.common.axioms import failure, satisfied_text
from fairseats.hunt.common.scope import RULE_NAMES, Find, scores_text
from reference.deadline import Deadline
from reference.election import Election
from reference.rules import applies_to, cc_score, require_rule, winners
from reference.stability import certain, committees
from reference.standard import Standard
from reference.voters import Committee, Exact

_MOST_COMMITTEES = 20_000


def failing_winner(
    election: Election,
    rule: str,
    scores: Sequence[Exact] | None,
    axiom: str,
    standard: Standard,
    deadline: Deadline,
) -> Find | None:
    """Return a find whose election records a failing winner as its result, if one fails."""
    failed = passed = None
    for winner in tied_winners(election, rule, standard.seats, scores, deadline):
        violation = _violation(election, winner, axiom, standard, deadline)
        if violation is not None and failed is None:
            failed = winner, violation
        if violation is None and passed is None:
            passed = winner
        if failed and passed:
            break
    if failed is None:
        return None
    winner, violation = failed
    name = RULE_NAMES[rule] + (f" with {scores_text(scores)}," if scores else "")
    one_fails, some_fail = ("is blocked", "are blocked") if axiom == "core" else ("fails", "fail")
    choice = sentence(f"{name} may choose {rechecks.braced(election, winner)}")
    keys = {"committee": list(election.ordered(winner)), **violation.keys}
    if passed is None:
        ties = f"Every tied winner {one_fails}."
        keys |= {"tied_winners_blocked": "all"}
    else:
        ties = f"Only some tied winners {some_fail}: {satisfied_text(election, passed, axiom)}."
        keys |= {"tied_winners_blocked": "some", "stable_winner": list(election.ordered(passed))}
    summary = (choice, *violation.summary, ties)
    return Find(replace(election, winners=election.ordered(winner) or None), summary, keys)


def tied_winners(
    election: Election, rule: str, seats: int, scores: Sequence[Exact] | None, deadline: Deadline
) -> list[Committee]:
    """List the winners among candidates on some ballot, since no other makes a winner fairer."""
    require_rule(rule, scores)
    reduced = rechecks.without_idle_candidates(election, seats)
    if rule == "seqthiele" and any(early == 0 < late for early, late in pairwise(scores or ())):
        # An idle candidate can then tie for a seat, and so change the later rounds.
        named = len(frozenset().union(*(voter.mentioned for voter in election.voters)))
        reduced = rechecks.without_idle_candidates(election, named + seats)
    count = len(reduced.candidates)
    widest = max(seats, count // 2) if rule == "revseqthiele" else seats
    rechecks.require_within(comb(count, widest), _MOST_COMMITTEES, "committees")
    if rule != "cc" or not applies_to(election, rule):
        return winners(reduced, rule, seats, scores, deadline)
    # Borda scores count the idle candidates too.
    totals = {
        option: cc_score(election, option) for option in committees(reduced.candidates, seats)
    }
    highest = max(totals.values())
    return [option for option, score in totals.items() if score == highest]


def _violation(
    election: Election, winner: Committee, axiom: str, standard: Standard, deadline: Deadline
) -> Find | None:
    if axiom != "core":
        return failure(election, winner, axiom, standard, deadline)
    blocker = rechecks.find_blocker(election, certain(winner), standard, deadline)
    if blocker is None:
        return None
    return rechecks.described_block(election, certain(winner), blocker, standard)
