"""What the benchmarks share: where the real elections are, and how work is timed."""

import multiprocessing
import time
from collections.abc import Callable
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

SHARED = Path(__file__).resolve().parents[2] / "shared"
ELECTIONS = SHARED / "elections"
CITY = ELECTIONS / "pabulib" / "poland_lodz_2022_.pb"


def timed(work: Callable[[], Any]) -> tuple[Any, float]:
    """The result, and the least CPU time of up to ten runs: no more start after two seconds."""
    times: list[float] = []
    while len(times) < 10 and sum(times) < 2:
        start = time.process_time()
        result = work()
        times.append(time.process_time() - start)
    return result, min(times)


def timed_apart(work: Callable[[], Any], limit: float) -> tuple[Any, float] | None:
    """As `timed`, in a process of its own. None if the work gives None or outlasts the limit."""

    def serve(sender: Connection) -> None:
        def announced() -> Any:
            result = work()
            sender.send(None)
            return result

        sender.send(timed(announced))

    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=serve, args=(sender,))
    child.start()
    sender.close()
    outcome = None
    while outcome is None and receiver.poll(limit):
        outcome = receiver.recv()
    child.kill()
    child.join()
    return outcome if outcome and outcome[0] is not None else None


def cell(outcome: tuple[Any, float] | None) -> str:
    return f"{outcome[1]:10.4f}" if outcome else f"{'-':>10}"
