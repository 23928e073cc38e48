import io
import re
import zipfile
from fractions import Fraction

import pytest

from tests.fairseats.inputs.samples import ballots, with_sheet
from tests.fairseats.inputs.tables.writing import workbook

OLD, NEW = [["a", "b"], ["x", "x"]], [["a", "b"], [None, "x"]]


def with_result(result, kind="n"):
    data = workbook(Sheet=[["a", "b"], [1, "=A2"]])
    cell = f'<c r="B2" t="{kind}"><f>A2</f><v>{result}</v></c>'
    return with_sheet(data, lambda xml: re.sub('<c r="B2".*?</c>', cell, xml))


def as_calculated(data):
    """As a spreadsheet saves it: without the request to calculate on opening."""
    saved = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(saved, "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b'fullCalcOnLoad="1"', b""))
    return saved.getvalue()


def test_a_cover_a_title_and_typed_cells(files):
    rows = [["Board vote"], [], ["id", 7, "b", "weight"], [1, True, False, 0.1 + 0.2]]
    election = files.read("e.xlsx", workbook(Cover=[["Read me"]], Sheet=rows))
    assert (ballots(election), election.title) == ({"{7}": Fraction(3, 10)}, "Board vote")


@pytest.mark.parametrize("hidden", [(), ("Ballots",)])
@pytest.mark.parametrize("other", ["Old", "Votes"])
def test_the_sheet_named_ballots_is_never_passed_over(files, other, hidden):
    data = workbook(hidden, **{other: OLD, "Ballots": NEW})
    assert ballots(files.read("e.xlsx", data)) == {"{b}": 1}
    assert files.noticed("only 'Ballots' is read") and files.noticed("is hidden") == len(hidden)


def test_a_hidden_table_is_mentioned(files):
    assert ballots(files.read("e.xlsx", workbook(["Old"], New=NEW, Old=OLD))) == {"{b}": 1}
    assert files.noticed("only 'New' is read")


@pytest.mark.parametrize(
    "data", [workbook(Sheet=[["a", "b"], [1, "=A2"]]), with_result(0)], ids=["nothing", "zero"]
)
def test_an_uncalculated_formula_is_not_believed(files, data):
    assert files.error("e.xlsx", data).startswith("line 2: the formula in B2 has no saved result")


@pytest.mark.parametrize(
    ("kind", "result", "ballot"), [("n", 1, "{a b}"), ("n", 0, "{a}"), ("str", "", "{a}")]
)
def test_a_calculated_formula_counts_by_its_result(files, kind, result, ballot):
    assert ballots(files.read("e.xlsx", as_calculated(with_result(result, kind)))) == {ballot: 1}
    assert not files.noticed("the formula")


def test_a_result_that_may_be_stale_is_mentioned(files):
    assert ballots(files.read("e.xlsx", with_result(1))) == {"{a b}": 1}
    assert files.noticed("asks to be recalculated")


def test_formulas_that_are_not_read_do_not_matter(files):
    rows = [["id", "a", "b", "Total"], ["v", 1, 0, "=B2+C2"], ["Total", "=B2", "=C2", "=D2"]]
    assert ballots(files.read("e.xlsx", workbook(Sheet=rows))) == {"{a}": 1}


@pytest.mark.parametrize(
    ("weights", "expected"),
    [
        ([1.125, "2,5"], ["9/8", "5/2"]),
        ([1.125, "2,5", "3.000"], ["9/8", "5/2", "3000"]),
        ([1.5, "2,5", "1,250"], ["3/2", "5/2", "5/4"]),
    ],
)
def test_a_number_and_typed_text_do_not_change_each_other(files, weights, expected):
    rows = [[weight, *[None] * row, "x"] for row, weight in enumerate(weights)]
    election = files.read("e.xlsx", workbook(Sheet=[["weight", "a", "b", "c"], *rows]))
    assert [str(voter.weight) for voter in election.voters] == expected


def test_a_number_keeps_its_value_beside_any_decimal_comma(files):
    spaced = workbook(Sheet=[["a", "b", "weight"], ["x", None, 1.125], [None, "x", "1\xa0234,5"]])
    assert files.read("e.xlsx", spaced).total_weight == Fraction("1235.625")
    scores = workbook(Sheet=[["a", "b"], [1.125, "2,5"]])
    (voter,) = files.read("e.xlsx", scores, ballots="score").voters
    assert dict(voter.values) == {"a": Fraction(9, 8), "b": Fraction(5, 2)}


@pytest.mark.parametrize(
    ("saved", "names"),
    [
        ("Ada_x000D_\nBo", ("Ada", "Bo")),
        ("Ada_x000d_Bo", ("Ada", "Bo")),
        ("Ada_x0020_Lee;_xD83C__xDF33_", ("Ada Lee", "🌳")),
        ("Ada_x0000_;Bo_xD83C_", ("Ada", "Bo\ufffd")),
        ("Room_x005F_x0041_;Bo_x0041_", ("Room_x0041_", "BoA")),
    ],
)
def test_escapes_are_decoded(files, saved, names):
    data = workbook(Sheet=[["Whom do you support?"], [saved], [saved]])
    assert files.read("e.xlsx", data, ballots="approval").candidates == names


def test_a_sheet_is_named(files):
    data = workbook(Old=OLD, Ballots=NEW)
    assert ballots(files.read("e.xlsx", data, sheet="Old")) == {"{a b}": 1} and not files.notices
    assert "the sheets are 'Old', 'Ballots'" in files.error("e.xlsx", data, sheet="New")
