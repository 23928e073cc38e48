"""Shows what a hunt found, as text or JSON, and gives its exit code."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from fairseats.cli.console import ExitCode, say, shell_command, show_json, show_table
from fairseats.hunt.saving import save
from fairseats.text import counted

Row = Mapping[str, Any]

# In the order in which they speak for a whole sweep.
_EXIT_CODES = {
    "found": ExitCode.FAILED,
    "undecided": ExitCode.UNDECIDED,
    "passed": ExitCode.OK,
    "none": ExitCode.OK,
}
_HEADLINES = {
    "found": "Found a counterexample.",
    "none": "None: there is no counterexample in this scope.",
    "passed": "Passed: no counterexample among those tried. That is not a proof.",
    "undecided": "Undecided: nothing was found, and the scope is not excluded.",
}
_MOST_LINES = 40


def keep_find(row: Row, folder: str, solver: Sequence[str] = ()) -> dict[str, Any]:
    """Save the election, and add its file and the command that replays it."""
    path = save(row, folder)
    standard = ["--quota", "droop"] * (row["quota"] == "droop")
    standard += [] if row["epsilon"] is None else ["--epsilon", row["epsilon"]]
    words = {
        "rule": ["check", path, *standard],
        "solver": ["hunt", "solver", *solver, "--election", path, *standard],
    }.get(row["hunt"], ["hunt", "replay", path])
    return {**row, "file": path, "replay": shell_command(*words)}


def show_one(row: Row, as_json: bool) -> int:
    if as_json:
        show_json(row)
        return _EXIT_CODES[row["result"]]
    say(_HEADLINES[row["result"]], f"Scope: {row['scope']}.")
    say(f"{'Why' if row['result'] == 'undecided' else 'How'}: {row['argument']}.")
    if "election" in row:
        say("", *_election_lines(row["election"]), "", *row["summary"])
    if "file" in row:
        say("", f"Saved as {row['file']}. To replay it:", f"  {row['replay']}")
    return _EXIT_CODES[row["result"]]


def show_sweep(rows: Sequence[Row], as_json: bool) -> int:
    counts = Counter(row["result"] for row in rows)
    overall = next(result for result in _EXIT_CODES if counts[result])
    if as_json:
        first_find = next((row for row in rows if row["result"] == "found"), {})
        keys = {k: first_find[k] for k in ("election", "committee", "blocker") if k in first_find}
        scope = " | ".join(row["scope"] for row in rows)
        show_json({"result": overall, "scope": scope, **keys, "cells": rows})
        return _EXIT_CODES[overall]
    say(f"Scope of the first cell: {rows[0]['scope']}.", "")
    reasons = {
        argument: number
        for number, argument in enumerate(dict.fromkeys(row["argument"] for row in rows), 1)
    }
    show_table(
        ["m", "n", "K", "Result", "How", "To replay"],
        (
            [
                *(str(row[size] or "any") for size in "mnk"),
                row["result"],
                f"({reasons[row['argument']]})",
                row.get("replay", ""),
            ]
            for row in rows
        ),
    )
    say("", *(f"({number}) {argument}" for argument, number in reasons.items()), "")
    tally = ", ".join(f"{counts[result]} {result}" for result in _EXIT_CODES if counts[result])
    say(f"{counted(len(rows), 'cell')}: {tally}.")
    return _EXIT_CODES[overall]


def _election_lines(election: Row) -> list[str]:
    voters, candidates = election["voters"], election["candidates"]
    lines = [f"  {voter.get('weight', 1):>3} × {_ballot(voter)}" for voter in voters[:_MOST_LINES]]
    if len(voters) > _MOST_LINES:
        lines.append(f"  … and {len(voters) - _MOST_LINES} more ballots")
    return [f"{counted(election['seats'], 'seat')}; candidates {', '.join(candidates)}", *lines]


def _ballot(voter: Row) -> str:
    if "approves" in voter:
        return f"approves {', '.join(voter['approves']) or 'nobody'}"
    if "ranks" in voter:
        places = (tier if isinstance(tier, str) else " = ".join(tier) for tier in voter["ranks"])
        return f"ranks {' > '.join(places) or 'nobody'}"
    if "values" in voter:
        values = ", ".join(f"{name} at {value}" for name, value in voter["values"].items())
        return f"values {values or 'nobody'}"
    topics = (f"{topic['value']} for any of {'/'.join(topic['by'])}" for topic in voter["covers"])
    return f"gains {', '.join(topics) or 'nothing'}"
