"""Writes files atomically, so that an output is either whole or untouched."""

import errno
import json
import os
import stat
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from reference.errors import InputError


@contextmanager
def writing(path: str | os.PathLike[str]) -> Iterator[None]:
    """Turn the system's refusal into an error that names the file and the cause."""
    try:
        yield
    except OSError as error:
        raise InputError(f"{path}: cannot write: {error.strerror}") from None


def require_writable(outputs: Sequence[str | None], inputs: Iterable[str | None] = ()) -> None:
    """Refuse, before any long work, an output that would fail or would replace another file."""
    require_file_names(outputs, inputs)
    for path in filter(None, outputs):
        given = Path(path)
        if _is_standard_output(given):
            continue
        with writing(path):
            if not _is_special(given):
                probe_folder(given.resolve().parent)
            elif not os.access(given, os.W_OK):
                raise InputError(f"{path}: cannot write: it is read-only")


def require_file_names(outputs: Iterable[str | None], inputs: Iterable[str | None]) -> None:
    """Refuse an output whose path cannot name a file, or names another one of this command."""
    taken = {Path(os.path.realpath(path)): "an input" for path in inputs if path is not None}
    for path in outputs:
        if path is None:
            continue
        with writing(path):
            target = Path(os.path.realpath(path))
            if target in taken:
                raise InputError(
                    f"{path}: cannot write: it is also {taken[target]} of this command"
                )
            if _is_special(target) and target.is_dir():
                raise InputError(f"{path}: cannot write: it is a folder")
            if not target.parent.is_dir():
                raise InputError(f"{path}: cannot write: its folder does not exist")
        taken[target] = "another output"


def require_room(folder: str) -> None:
    """Refuse, before any long work, a folder that takes no new file. It need not exist yet."""
    with writing(folder):
        if _is_special(Path(folder)):
            probe_folder(folder)


def probe_folder(folder: str | os.PathLike[str]) -> None:
    """Raise OSError unless the folder takes a new file. Only writing to one finds a full disk."""
    draft = draft_in(folder)
    try:
        draft.write_bytes(b"\n")
    finally:
        draft.unlink(missing_ok=True)


def draft_in(folder: str | os.PathLike[str]) -> Path:
    return Path(folder, f".fairseats-{os.urandom(8).hex()}.tmp")


def is_lack_of_room(error: OSError) -> bool:
    """Say whether a disk, a quota or a limit on the size of files is to blame."""
    import tempfile

    if isinstance(error, FileNotFoundError):
        try:
            tempfile.gettempdir()  # This is how it reports that every temporary folder is full.
        except FileNotFoundError as same:
            return same.args == error.args
    return error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def as_argument(path: str | os.PathLike[str]) -> str:
    """Spell the path so that no command takes it for an option."""
    text = os.fspath(path)
    return os.path.join(os.curdir, text) if text.startswith("-") else text


def write_text(path: str | os.PathLike[str], text: str) -> None:
    given = Path(path)
    data = text.encode("utf-8", errors="backslashreplace")
    with writing(path):
        if _is_standard_output(given):
            sys.stdout.write(text)
        elif _is_special(given):
            given.write_bytes(data)  # A pipe or a device must not be replaced.
        else:
            _replace(given.resolve(), data)


def write_json(path: str | os.PathLike[str], document: Any) -> None:
    write_text(path, json.dumps(document, ensure_ascii=False) + "\n")


def _is_standard_output(path: Path) -> bool:
    try:
        return os.path.samestat(path.stat(), os.fstat(1))
    except OSError:
        return False


def _is_special(path: Path) -> bool:
    """Say whether something other than a file is there. A loop of links raises OSError."""
    try:
        return not stat.S_ISREG(path.stat().st_mode)
    except FileNotFoundError:
        return False


def _replace(target: Path, data: bytes) -> None:
    draft = draft_in(target.parent)
    try:
        with draft.open("xb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
