"""The words of a report, which differ between seats and budgets, committees and lotteries."""

from collections.abc import Iterable
from dataclasses import dataclass

from fairseats.pages.markup import Markup, tag
from fairseats.text import label
from fairseats.verdict import Verdict
from reference.election import Election
from reference.standard import Standard
from reference.voters import Exact


@dataclass(frozen=True)
class Terms:
    election: Election
    verdict: Verdict

    @property
    def standard(self) -> Standard:
        return self.verdict.standard

    @property
    def is_lottery(self) -> bool:
        return len(self.verdict.lottery) > 1

    @property
    def subject(self) -> str:
        if self.is_lottery:
            return "lottery"
        return "selection" if self.election.costs else "committee"

    @property
    def noun(self) -> str:
        return "project" if self.election.costs else "candidate"

    @property
    def prize(self) -> str:
        return "budget" if self.standard.costs else "seats"

    @property
    def lists_limited(self) -> bool:
        """Does L rule out lists that a group could afford?"""
        longest = len(self.election.candidates) if self.standard.costs else self.standard.seats
        return self.standard.size_limit(self.election) < longest

    @property
    def budget(self) -> Exact:
        return self.election.budget or 0

    def cost(self, candidates: Iterable[str]) -> Exact:
        costs = self.election.costs or {}
        return sum(costs[candidate] for candidate in candidates)

    def name(self, candidate: str) -> Markup:
        """Isolated, so that a name written right to left cannot reorder the words around it."""
        return tag("bdi", label(self.election, candidate))
