"""Exact, certified checks of whether a committee or a lottery is fair to every group of voters.

The public names are those in `__all__` and in `fairseats.testing`. Other modules are internal.
"""

from fairseats.checking import check, verify
from fairseats.committees import NoStableCommittee, stable_committee
from fairseats.drawing import draw
from fairseats.formats import read
from fairseats.lotteries import stable_lottery
from fairseats.verdict import Verdict
from reference.election import Election
from reference.errors import CertificateRejected, InputError, Undecided
from reference.voters import AdditiveVoter, ApprovalVoter, CoverageVoter, RankingVoter

__all__ = [
    "AdditiveVoter",
    "ApprovalVoter",
    "CertificateRejected",
    "CoverageVoter",
    "Election",
    "InputError",
    "NoStableCommittee",
    "RankingVoter",
    "Undecided",
    "Verdict",
    "check",
    "draw",
    "read",
    "stable_committee",
    "stable_lottery",
    "verify",
]
