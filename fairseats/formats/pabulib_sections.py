"""The layout of a Pabulib file: the sections META, PROJECTS and VOTES, each a table."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from fairseats.formats.delimited import SEPARATORS, Row, rows, trimmed, without_padding
from fairseats.formats.messages import CUT_OFF, error_at, last_line, line_at

_NAMES = ("META", "PROJECTS", "VOTES")


@dataclass
class Section:
    name: str
    line: int  # That of the headings.
    headings: list[str]
    rows: Iterator[Row]

    def find(self, heading: str) -> int | None:
        if self.headings.count(heading) > 1:
            raise error_at(self.line, f"{self.name} has two columns named {heading!r}")
        return self.headings.index(heading) if heading in self.headings else None

    def column(self, heading: str) -> int:
        index = self.find(heading)
        if index is None:
            raise error_at(self.line, f"{self.name} has no column {heading!r}")
        return index

    def fitted(self, line: int, cells: list[str], needed: int) -> list[str]:
        """The row with one cell for each heading, if it has the `needed` ones and no extras."""
        width, kept = len(self.headings), trimmed(cells)
        if len(kept) > width:
            cause = f"{len(kept)} fields for {width} headings: a separator in a field needs quotes"
            raise error_at(line, cause)
        if len(cells) < needed:
            raise error_at(line, f"only {len(cells)} of {width} fields: damaged, or {CUT_OFF}")
        return kept + [""] * (width - len(kept))


def split(text: str) -> tuple[Section, Section, Section]:
    markers = _markers(text)
    ends = [marker.start() for marker in markers[1:]] + [len(text)]
    meta, projects, votes = (
        _section(name, text[marker.end() : end], line_at(text, marker.end()))
        for name, marker, end in zip(_NAMES, markers, ends, strict=True)
    )
    return meta, projects, votes


def _markers(text: str) -> list[re.Match[str]]:
    markers: list[re.Match[str]] = []
    for name in _NAMES:
        pattern = re.compile(rf'^[^\S\n]*+"?{name}"?(?:[";,|]|[^\S\n])*+$', re.I | re.MULTILINE)
        marker = pattern.search(text, markers[-1].end() if markers else 0)
        if marker is None and not markers:
            raise error_at(1, "there is no META section: this is not a Pabulib file")
        if marker is None:
            raise error_at(last_line(text), f"there is no {name} section: {CUT_OFF}")
        markers.append(marker)
    return markers


def _section(name: str, text: str, first_line: int) -> Section:
    header = re.search(r"\w.*", text)
    if header is None:
        raise error_at(first_line, f"the {name} section is empty: {CUT_OFF}")
    inner = header[0].rstrip(SEPARATORS + " ")
    separator = next((mark for mark in ";\t|," if mark in inner), ";")
    padding = header[0].rstrip(" ")[-1]
    if padding in ",;" and padding != separator:
        text = without_padding(text, padding)
    body = rows(text, separator, first_line)
    line, cells = next(row for row in body if any(map(str.strip, row[1])))
    headings = [re.sub(r"[\s-]+", "_", cell.lower()) for cell in trimmed(cells)]
    if name == "META" and headings[0] != "key":  # Some writers leave out "key;value".
        body = rows(text, separator, first_line)
    return Section(name, line, headings, body)
