"""Elections from the objects of abcvoting, preflibtools and pabutools, without importing them."""

from collections.abc import Iterable, Mapping
from typing import Any

from fairseats.formats.ballots import BallotBox
from fairseats.formats.numbers import amount_of
from reference.election import Election
from reference.errors import InputError


def as_election(thing: Any) -> Election:
    """An Election as it is, or another package's profile with the ids that its files use."""
    if isinstance(thing, Election):
        return thing
    if _has(thing, "num_cand", "cand_names"):
        return _from_abcvoting(thing)
    if _has(thing, "alternatives_name", "multiplicity"):
        return _from_preflibtools(thing)
    if _is_pabutools_profile(thing):
        return _from_pabutools(thing.instance, thing)
    if isinstance(thing, tuple | list) and thing:
        if len(thing) == 2 and _has(thing[0], "budget_limit") and _is_pabutools_profile(thing[1]):
            return _from_pabutools(*thing)
        if all(_is_a(ballot, "AbstractBallot") for ballot in thing):
            return _from_pabutools(None, thing)
    raise InputError(
        "expected an Election, or a profile of abcvoting, preflibtools or pabutools, not "
        f"{type(thing).__name__}: use fairseats.read for a file, and Election.from_approvals or "
        "Election.from_rankings for lists"
    )


def _has(thing: Any, *attributes: str) -> bool:
    return not isinstance(thing, type) and all(hasattr(thing, name) for name in attributes)


def _is_a(thing: Any, class_name: str) -> bool:
    return any(kind.__name__ == class_name for kind in type(thing).__mro__)


def _is_pabutools_profile(thing: Any) -> bool:
    return _has(thing, "instance", "ballot_type", "multiplicity")


def _ids(members: Iterable[Any]) -> list[str]:
    return [str(member) for member in members]


def _from_abcvoting(profile: Any) -> Election:
    candidates = _ids(range(profile.num_cand))
    box = BallotBox(candidates)
    for voter in profile:
        box.approve(_ids(voter.approved), amount_of(voter.weight, "a voter's weight"))
    names = zip(candidates, _ids(profile.cand_names), strict=False)
    named = {number: name for number, name in names if name != number}
    return Election(tuple(candidates), box.voters(), names=named)


def _from_preflibtools(instance: Any) -> Election:
    names = {str(number): str(name) for number, name in instance.alternatives_name.items()}
    box = BallotBox(names)
    for order, count in instance.multiplicity.items():
        tiers = [_ids(tier if isinstance(tier, Iterable) else [tier]) for tier in order]
        weight = amount_of(count, "a multiplicity")
        if _has(instance, "categories_name"):
            box.approve(tiers[0] if tiers else [], weight)
        else:
            box.rank_tiers(tiers, weight)
    title = getattr(instance, "title", None) or None
    return Election(tuple(names), box.voters(), names=names, title=title)


def _from_pabutools(instance: Any, profile: Any) -> Election:
    details = getattr(instance, "project_meta", None) or {}
    # A profile need not know its instance. Then the projects are those that the ballots name.
    listed = set(instance or ()) or {project for ballot in profile for project in ballot}
    # Sets have no order, but the details are in that of the file.
    ordered = [project for project in details if project in listed]
    ordered += sorted(listed.difference(ordered), key=str)
    projects = {str(project): project for project in ordered}
    box = BallotBox(projects)
    for ballot in profile:
        _cast_pabutools(box, ballot, profile[ballot] if isinstance(profile, Mapping) else 1)
    fields = {name: details.get(project, {}) for name, project in projects.items()}
    costs = {
        name: amount_of(project.cost, f"the cost of {name!r}")
        for name, project in projects.items()
        if _has(project, "cost")
    }
    budget = getattr(instance, "budget_limit", None)
    return Election(
        tuple(projects),
        box.voters(),
        names={name: str(fields[name]["name"]) for name in projects if fields[name].get("name")},
        title=(getattr(instance, "meta", None) or {}).get("description"),
        winners=tuple(name for name in projects if str(fields[name].get("selected")) == "1")
        or None,
        costs=costs or None,
        budget=amount_of(budget, "the budget") if budget else None,
    )


def _cast_pabutools(box: BallotBox, ballot: Any, count: int) -> None:
    meta = getattr(ballot, "meta", None) or {}
    weight = count * amount_of(meta.get("weight", 1), "a voter's weight")
    # Frozen approval and ordinal ballots are both tuples: only their classes tell them apart.
    if _is_a(ballot, "AbstractOrdinalBallot"):
        box.rank(_ids(ballot), weight)
    elif isinstance(ballot, Mapping):
        points = [(str(project), amount_of(ballot[project], "a score")) for project in ballot]
        box.value(points, weight)
    else:
        box.approve(_ids(ballot), weight)
