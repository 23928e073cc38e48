"""Converts the instances, profiles, multiprofiles and ballots of pabutools."""

from collections.abc import Collection, Mapping
from typing import Any

from fairseats.basics.limits import MAX_IMPLIED_ITEMS, require_within
from fairseats.inputs.adapters.objects import has, ids, is_a, is_list_of
from fairseats.inputs.ballots import BallotBox
from fairseats.inputs.parsing.numbers import amount_of, decimal_mark, typed_amount
from reference.election import Election
from reference.errors import InputError
from reference.voters import Exact


def convert(thing: Any) -> Election | None:
    if _is_profile(thing):
        return _election(thing.instance, thing)
    if is_list_of(thing, "AbstractBallot"):
        return _election(None, thing)
    if isinstance(thing, tuple | list) and len(thing) == 2 and has(thing[0], "budget_limit"):
        instance, ballots = thing
        if _is_profile(ballots) or is_list_of(ballots, "AbstractBallot"):
            return _election(instance, ballots)
    return None


def _is_profile(thing: Any) -> bool:
    return has(thing, "instance", "ballot_type", "multiplicity")


def _meta(thing: Any) -> Mapping[str, Any]:
    return getattr(thing, "meta", None) or {}


def _election(instance: Any, profile: Any) -> Election:
    from fairseats.inputs.pabulib import funded, meta_fields
    from fairseats.inputs.pabulib_rules import COLUMNS, with_city_rules

    details = getattr(instance, "project_meta", None) or {}
    # A profile need not know its instance. Then the projects are those that the ballots name.
    listed = set(instance or ()) or {project for ballot in profile for project in ballot}
    # Sets have no order, but the details are in that of the file.
    ordered = [project for project in details if project in listed]
    ordered += sorted(listed.difference(ordered), key=str)
    projects = {str(project): project for project in ordered}
    meta = {str(key).lower(): str(text) for key, text in _meta(instance).items()}
    box = BallotBox(projects)
    default_score = _default_score(instance, meta, profile, len(projects))
    for ballot, weight in zip(profile, _weights(profile), strict=True):
        _cast(box, ballot, weight, projects, default_score)

    def column(heading: str) -> dict[str, str]:
        cells = {name: details.get(project, {}).get(heading) for name, project in projects.items()}
        return {name: _cell_text(cell) for name, cell in cells.items() if cell}

    costs = {
        name: amount_of(project.cost, f"the cost of {name!r}")
        for name, project in projects.items()
        if has(project, "cost")
    }
    budget = getattr(instance, "budget_limit", None)  # It is 0 where none was given.
    election = Election(
        tuple(projects),
        box.voters(),
        names=column("name"),
        winners=funded(column("selected"), {}),
        costs=costs or None,
        budget=amount_of(budget, "the budget") if budget or "budget" in meta else None,
        source=str(path) if (path := getattr(instance, "file_path", None)) else None,
        **meta_fields(meta),
    )
    if not meta:
        return election
    texts = {key: [text] for key, text in meta.items() if text}
    return with_city_rules(election, texts, {heading: column(heading) for heading in COLUMNS})


def _cell_text(cell: object) -> str:
    """Write a cell as the file had it. pabutools has made a set of a project's categories."""
    text = ",".join(sorted(map(str, cell))) if isinstance(cell, set) else str(cell)
    return " ".join(text.split())


def _weights(profile: Any) -> list[Exact]:
    counts = list(profile.values()) if isinstance(profile, Mapping) else [1] * len(profile)
    if not any("weight" in _meta(ballot) for ballot in profile):
        return [amount_of(count, "a multiplicity") for count in counts]
    if any(count > 1 for count in counts):
        raise InputError(
            "a multiprofile keeps the weight of only the first of equal ballots, so the others' "
            "are lost: pass the profile that it was made from, or use fairseats.read"
        )
    given = [_meta(ballot).get("weight", 1) for ballot in profile]
    mark, what = decimal_mark({text for text in given if isinstance(text, str)}), "a voter's weight"
    return [
        count * (typed_amount(w, what, mark) if isinstance(w, str) else amount_of(w, what))
        for count, w in zip(counts, given, strict=True)
    ]


def _default_score(instance: Any, meta: Mapping[str, str], profile: Any, size: int) -> Exact:
    """Return what a scoring ballot gives to the projects that it leaves out."""
    short = [
        ballot
        for ballot in profile
        if isinstance(ballot, Mapping)
        and len(ballot) < size
        and not is_a(ballot, "AbstractCumulativeBallot")
    ]
    if not instance and any("voter_id" in _meta(ballot) for ballot in short):
        raise InputError(
            "these scores come from a Pabulib file, whose default_score only its instance knows: "
            "pass (instance, profile), as parse_pabulib returns them"
        )
    if not short or not meta.get("default_score"):
        return 0
    require_within(len(short) * size, MAX_IMPLIED_ITEMS, "default scores")
    return typed_amount(meta["default_score"], "default_score")


def _cast(
    box: BallotBox, ballot: Any, weight: Exact, projects: Collection[str], default_score: Exact
) -> None:
    # Frozen approval and ordinal ballots are both tuples: only their classes tell them apart.
    if is_a(ballot, "AbstractOrdinalBallot"):
        box.rank(ids(ballot), weight)
    elif isinstance(ballot, Mapping):
        points = dict.fromkeys(projects, default_score) if default_score else {}
        points |= {str(project): amount_of(ballot[project], "a score") for project in ballot}
        box.value(list(points.items()), weight)
    else:
        box.approve(ids(ballot), weight)
