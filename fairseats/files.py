"""Atomic writing: an output is either whole or untouched."""

import json
import os
from pathlib import Path
from typing import Any

from reference.errors import InputError


def write_text(path: str | os.PathLike[str], text: str) -> None:
    given = Path(path)
    data = text.encode("utf-8", errors="backslashreplace")
    try:
        if given.exists() and not given.is_file():
            given.write_bytes(data)  # A pipe or a device must not be replaced.
        else:
            _replace(given.resolve(), data)
    except OSError as error:
        raise InputError(f"{path}: cannot write: {error.strerror}") from None


def write_json(path: str | os.PathLike[str], document: Any) -> None:
    write_text(path, json.dumps(document, ensure_ascii=False) + "\n")


def _replace(target: Path, data: bytes) -> None:
    draft = target.with_name(f".fairseats-{os.urandom(8).hex()}.tmp")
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
