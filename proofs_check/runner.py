"""Runs each claim's checks and their controls, after those of the claims that it rests on."""

import errno
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from proofs_check.claim import Check, Claim
from proofs_check.coq import statements
from proofs_check.coq.kernel import ProofRefused, require_coq
from proofs_check.evidence import Evidence, Refutation, Status
from proofs_check.reports import Attempt, Audit, CheckReport, ClaimReport, Outcome
from proofs_check.run import Run
from reference.errors import InputError, Undecided


def audit(
    claims: Mapping[str, Claim], ids: Sequence[str], run: Run, *, kernel: bool = False
) -> Audit:
    """Audit the claims with these ids, or all of them. With `kernel`, Coq runs first."""
    asked = select(claims, ids)
    needed = _with_dependencies(claims, asked)
    in_coq, version = _kernel_attempts([c.id for c in needed], run) if kernel else ({}, None)
    reports: dict[str, ClaimReport] = {}
    for number, claim in enumerate(needed, 1):
        checks = []
        for check in claim.checks:
            run.deadline.report(f"{claim.id} ({number} of {len(needed)}), {check.name}")
            checks.append(run_check(check, run))
        dependencies = tuple(reports[other] for other in claim.depends_on)
        reports[claim.id] = ClaimReport(claim, tuple(checks), dependencies, in_coq.get(claim.id))
    return Audit(
        tuple(reports[name] for name in asked),
        tuple(report for name, report in reports.items() if name not in asked),
        run.thorough,
        run.seed,
        kernel,
        version,
    )


def select(claims: Mapping[str, Claim], ids: Sequence[str]) -> list[str]:
    for name in ids:
        if name not in claims:
            raise InputError(f"unknown claim {name!r}; the claims are {', '.join(claims)}")
    return list(dict.fromkeys(ids or claims))


def run_check(check: Check, run: Run) -> CheckReport:
    attempt = _attempt(check, run, {})
    controls = {
        description: _attempt(check, replace(run, is_control=True), variant)
        for description, variant in check.controls.items()
    }
    return CheckReport(check, attempt, controls)


def _attempt(check: Check, settings: Run, variant: Mapping[str, Any]) -> Attempt:
    run = replace(settings, queries=[])
    outcome: Outcome
    evidence = example = None
    try:
        run.deadline.check()
        evidence = check.function(run, **variant)
        outcome, detail, example = "held", evidence.note, evidence.example
    except Refutation as refutation:
        outcome, detail, example = "failed", str(refutation), refutation.example
    except Undecided as reason:
        outcome, detail = "undecided", str(reason)
    except Exception as error:
        # Faulty code under audit may raise anything. That is a finding, and the rest still runs.
        outcome, detail = "broken", f"{type(error).__name__}: {error}"
    return Attempt(outcome, detail, evidence, example, tuple(run.queries))


def _kernel_attempts(ids: Sequence[str], run: Run) -> tuple[dict[str, Attempt], str | None]:
    """Have Coq check these claims' proofs, and give its version. Only a whole proof is evidence."""
    require_coq()
    covered = [name for name in ids if name in statements.WHOLE or name in statements.RATIONAL]
    if not covered:
        return {}, None
    try:
        version = statements.check_paper(run.deadline, ids=covered)
    except Undecided as reason:
        return dict.fromkeys(covered, Attempt("undecided", str(reason))), None
    except (ProofRefused, OSError) as error:
        if getattr(error, "errno", None) in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            raise  # A full disk says nothing about the proof.
        # A proof that fails says nothing against its statement.
        return dict.fromkeys(covered, Attempt("broken", " ".join(str(error).split()))), None
    whole = Attempt(
        "held",
        f"Coq {version} accepted a proof of the whole statement, from no assumption.",
        Evidence(Status.PROVED, "Coq"),
    )
    part = Attempt(
        "held", f"Coq {version} accepted only the case that Theorem 1 needs, with rational chances."
    )
    return {name: whole if name in statements.WHOLE else part for name in covered}, version


def _with_dependencies(claims: Mapping[str, Claim], ids: Sequence[str]) -> list[Claim]:
    ordered: dict[str, Claim] = {}

    def visit(name: str, path: tuple[str, ...]) -> None:
        if name in path:
            raise ValueError(f"the claims rest on each other: {' → '.join((*path, name))}")
        for other in claims[name].depends_on:
            visit(other, (*path, name))
        ordered.setdefault(name, claims[name])

    for name in ids:
        visit(name, ())
    return list(ordered.values())
