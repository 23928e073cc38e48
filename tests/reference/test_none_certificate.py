import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

from reference.errors import CertificateRejected
from reference.none_certificate import verify
from tests.reference.certificate.test_rejections import changed
from tests.support import ROOT, fairseats_command

STORED = ROOT / "tests" / "stored" / "none-1.json"
HARMONIC = ",".join(f"1/{place + 1}" for place in range(9))


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def certified(words):
    outcome = fairseats_command("hunt", "rule", *words.split(), "--certificate", "c.json", "--json")
    assert (outcome.code, outcome.json["certificate"]) == (0, "c.json"), outcome.err
    return json.loads(Path("c.json").read_text())


def test_the_stored_sample_verifies_and_gives_its_scope():
    outcome = fairseats_command("hunt", "verify", STORED)
    assert outcome.code == 0
    for words in ("6 candidates and 3 seats", "fails pjr", "1, 1/3, 1/5", "every m", "trusts"):
        assert words in outcome.out


def test_the_command_loads_no_solver():
    script = (
        "import sys; from fairseats.cli.main import run; run(['hunt', 'verify', sys.argv[1]]);"
        "print([name for name in ('numpy', 'highspy', 'z3') if name in sys.modules])"
    )
    done = subprocess.run([sys.executable, "-c", script, STORED], capture_output=True, text=True)
    assert done.stdout.startswith("Valid")
    assert done.stdout.endswith("[]\n")


@pytest.mark.parametrize(
    ("words", "every_m"),
    [
        ("pav -m 8 -k 4", True),
        ("pav -m 7 -k 4", False),
        ("pav -m 4 -k 4", False),
        ("pav -m 100 -k 6 --axiom ejr+ --quota droop", True),
        ("pav -m 6 -k 3 --axiom pareto", True),
        ("av -m 5 -k 2 --epsilon 1/2", True),
        ("seqpav -m 7 -k 4 --axiom fjr", False),
        ("seqpav -m 7 -k 5 --axiom jr -n 12", True),
        (f"revseqthiele --scores {HARMONIC} -m 8 -k 3 --axiom jr", False),
    ],
)
def test_a_certificate_verifies(words, every_m):
    question = certified(words)["question"]
    outcome = fairseats_command("hunt", "verify", "c.json", "--json")
    assert (outcome.code, outcome.json["every_m"]) == (0, every_m)
    assert outcome.json["question"] == {**question, "n": None}


RIVAL = ("cases", 0, "rivals", 0)


@pytest.mark.parametrize(
    ("path", "value", "cause"),
    [
        (["format"], "fairseats-none/2", "format"),
        (["question"], None, '"question" is missing'),
        (["question", "hunt"], "solver", "not about a rule"),
        (["question", "model"], "ranking", "not about a rule"),
        (["question", "rule"], "phragmen", "not a Thiele rule"),
        (["question", "rule"], "av", "take scores"),
        (["question", "rule"], "seqthiele", "no rival"),
        (["question", "rule"], "revseqthiele", "missing|no rival|not refuted"),
        (["question", "axiom"], "priceable", "the axiom"),
        (["question", "axiom"], "ejr", "missing"),
        (["question", "quota"], "imperiali", "the quota"),
        (["question", "quota"], "droop", "not refuted"),
        (["question", "k"], 4, "missing"),
        (["question", "k"], True, "wrong type"),
        (["question", "k"], 7, "k ≤ m"),
        (["question", "m"], 5, "more cases"),
        (["question", "epsilon"], "1", "only the core"),
        (["question", "scores"], ["1", "1", "1"], "not refuted"),
        (["question", "scores"], ["1", "-1/3"], "not written like"),
        (["question", "scores"], ["1e999999999"], "not written like"),
        (["question", "scores"], [], "needs scores"),
        (["cases"], [], "missing"),
        (["cases", 5], None, "missing"),
        (["cases", 1, "violation", "level"], 3, "missing"),
        (["cases", 0, "rivals"], [], "not refuted"),
        (["cases", 0, "multiplier"], "0", "no positive"),
        (["cases", 0, "multiplier"], 20, "wrong type"),
        (["cases", 0, "multiplier"], "1", "not refuted"),
        ([*RIVAL, "multiplier"], "-1", "no positive"),
        ([*RIVAL, "rival"], ["a", "b", "z"], "unknown candidate"),
        ([*RIVAL, "rival"], [["a"]], "unknown candidate"),
        ([*RIVAL, "rival"], ["d", "d", "d"], "no rival"),
    ],
)
def test_a_forged_certificate_is_rejected(path, value, cause):
    with pytest.raises(CertificateRejected, match=cause):
        verify(changed(json.loads(STORED.read_text()), path, value))


@pytest.mark.parametrize(
    ("words", "key", "value"),
    [
        # Each forged claim is false, and the first two only at a tie.
        ("av -m 3 -k 2 --axiom core --epsilon 0", "epsilon", None),
        ("thiele --scores 1,99/100 -m 3 -k 2 --axiom jr", "scores", ["1", "1"]),
        ("pav -m 9 -k 8", "m", 10),
        (f"revseqthiele --scores {HARMONIC} -m 8 -k 3 --axiom jr", "m", 9),
        ("pav -m 7 -k 6 --axiom jr", "rule", "seqpav"),
        ("seqpav -m 3 -k 2 --axiom pareto", "m", 4),
    ],
)
def test_a_certificate_does_not_stretch_to_a_false_claim(words, key, value):
    with pytest.raises(CertificateRejected):
        verify(changed(certified(words), ["question", key], value))


def test_a_sum_of_zero_refutes_only_a_strict_failure():
    # By approval voting, half of the voters can just be left out of two seats.
    rivals = [{"rival": list(rival), "multiplier": "1"} for rival in ("ac", "bc")]
    named = {"candidates": ["c"], "level": 1, "members": []}
    question = {"hunt": "rule", "model": "approval", "rule": "av", "axiom": "core", "quota": "hare"}
    document = certified("av -m 3 -k 2 --epsilon 0")
    document["cases"][0] = {"violation": named, "multiplier": "2", "rivals": rivals}
    assert verify(document).is_strict
    with pytest.raises(CertificateRejected, match="not refuted"):
        verify({**document, "question": {**question, "m": 3, "k": 2}})


def test_a_huge_question_is_rejected_at_once():
    document = json.loads(STORED.read_text())
    document["question"] |= {"m": 1_000, "k": 500}
    with pytest.raises(CertificateRejected, match="over 16"):
        verify(document)


@pytest.mark.parametrize("length", [0, 1, 200, 700, -2])
def test_a_truncated_file_is_rejected(length):
    Path("cut.json").write_text(STORED.read_text()[:length])
    outcome = fairseats_command("hunt", "verify", "cut.json", "--json")
    assert (outcome.code, outcome.json["valid"]) == (1, False)


def test_a_certificate_replaces_no_election():
    election = (ROOT / "examples" / "town.json").read_text("utf-8")
    Path("town.json").write_text(election, "utf-8")
    outcome = fairseats_command("hunt", "rule", "pav", "-m3", "-k2", "--certificate", "town.json")
    assert (outcome.code, Path("town.json").read_text("utf-8")) == (2, election)


def test_a_missing_file_is_no_verdict():
    assert fairseats_command("hunt", "verify", "absent.json").code == 2


@pytest.mark.parametrize(
    ("words", "code", "cause"),
    [
        ("av -m 3 -k 2", 1, "the result is found"),
        ("av -m 40 -k 20", 3, "the result is undecided"),
        ("av -m 3 -k 2 -n 101", 2, "is none, but it has no certificate.*other than 101"),
        ("pav -m 30 -k 20 --axiom jr", 2, "is none, but it has no certificate.*21 candidates"),
        ("pav -m 8 -k 4 --axiom jr --time-limit 0", 3, "is none, but no certificate"),
        ("pav -m 4 -k 1..2", 2, "one cell"),
        ("pav -m 4 -k 2 --axiom jr,pjr", 2, "one cell"),
        ("cc -m 4 -k 1 --axiom psc", 2, "psc has no certificate"),
        ("phragmen -m 4 -k 2", 2, "never says none"),
        ("pav -m 4 -k 2 -o c.json", 2, "also an input"),
    ],
)
def test_without_a_certificate_nothing_is_written_and_the_command_says_why(words, code, cause):
    outcome = fairseats_command("hunt", "rule", *words.split(), "--certificate", "c.json")
    assert (outcome.code, Path("c.json").exists()) == (code, False)
    assert re.search(cause, outcome.err)
