"""Exact, certified checks of whether a committee or a lottery is fair to every group of voters.

The public names are those in `__all__` and in `fairseats.testing`. Other modules are internal.
"""

from fairseats.checking import check, verify
from fairseats.formats import read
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
    "RankingVoter",
    "Undecided",
    "Verdict",
    "check",
    "read",
    "verify",
]
