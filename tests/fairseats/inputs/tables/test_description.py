"""Options describe any table, and with --layout nothing is left to infer."""

import inspect
import shlex
from dataclasses import fields

import pytest

from fairseats.batch.settings import Settings
from fairseats.inputs.reading import READING, read
from reference.errors import InputError
from tests.fairseats.inputs.samples import ballots, options_in
from tests.fairseats.inputs.tables.exports import DOMINION
from tests.fairseats.inputs.tables.writing import table
from tests.support import fairseats_command

LONG = {"voter_column": "who", "candidate_column": "what"}
VALUED = {**LONG, "value_column": "n"}
PINNED = {"layout": "by-candidate", "ballots": "approval", "columns": "a,b", "no_weights": True}


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("a,b,c / 3,1,1 / 0,2,3", {"ballots": "reverse-ranking"}, {"a > b=c": 1, "c > b": 1}),
        ("a,b / OK,(OK) / ,ok", {"yes": "OK"}, {"{a}": 1, "{b}": 1}),
        ("a,b / x,yes / 1,", {"yes": ["yes"]}, {"{b}": 1, "{}": 1}),
        ("a,b,weight / 5,4.0,2 / 1,5,4", {"yes": "4,5"}, {"{a b}": 2, "{b}": 4}),
        ('a,b / "Yes, surely",Yes / Yes,Yes', {"yes": "Yes, surely"}, {"{a}": 1, "{}": 1}),
        ("Name,a,b / Kim,Pro,Contra / Sam,Pro,Contra", {"yes": "Pro"}, {"{a}": 2}),
        ("a,b / x,x / x, / ,x / x,x", {"skip_rows": "2,5"}, {"{a}": 1, "{b}": 1}),
        ("c,d / a,b / x, / ,x / Total,", {"skip_rows": [1]}, {"{a}": 1, "{b}": 1}),
        ("a,b / x,x / x, / ,x", {"skip_rows": "2-3,3"}, {"{b}": 1}),
        ("id,a,b / 1,, / 2,x,", {"skip_rows": "empty"}, {"{a}": 1}),
        ("who,what / p,a / ,b / q,b / r,", LONG, {"{a b}": 1, "{b}": 1, "{}": 1}),
        ("n,what,who / 1,a,p / 0,a,q / 1,b,q", VALUED, {"{a}": 1, "{b}": 1}),
        ("who,what,n / p,a,1 / p,b,2", {**VALUED, "ballots": "ranking"}, {"a > b": 1}),
        ("who,what,n / p,a,1 / p,b,2", {**VALUED, "ballots": "reverse-ranking"}, {"b > a": 1}),
        ("who,what,n / p,a,1 / p,b,2", {**VALUED, "ballots": "score"}, {"a:1 b:2": 1}),
        ("who,what,n / p,a,Pro / p,b,Nie", {**VALUED, "yes": "Pro"}, {"{a}": 1}),
        (
            "who,what,w / p,a,3 / ,b, / q,a,2",
            {**LONG, "weight_column": "w"},
            {"{a b}": 3, "{a}": 2},
        ),
        ("Q1,Q2 / x, / ,x", {"candidates": ["Lee, Ann", "Bo"]}, {"{Lee, Ann}": 1, "{Bo}": 1}),
        ("Rank 1,Rank 2 / a,b / b,gone", {"candidates": "a,b"}, {"a > b": 1, "b": 1}),
        ("a:b / x: / :x", {"separator": ":"}, {"{a}": 1, "{b}": 1}),
        ("a,b,c,d / x,x,,x", {"columns": "column 2-3"}, {"{b}": 1}),
    ],
)
def test_options(files, text, options, expected):
    assert ballots(files.read("e.csv", table(text), **options)) == expected


def test_a_candidate_whom_nobody_chose_can_be_named(files):
    election = files.read("e.csv", table("Approved / a;b / b"), candidates="c,b,a")
    assert election.candidates == ("c", "b", "a")


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("a,b / x,", {"yes": "OK"}, "no cell of the ballots is 'OK'"),
        ("Rank 1,Rank 2 / a,b", {"ballots": "reverse-ranking"}, "places in a list"),
        ("a,b / 1st,2nd", {"ballots": "reverse-ranking"}, "the first is best"),
        ("who,what / ,a / p,b", LONG, "line 2: 'who' is empty"),
        ("who,what / p,a", {**LONG, "ballots": "ranking"}, "need a column of their own"),
        ("who,what / p,a", {**LONG, "candidate_column": "who"}, "one column twice"),
        ("who,what,n / p,a,1 / p,a,0", VALUED, "judges 'a' twice"),
        (
            "who,what,v / p,a,1 / b,0 / q,a,0",
            {**LONG, "value_column": "v"},
            "line 3: the row has 2 cells",
        ),
        ("a,b / x,", {"candidates": "b,a"}, "in their order"),
        ("a,b / x,", {"candidates": "a"}, "1 names for 2 columns"),
        ("Rank 1,Rank 2 / Ada,Bo", {"candidates": "Adda,Bo"}, "'Adda', whom nobody chose"),
        ("a,b / 5x2,1 / 3x1,2", {"no_weights": True}, "cannot remove the counts"),
        ("id,Phase,a,b / 1,done,x, / 2,x, / 3,done,,x", {"ignore_columns": "Phase"}, "shifted"),
        ("a,b / x,maybe", PINNED, "line 2: 'maybe' under 'b' is neither"),
    ],
)
def test_a_table_that_does_not_fit_its_options_is_refused(files, text, options, cause):
    assert cause in files.error("e.csv", table(text), **options)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"voter_column": "who"}, "needs --voter-column and --candidate-column"),
        ({"yes": "x", "ballots": "ranking"}, "not both"),
        ({"yes": [1]}, "each a string"),
        ({"skip_rows": "0"}, "lines such as"),
        ({"skip_rows": "5-2"}, "lines such as"),
        ({"skip_rows": "two"}, "lines such as"),
        ({"skip_rows": 2}, "a list of lines"),
        ({"separator": "ab"}, "must be one of"),
        ({"layout": "by-candidate"}, "nothing is inferred"),
        ({**PINNED, "no_weights": None}, "nothing is inferred"),
    ],
)
def test_bad_options_are_refused_before_the_file_is_opened(options, cause):
    with pytest.raises(InputError, match=cause):
        read("missing.csv", **options)


def test_with_a_layout_nothing_is_inferred(files):
    text = table("id,a,b,weight / 1,1,0,5 / Total,1,1,5")
    assert ballots(files.read("e.csv", text)) == {"{a}": 5}
    assert ballots(files.read("e.csv", text, **PINNED)) == {"{a}": 1, "{a b}": 1}
    assert not files.notices


def test_pinned_options_read_other_ballots_in_the_same_way(files):
    files.read("e.csv", table("a,b,c / 1,2,3 / 2,1,3"))
    pinned, later = options_in(files.words), table("a,b,c / 1,1,3 / 3,1,1 / 1,3,1")
    assert "tie at 1" in files.error("e.csv", later)
    assert ballots(files.read("e.csv", later, **pinned)) == {
        "a=b > c": 1,
        "b=c > a": 1,
        "a=c > b": 1,
    }


def test_the_words_hold_all_that_was_inferred(files):
    files.read("e.txt", table(DOMINION).replace("Bo,", "Björn,").encode("cp1252"), columns="Board")
    assert shlex.join(files.words) == (
        "--format csv --encoding cp1252 --layout by-candidate --separator comma "
        "--skip-rows 1,3-4,empty --ballots approval --columns 'Board (Vote For=2)' "
        "--candidates 'Ada,Björn,Cy,' --no-weights"
    )


@pytest.mark.parametrize("headings", ['"a,b",a,b', "column 2,column 1,x", "a*,ab,*", "A,a,-b"])
def test_awkward_headings_are_pinned(files, headings):
    text = table(f"{headings},weight / x,,x,2 / ,x,,3")
    assert len(files.read("e.csv", text).candidates) == 3


def test_every_way_of_reading_takes_every_option():
    assert set(inspect.signature(read).parameters) == {"path", *READING}
    assert {field.name for field in fields(Settings)} >= set(READING)


def test_show_prints_the_options_and_verify_is_given_them(tmp_path):
    path, saved = tmp_path / "e.csv", tmp_path / "proof.json"
    path.write_text(table("who,what,n / p,Ann Lee,2 / p,b,1 / q,Ann Lee,2 / r,b,9"))
    given = ["--voter-column", "who", "--candidate-column", "what", "--value-column", "n"]
    given += ["--ballots", "reverse-ranking", "--skip-rows", "5"]
    words = shlex.split(fairseats_command("show", path, *given).out.splitlines()[-1])
    assert words == fairseats_command("show", path, "--json", *given).json["read_as"]
    checked = fairseats_command(
        "check", path, "--committee", "Ann Lee", "--certificate", saved, *words
    )
    command = checked.out[checked.out.index("fairseats verify") :].splitlines()[0]
    assert checked.code == fairseats_command(*shlex.split(command)[1:]).code == 0
