"""Describes what a hunt is asked, and what it reports."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

from fairseats.basics.text import counted
from fairseats.checking.request import Options
from fairseats.inputs.native import election_to_json
from reference.election import Election
from reference.instances import candidate_names
from reference.none_certificate import ThieleScope
from reference.rules import as_thiele
from reference.standard import Standard
from reference.voters import Exact

BALLOTS = {
    "approval": "approval ballots",
    "ranking": "rankings (ties and truncation allowed)",
    "mixed": "any mixture of approval ballots and rankings (ties and truncation allowed)",
    "additive": "additive utilities",
    "coverage": "coverage utilities",
}
RULE_NAMES = {
    "pav": "PAV",
    "seqpav": "sequential PAV",
    "av": "approval voting",
    "cc": "Chamberlin–Courant",
    "thiele": "the Thiele rule",
    "seqthiele": "the sequential Thiele rule",
    "revseqthiele": "the reverse sequential Thiele rule",
    "equal-shares": "Equal Shares",
    "phragmen": "sequential Phragmén",
}


@dataclass(frozen=True)
class Question:
    """A question gives a hunt its scope. `voters` is n, or None for any voters and weights."""

    hunt: str
    model: str
    m: int
    seats: int
    voters: int | None = None
    rule: str | None = None
    quota: str = "hare"
    epsilon: Exact | None = None
    examples: int | None = None
    seed: int | None = None
    axiom: str = "core"
    scores: tuple[Exact, ...] | None = None

    @property
    def standard(self) -> Standard:
        return Options(epsilon=self.epsilon, quota=self.quota).standard(self.seats)

    @property
    def candidates(self) -> tuple[str, ...]:
        return candidate_names(self.m)

    @cached_property
    def thiele(self) -> ThieleScope:
        """Restate a question about a Thiele rule by its family and its scores."""
        family, scores = as_thiele(str(self.rule), self.scores, self.m)
        return ThieleScope(family, tuple(scores), self.axiom, self.m, self.standard)

    @property
    def share(self) -> Fraction:
        """Return the share of the electorate that deserves one seat."""
        parts = self.seats + 1 if self.quota == "droop" else self.seats
        return Fraction(1 + (self.epsilon or 0), parts)

    @property
    def scope(self) -> str:
        sizes = f"{counted(self.m, 'candidate')} and {counted(self.seats, 'seat')}"
        if self.hunt == "matching":
            return f"one voter with {BALLOTS[self.model]}; {sizes}; any attacker's lottery"
        voters = (
            "any number of voters with any weights"
            if self.voters is None
            else f"exactly {counted(self.voters, 'voter')} of equal weight"
        )
        parts = [BALLOTS[self.model], sizes, voters, standard_text(self.standard, self.axiom)]
        return "; ".join([*parts, scores_text(self.scores)] if self.scores else parts)

    def to_json(self) -> dict[str, Any]:
        return {
            "hunt": self.hunt,
            "rule": self.rule,
            "scores": None if self.scores is None else list(map(str, self.scores)),
            "axiom": self.axiom if self.hunt == "rule" else None,
            "model": self.model,
            "m": self.m,
            "n": self.voters,
            "k": self.seats,
            "quota": self.quota,
            "epsilon": None if self.epsilon is None else str(self.epsilon),
            "examples": self.examples,
            "seed": self.seed,
        }


@dataclass(frozen=True)
class Find:
    """A find is a counterexample. `summary` says what is wrong in words, and `keys` in JSON."""

    election: Election
    summary: tuple[str, ...] = ()
    keys: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class HuntResult:
    """A hunt ends with this. `argument` says how the result was reached, or why none was."""

    result: Literal["found", "none", "passed", "undecided"]
    argument: str
    find: Find | None = None
    keys: Mapping[str, Any] = field(default_factory=dict)

    def with_shrinking_cut_short(self) -> "HuntResult":
        note = "the time limit was reached, so a simpler counterexample may have been missed"
        return replace(self, argument=f"{self.argument}; {note}")

    def to_json(self, scope: str) -> dict[str, Any]:
        """Return the keys of `fairseats hunt --json` that every hunt has."""
        keys = {"result": self.result, "scope": scope, "argument": self.argument, **self.keys}
        if find := self.find:
            election = election_to_json(find.election)
            keys |= {"election": election, **find.keys, "summary": list(find.summary)}
        return keys


def scores_text(scores: Sequence[Exact]) -> str:
    return f"the scores {', '.join(map(str, scores))}, then 0"


def standard_text(standard: Standard, axiom: str = "core") -> str:
    """Say what an outcome is judged by. The core goes without saying."""
    parts = [] if axiom == "core" else [f"the axiom {axiom}"]
    if standard.costs:
        parts.append("within the budget")
        if axiom != "ejr+":
            parts.append(f"with {standard.utility} utilities")
    elif axiom not in ("pareto", "priceable"):
        parts.append(f"{standard.quota.title()} quota")
    if standard.epsilon is not None:
        parts.append(f"ε = {standard.epsilon}")
    return ", ".join(parts)
