"""Recheck a find from its election and its claim alone, trusting nothing of the search."""

from collections.abc import Mapping
from typing import Any

from fairseats.formats import read
from fairseats.formats.json_text import read_json
from fairseats.formats.messages import in_file
from fairseats.formats.numbers import exact_number
from fairseats.hunt import evidence
from fairseats.hunt.question import Answer, Find, as_result, quota_text
from fairseats.hunt.saving import FORMAT
from fairseats.outcomes import as_lottery, resolve_seats
from proofs_check.deadline import Deadline
from reference.election import Election
from reference.errors import InputError, Undecided
from reference.standard import Standard

ARGUMENT = "rechecked by the definitions, in exact arithmetic"


def replay(path: str, deadline: Deadline) -> dict[str, Any]:
    document = read_json(path)
    claim = document.get("counterexample") if isinstance(document, dict) else None
    if not isinstance(claim, dict) or claim.get("format") != FORMAT:
        raise InputError(f'{path}: not a saved find: it has no "counterexample" in format {FORMAT}')
    election = read(path)
    with in_file(path):
        standard = _standard(election, claim)
        try:
            find = recheck(election, claim, deadline)
            answer = Answer("found" if find else "none", ARGUMENT, find)
        except Undecided as stop:
            answer = Answer("undecided", str(stop))
    scope = f"the claim saved in {path}; {quota_text(standard.quota, standard.epsilon)}"
    return {**as_result(answer, scope), "hunt": claim["hunt"]}


def recheck(election: Election, claim: Mapping[str, Any], deadline: Deadline) -> Find | None:
    """`claim` has the keys of a hunt's result: hunt, quota, epsilon, and rule or attack."""
    hunt, standard = claim.get("hunt"), _standard(election, claim)
    if hunt == "no-committee":
        return evidence.no_committee(election, standard, deadline)
    if hunt == "rule":
        return evidence.blocked_winner(election, str(claim.get("rule")), standard, deadline)
    if hunt == "solver":
        raise InputError("a solver's failure is replayed by hunt solver --election FILE")
    if hunt not in ("no-lottery", "matching"):
        raise InputError(f"unknown hunt {hunt!r:.60}")
    attack = as_lottery(election, claim.get("attack"))
    if max(map(len, attack)) > standard.seats:
        raise InputError("the attacker draws more candidates than there are seats")
    if hunt == "matching":
        return evidence.failed_matching(election, attack, standard.seats)
    return evidence.no_lottery(election, attack, standard, deadline)


def _standard(election: Election, claim: Mapping[str, Any]) -> Standard:
    epsilon = claim.get("epsilon")
    standard = Standard(
        resolve_seats(election, None),
        epsilon=None if epsilon is None else exact_number(epsilon, "epsilon"),
        quota=claim.get("quota", "hare"),
    )
    standard.validate(election)
    return standard
