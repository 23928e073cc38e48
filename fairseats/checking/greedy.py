"""Reconstructs a budget's result by the greedy rule, which most cities use."""

from collections.abc import Collection
from itertools import groupby
from typing import NamedTuple

from fairseats.inputs.ballots import scores_by_project
from fairseats.inputs.eligibility import ineligible
from reference.election import Election
from reference.stability import Lottery, certain
from reference.voters import Committee


class Reconstruction(NamedTuple):
    """`lost_ties` are the projects that another order among equal scores would have funded."""

    selection: Committee
    lost_ties: tuple[str, ...]


def greedy(election: Election, skipped: Collection[str] = ()) -> Reconstruction:
    """Fund each project that still fits, by falling score, and among equals in the file's order."""
    costs, left = election.costs or {}, election.budget or 0
    score = scores_by_project(election).__getitem__
    projects = [c for c in election.candidates if c not in skipped]
    funded, lost_ties = [], []
    for _, tied in groupby(sorted(projects, key=score, reverse=True), key=score):
        left_before_tie = left
        for project in tied:
            if costs[project] <= left:
                funded.append(project)
                left -= costs[project]
            elif costs[project] <= left_before_tie:
                lost_ties.append(project)
    return Reconstruction(frozenset(funded), tuple(lost_ties))


def reconstruction_of(election: Election, lottery: Lottery) -> Reconstruction | None:
    """Return the greedy rule's outcome if this is it, with the minimum score applied or not."""
    for skipped in dict.fromkeys([(), ineligible(election, election.candidates)]):
        found = greedy(election, set(skipped))
        if lottery == certain(found.selection):
            return found
    return None


def stands_in_for_result(election: Election, lottery: Lottery) -> bool:
    """Say whether this is the greedy outcome of a file that names the rule but records no result.

    Whoever passes it on, to `axioms` or in a certificate, may take it for the official one.
    """
    names_rule = (election.city_rules.rule or "").startswith("greedy")
    if election.winners or not (names_rule and has_budget(election)):
        return False
    return reconstruction_of(election, lottery) is not None


def how_to_reconstruct(election: Election) -> str:
    """Return advice to follow the refusal of a budget that records no result."""
    if not has_budget(election):
        return ""
    flag = " --eligible-only" if election.city_rules.minimum_score is not None else ""
    return f"; to reconstruct one, use: fairseats committee FILE --costs --rule greedy{flag}"


def has_budget(election: Election) -> bool:
    return bool(election.budget) and election.position.keys() <= set(election.costs or ())
