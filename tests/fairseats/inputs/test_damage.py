"""Damaged and hostile files give an election or an InputError, and never take long."""

import json
import random
import re

import pytest

from fairseats.basics import limits
from fairseats.inputs.reading import read
from fairseats.inputs.tables import table_file, workbook
from reference.errors import InputError
from tests.fairseats.inputs.samples import FOLDER, NAMES, TEXT_NAMES, sample, with_sheet

PIECES = [
    *(bytes([byte]) for byte in b"\"'{}[]():;,=-#&*!|/\\. \t\n\r\x00\xff019x"),
    *(b"1e999999999", b"9" * 5000, b"1000000000", b"null", b"1/0", b"\\ud800", b"VOTES\n"),
    *(character.encode() for character in "²٣\u00a0\u2028\x85\x1c"),
]


def mutated(data, chance):
    for _ in range(chance.randint(1, 3)):
        start = chance.randrange(len(data) + 1)
        end = start + chance.choice([0, 0, 1, 1, 3, 20])
        other = chance.randrange(len(data) + 1)
        piece = chance.choice([b"", data[other : other + 20], *chance.sample(PIECES, 3)])
        data = data[:start] + piece + data[end:]
    return data


@pytest.mark.parametrize("name", NAMES)
def test_mutations(files, name):
    chance, data = random.Random(name), (FOLDER / name).read_bytes()

    def changed_sheet():
        return with_sheet(data, lambda xml: mutated(xml.encode(), chance))

    refused, tries = 0, 300 if name in TEXT_NAMES else 60
    for attempt in range(tries):
        inner = name not in TEXT_NAMES and attempt % 2
        try:
            election = files.read(name, changed_sheet() if inner else mutated(data, chance))
        except InputError as error:
            assert name in str(error) and len(str(error)) < 500
            refused += 1
        else:
            assert election.total_weight > 0
    assert 0 < refused < tries


@pytest.mark.parametrize("name", ["club.json", "district.pb", "ward.blt", "ward.csv", "marks.xlsx"])
def test_no_cut_changes_the_ballots_unnoticed(files, name):
    data, clean = (FOLDER / name).read_bytes(), read(FOLDER / name)
    for size in range(0, len(data), 1 if name in TEXT_NAMES else 97):
        try:
            election = files.read(name, data[:size])
        except InputError:
            continue
        assert election.voters == clean.voters, data[:size]


@pytest.mark.parametrize("name", ["lunch.toi", "lunch-old-layout.toi", "talks.cat"])
def test_no_cut_of_a_preflib_file_loses_voters(files, name):
    data, clean = (FOLDER / name).read_bytes(), read(FOLDER / name)
    for size in range(len(data)):
        try:
            election = files.read(name, data[:size])
        except InputError:
            continue
        assert election.total_weight == clean.total_weight


def alias_bomb():
    levels = [f"- &a{i + 1} [{', '.join([f'*a{i}'] * 9)}]" for i in range(30)]
    return "\n".join(["compute:", "- &a0 [0]", *levels, "profile: *a30"])


def many_denominators():
    voters = [{"approves": [], "weight": f"1/{10**500 + i}"} for i in range(300)]
    return json.dumps({"candidates": ["a"], "voters": voters})


PAST_A_LIMIT = {
    "many.blt": "1000000000 2\n1 1 0\n0\n",
    "many.csv": "1000000000,2,\n1,1,\n",
    "many.soi": "# NUMBER ALTERNATIVES: 1000000000\n1: 1\n",
    "old.soi": "1000000000\n1,a\n",
    "many.abc.yaml": "profile: [[0]]\nnum_cand: 1000000000\n",
    "high.abc.yaml": "profile: [[1000000000]]\n",
    "wide.csv": ",".join(f"c{i}" for i in range(limits.MAX_CANDIDATES + 1)) + "\n" + "x\n" * 900,
    "exponent.blt": sample("ward.blt", "12 1", "1e999999999 1"),
    "exponent.abc.yaml": "profile: [[0]]\nvoter_weights: [1e999999999]\n",
    "long.json": sample("club.json", "0.5", "9" * 100_000),
    "deep.json": "[" * 100_000,
    "deep.abc.yaml": "profile: " + "[" * 100_000,
    "bomb.abc.yaml": alias_bomb(),
    "fractions.json": many_denominators(),
}


@pytest.mark.parametrize("name", PAST_A_LIMIT)
def test_past_a_limit_the_message_states_it(files, name):
    assert re.search(r"line \d+: .*limit (is|of) \d", files.error(name, PAST_A_LIMIT[name]))


def test_a_huge_file_is_refused_unread(tmp_path):
    path = tmp_path / "huge.pb"
    with path.open("wb") as stream:
        stream.truncate(limits.MAX_FILE_BYTES + 1)
    with pytest.raises(InputError, match="too large"):
        read(path)


def test_limits_of_tables_and_workbooks(files, monkeypatch):
    data = (FOLDER / "marks.xlsx").read_bytes()
    vast = with_sheet(data, lambda xml: xml.replace('ref="A1:F6"', 'ref="A1:XFD1048576"'))
    assert vast != data and files.read("e.xlsx", vast) == read(FOLDER / "marks.xlsx")
    monkeypatch.setattr(workbook, "MAX_SHEET_ROWS", 100)
    far = with_sheet(data, lambda xml: xml.replace('<row r="6"', '<row r="999999999999"'))
    assert "too many rows" in files.error("e.xlsx", far)
    assert "unpacked" in files.error("e.xlsx", with_sheet(data, lambda xml: xml + " " * 10**7))
    monkeypatch.setattr(table_file, "MAX_CELLS", 20)
    assert "too many cells" in files.error("e.csv", "a,b,c,d,e\n" + "x\n" * 5)


def test_ten_thousand_candidates(files):
    ids = [str(number) for number in range(1, 10_001)]
    contents = {
        "e.blt": "10000 5\n1 10000 0\n0\n" + "name\n" * 10_001,
        "e.csv": "id," + ",".join(ids) + "\nv" + "," * 10_000 + "x\n",
        "e.pb": "META\nvote_type;approval\nPROJECTS\nproject_id\n{}\nVOTES\nvote\n10000\n".format(
            "\n".join(ids)
        ),
    }
    for name, content in contents.items():
        election = files.read(name, content)
        assert (election.candidates, election.voters[0].mentioned) == (tuple(ids), {"10000"})
