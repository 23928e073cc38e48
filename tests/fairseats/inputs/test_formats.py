"""The reader follows from --format, the extension or the content."""

import io
import shutil
import subprocess
import sys
import zipfile

import pytest

from fairseats.inputs.formats import START_BYTES, format_named, format_of
from fairseats.inputs.reading import read
from reference.errors import InputError
from tests.fairseats.inputs.samples import FOLDER, NAMES, TEXT_NAMES, sample
from tests.support import EXAMPLES, SHARED, fairseats_command

ABIF = [
    '{title: "Board"}\n=Ada:[Ada]\n=Bo:[Bo]\n1:Ada>Bo\n',
    "Our board\n=A:[Ada Lee]\n=B:[Bo Roy]\n1:A>B\n",
    "12:Ada>Bo=Cy\n3:Cy\n",
    "12:Ada>Bo=Cy,,\r\n3:Cy,,\r\n1:,,\r\n",
    '# Stars\n27: "Ada Lee"/5, [Bo Roy]/2\n3: [Bo Roy]/5, "Ada Lee"/0 # Late\n',
    '{"version": "0.1"}\n4:1>2\n3:2>1\n',
]
CVOTES = [
    "# Our board\n#/Candidates: Ada ; Bo\nAda\nBo\n",
    "Ada > Bo * 5\nBo > Ada\n",
    "Ada > Bo\nBo = Ada ^7\n",
    "Ada\nBo > Ada * 2\n",
    "north, postal || Ada > Bo\nBo\n",
    "Ada > Bo\n/EMPTY_RANKING/\n",
]
TABLES = [
    "Approved\nAda;Bo\nBo;Cy\nCy\n",
    "count,ballot\n4,Ada > Bo\n",
    "Ranking\n4:Ada>Bo\n",
    "Ranking\nAda > Bo * 5\nBo > Ada\n",
    "# Ranking\nAda > Bo\nBo > Ada\n",
    "Ada|Bo|Cy\nx||x\n|x|\n",
    "1: Ada,2: Bo\nx,\n,x\n",
    "Ada,Bo\n1,0\n1,0\n0,\nTotal,2\n",
    "Results, 2024\n\nRank 1,Rank 2,Rank 3\nAda\nBo,Cy\nCy,Ada,Bo\n",
]
NO_ELECTIONS = [
    "Dear all,\nthe board met on Monday, and voted.\nThanks, and see you soon.\n",
    "Milk\nEggs\nBread\n",
    "import os\n\nfor a in (1,2):\n    print(a,a)\n    print(a,a)\n",
    "<table>\n<tr><td>Ada</td></tr>\n<tr><td>Ada</td></tr>\n</table>\n",
    '{\n"a": 1,\n"b": 1,\n"c": 1\n}\n',
    "profile: default\nregion: north\n",
    "# DATA TYPE: wmd\n# NUMBER ALTERNATIVES: 3\n1,2,1.0\n2,3,1.0\n",
    "3\n1,Ada\n2,Bo\n3,Cy\n5,9,3\n4,1,2\n3,1,3\n2,2,3\n",
    (EXAMPLES / "weighted" / "stakes.dat").read_bytes(),
    b"%PDF-1.7",
    b"\0\1\2\3" * 9,
    "",
]


@pytest.mark.parametrize("name", NAMES)
def test_every_format_is_known_by_its_content(files, name):
    data = (FOLDER / name).read_bytes()
    expected, notices = files.read(name, data), len(files.notices)
    for other in ("votes", "votes.txt", "votes.HIL", "votes.dat"):
        assert files.read(other, data) == expected and len(files.notices) == notices
    assert files.read("votes.json", data, format=name.partition(".")[2]) == expected


@pytest.mark.parametrize("name", TEXT_NAMES)
def test_content_is_known_in_any_encoding_with_one_notice(files, name):
    text = sample(name)
    assert files.read("votes", text.replace("\n", "\r\n").encode("utf-16")) == read(FOLDER / name)
    files.read("votes", text.encode("cp1252", errors="replace"))
    assert files.noticed("not UTF-8") <= 1


@pytest.mark.shared
def test_real_files_get_the_same_reader_under_any_name():
    folders = ("elections", "budgets", "city-rules", "misread", "exports")
    for path in (path for folder in folders for path in (SHARED / folder).rglob("*.*")):
        if path.suffix not in (".dat", ".md") and path.name != "abif-renamed.csv":
            data = path.read_bytes()
            assert format_of("votes", data, None, None) == format_of(path, data, None, None), path


def test_a_pipe_is_read():
    words = [sys.executable, "-m", "fairseats", "show", "/dev/stdin"]
    done = subprocess.run(words, input=sample("ward.blt").encode(), capture_output=True, check=True)
    assert b"Ada" in done.stdout


@pytest.mark.parametrize(
    ("head", "line", "extension"),
    [
        ("3 1\n", "2 1 3 0\n", ".blt"),
        ("3 1\n", "2 1 3\n", ".blt"),
        ("3,1\n", "2,1,3,0\n", ".blt"),
        ("3,1,\n", "2,1,3,\n", ".csv"),
        ("Ada,Bo\n", "1,0\n", ".csv"),
        ("Approved\n", "Zoë;Åsa😀\n", ".csv"),
        ("2\n1,Ada\n2,Bo\n9,9,9\n", "1,2,1\n", ".soc"),
        ("# NUMBER ALTERNATIVES: 3\n", "1: 2,1\n", ".soi"),
        ("# NUMBER ALTERNATIVES: 3\n", "1: {2,1},3\n1: 1,2,3\n", ".toc"),
        ("# NUMBER ALTERNATIVES: 3\n# NUMBER CATEGORIES: 1\n", "1: {2,1}\n", ".cat"),
    ],
)
def test_the_start_of_a_large_file_is_enough(head, line, extension):
    data = (head + line * (START_BYTES // len(line) + 9)).encode() + b"\0"
    assert format_of("votes", data, "utf-8", None) == extension


def test_ties_that_may_be_categories_need_the_option(files):
    text = "# NUMBER ALTERNATIVES: 3\n2: {1,2},3\n1: 3,{1,2}\n"
    assert files.error("votes", text) == "this may be .toc or .cat: give --format"
    assert files.read("votes", text, format="cat") == files.read("votes.cat", text)


@pytest.mark.parametrize(
    ("text", "name"), [*((text, "ABIF") for text in ABIF), *((text, "cvotes") for text in CVOTES)]
)
def test_abif_and_cvotes_are_refused_whatever_they_are_called(files, text, name):
    for file in ("e.csv", "e.txt", "e.soi", "e.json", "e.abif", "e.cvotes"):
        assert name in files.error(file, text)
    assert name in files.error("e.csv", text.encode("utf-16"), format="csv")


def test_their_extensions_name_them_too(files):
    assert "Condorcet" in files.error("e.cvotes", "Ada\nBo\nAda\n")
    assert "ABIF" in files.error("e.csv", sample("marks.csv"), format="abif")


@pytest.mark.parametrize("text", TABLES)
def test_a_table_is_taken_for_nothing_else(text):
    for name in ("e.csv", "e.txt"):
        assert format_of(name, text.encode(), None, None) == ".csv"


@pytest.mark.parametrize("content", NO_ELECTIONS)
def test_other_files_are_refused_with_the_option(files, content):
    message = files.error("e.txt", content)
    assert "give --format" in message and "name" not in message


def test_another_archive_is_no_workbook(files):
    with zipfile.ZipFile(saved := io.BytesIO(), "w") as archive:
        archive.writestr("word/document.xml", "<a/>")
    assert "zip archive" in files.error("e.docx", saved.getvalue())


@pytest.mark.parametrize("name", ["ward.blt", "district.pb", "club.json", "panel.abc.yaml"])
def test_content_that_belies_its_extension_is_refused(files, name):
    for other in ("e.csv", "e.xlsx", "e.soi"):
        assert f"give --format {name.partition('.')[2]}," in files.error(other, sample(name))


def test_a_doubtful_extension_keeps_its_reader_with_a_notice(files):
    files.read("e.cat", sample("lunch.toi"))
    assert files.noticed("give --format toi") == 1
    files.error("e.blt", sample("ward.csv"))
    assert files.noticed("give --format csv") == 1


def test_a_format_is_named_by_its_extension():
    assert {*map(format_named, ("blt", ".BLT", "Blt"))} == {".blt"}
    assert {*map(format_named, ("yaml", ".yml", "abc.yaml", "ABC.yml"))} == {".abc.yaml"}
    for name in ("", "doc", 7, ["blt"], b"blt"):
        with pytest.raises(InputError, match="--format must be one of json, pb"):
            format_named(name)


def test_no_election_is_overwritten_whatever_it_is_called(tmp_path):
    def check(output):
        arguments = ("--committee", "1,3", "--certificate", str(output))
        return fairseats_command("check", str(FOLDER / "ward.blt"), *arguments)

    for name in NAMES:
        output = shutil.copy(FOLDER / name, tmp_path / "votes.txt")
        assert "it is an election file" in check(output).err
    assert [check(tmp_path / "proof.txt").code for _ in range(2)] == [0, 0]
    assert (tmp_path / "proof.txt").exists()


@pytest.mark.parametrize(
    "text", ["7;12;9\n1\n1;2\n2;3;1\n", "a,b,c\n,,1\n1,3,2\n1,,\n1,2,\n2,1,1\n"]
)
def test_ranks_that_resemble_preflibs_old_header_are_a_table(files, text):
    assert len(files.read("e.csv", text).candidates) == 3
