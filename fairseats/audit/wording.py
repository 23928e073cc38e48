"""Sentences that the text, the JSON and the page share."""

from collections import Counter

from fairseats.text import counted
from proofs_check.claim import Erratum
from proofs_check.evidence import Status
from proofs_check.reports import Attempt, Audit, CheckReport, ClaimReport

MEANINGS = {
    Status.PROVED: "Settled for all sizes, apart from what it lists as trusted.",
    Status.BOUNDED: "Settled exactly for every instance within the stated bound.",
    Status.TESTED: "Held on generated instances, which is no proof.",
    Status.REFUTED: "An exact counterexample is shown.",
    Status.UNDECIDED: "Time ran out, or a check or something it rests on went wrong.",
}

_HEADLINES = {
    "complete": "The audit is complete",
    "failed": "The audit failed",
    "undecided": "The audit is not complete",
}
_CONTROL_RESULTS = {"failed": "caught", "undecided": "undecided"}


def headline(audit: Audit) -> str:
    counts = Counter(report.status for report in audit.reports)
    tally = ", ".join(f"{counts[status]} {status}" for status in MEANINGS if counts[status])
    return f"{_HEADLINES[audit.result]}: {tally}."


def controls_summary(audit: Audit) -> str:
    caught = sum(report.controls_caught for report in audit.reports)
    tried = sum(report.controls_tried for report in audit.reports)
    return f"The checks caught {caught} of {counted(tried, 'deliberately false variant')}."


def problems(audit: Audit) -> list[str]:
    return [f"{each.claim.id}: {problem}" for each in audit.reports for problem in each.problems]


def check_result(report: CheckReport) -> str:
    """Such as "proved by Z3" or "tested by Hypothesis: 200 generated elections"."""
    evidence = report.attempt.evidence
    if evidence is None:
        return report.attempt.outcome
    result = "shown" if report.check.role == "erratum" else evidence.status
    return f"{result} by {evidence.method}" + (f": {evidence.scope}" if evidence.scope else "")


def control_result(attempt: Attempt) -> str:
    return _CONTROL_RESULTS.get(attempt.outcome, "missed")


def demonstration(report: ClaimReport, erratum: Erratum) -> str:
    shown = report.showing(erratum)
    if shown is None:
        return "Found by reading; there is nothing to compute."
    if shown.complete:
        return shown.attempt.detail
    return "This run did not confirm it."


def findings(report: ClaimReport) -> list[str]:
    errata = [
        f"Erratum ({each.place}): {each.slip} {demonstration(report, each)} {each.repair}"
        for each in report.claim.errata
    ]
    return [*report.problems, *report.notes, *errata]
