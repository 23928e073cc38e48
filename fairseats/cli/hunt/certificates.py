"""Saves the certificate of a `none`, and defines `fairseats hunt verify`."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import click

from fairseats.basics.files import as_argument, write_json
from fairseats.basics.limits import MAX_CERTIFICATE_BYTES
from fairseats.basics.notices import notice
from fairseats.cli import options
from fairseats.cli.console import ExitCode, say, show_json, working
from fairseats.hunt.common.scope import RULE_NAMES, Question
from fairseats.inputs.parsing.decoding import decode, read_bytes
from fairseats.inputs.parsing.json_text import parse_document
from fairseats.inputs.parsing.messages import in_file
from fairseats.inputs.parsing.numbers import amount_of
from fairseats.reports.outcome.sentences import rejection_line
from reference import none_certificate
from reference.errors import CertificateRejected, InputError, Undecided
from reference.rules import PRICED_RULES

_RENAMING = "that candidates can be renamed"
_ERASING = "that nobody need approve an outsider whom a violation does not name"
_SIZE = "that a violation names an outsider and at most K seats"


def require_possible(questions: Sequence[Question], path: str, results_path: str | None) -> None:
    """Refuse before the search where no result could have a certificate."""
    from fairseats.cli.verdicts import require_free

    question, *others = questions
    if others:
        raise InputError("--certificate is for one cell: give one axiom, and one m, n and K")
    if question.rule in PRICED_RULES:
        raise InputError(f"{question.rule} has no certificate, since its search never says none")
    if question.axiom not in none_certificate.AXIOMS:
        raise InputError(f"the axiom {question.axiom} has no certificate: leave out --certificate")
    require_free([path], [results_path])


def with_certificate(
    question: Question, row: dict[str, Any], path: str, time_limit: float | None
) -> dict[str, Any]:
    """Write the certificate of a `none`. If there is none to write, the command must not exit 0."""
    from fairseats.hunt.rules.certifying import NoCertificate, certificate

    if row["result"] != "none":
        notice(f"no certificate was written, since the result is {row['result']}")
        return row
    try:
        with working("certifying", time_limit) as deadline:
            write_json(path, certificate(question, deadline))
    except NoCertificate as reason:
        raise InputError(f"the result is none, but it has no certificate: {reason}") from None
    except Undecided as stop:
        raise Undecided(f"the result is none, but no certificate was written: {stop}") from None
    return {**row, "certificate": as_argument(path)}


@click.command("verify")
@click.argument("source", metavar="CERTIFICATE")
@options.time_limit
@options.as_json
def verify(source: str, time_limit: float | None, as_json: bool) -> int:
    """Verify the certificate of a none, with whole numbers and no solver."""
    with in_file(source):
        data = read_bytes(source, MAX_CERTIFICATE_BYTES)
    try:
        with working("verifying", time_limit) as deadline:
            document = _parsed(data)
            scope = none_certificate.verify(document, deadline)
    except CertificateRejected as rejection:
        if as_json:
            show_json({"valid": False, "reason": str(rejection)})
        else:
            say(rejection_line(rejection))
        return ExitCode.FAILED
    question = _verified_question(scope, document["question"])
    keeps_all = scope.family == "revseqthiele"
    trusts = [_RENAMING, _SIZE] if keeps_all else [_RENAMING, _ERASING, _SIZE]
    every_m = not keeps_all and scope.sizes() == replace(scope, m=2 * scope.m).sizes()
    if as_json:
        keys = {"question": question.to_json(), "every_m": every_m, "trusts": trusts}
        show_json({"valid": True, "scope": question.scope, **keys})
        return ExitCode.OK
    failing = "is blocked" if scope.axiom == "core" else f"fails {scope.axiom}"
    say(f"Valid: no winner of {RULE_NAMES[str(question.rule)]} {failing}, however ties are broken.")
    say(f"Scope: {question.scope}.")
    if every_m:
        say("More candidates add no case, so this holds for every m.")
    say(f"It trusts {'; '.join(trusts)}.")
    return ExitCode.OK


def _parsed(data: bytes) -> Any:
    try:
        return parse_document(decode(data))
    except InputError as error:
        raise CertificateRejected(str(error)) from None


def _verified_question(scope: none_certificate.ThieleScope, stated: dict[str, Any]) -> Question:
    """Keep only what the checker has read, so that no other key is shown as proved."""
    standard, scores = scope.standard, stated.get("scores")
    return Question(
        "rule",
        "approval",
        scope.m,
        standard.seats,
        rule=stated["rule"],
        quota=standard.quota,
        epsilon=standard.epsilon,
        axiom=scope.axiom,
        scores=scores and tuple(amount_of(score, "a score") for score in scores),
    )
