"""Defines the command `fairseats verify`."""

from typing import Any

import click

from fairseats.basics import limits
from fairseats.basics.notices import announce, notice
from fairseats.checking.caveats import verdict_caveats
from fairseats.checking.request import Options
from fairseats.checking.verdict import Verdict
from fairseats.cli import options
from fairseats.cli.console import ExitCode, say, show_json, working
from fairseats.cli.coq_folder import CoqFolder
from fairseats.inputs.outcomes import as_lottery, given_outcome
from fairseats.inputs.parsing.json_text import read_json
from fairseats.inputs.reading import read
from fairseats.reports import notices
from fairseats.reports.outcome import sentences
from fairseats.reports.outcome.terms import Terms
from reference.certificate.checker import verify
from reference.certificate.document import StabilityClaim, from_document
from reference.election import Election
from reference.errors import CertificateRejected
from reference.stability import Lottery
from reference.standard import UTILITIES


@click.command("verify")
@click.argument("source", metavar="ELECTION")
@click.argument("certificate_path", metavar="CERTIFICATE")
@click.option(
    "--stable", is_flag=True, help="Reject any claim but stability, with no ε and no limit on L."
)
@click.option(
    "--costs", is_flag=True, help="Reject a claim that ignores the costs, or one that overspends."
)
@options.committee("Reject a claim about anything else.")
@click.option("--lottery", "lottery_path", metavar="FILE", help="Reject a claim about any other.")
@click.option("-k", "--seats", type=int, metavar="K", help="Reject a claim about any other K.")
@click.option(
    "--utility", type=click.Choice(UTILITIES), help="Reject a claim under the other utility."
)
@click.option(
    "--coq",
    "coq_path",
    metavar="FOLDER",
    help="Also write the claim as a theorem, which `make -C FOLDER` has Coq check.",
)
@options.reading
@options.as_json
def command(
    source: str,
    certificate_path: str,
    stable: bool,
    costs: bool,
    committee: str | None,
    lottery_path: str | None,
    seats: int | None,
    utility: str | None,
    coq_path: str | None,
    as_json: bool,
    **reading: Any,
) -> int:
    """Verify a certificate, with whole numbers and no solver."""
    Options(seats=seats, costs=costs)  # This refuses the two together, as `check` does.
    election = read(source, **reading)
    document = read_json(certificate_path, max_bytes=limits.MAX_CERTIFICATE_BYTES)
    outcome = given_outcome(election, committee, lottery_path, may_be_empty=True)
    lottery = None if outcome is None else as_lottery(election, outcome, may_be_empty=True)
    folder = None if coq_path is None else CoqFolder(coq_path, election)
    spending: dict[str, Any] = {}
    try:
        with working("verifying"):
            claim = verify(election, document)
        announce(*notices.about_claim(election, claim))
        terms = Terms(_as_verdict(election, claim, document))
        if claim.standard.costs:
            spending = {"spent": str(terms.spent), "overspent": terms.overspent}
        _require_subject(election, claim, lottery, seats)
        claimed = claim.standard.utility
        if utility not in (None, claimed):
            raise CertificateRejected(f"the certificate is about --utility {claimed}")
        if stable:
            _require_full_stability(terms)
        if costs:
            _require_within_budget(terms)
    except CertificateRejected as rejection:
        announce(*notices.about_rejection(election, document))
        if folder is not None:
            folder.withdraw()
        if as_json:
            show_json({"valid": False, "claim": None, "reason": str(rejection), **spending})
        else:
            say(sentences.rejection_line(rejection))
        return ExitCode.FAILED
    statement = sentences.claim_text(terms)
    if folder is not None:
        folder.write(from_document(election, document))
    if as_json:
        more = spending if coq_path is None else {**spending, "coq": coq_path}
        keys = {"valid": True, "claim": document["claim"], "statement": statement, **more}
        show_json({**keys, "caveats": terms.verdict.caveats})
    else:
        say(*sentences.acceptance_lines(statement, None if folder is None else folder.command))
        say(*verdict_caveats(terms.verdict).on_answer, *sentences.caveat_lines(election))
    return ExitCode.OK


def _as_verdict(election: Election, claim: StabilityClaim, document: Any) -> Verdict:
    """Restate what the checker has accepted, so that it gets the words of `check`."""
    return Verdict(
        status="stable" if claim.stable else "blocked",
        standard=claim.standard,
        election=election,
        lottery=claim.lottery,
        blocker=None if claim.stable else election.ordered(document["proof"]["blocker"]),
        ratio_at_least=claim.ratio_at_least,
        ratio_at_most=claim.ratio_at_most,
    )


def _require_full_stability(terms: Terms) -> None:
    """Reject anything weaker than the paper's stability. Droop's quota passes, being stronger."""
    if not terms.verdict.stable:
        raise CertificateRejected("the certificate proves that the outcome is blocked")
    if terms.narrowed:
        raise CertificateRejected("the certificate proves stability only with an ε or a limit on L")


def _require_within_budget(terms: Terms) -> None:
    if not terms.standard.costs:
        raise CertificateRejected("the certificate is about seats, not costs and a budget")
    if terms.overspent:
        raise CertificateRejected(f"the outcome overspends: it costs {terms.spending}")


def _require_subject(
    election: Election, claim: StabilityClaim, lottery: Lottery | None, seats: int | None
) -> None:
    claimed = claim.standard.seats
    if lottery is not None and lottery != claim.lottery:
        raise CertificateRejected("the certificate is about another committee or lottery")
    if seats is not None and claim.standard.costs:
        raise CertificateRejected(f"the certificate is about costs and a budget, not K = {seats}")
    if seats not in (None, claimed):
        raise CertificateRejected(f"the certificate is about K = {claimed}, not {seats}")
    if seats is None and election.seats not in (None, claimed) and not claim.standard.costs:
        notice(f"the claim is about K = {claimed}, but the election file says {election.seats}")
