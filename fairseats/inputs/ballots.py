"""Collects a reader's ballots into as few weighted voters as possible, and edits or counts them."""

from collections.abc import Collection, Iterable, Mapping, Sequence, Set
from dataclasses import replace
from typing import Any
from unicodedata import normalize

from fairseats.basics.limits import require_summable
from fairseats.basics.notices import notice
from fairseats.inputs.parsing.messages import quoted
from fairseats.inputs.parsing.numbers import simplest
from reference.election import Election
from reference.errors import InputError
from reference.voters import AdditiveVoter, ApprovalVoter, Exact, RankingVoter, Voter

Ranks = tuple[frozenset[str], ...]


class BallotBox:
    """Makes one voter of equal ballots, in the order in which they were first seen."""

    def __init__(self, candidates: Iterable[str]) -> None:
        self._known = frozenset(candidates)
        # Ballots share these strings and sets, which saves most of the memory of a large election.
        self._shared_id = {candidate: candidate for candidate in self._known}.__getitem__
        self._singletons = {candidate: frozenset([candidate]) for candidate in self._known}
        self._weights: dict[tuple[Any, Any], Exact] = {}
        self._lines_with_repeats: list[int | None] = []

    def approve(self, chosen: Collection[str], weight: Exact, line: int | None = None) -> None:
        try:
            approves = frozenset(map(self._shared_id, chosen))
        except KeyError as missing:
            raise _unknown(missing.args[0]) from None
        if len(approves) < len(chosen):
            self._lines_with_repeats.append(line)
        self.add(ApprovalVoter, approves, weight)

    def rank(self, order: Sequence[str], weight: Exact, line: int | None = None) -> None:
        """Cast a ranking without ties."""
        try:
            ranks = tuple(map(self._singletons.__getitem__, dict.fromkeys(order)))
        except KeyError as missing:
            raise _unknown(missing.args[0]) from None
        if len(ranks) < len(order):
            self._lines_with_repeats.append(line)
        self.add(RankingVoter, ranks, weight)

    def rank_tiers(
        self, tiers: Iterable[Collection[str]], weight: Exact, line: int | None = None
    ) -> None:
        self.add(RankingVoter, self.ranks(tiers, line), weight)

    def ranks(self, tiers: Iterable[Collection[str]], line: int | None = None) -> Ranks:
        """Keep each candidate at its first place only, and drop empty tiers."""
        ranks, mentions = [], 0
        seen: set[str] = set()
        for tier in tiers:
            self.require_known(tier)
            mentions += len(tier)
            fresh = frozenset(tier) - seen
            if fresh:
                ranks.append(self._singletons[min(fresh)] if len(fresh) == 1 else fresh)
                seen |= fresh
        if mentions > len(seen):
            self._lines_with_repeats.append(line)
        return tuple(ranks)

    def value(
        self, pairs: Sequence[tuple[str, Exact]], weight: Exact, line: int | None = None
    ) -> None:
        """Cast points for candidates. Those given to one candidate twice add up."""
        self.require_known([candidate for candidate, _ in pairs])
        require_summable((points for _, points in pairs), "the points")
        values: dict[str, Exact] = {}
        for candidate, points in pairs:
            values[candidate] = values.get(candidate, 0) + points
        if len(values) < len(pairs):
            self._lines_with_repeats.append(line)
        positive = [(candidate, points) for candidate, points in values.items() if points]
        self.add(AdditiveVoter, tuple(sorted(positive)), weight)

    def add(self, kind: type[Voter], preference: object, weight: Exact) -> None:
        key = kind, preference
        total = self._weights.get(key, 0) + weight
        if type(total) is not int:
            total = simplest(total)
            require_summable([total], "the weights")
        self._weights[key] = total

    def spelled(self, name: str) -> str:
        """Find the candidate with this id, whether its accents are composed or separate."""
        for form in (name, normalize("NFC", name), normalize("NFD", name)):
            if form in self._known:
                return form
        raise _unknown(name)

    def knows(self, candidates: Iterable[str]) -> bool:
        return self._known.issuperset(candidates)

    def require_known(self, candidates: Collection[str]) -> None:
        if not self.knows(candidates):
            raise _unknown(next(name for name in candidates if name not in self._known))

    def report_repeats(self) -> None:
        if self._lines_with_repeats:
            first = self._lines_with_repeats[0]
            notice(
                ("" if first is None else f"line {first}: ")
                + "a candidate is repeated on a ballot, and counts once: at its first place, "
                + f"or with all its points (such ballots: {len(self._lines_with_repeats):,})"
            )

    def voters(self) -> tuple[Voter, ...]:
        self.report_repeats()
        require_summable(self._weights.values(), "the weights")
        return tuple([kind(key, weight) for (kind, key), weight in self._weights.items() if weight])


def merged(election: Election) -> Election:
    box = BallotBox(())
    for voter in election.voters:
        box.add(type(voter), _preference(voter), voter.weight)
    return replace(election, voters=box.voters())


def top_approvals(election: Election, count: int) -> Election:
    """Let every ranking voter approve the candidates of her first `count` ranks instead."""
    if not any(isinstance(voter, RankingVoter) for voter in election.voters):
        notice("--approve-top changes nothing: the ballots have no ranks or categories")
        return election
    voters = [
        ApprovalVoter(frozenset().union(*voter.ranks[:count]), voter.weight)
        if isinstance(voter, RankingVoter)
        else voter
        for voter in election.voters
    ]
    return merged(replace(election, voters=tuple(voters)))


def without(voter: Voter, gone: Set[str]) -> Voter:
    """Strike these candidates from her ballot."""
    if isinstance(voter, ApprovalVoter):
        return replace(voter, approves=voter.approves - gone)
    if isinstance(voter, RankingVoter):
        return replace(voter, ranks=tuple(rest for tier in voter.ranks if (rest := tier - gone)))
    if isinstance(voter, AdditiveVoter):
        return replace(voter, values=tuple(pair for pair in voter.values if pair[0] not in gone))
    topics = ((covering - gone, value) for covering, value in voter.topics)
    return replace(voter, topics=tuple((covering, value) for covering, value in topics if covering))


def votes_by_project(election: Election) -> dict[str, Exact]:
    """Add up approvals or points. A ranking gives 1 to its last place, 2 to the next, and so on."""
    votes: dict[str, Exact] = dict.fromkeys(election.candidates, 0)
    for voter in election.voters:
        weight = voter.weight
        if isinstance(voter, ApprovalVoter):
            for project in voter.approves:
                votes[project] += weight
        elif isinstance(voter, AdditiveVoter):
            for project, points in voter.values:
                votes[project] += weight * points
        else:
            for project in voter.mentioned:
                votes[project] += weight * voter.utility({project})
    return votes


def scores_by_project(election: Election) -> Mapping[str, Exact]:
    """Return the totals as the city counts them, or else as the ballots give them."""
    scores = election.city_rules.scores
    return scores if election.position.keys() <= scores.keys() else votes_by_project(election)


def score_unit(election: Election) -> str:
    if election.city_rules.scores:
        return election.city_rules.score_unit
    return "vote" if all(isinstance(v, ApprovalVoter) for v in election.voters) else "point"


def _unknown(candidate: str) -> InputError:
    return InputError(f"unknown candidate {quoted(candidate)}")


def _preference(voter: Voter) -> object:
    if isinstance(voter, ApprovalVoter):
        return voter.approves
    if isinstance(voter, RankingVoter):
        return voter.ranks
    return voter.values if isinstance(voter, AdditiveVoter) else voter.topics
