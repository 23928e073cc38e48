import json
import shlex
import sys
from pathlib import Path

import pytest

from tests.fairseats.hunt.support import hunt, replayed
from tests.support import EXAMPLES, fairseats_command

COMMAND = shlex.join([sys.executable, "-S", "mine.py", "{election}"])
READS = "import json, sys\ne = json.load(open(sys.argv[1]))\n"


def refusal(options=""):
    outcome = fairseats_command("hunt", "solver", "--command", COMMAND, *shlex.split(options))
    assert (outcome.code, outcome.out, list(Path().glob("*.json"))) == (2, "", [])
    return outcome.err


@pytest.mark.parametrize(
    "options",
    [
        "",
        "--costs",
        "--model mixed --workers 2",
        "--exhaustive -m 3 -n 2 --axiom priceable",
        shlex.join(["--election", str(EXAMPLES / "shared-cache.json")]),
    ],
)
def test_a_missing_script_is_no_counterexample(options):
    assert "No such file" in refusal(options)


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("def (", "SyntaxError"),
        ("import absent", "No module named 'absent'"),
        ("print('Fatal error: no file'); raise SystemExit(2)", "\n  Fatal error: no file\n"),
    ],
)
def test_the_cause_is_shown(source, cause):
    Path("mine.py").write_text(source)
    assert cause in refusal()


def test_its_errors_are_quoted_as_text_and_within_bounds():
    Path("mine.py").write_text(
        r"raise SystemExit('cause\x1b[2J\n' + ('x' * 999 + '\n') * 99 + 'end')"
    )
    text = refusal()
    assert ("cause\\x1b[2J" in text, text.endswith("  end\n"), len(text) < 5_000) == (True,) * 3


@pytest.mark.parametrize(
    ("needs", "options"),
    [
        ("len(e['candidates']) < 3", "-m 3..5"),
        ("len(e['costs']) < 3", "--costs -m 3..5"),
        ("len(e['candidates']) > 1", "-m 1"),
        ("all(v['approves'] for v in e['voters'])", "--exhaustive -m 2 -n 1"),
        ("all('approves' in v for v in e['voters'])", "--model ranking -m 1"),
        ("len(e['candidates']) == 5 and e['voters'][0]['approves']", "--exhaustive -m 5 -n 1"),
    ],
)
def test_a_program_that_answers_some_elections_has_crashed(needs, options):
    Path("mine.py").write_text(f"{READS}assert {needs}, sys.argv[1]\nprint([])")
    row = hunt(f"solver {options}", "--command", COMMAND)
    assert (row["failure"], replayed(row).json["detail"]) == ("crash", row["detail"])
    assert "line 3" in row["detail"]
    assert row["summary"][-1] == "  AssertionError: election.json"


def test_a_program_for_another_kind_of_ballot_is_tried_on_that_kind():
    Path("mine.py").write_text(f"{READS}[1 / len(v['values']) for v in e['voters']]\nprint([])")
    election = {"candidates": ["a"], "seats": 1, "voters": [{"values": {}}]}
    Path("e.json").write_text(json.dumps(election))
    assert hunt("solver --election e.json", "--command", COMMAND)["failure"] == "crash"
