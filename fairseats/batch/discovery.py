"""Finds the election files among the paths that a user gave."""

import os
import re
from collections.abc import Iterable, Iterator

from fairseats.basics.notices import notice
from fairseats.basics.text import counted
from fairseats.inputs.formats import EXTENSIONS, START_BYTES, format_in
from reference.errors import InputError

# Our own outputs begin so. Those of earlier runs are then known too, whatever their names.
_OUTPUT = re.compile(
    rb'\{\s*"format":\s*"fairseats-(batch|certificate|lottery)/'
    rb"|(\xef\xbb\xbf)?file.verdict.certified."
    rb'|<!DOCTYPE html>\s+<html lang="en"><head><meta charset="utf-8"><meta http-equiv'
)
# These start hidden files, the lock files of open workbooks, and what macOS adds to an archive.
_CLUTTER = (".", "~$", "__MACOSX")


def identity(path: str) -> str:
    """Return one spelling for all those of a path. A link to a file is a file of its own."""
    folder, name = os.path.split(path)
    return os.path.join(os.path.realpath(folder), name)


def find_elections(paths: Iterable[str], ignored: Iterable[str] = ()) -> list[str]:
    """List each file once, in the order given, with folders searched in alphabetical order.

    What cannot be read is listed too, so that it gets its error. `ignored` applies in folders.
    """
    skipped = set(map(identity, ignored))
    found: dict[str, str] = {}
    for path in paths:
        if os.path.isdir(path):
            files = _elections_in(path, skipped)
        elif _is_output(path):
            notice(f"{path}: passed over, as it is an output of fairseats")
            continue
        elif path.lower().endswith(".dat") and format_in(_start(path, START_BYTES)) is None:
            notice(f"{path}: passed over, as it is no election; one that names it will read it")
            continue
        else:
            files = [path]
        for file in files:
            found.setdefault(identity(file), file)
    if not found:
        raise InputError(
            f"no election files were found: folders are searched for {' '.join(EXTENSIONS)}, "
            "and any other file is read if you give its own path"
        )
    return list(found.values())


def _elections_in(folder: str, skipped: set[str]) -> list[str]:
    elections, others = [], []
    for path in _walk(folder):
        if identity(path) in skipped or _is_output(path):
            continue
        if path.lower().endswith(EXTENSIONS) or os.path.isdir(path):
            elections.append(path)
        else:
            others.append(path)
    stems = {os.path.splitext(path)[0] for path in elections}
    weights = {path for path in others if path.lower().endswith(".dat") and path[:-4] in stems}
    others = [path for path in others if path not in weights]
    if others:
        notice(
            f"{folder}: passed over {counted(len(others), 'file')} not named like an election, "
            f"such as {os.path.relpath(others[0], folder)}; to read one, give its own path"
        )
    elif not elections:
        notice(f"{folder}: the folder holds no election files")
    return elections


def _walk(top: str) -> Iterator[str]:
    """Yield files, broken links and folders that cannot be listed, visiting each folder once."""
    waiting, visited = [top], set()
    while waiting:
        path = waiting.pop()
        if not os.path.isdir(path):
            if os.path.isfile(path) or not os.path.exists(path):  # A pipe would never end.
                yield path
        elif (real := os.path.realpath(path)) not in visited:
            visited.add(real)
            try:
                names = sorted(os.listdir(path), reverse=True)
            except OSError:
                yield path
                continue
            waiting += [os.path.join(path, name) for name in names if not name.startswith(_CLUTTER)]


def _is_output(path: str) -> bool:
    return _OUTPUT.match(_start(path, 200)) is not None


def _start(path: str, size: int) -> bytes:
    if not os.path.isfile(path):
        return b""
    try:
        with open(path, "rb") as stream:
            return stream.read(size)
    except OSError:
        return b""
