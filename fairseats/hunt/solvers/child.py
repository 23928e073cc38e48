"""Runs a user's function in a process of its own, and answers each JSON line with another."""

import inspect
import json
import os
import random
import sys
import threading
import traceback
from collections.abc import Callable
from functools import reduce
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from queue import SimpleQueue
from types import ModuleType
from typing import Any, TextIO

from fairseats.basics.namesakes import import_users, keep_apart
from fairseats.basics.notices import notices_to
from fairseats.committees import NoStableCommittee
from fairseats.hunt.solvers.answers import answer_to_json, read_answer
from fairseats.inputs.native import election_from_json
from reference.election import Election
from reference.errors import InputError

Function = Callable[[Election, int | None], Any]


def main(name: str) -> None:
    requests, replies = _private_streams()
    waiting: SimpleQueue[str] = SimpleQueue()
    threading.Thread(target=_listen, args=(requests, waiting), daemon=True).start()
    try:
        # A notice on standard error would be quoted as the function's own if it crashed.
        with notices_to(lambda _: None):
            function = _loaded(name)
    except BaseException as error:
        print(json.dumps({"crash": _described(error)}), file=replies, flush=True)
        return
    reply: dict[str, Any] = {}
    while True:
        print(json.dumps(reply), file=replies, flush=True)
        reply = _reply(function, election_from_json(json.loads(waiting.get())))


def _private_streams() -> tuple[TextIO, TextIO]:
    """Whatever the function prints goes to standard error, and it reads nothing."""
    streams = os.fdopen(os.dup(0), encoding="ascii"), os.fdopen(os.dup(1), "w", encoding="ascii")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    return streams


def _listen(requests: TextIO, waiting: SimpleQueue[str]) -> None:
    for line in requests:
        waiting.put(line)
    os._exit(0)  # The hunt is gone, so a function that hangs must not outlive it.


def _loaded(name: str) -> Function:
    where, _, attribute = name.rpartition(":")
    sys.argv = [where]
    sys.path.insert(0, os.getcwd())
    module = _from_file(Path(where)) if where.endswith(".py") else _from_name(where)
    try:
        function: Any = reduce(getattr, attribute.split("."), module)
    except AttributeError:
        # Python's own message would give the alias of a user's `reference`.
        found = getattr(module, "__file__", None) or where
        raise AttributeError(f"{found} has no attribute {attribute!r}") from None
    if not callable(function):
        raise TypeError(f"{attribute} is not a function")
    if inspect.isfunction(function):
        try:
            inspect.signature(function).bind("election", "seats")
        except TypeError:
            raise TypeError(f"{attribute} must take the arguments (election, seats)") from None
    return function  # type: ignore[no-any-return]


def _from_name(name: str) -> ModuleType:
    path = Path(name.replace(".", os.sep) + ".py")
    try:
        return import_users(name)
    except ModuleNotFoundError as error:
        # A folder with no __init__.py loses to any installed package of its name, such as ours.
        if f"{name}.".startswith(f"{error.name}.") and path.is_file():
            return _from_file(path)
        raise


def _from_file(path: Path) -> ModuleType:
    specification = spec_from_file_location(path.stem, path)
    if specification is None or specification.loader is None:
        raise ImportError(f"{path} is not a Python file")
    sys.path.insert(0, str(path.resolve().parent))
    keep_apart()
    module = module_from_spec(specification)
    sys.modules.setdefault(path.stem, module)
    specification.loader.exec_module(module)
    return module


def _reply(function: Function, election: Election) -> dict[str, Any]:
    _reseed()
    try:
        outcome = function(election, election.seats)
        try:
            return {"outcome": answer_to_json(election, read_answer(election, outcome))}
        except InputError as error:
            return {"malformed": f"it returned {outcome!r:.200}: {error}"}
    except NoStableCommittee:
        return {"outcome": None}
    except BaseException as error:
        return {"crash": f"it raised {_described(error)}"}


def _reseed() -> None:
    """Seed the global generators, so that random ties break in the same way in a replay."""
    random.seed(0)
    if numpy := sys.modules.get("numpy"):
        numpy.random.seed(0)


def _described(error: BaseException) -> str:
    frames = traceback.extract_tb(error.__traceback__)
    ours = (__file__, inspect.getfile(import_users))
    theirs = [f for f in frames if f.filename not in ours and "importlib" not in f.filename]
    # Show where it was raised, and the last line of the solver's own file on the way there.
    own = [frame for frame in theirs if frame.filename == theirs[0].filename]
    lines = (f"{Path(f.filename).name}, line {f.lineno}" for f in theirs[-1:] + own[-1:])
    place = f" ({', called from '.join(dict.fromkeys(lines))})" if theirs else ""
    message = f": {error!s:.300}" if str(error) else ""
    return f"{type(error).__name__}{message}{place}"


if __name__ == "__main__":
    main(sys.argv[1])
