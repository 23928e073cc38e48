import csv
import io
from fractions import Fraction

import pytest

from fairseats.inputs.reading import read
from tests.fairseats.inputs.samples import FOLDER, ballots, sample
from tests.fairseats.inputs.tables.writing import table

MARKS = read(FOLDER / "marks.csv")
RANKS = "1 is the best rank"


def test_the_examples():
    assert ballots(MARKS) == {
        "{Ada Björn}": 3,
        "{Chloé Dev}": Fraction(3, 2),
        "{Chloé}": 2,
        "{Ada Dev}": 1,
    }
    assert read(FOLDER / "marks.xlsx") == MARKS
    assert ballots(read(FOLDER / "ranks.tsv")) == {
        "Ada > Björn > Dev": 2,
        "Chloé > Dev > Björn": 1,
        "Chloé > Ada=Björn": 1,
        "Dev": 1,
    }


@pytest.mark.parametrize(
    ("yes", "no"),
    [
        *[("X", ""), ("✔️", ""), ("✗", ""), ("✓", "✗"), ("Yes", "no"), ("x", "-")],
        *[("TRUE", "FALSE"), ("PRAWDA", "FAŁSZ"), ("1", "0"), ("1.0", "0.0"), ("1", "")],
    ],
)
def test_marks(files, yes, no):
    election = files.read("e.csv", table(f"a,b,c / {yes},{yes},{no} / {no},{no},{yes}"))
    assert ballots(election) == {"{a b}": 1, "{c}": 1}


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
def test_separators_quotes_and_decimal_commas(files, separator, quoting):
    rows = [["Lee, Ann", 'B "b"; c', "Weight"], ["x", "", "1,5"], ["", "x", "2,5"]]
    text = io.StringIO()
    csv.writer(text, delimiter=separator, quoting=quoting).writerows(rows)
    expected = {"{Lee, Ann}": Fraction(3, 2), '{B "b"; c}': Fraction(5, 2)}
    assert ballots(files.read("e.csv", text.getvalue())) == expected
    assert ballots(files.read("e.csv", f"sep={separator}\n{text.getvalue()}")) == expected


@pytest.mark.parametrize(
    ("text", "expected", "notice"),
    [
        ("Voter ID,a,b / 7,x, / 8,,", {"{a}": 1, "{}": 1}, "nobody still count as 1 voter"),
        (",a,b / 0,1,2 / 1,2,1", {"a > b": 1, "b > a": 1}, RANKS),
        ("Wähler,a,b / Ann,x, / Bob,,x", {"{a}": 1, "{b}": 1}, "read as the voters' ids"),
        ("Nummer,a,b / 1,x, / 2,,x", {"{a}": 1, "{b}": 1}, "read as the voters' ids"),
        ("Nummer,a,b / 1,1,0 / 2,0,1 / 3,0,1", {"{a}": 1, "{b}": 2}, "read as the voters' ids"),
        ("Nummer,a,b / 1,1,2 / 2,1,2 / 3,1,2", {"a > b": 3}, "read as the voters' ids"),
        ("a,b,c / 1,2,3 / 2,3,1 / 3,1,2", {"a > b > c": 1, "c > a > b": 1, "b > c > a": 1}, RANKS),
        ("Kind,a,b / 0,1,2 / 1,2,1", {"a > b": 1, "b > a": 1}, "read as the voters' ids"),
        ("Kind,a,b / 1,1st, / 2,,1st", {"a": 1, "b": 1}, "read as the voters' ids"),
        ("Kind,a,b,c / 1,1,, / 2,1,, / 3,1,2, / 4,1,,", {"a": 3, "a > b": 1}, "the voters' ids"),
        (
            "Rank 1,Rank 2 / Ada,Bo / Ada., / Bo,Ada",
            {"Ada > Bo": 1, "Ada": 1, "Bo > Ada": 1},
            "'Ada.'",
        ),
        (
            "id,a,b,c / u,1,1,2 / v,2,1,2 / w,3,1,2",
            {"a=b > c": 1, "b > a=c": 1, "b > c > a": 1},
            RANKS,
        ),
        ("a,b,id / x,,1 / ,x,1", {"{a}": 1, "{b}": 1}, "the id '1' is repeated"),
        ("count,a,b / 3,x, / 3,,x", {"{a}": 3, "{b}": 3}, "read as the voters' weights"),
        ("voters,a,b / 3,x, / 5,,x", {"{a}": 3, "{b}": 5}, "read as the voters' weights"),
        ("voters,a,b / 1,x, / 2,,x / 3,,x", {"{a}": 1, "{b}": 2}, "read as the voters' ids"),
        ("Yes,No / x, / ,x", {"{Yes}": 1, "{No}": 1}, "'No' is read as a candidate"),
        ("Lee,Ward / 1,2 / 2,1", {"Lee > Ward": 1, "Ward > Lee": 1}, "read as a candidate"),
        ("Lee,No / 1,2 / 2,1", {"Lee > No": 1, "No > Lee": 1}, "read as a candidate"),
        ("Timestamp,a,Comments / 9:15,x,fine", {"{a}": 1}, "'Timestamp', 'Comments'"),
        ("id,7,12 / a,1,2 / b,,1", {"7 > 12": 1, "12": 1}, RANKS),
        ("a,b,c / 2nd,1st choice,", {"b > a": 1}, RANKS),
        ("a,b,c / 2,1,0 / 1,0,0", {"b > a": 1, "a": 1}, "0 is read as not ranked"),
        ("a,b / 1,1 / ,1", {"{a b}": 1, "{b}": 1}, "--ballots ranking"),
        ("a,b / x, / , / ,x", {"{a}": 1, "{b}": 1}, "rows of empty cells are skipped"),
        ("a,b / x, / ,x / ,", {"{a}": 1, "{b}": 1}, "rows of empty cells are skipped"),
        ("a,b,c / x / ,x", {"{a}": 1, "{b}": 1}, None),
        ("a / x / no", {"{a}": 1, "{}": 1}, "choose nobody"),
        ("id,a,b / 1,1,0 / 2,1,1 / Total,2,1", {"{a}": 1, "{a b}": 1}, "line 4: totals"),
        ("id,a,b / v1,x, / id,a,b / v2,x, / Made in May", {"{a}": 2}, "no ballots (2)"),
        ("id,a,b / v1,x, / v2,,", {"{a}": 1, "{}": 1}, "choose nobody"),
        ("Vote, May / Made:,today /  / id,a,b / 1,x,", {"{a}": 1}, "line 4 is read as the head"),
        ("# a,b / 1,0 / 0,1", {"{a}": 1, "{b}": 1}, None),
        ("a,b,c / 5x2,3,1 / 1,2,3", {"c > a > b": 5, "a > b > c": 1}, "count of its voters"),
        ("a,b / 4: 2,1 / 3:1,2", {"b > a": 4, "a > b": 3}, "count of its voters"),
        ("Uhrzeit,a,b / 9:01,1,2 / 9:02,2,1", {"a > b": 1, "b > a": 1}, "'Uhrzeit'"),
        ("Pick / 1: Park / 2: Pool / 1: Park", {"{1: Park}": 2, "{2: Pool}": 1}, "3 voters"),
        ("id,a,b / ,$20,$15 / 1,1,0 / 2,0,1", {"{a}": 1, "{b}": 1}, "line 2: rows of costs"),
        ("id,a,b / Preis,20 €,15 € / 1,x, / 2,,x", {"{a}": 1, "{b}": 1}, "line 2: rows of costs"),
        ("id,a,b / ,1,2 / 1,2,1 / 2,2,1", {"a > b": 1, "b > a": 2}, RANKS),
        ("a,b / x,#N/A / ,x", {"{a}": 1, "{b}": 1}, "line 2: '#N/A' under 'b' marks a missing"),
        ("a,b,c / 1,2,3 / 2,1", {"a > b > c": 1, "b > a": 1}, "line 3: the row has 2 cells"),
        ("a,b,Comments / 1,0 / 0,1 / 1,0", {"{a}": 2, "{b}": 1}, "ignored: 'Comments'"),
        ("a,b,c / 2,1 / ,1 / 1,2 / 1,,2", {"b > a": 1, "b": 1, "a > b": 1, "a > c": 1}, RANKS),
        ("1,2 / Ada,Bo / Bo,", {"Ada > Bo": 1, "Bo": 1}, "a column for each choice"),
        (
            "CvrNumber,BallotType,Pick / 1,A,Ada / 2,B, / 3,A,Bo",
            {"{Ada}": 1, "{Bo}": 1},
            "left out",
        ),
        (",,, / ,id,a,b / ,1,x,", {"{a}": 1}, None),
    ],
)
def test_columns_and_rows_are_never_guessed_silently(files, text, expected, notice):
    assert ballots(files.read("e.csv", table(text))) == expected
    assert files.noticed(notice) if notice else not files.notices


def test_the_option_settles_doubt(files):
    ones, mixed = table("a,b,c / 1,1,0"), table("a,b,c / x,2,0")
    assert ballots(files.read("e.csv", ones, ballots="ranking")) == {"a=b": 1}
    assert ballots(files.read("e.csv", mixed, ballots="approval")) == {"{a b}": 1}
    assert ballots(files.read("e.csv", table("a,b / 20,10"), ballots="ranking")) == {"b > a": 1}
    assert "is a mark" in files.error("e.csv", mixed, ballots="ranking")


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("a,b / x, / x,maybe", 3, "'maybe' under 'b' is neither a mark"),
        ("a,b / x, / x,2", 3, "other cells are marks"),
        ("a,b / 1,2 / 1,7", 3, "is no rank among 2"),
        ("a,b,c / 1,1,0 / 0,1,0 / 1,2,0", 4, "most rows hold only 1 and 0"),
        ("a,b,c / 3,3,2 / 2,3,3", 2, "may be a score"),
        ("a,b,c / 0,1,2 / 2,0,1", 2, "may be the best rank"),
        ("a,b / ✓,x / x,✓", 2, "may mean no"),
        ("a,b,a / x,,", 1, "candidate 'a' is repeated"),
        ("a,b / x,,x", 2, "column 3 holds something but has no heading"),
        ("weight,a / 1,x / -1,x", 3, "negative"),
        ("weight,a / 1,x / ,x", 3, "must be a number"),
        ("count,a / 2,x / many,x", 3, "must be a number"),
        ("a,b,votes / x,x,2 / x,,1", 1, "may only add up the marks"),
        ("id,weight / 1,1", 1, "no candidates"),
        ("a,b", 1, "no voters"),
    ],
)
def test_errors_give_the_line_and_cause(files, text, line, cause):
    message = files.error("e.csv", table(text))
    assert message.startswith(f"line {line}: ") and cause in message


def test_a_last_row_that_stops_early_is_cut_off(files):
    assert "cut off" in files.error("e.csv", sample("marks.csv").removesuffix(",,x\n"))
