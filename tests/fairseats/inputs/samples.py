"""The example files, and ballots in a form that is short to write."""

import io
import re
import shlex
import zipfile

import click

from fairseats.cli import options
from reference.voters import AdditiveVoter, ApprovalVoter
from tests.support import EXAMPLES

FOLDER = EXAMPLES / "formats"
NAMES = sorted(path.name for path in FOLDER.iterdir())
TEXT_NAMES = [name for name in NAMES if not name.endswith(".xlsx")]


def sample(name, old=None, new=None):
    text = (FOLDER / name).read_text(encoding="utf-8")
    assert old is None or old in text
    return text if old is None else text.replace(old, new)


def ballots(election):
    """Weights by ballot: "{a b}" approves, "a > b=c" ranks, and "a:2" gives points."""
    return {_written(election, voter): voter.weight for voter in election.voters}


def _written(election, voter):
    if isinstance(voter, ApprovalVoter):
        return "{" + " ".join(election.ordered(voter.approves)) + "}"
    if isinstance(voter, AdditiveVoter):
        return " ".join(f"{candidate}:{value}" for candidate, value in voter.values)
    return " > ".join("=".join(election.ordered(tier)) for tier in voter.ranks)


def with_sheet(workbook, change):
    """The workbook with the XML of its first sheet changed."""
    saved = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(workbook)) as old,
        zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            part = old.read(name)
            new.writestr(name, change(part.decode()) if name.endswith("sheet1.xml") else part)
    return saved.getvalue()


_READING = click.command()(options.reading(lambda **_: None))


def options_in(words):
    """The arguments of `read` that these words of a command line give."""
    given = _READING.make_context("show", list(words)).params
    return {name: value for name, value in given.items() if value is not None}


def advice_in(message):
    """The words of each reading that a refusal offers."""
    offer = re.compile(
        r"""(?:give| or) ((?:--[a-z-]+ (?:'[^']*'|"'"|[^\s,']|,(?=\S))+(?: (?=--))?)+)"""
    )
    return [shlex.split(words) for words in offer.findall(message)]
