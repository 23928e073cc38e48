import csv
import io
from pathlib import Path

from hypothesis import example, given
from hypothesis import strategies as st

from fairseats.batch.spreadsheet import to_csv
from tests.fairseats.batch.folders import batch, election, write

TRICKS = st.text(alphabet="=+-@＝,;|\t\r\n \"'a", max_size=8)


def records(text):
    return list(csv.DictReader(io.StringIO(text.removeprefix("\ufeff"))))


@given(TRICKS, TRICKS)
@example("=1+1", "a;=1+1")
def test_no_cell_starts_a_formula_whatever_the_separator(first, second):
    text = to_csv([{"file": first, "blocker": [second, first], "error": second}])
    assert len(text.splitlines()) == 2
    for separator in ",;|\t":
        for line in csv.reader(io.StringIO(text), delimiter=separator):
            assert not any(cell.lstrip().startswith(tuple("=+-@＝")) for cell in line)


def test_fractions_become_decimals_that_never_round_up_to_a_tie():
    row = {"file": "1/2", "verdict": "stable", "voters": "7/2", "ratio": f"{10**20 - 1}/{10**20}"}
    (record,) = records(to_csv([row]))
    assert (record["file"], record["voters"], record["ratio"]) == ("1/2", "3.5", "0." + "9" * 15)


def test_the_command_exports_every_file():
    write("=Łódź.json", election(["a", "b"], ("a", "b", "@SUM(1)")))
    batch("--csv", "table.csv", paths=["=Łódź.json", "gone.pb"])
    assert Path("table.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    blocked, missing = records(Path("table.csv").read_text(encoding="utf-8"))
    assert (blocked["file"], blocked["blocker"]) == ("'=Łódź.json", "'@SUM(1)")
    assert (blocked["verdict"], blocked["certified"], blocked["capture"]) == (
        "blocked",
        "true",
        "2",
    )
    assert missing["verdict"] == "error"
    assert "No such file" in missing["error"]
