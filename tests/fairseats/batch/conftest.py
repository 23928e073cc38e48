import pytest

from fairseats.batch import job
from tests.fairseats.batch.folders import BLOCKED, STABLE, write


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """The working folder, holding votes/blocked.json and votes/stable.json."""
    monkeypatch.chdir(tmp_path)
    write("votes/blocked.json", BLOCKED)
    write("votes/stable.json", STABLE)
    return tmp_path


@pytest.fixture
def checked(monkeypatch):
    """The names of the files that were really read and checked."""
    names, read = [], job.read_pinned

    def spy(path, **reading):
        names.append(path.name)
        return read(path, **reading)

    monkeypatch.setattr(job, "read_pinned", spy)
    return names
