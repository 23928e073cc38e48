"""Decides whether a certificate proves its claim. docs/certificate.md proves this sound."""

from collections.abc import Iterable, Set
from math import lcm
from typing import Any

from reference.certificate.demands import Question, Wish, pose
from reference.certificate.document import Claim, Node, Scales, from_document
from reference.election import Election
from reference.errors import CertificateRejected, InputError
from reference.stability import blocks, validate_lottery
from reference.voters import Committee, Exact

# Payments are rounded up to multiples of 1/PRECISION, which only makes the checker stricter.
# The small factors keep most payments under equal scales exact, so that ties need no branching.
PRECISION = lcm(*range(1, 17)) << 44


def verify(election: Election, document: Any) -> Claim:
    """Return the claim that the certificate proves, or raise CertificateRejected."""
    certificate = from_document(election, document)
    claim = certificate.claim
    try:
        claim.standard.validate(election)
        validate_lottery(election, claim.lottery, claim.standard)
    except InputError as error:
        raise CertificateRejected(f"the claim is malformed: {error}") from None
    if claim.stable:
        check_tree(pose(election, claim.lottery, claim.standard), certificate.tree)
    else:
        check_blocker(election, claim, certificate.blocker)
    return claim


def check_blocker(election: Election, claim: Claim, blocker: Committee) -> None:
    if unknown := blocker.difference(election.candidates):
        raise CertificateRejected(f"the blocker has the unknown candidate {min(unknown)!r}")
    if not blocks(election, claim.lottery, blocker, claim.standard):
        raise CertificateRejected(f"on a recount, {sorted(blocker)} does not block")


def check_tree(question: Question, tree: Iterable[Node]) -> None:
    """Every T lies under exactly one leaf, and every leaf must rule out all that lie under it."""
    branches = [(frozenset[str](), frozenset(question.quotas))]
    for number, node in enumerate(tree, 1):
        if not branches:
            raise CertificateRejected(f"node {number} comes after the tree is complete")
        inside, undecided = branches.pop()
        if isinstance(node, str):
            if node not in undecided:
                raise CertificateRejected(
                    f"node {number} splits on {node!r}, an unknown or repeated candidate"
                )
            branches.append((inside, undecided - {node}))
            branches.append((inside | {node}, undecided - {node}))
        elif node.keys() != undecided:
            raise CertificateRejected(f"leaf {number} must scale exactly the undecided candidates")
        elif any(scale <= 0 for scale in node.values()):
            raise CertificateRejected(f"leaf {number} has a scale that is not positive")
        elif not rules_out(question, inside, node):
            raise CertificateRejected(f"leaf {number} does not rule out a blocker")
    if branches:
        raise CertificateRejected("the tree has a missing branch")


def rules_out(question: Question, inside: Set[str], scales: Scales) -> bool:
    """Do the payments show that no T = inside ∪ X blocks, for any undecided X?"""
    room = question.max_size - len(inside)
    if room < 0:
        return True
    captured, loads = payments(question, inside, scales)
    slack = (sum(question.quotas[c] for c in inside) - captured) * PRECISION
    # A candidate that is paid nothing helps no T.
    surpluses = [load - question.quotas[c] * PRECISION for c, load in loads.items() if load]
    best = sorted(surpluses, reverse=True)[:room]
    if not captured:
        # A blocker captures somebody, so X must hold a paid candidate.
        if not best:
            return True
        slack -= best.pop(0)
    slack -= sum(surplus for surplus in best if surplus > 0)
    return slack >= 0 if question.strict else slack > 0


def payments(question: Question, inside: Set[str], scales: Scales) -> tuple[int, dict[str, int]]:
    """The weight that `inside` captures, and each undecided candidate's load times PRECISION.

    Whoever can still be captured pays so that every X that captures her receives her weight.
    """
    room = question.max_size - len(inside)
    undecided = frozenset(scales)
    captured, loads = 0, dict.fromkeys(scales, 0)
    for (members, need), weight in question.demands.items():
        need -= len(members & inside)
        if need <= 0:
            captured += weight
        elif need <= room and need <= len(payees := members & undecided):
            cheapest = sorted([scales[c] for c in payees])[:need]
            rate, cap = -(-weight * PRECISION // sum(cheapest)), cheapest[-1]
            for c in payees:
                loads[c] += rate * (scales[c] if scales[c] < cap else cap)
    for (voter, goal), weight in question.wishes.items():
        if voter.utility(inside) >= goal:
            captured += weight
        else:
            for c, payment in _wish_payments((voter, goal), weight, inside, scales, room).items():
                loads[c] += payment
    return captured, loads


def _wish_payments(
    wish: Wish, weight: int, inside: Set[str], scales: Scales, room: int
) -> dict[str, int]:
    """As for a demand, where a candidate counts as often as the utility that it adds.

    Her utility is submodular, so a set adds at most the sum of what its members add.
    """
    voter, goal = wish
    held = voter.utility(inside)
    need = goal - held
    gains = {
        c: min(need, voter.utility({c, *inside}) - held) for c in voter.mentioned if c in scales
    }
    if sum(sorted(gains.values(), reverse=True)[:room]) < need:
        return {}
    total: Exact = 0
    for c in sorted(gains, key=scales.__getitem__):
        cap = scales[c]
        total += min(need, gains[c]) * cap
        need -= gains[c]
        if need <= 0:
            break
    return {c: -(-weight * PRECISION * g * min(scales[c], cap) // total) for c, g in gains.items()}
