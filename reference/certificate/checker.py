"""Decides whether a certificate proves its claim. docs/certificate.md proves this sound."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Set
from typing import Any

from reference.certificate.document import (
    LEDGER_PARTS,
    WHOLE_SHARE,
    Claim,
    Leaf,
    Ledger,
    Node,
    from_document,
)
from reference.certificate.question import (
    Condition,
    Demand,
    Question,
    live_demands,
    pose,
    relaxed_wishes,
    split,
    suppose,
)
from reference.election import Election
from reference.errors import CertificateRejected, InputError
from reference.stability import blocks, validate_lottery
from reference.voters import Committee

# The weight that is conceded, and what each undecided candidate is paid. Any `need` members of
# a demand together receive at least the part of its weight that is not conceded.
Payments = tuple[int, dict[str, int]]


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


def check_tree(root: Question, tree: Iterable[Node]) -> None:
    """Every T lies under exactly one leaf, and every leaf must rule out all that lie under it."""
    branches = [root]
    for number, node in enumerate(tree, 1):
        if not branches:
            raise CertificateRejected(f"node {number} comes after the tree is complete")
        question = branches.pop()
        if fault := _fault(node, question.quotas.keys()):
            raise CertificateRejected(f"node {number} {fault}")
        if isinstance(node, str):
            branches += reversed(split(question, node))
        elif isinstance(node, tuple):
            branches += reversed(suppose(question, node))
        elif not rules_out(question, node):
            raise CertificateRejected(f"node {number} does not rule out a blocker")
    if branches:
        raise CertificateRejected("the tree has a missing branch")


def _fault(node: Node, undecided: Set[str]) -> str | None:
    if isinstance(node, Leaf):
        if node.numbers.keys() != undecided:
            return "must list exactly the undecided candidates"
        if any(value <= 0 for value in node.numbers.values()):
            return f"has {node.rule} that are not positive"
    elif isinstance(node, Ledger):
        if any(amount < 0 for pays in node.amounts.values() for amount in pays.values()):
            return "pays a negative amount"
    elif not ({node} if isinstance(node, str) else node[0]) <= undecided:
        return "splits on an unknown or repeated candidate"
    elif isinstance(node, tuple) and node[1] <= 0:
        return "splits on a need that is not positive"
    return None


def rules_out(question: Question, leaf: Leaf | Ledger) -> bool:
    """T captures at most what is conceded plus what X is paid. Is that never enough?"""
    room = question.room
    if room < 0 or any(need > min(room, len(members)) for members, need in question.required):
        return True
    conceded, loads = payments(question, leaf)
    surpluses = [load - question.quotas[c] for c, load in loads.items()]
    best = sorted((surplus for surplus in surpluses if surplus > 0), reverse=True)
    return question.lead + conceded + sum(best[:room]) <= 0


def payments(question: Question, leaf: Leaf | Ledger) -> Payments:
    if isinstance(leaf, Ledger):
        return _pay_by_ledger(question, leaf)
    pay = _pay_by_scales if leaf.rule == "scales" else _pay_by_shares
    return pay(live_demands(question), {c: leaf.numbers[c] for c in question.quotas})


def _pay_by_scales(demands: Iterable[Demand], scales: Mapping[str, int]) -> Payments:
    """Members are paid in proportion to their scales, capped at the `need`-th smallest."""
    rates: defaultdict[int, defaultdict[str, int]] = defaultdict(lambda: defaultdict(int))
    scale = scales.__getitem__
    for members, need, weight in demands:
        if need == 1:
            total = cap = 1  # Each member gets the whole weight, whatever the scales.
        else:
            smallest = sorted(map(scale, members))[:need]
            total, cap = sum(smallest), smallest[-1]
        rate, rates_under_cap = (weight + total - 1) // total, rates[cap]
        for c in members:
            rates_under_cap[c] += rate
    loads = dict.fromkeys(scales, 0)
    for cap, rates_under_cap in rates.items():
        for c, rate in rates_under_cap.items():
            loads[c] += rate * min(scales[c], cap)
    return 0, loads


def _pay_by_shares(demands: Iterable[Demand], shares: Mapping[str, int]) -> Payments:
    """Members with the largest shares are taken for granted, and the others are paid alike."""
    conceded, share = 0, shares.__getitem__
    payees: defaultdict[int, list[str]] = defaultdict(list)
    for members, need, weight in demands:
        total = sum(map(share, members))
        if total >= need * WHOLE_SHARE:
            conceded += weight
            continue
        if need > 1:
            members = sorted(members, key=share)
            while need > 1 and shares[members[-1]] * need > total:
                total -= shares[members.pop()]
                need -= 1
        payees[(weight + need - 1) // need] += members
    loads = dict.fromkeys(shares, 0)
    for payment, paid in payees.items():
        for c, times in Counter(paid).items():
            loads[c] += times * payment
    return conceded, loads


def _pay_by_ledger(question: Question, ledger: Ledger) -> Payments:
    """What a demand does not pay is conceded. What a required condition pays is sure to be paid."""
    weights: defaultdict[Condition, int] = defaultdict(int, dict.fromkeys(question.required, 0))
    for members, need, weight in question.demands:
        weights[frozenset(members), need] += weight
    conceded = sum(weight for *_, weight in relaxed_wishes(question))
    loads, part = dict.fromkeys(question.quotas, 0), question.whole // LEDGER_PARTS
    for condition, weight in weights.items():
        pays = ledger.amounts.get(condition, {})
        for c, amount in pays.items():
            loads[c] += amount * part
        unpaid = weight - sum(sorted(pays.values())[: condition[1]]) * part
        conceded += unpaid if condition in question.required else max(unpaid, 0)
    return conceded, loads
