"""Runs the further searches whose results are shown beside a verdict, each once and if wanted."""

from dataclasses import dataclass, field, replace
from functools import cached_property

from fairseats.checking.deciding import decide
from fairseats.checking.verdict import Verdict, ignores_prices
from fairseats.committees import NoStableCommittee
from fairseats.committees.selections.repair import Repair
from fairseats.reports.outcome.terms import Terms
from reference.deadline import Deadline
from reference.errors import Undecided

QUICK_TRY_WORK = 600_000
_PAGE_FACTOR = 5
NEARBY_WORK = 12_000_000


@dataclass
class FollowUpChecks:
    """`deadline` is the verdict's own. `repair` is given when the verdict is that of a repair."""

    verdict: Verdict
    deadline: Deadline = field(default_factory=Deadline)
    repair: Repair | None = None
    for_page: bool = True

    @cached_property
    def under_budget(self) -> Verdict | None:
        """Return the verdict of a quick try with the costs, if unequal ones were ignored."""
        verdict, election = self.verdict, self.verdict.election
        if not (ignores_prices(verdict) and Terms(verdict).has_budget):
            return None
        standard = replace(verdict.standard, costs=True, quota="hare")
        work = QUICK_TRY_WORK * _PAGE_FACTOR if self.for_page else QUICK_TRY_WORK
        brief = self.deadline.for_work(work)
        return decide(election, verdict.lottery, standard, also_eligible=True, deadline=brief)

    @cached_property
    def nearby(self) -> Repair | NoStableCommittee | None:
        """Return a stable selection near the blocked one, or why none exists, if that is quick."""
        from fairseats.committees.selections.selecting import select

        verdict = self.verdict
        (original,) = verdict.lottery
        brief, blocker = self.deadline.for_work(NEARBY_WORK), verdict.blocker or ()
        try:
            return select(
                verdict.election, verdict.standard, original, brief, known_blocker=blocker
            )
        except NoStableCommittee as reason:
            return reason
        except Undecided:
            return None
