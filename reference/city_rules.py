"""Holds what a budget's file says beyond its ballots and costs. No definition depends on it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from reference.voters import Exact


@dataclass(frozen=True)
class Cap:
    """The city spends at most `limit` on these projects, which share a `kind` and its `name`."""

    kind: str
    name: str
    limit: Exact
    projects: frozenset[str]


@dataclass(frozen=True, kw_only=True)
class CityRules:
    """Holds the name of the city's voting `rule`, and the limits that the city adds to it.

    `scores` are the projects' totals as the city counts them, in `score_unit`: "vote" or "point".
    `minimum_score` is the least that makes a project eligible. `minimum_is_unknown` says that there
    is one, which the file does not give as a number.
    `remarks` are a reader's sentences on the further rules and on the data.

    Once only eligible projects are kept, `left_out` has the names of the others by id, and
    `left_out_weight` is that of the voters who voted for nothing else.
    """

    rule: str | None = None
    scores: Mapping[str, Exact] = field(default_factory=dict, hash=False)
    score_unit: str = "vote"
    minimum_score: Exact | None = None
    minimum_is_unknown: bool = False
    caps: tuple[Cap, ...] = ()
    remarks: tuple[str, ...] = ()
    left_out: Mapping[str, str] | None = field(default=None, hash=False)
    left_out_weight: Exact = 0

    @property
    def eligible_only(self) -> bool:
        return self.left_out is not None

    def is_below_minimum(self, project: str) -> bool:
        minimum = self.minimum_score
        return minimum is not None and self.scores.get(project, minimum) < minimum
