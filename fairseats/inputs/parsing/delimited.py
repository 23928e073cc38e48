"""Splits text into rows of cells. Unlike with `csv`, a stray quote never swallows later rows."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import cache
from itertools import islice

Row = tuple[int, list[str]]  # A row has the line on which it starts, and its cells.

SEPARATORS = "\t;|,"  # The earlier wins a tie, since commas also occur inside numbers and names.
_PADDED = re.compile(r"\s*+.*+(?<=([,;]))\n")
_SAMPLE_CHARACTERS = 2**22
_SAMPLE_ROWS = 60


def rows(text: str, separator: str, first_line: int = 1) -> Iterator[Row]:
    """Yield every row, blank ones too. Cells lose their quotes but keep their spaces."""
    if '"' not in text:
        return enumerate((line.split(separator) for line in text.split("\n")), first_line)
    return _quoted_rows(text, separator, first_line)


def filled_rows(text: str, separator: str, first_line: int = 1) -> Iterator[Row]:
    """Yield the rows that hold something, with no spaces around cells and no empty last cells."""
    for line, cells in rows(text, separator, first_line):
        if kept := trimmed(cells):
            yield line, kept


def trimmed(cells: list[str]) -> list[str]:
    kept = list(map(str.strip, cells))
    while kept and not kept[-1]:
        kept.pop()
    return kept


def find_separator(text: str) -> str:
    """Choose the separator that gives all rows one width, or else parts the most, most evenly."""

    def regularity(separator: str) -> tuple[bool, int, int]:
        sample = islice(rows(text[:_SAMPLE_CHARACTERS], separator), _SAMPLE_ROWS)
        filled = [cells for _, cells in sample if len(cells) > 1 or cells[0].strip()]
        split = [cells for cells in filled if len(cells) > 1]
        parted = sum(len(trimmed(cells)) > 1 for cells in split)
        even = max(Counter(map(len, split)).values(), default=0)
        one_width = bool(filled) and even == len(filled)
        return one_width and len(trimmed(filled[0])) > 1, parted, even

    return max(SEPARATORS, key=regularity)


def unpadded(text: str, separator: str | None = None) -> str:
    """Undo a trip through a spreadsheet that split the lines at another mark than `separator`.

    It pads them with that mark, the first line included, and puts some of them in quotes.
    """
    padded = _PADDED.match(text)
    if padded is None or padded[1] == separator:
        return text
    mark = padded[1]
    lines: list[str] = []
    for line, cells in rows(text, mark):
        lines += [""] * (line - 1 - len(lines))
        lines.append(mark.join(cells).replace("\n", " ").rstrip(mark + " "))
    return "\n".join(lines)


def _quoted_rows(text: str, separator: str, line: int) -> Iterator[Row]:
    start = 0
    while start <= len(text):
        end = text.find("\n", start)
        end = len(text) if end < 0 else end
        if text.find('"', start, end) < 0:
            yield line, text[start:end].split(separator)
        elif cells := _all_quoted(text[start:end], separator):
            yield line, cells
        else:
            for match in _cell_pattern(separator).finditer(text, start):
                inside, bare, following = match.groups()
                cells.append(bare if inside is None else inside.replace('""', '"'))
                if following != separator:
                    end = match.start(3)
                    break
            yield line, cells
            line += text.count("\n", start, end)
        start, line = end + 1, line + 1


def _all_quoted(line: str, separator: str) -> list[str]:
    """Split a line quickly if it quotes every cell and has no other quotes, as is common."""
    if line[0] != '"' or line[-1] != '"':
        return []
    cells = line[1:-1].split(f'"{separator}"')
    return cells if line.count('"') == 2 * len(cells) else []


@cache
def _cell_pattern(separator: str) -> re.Pattern[str]:
    """Match a well-quoted cell, or else bare text, in which quotes are ordinary characters."""
    mark = re.escape(separator)
    padding = "" if separator == " " else " *+"
    well_quoted = f'{padding}"((?:[^"]++|"")*+)"{padding}'
    return re.compile(rf"(?:{well_quoted}|([^{mark}\n]*+))({mark}|\n|\Z)")
