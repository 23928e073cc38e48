from fractions import Fraction
from random import Random

from proofs_check.analytic.sampling import sample
from proofs_check.analytic.strategies import MIXED, elections, seats_of
from proofs_check.claim import Claim
from proofs_check.evidence import Evidence, Example, Status, computed, require
from proofs_check.run import Run
from proofs_check.wording import ballots, listed, odds
from reference.election import Election
from reference.instances import example_1
from reference.mwu import multiplicative_weights, round_limit
from reference.polling import Census, Comparison, Survey
from reference.stability import certain, deviations, is_stable, stability_ratio
from reference.standard import Standard
from reference.voters import Committee, prefers

claim = Claim(
    id="mwu",
    place="Section 1.4, Theorem 1 (the algorithm), outlined in Section 2.5",
    statement="Multiplicative weights over the deviations gives an ε-approximately L-stable "
    "lottery, with a number of questions to voters that does not grow with n.",
    scope="the constants of this package, since the paper gives none",
    depends_on=("claim-2",),
)

_EPSILON = Fraction(1, 10)

# Example 1 with cycles of six. Every committee has a ratio of 5/4 or more, so none meets ε alone.
_LONG_CYCLES = Election.from_rankings(
    [list(cycle[at:] + cycle[:at]) for cycle in ("abcdef", "ghijkl") for at in range(6)], seats=3
)


@claim.step(
    "The code's lottery meets ε by enumeration, within the number of rounds that it promises.",
    controls={"voters answer no to every question": {"answer": lambda *_: False}},
)
def meets_epsilon(run: Run, answer: Comparison = prefers) -> Evidence:
    def check(election: Election) -> None:
        seats, weights = seats_of(election), [voter.weight for voter in election.voters]
        for size in sorted({1, seats}):
            poll = Census(election.voters, answer, weights, run.deadline.check)
            result = multiplicative_weights(
                election.candidates, seats, _EPSILON, poll, Random(run.seed), max_size=size
            )
            where, example = f"L = {size}, {ballots(election)}", Example(election)
            met = is_stable(election, result.lottery, Standard(seats, size, _EPSILON))
            require(met, f"{odds(result.lottery)} misses ε for {where}", example)
            experts = sum(1 for _ in deviations(election.candidates, size))
            promised = round_limit(experts, seats, size, _EPSILON)
            require(result.rounds <= promised, f"{result.rounds} rounds for {where}", example)

    scope = f"generated elections with m ≤ 12 and ε = {_EPSILON}"
    return sample(run, elections(MIXED), check, scope=scope, always=[example_1(), _LONG_CYCLES])


@claim.step(
    "With sampling, more copies of the same voters meet ε without needing more questions.",
    controls={"everybody is asked": {"kind": Census}},
)
def questions_level_off(run: Run, kind: type[Census] | type[Survey] = Survey) -> Evidence:
    election, standard = _LONG_CYCLES, Standard(3, 1, _EPSILON)
    questions: dict[int, int] = {}
    for copies in (2**2, 2**8, 2**24):

        def answer(voter: int, t: Committee, s: Committee, copies: int = copies) -> bool:
            return prefers(election.voters[voter // copies], t, s)

        n = copies * len(election.voters)
        poll = kind(range(n), answer, tick=run.deadline.check)
        result = multiplicative_weights(
            election.candidates, 3, _EPSILON, poll, Random(run.seed), max_size=1
        )
        require(is_stable(election, result.lottery, standard), f"ε is missed at n = {n}")
        questions[n] = result.questions
        counts = listed(f"{asked:,} at n = {voters:,}" for voters, asked in questions.items())
        require(result.questions <= 4 * min(questions.values()), f"the questions grow: {counts}")
    scope = f"sampled runs up to n = {max(questions):,}"
    return Evidence(Status.TESTED, "sampling", scope, f"The questions asked were {counts}.")


@claim.erratum(
    "The text promises stable lotteries in polynomial time, but the algorithm's are only "
    "ε-approximately stable.",
    place="Section 1.5 and the start of Section 2.5",
    repair="Say ε-approximately stable, as Theorem 1 does. No ε > 0 implies stability.",
    controls={"the committee {a, b, c} shows it too": {"chosen": "abc"}},
)
def only_approximate(run: Run, chosen: str = "ade") -> Evidence:
    election = example_1()
    ratio = stability_ratio(election, certain(chosen), 3)
    require(ratio == 1, f"its ratio is {ratio}")
    require(not is_stable(election, certain(chosen), Standard(3)), "it is stable")
    return computed(
        "In Example 1, {a, d, e} has ratio exactly 1: it is blocked, yet meets every ε > 0.",
        Example(election, frozenset(chosen)),
    )


claim.misprint(
    "The theorem does not say that its algorithm is randomised.",
    place="Theorem 1",
    repair="The running time is expected, and with sampled voters the result is right only with "
    "high probability.",
)
claim.misprint(
    "For ε-approximate stability the text points to Definition 3.",
    place="The start of Section 2.5",
    repair="It is Definition 4.",
)
