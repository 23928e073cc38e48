import pytest


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    """Finds are saved in the current folder."""
    monkeypatch.chdir(tmp_path)
