"""Carries the files that one election is read from to a worker."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from hashlib import sha256
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Self

from fairseats.batch.settings import Settings
from fairseats.inputs.parsing.decoding import read_bytes
from fairseats.inputs.parsing.messages import about
from fairseats.inputs.reading import related_files
from reference.errors import InputError


@dataclass(frozen=True)
class WorkerCopy:
    """Says where a worker finds the election and its weights, and what each copy stands for."""

    path: Path
    weights: str | None
    originals: dict[str, str]

    def in_users_terms(self, message: str) -> str:
        for copy, original in self.originals.items():
            message = message.replace(copy, original)
        return message


@dataclass(frozen=True)
class ElectionFiles:
    """Holds an election's bytes, and by path those of `--weights` or of the files it names."""

    election: str
    content: bytes = field(repr=False)
    companions: dict[str, bytes] = field(repr=False)

    @classmethod
    def gather(cls, election: str, settings: Settings) -> Self:
        if os.path.isdir(election):
            raise InputError("cannot list this folder")
        content, companions = read_bytes(election), {}
        if settings.weights is not None:
            paths = [settings.weights]
        elif settings.no_weights:
            paths = []
        else:
            paths = related_files(election, content, settings.encoding, settings.format)
        for path in paths:
            with about(path):
                companions[path] = read_bytes(path)
        return cls(election, content, companions)

    def digests(self) -> dict[str, Any]:
        related = {
            os.path.basename(path): sha256(content).hexdigest()
            for path, content in self.companions.items()
        }
        return {"sha256": sha256(self.content).hexdigest(), "related_sha256": related or None}

    @contextmanager
    def copied(self, weights: str | None) -> Iterator[WorkerCopy]:
        """Write copies. Reading those ties the verdict to the bytes whose digests are recorded."""
        with TemporaryDirectory(prefix="fairseats-") as scratch:
            originals = {}

            def write(folder: str, original: str, content: bytes) -> Path:
                copy = Path(scratch, folder, os.path.basename(original))
                copy.parent.mkdir(exist_ok=True)
                copy.write_bytes(content)
                originals[str(copy)] = original
                return copy

            path = write("election", self.election, self.content)
            folder = "election" if weights is None else "weights"
            copies = {
                name: str(write(folder, name, data)) for name, data in self.companions.items()
            }
            yield WorkerCopy(path, None if weights is None else copies[weights], originals)
