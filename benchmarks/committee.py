"""Times the rule core against abcvoting's sequential PAV, and runs it on all real elections.

Exits 1 if it is the slower of the two, or if some election gets no certified committee.
"""

import sys
import time
from collections.abc import Iterator
from pathlib import Path

import fairseats
from benchmarks.measuring import CITY, ELECTIONS, timed
from benchmarks.peers import abcvoting_profile
from fairseats.basics.notices import notices_to
from fairseats.committees import find_core
from fairseats.inputs.formats import EXTENSIONS
from reference.deadline import Deadline
from reference.election import Election
from reference.rules import applies_to
from reference.standard import Standard

CITY_SEATS, TIME_LIMIT = 16, 60


def certified_core(election: Election, seats: int) -> bool:
    """Choose a committee, write out its certificate, and verify that afresh."""
    try:
        verdict = find_core(election, Standard(seats), Deadline(TIME_LIMIT))
    except fairseats.Undecided:
        return False
    return fairseats.verify(election, verdict.certificate).stable


def race() -> bool:
    """Say whether core is the faster. Both start in memory, with equal ballots merged."""
    from abcvoting import abcrules

    election = fairseats.read(CITY)
    profile = abcvoting_profile(election)
    _, ours = timed(lambda: certified_core(election, CITY_SEATS))
    _, theirs = timed(lambda: abcrules.compute_seqpav(profile, CITY_SEATS, resolute=True))
    print(f"{CITY.name}, K = {CITY_SEATS}, in CPU seconds")
    print(f"  core, with its certificate verified  {ours:7.2f}")
    print(f"  abcvoting's sequential PAV           {theirs:7.2f}  ({theirs / ours:.1f} times)")
    return ours < theirs


def approval_elections() -> Iterator[tuple[Path, Election]]:
    for path in sorted(ELECTIONS.rglob("*")):
        if path.name.endswith(EXTENSIONS):
            election = fairseats.read(path)
            if applies_to(election, "pav"):
                yield path, election


def sweep() -> bool:
    """Try K = 1, 3, 10, m/2, m − 1 and the file's own, wherever that is from 1 to m."""
    runs, failures = [], 0
    for path, election in approval_elections():
        m = len(election.candidates)
        for seats in sorted({1, 3, 10, m // 2, m - 1, election.seats or 1} & set(range(1, m + 1))):
            start = time.process_time()
            if not certified_core(election, seats):
                failures += 1
                print(f"  not certified within {TIME_LIMIT} s: {path.name}, K = {seats}")
            runs.append((time.process_time() - start, path.name, seats))
    seconds, name, seats = max(runs)
    files = len({file for _, file, _ in runs})
    print(f"{len(runs) - failures} of {len(runs)} committees certified, on {files} elections")
    print(f"  {sum(spent for spent, _, _ in runs):.1f} CPU seconds in all")
    print(f"  slowest: {name}, K = {seats}, {seconds:.2f}")
    return not failures


if __name__ == "__main__":
    with notices_to(lambda _: None):
        sys.exit(0 if all([race(), sweep()]) else 1)
