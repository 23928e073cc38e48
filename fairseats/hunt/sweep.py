"""Runs one hunt or many, here or on a cluster, and resumes from a results file."""

import json
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from dataclasses import replace
from functools import partial
from importlib import import_module
from math import inf
from typing import Any

from fairseats.hunt.common import rechecks
from fairseats.hunt.common.scope import Find, HuntResult, Question
from fairseats.hunt.replay import recheck
from fairseats.hunt.saving import FORMAT
from fairseats.parallel.results import Results, Row, open_results
from fairseats.parallel.runner import running
from reference.deadline import Deadline
from reference.errors import Undecided
from reference.rules import PRICED_RULES

# A hunt, or a rule with a search of its own, names a module with `hunt(question, deadline)`.
_MODULES = {
    "no-committee": "conjectures.no_committee",
    "no-lottery": "conjectures.no_lottery",
    "matching": "conjectures.matching",
    "rule": "rules.winners",
    **dict.fromkeys(PRICED_RULES, "rules.priced_winners"),
}
_QUESTION_KEYS = ("hunt", "rule", "model", "m", "n", "k", "quota", "epsilon", "examples", "seed")
_BY_THEOREM = (
    "no search ran, since approval voters always have a stable committee, by a theorem of Becker, "
    "Greger and Peters (arXiv 2609.11912, cited at second hand); to have Coq check a proof, run "
    "`fairseats audit core-existence --kernel`"
)
_UNFINISHED = (
    "the time limit was reached while a first counterexample was being improved; "
    "give a longer --time-limit"
)


def sweep(
    questions: Sequence[Question],
    *,
    time_limit: float | None,
    is_default_limit: bool,
    results_path: str | None,
    keep_find: Callable[[Row], Row],
    report: Callable[[str], None],
    workers: int | None = None,
    scheduler: str | None = None,
) -> list[Row]:
    """Return one result for each question, in their order. The time limit is for each.

    `keep_find` saves the election of a result and says where.
    """
    keys = [_key(question.to_json()) for question in questions]
    with open_results(results_path, FORMAT, _stored_key) if results_path else nullcontext() as file:
        rows = {key: row for key in keys if (row := _resumed(file, key, time_limit))}
        rows |= {key: keep_find(row) for key, row in rows.items() if "election" in row}
        waiting = [q for q, key in zip(questions, keys, strict=True) if key not in rows]

        def progress(step: str) -> None:
            report(step if len(keys) == 1 else f"{len(rows)} of {len(keys)} cells done; {step}")

        task = partial(run_hunt, time_limit=time_limit, is_default_limit=is_default_limit)
        if scheduler is None and workers in (None, 1):
            task = partial(task, on_progress=progress)
        progress("starting")
        with running(task, waiting, if_lost=_lost, workers=workers, scheduler=scheduler) as done:
            for question, row in done:
                row = {"format": FORMAT, **(keep_find(row) if "election" in row else row)}
                rows[_key(row)] = file.add(row) if file else row
                progress(f"the last had m = {question.m} and K = {question.seats}")
        if file:
            file.arrange(keys)
    return [rows[key] for key in keys]


def run_hunt(
    question: Question,
    time_limit: float | None,
    is_default_limit: bool = False,
    on_progress: Callable[[str], None] | None = None,
) -> Row:
    if _is_settled(question.to_json()):
        return _row(question, HuntResult("none", _BY_THEOREM))
    module = _MODULES.get(question.rule or "") or _MODULES[question.hunt]
    search = import_module(f"fairseats.hunt.{module}").hunt
    deadline = Deadline(time_limit, on_progress)
    try:
        result: HuntResult = search(question, deadline)
        if result.find and deadline.expired():
            # Which election was reached depends on the machine, so the result must not hide it.
            if is_default_limit and question.examples is None:
                raise Undecided(_UNFINISHED)
            result = result.with_shrinking_cut_short()
        if result.find:
            result = replace(result, find=_rechecked(question, result.find))
    except Undecided as stop:
        result = HuntResult("undecided", str(stop))
    row = _row(question, result)
    return {**row, "time_limit": time_limit} if result.result == "undecided" else row


def _is_settled(row: Row) -> bool:
    """Tell whether a theorem answers the question, whatever its sizes and its standard."""
    return (row["hunt"], row["model"]) == ("no-committee", "approval")


def _rechecked(question: Question, find: Find) -> Find:
    """Check the very election that will be saved, as `hunt replay` will check it."""
    election = find.election
    right_sizes = (len(election.candidates), election.seats) == (question.m, question.seats)
    if not right_sizes or question.voters not in (None, election.total_weight):
        raise RuntimeError("a search found an election outside the scope asked for")
    return rechecks.confirmed(recheck(election, {**question.to_json(), **find.keys}, Deadline()))


def _lost(question: Question) -> Row:
    return {**_row(question, HuntResult("undecided", "its worker died each time")), "time_limit": 0}


def _row(question: Question, result: HuntResult) -> Row:
    return {**question.to_json(), **result.to_json(question.scope)}


def _resumed(file: Results | None, key: str, time_limit: float | None) -> Row | None:
    """Return a stored row, unless it is undecided and there is now a theorem or more time."""
    row = file.get(key) if file else None
    if row is None or row["result"] != "undecided":
        return row
    had = inf if row["time_limit"] is None else row["time_limit"]
    has_more_time = had < (inf if time_limit is None else time_limit)
    return None if has_more_time or _is_settled(row) else row


def _key(row: Row) -> str:
    """A stored row may lack the later keys. One that names no axiom is about the core."""
    later = [row.get("axiom") or "core", row.get("scores")]
    return json.dumps([*(row[key] for key in _QUESTION_KEYS), *later])


def _stored_key(row: Row) -> str:
    """Raise for a row that could not be shown, so that its file is refused and left alone."""
    needs: dict[str, dict[str, Any]] = {
        "found": {"election": dict, "summary": list},
        "undecided": {"time_limit": int | float | None},
        "none": {},
        "passed": {},
    }
    for key, kind in {"scope": str, "argument": str, **needs[row["result"]]}.items():
        if not isinstance(row[key], kind):
            raise TypeError(key)
    return _key(row)
