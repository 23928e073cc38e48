"""Runs a solver on many elections, here or on a cluster, and shrinks its first failure."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from time import monotonic, time

from fairseats.basics.notices import notices_to
from fairseats.basics.text import counted, joined
from fairseats.committees.core import is_guaranteed
from fairseats.hunt.common.scope import Find, HuntResult
from fairseats.hunt.common.shrinking import shrink, smaller_budgets, smaller_elections
from fairseats.hunt.generators.elections import ElectionGenerator
from fairseats.hunt.solvers.answers import Answer
from fairseats.hunt.solvers.calling import (
    CannotStart,
    FunctionSolver,
    ProgramSolver,
    Solver,
    SolverFailure,
)
from fairseats.hunt.solvers.coarse_shrinking import shrink_coarsely
from fairseats.hunt.solvers.plain import plain_elections
from fairseats.hunt.solvers.profiles import ORDER, Profiles
from fairseats.hunt.solvers.properties import RequiredProperty
from fairseats.parallel.runner import running
from reference.deadline import Deadline
from reference.election import Election
from reference.errors import InputError, Undecided

_BATCH_SIZE = 250
_MOST_HANGS = 20
_LEAST_WAIT_SECONDS = 0.5
_ADVICE_WORK = 10_000_000
# With 30 ballots this is 1,000 calls of a function, or 500 of a program, which is slower to call.
_SHRINKING_WORK = {FunctionSolver: 900_000, ProgramSolver: 450_000}
# A user's own election is shrunk for so many calls at most, and each check for so much work.
_MOST_CALLS = 2_000
_CHECK_WORK = 2_000_000
_GIVEN_WORK = 60_000_000
_FLAKY = "Run afresh, it passed: its answer depends on chance or on earlier calls."
_HEADINGS = {
    "crash": "The solver crashed",
    "hang": "The solver hung",
    "malformed": "The solver's answer is malformed",
}


@dataclass(frozen=True)
class PropertyTest:
    """The solver must have the property on so many examples, and answer within the call limit."""

    solver: Solver
    generator: ElectionGenerator | Profiles
    required: RequiredProperty
    call_limit: float
    examples: int
    seed: int


@dataclass(frozen=True)
class _BatchResult:
    """So many examples passed in a row. The next gave `find`, or was stopped for a reason."""

    passed: int
    find: Find | None = None
    stop: str | None = None


def hunt(
    test: PropertyTest, deadline: Deadline, workers: int | None, scheduler: str | None
) -> HuntResult:
    """Return the failure with the lowest number, however the work was shared."""
    here = scheduler is None and workers in (None, 1)
    size = test.examples if here else _BATCH_SIZE
    starts = range(0, test.examples, size)
    batches = (range(start, min(start + size, test.examples)) for start in starts)
    end = time() + deadline.remaining()
    task = partial(_run_batch, test, end, deadline.report if here else None)
    passed, exhaustive = 0, isinstance(test.generator, Profiles)
    with running(task, batches, if_lost=_lost, workers=workers, scheduler=scheduler) as finished:
        for batch in _in_order(finished):
            passed += batch.passed
            deadline.report(f"{counted(passed, 'election')} passed")
            if batch.find and exhaustive:
                argument = f"profile {passed + 1:,} is the first to fail ({ORDER})"
                return HuntResult("found", argument, batch.find, {"tried": passed + 1})
            if batch.find:
                argument = f"generated election {passed + 1:,} failed, and was shrunk"
                result = HuntResult("found", argument, batch.find, {"tried": passed + 1})
                return result.with_shrinking_cut_short() if deadline.expired() else result
            if batch.stop:
                argument = f"{batch.stop} after {counted(passed, 'election')} had passed"
                return HuntResult("undecided", argument, keys={"tried": passed})
    if isinstance(test.generator, Profiles):
        argument = f"every answer was checked exactly, on {counted(passed, 'profile')}"
        return HuntResult("none", argument, keys={"tried": passed})
    kinds = joined(test.generator.kinds)
    argument = f"every answer was checked exactly, on {counted(passed, 'election')} ({kinds})"
    return HuntResult("passed", argument, keys={"tried": passed})


def replay(test: PropertyTest, election: Election, deadline: Deadline) -> HuntResult:
    runner = _Runner(test, deadline)
    try:
        find = runner.failure(election)
        if find:
            runner.require_start(find)
    except Undecided as stop:
        return HuntResult("undecided", str(stop))
    finally:
        test.solver.stop()
    argument = "the solver was run once, and its answer checked exactly"
    if find is None:
        return HuntResult("passed", argument)
    return HuntResult("found", argument, runner.with_advice(find))


def shrink_given(test: PropertyTest, find: Find, deadline: Deadline) -> HuntResult | None:
    """Return a smaller election on which the solver fails as on a user's own, if there is one."""
    election = replace(find.election, title=None, place=None, year=None)
    sizes = ElectionGenerator("approval", range(1, len(election.candidates) + 1), fillable=True)
    if "priceable" not in test.required.axioms or election not in sizes:
        sizes = replace(sizes, fillable=False)
    work = deadline.for_work(_GIVEN_WORK)
    runner = _Runner(replace(test, generator=sizes), deadline)
    try:
        small = runner.shrunk(replace(find, election=election), work)
    finally:
        test.solver.stop()
    if small.election == election:
        return None
    result = HuntResult("found", "the election was then shrunk", runner.with_advice(small))
    if deadline.expired():
        return result.with_shrinking_cut_short()
    if work.expired():
        return replace(result, argument=f"{result.argument}, as far as the limit on work allowed")
    return result


@dataclass
class _Runner:
    test: PropertyTest
    deadline: Deadline
    _slowest_call: float = 0

    def failure(self, election: Election, seconds: float | None = None) -> Find | None:
        """Run the solver, which may not see a recorded result, and return how it fails."""
        election = replace(election, winners=None)
        try:
            answer = self._call(election, seconds or self.test.call_limit)
        except SolverFailure as failure:
            how, *quoted = f"{_HEADINGS[failure.kind]}: {failure}".split("\n  ")
            summary = (how, *(f"  {line}" for line in quoted)) if quoted else (f"{how}.",)
            return Find(election, summary, {"failure": failure.kind, "detail": str(failure)})
        return self.test.required.violation(election, answer, self.deadline)

    def require_start(self, find: Find) -> None:
        """Refuse a program that crashes on plain elections too. A function has at least loaded."""
        if find.keys["failure"] != "crash" or not isinstance(self.test.solver, ProgramSolver):
            return
        for election in plain_elections(find.election):
            try:
                self._call(election, self.test.call_limit)
                return
            except SolverFailure as failure:
                if failure.kind != "crash":
                    return
        cause = find.keys["detail"]
        raise CannotStart(f"the program cannot start: even on the plainest elections, {cause}")

    def shrunk(self, find: Find, work: Deadline | None = None) -> Find:
        """Shrink within the generator's sizes, keeping to one kind of failure and to its axiom.

        `work` limits the shrinking of a user's own election, which may be of any size.
        """
        sizes = self.test.generator
        if isinstance(sizes, Profiles):
            return self._noting_if_flaky(find)
        steps = smaller_budgets if self.test.required.standard.costs else smaller_elections
        kind, seconds, hangs = find.keys["failure"], self.test.call_limit, 0
        if kind == "hang":
            # Each step that still hangs costs a whole wait, so such steps are short and few.
            seconds = min(seconds, max(_LEAST_WAIT_SECONDS, 10 * self._slowest_call))
        required = self.test.required
        if "axiom" in find.keys:
            required = replace(required, axioms=(find.keys["axiom"],))
        judge = replace(self, test=replace(self.test, required=required))

        def fails_alike(election: Election) -> Find | None:
            nonlocal hangs
            if hangs == _MOST_HANGS or election not in sizes:
                return None
            if work is None:
                smaller = judge.failure(election, seconds)
            else:
                smaller = judge._failure_if_quick(election, seconds, work)
            if smaller and smaller.keys["failure"] == "hang":
                hangs += 1
            return smaller if smaller and smaller.keys["failure"] == kind else None

        small = find if work is None else shrink_coarsely(find, fails_alike, work)
        small = shrink(small, steps, fails_alike, work or self._limit_on_steps())
        if kind != "hang":
            return judge._noting_if_flaky(small)
        with suppress(Undecided):
            if small is not find and (after_full_wait := self.failure(small.election)):
                return after_full_wait
        return find

    def with_advice(self, find: Find) -> Find:
        """Say so if a committee was blocked where every committee is."""
        if find.keys["failure"] != "blocked" or "committee" not in find.keys:
            return find
        required = replace(self.test.required, axioms=("core",))
        search = self.deadline.for_work(_ADVICE_WORK)
        if is_guaranteed(find.election, required.standard):
            return find
        with suppress(Undecided):
            if required.satisfying_outcome(find.election, search) is None:
                advice = "No committee is stable here: return a lottery, or None (null) to say so."
                if required.standard.costs:
                    advice = "No selection is stable here: return None (null) to say so."
                return replace(find, summary=(*find.summary, advice))
        return find

    def _limit_on_steps(self) -> Deadline:
        """Count only the shrinking's own work, which grows with the ballots of each call."""
        steps = Deadline(self.deadline.remaining(), self.deadline.report)
        return steps.for_work(_SHRINKING_WORK[type(self.test.solver)])

    def _failure_if_quick(self, election: Election, seconds: float, work: Deadline) -> Find | None:
        """Pass over a part of a large election on which the answer is hard to judge."""
        work.spend(_GIVEN_WORK // _MOST_CALLS)
        work.check()
        step = work.for_work(_CHECK_WORK + 100 * len(election.voters))
        with suppress(Undecided):
            return replace(self, deadline=step).failure(election, seconds)
        return None

    def _noting_if_flaky(self, find: Find) -> Find:
        """Say so if a replay will pass: a new process forgets what earlier calls left behind."""
        self.test.solver.stop()
        with suppress(Undecided):
            if self.failure(find.election) is None:
                return replace(find, summary=(*find.summary, _FLAKY))
        return find

    def _call(self, election: Election, seconds: float) -> Answer:
        self.test.solver.start(self.deadline)
        started = monotonic()
        with notices_to(lambda _: None):  # Or rounded probabilities would earn one per election.
            answer = self.test.solver.solve(election, seconds, self.deadline)
        self._slowest_call = max(self._slowest_call, monotonic() - started)
        try:
            self.test.required.require_form(election, answer)
        except InputError as error:
            raise SolverFailure("malformed", str(error)) from None
        return answer


def _run_batch(
    test: PropertyTest, end: float, report: Callable[[str], None] | None, numbers: range
) -> _BatchResult:
    """Try these examples until `end`, the user's time limit by the clock that processes share."""
    deadline = Deadline(max(0, end - time()), report)
    runner = _Runner(test, deadline)
    passed = 0
    try:
        for number in numbers:
            deadline.check()
            deadline.report(f"election {number + 1:,} of {test.examples:,}")
            if find := runner.failure(test.generator.example(test.seed, number)):
                if number == 0:  # A later failure counts only if this example was answered.
                    runner.require_start(find)
                return _BatchResult(passed, runner.with_advice(runner.shrunk(find)))
            passed += 1
    except Undecided as stop:
        return _BatchResult(passed, stop=str(stop))
    finally:
        test.solver.stop()
    return _BatchResult(passed)


def _lost(numbers: range) -> _BatchResult:
    return _BatchResult(0, stop="a worker died each time")


def _in_order(finished: Iterator[tuple[range, _BatchResult]]) -> Iterator[_BatchResult]:
    early, due = {}, 0
    for numbers, batch in finished:
        early[numbers.start] = numbers.stop, batch
        while due in early:
            due, batch = early.pop(due)
            yield batch
