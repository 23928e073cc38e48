import json
import shutil
from itertools import combinations_with_replacement, product
from pathlib import Path

import pytest

import fairseats
from fairseats.hunt.common.scope import Question
from fairseats.hunt.rules import winners as rules
from fairseats.hunt.sweep import run_hunt
from reference.axioms import NAMES, Case, satisfies
from reference.deadline import Deadline
from reference.election import Election
from reference.rules import RULES, winners
from reference.stability import deviations
from reference.standard import Standard
from reference.voters import ApprovalVoter, RankingVoter
from tests.fairseats.hunt.support import hunt, replayed
from tests.support import ROOT, fairseats_command

FOR_APPROVALS = [name for name in NAMES if name not in ("psc", "core")]


def failing_winners(election, rule, axiom, standard):
    tied = winners(election, rule, standard.seats)
    return [not satisfies(axiom, Case(election, winner, standard)) for winner in tied]


@pytest.mark.parametrize(
    ("rule", "axiom", "m", "seats", "quota", "failing"),
    [
        ("av", "jr", 4, 3, "hare", "all"),
        ("av", "jr", 3, 2, "hare", "some"),
        ("av", "ejr", 3, 2, "droop", "all"),
        ("cc", "pjr", 4, 3, "hare", "all"),
        ("cc", "pjr+", 5, 3, "droop", "all"),
        ("cc", "fjr", 5, 3, "hare", "all"),
        ("cc", "pareto", 3, 2, "hare", "some"),
        ("cc", "psc", 4, 2, "hare", "all"),
        ("cc", "psc", 9, 1, "droop", "all"),
        ("cc", "psc", 12, 8, "hare", "all"),
        ("seqpav", "ejr+", 7, 5, "droop", "all"),
        ("seqpav", "pareto", 4, 2, "hare", "all"),
        ("pav", "priceable", 5, 3, "hare", "all"),
    ],
)
def test_a_find_fails_by_the_definitions_and_replays(rule, axiom, m, seats, quota, failing):
    row = hunt(f"rule {rule} --axiom {axiom} -m {m} -k {seats} --quota {quota}")
    election, standard = fairseats.read(row["file"]), Standard(seats, quota=quota)
    assert (len(election.candidates), row["axiom"]) == (m, axiom)
    assert frozenset(row["committee"]) in winners(election, rule, seats)
    assert not satisfies(axiom, Case(election, frozenset(row["committee"]), standard))
    truth = "all" if all(failing_winners(election, rule, axiom, standard)) else "some"
    assert row["tied_winners_blocked"] == truth == failing
    assert replayed(row).json["axioms"][axiom]["witness"] == row["witness"]
    assert hunt("replay", row["file"])["witness"] == row["witness"]


def test_sequential_pav_first_fails_jr_with_six_seats():
    cells = hunt("rule seqpav --axiom jr -m 100 -k 1..6")["cells"]
    assert [cell["result"] for cell in cells] == ["none"] * 5 + ["found"]


def ballots(names, ranked):
    if not ranked:
        return [ApprovalVoter(ballot) for ballot in [frozenset(), *deviations(names, len(names))]]
    orders = {
        tuple(
            frozenset(c for c, g in zip(names, grades, strict=True) if g == grade)
            for grade in sorted(set(grades))
        )
        for grades in product(range(len(names)), repeat=len(names))
    }
    return [RankingVoter(order) for order in orders]


@pytest.mark.parametrize(
    ("rule", "axiom"), [*product(["av", "cc"], FOR_APPROVALS), ("cc", "psc"), ("seqpav", "pareto")]
)
def test_each_number_of_voters_agrees_with_trying_every_profile(rule, axiom):
    sizes = [(3, 1, 3), (3, 2, 1), (3, 2, 2), (3, 2, 3), (4, 2, 1), (4, 3, 1)]
    for (m, seats, voters), quota in product(sizes, ["hare", "droop"]):
        question = Question("rule", "approval", m, seats, voters, rule, quota, axiom=axiom)
        names = question.candidates
        exists = any(
            any(failing_winners(Election(names, profile), rule, axiom, question.standard))
            for profile in combinations_with_replacement(ballots(names, axiom == "psc"), voters)
        )
        assert run_hunt(question, None)["result"] == ("found" if exists else "none"), question


@pytest.mark.parametrize(
    ("rule", "axiom", "m", "seats"),
    [
        *(("pav", axiom, 6, 4) for axiom in ("jr", "pjr", "pjr+", "ejr", "ejr+", "fjr")),
        ("cc", "jr", 6, 4),
        ("cc", "psc", 4, 1),
        ("cc", "pareto", 4, 1),
        ("av", "pareto", 5, 3),
        ("pav", "pareto", 5, 3),
        ("seqpav", "pareto", 5, 4),
    ],
)
def test_an_argument_for_none_agrees_with_the_search(rule, axiom, m, seats):
    for quota in ["hare", "droop"][: 1 if axiom == "psc" else 2]:
        question = Question("rule", "approval", m, seats, None, rule, quota, axiom=axiom)
        assert rules.why_no_winner_fails(question, Deadline())
        assert rules._search(question, Deadline()).result == "none"


def test_a_search_that_covers_only_part_of_the_scope_never_says_none(monkeypatch):
    monkeypatch.setattr(rules, "_possible_cases", lambda *_: iter(()))
    assert hunt("rule cc --axiom psc -m 7 -k 2")["result"] == "undecided"


@pytest.mark.parametrize("rule", RULES)
def test_a_member_with_no_supporter_is_the_last_resort_against_a_price(rule):
    row = hunt(f"rule {rule} --axiom priceable -m 2 -k 2")
    assert "fewer than K candidates are approved" in row["argument"]


def test_a_results_file_keeps_the_axioms_apart():
    shutil.copy(ROOT / "tests" / "stored" / "hunt-1.jsonl", "r.jsonl")
    expected = {"core": "found", "pareto": "none", "jr": "found"}
    for axiom in [*expected, *expected]:
        row = hunt(f"rule av -m 3 -k 2 -o r.jsonl --axiom {axiom}")
        assert (row["result"], "witness" in row) == (expected[axiom], axiom == "jr")
    stored = map(json.loads, Path("r.jsonl").read_text().splitlines())
    same_cell = [row for row in stored if (row["rule"], row["k"]) == ("av", 2)]
    assert [row.get("axiom") for row in same_cell] == [None, "pareto", "jr"]


def test_replay_judges_by_the_saved_axiom():
    path = Path(hunt("rule cc --axiom pjr -m 4 -k 3")["file"])
    path.write_text(path.read_text().replace('"pjr"', '"jr"'))
    assert hunt("replay", path)["result"] == "none"
    path.write_text(path.read_text().replace('"jr"', '"fairest"'))
    assert "unknown axiom" in fairseats_command("hunt", "replay", path).err


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("pav --axiom psc", "only for rankings"),
        ("pav --axiom jr --epsilon 1", "relaxes only the core"),
        ("pav --axiom fairest", "is not one of"),
    ],
)
def test_an_axiom_that_does_not_fit_is_refused(words, cause):
    outcome = fairseats_command("hunt", "rule", *words.split(), "-m3", "-k2")
    assert outcome.code == 2
    assert cause in outcome.err
