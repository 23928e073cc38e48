"""Writes the folder of `verify --coq`, whole or so that `make` refuses it."""

import os
import shutil
from collections.abc import Mapping
from pathlib import Path

from fairseats.basics.files import as_argument, draft_in, probe_folder, write_text, writing
from fairseats.basics.notices import notice
from fairseats.basics.shell import command_line
from fairseats.basics.text import labels
from proofs_check.coq.export import FILES, SIGNATURE, STALE, folder_files
from proofs_check.coq.translation import require_translatable
from reference.certificate.document import Certificate
from reference.election import Election
from reference.errors import InputError

_UNFINISHED = "`fairseats verify --coq` did not finish writing this folder. Run it again.\n"
_REJECTED = f"""The last run of `fairseats verify --coq` rejected its certificate.
The files here are about an earlier one. To check those all the same, delete {STALE}.
"""
# `make` would read these instead of the Makefile.
_OTHER_MAKEFILES = ("GNUmakefile", "makefile")


class CoqFolder:
    """Refuses at once, before any long work, a folder that it cannot write or must not replace."""

    def __init__(self, path: str, election: Election) -> None:
        if not path:
            raise InputError("--coq needs the name of a folder")
        require_translatable(election)
        self._path, self._election = path, election
        self.command = command_line(["make", "-C", as_argument(path)])
        with writing(self._path):
            self._folder = Path(os.path.realpath(path))
            self._require_writable()
            probe_folder(self._folder if self._folder.exists() else self._folder.parent)

    def write(self, certificate: Certificate) -> None:
        election = self._election
        files = folder_files(election, certificate, labels(election, election.candidates))
        with writing(self._path):
            self._require_writable()
            is_new = not self._folder.exists()
            draft = draft_in(self._folder.parent if is_new else self._folder)
            try:
                _fill(draft, files)
                if is_new:
                    draft.rename(self._folder)
                else:
                    self._move_in(draft)
            finally:
                shutil.rmtree(draft, ignore_errors=True)

    def withdraw(self) -> None:
        """Keep an earlier claim from passing for that of a rejected certificate."""
        text = f"no theorem was written to {self._path}"
        with writing(self._path):
            if self._is_ours():
                write_text(self._folder / STALE, _REJECTED)
                text += f"; `make` refuses the earlier one there until {STALE} is deleted"
        notice(text)

    def _move_in(self, draft: Path) -> None:
        write_text(self._folder / STALE, _UNFINISHED)
        for name in FILES:  # The Makefile is first, so that an interrupted run can be repeated.
            (self._folder / name).parent.mkdir(exist_ok=True)
            (draft / name).replace(self._folder / name)
        (self._folder / STALE).unlink()

    def _is_ours(self) -> bool:
        makefile = self._folder / "Makefile"
        return makefile.is_file() and makefile.read_bytes().startswith(SIGNATURE.encode())

    def _require_writable(self) -> None:
        folder = self._folder
        if not os.path.lexists(folder):
            if not folder.parent.is_dir():
                raise InputError(f"{self._path}: cannot write: its folder does not exist")
            return
        if not folder.is_dir():
            raise InputError(f"{self._path}: cannot write: it is not a folder")
        taken = [name for name in os.listdir(folder) if name in _OTHER_MAKEFILES]
        taken += [name for name in ("checker", STALE) if (folder / name).is_symlink()]
        if (folder / "checker").is_file():
            taken.append("checker")
        if not self._is_ours():
            taken += [name for name in FILES if os.path.lexists(folder / name)]
        if taken:
            raise InputError(
                f"{self._path}: cannot write: {taken[0]} is in the way, and `verify --coq` did not "
                "put it there. Name a new or empty folder."
            )


def _fill(draft: Path, files: Mapping[str, str]) -> None:
    for name, text in files.items():
        (draft / name).parent.mkdir(parents=True, exist_ok=True)
        (draft / name).write_bytes(text.encode("utf-8"))
