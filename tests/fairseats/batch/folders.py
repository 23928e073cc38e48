"""Two small elections, and the command run on a folder of them."""

import json
from pathlib import Path

from tests.support import fairseats_command


def election(winners, candidates=("a", "b", "c")):
    first, second, third = candidates
    voters = [{"approves": [first, second], "weight": 2}, {"approves": [third], "weight": 2}]
    return json.dumps(
        {"candidates": candidates, "seats": 2, "committee": winners, "voters": voters}
    )


STABLE, BLOCKED = election(["a", "c"]), election(["a", "b"])


def write(name, text):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text, encoding="utf-8")


def batch(*arguments, paths=("votes",)):
    return fairseats_command("batch", *paths, "-o", "results.jsonl", *arguments)


def rows():
    return [json.loads(line) for line in Path("results.jsonl").read_text().splitlines()]


def verdicts():
    return [(row["file"], row.get("verdict", "error")) for row in rows()]
