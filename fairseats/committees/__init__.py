"""Chooses a single committee: a stable one, or the winner of a classical rule."""

from fairseats.committees.core import NoStableCommittee, find_core, stable_committee

__all__ = ["NoStableCommittee", "find_core", "stable_committee"]
