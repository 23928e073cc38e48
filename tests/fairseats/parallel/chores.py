"""Tasks for workers, apart from the tests so that a worker need not import pytest."""

import os
import signal
import time
from pathlib import Path

from reference.errors import InputError


def perform(task):
    action, argument = task
    if action == "die once" and not Path(argument).exists():
        Path(argument).touch()
        action = "die"
    if action == "die":
        os.kill(os.getpid(), signal.SIGKILL)
    if action == "refuse":
        raise InputError(argument)
    if action == "hang":
        print("hanging", flush=True)
        time.sleep(argument)
    return argument, os.getpid()


def lost(task):
    return "lost", None
