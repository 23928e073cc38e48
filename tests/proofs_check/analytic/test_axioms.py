"""abcvoting as an outside judge of JR, PJR and EJR, and of how stability relates to them."""

from abcvoting import properties
from abcvoting.preferences import Profile
from hypothesis import example, given, settings

from proofs_check.analytic.axioms import has_ejr, has_jr, has_pjr
from proofs_check.analytic.strategies import APPROVAL, Contest, contests, elections
from reference.election import Election
from reference.stability import certain, is_stable
from reference.standard import Standard

PJR_WITHOUT_EJR = Election.from_approvals([list("abc"), list("abd")], seats=2)
JR_WITHOUT_PJR = Election.from_approvals([list("ab")], candidates="abc", seats=2)


@settings(max_examples=60)
@given(contests(elections(APPROVAL, most_voters=3), most_entries=1))
@example(Contest(PJR_WITHOUT_EJR, 2, certain("cd")))
@example(Contest(JR_WITHOUT_PJR, 2, certain("ac")))
def test_abcvoting_agrees(contest):
    election, seats, (committee,) = contest.election, contest.seats, contest.lottery
    profile = Profile(len(election.candidates))
    for voter in election.voters:
        profile.add_voters([[election.position[c] for c in voter.approves]] * voter.weight)
    members = {election.position[c] for c in committee}
    jr = properties.check_JR(profile, members)
    pjr = properties.check_PJR(profile, members, algorithm="brute-force")
    ejr = properties.check_EJR(profile, members, algorithm="brute-force")

    assert [has(election, committee, seats) for has in (has_jr, has_pjr, has_ejr)] == [jr, pjr, ejr]
    assert is_stable(election, contest.lottery, Standard(seats, 1)) == jr
    assert (pjr and ejr) or not is_stable(election, contest.lottery, Standard(seats))
