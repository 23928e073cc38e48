"""Applies a city's minimum score, by leaving out the projects that it rules out."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import chain

from fairseats.basics.notices import notice
from fairseats.inputs.ballots import merged, without
from reference.election import Election
from reference.errors import InputError
from reference.stability import Lottery


def ineligible(election: Election, projects: Iterable[str]) -> tuple[str, ...]:
    """Return those that are below the minimum. One that the city funded is eligible regardless."""
    below = filter(election.city_rules.is_below_minimum, projects)
    return election.ordered(set(below).difference(election.winners or ()))


def ineligible_members(election: Election, lottery: Lottery) -> tuple[str, ...]:
    return ineligible(election, chain.from_iterable(lottery))


def eligible_projects(election: Election, also: Iterable[str] = ()) -> Election:
    """Keep the eligible projects and those in `also`. Every voter stays, and so does her share."""
    rules = election.city_rules
    if rules.minimum_is_unknown:
        raise InputError(
            "--eligible-only needs the minimum score, and the file does not give it as one number: "
            "correct min_project_score_threshold in META"
        )
    if rules.minimum_score is None:
        notice("--eligible-only changes nothing: the file sets no minimum score")
        return election
    gone = frozenset(ineligible(election, election.candidates)).difference(also)
    kept = tuple(c for c in election.candidates if c not in gone)
    if not kept:
        raise InputError("--eligible-only leaves no project: none reaches the minimum score")
    emptied = (v.weight for v in election.voters if v.mentioned and v.mentioned <= gone)
    rules = replace(
        rules,
        left_out={c: election.names.get(c, c) for c in election.ordered(gone)},
        left_out_weight=sum(emptied),
    )
    smaller = replace(
        election,
        candidates=kept,
        voters=tuple(without(voter, gone) for voter in election.voters),
        names={c: name for c, name in election.names.items() if c not in gone},
        costs=election.costs and {c: cost for c, cost in election.costs.items() if c not in gone},
        city_rules=rules,
    )
    return merged(smaller)
