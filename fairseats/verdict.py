"""What a check found."""

from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

from reference.certificate.document import Certificate, to_document
from reference.election import Election
from reference.stability import Lottery, expected_capture
from reference.standard import Standard
from reference.voters import Exact

Status = Literal["stable", "blocked", "undecided"]


@dataclass(frozen=True, kw_only=True)
class Verdict:
    """True only when the outcome is stable.

    The ratio's bounds are set when it was asked for, and are equal when it was settled. The only
    float that they can be is infinity: a group prefers a deviation that costs nothing.
    """

    status: Status
    standard: Standard
    election: Election = field(repr=False)
    lottery: Lottery = field(repr=False)
    evidence: Certificate | None = field(default=None, repr=False)
    blocker: tuple[str, ...] | None = None
    ratio_at_least: Fraction | float | None = None
    ratio_at_most: Fraction | float | None = None

    def __bool__(self) -> bool:
        return self.stable

    @property
    def stable(self) -> bool:
        return self.status == "stable"

    @property
    def seats(self) -> int:
        return self.standard.seats

    @property
    def voters(self) -> Exact:
        return self.election.total_weight

    @cached_property
    def capture(self) -> Fraction | None:
        """The weight that prefers the blocker."""
        if self.blocker is None:
            return None
        return expected_capture(self.election, self.lottery, frozenset(self.blocker))

    @property
    def threshold(self) -> Fraction | None:
        """The weight that it takes to claim the blocker."""
        return (
            None if self.blocker is None else self.standard.threshold(self.election, self.blocker)
        )

    @property
    def certified(self) -> bool:
        """Evidence is attached only after the exact checker has accepted it."""
        return self.evidence is not None

    @cached_property
    def certificate(self) -> dict[str, Any] | None:
        """The evidence as JSON, which `verify` accepts."""
        return None if self.evidence is None else to_document(self.election, self.evidence)

    @property
    def ratio(self) -> Fraction | float | None:
        return self.ratio_at_least if self.ratio_at_least == self.ratio_at_most else None

    def to_json(self) -> dict[str, Any]:
        """The keys of `fairseats check --json`."""
        keys: dict[str, Any] = {
            "verdict": self.status,
            "seats": self.seats,
            "voters": str(self.voters),
            "certified": self.certified,
        }
        if self.blocker is not None:
            keys["blocker"] = list(self.blocker)
            keys["capture"] = str(self.capture)
            keys["threshold"] = str(self.threshold)
        if self.ratio is not None:
            keys["ratio"] = str(self.ratio)
        elif self.ratio_at_least is not None:
            keys["ratio_at_least"] = str(self.ratio_at_least)
            keys["ratio_at_most"] = str(self.ratio_at_most)
        return keys
