"""Check one file. A job carries all it needs, as a worker may share no disk with the client."""

import json
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from fairseats.batch.settings import Settings
from fairseats.checking import check_request
from fairseats.formats import read
from fairseats.formats.messages import in_file
from fairseats.notices import notices_to
from fairseats.outcomes import split_committee
from fairseats.verdict import Verdict
from proofs_check.deadline import Deadline
from reference.election import Election
from reference.errors import InputError


@dataclass(frozen=True)
class Job:
    """`outputs` maps "certificate" and "html", where wanted, to their paths on the client."""

    file: str
    content: bytes = field(repr=False)
    settings: Settings
    outputs: dict[str, str]
    verify_command: str | None


@dataclass(frozen=True)
class Answer:
    """The keys of the file's line, and the text of each output that could be made."""

    keys: dict[str, Any]
    texts: dict[str, str] = field(default_factory=dict)


def check_file(job: Job) -> Answer:
    """Any failure is this file's answer, so that it does not stop the others."""
    notices: list[str] = []
    with TemporaryDirectory(prefix="fairseats-") as folder:
        # Reading a copy also ties the verdict to the very bytes whose digest is recorded.
        copy = Path(folder, Path(job.file).name)
        try:
            copy.write_bytes(job.content)
            with notices_to(notices.append):
                verdict = _check(copy, job.settings)
                answer = Answer(_keys(verdict), _texts(job, verdict))
        except InputError as error:
            answer = Answer({"error": str(error).replace(str(copy), job.file)})
        except Exception as error:
            answer = _crash(job, f"{type(error).__name__}: {error}")
    answer.keys["notices"] = [text.removeprefix(f"{copy}: ") for text in notices]
    return answer


def lost(job: Job) -> Answer:
    return _crash(job, "its worker died on every try, perhaps for lack of memory")


def _crash(job: Job, cause: str) -> Answer:
    return Answer(
        {"error": f"{job.file}: internal error: {cause}", "internal": True, "notices": []}
    )


def _check(path: Path, settings: Settings) -> Verdict:
    deadline = Deadline(settings.time_limit)
    election = read(path, **settings.reading)
    with in_file(path):
        return check_request(
            election,
            _outcome(election, settings),
            seats=settings.seats,
            max_size=settings.max_size,
            epsilon=settings.epsilon,
            quota=settings.quota,
            costs=settings.costs,
            ratio=settings.ratio,
            method=settings.method,
            deadline=deadline,
        )


def _outcome(election: Election, settings: Settings) -> Any:
    if settings.committee is not None:
        return split_committee(election, settings.committee)
    if settings.lottery is not None:
        return [(sorted(members), chance) for members, chance in settings.lottery.items()]
    return None


def _keys(verdict: Verdict) -> dict[str, Any]:
    keys = verdict.to_json()
    if verdict.blocker is not None:
        keys["blocker_names"] = [verdict.election.names.get(c, c) for c in verdict.blocker]
    return keys


def _texts(job: Job, verdict: Verdict) -> dict[str, str]:
    texts, command = {}, None
    if "certificate" in job.outputs and verdict.certified:
        texts["certificate"] = json.dumps(verdict.certificate, ensure_ascii=False) + "\n"
        command = job.verify_command
    if "html" in job.outputs:
        from fairseats.pages.report import render

        texts["html"] = render(verdict.election, verdict, source=job.file, verify_command=command)
    return texts
