"""The audit for a terminal, as paragraphs that each have a depth of indentation."""

from collections.abc import Iterator

from fairseats.audit import wording
from proofs_check.reports import Audit, CheckReport, ClaimReport

Paragraph = tuple[int, str]

HEADINGS = ("Claim", "Status", "Controls", "Scope")
_BLANK: Paragraph = (0, "")


def rows(audit: Audit) -> list[tuple[str, ...]]:
    return [
        (each.claim.id, each.status, f"{each.controls_caught}/{each.controls_tried}", each.scope)
        for each in audit.reports
    ]


def overview(audit: Audit) -> Iterator[Paragraph]:
    """What follows the table when every claim was audited."""
    yield from (_BLANK, (0, "Errata"))
    for report in audit.claims:
        for erratum in report.claim.errata:
            yield 1, f"{erratum.place} [{report.claim.id}]: {erratum.slip}"
    yield from (
        _BLANK,
        (0, "A status holds only as far as what the claim trusts. To see that, name it:"),
    )
    yield 1, "fairseats audit lemma-3"


def details(report: ClaimReport) -> Iterator[Paragraph]:
    claim = report.claim
    yield from (_BLANK, (0, f"{claim.id}: {report.status} ({claim.place})"), (1, claim.statement))
    if claim.depends_on:
        yield 1, f"Rests on: {', '.join(claim.depends_on)}"
    for checked in report.checks:
        if checked.check.role != "erratum":
            yield from (_BLANK, (1, f"{checked.check.role.capitalize()}: {checked.check.title}"))
            yield from _results(checked)
    for erratum in claim.errata:
        yield from (_BLANK, (1, f"Erratum ({erratum.place}): {erratum.slip}"))
        shown = report.showing(erratum)
        yield from _results(shown) if shown else [(2, wording.demonstration(report, erratum))]
        yield 2, f"Repair: {erratum.repair}"
    yield from (_BLANK, (1, "Trusts:"))
    yield from ((2, trusted) for trusted in report.trusts)


def conclusion(audit: Audit) -> Iterator[Paragraph]:
    yield from (_BLANK, (0, f"{wording.headline(audit)} {wording.controls_summary(audit)}"))
    yield from ((1, problem) for problem in wording.problems(audit))


def _results(report: CheckReport) -> Iterator[Paragraph]:
    yield 2, wording.check_result(report)
    if report.attempt.detail:
        yield 2, report.attempt.detail
    for variant, attempt in report.controls.items():
        yield 2, f"control {wording.control_result(attempt)}: {variant}"
