"""For your own pytest and Hypothesis suites.

@given(elections())
def test_my_rule(election):
    assert_stable(election, my_rule(election, election.seats))
"""

from typing import TYPE_CHECKING, Any

from fairseats.checking import check
from fairseats.testing.generation import DEFAULT_MOST_CANDIDATES, Population
from fairseats.verdict import Verdict
from fairseats.wording import verdict_lines
from reference.election import Election

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

__all__ = ["assert_stable", "elections"]


def assert_stable(election: Any, outcome: Any = None, **options: Any) -> Verdict:
    """Fail, showing the blocker, unless the committee or lottery is stable. Undecided fails too.

    The arguments are those of `fairseats.check`.
    """
    __tracebackhide__ = True
    verdict = check(election, outcome, **options)
    if not verdict.stable:
        raise AssertionError("\n".join(verdict_lines(verdict)))
    return verdict


def elections(
    model: str = "approval",
    *,
    min_candidates: int = 1,
    max_candidates: int = DEFAULT_MOST_CANDIDATES,
    max_voters: int | None = None,
    seats: int | None = None,
) -> "SearchStrategy[Election]":
    """A Hypothesis strategy for the elections of `fairseats hunt solver`. Each has its `seats` set.

    `model` is "approval", "ranking" or "mixed". Weights are whole, and count towards `max_voters`.
    """
    from hypothesis import strategies

    population = Population(
        model,
        candidates=range(min_candidates, max_candidates + 1),
        seats=None if seats is None else [seats],
        voters=None if max_voters is None else range(1, max_voters + 1),
    )
    return strategies.randoms(use_true_random=False).map(population.draw)
