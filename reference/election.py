"""Defines an election: candidates, weighted voters, and any seats, costs and recorded result."""

from collections.abc import Iterable, Mapping
from copy import copy
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, Self

from reference.city_rules import CityRules
from reference.display import clipped, html_table, rounded, some_of
from reference.errors import InputError
from reference.listed import candidate_ids, plain_int, require_distinct, tier, tiers, weighted
from reference.voters import (
    AdditiveVoter,
    ApprovalVoter,
    CoverageVoter,
    Exact,
    RankingVoter,
    Voter,
)

_VOTER_SHAPE = "is not a voter made of frozensets and tuples"


@dataclass(frozen=True)
class Election:
    """`candidates` are ids. `voters` are ballots, where equal ones may share one greater weight.

    `seats` is K. `names` maps ids to names, and `winners` is the recorded result. A participatory
    budget has `costs` by id and a `budget`. The other fields only describe: `source` is the file,
    which may have `comments` and `city_rules`.
    """

    candidates: tuple[str, ...]
    voters: tuple[Voter, ...]
    seats: int | None = None
    names: Mapping[str, str] = field(default_factory=dict, kw_only=True, hash=False)
    title: str | None = field(default=None, kw_only=True)
    winners: tuple[str, ...] | None = field(default=None, kw_only=True)
    costs: Mapping[str, Exact] | None = field(default=None, kw_only=True, hash=False)
    budget: Exact | None = field(default=None, kw_only=True)
    place: str | None = field(default=None, kw_only=True, compare=False)
    year: str | None = field(default=None, kw_only=True, compare=False)
    currency: str | None = field(default=None, kw_only=True, compare=False)
    source: str | None = field(default=None, kw_only=True, compare=False)
    comments: tuple[str, ...] = field(default=(), kw_only=True, compare=False)
    city_rules: CityRules = field(default=CityRules(), kw_only=True, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "candidates", tuple(self.candidates))
        object.__setattr__(self, "voters", tuple(self.voters))
        if not self.candidates:
            raise InputError("the election has no candidates")
        if not all(isinstance(candidate, str) for candidate in self.candidates):
            raise InputError("candidate ids must be strings")
        require_distinct(self.candidates)
        known = frozenset(self.candidates)
        for number, voter in enumerate(self.voters, 1):
            try:
                validate_voter(voter, known)
            except InputError as error:
                raise InputError(f"voter {number}: {error}") from None
            except (AttributeError, TypeError, ValueError):
                raise InputError(f"voter {number} {_VOTER_SHAPE}: {voter!r:.80}") from None
        if self.total_weight == 0:
            raise InputError("the election has no voters")
        if self.seats is not None:
            object.__setattr__(self, "seats", plain_int(self.seats))
            require_seats(self.seats, len(self.candidates))
        for candidate, cost in (self.costs or {}).items():
            _require_amount(cost, f"the cost of {candidate!r}")
        if self.budget is not None:
            _require_amount(self.budget, "the budget")

    def described(self, **descriptions: Any) -> Self:
        """Return a copy with other fields that only describe. No ballot is validated again."""
        other = copy(self)
        vars(other).update(descriptions)
        return other

    def __repr__(self) -> str:
        title = f" {clipped(self.title)!r}" if self.title else ""
        return f"<Election{title}: {', '.join(f'{k}={v}' for k, v in self._facts().items())}>"

    def _repr_html_(self) -> str:
        listed = {"names": self.candidates, "recorded result": self.winners}
        names = [
            (key, some_of([self.names.get(c, c) for c in ids]))
            for key, ids in listed.items()
            if ids
        ]
        return html_table(clipped(self.title or "Election"), [*self._facts().items(), *names])

    def _facts(self) -> dict[str, str]:
        kinds = {type(voter).__name__.removesuffix("Voter").lower() for voter in self.voters}
        amounts = {
            "voters": self.total_weight,
            "candidates": len(self.candidates),
            "seats": self.seats,
            "budget": self.budget,
        }
        known = {key: rounded(amount) for key, amount in amounts.items() if amount is not None}
        return {"ballots": "+".join(sorted(kinds)), **known}

    @cached_property
    def total_weight(self) -> Exact:
        """This is n, in which empty ballots count too."""
        return sum(voter.weight for voter in self.voters)

    @cached_property
    def position(self) -> Mapping[str, int]:
        return {candidate: index for index, candidate in enumerate(self.candidates)}

    def ordered(self, candidates: Iterable[str]) -> tuple[str, ...]:
        """Put candidates in the election's own order, so that no result depends on hashing."""
        return tuple(sorted(candidates, key=self.position.__getitem__))

    @classmethod
    def from_approvals(
        cls,
        ballots: Iterable[Iterable[Any]],
        *,
        candidates: Iterable[Any] | None = None,
        weights: Iterable[Any] | None = None,
        seats: int | None = None,
    ) -> Self:
        """Make an election from each voter's approved candidates. Ids are turned into strings.

        A ballot names its candidates, as in ["a", "c"]: it is not a row of zeros and ones.
        `candidates` are by default those on some ballot, `weights` has a number for each ballot,
        and `seats` is K.
        """
        voters = tuple(ApprovalVoter(tier(b), weight) for b, weight in weighted(ballots, weights))
        return cls(candidate_ids(candidates, voters), voters, seats)

    @classmethod
    def from_rankings(
        cls,
        ballots: Iterable[Iterable[Any]],
        *,
        candidates: Iterable[Any] | None = None,
        weights: Iterable[Any] | None = None,
        seats: int | None = None,
    ) -> Self:
        """Make an election from each voter's ranking, best first. An inner collection is a tie.

        Those left out are tied last. The options are those of `from_approvals`.
        """
        voters = tuple(RankingVoter(tiers(b), weight) for b, weight in weighted(ballots, weights))
        return cls(candidate_ids(candidates, voters), voters, seats)


def validate_voter(voter: Voter, candidates: frozenset[str]) -> None:
    _require_amount(voter.weight, "the weight")
    mentioned = voter.mentioned
    if type(voter) is ApprovalVoter and type(mentioned) is frozenset and mentioned <= candidates:
        return  # This is by far the commonest case.
    hash(voter)  # Only an immutable ballot can be merged with its equals.
    if not mentioned <= candidates:
        raise InputError(f"unknown candidate {min(mentioned - candidates, key=str)!r}")
    if isinstance(voter, RankingVoter):
        if sum(map(frozenset.__len__, voter.ranks)) > len(mentioned):
            require_distinct([c for tied in voter.ranks for c in sorted(tied)])
    elif isinstance(voter, AdditiveVoter):
        require_distinct([candidate for candidate, _ in voter.values])
        for candidate, value in voter.values:
            _require_amount(value, f"the value of {candidate!r}")
    elif isinstance(voter, CoverageVoter):
        for _, value in voter.topics:
            _require_amount(value, "the value of a topic")


def require_seats(seats: int, candidate_count: int) -> None:
    if type(seats) is not int or not 1 <= seats <= candidate_count:
        raise InputError(
            f"the number of seats must be a whole number from 1 to {candidate_count} "
            f"(the number of candidates), not {seats!r}"
        )


def _require_amount(amount: Exact, what: str) -> None:
    if type(amount) not in (int, Fraction):
        raise InputError(f"{what} must be an int or a Fraction, not {amount!r}")
    if amount < 0:
        raise InputError(f"{what} is negative: {amount}")
