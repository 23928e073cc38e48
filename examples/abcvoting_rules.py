"""Adapts any rule of abcvoting for `fairseats hunt solver`. Needs `pip install abcvoting`."""

from functools import partial

from abcvoting import abcrules
from abcvoting.preferences import Profile, Voter

from fairseats import Election


def solve(rule: str, election: Election, seats: int, resolute: bool = True) -> list[list[str]]:
    profile = Profile(len(election.candidates))
    for voter in election.voters:
        profile.add_voter(Voter([election.position[c] for c in voter.approves], voter.weight))
    tied = abcrules.compute(rule, profile, seats, resolute=resolute)
    return [[election.candidates[number] for number in winners] for winners in tied]


equal_shares = partial(solve, "equal-shares")
seqphragmen = partial(solve, "seqphragmen")
seqpav_with_ties = partial(solve, "seqpav", resolute=False)
