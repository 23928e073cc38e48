"""Shows what a hunt found, as text or JSON, and gives its exit code."""

import json
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from fairseats.basics.text import counted
from fairseats.cli.console import ExitCode, say, shell_command, show_json, show_table, warn
from fairseats.hunt.common.listing import election_lines
from fairseats.hunt.saving import save
from reference.errors import InputError

Row = Mapping[str, Any]

# A sweep's result is the first of these that any of its cells has.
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


def keep_find(row: Row, folder: str, solver: Sequence[str] = ()) -> dict[str, Any]:
    """Save the election, and add its file and the command that replays it."""
    try:
        path = save(row, folder)
    except (OSError, InputError):
        warn(f"The election of the find, which cannot be saved: {json.dumps(row['election'])}")
        raise
    judged_by = judging_options(row)
    words = ["hunt", "replay", path]
    has_winner = row["hunt"] == "rule" and row.get("committee")
    if row["hunt"] == "solver":
        words = ["hunt", "solver", *solver, "--election", path, *judged_by]
    elif has_winner and row.get("axiom") not in (None, "core"):
        words = ["axioms", path, "--only", row["axiom"], *judging_options({**row, "axiom": None})]
    elif has_winner:
        words = ["check", path, *judged_by]
    return {**row, "file": path, "replay": shell_command(*words)}


def judging_options(claim: Row) -> list[str]:
    """Return the options that judge an outcome as a result or a saved claim did."""
    words = []
    for key, default in (("axiom", "core"), ("quota", "hare"), ("epsilon", None)):
        if claim.get(key) not in (None, default):
            words += [f"--{key}", str(claim[key])]
    if utility := claim.get("utility"):
        words += ["--costs"] if utility == "count" else ["--utility", str(utility)]
    return words


def show_one(row: Row, as_json: bool) -> int:
    if as_json:
        show_json(row)
        return _EXIT_CODES[row["result"]]
    say(_HEADLINES[row["result"]], f"Scope: {row['scope']}.")
    say(f"{'Why' if row['result'] == 'undecided' else 'How'}: {row['argument']}.")
    if "election" in row:
        say("", *election_lines(row["election"]), "", *row["summary"])
    if "file" in row:
        say("", f"Saved as {row['file']}. To replay it:", f"  {row['replay']}")
    if "certificate" in row:
        again = shell_command("hunt", "verify", row["certificate"])
        say("", f"The certificate is saved as {row['certificate']}. To check it:", f"  {again}")
    return _EXIT_CODES[row["result"]]


def show_sweep(rows: Sequence[Row], as_json: bool) -> int:
    counts = Counter(row["result"] for row in rows)
    overall = next(result for result in _EXIT_CODES if counts[result])
    if as_json:
        first_find = next((row for row in rows if row["result"] == "found"), {})
        shown = ("election", "committee", "blocker", "witness")
        keys = {key: first_find[key] for key in shown if key in first_find}
        scope = " | ".join(row["scope"] for row in rows)
        show_json({"result": overall, "scope": scope, **keys, "cells": rows})
        return _EXIT_CODES[overall]
    say(f"Scope of the first cell: {rows[0]['scope']}.", "")
    reasons = {
        argument: number
        for number, argument in enumerate(dict.fromkeys(row["argument"] for row in rows), 1)
    }
    axioms = [row.get("axiom") or "core" for row in rows]
    several = len(set(axioms)) > 1
    show_table(
        [*(["Axiom"] if several else []), "m", "n", "K", "Result", "How", "To replay"],
        (
            [
                *([axiom] if several else []),
                *(str(row[size] or "any") for size in "mnk"),
                row["result"],
                f"({reasons[row['argument']]})",
                row.get("replay", ""),
            ]
            for row, axiom in zip(rows, axioms, strict=True)
        ),
    )
    say("", *(f"({number}) {argument}" for argument, number in reasons.items()), "")
    tally = ", ".join(f"{counts[result]} {result}" for result in _EXIT_CODES if counts[result])
    say(f"{counted(len(rows), 'cell')}: {tally}.")
    return _EXIT_CODES[overall]
