"""Makes a counterexample smaller, one step at a time, for as long as it stays one."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice, permutations
from typing import TypeVar

from fairseats.hunt.common.scope import Find, Question
from fairseats.inputs.ballots import without
from reference.deadline import Deadline
from reference.election import Election
from reference.errors import Undecided
from reference.voters import AdditiveVoter, ApprovalVoter, Exact, RankingVoter, Voter

Key = TypeVar("Key")
Steps = Callable[[Election], Iterable[Election]]
Recheck = Callable[[Election], Find | None]

_SMALL_TOTAL = 60
# The complete searches shrink for at most this much work, to end within the default time limit.
SHRINKING_WORK = 20_000_000


def shrink(find: Find, steps: Steps, recheck: Recheck, deadline: Deadline) -> Find:
    """Take steps until none keeps the failure, or until the deadline ends the shrinking."""
    skipped = 0
    with suppress(Undecided):
        while True:
            deadline.report("shrinking a counterexample")
            # Steps that just failed will probably fail again, so they wait for the next pass.
            for position, election in islice(enumerate(steps(find.election)), skipped, None):
                deadline.check()
                deadline.spend(30 * len(election.voters))
                if smaller := recheck(election):
                    find, skipped = smaller, position
                    break
            else:
                if not skipped:
                    break
                skipped = 0
    return find


def steps_within(question: Question) -> Steps:
    """Return the steps that cannot leave the question's scope."""
    return _fewer_voters if question.voters is None else simpler_ballots


def simpler_ballots(election: Election) -> Iterator[Election]:
    """Merge or shorten ballots, keeping m, K and the total weight."""
    voters = election.voters
    for kept, absorbed in permutations(range(len(voters)), 2):
        weights = [voter.weight for voter in voters]
        weights[kept], weights[absorbed] = weights[kept] + weights[absorbed], 0
        yield reweighted(election, weights)
    for index, voter in enumerate(voters):
        for simpler in _simplifications(voter):
            yield with_voters(election, [*voters[:index], simpler, *voters[index + 1 :]])


def _fewer_voters(election: Election) -> Iterator[Election]:
    """Lower the weights or simplify the ballots, keeping m and K."""
    for weights in smaller_weights([voter.weight for voter in election.voters]):
        yield reweighted(election, weights)
    yield from simpler_ballots(election)


def smaller_elections(election: Election) -> Iterator[Election]:
    """Take away seats, candidates or voters."""
    yield from _fewer_seats_or_candidates(election)
    yield from _fewer_voters(election)
    # Fewer seats mean a larger quota, which a group may reach only if others shrink too.
    for smaller in _fewer_seats_or_candidates(election):
        if smaller.seats != election.seats:
            for weights in _one_lowered([voter.weight for voter in smaller.voters]):
                yield reweighted(smaller, weights)


def smaller_weights(weights: Sequence[Exact]) -> Iterator[Sequence[Exact]]:
    total = int(sum(weights))
    larger_totals = (_SMALL_TOTAL << shift for shift in range(total.bit_length()))
    for smaller in (*range(1, _SMALL_TOTAL), *larger_totals):
        if smaller < total:
            yield apportioned(weights, smaller)
    yield from _one_lowered(weights)


def apportioned(weights: Sequence[Exact], total: int) -> list[int]:
    """Return whole weights with this total, in nearly the same proportions (largest remainders)."""
    old_total = sum(weights)
    whole = [int(weight * total // old_total) for weight in weights]
    by_remainder = sorted(range(len(whole)), key=lambda i: -(weights[i] * total % old_total))
    for index in by_remainder[: total - sum(whole)]:
        whole[index] += 1
    return whole


def with_total(weights: Mapping[Key, Exact], total: int) -> dict[Key, int]:
    """Apportion weights that have keys, and drop those that come to 0."""
    counts = apportioned(list(weights.values()), total)
    return {key: count for key, count in zip(weights, counts, strict=True) if count}


def reweighted(election: Election, weights: Sequence[Exact]) -> Election:
    pairs = zip(election.voters, weights, strict=True)
    return with_voters(election, [replace(voter, weight=weight) for voter, weight in pairs])


def with_voters(election: Election, voters: Iterable[Voter]) -> Election:
    """Replace the voters, merging equal ballots and dropping weightless ones."""
    weights: dict[Voter, Exact] = {}
    for voter in voters:
        ballot = replace(voter, weight=1)
        weights[ballot] = weights.get(ballot, 0) + voter.weight
    merged = (replace(ballot, weight=weight) for ballot, weight in weights.items() if weight)
    return replace(election, voters=tuple(merged))


def restricted(election: Election, kept: Sequence[str]) -> Election:
    """Keep these candidates with their names and costs, and no more seats than they can fill."""
    gone = frozenset(election.candidates).difference(kept)
    voters = tuple(without(voter, gone) for voter in election.voters)
    seats = election.seats and min(election.seats, len(kept))
    names = {c: name for c, name in election.names.items() if c not in gone}
    costs = election.costs and {c: cost for c, cost in election.costs.items() if c not in gone}
    smaller = Election(tuple(kept), voters, seats, names=names, costs=costs, budget=election.budget)
    return with_voters(smaller, voters)


def _one_lowered(weights: Sequence[Exact]) -> Iterator[Sequence[Exact]]:
    for index, weight in enumerate(weights):
        for lighter in _smaller_numbers(weight):
            if sum(weights) - weight + lighter > 0:
                yield [*weights[:index], lighter, *weights[index + 1 :]]


def _smaller_numbers(number: Exact) -> list[int]:
    """Large numbers fall by a proportion, so that shrinking ends soon."""
    options = {0, 1, int(number // 2), int(number * 15 // 16)}
    return sorted(option for option in options if option < number)


def _fewer_seats_or_candidates(election: Election) -> Iterator[Election]:
    seats = election.seats or 1
    for gone in reversed(election.candidates):
        rest = tuple(candidate for candidate in election.candidates if candidate != gone)
        voters = [without(voter, {gone}) for voter in election.voters]
        for fewer in (seats - 1, seats):
            if 1 <= fewer <= len(rest):
                yield with_voters(Election(rest, tuple(voters), fewer), voters)
    if seats > 1:
        yield replace(election, seats=seats - 1)


def _simplifications(voter: Voter) -> Iterator[Voter]:
    if isinstance(voter, RankingVoter):
        for length in range(len(voter.ranks) - 1):
            yield replace(voter, ranks=voter.ranks[:length])
    elif isinstance(voter, AdditiveVoter):
        for values in _smaller_values(voter.values):
            yield replace(voter, values=values)
    elif not isinstance(voter, ApprovalVoter):
        for topics in _smaller_values(voter.topics):
            yield replace(voter, topics=topics)
    for candidate in sorted(voter.mentioned, reverse=True):
        yield without(voter, {candidate})


def _smaller_values(
    pairs: Sequence[tuple[Key, Exact]],
) -> Iterator[tuple[tuple[Key, Exact], ...]]:
    for values in smaller_weights([value for _, value in pairs]):
        yield tuple((key, value) for (key, _), value in zip(pairs, values, strict=True) if value)


def smaller_budgets(election: Election) -> Iterator[Election]:
    """Take away projects, voters or money."""
    costs, budget = election.costs or {}, election.budget or 0
    for gone in reversed(election.candidates if len(costs) > 1 else ()):
        rest = {project: costs[project] for project in election.candidates if project != gone}
        voters = [without(voter, {gone}) for voter in election.voters]
        for left in (budget - costs[gone], budget):
            if left > 0:
                smaller = Election(tuple(rest), tuple(voters), costs=rest, budget=left)
                yield with_voters(smaller, voters)
    yield from _fewer_voters(election)
    # Where a group can only just afford a project, voters must take their money with them.
    for weights in _one_lowered([voter.weight for voter in election.voters]):
        if left := budget * sum(weights) // election.total_weight:
            yield replace(reweighted(election, weights), budget=left)
    for amounts in _less_money([budget, *(costs[project] for project in election.candidates)]):
        if sum(amounts) < budget + sum(costs.values()):
            yield _priced(election, amounts)


def _less_money(amounts: list[Exact]) -> Iterator[list[Exact]]:
    """Lower all in proportion, or one alone, or the largest together, since ties often matter."""
    for smaller in smaller_weights(amounts):
        yield [max(1, amount) for amount in smaller]
    for cap in _smaller_numbers(max(amounts)):
        yield [max(1, min(cap, amount)) for amount in amounts]


def _priced(election: Election, amounts: Sequence[Exact]) -> Election:
    budget, *costs = amounts
    return replace(
        election, costs=dict(zip(election.candidates, costs, strict=True)), budget=budget
    )
