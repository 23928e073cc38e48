import json
import shutil
from fractions import Fraction
from itertools import combinations_with_replacement
from pathlib import Path
from random import Random

import pytest

import fairseats
from fairseats.hunt.common.scope import Question
from fairseats.hunt.rules import winners as search
from fairseats.hunt.rules.arguments import why_no_winner_fails
from fairseats.hunt.rules.certifying import NoCertificate, certificate
from fairseats.hunt.rules.recheck import tied_winners
from fairseats.hunt.sweep import run_hunt
from reference.axioms import Case, satisfies
from reference.deadline import Deadline
from reference.election import Election
from reference.none_certificate import AXIOMS
from reference.rules import THIELE_FAMILIES, winners
from reference.stability import deviations
from reference.standard import Standard
from reference.voters import ApprovalVoter
from tests.fairseats.hunt.support import hunt, replayed
from tests.support import ROOT, fairseats_command

ODD = ",".join(f"1/{2 * place + 1}" for place in range(9))
HALVING = ",".join(f"1/{2**place}" for place in range(9))
HARMONIC = ",".join(f"1/{place + 1}" for place in range(9))


def random_question(random, m, seats, voters):
    """The scores may rise, or be 0 anywhere, so that no argument for PAV is taken on trust."""
    options = [0, 1, 1, 2, Fraction(1, 2), Fraction(1, 3), Fraction(1, 5)]
    scores = [random.choice(options) for _ in range(m)]
    if random.randint(0, 1):
        scores = [1] + [Fraction(score, place) for place, score in enumerate(scores[1:], 2)]
    rule, quota = random.choice(THIELE_FAMILIES), random.choice(["hare", "droop"])
    axiom = random.choice(AXIOMS)
    return Question(
        "rule", "approval", m, seats, voters, rule, quota, axiom=axiom, scores=tuple(scores)
    )


def fails(question, election, winner):
    return not satisfies(question.axiom, Case(election, winner, question.standard))


def some_profile_fails(question):
    names = question.candidates
    ballots = map(ApprovalVoter, [frozenset(), *deviations(names, len(names))])
    for profile in combinations_with_replacement(ballots, question.voters):
        election = Election(names, profile)
        tied = winners(election, question.rule, question.seats, question.scores)
        if any(fails(question, election, winner) for winner in tied):
            return True
    return False


@pytest.mark.parametrize(
    "sizes", [(3, 1, 3), (3, 2, 2), (3, 2, 4), (4, 1, 2), (4, 2, 2), (4, 3, 2), (5, 2, 1)], ids=str
)
def test_random_scores_agree_with_trying_every_profile(sizes):
    random, results = Random(str(sizes)), set()
    for _ in range(40):
        question = random_question(random, *sizes)
        result = run_hunt(question, None)["result"]
        assert result == ("found" if some_profile_fails(question) else "none"), question
        results.add(result)
    assert results == {"found", "none"}


@pytest.mark.parametrize("sizes", [(3, 1), (4, 2), (4, 3), (5, 3), (6, 3), (5, 4)], ids=str)
def test_a_none_has_a_certificate_and_a_find_has_not(sizes):
    random, arguments = Random(str(sizes)), 0
    for _ in range(50):
        question = random_question(random, *sizes, None)
        if why_no_winner_fails(question, Deadline()):
            assert search._search(question, Deadline()).result == "none", question
            arguments += 1
        if run_hunt(question, None)["result"] == "none":
            assert certificate(question, Deadline())["cases"]
        else:
            with pytest.raises(NoCertificate):
                certificate(question, Deadline())
    assert arguments


def test_leaving_out_idle_candidates_hides_no_fair_winner_and_adds_no_winner():
    random = Random(0)
    for _ in range(300):
        question = random_question(random, 6, random.randint(1, 3), None)
        ballots = [random.sample("abcd", random.randint(0, 4)) for _ in range(random.randint(1, 4))]
        election = Election.from_approvals(ballots, candidates="abcdef")
        arguments = election, question.rule, question.seats, question.scores, Deadline()
        listed, everyone = tied_winners(*arguments), winners(*arguments)
        assert set(listed) <= set(everyone)
        all_fail = all(fails(question, election, winner) for winner in everyone)
        assert all(fails(question, election, winner) for winner in listed) == all_fail, question


@pytest.mark.parametrize(
    ("words", "none", "found", "failing"),
    [
        (f"thiele --scores {ODD} --axiom pjr", "-m 6 -k 1..3", "-m 6 -k 4", "some"),
        (f"thiele --scores {HALVING} --axiom ejr+", "-m 6 -k 1..4", "-m 6 -k 5", "some"),
        (f"seqthiele --scores {HALVING} --axiom jr", "-m 8 -k 1..6", "-m 8 -k 7", "all"),
        (f"revseqthiele --scores {HARMONIC} --axiom jr", "-m 8 -k 1..8", "-m 9 -k 3", "all"),
    ],
)
def test_the_least_sizes_at_which_known_rules_fail(words, none, found, failing):
    assert hunt(f"rule {words} {none}")["result"] == "none"
    row = hunt(f"rule {words} {found}")
    election, scores = fairseats.read(row["file"]), list(map(Fraction, row["scores"]))
    winner = frozenset(row["committee"])
    assert winner in winners(election, row["rule"], row["k"], scores)
    assert not satisfies(row["axiom"], Case(election, winner, Standard(row["k"])))
    assert row["tied_winners_blocked"] == failing
    assert replayed(row).code == 1
    assert hunt("replay", row["file"])["committee"] == row["committee"]


@pytest.mark.parametrize(
    ("named", "family"),
    [
        ("pav", "thiele --scores 6,3,2"),
        ("seqpav", "seqthiele --scores 1,0.5,1/3"),
        ("av", "thiele --scores 1,1,1"),
        ("cc", "thiele --scores 1,0"),
    ],
)
def test_a_named_rule_is_a_case_of_its_family(named, family):
    def results(rule):
        cells = hunt(f"rule {rule} -m 5 -k 2..3 --axiom {','.join(AXIOMS)}")["cells"]
        return [(cell["axiom"], cell["result"], cell.get("tied_winners_blocked")) for cell in cells]

    assert results(named) == results(family)


@pytest.mark.parametrize(("shift", "result"), [(-1, "none"), (0, "found"), (1, "found")])
def test_a_difference_in_the_thirtieth_place_decides(shift, result):
    second = 1 + Fraction(shift, 10**30)
    assert hunt(f"rule thiele --scores 1,{second} --axiom jr -m 3 -k 2")["result"] == result


def test_a_results_file_keeps_the_scores_apart():
    shutil.copy(ROOT / "tests" / "stored" / "hunt-1.jsonl", "r.jsonl")
    for scores, result in 2 * [("1,1", "found"), ("1,1/2", "none")]:
        assert hunt(f"rule thiele --scores {scores} -m 3 -k 2 -o r.jsonl")["result"] == result
    stored = map(json.loads, Path("r.jsonl").read_text().splitlines())
    assert [row["scores"] for row in stored if "scores" in row] == [["1", "1"], ["1", "1/2"]]


def test_each_axiom_that_is_named_is_hunted():
    outcome = fairseats_command("hunt", "rule", "cc", "--axiom=pjr", "--axiom=jr", "-m4", "-k3")
    rows = [line.split()[:5] for line in outcome.out.splitlines()]
    assert outcome.code == 1
    assert ["pjr", "4", "any", "3", "found"] in rows
    assert ["jr", "4", "any", "3", "none"] in rows


@pytest.mark.parametrize(
    ("words", "is_short"),
    [
        ("thiele --scores 1,1/2", True),
        ("thiele --scores 1,1/2,0", False),
        ("thiele --scores 1,1/2,1/3", False),
        ("revseqthiele --scores 1,1/2,1/3", True),
    ],
)
def test_a_list_of_scores_that_may_have_been_meant_to_go_on_gets_a_notice(words, is_short):
    outcome = fairseats_command("hunt", "rule", *words.split(), "-m4", "-k3")
    assert ("taken as 0" in outcome.err) == is_short
    assert "then 0" in outcome.out


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("thiele", "needs scores"),
        ("pav --scores 1", "take scores, and not pav"),
        ("phragmen --scores 1", "take scores"),
        ("thiele --scores 1,-1/2", "negative"),
        ("thiele --scores 0,0", "above 0"),
        ("thiele --scores 1,,2", "must be a number"),
        ("thiele --scores 1,1/2,...", "write out"),
        ("thiele --scores 1,nan", "must be a number"),
        ("thiele --scores 1,1/0", "divides by zero"),
        ("thiele --scores 1,1e-50", "40 digits"),
        ("thiele --scores 1 --axiom psc", "only for rankings"),
        ("pav --examples 5", "complete"),
        ("pav --axiom jr,pjr -n 1..6000", "at most 10,000 cells"),
        ("pav --axiom core,jr --epsilon 1", "only the core"),
    ],
)
def test_a_question_that_makes_no_sense_is_refused(words, cause):
    outcome = fairseats_command("hunt", "rule", *words.split(), "-m3", "-k2")
    assert outcome.code == 2
    assert cause in outcome.err
