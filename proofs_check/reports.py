"""What an audit found, and how a claim's status follows from its checks."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from proofs_check.claim import Check, Claim, Erratum
from proofs_check.evidence import Evidence, Example, Status, weakest
from proofs_check.run import Query

Outcome = Literal["held", "failed", "undecided", "broken"]

_ALWAYS_TRUSTED = "The steps, as encoded, say what their titles say and add up to the statement."
_TRUSTED_TOOLS = {
    "Z3": "Z3's answers of unsat; --smtlib saves the queries for another solver.",
    "sympy": "sympy's algebra.",
}


@dataclass(frozen=True)
class Attempt:
    """One run of a check, or of one of its controls. There is evidence only when it held."""

    outcome: Outcome
    detail: str = ""
    evidence: Evidence | None = None
    example: Example | None = None
    queries: tuple[Query, ...] = ()


@dataclass(frozen=True)
class CheckReport:
    """A control is caught when it fails. One that holds, or breaks down, is missed."""

    check: Check
    attempt: Attempt
    controls: Mapping[str, Attempt]

    @property
    def caught(self) -> list[str]:
        return [name for name, tried in self.controls.items() if tried.outcome == "failed"]

    @property
    def missed(self) -> list[str]:
        return [
            name for name, tried in self.controls.items() if tried.outcome in ("held", "broken")
        ]

    @property
    def complete(self) -> bool:
        return self.attempt.outcome == "held" and len(self.caught) == len(self.controls)

    @property
    def problems(self) -> list[str]:
        """What should never happen. Running out of time is not among it."""
        title, attempt = self.check.title.rstrip("."), self.attempt
        problems = []
        if attempt.outcome in ("failed", "broken"):
            problems.append(f"{attempt.outcome.title()} check “{title}”: {attempt.detail}")
        for name in self.missed:
            control = self.controls[name]
            cause = control.detail if control.outcome == "broken" else "it was accepted"
            problems.append(f"Missed control of “{title}”: {name} ({cause})")
        return problems


@dataclass(frozen=True)
class ClaimReport:
    claim: Claim
    checks: tuple[CheckReport, ...]
    dependencies: tuple["ClaimReport", ...]

    @cached_property
    def status(self) -> Status:
        if self._counterexamples and not self.claim.by_example:
            return Status.REFUTED
        if self._unfinished or self._unsettled_dependencies:
            return Status.UNDECIDED
        statuses = [step.status for step in self._steps]
        return weakest(statuses + [report.status for report in self.dependencies])

    @property
    def scope(self) -> str:
        """What the status speaks of."""
        if self._counterexamples and not self.claim.by_example:
            return f"fails at: {self._counterexamples[0]}"
        if self._unfinished:
            return f"nothing is established: {self._unfinished}"
        if self._unsettled_dependencies:
            return f"nothing is established: it rests on {', '.join(self._unsettled_dependencies)}"
        bounds = dict.fromkeys(step.scope for step in self._steps if step.scope)
        limits = [each.claim.id for each in self.dependencies if each.status is not Status.PROVED]
        return "; ".join(
            [*(bounds or [self.claim.scope]), *(f"limited by {each}" for each in limits)]
        )

    @property
    def trusts(self) -> list[str]:
        """Every step that no machine checked, here or in a claim that this one rests on."""
        stated = {trusted: trusted for trusted in self.claim.trusts}
        for report in self._reports_behind():
            for trusted in report.claim.trusts:
                stated.setdefault(trusted, f"Through {report.claim.id}: {trusted}")
        methods = {step.method for report in self._reports_behind() for step in report._steps}
        tools = [trusted for tool, trusted in _TRUSTED_TOOLS.items() if tool in methods]
        return [*stated.values(), _ALWAYS_TRUSTED, *tools]

    @property
    def problems(self) -> list[str]:
        return [problem for check in self.checks for problem in check.problems]

    @property
    def notes(self) -> list[str]:
        """What the steps and cross-checks saw, such as the tightest instance."""
        attempts = [report.attempt for report in self.checks if report.check.role != "erratum"]
        return [each.detail for each in attempts if each.outcome == "held" and each.detail]

    @property
    def controls_caught(self) -> int:
        return sum(len(check.caught) for check in self.checks)

    @property
    def controls_tried(self) -> int:
        return self.controls_caught + sum(len(check.missed) for check in self.checks)

    def showing(self, erratum: Erratum) -> CheckReport | None:
        return next((report for report in self.checks if report.check is erratum.check), None)

    @property
    def _counterexamples(self) -> list[str]:
        attempts = [report.attempt for report in self.checks if report.check.role != "erratum"]
        return [attempt.detail for attempt in attempts if attempt.outcome == "failed"]

    @property
    def _unfinished(self) -> str:
        """Why this claim's own checks settle nothing, if they do not."""
        if self.problems:
            return "a check or a control went wrong"
        for report in self.checks:
            for attempt in (report.attempt, *report.controls.values()):
                if attempt.outcome == "undecided":
                    return attempt.detail
        return "" if self._steps else "it has no steps"

    @property
    def _unsettled_dependencies(self) -> list[str]:
        unsettled = (Status.REFUTED, Status.UNDECIDED)
        return [report.claim.id for report in self.dependencies if report.status in unsettled]

    def _reports_behind(self) -> Iterator["ClaimReport"]:
        yield self
        for dependency in self.dependencies:
            yield from dependency._reports_behind()

    @property
    def _steps(self) -> list[Evidence]:
        attempts = [report.attempt for report in self.checks if report.check.role == "step"]
        return [attempt.evidence for attempt in attempts if attempt.evidence]


@dataclass(frozen=True)
class Audit:
    """The claims that were asked for, and the others that had to be run to settle them."""

    claims: tuple[ClaimReport, ...]
    dependencies: tuple[ClaimReport, ...]
    thorough: bool
    seed: int

    @property
    def reports(self) -> tuple[ClaimReport, ...]:
        return self.claims + self.dependencies

    @property
    def result(self) -> Literal["complete", "failed", "undecided"]:
        if any(report.problems for report in self.reports):
            return "failed"
        if any(report.status is Status.UNDECIDED for report in self.reports):
            return "undecided"
        return "complete"
