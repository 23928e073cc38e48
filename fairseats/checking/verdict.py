"""Holds what a check found, and gives it as JSON, as rows and as a summary."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

from fairseats.basics.notices import logged_about, notice
from fairseats.basics.text import amount
from fairseats.checking.caveats import verdict_caveats
from fairseats.checking.greedy import stands_in_for_result
from reference.certificate.document import Certificate, to_document
from reference.certificate.ratio import unrelaxed
from reference.display import html_table, printable, rounded, some_of
from reference.election import Election
from reference.stability import Lottery, expected_capture
from reference.standard import Standard
from reference.voters import Exact

Status = Literal["stable", "blocked", "undecided"]


@dataclass(frozen=True, kw_only=True, repr=False)
class Verdict:
    """A verdict says what `check` found. It is true only when the outcome is stable.

    status: "stable", "blocked" or "undecided"; `stable` is whether it is the first.
    election, lottery, standard: the question. A committee is a lottery with one entry.
    blocker: if blocked, the ids of a deviation. `capture` is the weight of the voters who prefer
        it, and `threshold` the weight that it takes to claim it.
    certified: whether the exact checker has accepted the `evidence`. `certificate` is its JSON.
    ratio: the stability ratio, if it was asked for and settled. Short of that, `ratio_at_least`
        and `ratio_at_most` bound it. They are fractions, or infinity if a group prefers a
        deviation that costs nothing.
    ratio_blocker: a deviation that reaches the lower bound, with its `ratio_capture` and
        `ratio_threshold`. It blocks only if that is enough.
    spent, overspent: with costs, what the outcome costs, and whether that exceeds the budget.
    caveats: sentences with the file's comments, and the city's rules that this ignores or breaks.
    among_eligible: the verdict among the eligible projects, if the blocker has one that is not.

    Amounts are exact. `to_json` gives them as strings, and `rows` as floats, for pandas.
    """

    status: Status
    standard: Standard
    election: Election
    lottery: Lottery
    evidence: Certificate | None = None
    blocker: tuple[str, ...] | None = None
    ratio_at_least: Fraction | float | None = None
    ratio_at_most: Fraction | float | None = None
    ratio_blocker: tuple[str, ...] | None = None
    among_eligible: "Verdict | None" = None
    rule: str | None = None  # This is the rule that chose the outcome, if fairseats ran one.

    def __bool__(self) -> bool:
        return self.stable

    def __repr__(self) -> str:
        facts = ", ".join(f"{key}={text}" for key, text in self._facts({}).items())
        return printable(f"<Verdict {self.status}: {facts}>")

    def _repr_html_(self) -> str:
        facts = self._facts(self.election.names)
        facts.pop("caveats", None)
        rows = [*facts.items(), *(("caveat", text) for text in self.caveats)]
        return html_table(self.status.capitalize(), rows)

    def _facts(self, names: Mapping[str, str]) -> dict[str, str]:
        """Return the question, and what was found, in a few words each."""
        standard, budget = self.standard, self.election.budget
        blocker = [names.get(c, c) for c in self.blocker or ()]
        facts = {
            "seats": None if standard.costs else self.seats,
            "costs": "ignored" if ignores_prices(self) else None,
            "budget": budget if standard.costs else None,
            "spent": self.spent if self.overspent else None,
            "overspent": "True" if self.overspent else None,
            "utility": standard.utility if standard.costs else None,
            "quota": None if standard.quota == "hare" else standard.quota,
            "epsilon": standard.epsilon,
            "L": standard.max_size,
            "blocker": "{" + some_of(blocker) + "}" if blocker else None,
            "capture": self.capture,
            "threshold": self.threshold,
            "ratio": self.ratio,
            "ratio_at_least": self.ratio_at_least if self.ratio is None else None,
            "ratio_at_most": self.ratio_at_most if self.ratio is None else None,
            **self._scope(),
            "caveats": len(self.caveats) or None,
            "certified": str(self.certified),
        }
        return {
            key: rounded(value) if type(value) in (int, Fraction) else str(value)
            for key, value in facts.items()
            if value is not None
        }

    def _scope(self) -> dict[str, Any]:
        among_eligible = None if self.among_eligible is None else self.among_eligible.status
        return scope_to_json(self.election, self.is_reconstruction, among_eligible)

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
        """This weight prefers the blocker."""
        return self._capture_of(self.blocker)

    @property
    def threshold(self) -> Fraction | None:
        """It takes this weight to claim the blocker."""
        return (
            None if self.blocker is None else self.standard.threshold(self.election, self.blocker)
        )

    @property
    def spent(self) -> Exact | None:
        """With costs, the outcome costs this much; a lottery counts as its dearest committee."""
        return spending(self.election, self.lottery) if self.standard.costs else None

    @property
    def overspent(self) -> bool | None:
        """With costs, this says whether the outcome exceeds the budget."""
        spent, budget = self.spent, self.election.budget
        return None if spent is None or budget is None else spent > budget

    @property
    def certified(self) -> bool:
        """Evidence is attached only after the exact checker has accepted it."""
        return self.evidence is not None

    @cached_property
    def certificate(self) -> dict[str, Any] | None:
        """This is the evidence as JSON, which `verify` accepts."""
        return None if self.evidence is None else to_document(self.election, self.evidence)

    @property
    def ratio(self) -> Fraction | float | None:
        return self.ratio_at_least if self.ratio_at_least == self.ratio_at_most else None

    @cached_property
    def ratio_capture(self) -> Fraction | None:
        """This weight prefers `ratio_blocker`."""
        return self._capture_of(self.ratio_blocker)

    @property
    def ratio_threshold(self) -> Fraction | None:
        """The ratio divides by this threshold, which has neither ε nor Droop's quota."""
        if self.ratio_blocker is None:
            return None
        return unrelaxed(self.standard).threshold(self.election, self.ratio_blocker)

    @cached_property
    def is_reconstruction(self) -> bool:
        if self.rule is None:
            return stands_in_for_result(self.election, self.lottery)
        return self.rule == "greedy"

    @property
    def caveats(self) -> list[str]:
        return verdict_caveats(self).sentences()

    def _capture_of(self, deviation: tuple[str, ...] | None) -> Fraction | None:
        if deviation is None:
            return None
        worth = self.standard.worth(self.election)
        return expected_capture(self.election, self.lottery, frozenset(deviation), worth)

    def to_json(self) -> dict[str, Any]:
        """Return the keys of `fairseats check --json`."""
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
        if self.ratio_blocker is not None:
            keys["ratio_blocker"] = list(self.ratio_blocker)
        keys["standard"] = standard_to_json(self.standard)
        if self.standard.costs:
            keys |= {"spent": str(self.spent), "overspent": self.overspent}
        return {**keys, **self._scope(), "caveats": self.caveats}

    def rows(self) -> list[dict[str, Any]]:
        """Return one flat row for `pandas.DataFrame`, in which amounts are floats or None."""
        warn_if_unsettled(self.election, self, self.ratio_at_least, self.ratio_at_most)
        standard = self.standard
        amounts = {
            "epsilon": standard.epsilon,
            "voters": self.voters,
            "spent": self.spent,
            "capture": self.capture,
            "threshold": self.threshold,
            "ratio": self.ratio,
            "ratio_at_least": self.ratio_at_least,
            "ratio_at_most": self.ratio_at_most,
        }
        blockers = {"blocker": self.blocker, "ratio_blocker": self.ratio_blocker}
        return [
            {
                "verdict": self.status,
                "certified": self.certified,
                "seats": self.seats,
                **standard_to_json(standard),
                **{key: as_float(value) for key, value in amounts.items()},
                "overspent": self.overspent,
                **{key: None if ids is None else ",".join(ids) for key, ids in blockers.items()},
                "eligible_only": self.election.city_rules.eligible_only,
                "among_eligible": self._scope().get("among_eligible"),
                "reconstruction": self.is_reconstruction,
            }
        ]


def warn_if_unsettled(
    election: Election, result: object, low: Exact | float | None, high: Exact | float | None
) -> None:
    """Give a notice for a row without its ratio, which pandas would pass over in silence."""
    if low is not None and high is not None and low != high:
        with logged_about(election, once_for=result):
            notice(
                f"time ran out, so a row has no ratio, only ratio_at_least = {amount(low)} and "
                f"ratio_at_most = {amount(high)}: a median or mean without it is biased"
            )


def scope_to_json(
    election: Election, reconstruction: bool = False, among_eligible: Status | None = None
) -> dict[str, Any]:
    """Return the keys that appear only where they apply."""
    keys = {
        "eligible_only": election.city_rules.eligible_only,
        "among_eligible": among_eligible,
        "reconstruction": reconstruction,
    }
    return {key: value for key, value in keys.items() if value}


def ignores_prices(verdict: Verdict) -> bool:
    """Say whether a budget with unequal costs was judged by seats, which may change the verdict."""
    election = verdict.election
    unequal = len(set((election.costs or {}).values())) > 1
    return bool(election.budget) and unequal and not verdict.standard.costs


def as_float(number: Exact | float | None) -> float | None:
    try:
        return None if number is None else float(number)
    except OverflowError:
        return float("inf")


def standard_to_json(standard: Standard) -> dict[str, Any]:
    """Say which question was answered. `epsilon` and `L` are null unless they were given."""
    return {
        "quota": standard.quota,
        "epsilon": None if standard.epsilon is None else str(standard.epsilon),
        "L": standard.max_size,
        "costs": standard.costs,
        "utility": standard.utility,
    }


def spending(election: Election, lottery: Lottery) -> Exact:
    """Return the cost of the dearest committee that can be drawn."""
    costs = election.costs or {}
    return max(sum(costs[c] for c in committee) for committee, p in lottery.items() if p)
