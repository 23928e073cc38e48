"""Checks one file. A job carries all it needs, as a worker may share no disk with the client."""

import json
from dataclasses import dataclass, field
from typing import Any

from fairseats.basics.files import is_lack_of_room
from fairseats.basics.notices import Notice, announce, notice, notices_to
from fairseats.batch.files import ElectionFiles, WorkerCopy
from fairseats.batch.first_release import FIRST_RELEASE, is_named_as_table, is_read_alike
from fairseats.batch.settings import Settings
from fairseats.checking.deciding import decide, with_eligible_verdict
from fairseats.checking.request import Request
from fairseats.checking.verdict import Verdict, ignores_prices
from fairseats.inputs.outcomes import split_committee
from fairseats.inputs.parsing.messages import about
from fairseats.inputs.reading import read_pinned
from fairseats.parallel.results import Row
from fairseats.reports.notices import about_request
from reference.deadline import Deadline
from reference.election import Election
from reference.errors import InputError

_LATER_KEYS = (
    *("standard", "spent", "overspent", "costs_ignored"),
    *("among_eligible", "reconstruction", "caveats"),
)


@dataclass(frozen=True)
class Job:
    """Asks for one file to be checked.

    `outputs` maps "certificate" and "html", where wanted, to their paths on the client. `earlier`
    is a result of an earlier release, which may only need completing.
    """

    files: ElectionFiles
    settings: Settings
    outputs: dict[str, str]
    verify_command: str | None
    earlier: Row | None = None

    @property
    def file(self) -> str:
        return self.files.election


@dataclass(frozen=True)
class FileResult:
    """Holds the keys of the file's line, and the text of each output that could be made."""

    keys: dict[str, Any]
    texts: dict[str, str] = field(default_factory=dict)
    kept: bool = False


def check_file(job: Job) -> FileResult:
    """Check the file. A failure becomes its result, so that it does not stop the others."""
    try:
        with job.files.copied(job.settings.weights) as copy:
            return _result_of(job, copy)
    except Exception as error:
        if isinstance(error, OSError) and is_lack_of_room(error):
            cause = f"{job.file}: a temporary file: cannot write: {error.strerror}"
            return FileResult({"error": cause, "notices": []})
        return _crash(job, f"{type(error).__name__}: {error}")


def lost(job: Job) -> FileResult:
    return _crash(job, "its worker died on every try, perhaps for lack of memory")


def _crash(job: Job, cause: str) -> FileResult:
    return FileResult(
        {"error": f"{job.file}: internal error: {cause}", "internal": True, "notices": []}
    )


def _result_of(job: Job, copy: WorkerCopy) -> FileResult:
    settings, deadline = job.settings, Deadline(job.settings.time_limit)
    notices: list[Notice] = []

    def note(given: Notice) -> None:
        notices.append(Notice(copy.in_users_terms(given.beside(str(copy.path))), given.topic))

    try:
        with notices_to(note):
            election, words = read_pinned(
                copy.path, **{**settings.reading, "weights": copy.weights}
            )
            earlier, texts = job.earlier, list(map(str, notices))
            if settings.axioms and (election.city_rules.caps or election.city_rules.minimum_score):
                earlier = None  # Its witnesses were not held against the city's rules.
            with about(copy.path):
                request = settings.options.request(election, _outcome(election, settings))
                announce(*about_request(request))
                if earlier is not None and is_read_alike(earlier, election, texts):
                    result = _completed(earlier, request, deadline)
                else:
                    result = _checked(job, request, deadline, notices)
            if words or is_named_as_table(job.file):
                result.keys["read_as"] = words
    except InputError as error:
        result = FileResult({"error": copy.in_users_terms(str(error))})
    result.keys["notices"] = list(map(str, notices))
    return result


def _checked(job: Job, request: Request, deadline: Deadline, notices: list[Notice]) -> FileResult:
    settings = job.settings
    axioms = _axioms(request, settings, deadline) if settings.axioms else {}
    election, lottery, standard = request.election, request.lottery, request.standard
    verdict = decide(
        election,
        lottery,
        standard,
        method=settings.method,
        ratio=settings.ratio,
        also_eligible=True,
        deadline=deadline,
    )
    keys = _keys(verdict)
    caveats = dict.fromkeys([*keys["caveats"], *axioms.get("caveats", ())])
    keys = {**keys, **axioms, "caveats": list(caveats)}
    return FileResult(keys, _texts(job, verdict, deadline, notices))


def _completed(earlier: Row, request: Request, deadline: Deadline) -> FileResult:
    """Add the keys that an earlier release lacked, and keep its verdict."""
    blockers: Row = {k: tuple(earlier[k]) for k in ("blocker", "ratio_blocker") if k in earlier}
    verdict = Verdict(status=earlier["verdict"], **vars(request), **blockers)
    all_keys = _keys(with_eligible_verdict(verdict, deadline))
    keys = {key: value for key, value in all_keys.items() if key in _LATER_KEYS}
    if earlier["version"] == FIRST_RELEASE:
        keys["decided_by"] = FIRST_RELEASE
    return FileResult({**earlier, **keys}, kept=True)


def _outcome(election: Election, settings: Settings) -> Any:
    if settings.committee is not None:
        return split_committee(election, settings.committee)
    if settings.lottery is not None:
        return [(sorted(members), chance) for members, chance in settings.lottery.items()]
    return None


def _axioms(request: Request, settings: Settings, deadline: Deadline) -> dict[str, Any]:
    """Judge the axioms. One that does not apply is no error, as a batch mixes kinds of file."""
    from fairseats.axiom_checks.evaluation import evaluate, with_eligible_verdicts
    from fairseats.axiom_checks.request import split_applicable
    from fairseats.reports.axiom_reasons import why_left_out
    from fairseats.reports.findings import Findings

    names, left_out = split_applicable(request, settings.axioms)
    for name, domain in left_out.items():
        notice(f"{name} is left out: it is {why_left_out(domain)}")
    half = deadline.at_most(deadline.remaining() / 2)
    decided = evaluate(request, names, ratio=settings.ratio, method=settings.method, deadline=half)
    keys = Findings.of(request, with_eligible_verdicts(request, decided, half), left_out).to_json()
    return {key: keys[key] for key in ("axioms", "left_out", "caveats")}


def _keys(verdict: Verdict) -> dict[str, Any]:
    keys, election = verdict.to_json(), verdict.election
    if verdict.blocker is not None:
        keys["blocker_names"] = [election.names.get(c, c) for c in verdict.blocker]
    if ignores_prices(verdict):
        keys["costs_ignored"] = True
    return keys


def _texts(job: Job, verdict: Verdict, deadline: Deadline, notices: list[Notice]) -> dict[str, str]:
    texts, command = {}, None
    if "certificate" in job.outputs and verdict.certified:
        texts["certificate"] = json.dumps(verdict.certificate, ensure_ascii=False) + "\n"
        command = job.verify_command
    if "html" in job.outputs:
        from fairseats.reports.outcome.follow_up import FollowUpChecks
        from fairseats.reports.outcome.report import render

        texts["html"] = render(
            verdict.election,
            verdict,
            source=job.file,
            verify_command=command,
            notices=list(notices),
            follow_up=FollowUpChecks(verdict, deadline),
        )
    return texts
