"""Lists every profile of given sizes, smallest first, and counts them without listing."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import combinations, pairwise
from math import comb

from reference.election import Election
from reference.errors import InputError
from reference.instances import candidate_names
from reference.stability import deviations
from reference.voters import ApprovalVoter, RankingVoter, Voter

ORDER = "fewest candidates first, then fewest voters, seats and distinct ballots"
_COUNTED_DIGITS = 18


@dataclass(frozen=True)
class Profiles:
    """A profile is a multiset of ballots. Empty `seats` allows any K, up to m.

    No profile stands for another with renamed candidates, since a solver may break ties by name.
    """

    model: str
    candidates: tuple[int, ...]
    seats: tuple[int, ...]
    voters: tuple[int, ...]
    fillable: bool = False

    def count(self, most: int) -> int:
        """Refuse more than `most`. Those that are not fillable count towards that limit."""
        total, countable = 0, 10**_COUNTED_DIGITS
        for m in self.candidates:
            choices, kinds = len(self.seats_for(m)), _ballot_count(self.model, m)
            for n in self.voters:
                if not choices or total > countable:
                    break
                # With more than 64 of each, the exact number is past counting and slow to find.
                total += choices * comb(kinds + n - 1, min(n, kinds - 1, 64))
        if total > most:
            shown = f"{total:,}" if total <= countable else f"more than 10^{_COUNTED_DIGITS}"
            raise InputError(
                f"there are {shown} profiles of these sizes, and the limit is {most:,}: "
                "lower -m or -n, give one -k, or leave out --exhaustive"
            )
        return len(_listed(self)) if self.fillable else total

    def seats_for(self, m: int) -> list[int]:
        return [seats for seats in self.seats or range(1, m + 1) if seats <= m]

    def example(self, seed: int, number: int) -> Election:
        """Return the profile with this number, whatever the seed."""
        m, seats, ballots, weights = _listed(self)[number]
        voters = (replace(b, weight=weight) for b, weight in zip(ballots, weights, strict=True))
        return Election(candidate_names(m), tuple(voters), seats)


@lru_cache(maxsize=1)  # A worker then lists them once, and they never travel to it.
def _listed(profiles: Profiles) -> list[tuple[int, int, tuple[Voter, ...], tuple[int, ...]]]:
    listed = []
    for m in filter(profiles.seats_for, profiles.candidates):
        kinds = _ballots(profiles.model, candidate_names(m))
        for n in profiles.voters:
            multisets = list(_multisets(kinds, n))
            listed += [
                (m, seats, ballots, weights)
                for seats in profiles.seats_for(m)
                for ballots, weights in multisets
                if not profiles.fillable or len({c for b in ballots for c in b.mentioned}) >= seats
            ]
    return listed


def _multisets(
    kinds: Sequence[Voter], n: int
) -> Iterator[tuple[tuple[Voter, ...], tuple[int, ...]]]:
    """Yield distinct ballots, in the order of `kinds`, with positive weights that sum to n."""
    for distinct in range(1, min(n, len(kinds)) + 1):
        for cuts in combinations(range(1, n), distinct - 1):
            weights = tuple(end - start for start, end in pairwise((0, *cuts, n)))
            for ballots in combinations(kinds, distinct):
                yield ballots, weights


def _ballots(model: str, names: Sequence[str]) -> list[Voter]:
    """A solver can tell a last tier from candidates who are left out, so both are listed."""
    ballots: list[Voter] = []
    if model != "ranking":
        ballots += map(ApprovalVoter, [frozenset(), *deviations(names, len(names))])
    if model != "approval":
        ballots += map(RankingVoter, _rankings(names))
    return sorted(ballots, key=lambda ballot: len(ballot.mentioned))


def _ballot_count(model: str, m: int) -> int:
    rankings: list[int] = []
    for size in range(m + 1):
        rankings.append(1 + sum(comb(size, rest) * rankings[rest] for rest in range(size)))
    counts: dict[str, int] = {"approval": 2**m, "ranking": rankings[m]}
    return counts.get(model, sum(counts.values()))


def _rankings(names: Sequence[str]) -> Iterator[tuple[frozenset[str], ...]]:
    yield ()
    for first in deviations(names, len(names)):
        for rest in _rankings([name for name in names if name not in first]):
            yield (first, *rest)
