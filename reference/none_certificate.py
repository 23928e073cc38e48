"""Checks a certificate that no winner of a Thiele rule fails an axiom, whatever the voters.

An election gives each ballot a weight. That the winner S scores at least as much as a rival is
linear in those weights, and so is that a group is large enough. For each possible violation, the
certificate has multipliers under which these conditions add up to less than 0 on every ballot. So
no weights meet them all (Farkas' lemma).

The checker lists the violations itself, and trusts these reductions.

1. Candidates can be renamed. So S is the first K. A sequential rule adds them in order, and a
   reverse sequential one removes the last candidate first. Where the rule does not tell two
   candidates apart, only the earlier is tried.
2. Erasing an outsider from every ballot raises no rival's score, as no score is negative. So only
   the outsiders of the violation are approved. That is false of a reverse sequential rule, whose
   ballots keep all m candidates.
3. A violation names an outsider, and claims at most K seats. An improvement can be filled up to K.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import accumulate
from math import lcm
from typing import Any

from reference.axioms import Case
from reference.axioms.representation import GROUP_AXIOMS, Violation
from reference.deadline import Deadline
from reference.election import Election
from reference.errors import CertificateRejected, InputError
from reference.instances import candidate_names
from reference.rules import PRICED_RULES, as_thiele, require_rule
from reference.stability import committees, deviations
from reference.standard import Standard
from reference.voters import ApprovalVoter, Committee, Exact

FORMAT = "fairseats-none/1"
AXIOMS = ("jr", "pjr", "pjr+", "ejr", "ejr+", "fjr", "core", "pareto")
MOST_CANDIDATES = 1_000
MOST_ON_BALLOTS = 16
_ONE_OUTSIDER = ("jr", "pjr+", "ejr+")


def violations(
    axiom: str, members: Sequence[str], outsiders: Committee, seats: int, in_order: bool
) -> Iterator[Violation]:
    """Yield the violations with just these outsiders. `in_order` tells the members apart."""

    def parts(whole: Sequence[str], size: int) -> Iterator[Committee]:
        return committees(whole if in_order else whole[:size], size)

    if axiom in ("jr", "ejr+"):
        levels = range(1, seats + 1) if axiom == "ejr+" else [1]
        yield from (Violation(outsiders, level) for level in levels)
        return
    for size in range(len(outsiders), seats + 1):
        for kept in parts(members, size - len(outsiders)):
            wanted, others = kept | outsiders, [c for c in members if c not in kept]
            if axiom == "pjr+":
                yield Violation(outsiders, size, kept)
            elif axiom == "pjr":
                for more in parts(others, min(len(outsiders) - 1, len(others))):
                    yield Violation(wanted, size, kept | more)
            elif axiom == "fjr":
                yield from (Violation(wanted, level) for level in range(1, size + 1))
            elif axiom != "pareto" or size == seats:
                yield Violation(wanted, size)


def most_outsiders(axiom: str, seats: int) -> int:
    return 1 if axiom in _ONE_OUTSIDER else seats


@dataclass(frozen=True)
class ThieleScope:
    """Holds the elections in which no winner is said to fail. Candidates are named a, b, …"""

    family: str
    scores: tuple[Exact, ...]
    axiom: str
    m: int
    standard: Standard

    @cached_property
    def totals(self) -> list[int]:
        """List what a voter with 0, 1, … members scores, scaled to whole numbers."""
        scores = self.scores[:MOST_ON_BALLOTS]
        scale = lcm(*(score.denominator for score in scores))
        return [0, *accumulate(int(score * scale) for score in scores)]

    def sizes(self) -> Sequence[int]:
        """List how many candidates need be on the ballots, by the second reduction."""
        seats = self.standard.seats
        if self.family == "revseqthiele":
            return [self.m] if self.m > seats else []
        return range(seats + 1, min(self.m, seats + most_outsiders(self.axiom, seats)) + 1)

    def cases(self, size: int) -> Iterator[Violation]:
        """Yield the violations to refute when the first `size` candidates are on the ballots."""
        names, seats = candidate_names(size), self.standard.seats
        options = iter([frozenset(names[seats:])])
        if self.family == "revseqthiele":
            options = deviations(names[seats:], most_outsiders(self.axiom, seats))
        in_order = self.family == "seqthiele"
        for outsiders in options:
            yield from violations(self.axiom, names[:seats], outsiders, seats, in_order)

    def is_rival(self, rival: Committee, names: Sequence[str]) -> bool:
        """Say whether, by the rule's definition, the first |rival| names score at least as much."""
        size, seats = len(rival), self.standard.seats
        if self.family == "seqthiele":
            return 1 <= size <= seats and rival >= set(names[: size - 1])
        if self.family == "revseqthiele":
            return size >= seats and rival <= set(names[: size + 1])
        return size == seats

    def surplus(self, voter: Case, violation: Violation) -> int | None:
        """Return what a lone voter adds to the group, less her part of its threshold, scaled.

        A violation's surpluses add up to at least 0, or to more if `is_strict`. A voter who would
        lose by a Pareto improvement cannot be in its election, and has None.
        """
        if self.axiom == "pareto":
            before, after = map(voter.voters[0].utility, (voter.committee, violation.candidates))
            return None if after < before else int(after > before)
        group = GROUP_AXIOMS[self.axiom].group(voter, violation)
        return int(group.weight) * group.threshold.denominator - group.threshold.numerator

    @property
    def is_strict(self) -> bool:
        return self.axiom == "pareto" or self.standard.strict


def verify(document: Any, deadline: Deadline | None = None) -> ThieleScope:
    """Return the scope that the certificate excludes, or raise CertificateRejected."""
    _require(_field(document, "format", str) == FORMAT, f"the format is not {FORMAT}")
    scope, deadline = scope_of(_field(document, "question", dict)), deadline or Deadline()
    entries = iter(_field(document, "cases", list))
    for size in scope.sizes():
        _require(size <= MOST_ON_BALLOTS, f"ballots would name over {MOST_ON_BALLOTS} candidates")
        names = candidate_names(size)
        winner = frozenset(names[: scope.standard.seats])
        voters = [
            Case(Election(names, (ApprovalVoter(ballot),)), winner, scope.standard)
            for ballot in [frozenset(), *deviations(names, size)]
        ]
        for violation in scope.cases(size):
            entry, named = next(entries, None), violation_to_json(violation)
            is_there = isinstance(entry, dict) and entry.get("violation") == named
            _require(is_there, f"the case {named} is missing, or out of order")
            if ballot := _unrefuted(scope, voters, violation, entry, deadline):
                raise CertificateRejected(f"the case {named} is not refuted on the ballot {ballot}")
    _require(not list(entries), "there are more cases than the question has")
    return scope


def _unrefuted(
    scope: ThieleScope, voters: Sequence[Case], violation: Violation, entry: Any, deadline: Deadline
) -> str | None:
    """Name a ballot on which the conditions, times their multipliers, do not add up low enough."""
    names, totals, comparisons = voters[0].election.candidates, scope.totals, []
    for comparison in _field(entry, "rivals", list):
        listed = _field(comparison, "rival", list)
        _require(all(name in names for name in listed), "a rival has an unknown candidate")
        rival = frozenset(listed)
        _require(scope.is_rival(rival, names), f"the rule has no rival {sorted(rival)}")
        comparisons.append((frozenset(names[: len(rival)]), rival, _multiplier(comparison)))
    multiplier = _multiplier(entry)
    for voter in voters:
        deadline.check()
        surplus, ballot = scope.surplus(voter, violation), voter.voters[0].mentioned
        if surplus is None:
            continue
        total = multiplier * surplus + sum(
            times * (totals[len(ballot & chosen)] - totals[len(ballot & rival)])
            for chosen, rival, times in comparisons
        )
        if total > 0 or (total == 0 and not scope.is_strict):
            return "{" + ", ".join(sorted(ballot)) + "}"
    return None


def violation_to_json(violation: Violation) -> dict[str, Any]:
    candidates, members = sorted(violation.candidates), sorted(violation.members)
    return {"candidates": candidates, "level": violation.level, "members": members}


def scope_of(question: dict[str, Any]) -> ThieleScope:
    """Read a question in the keys of a hunt's JSON. A certificate covers every n."""
    kind = question.get("hunt"), question.get("model")
    _require(kind == ("rule", "approval"), "the question is not about a rule for approvals")
    rule, axiom, quota = (_field(question, key, str) for key in ("rule", "axiom", "quota"))
    m, seats = _field(question, "m", int), _field(question, "k", int)
    _require(rule not in PRICED_RULES, f"{rule} is not a Thiele rule")
    _require(axiom in AXIOMS, f"the axiom is not one of {', '.join(AXIOMS)}")
    _require(quota in ("hare", "droop"), "the quota is neither hare nor droop")
    _require(1 <= seats <= m <= MOST_CANDIDATES, f"it is false that 1 ≤ k ≤ m ≤ {MOST_CANDIDATES}")
    epsilon = scores = None
    if question.get("epsilon") is not None:
        _require(axiom == "core", "epsilon relaxes only the core")
        epsilon = _fraction(question["epsilon"])
    if question.get("scores") is not None:
        scores = [_fraction(score) for score in _field(question, "scores", list)]
    try:
        require_rule(rule, scores)
    except InputError as error:
        raise CertificateRejected(str(error)) from None
    family, first = as_thiele(rule, scores, m)
    return ThieleScope(
        family, tuple(first), axiom, m, Standard(seats, epsilon=epsilon, quota=quota)
    )


def _multiplier(entry: Any) -> int:
    text = _field(entry, "multiplier", str)
    _require(re.fullmatch("[1-9][0-9]{0,3999}", text), "a multiplier is no positive whole number")
    return int(text)


def _fraction(text: Any) -> Fraction:
    is_plain = isinstance(text, str) and re.fullmatch("[0-9]{1,999}(/[1-9][0-9]{0,999})?", text)
    _require(is_plain, 'a score or epsilon is not written like "2" or "1/3"')
    return Fraction(text)


def _field(entry: Any, key: str, kind: type) -> Any:
    is_there = isinstance(entry, dict) and type(entry.get(key)) is kind
    _require(is_there, f'"{key}" is missing, or of the wrong type')
    return entry[key]


def _require(condition: object, otherwise: str) -> None:
    if not condition:
        raise CertificateRejected(otherwise)
