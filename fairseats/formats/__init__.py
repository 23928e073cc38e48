"""Election files. `read` picks the reader by the file's extension."""

import gc
import os
from collections.abc import Iterator
from contextlib import contextmanager

from fairseats.formats.ballots import top_approvals
from fairseats.formats.decoding import decode, read_bytes
from fairseats.formats.messages import in_file, quoted
from fairseats.notices import notice
from reference.election import Election
from reference.errors import InputError

_PREFLIB = (".soc", ".soi", ".toc", ".toi", ".cat")
_TABLES = (".csv", ".tsv", ".xlsx")
EXTENSIONS = (".json", ".pb", *_PREFLIB, ".blt", ".abc.yaml", ".abc.yml", *_TABLES)


def read(
    path: str | os.PathLike[str],
    *,
    approve_top: int | None = None,
    ballots: str | None = None,
    encoding: str | None = None,
) -> Election:
    """Read an election file, or raise InputError with the file, line and cause.

    `approve_top` turns the first so many ranks or categories into approvals. `ballots`,
    "approval" or "ranking", says what the cells of a ballot table mean. `encoding` names the
    code page of a file that is not Unicode.
    """
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected the path of an election file, not {type(path).__name__}")
    if approve_top is not None and (type(approve_top) is not int or approve_top < 1):
        raise InputError(f"approve_top must be a whole number from 1, not {quoted(approve_top)}")
    if ballots not in (None, "approval", "ranking"):
        raise InputError(f"ballots must be 'approval' or 'ranking', not {quoted(ballots)}")
    if encoding is not None and not (isinstance(encoding, str) and encoding):
        raise InputError(f"encoding must be a name such as 'cp1250', not {quoted(encoding)}")
    with in_file(path), _no_garbage_collection():
        extension = _extension(path)
        data = read_bytes(path)
        if extension in _TABLES:
            from fairseats.formats import tables

            election = tables.parse(data, extension, ballots, encoding)
        else:
            if ballots is not None:
                notice("--ballots changes nothing: this is not a ballot table")
            election = _parse(decode(data, encoding), extension, approve_top)
        if approve_top is None or extension == ".cat":
            return election
        return top_approvals(election, approve_top)


def _extension(path: str | os.PathLike[str]) -> str:
    # Editors add .txt, and browsers number a second download as in "vote.abc (1).yaml".
    name = os.fspath(path).lower().removesuffix(".txt")
    if name.endswith((".yaml", ".yml")):
        return ".abc.yaml"
    for extension in EXTENSIONS:
        if name.endswith(extension):
            return extension
    if os.path.isdir(path):
        raise InputError("this is a folder, not an election file")
    if not os.path.exists(path):
        raise InputError("cannot read: No such file or directory")
    raise InputError(f"unknown kind of file: its name must end in {', '.join(EXTENSIONS)}")


def _parse(text: str, extension: str, approve_top: int | None) -> Election:
    """Readers are imported late, so that a command loads only the one that it needs."""
    if extension == ".pb":
        from fairseats.formats.pabulib import parse
    elif extension == ".blt":
        from fairseats.formats.blt import parse
    elif extension == ".json":
        from fairseats.formats.native import parse
    elif extension == ".abc.yaml":
        from fairseats.formats.abc_yaml import parse
    else:
        from fairseats.formats import preflib

        return preflib.parse(text, extension, approve_top)
    return parse(text)


@contextmanager
def _no_garbage_collection() -> Iterator[None]:
    """Readers make many small containers and no cycles: collecting would double their time."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()
