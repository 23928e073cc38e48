"""Holds the result of `fairseats.axioms`: its decisions, with their reasons put into words."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import KW_ONLY, dataclass, field
from fractions import Fraction
from typing import Any, Self

from fairseats.axiom_checks.decision import AxiomVerdict, Decision, Witness
from fairseats.basics.text import joined, sentence
from fairseats.checking.caveats import (
    Caveats,
    among_which,
    election_caveats,
    on_deviation,
    on_outcome,
)
from fairseats.checking.greedy import stands_in_for_result
from fairseats.checking.request import Request
from fairseats.checking.verdict import (
    as_float,
    scope_to_json,
    spending,
    standard_to_json,
    warn_if_unsettled,
)
from fairseats.reports.axiom_reasons import explain, standard_in_words, why_left_out
from reference.axioms import Domain
from reference.display import html_table, printable
from reference.election import Election
from reference.stability import Lottery
from reference.standard import Standard

WORST_FIRST: tuple[AxiomVerdict, ...] = ("fails", "undecided", "holds")
_VERBS = {"holds": "holds", "fails": "still fails", "undecided": "is undecided"}


@dataclass(frozen=True, repr=False)
class Finding:
    """Says what was found about one axiom. It is true only when the axiom holds.

    `because` is a sentence for people. `rests_on` is "witness" for a failure, and otherwise
    "certificate", "exact search" or "price system", or "Z3" if time ran out before its verdict was
    certified. `implied_by` names the axiom from whose verdict this one followed. The ratio's bounds
    are set when it was asked for, and are equal when it was settled. `among_eligible` is the
    verdict among the eligible projects, if the witness has one that is not.
    """

    axiom: str
    verdict: AxiomVerdict
    because: str
    _: KW_ONLY
    rests_on: str | None = None
    implied_by: str | None = None
    witness: Witness | None = None
    price: Fraction | None = None
    ratio_at_least: Fraction | float | None = None
    ratio_at_most: Fraction | float | None = None
    among_eligible: AxiomVerdict | None = None

    @classmethod
    def of(cls, request: Request, decision: Decision) -> Self:
        return cls(
            decision.axiom,
            decision.verdict,
            explain(request, decision),
            rests_on=None if decision.basis is None else decision.basis.value,
            implied_by=decision.implied_by,
            witness=decision.witness,
            price=decision.price,
            ratio_at_least=decision.ratio_at_least,
            ratio_at_most=decision.ratio_at_most,
            among_eligible=decision.among_eligible,
        )

    def __bool__(self) -> bool:
        return self.verdict == "holds"

    def __repr__(self) -> str:
        return f"<{self.axiom} {self.verdict}: {printable(self.because)}>"

    def _repr_html_(self) -> str:
        return html_table("Axiom", [(self.axiom, self.verdict, self.because)])

    @property
    def ratio(self) -> Fraction | float | None:
        return self.ratio_at_least if self.ratio_at_least == self.ratio_at_most else None

    def to_json(self) -> dict[str, Any]:
        keys: dict[str, Any] = {"verdict": self.verdict, "because": self.because}
        ratios = ("ratio_at_least", "ratio_at_most") if self.ratio is None else ("ratio",)
        for name in ("rests_on", "implied_by", "price", *ratios, "among_eligible"):
            if (value := getattr(self, name)) is not None:
                keys[name] = str(value)
        if self.witness is not None:
            keys["witness"] = self.witness.to_json()
        return keys

    def row(self) -> dict[str, Any]:
        witness = self.witness
        numbers = {
            **{key: getattr(witness, key, None) for key in ("level", "weight", "threshold")},
            "price": self.price,
            "ratio": self.ratio,
            "ratio_at_least": self.ratio_at_least,
            "ratio_at_most": self.ratio_at_most,
        }
        return {
            "axiom": self.axiom,
            "verdict": self.verdict,
            "rests_on": self.rests_on,
            "implied_by": self.implied_by,
            "candidates": None if witness is None else ",".join(witness.candidates),
            **{key: as_float(number) for key, number in numbers.items()},
            "because": self.because,
            "among_eligible": self.among_eligible,
        }


@dataclass(frozen=True, repr=False)
class Findings(Mapping[str, Finding]):
    """Maps each axiom's name to its finding. It is true only when every one of them holds.

    `left_out` gives the reason for each axiom that does not fit the ballots or the outcome.
    `caveats` are as in a verdict.
    """

    findings: Mapping[str, Finding]
    _: KW_ONLY
    election: Election
    lottery: Lottery
    standard: Standard
    left_out: Mapping[str, str] = field(default_factory=dict)

    @classmethod
    def of(
        cls, request: Request, decisions: Mapping[str, Decision], left_out: Mapping[str, Domain]
    ) -> Self:
        return cls(
            {name: Finding.of(request, decision) for name, decision in decisions.items()},
            election=request.election,
            lottery=request.lottery,
            standard=request.standard,
            left_out={name: why_left_out(domain) for name, domain in left_out.items()},
        )

    def __getitem__(self, axiom: str) -> Finding:
        name = str(axiom).strip().lower()
        if name in self.findings:
            return self.findings[name]
        if name in self.left_out:
            raise KeyError(f"{name} was left out: it is {self.left_out[name]}")
        raise KeyError(f"{axiom!r} is not among the axioms checked: {', '.join(self)}")

    def __iter__(self) -> Iterator[str]:
        return iter(self.findings)

    def __len__(self) -> int:
        return len(self.findings)

    def __bool__(self) -> bool:
        return self.verdict == "holds"

    def __repr__(self) -> str:
        listed = (f"{v}: {', '.join(self.named(v))}" for v in WORST_FIRST if self.named(v))
        return f"<Findings {'; '.join(listed)} ({standard_in_words(self.election, self.standard)})>"

    def _repr_html_(self) -> str:
        rows: list[tuple[str, ...]] = [
            (name, finding.verdict, finding.because) for name, finding in self.items()
        ]
        rows += [(name, "left out", f"It is {why}.") for name, why in self.left_out.items()]
        rows += [("caveat", "", text) for text in self.caveats]
        caption = f"Axioms, with {standard_in_words(self.election, self.standard)}"
        return html_table(caption, rows, ("Axiom", "Verdict", "Why"))

    @property
    def verdict(self) -> AxiomVerdict:
        """Return "fails" if any axiom fails, else "undecided" if any is, else "holds"."""
        return next((verdict for verdict in WORST_FIRST if self.named(verdict)), "undecided")

    @property
    def caveats(self) -> list[str]:
        return findings_caveats(self).sentences()

    def named(self, verdict: AxiomVerdict) -> tuple[str, ...]:
        """Return the axioms with this verdict."""
        return tuple(name for name, finding in self.items() if finding.verdict == verdict)

    def rows(self) -> list[dict[str, Any]]:
        """Return one flat dict for each axiom, with floats, as `pandas.DataFrame` takes them."""
        for finding in self.values():
            warn_if_unsettled(self.election, self, finding.ratio_at_least, finding.ratio_at_most)
        return [finding.row() | scope_to_json(self.election) for finding in self.values()]

    def to_json(self) -> dict[str, Any]:
        """Return the keys of `fairseats axioms --json`."""
        election, standard = self.election, self.standard
        keys = {
            "verdict": self.verdict,
            "axioms": {name: finding.to_json() for name, finding in self.items()},
            "left_out": dict(self.left_out),
            "seats": standard.seats,
            "voters": str(election.total_weight),
            "standard": standard_to_json(standard),
        }
        if standard.costs and election.budget:
            spent = spending(election, self.lottery)
            keys |= {"spent": str(spent), "overspent": spent > election.budget}
        scope = scope_to_json(election, stands_in_for_result(election, self.lottery))
        return {**keys, **scope, "caveats": self.caveats}


def findings_caveats(findings: Findings) -> Caveats:
    election, lottery = findings.election, findings.lottery
    axioms_against = defaultdict(list)
    for name, finding in findings.items():
        if finding.witness is not None:
            axioms_against[finding.witness.wanted].append(name)
    said: list[str] = []
    for wanted, names in axioms_against.items():
        # Priceability only weighs its projects against each other, and funds no list of them.
        is_list = names != ["priceable"]
        said += on_deviation(election, wanted, f"The witness for {joined(names)}", caps=is_list)
    second = {name: finding.among_eligible for name, finding in findings.items()}
    if verdicts := [f"{name} {_VERBS[found]}" for name, found in second.items() if found]:
        said.append(sentence(f"{among_which(election, lottery)}, {joined(verdicts)}"))
    said += on_outcome(election, lottery, reconstruction=stands_in_for_result(election, lottery))
    return election_caveats(election, said)
