"""Draws elections of given sizes, from the random families and from the known hard ones."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from random import Random

from fairseats.hunt.common.shrinking import apportioned, reweighted, with_voters
from fairseats.hunt.generators.costs import with_costs
from fairseats.hunt.generators.families import FAMILIES, Electorate, Opinion
from fairseats.hunt.generators.hard import hard_elections
from reference.election import Election
from reference.errors import InputError
from reference.instances import candidate_names
from reference.voters import ApprovalVoter, RankingVoter, Voter

MODELS = ("approval", "ranking", "mixed")
DEFAULT_MOST_CANDIDATES = 12


@dataclass(frozen=True)
class ElectionGenerator:
    """Draws elections whose sizes are in these rising sequences. None allows any size.

    With `costs` the elections are budgets. With `fillable`, at least K candidates are on a ballot.
    """

    model: str
    candidates: Sequence[int]
    seats: Sequence[int] | None = None
    voters: Sequence[int] | None = None
    costs: bool = False
    fillable: bool = False

    def __post_init__(self) -> None:
        if self.model not in MODELS:
            raise InputError(f"the model must be one of {', '.join(MODELS)}, not {self.model!r}")
        for noun in ("candidates", "seats", "voters"):
            sizes = getattr(self, noun)
            if sizes is not None and (not sizes or sizes[0] < 1):
                raise InputError(
                    f"the number of {noun} must be at least 1, in a range that holds one"
                )
        if self.fillable and self.model != "approval":
            raise InputError("only approval elections can be made fillable")
        if not self._candidate_counts():
            raise InputError(f"there are more seats than the {self.candidates[-1]} candidates")

    def __contains__(self, election: Election) -> bool:
        return (
            len(election.candidates) in self.candidates
            and (self.seats is None or election.seats in self.seats)
            and (self.voters is None or election.total_weight in self.voters)
            and not (self.fillable and _unfilled_seats(election))
        )

    @property
    def kinds(self) -> list[str]:
        return [
            "tie-heavy",
            "party-list",
            "cyclic",
            "spatial",
            "clones",
            "exact quotas",
            "known hard cases",
        ]

    def specimen(self) -> Election:
        """Return an election with each kind of ballot that can be drawn, to see what axioms fit."""
        approver, ranker = ApprovalVoter(frozenset()), RankingVoter(())
        voters: dict[str, tuple[Voter, ...]]
        voters = {"approval": (approver,), "ranking": (ranker,), "mixed": (approver, ranker)}
        return Election(("a",), voters[self.model], costs={"a": 1}, budget=1)

    def example(self, seed: int, number: int) -> Election:
        """Return the example with this number. Early ones are small, so that a first failure is."""
        counts = self._candidate_counts()[: 3 + number // 3]
        return replace(self, candidates=counts).draw(Random(f"{seed}/{number}"))

    def draw(self, random: Random) -> Election:
        election = self._hard(random) if random.randint(0, 3) == 3 else None
        election = self._fitted(random, election or self._structured(random))
        return with_costs(random, election) if self.costs else election

    def _fitted(self, random: Random, election: Election) -> Election:
        if self.voters is not None and election.total_weight not in self.voters:
            weights = [voter.weight for voter in election.voters]
            election = reweighted(election, apportioned(weights, random.choice(self.voters)))
        return _filled(random, election) if self.fillable else election

    def _candidate_counts(self) -> list[int]:
        return [m for m in self.candidates if self.seats is None or m >= self.seats[0]]

    def _structured(self, random: Random) -> Election:
        counts = self._candidate_counts()
        m = max(random.choice(counts), random.choice(counts))
        allowed = [k for k in self.seats or range(1, m + 1) if k <= m]
        # With one seat, or a seat for everyone, there is little to get wrong.
        seats = random.choice(allowed + 3 * [k for k in allowed if 1 < k < m])
        names = candidate_names(m)
        family = random.choice(FAMILIES)
        electorate: Electorate = family(random, _shuffled(random, names), seats)
        voters = [self._voter(random, opinion, weight) for opinion, weight in electorate]
        return with_voters(Election(names, tuple(voters), seats), voters)

    def _voter(self, random: Random, opinion: Opinion, weight: int) -> Voter:
        if self.model == "ranking" or (self.model == "mixed" and random.randint(0, 1)):
            if random.randint(0, 1):
                opinion = [[c] for tier in opinion for c in _shuffled(random, tier)]
            return RankingVoter(tuple(map(frozenset, opinion)), weight)
        return ApprovalVoter(frozenset(opinion[0] if opinion else ()), weight)

    def _hard(self, random: Random) -> Election | None:
        """Take a hard case, and sometimes add a voter."""
        options = [
            election
            for election in hard_elections(self.model, self.candidates[-1])
            if self.seats is None or election.seats in self.seats
        ]
        if not options:
            return None
        election = self._reshuffled(random, random.choice(options))
        if random.randint(0, 2) < 2:
            return election
        extra = self._voter(random, [_shuffled(random, election.candidates)[:3]], 1)
        heavier = (replace(voter, weight=3 * voter.weight) for voter in election.voters)
        return with_voters(election, [*heavier, extra])

    def _reshuffled(self, random: Random, original: Election) -> Election:
        """Rename the candidates, since tie-breaking may save a rule. Add any that m calls for."""
        names = candidate_names(next(m for m in self.candidates if m >= len(original.candidates)))
        new_names = dict(zip(original.candidates, _shuffled(random, names), strict=False))
        voters = [_renamed(voter, new_names) for voter in original.voters]
        return with_voters(Election(names, tuple(voters), original.seats), voters)


def _idle(election: Election) -> list[str]:
    return [c for c in election.candidates if all(c not in v.mentioned for v in election.voters)]


def _unfilled_seats(election: Election) -> int:
    return max(0, (election.seats or 0) - len(election.candidates) + len(_idle(election)))


def _filled(random: Random, election: Election) -> Election:
    """Some voters approve more, until there is a candidate for every seat."""
    voters = list(election.voters)
    for candidate in _idle(election)[: _unfilled_seats(election)]:
        index = random.randrange(len(voters))
        voters[index] = ApprovalVoter(voters[index].mentioned | {candidate}, voters[index].weight)
    return with_voters(election, voters)


def _renamed(voter: Voter, names: dict[str, str]) -> Voter:
    if isinstance(voter, RankingVoter):
        ranks = tuple(frozenset(names[c] for c in tier) for tier in voter.ranks)
        return RankingVoter(ranks, int(voter.weight))
    return ApprovalVoter(frozenset(names[c] for c in voter.mentioned), int(voter.weight))


def _shuffled(random: Random, names: Sequence[str]) -> list[str]:
    shuffled = list(names)
    random.shuffle(shuffled)
    return shuffled
