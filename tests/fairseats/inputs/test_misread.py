"""Files that earlier releases misread or refused, with their right values."""

import pytest

from tests.fairseats.inputs.samples import advice_in
from tests.support import SHARED, cases, fairseats_command

pytestmark = pytest.mark.shared
READING, EXPORTS = cases("reading"), cases("exports")


def each(rows):
    return pytest.mark.parametrize("case", rows, ids=[case["election"] for case in rows])


def answers(case, options, *arguments):
    """What the commands say about the file, or None if they refuse it, and their messages."""
    path = SHARED / case["election"]
    shown = fairseats_command("show", path, "--json", *options)
    if shown.code == 2:
        assert not shown.out
        return None, shown.err
    committee = ["--committee", ",".join(case["committee"])] if "committee" in case else []
    arguments = [*committee, *case.get("arguments", []), *arguments]
    checked = fairseats_command("check", path, "--ratio", "--json", *arguments, *options).json
    assert checked["voters"] == shown.json["voters"]
    if words := shown.json["read_as"]:
        assert fairseats_command("show", path, "--json", *words).json == shown.json
        pinned = fairseats_command("check", path, "--ratio", "--json", *arguments, *words).json
        assert pinned["ratio"] == checked["ratio"]
    assert bool(words) == path.name.endswith((".csv", ".xlsx", ".txt"))
    found = {key: checked[key] for key in ("voters", "ratio", "verdict")}
    return {"candidates": len(shown.json["candidates"]), **found}, shown.err


@each(READING)
def test_a_file_is_read_rightly(case):
    right = {key: case[key] for key in ("candidates", "voters", "ratio", "verdict")}
    found, message = answers(case, [])
    refused = found is None and "refusal" in case["without_options"] and "line " in message
    assert refused or found == right
    if "options" in case:
        assert answers(case, case["options"])[0] == right


def is_right(case, options):
    found, _ = answers(case, options, "-L", "1")
    right = [case["candidates"], case["voters"], case["ratio_at_L1"]]
    return found is not None and [found[key] for key in ("candidates", "voters", "ratio")] == right


@each([case for case in EXPORTS if "committee" in case])
def test_an_export_is_read_rightly_or_refused_with_advice_that_does(case):
    if not is_right(case, []):
        found, message = answers(case, [])
        assert found is None and "refusal" in case["without_options"]
        assert any(word in message for word in case["options"] if word.startswith("--"))
        assert any(is_right(case, words) for words in advice_in(message))
    assert is_right(case, case.get("options", []))


@each([case for case in EXPORTS if "committee" not in case])
@pytest.mark.parametrize("ballots", [None, "approval", "ranking", "reverse-ranking", "score"])
def test_an_export_that_no_option_reads_is_refused_without_advice(case, ballots):
    found, message = answers(case, ["--ballots", ballots] if ballots else [])
    assert found is None and not advice_in(message)
