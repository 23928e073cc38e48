"""The commonest blocker, a single candidate, found before anything is built or imported."""

from collections import defaultdict

from reference.election import Election
from reference.stability import Lottery
from reference.standard import Standard
from reference.voters import ApprovalVoter, Committee, Exact


def single_blocker(election: Election, lottery: Lottery, standard: Standard) -> Committee | None:
    """A candidate that blocks a committee through approval voters who have no member at all."""
    if len(lottery) > 1 or standard.costs:
        return None
    (committee,) = lottery
    unrepresented = [
        voter
        for voter in election.voters
        if type(voter) is ApprovalVoter and committee.isdisjoint(voter.approves)
    ]
    support: defaultdict[str, Exact] = defaultdict(int)
    for voter in unrepresented:
        weight = voter.weight
        for candidate in voter.approves:
            support[candidate] += weight
    best = frozenset([max(election.candidates, key=support.__getitem__)])
    blocks = standard.suffices(max(support.values()), standard.threshold(election, best))
    return best if blocks else None
