"""Says which format a file is in, from its name and its start. A format goes by its extension."""

import os
import re
from collections import Counter
from contextlib import suppress
from itertools import chain, islice

from fairseats.basics.notices import notice, notices_to
from fairseats.inputs.parsing.decoding import decode
from fairseats.inputs.parsing.delimited import find_separator, rows, trimmed
from fairseats.inputs.parsing.messages import quoted
from reference.errors import InputError

PREFLIB = (".soc", ".soi", ".toc", ".toi", ".cat")
TABLES = (".csv", ".tsv", ".xlsx")
EXTENSIONS = (".json", ".pb", *PREFLIB, ".blt", ".abc.yaml", ".abc.yml", *TABLES)
START_BYTES = 2**18  # No more of a file is looked at.

_YAML = (".abc.yaml", ".abc.yml", ".yaml", ".yml")
_NAMES = ", ".join(extension[1:] for extension in EXTENSIONS if extension != ".abc.yml")
_UNREAD = {".abif": "ABIF", ".cvotes": "the Condorcet Election Format (.cvotes)"}
_TOP_LINES = 60

_WORKBOOK = re.compile(rb"xl/(?:workbook|worksheets/\w++)\.xml")
_SIGNATURES = {
    ".json": r'\A\s*+\{(?=\s*+")(?s:.*?)"(?:candidates|voters)"\s*+:',
    ".abc.yaml": r"""(?:^ *+|\A\{.{0,999}?)["']?profile["']? *+:(?:\s++|#.*+)*+[-\[{!&]""",
    ".pb": r'(?i)\A(?>(?s:.*?)^ *+"?META[ \t";,|]*+$)(?s:.*?)^ *+"?(?:key\W++value|PROJECTS\W*$)',
}
_ABIF_DECLARATION = re.compile(r"=\s*+[^\s:]++\s*+:\s*+\[.*\]")
_ABIF_BALLOT = re.compile(r'\d[\d.]*+\s*+[:*]\s*+(?:[\["]|\d*+[^\W\d]|\d++\s*+[>=/]).*')
_ABIF_OTHER = re.compile(r"[{=@].*|\[.*\]\s*+:.*|\d++\s*+:")
_CVOTES_PARAMETER = re.compile(r"#/\s*+(?:candidates|number of seat|implicit rank|weight al)", re.I)
_CVOTES_BALLOT = re.compile(r"(?:[^|]++\|\|)?([^,;|\t#]++)(?:#.*)?")
_CVOTES_MARK = re.compile(r"[*^]\s*+\d++\s*+(?:#|$)|\|\|[^|>]*+>|/EMPTY(?:_RANKING)?/|>[^>#]*+#\s")
# Markup, JSON, programs and the rest of PrefLib's files repeat themselves as ballots do.
_NO_TABLE = re.compile(
    r'\A\s*+(?:[<{]|#!|/\*|\[\s*+[\[{"\d])|^# (?:DATA TYPE|NUMBER ALT)'
    r"|\A\d++(?:,\d++)?\n1, ?[^\W\d].*+\n2,"
    r"|^(?:#include|#define|(?:from \S++ )?import) |^ *+[\w.]++ = [\[({]",
    re.MULTILINE,
)
_BETWEEN_NAMES = re.compile(r"[,;|>]|(?<=\w)=(?=\w)")
_NAME_OR_MARK = re.compile(r"(?:\w|[^\x00-\x7f])[^\s{}<=(\\]*+(?: [^\s{}<=\\]++){0,5}")


def format_named(name: object) -> str:
    """Return the extension that --format names."""
    extension = f".{name.lower().removeprefix('.')}" if isinstance(name, str) else ""
    if extension in _YAML:
        return ".abc.yaml"
    if extension in _UNREAD:
        raise _unread(extension)
    if extension not in EXTENSIONS:
        raise InputError(f"--format must be one of {_NAMES}, not {quoted(name)}")
    return extension


def format_of(
    path: str | os.PathLike[str], data: bytes, encoding: str | None, given: str | None
) -> str:
    """Choose the reader: by --format, or else by the extension, or else by the content."""
    # Editors add .txt, and browsers number a second download as in "vote.abc (1).yaml".
    suffix = "." + os.fspath(path).lower().removesuffix(".txt").rpartition(".")[2]
    named = None if given is None else format_named(given)
    text = _start(data, encoding)
    if foreign := _foreign_format(text):
        raise _unread(foreign)
    if named:
        return named
    evident = _evident_formats(data, text)
    if suffix in (*EXTENSIONS, *_YAML):
        named = format_named(suffix)
        _compare(named, evident, text)
        return named
    if len(evident) > 1:
        raise InputError(f"this may be {' or '.join(evident)}: give --format")
    if evident:
        return evident[0]
    if suffix in _UNREAD:
        raise _unread(suffix)
    if _is_table(text):
        return ".csv"
    cause = "the content is in no format that fairseats recognises"
    if not text:
        try:
            decode(data[:START_BYTES], encoding)
        except InputError as error:
            cause = str(error)
    raise InputError(f"{cause}; if it is an election, give --format with one of {_NAMES}")


def format_in(data: bytes) -> str | None:
    """Return the format that the content alone shows, even if no reader takes it."""
    text = _start(data, None)
    found = _foreign_format(text) or next(iter(_evident_formats(data, text)), None)
    return found or (".csv" if _is_table(text) else None)


def _unread(extension: str) -> InputError:
    return InputError(
        f"fairseats does not read {_UNREAD[extension]}: convert the ballots to BLT or to a table"
    )


def _compare(named: str, evident: tuple[str, ...], text: str) -> None:
    """Refuse content that belies its extension. In doubt, a notice leaves it to the reader."""
    if not evident:
        if named not in (".csv", ".tsv") and _is_table(text):
            notice(f"if this is a table of text, and no {named} file, give --format csv")
    elif named not in evident:
        found = evident[0]
        advice = f"this looks like {found}, not {named}: give --format {found[1:]}"
        if not (named in PREFLIB and found in PREFLIB):
            raise InputError(f"{advice}, or --format {named[1:]} if the extension is right")
        if ".cat" in (named, found):  # The four types of ranking are read alike.
            notice(advice)


def _start(data: bytes, encoding: str | None) -> str:
    """Return the start of the text, or nothing if it is none. The reader says what is amiss."""
    for end in range(START_BYTES, START_BYTES - 4, -1):  # A cut may split a character.
        with suppress(InputError), notices_to(lambda _: None):
            text = decode(data[:end], encoding)
            return text if len(data) <= end else text.rpartition("\n")[0] or text
    return ""


def _evident_formats(data: bytes, text: str) -> tuple[str, ...]:
    """Recognise every format but tables of text, which have no mark of their own."""
    if data.startswith(b"PK\x03\x04"):
        return (".xlsx",) if _WORKBOOK.search(data[:START_BYTES] + data[-START_BYTES:]) else ()
    for extension, signature in _SIGNATURES.items():
        if re.search(signature, text, re.MULTILINE):
            return (extension,)
    from fairseats.inputs import blt, preflib

    return (".blt",) if blt.is_blt(text) else preflib.possible_extensions(text)


def _foreign_format(text: str) -> str | None:
    """Recognise the formats that would pass for a table of one column, though without a heading."""
    stripped = (line.strip().rstrip(",;\t") for line in text.split("\n"))
    lines = [line.removeprefix('"') for line in islice(filter(None, stripped), 10 * _TOP_LINES)]
    if any(map(_CVOTES_PARAMETER.match, lines)):
        return ".cvotes"
    lines = [line.removesuffix('"') for line in lines if not line.startswith("#")]
    others = [line for line in lines if not _ABIF_BALLOT.fullmatch(line)]
    if any(map(_ABIF_DECLARATION.match, others)) or (
        len(others) < len(lines) and all(map(_ABIF_OTHER.fullmatch, others))
    ):
        return ".abif"
    ballots = [found[1] for found in map(_CVOTES_BALLOT.fullmatch, lines) if found]
    if len(ballots) < len(lines) or not any(map(_CVOTES_MARK.search, lines)):
        return None
    first, *rest = ({name.strip() for name in re.split(r"[>=*^]", line)} for line in ballots)
    is_plain = ">" not in lines[0] and not _CVOTES_MARK.search(lines[0])
    # A first line of one name is a ballot only if the name recurs, and else a table's heading.
    return None if is_plain and all(map(first.isdisjoint, rest)) else ".cvotes"


def _is_table(text: str) -> bool:
    """Say whether most rows are as wide as each other, or else consist of names that recur."""
    if _NO_TABLE.search(text):
        return False
    every_row = rows(text, find_separator(text))
    top = list(islice((cells for _, cells in every_row if trimmed(cells)), _TOP_LINES))[1:]
    parts = [{part.strip() for part in _BETWEEN_NAMES.split("|".join(row))} - {""} for row in top]
    mentions, widths = Counter(chain.from_iterable(parts)), Counter(map(len, top))

    def is_ballot(cells: list[str], texts: set[str]) -> bool:
        names = [text for text in texts if _NAME_OR_MARK.fullmatch(text)]
        # Prose and code put a space after a separator.
        packed = len(cells) > 1 and not any(cell.startswith(" ") for cell in cells)
        if packed and 2 * widths[len(cells)] >= len(top):
            return bool(names)
        if len(names) == len(texts) > 1 and (packed or ">" in cells[0]):
            return True
        return 2 * len(names) > len(texts) and any(mentions[name] > 1 for name in names)

    return bool(top) and 3 * sum(map(is_ballot, top, parts)) >= 2 * len(top)
