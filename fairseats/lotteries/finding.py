"""Finds a stable lottery by the method asked for. Each only proposes, and `decide` judges."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction

from fairseats.checking.deciding import decide
from fairseats.checking.request import Options
from fairseats.checking.verdict import Verdict
from fairseats.committees import NoStableCommittee, find_core
from fairseats.committees.limits import part_of
from reference.deadline import Deadline
from reference.election import Election
from reference.errors import InputError, Undecided
from reference.standard import Standard
from reference.voters import ApprovalVoter, RankingVoter

METHODS = ("auto", "exact", "mwu")
_MWU_EPSILON = Fraction(1, 10)
_COMMITTEE_WORK = 20_000_000


@dataclass(frozen=True)
class LotteryResult:
    """Holds the verdict on a lottery, and the JSON keys that its method adds."""

    verdict: Verdict
    details: Mapping[str, int | bool] = field(default_factory=dict)


def find_lottery(
    election: Election,
    options: Options,
    *,
    method: str,
    sample_voters: bool,
    seed: int,
    deadline: Deadline,
) -> LotteryResult:
    """Return a lottery with its verdict, or raise Undecided if time runs out before any."""
    if method not in METHODS:
        raise InputError(f"the method must be one of {', '.join(METHODS)}, not {method!r}")
    if sample_voters and method != "mwu":
        raise InputError("--sample-voters goes with --method mwu")
    if method == "mwu" and options.epsilon is None:
        options = replace(options, epsilon=_MWU_EPSILON)
    standard = options.standard_for(election)
    if method == "mwu":
        from fairseats.lotteries.mwu import mwu_lottery

        run = mwu_lottery(
            election, standard, sample_voters=sample_voters, seed=seed, deadline=deadline
        )
        verdict = decide(election, run.lottery, standard, also_eligible=True, deadline=deadline)
        return LotteryResult(verdict, {"rounds": run.rounds, "questions": run.questions})
    if method == "exact":
        from fairseats.lotteries.game import least_ratio

        lottery, optimal = least_ratio(election, standard, deadline)
        verdict = decide(
            election, lottery, standard, ratio=True, also_eligible=True, deadline=deadline
        )
        return LotteryResult(verdict, {"optimal": optimal})
    return LotteryResult(_quick_lottery(election, standard, deadline))


def _quick_lottery(election: Election, standard: Standard, deadline: Deadline) -> Verdict:
    """Take the quickest route for these kinds of voter, and play the game if that fails."""
    kinds = {type(voter) for voter in election.voters}
    if kinds == {ApprovalVoter}:
        return find_core(election, standard, deadline)
    if kinds <= {ApprovalVoter, RankingVoter}:
        from fairseats.lotteries.loads import balance_loads

        lottery = balance_loads(election, standard, deadline)
        verdict = decide(election, lottery, standard, deadline=deadline)
        if verdict.status != "blocked":
            return verdict
    else:
        # Other voters may have no stable committee, and showing that can take very long.
        brief = part_of(deadline, 1 / 2).for_work(_COMMITTEE_WORK)
        with suppress(NoStableCommittee, Undecided):
            return find_core(election, standard, brief)
    from fairseats.lotteries.game import Game

    return Game(election, standard).play_until_stable(deadline)
