"""Turns the options and the outcome that a user gives into the question that is decided.

Every command and function comes here for its `Standard`, so an option means the same everywhere.
"""

from dataclasses import dataclass, replace
from typing import Any

from fairseats.basics.limits import require_storable
from fairseats.checking.greedy import how_to_reconstruct
from fairseats.inputs.eligibility import eligible_projects
from fairseats.inputs.outcomes import as_lottery, resolve_seats
from fairseats.inputs.parsing.numbers import exact_number
from reference.election import Election
from reference.errors import InputError
from reference.listed import plain_int
from reference.stability import Lottery, validate_lottery
from reference.standard import Standard


@dataclass(frozen=True)
class Request:
    """A request holds a valid outcome of an election, and the standard to judge it by."""

    election: Election
    lottery: Lottery
    standard: Standard


def eligible_request(request: Request) -> Request | None:
    """Ask the same of the eligible projects and the outcome's own, unless too few are left."""
    members = frozenset[str]().union(*request.lottery)
    try:
        election = eligible_projects(request.election, also=members)
        standard, count = request.standard, len(election.candidates)
        standard = replace(standard, max_size=standard.max_size and min(standard.max_size, count))
        if standard.costs:  # K then plays no part.
            standard = replace(standard, seats=min(standard.seats, count))
        standard.validate(election)
    except InputError:
        return None
    return Request(election, request.lottery, standard)


@dataclass(frozen=True, kw_only=True)
class Options:
    """These options make up a standard, as `fairseats.check` documents them.

    Those that contradict each other are refused at once, since no election would suit them.
    """

    seats: int | None = None
    max_size: int | None = None
    epsilon: Any = None
    quota: str = "hare"
    costs: bool = False
    utility: str = "count"
    near: bool = False

    def __post_init__(self) -> None:
        if self.uses_budget and self.seats is not None:
            raise InputError(
                f"with {self._budget_flag} the budget takes the place of the seats: leave out -k"
            )
        if self.uses_budget and self.quota == "droop":
            raise InputError(
                "the Droop quota counts seats, so it does not combine with costs: "
                f"leave out --quota droop or {self._budget_flag}"
            )

    @property
    def uses_budget(self) -> bool:
        return self._budget_flag is not None

    @property
    def _budget_flag(self) -> str | None:
        if self.costs:
            return "--costs"
        if self.near:
            return "--near"
        return "--utility cost" if self.utility == "cost" else None

    def standard(self, seats: int = 1) -> Standard:
        """Return the standard for this K, not yet checked against any election."""
        epsilon = self.epsilon
        if epsilon is not None:
            epsilon = exact_number(epsilon, "epsilon")
            require_storable(epsilon, "epsilon")
        max_size = plain_int(self.max_size)
        return Standard(seats, max_size, epsilon, self.quota, self.uses_budget, self.utility)

    def standard_for(self, election: Election, outcome: Lottery | None = None) -> Standard:
        """Return the valid standard for judging this outcome, or for choosing one.

        A budget has no seats, so K then only records the size of the selection.
        """
        if self.uses_budget:
            seats = max([1, *map(len, outcome or ())])
        else:
            seats = resolve_seats(election, self.seats, outcome)
        standard = self.standard(seats)
        standard.validate(election)
        return standard

    def request(self, election: Election, outcome: Any, *, may_be_empty: bool = False) -> Request:
        """Resolve an outcome, or with None the recorded result. A selection may always be empty."""
        if outcome is None:
            if not election.winners:
                refusal = "the election records no result: give --committee or --lottery"
                raise InputError(refusal + how_to_reconstruct(election))
            outcome = election.winners
        lottery = as_lottery(election, outcome, may_be_empty=may_be_empty or self.uses_budget)
        if not any(lottery):
            return Request(election, lottery, self.standard_for(election))
        standard = self.standard_for(election, lottery)
        validate_lottery(election, lottery, standard)
        return Request(election, lottery, standard)
