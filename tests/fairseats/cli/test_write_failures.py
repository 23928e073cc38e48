"""A failure to write must never look like a verdict."""

import errno
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from fairseats.cli.main import COMMANDS
from tests.support import EXAMPLES, ROOT, fairseats_command

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full and a POSIX shell")

TOWN, STORED = EXAMPLES / "town.json", ROOT / "tests" / "stored"
STABLE = ["check", TOWN, "--committee", "pool,gym,library"]
BLOCKED = ["check", TOWN, "--committee", "pool,gym,track"]
VERIFY = ["verify", TOWN, STORED / "certificate-1-stable.json"]
BATCH = ["batch", *STABLE[1:], "-o", "results.jsonl"]
AUDIT = ["audit", "lemma-2", "--time-limit=0"]
FIND = ["hunt", "rule", "av", "-m3", "-k2"]
EACH_COMMAND = [
    ["show", TOWN],
    BLOCKED,
    ["axioms", *BLOCKED[1:]],
    ["lottery", TOWN],
    ["committee", TOWN],
    VERIFY,
    ["draw", STORED / "lottery-1.json", "--slots=3"],
    BATCH,
    AUDIT,
    ["hunt", "replay", STORED / "hunt-find-1.json"],
    ["instance", "example-1"],
    ["check", "--help"],
    ["--version"],
]
EACH_FILE = [
    [*STABLE, "--html"],
    [*STABLE, "--certificate"],
    ["axioms", *STABLE[1:], "--html"],
    ["lottery", TOWN, "-o"],
    ["committee", TOWN, "--html"],
    [*BATCH, "-o"],
    [*BATCH, "--csv"],
    [*AUDIT, "--html"],
    ["hunt", "rule", "pav", "-m3", "-k2", "-o"],
    ["hunt", "rule", "pav", "-m3", "-k2", "--certificate"],
    ["instance", "example-1", "-o"],
]
EACH_FOLDER = [
    [*VERIFY, "--coq"],
    [*BATCH, "--html"],
    [*BATCH, "--certificate"],
    [*AUDIT, "--smtlib"],
    [*AUDIT, "--counterexamples"],
]
NO_ROOM = "ulimit -f 0;"


def named(words):
    return f"{words[0]} {Path(words[-1]).name}"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(ROOT))


@pytest.fixture(params=["buffered", "unbuffered"])
def either_buffering(request, monkeypatch):
    assert "PYTHONUNBUFFERED" not in os.environ
    if request.param == "unbuffered":
        monkeypatch.setenv("PYTHONUNBUFFERED", "1")


@pytest.fixture
def closed_pipe():
    reading, writing = os.pipe()
    os.close(reading)
    yield writing
    os.close(writing)


def started(words, redirection="", before="", **streams):
    """Run the command from a shell. Under a limit on size, Python would cut its bytecode short."""
    script = f'{before} exec "$@" {redirection}'
    command = ["sh", "-c", script, "sh", sys.executable, "-B", "-m", "fairseats", *words]
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **streams}
    return subprocess.run(command, text=True, **streams)


def refusal(name, number):
    return f"error: {name}: cannot write: {os.strerror(number)}\n"


def test_every_command_is_tried():
    assert set(COMMANDS) <= {words[0] for words in EACH_COMMAND}


@pytest.mark.parametrize("words", EACH_COMMAND, ids=named)
def test_a_full_standard_output_exits_2(words):
    done = started(words, ">/dev/full")
    assert (done.returncode, done.stderr) == (2, refusal("standard output", errno.ENOSPC))


@pytest.mark.parametrize(
    "words", [["show", TOWN], [*STABLE, "--certificate", "/dev/stdout"], ["--version"]], ids=named
)
def test_a_closed_pipe_exits_141_quietly(words, closed_pipe, either_buffering):
    done = started(words, stdout=closed_pipe)
    assert (done.returncode, done.stderr) == (141, "")


def test_output_that_is_cut_short_exits_2(either_buffering):
    done = started(["check", "--help"], ">out", before="ulimit -f 1;")
    assert (done.returncode, done.stderr) == (2, refusal("standard output", errno.EFBIG))


def test_a_closed_standard_output_exits_2_and_spoils_no_file(either_buffering):
    done = started(BATCH, ">&-")
    assert (done.returncode, done.stderr) == (2, refusal("standard output", errno.EBADF))
    assert json.loads(Path("results.jsonl").read_text())["verdict"] == "stable"


@pytest.mark.parametrize("redirection", ["", "2>&-", "2>/dev/full"])
def test_a_lost_message_changes_nothing_else(redirection, closed_pipe, either_buffering):
    with_notice = [*BATCH, "--json", "-o", "results.csv"]
    done = started(with_notice, redirection, stderr=closed_pipe)
    assert (done.returncode, json.loads(done.stdout)["verdict"]) == (0, "stable")
    done = started(["--no-such-option"], redirection, stderr=closed_pipe)
    assert (done.returncode, done.stdout) == (2, "")


@pytest.mark.parametrize("redirection", ["<&- >&- 2>&-", ">/dev/full 2>&1"])
def test_losing_both_streams_exits_2(redirection):
    assert started(["--version"], redirection).returncode == 2


@pytest.mark.parametrize("words", EACH_FILE + EACH_FOLDER, ids=named)
@pytest.mark.parametrize(
    "path", ["x" * 300, "x/" * 3000, "loop", "loop/x", "file/x", "/proc/x"], ids=lambda p: p[:7]
)
def test_a_path_that_cannot_be_written_is_refused(words, path):
    os.symlink("loop", "loop")
    Path("file").write_text("mine")
    outcome = fairseats_command(*words, path)
    assert (outcome.code, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert outcome.err.startswith(f"error: {path.rstrip('/')}")
    assert (os.readlink("loop"), Path("file").read_text()) == ("loop", "mine")


@pytest.mark.parametrize("words", EACH_FILE, ids=named)
def test_a_file_that_fills_up_exits_2(words):
    outcome = fairseats_command(*words, "/dev/full")
    assert (outcome.code, outcome.err) == (2, refusal("/dev/full", errno.ENOSPC))


@pytest.mark.parametrize("words", EACH_FOLDER, ids=named)
def test_a_folder_that_takes_no_file_is_refused_before_the_work(words):
    outcome = fairseats_command(*words, "/proc")
    assert (outcome.code, outcome.out, os.listdir()) == (2, "", [])
    assert outcome.err.startswith("error: /proc: cannot write")


@pytest.mark.parametrize(
    ("words", "limit"), [(["check", "absent.json"], NO_ROOM), (STABLE, "ulimit -f 1;")]
)
def test_a_full_disk_is_found_early_or_late_and_keeps_the_earlier_file(words, limit):
    Path("page.html").write_text("earlier")
    done = started([*words, "--html", "page.html"], before=limit)
    assert (done.returncode, done.stderr) == (2, refusal("page.html", errno.EFBIG))
    assert (os.listdir(), Path("page.html").read_text()) == (["page.html"], "earlier")


def test_a_read_only_device_is_refused_before_the_work(monkeypatch):
    monkeypatch.setattr(os, "access", lambda path, mode: mode != os.W_OK)  # Root may write to any.
    outcome = fairseats_command(*STABLE, "--html", "/dev/zero")
    assert (outcome.code, outcome.err) == (2, "error: /dev/zero: cannot write: it is read-only\n")


def test_a_find_that_can_be_saved_nowhere_is_shown():
    done = started(FIND, before=NO_ROOM)
    *_, find, error = done.stderr.splitlines()
    assert done.returncode == 2
    assert json.loads(find.split(": ", 1)[1])["seats"] == 2
    assert error.startswith("error: a temporary file: cannot write")


def test_an_input_that_is_a_loop_of_links_is_bad_input():
    os.symlink("loop.json", "loop.json")
    outcome = fairseats_command("check", "loop.json")
    assert (outcome.code, os.strerror(errno.ELOOP) in outcome.err) == (2, True)


@pytest.mark.parametrize(
    "words",
    [["--{}"], ["{}"], ["hunt", "{}"], ["show", "a", "{}"], ["check", "a", "--quota={}"]],
    ids=" ".join,
)
def test_a_usage_error_spells_out_what_a_terminal_would_obey(words):
    outcome = fairseats_command(*(word.format("\x1b]0;a\x07\x1b[2J\n\u202e") for word in words))
    assert outcome.code == 2
    assert r"\x1b]0;a\x07\x1b[2J\n\u202e" in outcome.err
    assert outcome.err.replace("\n", "").isprintable()


@pytest.mark.parametrize("words", [[], ["hunt"], ["instance"]])
def test_clicks_own_line_breaks_stay(words):
    outcome = fairseats_command(*words)
    assert (outcome.code, "\\n" in outcome.err) == (2, False)
