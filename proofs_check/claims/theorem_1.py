import z3

from proofs_check.analytic.sampling import Closeness, below_one, sample
from proofs_check.analytic.strategies import MIXED, elections, seats_of
from proofs_check.claim import Claim
from proofs_check.evidence import Evidence, Example, require
from proofs_check.run import Run
from proofs_check.smt.proving import induct, total
from proofs_check.wording import ballots
from reference.election import Election
from reference.game import best_lottery, paper_game
from reference.instances import example_1
from reference.stability import Lottery, certain, is_stable, stability_ratio
from reference.standard import Standard

claim = Claim(
    id="theorem-1",
    place="Section 1.4, Theorem 1 (existence), proved in Section 2",
    statement="A stable lottery exists for approval voters, ranking voters and any mix of the two.",
    scope="all n, m and K ≤ m",
    trusts=("The minimax theorem for finite zero-sum games.",),
    depends_on=("inequality-3-approval", "inequality-3-ranking"),
)


@claim.step(
    "Summed over voters of either kind, Inequality (3) makes the attacker's mean payoff negative.",
    controls={"a voter may be captured with probability exactly β": {"strictly": False}},
)
def negative_payoff(run: Run, strictly: bool = True) -> Evidence:
    capture, n, weight, chance, beta = z3.Reals("capture n weight pr_captured beta")
    return induct(
        run,
        [total(capture, weight * chance), total(n, weight)],
        each=[weight > 0, chance < beta if strictly else chance <= beta],
        invariant=z3.Or(z3.And(n == 0, capture == 0), capture < beta * n),
        conclusion=z3.Implies(n > 0, capture - beta * n < 0),
    )


@claim.step(
    "If no committee made the payoff negative, no lottery would. So every attack has an answer.",
    controls={"a payoff may be −1": {"least_payoff": -1}},
)
def pure_answer(run: Run, least_payoff: int = 0) -> Evidence:
    mean, chance, payoff = z3.Reals("mean_payoff chance payoff")
    each = [chance >= 0, payoff >= least_payoff]
    return induct(run, [total(mean, chance * payoff)], each=each, invariant=mean >= 0)


@claim.cross_check(
    "On generated mixed elections the game's exact value is negative, and its lottery is stable.",
    controls={"its likeliest committee is stable alone": {"deterministic": True}},
)
def game_value(run: Run, deterministic: bool = False) -> Evidence:
    ratio = "the least stability ratio of any lottery"

    def played(lottery: Lottery) -> Lottery:
        return certain(max(lottery, key=lottery.__getitem__)) if deterministic else lottery

    def check(election: Election) -> Closeness:
        seats, instance, example = seats_of(election), ballots(election), Example(election)
        game = paper_game(election, seats)
        require(game.value < 0, f"the game's value is {game.value} for {instance}", example)
        stable = is_stable(election, played(game.lottery), Standard(seats))
        require(stable, f"the defender's strategy is blocked for {instance}", example)
        least = stability_ratio(election, best_lottery(election, seats).lottery, seats)
        return below_one(Closeness(least, instance, example), ratio)

    scope = "generated elections with m ≤ 6"
    return sample(run, elections(MIXED), check, scope=scope, ratio=ratio, always=[example_1()])
