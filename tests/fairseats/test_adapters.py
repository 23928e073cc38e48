import subprocess
import sys
from fractions import Fraction

import pytest

from fairseats.adapters import as_election
from fairseats.formats import read
from reference.election import Election
from reference.errors import InputError
from tests.fairseats.formats.samples import FOLDER, ballots


def test_an_election_passes_through():
    election = Election.from_approvals([["a"]])
    assert as_election(election) is election


@pytest.mark.parametrize("thing", [None, "ward.blt", [["a"], ["b"]], {"voters": []}, Election])
def test_anything_else_is_refused(thing):
    with pytest.raises(InputError, match="expected an Election"):
        as_election(thing)


def test_abcvoting():
    from abcvoting.preferences import Profile, Voter

    profile = Profile(3, cand_names="abc")
    profile.add_voters([Voter([0, 1], weight=1.3), Voter([1, 0]), Voter([], weight=Fraction(1, 3))])
    election = as_election(profile)
    assert ballots(election) == {"{0 1}": Fraction(23, 10), "{}": Fraction(1, 3)}
    assert election.names == {"0": "a", "1": "b", "2": "c"}


@pytest.mark.parametrize("name", ["lunch.toi", "talks.cat"])
def test_preflibtools(name):
    from preflibtools.instances import get_parsed_instance

    assert as_election(get_parsed_instance(str(FOLDER / name))) == read(FOLDER / name)


def test_preflibtools_reads_the_old_layout_as_we_do():
    from preflibtools.instances import OrdinalInstance

    path, instance = FOLDER / "lunch-old-layout.toi", OrdinalInstance()
    instance.parse_old(path.read_text(encoding="utf-8").splitlines())
    assert as_election(instance).voters == read(path).voters


def test_a_pabutools_instance_brings_its_costs_and_result():
    from pabutools.election import parse_pabulib

    instance, profile = parse_pabulib(str(FOLDER / "district.pb"))
    expected = read(FOLDER / "district.pb")
    assert as_election((instance, profile)) == expected
    assert as_election((instance, profile.as_multiprofile())) == expected


@pytest.mark.parametrize(
    ("kind", "expected"),
    [
        ("Approval", "{a b}"),
        ("Ordinal", "b > a"),
        ("Cardinal", "a:1/2 b:2"),
        ("Cumulative", "a:1/2 b:2"),
    ],
)
def test_pabutools_profiles_multiprofiles_and_ballots(kind, expected):
    from pabutools import election as pabutools

    a, b = pabutools.Project("a", 1), pabutools.Project("b", 2)
    content = [b, a] if kind in ("Approval", "Ordinal") else {b: 2, a: 0.5}
    listed = [getattr(pabutools, f"{kind}Ballot")(content) for _ in range(2)]
    profile = getattr(pabutools, f"{kind}Profile")(listed)
    for thing in (profile, profile.as_multiprofile(), listed):
        assert ballots(as_election(thing)) == {expected: 2}


def test_reading_imports_no_heavy_package():
    script = (
        "import sys, fairseats.adapters, fairseats.formats as formats\n"
        "for path in sys.argv[1:]: formats.read(path)\n"
        "print(*sys.modules)"
    )
    paths = [FOLDER / name for name in ("district.pb", "marks.csv", "club.json", "lunch.toi")]
    run = subprocess.run([sys.executable, "-c", script, *paths], capture_output=True, check=True)
    heavy = {"numpy", "yaml", "openpyxl", "abcvoting", "pabutools", "preflibtools"}
    assert not heavy & set(run.stdout.decode().split())
