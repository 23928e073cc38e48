"""A certificate as JSON, and back. This checks its shape; `checker` checks what it says."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import lcm
from typing import Any

from reference.certificate.digest import election_digest, fingerprint
from reference.certificate.question import Condition
from reference.election import Election
from reference.errors import CertificateRejected
from reference.stability import Lottery
from reference.standard import Standard
from reference.voters import Committee

FORMAT = "fairseats-certificate/1"
WHOLE_SHARE = 10_000
LEDGER_PARTS = 10**12
_LARGEST_IN_LEAF = 2**64
_LARGEST_DENOMINATOR = 10**4000
_NUMBER = re.compile(r"[0-9]{1,4000}(/[1-9][0-9]{0,3999})?")
_CLAIM_KEYS = {"verdict", "lottery", "seats", "L", "epsilon", "quota", "costs"}


@dataclass(frozen=True)
class Leaf:
    """A rule of payment, "scales" or "shares", and its number for each undecided candidate."""

    rule: str
    numbers: Mapping[str, int]


@dataclass(frozen=True)
class Ledger:
    """A leaf that spells out what each condition pays its members, in parts of n."""

    amounts: Mapping[Condition, Mapping[str, int]]


# A tree is listed in preorder. A candidate splits into "T contains it", which comes first, and
# "T does not". A condition splits into "T meets it" and "T does not".
Node = str | Condition | Leaf | Ledger


@dataclass(frozen=True)
class Claim:
    """That this lottery is stable, or that it is blocked, under this standard."""

    lottery: Lottery
    standard: Standard
    stable: bool


@dataclass(frozen=True)
class Certificate:
    """A stable claim comes with a tree, a blocked one with a blocker."""

    claim: Claim
    tree: Sequence[Node] = ()
    blocker: Committee = frozenset()


def to_document(election: Election, certificate: Certificate) -> dict[str, Any]:
    claim, standard = certificate.claim, certificate.claim.standard
    stated = {
        "verdict": "stable" if claim.stable else "blocked",
        "lottery": [
            {"committee": list(election.ordered(committee)), "probability": str(probability)}
            for committee, probability in claim.lottery.items()
        ],
        "seats": standard.seats,
        "L": standard.max_size,
        "epsilon": None if standard.epsilon is None else str(standard.epsilon),
        "quota": standard.quota,
        "costs": standard.costs,
    }
    proof: dict[str, Any] = {"claim": fingerprint(stated)}
    if claim.stable:
        proof["tree"] = [_node_document(election, node) for node in certificate.tree]
    else:
        proof["blocker"] = list(election.ordered(certificate.blocker))
    digest = election_digest(election, standard.costs)
    return {"format": FORMAT, "election": digest, "claim": stated, "proof": proof}


def from_document(election: Election, document: Any) -> Certificate:
    if (version := _field(document, "format", str)) != FORMAT:
        raise CertificateRejected(f"the format is {version[:60]!r}; this release reads {FORMAT!r}")
    stated, proof = _field(document, "claim", dict), _field(document, "proof", dict)
    claim = _claim(stated)
    if _field(document, "election", str) != election_digest(election, claim.standard.costs):
        raise CertificateRejected("the certificate is for another election: the digests differ")
    if _field(proof, "claim", str) != fingerprint(stated):
        raise CertificateRejected("the proof was made for another claim: the digests differ")
    if claim.stable:
        return Certificate(claim, tree=[_node(node) for node in _field(proof, "tree", list)])
    return Certificate(claim, blocker=_committee(_field(proof, "blocker", list), "the blocker"))


def _claim(stated: dict[str, Any]) -> Claim:
    if unknown := stated.keys() - _CLAIM_KEYS:
        raise CertificateRejected(f"the claim has the unknown key {min(unknown, key=str)!r}")
    verdict = _field(stated, "verdict", str)
    if verdict not in ("stable", "blocked"):
        raise CertificateRejected("the verdict is neither 'stable' nor 'blocked'")
    lottery: dict[Committee, Fraction] = {}
    denominator = 1
    for entry in _field(stated, "lottery", list):
        committee = _committee(_field(entry, "committee", list), "a committee")
        if committee in lottery or len(entry) != 2:
            raise CertificateRejected("the lottery repeats a committee, or has an unknown key")
        lottery[committee] = _number(entry, "probability")
        if (denominator := lcm(denominator, lottery[committee].denominator)) > _LARGEST_DENOMINATOR:
            raise CertificateRejected("the probabilities' common denominator is too long")
    standard = Standard(
        seats=_field(stated, "seats", int),
        max_size=None if stated.get("L") is None else _field(stated, "L", int),
        epsilon=None if stated.get("epsilon") is None else _number(stated, "epsilon"),
        quota=_field(stated, "quota", str),
        costs=_field(stated, "costs", bool),
    )
    return Claim(lottery, standard, verdict == "stable")


def _node_document(election: Election, node: Node) -> Any:
    if isinstance(node, Leaf):
        return {node.rule: dict(node.numbers)}
    if isinstance(node, Ledger):
        entries = node.amounts.items()
        return {"ledger": [{"need": need, "pays": dict(pays)} for (_, need), pays in entries]}
    if isinstance(node, tuple):
        return {"members": list(election.ordered(node[0])), "need": node[1]}
    return node


def _node(node: Any) -> Node:
    keys = set(node) if isinstance(node, dict) else None
    if keys in ({"scales"}, {"shares"}):
        (rule,) = node
        return Leaf(rule, _numbers(node, rule))
    if keys == {"ledger"}:
        entries = [
            (_numbers(e, "pays"), _field(e, "need", int)) for e in _field(node, "ledger", list)
        ]
        return Ledger({(frozenset(pays), need): pays for pays, need in entries})
    if keys == {"members", "need"}:
        return _committee(_field(node, "members", list), "a split"), _field(node, "need", int)
    if not isinstance(node, str):
        raise CertificateRejected("a node is neither a split nor a leaf")
    return node


def _numbers(holder: Any, key: str) -> dict[str, int]:
    numbers: dict[str, int] = _field(holder, key, dict)
    if not all(type(value) is int and value <= _LARGEST_IN_LEAF for value in numbers.values()):
        raise CertificateRejected(f"a leaf has {key} that are not whole numbers up to 2^64")
    return numbers


def _committee(members: list[Any], what: str) -> Committee:
    if not all(isinstance(member, str) for member in members):
        raise CertificateRejected(f"{what} has a member that is not a string")
    if len(set(members)) < len(members):
        raise CertificateRejected(f"{what} has a repeated candidate")
    return frozenset(members)


def _number(holder: Any, key: str) -> Fraction:
    if not _NUMBER.fullmatch(text := _field(holder, key, str)):
        raise CertificateRejected(f"{key!r} is not a non-negative number such as '7/12'")
    return Fraction(text)


def _field(holder: Any, key: str, kind: type) -> Any:
    if not isinstance(holder, dict) or type(holder.get(key)) is not kind:
        raise CertificateRejected(f"{key!r} is missing, or is not of type {kind.__name__}")
    return holder[key]
