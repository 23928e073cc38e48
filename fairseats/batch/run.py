"""Decides which files of a batch need checking, and saves each result as it arrives."""

import json
import math
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from hashlib import sha256
from importlib.metadata import version
from typing import Any

from fairseats.basics.files import write_text
from fairseats.basics.notices import notice
from fairseats.basics.text import counted
from fairseats.batch.discovery import identity
from fairseats.batch.files import ElectionFiles
from fairseats.batch.first_release import (
    FIRST_RELEASE,
    can_be_completed,
    lacks_caveats,
    may_be_misread,
)
from fairseats.batch.job import FileResult, Job, check_file, lost
from fairseats.batch.settings import Settings
from fairseats.parallel.results import Results, Row, open_results
from fairseats.parallel.runner import running
from reference.errors import InputError

FORMAT = "fairseats-batch/1"
_ENDINGS = {"certificate": "certificate.json", "html": "html"}
_LONGEST_NAME_BYTES = 200


@dataclass(frozen=True)
class OutputFolders:
    """Says where each file's "certificate" and "html" go, and which command verifies the first."""

    folders: Mapping[str, str]
    verify_command: Callable[[str, str], str | None]

    def make_folders(self) -> None:
        for folder in self.folders.values():
            try:
                os.makedirs(folder, exist_ok=True)
            except OSError as error:
                raise InputError(f"{folder}: cannot make this folder: {error.strerror}") from None

    def paths(self, file: str, options: Mapping[str, Any]) -> dict[str, str]:
        """Name the outputs. A digest keeps apart files of one name, and runs in one folder."""
        digest = sha256(json.dumps([file, options]).encode()).hexdigest()[:10]
        name = os.fsencode(os.path.basename(file))[:_LONGEST_NAME_BYTES].decode(errors="ignore")
        return {
            kind: os.path.join(folder, f"{name}.{digest}.{_ENDINGS[kind]}")
            for kind, folder in self.folders.items()
        }


def run_batch(
    files: Sequence[str],
    settings: Settings,
    results_path: str,
    outputs: OutputFolders,
    *,
    workers: int | None,
    scheduler: str | None,
    on_row: Callable[[Row], None],
) -> list[Row]:
    """Return a row for each file, in order."""
    with open_results(results_path, FORMAT, lambda row: identity(row["file"])) as results:
        outputs.make_folders()
        batch = _Batch(settings, outputs, results, on_row)
        jobs = batch.jobs(files)
        with running(check_file, jobs, if_lost=lost, workers=workers, scheduler=scheduler) as done:
            for job, result in done:
                batch.record(job, result)
        results.arrange(map(identity, files))
        if batch.kept:
            notice(f"{results_path}: kept {counted(batch.kept, 'result')} from an earlier run")
        if others := results.count() - len(files):
            notice(f"{results_path}: it also holds {counted(others, 'file')} not in this run")
    return [batch.rows[file] for file in files]


class _Batch:
    def __init__(
        self,
        settings: Settings,
        outputs: OutputFolders,
        results: Results,
        on_row: Callable[[Row], None],
    ) -> None:
        self._settings, self._outputs = settings, outputs
        self._results, self._on_row = results, on_row
        self._options, self._version = settings.to_json(), version("fairseats")
        self.rows: dict[str, Row] = {}
        self.kept = 0

    def jobs(self, files: Sequence[str]) -> Iterator[Job]:
        """Yield the jobs lazily, so that only the files under way are in memory."""
        for file in files:
            paths = self._outputs.paths(file, self._options)
            try:
                job = self._job(file, paths)
            except InputError as error:
                _save(paths, {})
                self._finish({"file": file, "error": f"{file}: {error}", "notices": []})
                continue
            earlier = self._results.get(identity(file))
            if earlier is None or may_be_misread(earlier) or not self._still_holds(earlier, job):
                yield job
            elif earlier.get("version") == self._version and "standard" in earlier:
                if lacks_caveats(earlier):  # Its page would lack them too.
                    yield job if "html" in paths else replace(job, earlier=earlier)
                    continue
                self.kept += 1
                self._finish({**earlier, "file": file})
            elif earlier.get("version") == FIRST_RELEASE and can_be_completed(earlier, paths):
                yield replace(job, earlier=earlier)
            else:
                yield job

    def record(self, job: Job, result: FileResult) -> None:
        if result.kept:
            self.kept += 1
            row = {**result.keys, "file": job.file}
        else:
            row = {"file": job.file, **result.keys, **_save(job.outputs, result.texts)}
        if _ran_out_of_time(row) and not result.kept:
            row["time_limit"] = self._settings.time_limit
        inputs = {key: value for key, value in self._inputs(job).items() if value is not None}
        self._finish({**row, **inputs, "version": self._version})

    def _job(self, file: str, paths: dict[str, str]) -> Job:
        certificate = paths.get("certificate")
        command = self._outputs.verify_command(file, certificate) if certificate else None
        return Job(ElectionFiles.gather(file, self._settings), self._settings, paths, command)

    def _finish(self, row: Row) -> None:
        if row != self._results.get(identity(row["file"])):
            row = self._results.add(row)
        self.rows[row["file"]] = row
        self._on_row(row)

    def _inputs(self, job: Job) -> Row:
        return {**job.files.digests(), "options": self._options}

    def _still_holds(self, row: Row, job: Job) -> bool:
        """Say whether a stored row can be kept. An error cannot, since its cause may have gone."""
        if row.get("verdict") not in ("stable", "blocked", "undecided"):
            return False
        if any(row.get(key) != value for key, value in self._inputs(job).items()):
            return False
        has_more_time = _seconds(job.settings.time_limit) > _seconds(row.get("time_limit"))
        if _ran_out_of_time(row) and has_more_time:
            return False
        return all(
            row.get(kind) == path and os.path.isfile(path)
            for kind, path in job.outputs.items()
            if kind == "html" or row.get("certified")
        )


def _ran_out_of_time(row: Row) -> bool:
    if "verdict" not in row:
        return False
    parts = [row, *row.get("axioms", {}).values()]
    unfinished = any(part["verdict"] == "undecided" or "ratio_at_least" in part for part in parts)
    return unfinished or not row.get("certified")


def _seconds(time_limit: object) -> float:
    return time_limit if isinstance(time_limit, int | float) else math.inf


def _save(paths: Mapping[str, str], texts: Mapping[str, str]) -> dict[str, str]:
    """Write the outputs that were made, remove the others, and return the paths written."""
    for kind, path in paths.items():
        if kind in texts:
            write_text(path, texts[kind])
        else:
            with suppress(OSError):
                os.remove(path)  # It would tell of the election as it used to be.
    return {kind: paths[kind] for kind in texts}
