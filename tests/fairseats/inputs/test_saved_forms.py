"""Every reader takes files as editors, Windows and spreadsheets save them."""

import csv
import io
from dataclasses import replace
from itertools import product

import pytest

from fairseats.inputs.reading import read
from reference.errors import InputError
from tests.fairseats.inputs.samples import FOLDER, TEXT_NAMES, sample

LINE_BASED = [name for name in TEXT_NAMES if not name.endswith((".json", ".yaml"))]

ANY_FORMAT = {
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "code page": lambda text: text.encode("cp1250" if "ż" in text else "cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "no final line break": lambda text: text.removesuffix("\n"),
    "blank lines": lambda text: "\n" + text.replace("\n", "\n \n"),
    "trailing spaces": lambda text: text.replace("\n", "  \n"),
}


def through_spreadsheet(text, separator):
    rows = list(csv.reader(text.splitlines(), delimiter=separator))
    width, saved = max(map(len, rows)), io.StringIO()
    writer = csv.writer(saved, delimiter=separator)
    writer.writerows(row + [""] * (width - len(row)) for row in rows)
    return saved.getvalue()


LINE_FORMS = {
    "title": lambda text: "Results of the count, 2024\n\n" + text,
    "comment": lambda text: "# Saved by the clerk\n" + text,
    "indented": lambda text: "  " + text.replace("\n", "\n  "),
    "trailing commas": lambda text: text.replace("\n", ",,\n"),
    "trailing semicolons": lambda text: text.replace("\n", ";;\n"),
    "trailing tabs": lambda text: text.replace("\n", "\t\t\n"),
    "spreadsheet with commas": lambda text: through_spreadsheet(text, ","),
    "spreadsheet with semicolons": lambda text: through_spreadsheet(text, ";"),
}


@pytest.mark.parametrize("form", ANY_FORMAT)
def test_forms_of_any_file(files, form):
    for name in TEXT_NAMES:
        assert files.read(name.upper(), ANY_FORMAT[form](sample(name))) == read(FOLDER / name), name


@pytest.mark.parametrize(
    ("name", "form"),
    # The exception packs whole rows into single cells, and is refused.
    sorted(set(product(LINE_BASED, LINE_FORMS)) - {("ward.csv", "spreadsheet with semicolons")}),
)
def test_forms_of_files_made_of_lines(files, name, form):
    clean = read(FOLDER / name)
    assert replace(files.read(name, LINE_FORMS[form](sample(name))), title=clean.title) == clean


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("district.pb", ";", "\t"),
        ("district.pb", ";", " ; "),
        ("ward.csv", ",", ";"),
        ("ward.csv", ",", " , "),
        ("marks.csv", ",", " ; "),
        ("ranks.tsv", "\t", ","),
        ("lunch.toi", ",", " ; "),
        ("lunch-old-layout.toi", ",", ";"),
        ("lunch-old-layout.toi", ",", "\t"),
    ],
)
def test_other_separators(files, name, old, new):
    election, clean = files.read(name, sample(name, old, new)), read(FOLDER / name)
    assert replace(election, names=clean.names) == clean


@pytest.mark.parametrize(
    ("page", "name"),
    [
        ("cp1250", "Łódź, Śródmieście"),
        ("cp1250", "Jiří Dvořák"),
        ("cp1252", "Eòghann Müller, £5"),
        ("cp1252", "Peña"),
        ("cp1251", "Анна Петрова"),
    ],
)
def test_a_code_page_is_chosen_with_a_notice(files, page, name):
    election = files.read("e.blt", sample("ward.blt", "Björn", name).replace("é", "e").encode(page))
    assert election.names["2"] == name and files.noticed(f"read as {page}") == 1


def test_the_option_settles_the_code_page(files):
    data = "Αννα,b\nx,\n".encode("cp1253")
    assert files.read("e.csv", data, encoding="cp1253").candidates == ("Αννα", "b")
    assert not files.notices
    assert files.error("e.csv", data, encoding="utf-8").startswith("line 1: the text is not utf-8")
    for encoding in ("nonsense", "rot13"):
        assert "unknown encoding" in files.error("e.csv", data, encoding=encoding)


def test_one_damaged_byte_leaves_the_rest_utf8(files):
    election = files.read("e.blt", sample("ward.blt").encode().replace(b"Eve", b"E\xf2e"))
    assert (election.names["2"], election.names["5"]) == ("Björn", "E\ufffde")
    assert files.noticed("line 13: damaged")


def test_what_is_no_election_file(files, tmp_path):
    assert files.error("e.pb", " \n") == "the file is empty"
    assert "give --format" in files.error("e.doc", "text")
    assert "--format xlsx" in files.error("e.csv", (FOLDER / "marks.xlsx").read_bytes())
    assert "not an .xlsx workbook" in files.error("e.xlsx", sample("marks.csv"))
    for path, cause in [(tmp_path, "folder"), (tmp_path / "no.pb", "No such"), (7, "path")]:
        with pytest.raises(InputError, match=cause):
            read(path)


def test_options_are_checked_and_idle_ones_noticed(files):
    for options in ({"approve_top": 0}, {"ballots": "scores"}, {"encoding": 8}):
        with pytest.raises(InputError, match=next(iter(options))):
            read(FOLDER / "ward.blt", **options)
    files.read("e.pb", sample("district.pb"), approve_top=1, ballots="ranking")
    assert files.noticed("changes nothing") == 2
