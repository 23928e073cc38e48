"""Records what was decided about an axiom, and recounts the witness of a failure."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from enum import Enum, auto
from fractions import Fraction
from typing import Any, Literal

from reference.axioms import Case, Counterexample, shows_failure
from reference.axioms.pareto import Improvement
from reference.axioms.priceability import price_at_least, price_at_most
from reference.axioms.representation import GROUP_AXIOMS, Violation
from reference.stability import capture_count
from reference.voters import Exact

AxiomVerdict = Literal["holds", "fails", "undecided"]


class Basis(Enum):
    """Says what a verdict rests on. The values are those of `rests_on` in JSON."""

    WITNESS = "witness"
    CERTIFICATE = "certificate"
    EXACT_SEARCH = "exact search"
    PRICE_SYSTEM = "price system"
    Z3 = "Z3"


class Obstacle(Enum):
    """Says why an axiom is undecided."""

    TIME_LIMIT = auto()
    WORK_LIMIT = auto()
    NEAR_TIE = auto()


@dataclass(frozen=True)
class Witness:
    """Shows why an axiom fails. Candidates are ids, and what does not apply is None.

    A group of this `weight` wants the `candidates`, and `threshold` is the weight that it takes.
    `level` is ℓ or β, or in a budget's EJR+ the money that the group can afford. Under PJR and PJR+
    it approves no members but `members`.

    For `pareto`, the `candidates` are a better outcome, and `weight` gains by it.

    For `priceable`, the `candidates` are members whose supporters, of this `weight`, can pay
    `price_at_most` for each. The `multipliers` show that the price is `price_at_least` or more.
    """

    candidates: tuple[str, ...]
    weight: Exact
    threshold: Exact | None = None
    level: Exact | None = None
    members: tuple[str, ...] | None = None
    price_at_most: Exact | None = None
    price_at_least: Exact | None = None
    multipliers: Mapping[str, Exact] | None = None
    level_is_money: bool = field(default=False, repr=False)
    entitlement: Exact = field(default=0, kw_only=True, repr=False)
    evidence: Counterexample = field(kw_only=True, repr=False)

    @property
    def wanted(self) -> tuple[str, ...]:
        """Return the candidates that it sets against the outcome, perhaps with some members."""
        return self.candidates if self.multipliers is None else tuple(self.multipliers)

    def to_json(self) -> dict[str, Any]:
        """Give exact numbers as strings, but a level that counts candidates as a number."""
        keys: dict[str, Any] = {"candidates": list(self.candidates)}
        if self.level is not None:
            keys["level"] = str(self.level) if self.level_is_money else int(self.level)
        for name in ("weight", "threshold", "price_at_most", "price_at_least"):
            if (number := getattr(self, name)) is not None:
                keys[name] = str(number)
        if self.members is not None:
            keys["members"] = list(self.members)
        if self.multipliers is not None:
            keys["multipliers"] = {c: str(number) for c, number in self.multipliers.items()}
        return keys


@dataclass(frozen=True)
class Decision:
    """Holds the verdict on one axiom, with its `basis`, or its `obstacle` if it is undecided.

    `reports.findings` puts it into words, and documents the other fields.
    """

    axiom: str
    verdict: AxiomVerdict
    basis: Basis | None = None
    _: KW_ONLY
    obstacle: Obstacle | None = None
    implied_by: str | None = None
    witness: Witness | None = None
    price: Fraction | None = None
    ratio_at_least: Fraction | float | None = None
    ratio_at_most: Fraction | float | None = None
    among_eligible: AxiomVerdict | None = None


def recount(axiom: str, case: Case, evidence: Counterexample) -> Witness | None:
    """Return the witness with its numbers, if `reference` confirms that the axiom fails."""
    if isinstance(evidence, Violation):
        return _recount_group(axiom, case, evidence)
    if not shows_failure(axiom, case, evidence):
        return None
    ordered = case.election.ordered
    if isinstance(evidence, Improvement):
        gaining = capture_count(case.election, case.committee, evidence.candidates, case.worth)
        return Witness(ordered(evidence.candidates), gaining, evidence=evidence)
    highest = price_at_most(case, evidence)
    return Witness(
        ordered(evidence.scarce),
        highest * len(evidence.scarce),
        price_at_most=highest,
        price_at_least=price_at_least(case, evidence),
        multipliers={c: evidence.multipliers[c] for c in ordered(evidence.multipliers)},
        evidence=evidence,
    )


def _recount_group(axiom: str, case: Case, violation: Violation) -> Witness | None:
    group, ordered = GROUP_AXIOMS[axiom].group(case, violation), case.election.ordered
    if not group.is_large_enough:
        return None
    utility_is_money = case.standard.utility == "cost" and axiom != "jr"
    return Witness(
        ordered(violation.candidates),
        group.weight,
        group.threshold,
        level=None if axiom == "core" else violation.level,
        members=ordered(violation.members) if axiom in ("pjr", "pjr+") else None,
        level_is_money=case.standard.costs if axiom == "ejr+" else utility_is_money,
        entitlement=group.entitlement,
        evidence=violation,
    )
