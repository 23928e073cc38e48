"""`check`, `lottery` and `verify`, as a user runs them."""

import json
import os
import shlex
import signal
import subprocess
import sys
from fractions import Fraction
from random import Random

import pytest

from fairseats.inputs.native import election_to_json
from reference.election import Election
from tests.support import EXAMPLES, ROOT, fairseats_command

TOWN, CYCLES = EXAMPLES / "town.json", EXAMPLES / "two-cycles.json"
FAIR, UNFAIR = "pool,gym,library", "pool,gym,track"
BUDGET = """META
key;value
budget;100.5
vote_type;approval
PROJECTS
project_id;cost;name;selected
1;101;Bridge, north;1
2;{cost};Benches;0
3;0;Nobody's wish;0
VOTES
voter_id;vote
a;1
b;1
c;1
d;2
"""


@pytest.fixture(autouse=True)
def _in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def written(name, content):
    with open(name, "w", encoding="utf-8") as stream:
        stream.write(content if isinstance(content, str) else json.dumps(content))
    return name


def test_a_blocked_committee_names_its_blocker():
    text = fairseats_command("check", TOWN, "--committee", UNFAIR)
    assert text.code == 1
    assert "  library\n40 of 100 voters prefer it, and it takes about 33.3333 (100/3)" in text.out
    assert fairseats_command("check", TOWN, "--committee", UNFAIR, "--json", "--ratio").json == {
        "verdict": "blocked",
        "seats": 3,
        "voters": "100",
        "certified": True,
        "blocker": ["library"],
        "capture": "40",
        "threshold": "100/3",
        "ratio": "6/5",
        "ratio_blocker": ["library"],
        "caveats": [],
        "standard": {
            "quota": "hare",
            "epsilon": None,
            "L": None,
            "costs": False,
            "utility": "count",
        },
    }


@pytest.mark.parametrize(
    ("options", "code"),
    [("--epsilon 0.2", 0), ("--epsilon 0.19", 1), ("--epsilon 1/5 --quota droop", 1), ("-L 1", 1)],
)
def test_the_standard_can_be_changed(options, code):
    assert fairseats_command("check", TOWN, "--committee", UNFAIR, *options.split()).code == code


@pytest.mark.parametrize(("committee", "claim"), [(FAIR, "is stable"), (UNFAIR, "is blocked")])
def test_the_printed_command_verifies_the_certificate(committee, claim):
    checked = fairseats_command("check", TOWN, "--committee", committee, "--certificate=-my $proof")
    verified = fairseats_command(*shlex.split(checked.out.split("with: fairseats ")[1]))
    assert verified.code == 0
    assert claim in verified.out


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        ([CYCLES], "another election"),
        ([TOWN, "--committee", UNFAIR], "another committee"),
        ([TOWN, "-k", 4], "K = 3, not 4"),
    ],
)
def test_verify_rejects_a_certificate_about_something_else(arguments, reason):
    stored = ROOT / "tests" / "stored" / "certificate-1-stable.json"
    outcome = fairseats_command("verify", *arguments, stored, "--json")
    assert (outcome.code, outcome.json["valid"]) == (1, False)
    assert reason in outcome.json["reason"]


@pytest.mark.parametrize(
    ("options", "code"),
    [
        (FAIR, 0),
        (f"{FAIR} --quota droop -L 3", 0),
        (UNFAIR, 1),
        (f"{UNFAIR} --epsilon 1", 1),
        (f"{FAIR} -L 1", 1),
    ],
)
def test_verify_can_insist_on_full_stability(options, code):
    fairseats_command("check", TOWN, "--committee", *options.split(), "--certificate", "proof.json")
    assert fairseats_command("verify", TOWN, "proof.json").code == 0
    assert fairseats_command("verify", TOWN, "proof.json", "--stable").code == code


def test_an_output_sent_to_standard_output_loses_nothing():
    with open(written("log.txt", "before\n"), "a") as log:
        command = [sys.executable, "-m", "fairseats", "check", TOWN, "--committee", FAIR]
        subprocess.run([*command, "--certificate", "/dev/stdout"], stdout=log, check=True)
    with open("log.txt") as log:
        assert [line[:6] for line in log][:3] == ["before", '{"form', "Stable"]


def test_a_draw_shows_the_names_that_the_lottery_saved():
    path = written("budget.pb", BUDGET.format(cost=1))
    fairseats_command("lottery", path, "-k", 1, "-o", "out.json")
    assert "Bridge, north [1]" in fairseats_command("draw", "out.json").out
    assert fairseats_command("check", path, "--committee", "Bridge, north [1]").code == 0


def test_a_repeated_committee_option_adds_up():
    arguments = ["--committee", "pool,gym", "--committee", "library"]
    assert fairseats_command("check", TOWN, *arguments).code == 0


def test_verify_needs_no_solver():
    program = (
        "import sys; sys.modules.update(dict.fromkeys(['numpy', 'z3', 'highspy', 'sympy']));"
        "from fairseats.cli.main import main; main()"
    )
    stored = ROOT / "tests" / "stored" / "certificate-1-stable.json"
    done = subprocess.run(
        [sys.executable, "-c", program, "verify", TOWN, stored], capture_output=True
    )
    assert (done.returncode, done.stdout[:5]) == (0, b"Valid")


def test_damaged_certificates_give_a_verdict_or_a_clean_error():
    random, codes = Random(0), set()
    original = (ROOT / "tests" / "stored" / "certificate-1-stable.json").read_text(encoding="utf-8")
    pieces = [
        "",
        "0",
        "-",
        "1e999999999",
        "9" * 5000,
        '"',
        "[" * 2000,
        "{}",
        "null",
        "\\ud800",
        ".",
    ]
    for _ in range(300):
        at = random.randrange(len(original))
        damaged = original[:at] + random.choice(pieces) + original[at + random.choice([0, 1, 9]) :]
        codes.add(fairseats_command("verify", TOWN, written("proof.json", damaged)).code)
    assert codes == {0, 1, 2}


@pytest.mark.parametrize("method", ["auto", "exact", "mwu"])
def test_a_lottery_is_saved_checked_and_verified(method):
    made = fairseats_command(
        "lottery", CYCLES, "--method", method, "-o", "out.json", "--certificate", "c.json", "--json"
    )
    assert (made.code, made.json["verdict"], made.json["certified"]) == (0, "stable", True)
    assert sum(Fraction(entry["probability"]) for entry in made.json["lottery"]) == 1
    assert fairseats_command("check", CYCLES, "--lottery", "out.json", "--epsilon", 0.1).code == 0
    assert fairseats_command("verify", CYCLES, "c.json", "--lottery", "out.json").code == 0
    if method == "exact":
        assert (made.json["ratio"], made.json["optimal"]) == ("1/3", True)


def test_a_lottery_of_the_first_format_stays_readable():
    stored = ROOT / "tests" / "stored" / "lottery-1.json"
    assert fairseats_command("check", CYCLES, "--lottery", stored).code == 0


def test_decimal_probabilities_are_rescaled_with_a_notice():
    entries = [{"committee": list(s), "probability": 0.3333333} for s in ("abd", "bce", "acf")]
    entries.append({"committee": list("def"), "probability": -1e-17})
    outcome = fairseats_command("check", CYCLES, "--lottery", written("l.json", entries), "--ratio")
    assert "rescaled" in outcome.err
    assert "Stability ratio: 1/2 (0.5)\n" in outcome.out


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("--committee pool,gym,libary", "unknown candidate 'libary'; did you mean 'library'?"),
        ("--committee pool,POOL", "'pool' is repeated"),
        ("--committee ,", "the committee is empty"),
        ("--committee pool,gym,track,library", "4 members, but K is only 3"),
        ("--committee pool -k 0", "from 1 to 5"),
        ("--committee pool -k 6", "from 1 to 5"),
        ("--committee pool -L 4", "L must be"),
        ("--committee pool --epsilon -1", "negative"),
        ("--committee pool --epsilon much", "epsilon"),
        ("--committee pool --epsilon 1e-1000", "too long"),
        ("--committee pool --certificate other.json", "it is an election file"),
        ("--committee pool --time-limit nan", "time limit"),
        ("--committee pool --costs", "needs a positive budget"),
        ("--committee pool --lottery short.json", "not both"),
        ("--committee pool --certificate nowhere/proof.json", "its folder does not exist"),
        ("--lottery short.json", "short.json: the probabilities sum to 0.9, not 1"),
        ("--lottery short.json --certificate short.json", "it is also an input"),
        ("--lottery missing.json", "missing.json"),
        ("--method quantum", "--method"),
        ("", "records no result"),
    ],
)
def test_bad_input_exits_2_with_its_cause(arguments, cause):
    written("short.json", [{"committee": ["pool"], "probability": 0.9}])
    written("other.json", CYCLES.read_text(encoding="utf-8"))
    outcome = fairseats_command("check", TOWN, *arguments.split())
    assert (outcome.code, outcome.out) == (2, "")
    assert cause in outcome.err


def test_a_short_committee_is_checked_with_a_notice():
    outcome = fairseats_command("check", TOWN, "--committee", "pool", "--json")
    assert (outcome.code, outcome.json["seats"]) == (1, 3)
    assert "fewer than the 3 seats" in outcome.err


@pytest.mark.parametrize(
    ("cost", "verdict", "ratio"),
    [("25.125", "blocked", "1"), ("25.126", "stable", "25125/25126"), ("0", "blocked", "inf")],
)
def test_costs_are_exact_and_overspending_is_noticed(cost, verdict, ratio):
    path = written("budget.pb", BUDGET.format(cost=cost))
    outcome = fairseats_command("check", path, "--costs", "--ratio", "--json")
    assert (outcome.json["verdict"], outcome.json["ratio"]) == (verdict, ratio)
    assert "costs 101, over the budget of 100.5" in outcome.err


def test_names_may_hold_commas_and_costs_are_ignored_with_a_notice():
    path = written("budget.pb", BUDGET.format(cost=1))
    outcome = fairseats_command("check", path, "--committee", "Bridge, north, benches", "--json")
    assert (outcome.code, outcome.json["seats"]) == (0, 2)
    assert "costs are ignored" in outcome.err


def test_hostile_names_stay_text():
    name = "\x1b[2J[bold]x\nStable:\u202e"
    path = written(
        "e.json", election_to_json(Election.from_approvals([[name]], candidates=[name, "b"]))
    )
    for arguments in (["check", path, "--committee", "b"], ["lottery", path, "-k", 1]):
        assert "\\x1b[2J[bold]x\\nStable:\\u202e" in fairseats_command(*arguments).out


@pytest.mark.parametrize("method", ["auto", "brute", "z3"])
def test_a_time_out_is_undecided(method):
    outcome = fairseats_command(
        *("check", TOWN, "--committee", FAIR, "--method", method, "--time-limit", 0),
        *("--ratio", "--certificate", "proof.json", "--json"),
    )
    assert (outcome.code, outcome.json["verdict"], outcome.json["certified"]) == (
        3,
        "undecided",
        False,
    )
    assert (outcome.json["ratio_at_least"], outcome.json["ratio_at_most"]) == ("0", "3")
    assert not os.path.exists("proof.json")


@pytest.mark.skipif(os.name != "posix", reason="needs an interval timer")
@pytest.mark.parametrize("command", ["check", "lottery", "committee"])
def test_the_time_limit_also_stops_a_file_that_never_ends(command, monkeypatch):
    monkeypatch.setattr("fairseats.cli.alarm._GRACE_SECONDS", 0.01)
    monkeypatch.setattr(f"fairseats.cli.{command}.read", lambda *_, **__: signal.pause())
    outcome = fairseats_command(command, TOWN, "--time-limit", 0, "--json")
    assert (outcome.code, outcome.json["verdict"], outcome.json["voters"]) == (3, "undecided", None)


def test_a_faulty_search_is_an_internal_error_and_never_a_verdict(monkeypatch):
    from reference.certificate.payments import Scales

    def hasty(question, *_):
        return [Scales(dict.fromkeys(question.quotas, 1))]

    monkeypatch.setattr("fairseats.search.tree.search", hasty)
    outcome = fairseats_command("check", CYCLES, "--committee", "a,b,d")
    assert (outcome.code, outcome.out) == (4, "")


def test_results_do_not_depend_on_hashing():
    random = Random(3)
    ballots = [random.sample("abcdefghijkl", random.randint(2, 7)) for _ in range(40)]
    path = written("e.json", election_to_json(Election.from_approvals(ballots)))
    proofs = set()
    for seed in "12":
        command = [sys.executable, "-m", "fairseats", "lottery", path, "-k4", "--method=exact"]
        command += ["--certificate", "/dev/stdout"]
        environment = {**os.environ, "PYTHONHASHSEED": seed}
        proofs.add(subprocess.run(command, env=environment, capture_output=True, check=True).stdout)
    assert len(proofs) == 1


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_long_work_shows_progress_and_stops_cleanly_on_ctrl_c():
    ids = [str(number) for number in range(26)]
    path = written("e.json", election_to_json(Election.from_approvals([[c] for c in ids])))
    screen, terminal = os.openpty()
    command = [sys.executable, "-m", "fairseats", "check", path, "--committee", ",".join(ids)]
    child = subprocess.Popen(
        [*command, "--method", "brute", "--time-limit", "60"],
        stderr=terminal,
        env={**os.environ, "TERM": "xterm"},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    os.close(terminal)
    shown = b""
    while b"deviations tried" not in shown:
        shown += os.read(screen, 4096)
    child.send_signal(signal.SIGINT)
    while b"interrupted" not in shown:
        shown += os.read(screen, 4096)
    assert child.wait() == 130
    assert b"Traceback" not in shown
    os.close(screen)
