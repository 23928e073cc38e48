"""Runs HiGHS quietly, under a deadline, and so that Ctrl-C stops it."""

from typing import Any

import highspy

from proofs_check.deadline import Deadline
from reference.errors import Undecided


def new_model(**options: Any) -> highspy.Highs:
    """An empty model that maximises."""
    model = highspy.Highs()
    for name, value in {"output_flag": False, **options}.items():
        model.setOptionValue(name, value)
    model.changeObjectiveSense(highspy.ObjSense.kMaximize)
    return model


def optimise(model: highspy.Highs, deadline: Deadline) -> None:
    """Leave an optimal solution in the model, or raise Undecided."""
    deadline.check()
    model.setOptionValue("time_limit", model.getRunTime() + deadline.remaining())
    model.run()
    status = model.getModelStatus()
    if status == highspy.HighsModelStatus.kTimeLimit:
        raise Undecided("the time limit was reached")
    if status != highspy.HighsModelStatus.kOptimal:
        raise Undecided(f"HiGHS gave no answer ({model.modelStatusToString(status)})")
