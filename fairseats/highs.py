"""Runs HiGHS quietly and under a deadline."""

from threading import Thread
from typing import Any

import highspy

from proofs_check.deadline import Deadline
from reference.errors import Undecided

_GLANCE_SECONDS = 0.1


def new_model(**options: Any) -> highspy.Highs:
    """An empty model that maximises."""
    model = highspy.Highs()
    for name, value in {"output_flag": False, **options}.items():
        model.setOptionValue(name, value)
    model.changeObjectiveSense(highspy.ObjSense.kMaximize)
    return model


def optimise(model: highspy.Highs, deadline: Deadline) -> None:
    """Leave an optimal solution in a small model, or raise Undecided."""
    _limit_time(model, deadline)
    model.run()
    _require_optimum(model)


def optimise_patiently(model: highspy.Highs, deadline: Deadline) -> None:
    """The same for a long run. HiGHS can be slow to notice time or Ctrl-C, so we watch for it."""
    _limit_time(model, deadline)
    model.HandleUserInterrupt = True
    solver = Thread(target=model.run, daemon=True)
    solver.start()
    try:
        while solver.is_alive():
            deadline.check()
            solver.join(_GLANCE_SECONDS)
    except BaseException:
        model.cancelSolve()
        solver.join()  # Python aborts if it exits while HiGHS still runs.
        raise
    _require_optimum(model)


def _limit_time(model: highspy.Highs, deadline: Deadline) -> None:
    deadline.check()
    model.setOptionValue("time_limit", model.getRunTime() + deadline.remaining())


def _require_optimum(model: highspy.Highs) -> None:
    status = model.getModelStatus()
    if status == highspy.HighsModelStatus.kTimeLimit:
        raise Undecided("the time limit was reached")
    if status != highspy.HighsModelStatus.kOptimal:
        raise Undecided(f"HiGHS gave no answer ({model.modelStatusToString(status)})")
