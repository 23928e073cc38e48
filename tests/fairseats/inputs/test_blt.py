from collections import Counter
from contextlib import suppress
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fairseats.inputs.blt import clean_name, parse
from fairseats.inputs.reading import read
from reference.errors import InputError
from tests.fairseats.inputs.samples import FOLDER, ballots, sample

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


def trees(body):
    return f'3 1\n{body}\n0\n"Fir"\n"Oak [old]"\n"Elm /* tall */"\n"Trees"\n'


@pytest.mark.parametrize(
    "body",
    [
        "[tie 3 2 1]\n[withdrawn 2]\n4 2 1 0\n3 3=1 0",
        "[droop meek precision=4] -2 [tie 3\n2 1 ] # [withdrawn 1]\n4 2 1 0\n3 3=1 0",
        "[withdrawn o]\n[nick f o e]\n4 o f 0\n3 e=1 0",
        "/* [withdrawn 1]\n9 1 0 */ -2\n4 2 /* then */ 1 0 # /*\n3 3=1 0",
    ],
)
def test_the_options_and_comments_of_droop(files, body):
    election = files.read("e.blt", trees(body))
    assert ballots(election) == {"1": 4, "1=3": 3}
    assert election.names == {"1": "Fir", "3": "Elm /* tall */"}


def test_an_option_may_follow_the_header_on_its_line(files):
    election = files.read("e.blt", trees("2 3 1 0").replace("3 1\n", "3 1 [undeclared 3]\n", 1))
    assert ballots(election) == {"3 > 1": 2} and files.noticed("undeclared candidates count")


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("(a) 3 2 0\n(b) 2 3 1 0\n" * 8, {"3 > 2": 8, "2 > 3 > 1": 8}),
        ("[droop]\n(a) 3 2 0\n(b) 3 2 0\n(c) 1 0", {"3 > 2": 2, "1": 1}),
        ("(a) 1 2 0\n(b) 0\n(c) 1 0", {"1 > 2": 1, "": 1, "1": 1}),
        ("(a 1) 1=2 3 0\n(a 2) 1 = 3 0", {"1=2 > 3": 1, "1=3": 1}),
        ("[tie 1 2 3]\n(a) 1 2 0\n(b) 1 3 0", {"1 > 2": 1, "1 > 3": 1}),
        ("[nick f o e]\n(a) e o 0\n(b) f 0", {"3 > 2": 1, "1": 1}),
        ("(a) 1 3 2 0\n(b) 1 1 0\n(c) 1 0", {"3 > 2": 1, "1": 1, "": 1}),
        ("(a) 40 3 2 0\n(b) 2 1 0", {"3 > 2": 40, "1": 2}),
        ("(a) 0.5 3 2 0\n(b) 2 1 0", {"3 > 2": Fraction(1, 2), "1": 2}),
    ],
)
def test_an_id_replaces_the_weight_or_precedes_it(files, body, expected):
    assert ballots(files.read("e.blt", trees(body))) == expected


@pytest.mark.parametrize(
    ("body", "line", "cause"),
    [
        ("(a) 3 2 0\n(b) 2 1 0", 2, "add a line [droop]"),
        ("(a) 1 2 0\n(b) 1 3 0", 2, "may be its weight or"),
        ("(a) 2 1 0\n" * 9 + "(b) 3 3 0", 11, "may be its weight or"),
        ("(a) 2 1 0\n" * 9 + "(b) 7 3 0", 11, "may be its weight or"),
        ("(a) 2=3 0\n(b) 7 3 0", 3, "may be its weight or"),
        ("5 1 0\n(a) 2 1 0", 3, "may be its weight or"),
        ("[tie 1\n2 3]\n[weights 2]\n1 1 0", 4, "unknown option 'weights'"),
        ("[tie 1 2 3\n1 1 0", 2, "not closed"),
        ("[withdrawn 4]\n1 1 0", 2, "unknown candidate '4'"),
        ("[nick a b]\n1 1 0", 2, "3 different nicknames"),
        ("[nick a b c]\n1 d 0", 3, "unknown candidate 'd'"),
        ("1 1 0\n[withdrawn 1]", 3, "expected a ballot"),
    ],
)
def test_doubtful_ids_and_options_are_refused(files, body, line, cause):
    message = files.error("e.blt", trees(body))
    assert message.startswith(f"line {line}: ") and cause in message


@given(
    st.lists(
        st.tuples(st.integers(1, 4), st.lists(st.sampled_from("123"), unique=True)),
        min_size=1,
        max_size=12,
    )
)
def test_every_layout_gives_the_same_election_or_a_refusal(voters):
    expected = Counter()
    for weight, order in voters:
        expected[" > ".join(order)] += weight
    weighted = [f"{weight} {' '.join(order)} 0" for weight, order in voters]
    single = [f"{' '.join(order)} 0" for weight, order in voters for _ in range(weight)]

    def read_back(lines, start="", options=""):
        body = "\n".join(start.format(number) + line for number, line in enumerate(lines))
        return ballots(parse(trees(options + body)))

    assert read_back(weighted) == read_back(single, "({}) ", "[droop]\n") == expected
    for lines, start in ((single, "({}) "), (single, "({}) 1 "), (weighted, "({}) ")):
        with suppress(InputError):
            assert read_back(lines, start) == expected


def test_a_scottish_csv_that_a_data_frame_saved(files):
    text = "2.0,1.0,\n3.0,2.0,1.0\n1.0,1.0,\nCandidate 1,Ada,\nCandidate 2,Bo,\nWard 1,,\n"
    election = files.read("e.csv", text)
    assert election.seats == 1 and ballots(election) == {"2 > 1": 3, "1": 1}


COMMENTED = "2 1\n3 1 2 0\n0\n# ALTERNATIVE NAME 1: Ada Lee (Ind)\n# ALTERNATIVE NAME 2: Bo\nQuay\n"


@pytest.mark.parametrize("ending", ["\n", ",,\n", "\r\n"])
def test_names_may_stand_in_comments(files, ending):
    election = files.read("e.blt", COMMENTED.replace("\n", ending))
    assert election.names == {"1": "Ada Lee (Ind)", "2": "Bo"}
    assert election.title == "Quay" and not files.notices


def test_names_in_comments_must_be_all_there_and_in_order(files):
    assert "cut off" in files.error("e.blt", COMMENTED.partition("# ALTERNATIVE NAME 2")[0])
    assert "candidate 2" in files.error("e.blt", COMMENTED.replace("NAME 2", "NAME 3"))
    assert "cut off" in files.error("e.blt", COMMENTED.replace("# ALTERNATIVE NAME 2: Bo\n", ""))
    assert files.read("e.blt", COMMENTED.replace("Quay", '"A"\n"B"\n"Quay"')).names["1"] == "A"


def scottish(change, lines=range(10)):
    rows = enumerate(line.split(",") for line in sample("ward.csv").splitlines())
    return "".join(",".join(change(n, row) if n in lines else row) + "\n" for n, row in rows)


@pytest.mark.parametrize("column", range(4))
@pytest.mark.parametrize("lines", [range(10), range(1), range(1, 5), range(5, 9)])
def test_a_scottish_csv_may_have_an_empty_column(files, column, lines):
    text = scottish(lambda _, row: [*row[:column], "", *row[column:]], lines)
    assert files.read("e.csv", text) == read(FOLDER / "ward.csv")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (scottish(lambda _, row: ["", *row[1:]]), "its column may be empty"),
        (scottish(lambda _, row: [row[0], "", *row[2:]]), "its column may be empty"),
        (scottish(lambda _, row: ["", *row[1:]], [2]), "line 3: the counts do not stand"),
        (scottish(lambda n, row: [str(n), *row]), "such as an index"),
        (",0,1,2,3\n" + scottish(lambda n, row: [str(n), *row]), "such as an index"),
    ],
)
def test_a_scottish_csv_with_a_lost_column_or_an_index_is_refused_for_that(files, text, cause):
    assert cause in files.error("e.csv", text)
