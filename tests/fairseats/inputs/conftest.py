import pytest

from fairseats.inputs.reading import read, read_pinned
from reference.errors import InputError
from tests.fairseats.inputs.samples import options_in
from tests.support import notices_into


class Files:
    """Saves content under a name and reads it back, keeping the notices."""

    def __init__(self, folder):
        self.folder = folder
        self.notices = []

    def read(self, name, content, **options):
        path = self.folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        self.notices.clear()
        with notices_into(self.notices):
            election, words = read_pinned(path, **options)
        if words is not None:  # So every table of these tests shows that its options pin it.
            with notices_into([]):
                assert read(path, **options_in(words)) == election, words
        self.words = words
        return election

    def error(self, name, content, **options):
        with pytest.raises(InputError) as raised:
            self.read(name, content, **options)
        message = str(raised.value)
        assert message.startswith(f"{self.folder / name}: ")
        return message.removeprefix(f"{self.folder / name}: ")

    def noticed(self, words):
        return sum(words in text for text in self.notices)


@pytest.fixture
def files(tmp_path):
    return Files(tmp_path)
