import shlex

from tests.support import fairseats_command


def hunt(words, *more):
    """Run `fairseats hunt WORDS --json`, and check that the exit code fits the result."""
    outcome = fairseats_command("hunt", *words.split(), *more, "--json")
    assert outcome.code in (0, 1, 3), outcome.err
    row = outcome.json
    assert outcome.code == {"none": 0, "passed": 0, "found": 1, "undecided": 3}[row["result"]]
    assert row["scope"]
    return row


def replayed(row):
    return fairseats_command(*shlex.split(row["replay"])[1:], "--json")
