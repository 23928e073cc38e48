"""Counts the recorded results that `--rule greedy` reproduces, where the file names such a rule."""

import logging

import fairseats
from benchmarks.measuring import SHARED
from fairseats.checking.greedy import greedy

FOLDERS = ("elections/pabulib", "budgets", "city-rules")


def main() -> None:
    logging.getLogger("fairseats").setLevel(logging.ERROR)
    files = plain = eligible = 0
    for path in sorted(path for folder in FOLDERS for path in (SHARED / folder).glob("*.pb")):
        election = fairseats.read(path)
        if not (election.winners and (election.city_rules.rule or "").startswith("greedy")):
            continue
        recorded = frozenset(election.winners)
        selection, lost_ties = greedy(fairseats.read(path, eligible_only=True))
        files += 1
        plain += greedy(election).selection == recorded
        eligible += selection == recorded
        if selection != recorded:
            more, fewer = len(selection - recorded), len(recorded - selection)
            print(f"{path.name}: funds {more} more and {fewer} fewer; lost ties: {len(lost_ties)}")
    print(f"Of {files} results, it reproduces {plain}, and {eligible} with --eligible-only.")


if __name__ == "__main__":
    main()
