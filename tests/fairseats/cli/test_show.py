import json

import pytest

from fairseats.cli.options import as_flags
from fairseats.inputs.reading import READING
from tests.fairseats.inputs.samples import FOLDER, NAMES
from tests.support import fairseats_command


@pytest.mark.parametrize("name", NAMES)
def test_every_format_can_be_shown(name):
    text, shown = (fairseats_command("show", FOLDER / name, *flag) for flag in ([], ["--json"]))
    assert (text.code, shown.code) == (0, 0)
    assert f"{len(shown.json['candidates'])} candidates." in text.out
    assert all(candidate in text.out for candidate in shown.json["candidates"])


def test_what_a_file_lacks_is_null():
    assert fairseats_command("show", FOLDER / "marks.csv", "--json").json == {
        "candidates": ["Ada", "Björn", "Chloé", "Dev"],
        "names": None,
        "voters": "15/2",
        "ballots": {"approval": "15/2"},
        "seats": None,
        "committee": None,
        "budget": None,
        "caveats": [],
        "read_as": [
            *("--format", "csv", "--layout", "by-candidate", "--separator", "comma"),
            *(
                "--ballots",
                "approval",
                "--columns",
                "Ada,Björn,Chloé,Dev",
                "--weight-column",
                "weight",
            ),
        ],
    }


def test_an_election_with_everything(tmp_path):
    voters = [
        {"approves": ["a"], "weight": 3},
        {"ranks": ["b", ["a", "c"]], "weight": "1/2"},
        {"values": {"a": 2, "c": 5}},
        {"covers": [{"by": ["a", "b"], "value": 2}]},
    ]
    extras = {"seats": 1, "committee": ["b"], "costs": {"a": 4, "b": 1, "c": 2}, "budget": 4.5}
    path = tmp_path / "e.json"
    names = {"a": "Ann\x1b[2J"}
    path.write_text(
        json.dumps({"candidates": list("abc"), "voters": voters, "names": names, **extras})
    )
    assert fairseats_command("show", path, "--json").json == {
        "candidates": ["a", "b", "c"],
        "names": names,
        "voters": "11/2",
        "ballots": {"approval": "3", "ranking": "1/2", "additive": "1", "coverage": "1"},
        "seats": 1,
        "committee": ["b"],
        "budget": "9/2",
        "caveats": [],
        "read_as": None,
    }
    text = fairseats_command("show", path).out
    assert "\x1b" not in text
    for words in ("Seats: 1", "Budget: 4.5", "Recorded result: b", "c: 5, Ann", "b > Ann"):
        assert words in text


def test_options_survive_a_trip_through_their_flags(tmp_path):
    path = tmp_path / "e.csv"
    path.write_text('-id,"Lee, Ann",Bo,Cy,weight\nv,5,0,3,7\n')
    given = {"ballots": "score", "columns": "Lee, Ann,Bo", "ignore_columns": "-id"}
    reading = {**dict.fromkeys(READING), **given, "no_weights": True}
    shown = fairseats_command("show", path, "--json", *as_flags(reading)).json
    assert (shown["candidates"], shown["ballots"]) == (["Lee, Ann", "Bo"], {"additive": "1"})
