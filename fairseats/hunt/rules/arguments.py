"""Shows, with no search over ballots, that no winner of a Thiele rule fails.

Each argument holds only for some families and scores, which it tests first.
"""

from fractions import Fraction

from fairseats.hunt.common.scope import Question
from fairseats.hunt.common.shortcuts import why_nothing_blocks
from proofs_check.smt.hunts.weights import blocks_with_voters
from proofs_check.smt.pav_shapes import Shape, blocking_weights, shapes
from reference.deadline import Deadline

_MOST_PAV_SEATS = 40
_MOST_COUNTED_VOTERS = 8
_BY_SHAPES = (
    "for each size of T ∩ S and T ∖ S, Z3 shows that no electorate in scope lets T block a "
    "committee S whose PAV score no swap improves"
)
_BY_A_SWAP = (
    "with a first score of 1, a wronged group's outsider would add more than n/(K + 1) to the "
    "total, and one of the K + 1 could then leave at a loss of at most that, so a swap would beat "
    "the winner"
)
_BY_UNANIMITY = "the seat takes all the voters, and each of them scores their favourites higher"


def why_no_winner_fails(question: Question, deadline: Deadline) -> str | None:
    axiom = question.axiom
    if reason := why_nothing_blocks(question):
        return reason
    if axiom == "pareto":
        return _why_nothing_improves(question)
    if axiom == "psc":
        return _BY_UNANIMITY if question.seats == 1 and _takes_everyone(question) else None
    if is_pav(question) and axiom in ("core", "fjr"):
        options = shapes(question.standard, question.m)
        return None if any(may_block_pav(question, s, deadline) for s in options) else _BY_SHAPES
    # Whoever fails JR, PJR, PJR+ or EJR fails EJR+.
    has_swap = is_pav(question) or (axiom == "jr" and _is_at_most_pav(question))
    return _BY_A_SWAP if has_swap else None


def is_pav(question: Question) -> bool:
    return _ratios_to_pav(question) == {1}


def may_block_pav(question: Question, shape: Shape, deadline: Deadline) -> bool:
    """Return False only if no deviation of this shape blocks a PAV winner in the scope."""
    if question.seats > _MOST_PAV_SEATS:
        return True
    deadline.report(f"PAV against {shape.kept} kept and {shape.added} added")
    if not blocking_weights(shape, question.standard, deadline):
        return False
    if question.voters is None or question.voters > _MOST_COUNTED_VOTERS:
        return True
    return blocks_with_voters(shape, question.standard, question.voters, deadline)


def _is_at_most_pav(question: Question) -> bool:
    """Then what a voter would lose by each of her members adds up to at most her first score."""
    return max(_ratios_to_pav(question), default=0) == 1


def _ratios_to_pav(question: Question) -> set[Fraction]:
    """Divide an optimal rule's first K scores by PAV's, once both start at 1."""
    scores = question.thiele.scores[: question.seats]
    if question.thiele.family != "thiele" or not scores[0]:
        return set()
    return {Fraction(place * score, scores[0]) for place, score in enumerate(scores, 1)}


def _why_nothing_improves(question: Question) -> str | None:
    family, scores, seats = question.thiele.family, question.thiele.scores, question.seats
    # With a score of 0, the voter who gains may not count.
    if not all(scores if family == "revseqthiele" else scores[:seats]):
        return None
    if family == "thiele" or (family, seats) == ("seqthiele", 1):
        return "an improvement for one voter that harms none would raise the score"
    if seats == 1 or question.m == seats + 1:
        return "an outsider with all of a member's supporters, and more, would be preferred to it"
    return None


def _takes_everyone(question: Question) -> bool:
    all_but_one = 1 - Fraction(1, question.voters) if question.voters else 1
    return all_but_one <= question.share
