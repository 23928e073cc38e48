"""Saves a find as an election file, which also records what it is a counterexample to."""

import json
import tempfile
from collections.abc import Mapping
from itertools import count
from pathlib import Path
from typing import Any

from fairseats.basics.files import as_argument, write_text
from fairseats.basics.notices import notice
from fairseats.inputs.parsing.json_text import read_json
from reference.errors import InputError

FORMAT = "fairseats-hunt/1"
_CLAIM_KEYS = ("hunt", "rule", "scores", "axiom", "utility", "quota", "epsilon", "attack")


def save(result: Mapping[str, Any], folder: str) -> str:
    """Return the new file's path. No other file is ever replaced, and the find is never dropped."""
    claim = {key: result[key] for key in _CLAIM_KEYS if result.get(key) not in (None, "core")}
    # Under this key, `check --lottery` reads the lottery from the same file.
    lottery = {"lottery": result["lottery"]} if "lottery" in result else {}
    text = _laid_out(
        {**result["election"], **lottery, "counterexample": {"format": FORMAT, **claim}}
    )
    try:
        return _write_new(Path(folder), _stem(result), text)
    except (OSError, InputError) as error:
        cause = error.strerror if isinstance(error, OSError) else error
        notice(f"cannot save the find in {folder} ({cause}), so it goes to a temporary folder")
        return _write_new(Path(tempfile.mkdtemp(prefix="fairseats-")), _stem(result), text)


def saved_claim(path: str) -> dict[str, Any] | None:
    """Return what the file is a counterexample to, if it is a saved find."""
    document = read_json(path)
    claim = document.get("counterexample") if isinstance(document, dict) else None
    return claim if isinstance(claim, dict) and claim.get("format") == FORMAT else None


def _stem(result: Mapping[str, Any]) -> str:
    election = result["election"]
    words = [
        result["hunt"],
        result.get("rule") or result["model"],
        None if result.get("axiom") == "core" else result.get("axiom"),
        f"m{len(election['candidates'])}",
        f"n{result['n']}" if result.get("n") else None,
        f"k{election['seats']}" if "seats" in election else "budget",
        "droop" if result.get("quota") == "droop" else None,
    ]
    return "-".join(word for word in words if word)


def _write_new(folder: Path, stem: str, text: str) -> str:
    folder.mkdir(parents=True, exist_ok=True)
    numbers = count(2)
    path = folder / f"{stem}.json"
    while not _write_if_free(path, text.encode()):
        path = folder / f"{stem}-{next(numbers)}.json"
    return as_argument(path)


def _write_if_free(path: Path, data: bytes) -> bool:
    """Write the file if the name is free. One that already holds this very find will do too."""
    try:
        path.touch(exist_ok=False)
    except FileExistsError:
        return path.is_file() and path.stat().st_size == len(data) and path.read_bytes() == data
    try:
        write_text(path, data.decode())
    except InputError:
        path.unlink()  # The empty file only reserved the name.
        raise
    return True


def _laid_out(document: Mapping[str, Any]) -> str:
    """Write JSON with one key to a line, and one voter to a line."""

    def value_text(key: str) -> str:
        if key != "voters":
            return json.dumps(document[key])
        return "[\n" + ",\n".join(f"    {json.dumps(voter)}" for voter in document[key]) + "\n  ]"

    return "{\n" + ",\n".join(f"  {json.dumps(k)}: {value_text(k)}" for k in document) + "\n}\n"
