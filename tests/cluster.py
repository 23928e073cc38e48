"""A Dask scheduler and worker on loopback, which do not share the test's working folder."""

import json
import os
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager

from tests.support import ROOT

_LOOPBACK_ONLY = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@contextmanager
def running_cluster(folder):
    """Gives the scheduler's address and its process."""
    folder.mkdir()
    contact = folder / "scheduler.json"
    with ExitStack() as stack:

        def start(program, *arguments):
            process = subprocess.Popen(
                [sys.executable, "-m", f"distributed.cli.{program}", *_LOOPBACK_ONLY, *arguments],
                cwd=folder,
                env={**os.environ, "PYTHONPATH": str(ROOT), "TMPDIR": str(folder)},
                stderr=subprocess.DEVNULL,
            )
            stack.callback(process.wait)
            stack.callback(process.kill)
            return process

        scheduler = start("dask_scheduler", "--port", "0", "--scheduler-file", contact)
        start("dask_worker", "--scheduler-file", contact, "--no-nanny", "--nthreads", "2")
        yield _address(contact), scheduler


def _address(contact):
    for _ in range(1200):
        try:
            return json.loads(contact.read_text())["address"]
        except (OSError, ValueError):
            time.sleep(0.1)
    raise TimeoutError("the scheduler did not start")
