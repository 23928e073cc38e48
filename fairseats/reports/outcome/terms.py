"""Chooses the words and figures of a verdict, which differ for seats, budgets and lotteries."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from fairseats.basics import text
from fairseats.basics.text import Figure, counted, percent
from fairseats.checking.caveats import among_which
from fairseats.checking.greedy import has_budget
from fairseats.checking.verdict import Verdict, spending
from fairseats.inputs.ballots import score_unit, scores_by_project
from fairseats.inputs.eligibility import ineligible
from reference.election import Election
from reference.stability import certain
from reference.standard import Standard
from reference.voters import AdditiveVoter, ApprovalVoter, Exact, RankingVoter

_MEASURES = {
    ApprovalVoter: "the number of projects in it that they voted for",
    RankingVoter: "the project in it that they ranked highest",
    AdditiveVoter: "the points that they gave to its projects",
}


@dataclass(frozen=True)
class Terms:
    verdict: Verdict

    @property
    def election(self) -> Election:
        return self.verdict.election

    @property
    def standard(self) -> Standard:
        return self.verdict.standard

    @property
    def is_lottery(self) -> bool:
        return len(self.verdict.lottery) > 1

    @property
    def is_recorded(self) -> bool:
        winners = self.election.winners
        return self.verdict.lottery == certain(winners) if winners else False

    @property
    def subject(self) -> str:
        if self.is_lottery:
            return "lottery"
        return "selection" if self.election.costs else "committee"

    @property
    def noun(self) -> str:
        return "project" if self.election.costs else "candidate"

    @property
    def on_average(self) -> str:
        """Return the start of a sentence that counts voters."""
        return "On average, " if self.is_lottery else ""

    @property
    def resource(self) -> str:
        return "budget" if self.standard.costs else "seats"

    @property
    def lists_limited(self) -> bool:
        """Say whether L rules out lists that a group could afford."""
        longest = len(self.election.candidates) if self.standard.costs else self.standard.seats
        return self.standard.size_limit(self.election) < longest

    @property
    def ratio_scope(self) -> str:
        """Return the words that follow "ratio", since L limits that too."""
        most = counted(self.standard.size_limit(self.election), self.noun)
        return f" among sets of at most {most}" if self.lists_limited else ""

    @property
    def narrowed(self) -> bool:
        """Say whether stability is weaker than the plain definition. Even ε = 0 lets a tie pass."""
        return self.standard.epsilon is not None or self.lists_limited

    @property
    def budget(self) -> Exact:
        return self.election.budget or 0

    @property
    def has_budget(self) -> bool:
        return has_budget(self.election)

    @property
    def spent(self) -> Exact:
        return spending(self.election, self.verdict.lottery)

    @property
    def overspent(self) -> bool:
        """Say whether the outcome exceeds the budget, even if costs were ignored."""
        return self.has_budget and self.spent > self.budget

    @property
    def spending(self) -> str:
        """Return the words that follow "it costs"."""
        of = ", over" if self.overspent else " of"
        return f"{self.money(self.spent)}{of} the budget of {self.money(self.budget)}"

    @property
    def measure(self) -> str:
        """Say how voters compare two selections under a budget."""
        kinds, measures = {type(voter) for voter in self.election.voters}, dict(_MEASURES)
        if self.standard.utility == "cost":
            measures[ApprovalVoter] = "the money spent on projects that they voted for"
        return ", or by ".join(words for kind, words in measures.items() if kind in kinds)

    def cost(self, candidates: Iterable[str]) -> Exact:
        return spending(self.election, certain(candidates))

    def money(self, number: Exact) -> str:
        return text.money(self.election, number)

    def figure(self, number: Exact | float) -> Figure:
        """Show a number. The readers of a budget get no fractions."""
        if self.election.costs and not isinstance(number, float):
            return text.rough_figure(number)
        return text.amount_figure(number)

    def number(self, number: Exact | float) -> str:
        return str(self.figure(number))

    def share(self, weight: Exact) -> Figure:
        """Return that many voters' part of the budget."""
        return text.money_figure(
            self.election, Fraction(weight) * self.budget / self.verdict.voters
        )

    def price(self, deviation: Iterable[str]) -> str:
        if self.standard.costs:
            cost, budget = self.cost(deviation), f"budget of {self.money(self.budget)}"
            if cost > self.budget:
                return (
                    f"{self.money(cost)}, more than the whole {budget}, so no group could afford it"
                )
            return f"{self.money(cost)} of the {budget}"
        return f"{len(list(deviation)):,} of {counted(self.verdict.seats, 'seat')}"

    def group(self, weight: Exact) -> str:
        everyone = self.verdict.voters
        noun = "voter" if everyone == 1 else "voters"
        return f"{self.number(weight)} of {self.number(everyone)} {noun}"

    def whole_voters(self, threshold: Fraction) -> int | None:
        """Return the least group that meets the threshold, if groups can only be whole numbers."""
        if self.is_lottery or any(voter.weight.denominator > 1 for voter in self.election.voters):
            return None
        return math.floor(threshold) + 1 if self.standard.strict else max(1, math.ceil(threshold))

    @cached_property
    def scores(self) -> Mapping[str, Exact]:
        """Return each project's votes or points. Rankings have none unless the file counts them."""
        kinds = {type(voter) for voter in self.election.voters}
        countable = self.election.city_rules.scores or kinds in ({ApprovalVoter}, {AdditiveVoter})
        return scores_by_project(self.election) if self.election.costs and countable else {}

    @cached_property
    def score_unit(self) -> str:
        return score_unit(self.election)

    @property
    def among_which(self) -> str:
        return among_which(self.election, self.verdict.lottery)

    def scope(self, *, ignoring_costs: bool = False) -> str:
        """Return the words that open a verdict which holds only under a condition."""
        named = frozenset(self.verdict.blocker or ()).union(*self.verdict.lottery)
        conditions = {
            "among the eligible projects": self.election.city_rules.eligible_only,
            "with costs ignored": ignoring_costs,
            "counting projects below the city's minimum score": ineligible(self.election, named),
        }
        return "".join(f"{words}, " for words, applies in conditions.items() if applies)

    @cached_property
    def empty_handed(self) -> Fraction:
        """Return the weight, on average, that voted for something and got none of it."""
        total = Fraction(self.election.city_rules.left_out_weight)
        for committee, chance in self.verdict.lottery.items():
            unserved = (voter for voter in self.election.voters if not voter.utility(committee))
            total += chance * sum(v.weight for v in unserved if v.utility(v.mentioned))
        return total

    @property
    def empty_handed_sentence(self) -> str:
        weight = self.empty_handed
        part = percent(weight / self.verdict.voters)
        return f"{self.on_average}{self.group(weight)} ({part}) got nothing that they voted for."
