"""Builds the elections of Example 1 and Theorem 3, and a budget with no stable selection."""

from dataclasses import dataclass, replace
from string import ascii_lowercase

from reference.election import Election
from reference.errors import InputError
from reference.voters import ApprovalVoter, Committee


def candidate_names(count: int) -> tuple[str, ...]:
    """Return the names a, b, …, z, c27, c28, …"""
    return (*ascii_lowercase[:count], *(f"c{number}" for number in range(27, count + 1)))


def example_1() -> Election:
    """Return Example 1, in which voters rank two cycles of three, and no committee is stable.

    The paper lets each voter tie the other cycle's candidates or not. Here she ties them, last.
    """
    rankings = ["abc", "bca", "cab", "def", "efd", "fde"]
    return Election.from_rankings(map(list, rankings), candidates=list("abcdef"), seats=3)


def no_stable_selection() -> Election:
    """Return a budget in which every selection is blocked, if its three voters add up costs.

    Each two of them share a project, and each has a small one of her own.
    """
    election = Election.from_approvals(map(list, ["abd", "ace", "bcf"]), candidates=list("abcdef"))
    costs = dict(zip("abcdef", (5, 6, 7, 2, 3, 2), strict=True))
    return replace(election, seats=3, costs=costs, budget=12)


@dataclass(frozen=True)
class PavFamily:
    """Holds Theorem 3's election, PAV's committee A ∪ B ∪ C, and the deviation B ∪ D."""

    election: Election
    committee: Committee
    deviation: Committee


def pav_family(p: int) -> PavFamily:
    """Return Theorem 3's election with K = P + P²/8, and n = P, the fewest voters possible.

    The left half approves A, and is split into P/4 pairs that each approve P/2 candidates of C.
    The right half approves B, and each of its voters approves one candidate of D.
    """
    if type(p) is not int or p < 4 or p % 4:
        raise InputError(f"P must be a positive multiple of 4, not {p!r}")
    half = p // 2
    a, b, d = (_numbered(letter, half) for letter in "abd")
    c = _numbered("c", half * p // 4)
    left = [ApprovalVoter(frozenset(a + c[at : at + half]), 2) for at in range(0, len(c), half)]
    right = [ApprovalVoter(frozenset([*b, own])) for own in d]
    election = Election((*a, *b, *c, *d), (*left, *right), p + p * p // 8)
    return PavFamily(election, frozenset(a + b + c), frozenset(b + d))


def _numbered(letter: str, count: int) -> list[str]:
    return [f"{letter}{number}" for number in range(1, count + 1)]
