"""Rechecks a find from its election and its saved claim alone, trusting nothing of the search."""

from collections.abc import Mapping
from typing import Any

from fairseats.checking.request import Options
from fairseats.hunt.common import rechecks
from fairseats.hunt.common.axioms import require_applicable
from fairseats.hunt.common.scope import Find, HuntResult, standard_text
from fairseats.hunt.rules.recheck import failing_winner
from fairseats.hunt.saving import FORMAT, saved_claim
from fairseats.inputs.outcomes import as_lottery
from fairseats.inputs.parsing.json_text import as_list
from fairseats.inputs.parsing.messages import in_file
from fairseats.inputs.parsing.numbers import amount_of
from fairseats.inputs.reading import read
from reference.deadline import Deadline
from reference.election import Election
from reference.errors import InputError, Undecided
from reference.standard import Standard
from reference.voters import Exact

ARGUMENT = "rechecked by the definitions, in exact arithmetic"


def replay(path: str, deadline: Deadline) -> dict[str, Any]:
    claim = saved_claim(path)
    if claim is None:
        raise InputError(f'{path}: not a saved find: it has no "counterexample" in format {FORMAT}')
    election = read(path, format="json")
    with in_file(path):
        standard = _standard(election, claim)
        try:
            find = recheck(election, claim, deadline)
            result = HuntResult("found" if find else "none", ARGUMENT, find)
        except Undecided as stop:
            result = HuntResult("undecided", str(stop))
    scope = f"the claim saved in {path}; {standard_text(standard, _axiom(claim))}"
    return {**result.to_json(scope), "hunt": claim["hunt"]}


def recheck(election: Election, claim: Mapping[str, Any], deadline: Deadline) -> Find | None:
    """Return a find if the claim holds. It has the keys of a result that a saved find keeps."""
    hunt, standard = claim.get("hunt"), _standard(election, claim)
    if hunt == "no-committee":
        return rechecks.no_committee(election, standard, deadline)
    if hunt == "rule":
        require_applicable(_axiom(claim), election, standard)
        rule, scores = str(claim.get("rule")), _scores(claim)
        return failing_winner(election, rule, scores, _axiom(claim), standard, deadline)
    if hunt not in ("no-lottery", "matching"):
        raise InputError(f"unknown hunt {hunt!r:.60}")
    attack = as_lottery(election, claim.get("attack"))
    if max(map(len, attack)) > standard.seats:
        raise InputError("the attacker draws more candidates than there are seats")
    if hunt == "matching":
        return rechecks.failed_matching(election, attack, standard.seats)
    return rechecks.no_lottery(election, attack, standard, deadline)


def _axiom(claim: Mapping[str, Any]) -> str:
    return str(claim.get("axiom") or "core")


def _scores(claim: Mapping[str, Any]) -> list[Exact] | None:
    if claim.get("scores") is None:
        return None
    return [amount_of(score, "a score") for score in as_list(claim["scores"], '"scores"')]


def _standard(election: Election, claim: Mapping[str, Any]) -> Standard:
    options = Options(epsilon=claim.get("epsilon"), quota=claim.get("quota", "hare"))
    return options.standard_for(election)
