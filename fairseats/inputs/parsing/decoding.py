"""Turns a file into text, whatever its byte-order mark, code page and line endings."""

import codecs
import os
import re
from collections import Counter
from contextlib import suppress

from fairseats.basics.limits import MAX_FILE_BYTES, MAX_LINES, require_within
from fairseats.basics.notices import notice, notices_to
from fairseats.inputs.parsing.messages import CUT_OFF, error_at, line_at, quoted
from reference.errors import InputError

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # It starts with the mark of UTF-16, so it comes first.
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_SIGNATURES = {
    b"PK\x03\x04": "a zip archive or a workbook",
    b"\x1f\x8b": "a gzip archive",
    b"\xd0\xcf\x11\xe0": "an old or encrypted Office file",
    b"%PDF-": "a PDF",
}
# Each row has the accented letters of one language. The earlier wins a tie.
_ALPHABETS = (
    ("cp1252", "àâæçéèêëîïôœùûü"),
    ("cp1252", "äöüß"),
    ("cp1252", "áéíñóúü"),
    ("cp1252", "áàâãçéêíóôõú"),
    ("cp1252", "àèéìòù"),
    ("cp1252", "åäæéöø"),
    ("cp1250", "ąćęłńóśźż"),
    ("cp1250", "áäčďéěíľňóôřšťúůýž"),
    ("cp1250", "áéíóöőúüű"),
    ("cp1250", "čćđšž"),
)
_SAMPLE_BYTES = 2**20


def read_bytes(path: str | os.PathLike[str], max_bytes: int = MAX_FILE_BYTES) -> bytes:
    try:
        with open(path, "rb") as stream:
            size = os.fstat(stream.fileno()).st_size
            # A pipe or a device reports no size, so the reading is bounded too.
            data = b"" if size > max_bytes else stream.read((size or max_bytes) + 1)
    except OSError as error:
        raise InputError(f"cannot read: {error.strerror}") from None
    except ValueError as error:
        raise InputError(f"cannot read: {error}") from None
    if max(size, len(data)) > max_bytes:
        raise InputError(f"the file is too large: the limit is {max_bytes:,} bytes")
    return data


def decode(data: bytes, encoding: str | None = None) -> str:
    """Return the text, with "\\n" ending its lines. A byte-order mark outranks `encoding`."""
    for signature, kind in _SIGNATURES.items():
        if data.startswith(signature):
            raise InputError(f"this is {kind}, not a text file")
    marked = next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), None)
    known = marked or encoding or _unmarked_utf16(data)
    text = _decode_unknown(data) if known is None or marked == "utf-8" else _decode_as(data, known)
    text = text.lstrip("\ufeff").removesuffix("\x1a")  # DOS ends a file with Ctrl-Z.
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        raise error_at(line_at(text, text.index("\0")), "a zero byte: not text, or damaged")
    if not text or text.isspace():
        raise InputError("the file is empty")
    if len(text) > MAX_LINES:
        require_within(text.count("\n"), MAX_LINES, "lines")
    return text


def guessed_encoding(data: bytes) -> str | None:
    """Return the code page that `decode` has to guess, if naming it gives the same text."""
    with suppress(UnicodeDecodeError):
        if data.isascii() or data.decode("utf-8"):
            return None
    with notices_to(lambda _: None), suppress(InputError):
        text = decode(data)
        for page in dict.fromkeys(["utf-8", *(page for page, _ in _ALPHABETS), "cp1251"]):
            with suppress(InputError):
                if decode(data, page) == text:
                    return None if page == "utf-8" else page
    return None


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[0:200:2].count(0), data[1:200:2].count(0)
    if abs(even - odd) <= len(data[:200]) // 8:
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _decode_as(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        before = data[: error.start].decode(encoding, errors="ignore")
        cause = CUT_OFF if error.end >= len(data) else f"the text is not {encoding}"
        raise error_at(line_at(before, len(before)), f"{cause} ({error.reason})") from None
    except (LookupError, ValueError):
        raise InputError(f"unknown encoding {quoted(encoding)}: try utf-8 or cp1250") from None


def _decode_unknown(data: bytes) -> str:
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError as error:
        first = error.start
    line = data.count(b"\n", 0, first) + 1
    text = data.decode("utf-8", errors="replace")
    damaged = text.count("\ufffd") - data.count("\ufffd".encode())
    sound = len(text) - len(text.encode("ascii", errors="ignore")) - damaged
    if sound >= damaged or data.startswith(codecs.BOM_UTF8):
        notice(f"line {line}: damaged characters in UTF-8 text are shown as \ufffd ({damaged:,})")
        return text
    page = _code_page(data[max(0, first - 1) : first + _SAMPLE_BYTES])
    notice(
        f"line {line}: the text is not UTF-8, and was read as {page}; "
        "if names look wrong, give --encoding"
    )
    return data.decode(page, errors="replace")


def _code_page(sample: bytes) -> str:
    """Return the Windows code page under which the words look most like one language."""
    # Only bytes that touch a letter count: £ before a price is not the Polish Ł.
    accents = Counter(re.findall(rb"(?<=[A-Za-z])[\x80-\xff]|[\x80-\xff](?=[A-Za-z])", sample))
    if len(re.findall(rb"[\xc0-\xff]{4}", sample)) > accents.total():
        return "cp1251"

    def fit(language: tuple[str, str]) -> int:
        page, letters = language
        return sum(
            count
            for byte, count in accents.items()
            if byte.decode(page, errors="replace").lower() in letters
        )

    page, _ = max(_ALPHABETS, key=fit)
    return page
