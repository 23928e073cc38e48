from fractions import Fraction

import pytest

from fairseats.formats import read
from fairseats.formats.blt_names import clean_name
from tests.fairseats.formats.samples import FOLDER, ballots, sample

CLEAN = read(FOLDER / "ward.blt")


def test_withdrawals_ties_and_skipped_ranks():
    assert CLEAN.names == {"1": "Ada", "2": "Björn", "3": "Chloé", "5": "Eve"}
    assert (CLEAN.candidates, CLEAN.seats) == (("1", "2", "3", "5"), 2)
    assert CLEAN.title == "An invented ward"
    assert ballots(CLEAN) == {"1 > 2": 12, "3 > 5": 7, "2=5 > 1": 5, "5 > 3": 3, "": 1}


def test_the_scottish_layout():
    election = read(FOLDER / "ward.csv")
    assert ballots(election) == {"1 > 2": 12, "3 > 4": 7, "2 > 4 > 1": 5, "4 > 3": 3}
    assert (election.seats, election.names["4"], election.title) == (2, "Eve", "An invented ward")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("12 1 2 0", "(first) 11 1 2 0 # A comment\n(second) 1 1 2 1 0 0"),
        ("2=5", "2 = 5"),
        (" 0\n", "\n"),
        ('"\n"', '" "'),
        ('"', ""),
        ('"Ada"', '"Ada" # 1'),
        ("\n", ",,\n"),
    ],
)
def test_other_spellings(files, old, new):
    assert files.read("e.blt", sample("ward.blt", old, new)) == CLEAN


@pytest.mark.parametrize("separator", ",;\t")
def test_cells_of_a_spreadsheet(files, separator):
    numbers, quote, names = sample("ward.blt").partition('"')
    assert files.read("e.blt", numbers.replace(" ", separator) + quote + names) == CLEAN


def test_weights_may_be_decimals(files):
    assert ballots(files.read("e.blt", sample("ward.blt", "12 1", "0.1 1")))["1 > 2"] == Fraction(
        1, 10
    )


@pytest.mark.parametrize(
    ("line", "name"),
    [
        ("Ann LEE (Grn)", "Ann LEE (Grn)"),
        ('"Ann LEE ""Green Party"""', "Ann LEE (Green Party)"),
        ('"""Ann LEE"" ""Green Party"""', "Ann LEE (Green Party)"),
        ('"Ann LEE" "Green Party"', "Ann LEE (Green Party)"),
        ('"Grn ""Ann LEE"" "', "Ann LEE (Grn)"),
        ('"Ann "Nan" Lee"', 'Ann "Nan" Lee'),
        ('""Hill, Dale""', "Hill, Dale"),
        ('""""Ward 7""""', "Ward 7"),
    ],
)
def test_names_are_shown_cleanly(line, name):
    assert clean_name(line) == name


def test_a_missing_title_is_a_notice(files):
    assert files.read("e.blt", sample("ward.blt", '"An invented ward"', "")).title is None
    assert files.noticed("6 lines should follow the ballots")


@pytest.mark.parametrize(
    ("name", "old", "new", "line", "cause"),
    [
        ("ward.blt", "5 2\n", "5 5\n", 1, "from 1 to 4"),
        ("ward.blt", "5 2\n", "5 0\n", 1, "from 1 to 4"),
        ("ward.blt", "5 2\n", "", 1, "starts with the numbers"),
        ("ward.blt", "5 2\n", "9 2\n", 14, "announces 9 candidates, but 6 are named"),
        ("ward.blt", "-4", "-6", 2, "unknown candidate '6'"),
        ("ward.blt", "12 1 2", "12 1 6", 3, "unknown candidate '6'"),
        ("ward.blt", "12 1 2", "-12 1 2", 3, "negative"),
        ("ward.blt", "7 3 4 5 0", "7 3 4 5", 4, "only some ballots end with 0"),
        ("ward.blt", "7 3 4 5 0", "7 3 0 4 5 0", 4, "a 0 within a ballot"),
        ("ward.blt", "1 0\n0\n", "1 0\n", 8, "the 0 that ends the ballots"),
        ("ward.csv", "7,3,4", "7,3,5", 3, "unknown candidate '5'"),
        ("ward.csv", "7,3,4", "-7,3,4", 3, "negative"),
        ("ward.csv", "4,2,\n12", "4,9,\n12", 1, "from 1 to 4"),
        ("ward.csv", "4,2,\n12", "5,2,\n12", 10, "announces 5 candidates, but 4 are named"),
        ("ward.csv", "Candidate 3", "Candidate 7", 8, "expected candidate 3"),
    ],
)
def test_errors_give_the_line_and_cause(files, name, old, new, line, cause):
    message = files.error(name, sample(name, old, new))
    assert message.startswith(f"line {line}: ") and cause in message


@pytest.mark.parametrize("heading", ["1,2", "Candidate 1,Candidate 2"])
def test_a_table_of_two_candidates_is_not_scottish(files, heading):
    election = files.read("e.csv", f"{heading}\n1,2\n2,1\n1,2\n")
    assert [voter.weight for voter in election.voters] == [2, 1]
    assert election.candidates == tuple(heading.split(","))
