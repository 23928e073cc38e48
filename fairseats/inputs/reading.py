"""Reads an election file with the reader that its extension calls for."""

import gc
import os
from collections.abc import Iterator
from contextlib import contextmanager

from fairseats.basics.notices import notice, notices_to
from fairseats.inputs.ballots import top_approvals
from fairseats.inputs.formats import PREFLIB, TABLES, format_of
from fairseats.inputs.parsing.decoding import decode, read_bytes
from fairseats.inputs.parsing.messages import in_file, quoted
from fairseats.inputs.tables.hints import Headings, Hints
from reference.election import Election
from reference.errors import InputError

# These are the keyword arguments of `read`. Each is None unless its option is given.
READING = (
    "approve_top",
    "ballots",
    "encoding",
    "columns",
    "ignore_columns",
    "weight_column",
    "weights",
    "no_weights",
    "format",
)


def read(
    path: str | os.PathLike[str],
    *,
    approve_top: int | None = None,
    ballots: str | None = None,
    encoding: str | None = None,
    columns: Headings | None = None,
    ignore_columns: Headings | None = None,
    weight_column: str | None = None,
    weights: str | os.PathLike[str] | None = None,
    no_weights: bool | None = None,
    format: str | None = None,
) -> Election:
    """Read an election file, or raise InputError with the file, line and cause.

    `approve_top` turns the first so many ranks or categories into approvals. `encoding` names
    the code page of a file that is not Unicode.

    In a table, `ballots` ("approval", "ranking", "score" or "choices") says what the cells mean.
    `columns` and `ignore_columns` list the headings that do and do not hold the ballot, and
    `weight_column` is the heading of the weights.

    `weights` is PrefLib's file of weights, by default the one that the election names.
    `no_weights` ignores that file, or a table's column of weights.
    """
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected the path of an election file, not {type(path).__name__}")
    if approve_top is not None and (type(approve_top) is not int or approve_top < 1):
        raise InputError(f"approve_top must be a whole number from 1, not {quoted(approve_top)}")
    if encoding is not None and not (isinstance(encoding, str) and encoding):
        raise InputError(f"encoding must be a name such as 'cp1250', not {quoted(encoding)}")
    if not isinstance(weights, str | os.PathLike | None):
        raise InputError(f"weights must be the path of a file, not {quoted(weights)}")
    if not isinstance(no_weights, bool | None):
        raise InputError(f"no_weights must be True or False, not {quoted(no_weights)}")
    if no_weights and weights is not None:
        raise InputError("give --weights or --no-weights, not both")
    hints = Hints(ballots, columns, ignore_columns, weight_column, bool(no_weights))
    with in_file(path), _no_garbage_collection():
        if os.path.isdir(path):
            raise InputError("this is a folder, not an election file")
        data = read_bytes(path)
        extension = format_of(path, data, encoding, format)
        if weights is not None and extension not in PREFLIB:
            raise InputError("--weights is for PrefLib's files; a table takes --weight-column")
        if extension in TABLES:
            from fairseats.inputs.tables import reader as tables

            election = tables.parse(data, extension, hints, encoding)
        else:
            for flag in hints.table_flags:
                notice(f"{flag} changes nothing: this is not a ballot table")
            text = decode(data, encoding)
            if extension in PREFLIB:
                from fairseats.inputs import preflib

                given = None if weights is None else os.fspath(weights)
                source = preflib.WeightsFile(os.path.dirname(path), given, encoding)
                election = preflib.parse(
                    text, extension, approve_top, None if no_weights else source
                )
            else:
                if no_weights:
                    notice("--no-weights changes nothing: it is for tables and PrefLib's files")
                election = _parse(text, extension)
        if approve_top is None or extension == ".cat":
            return election
        return top_approvals(election, approve_top)


def _parse(text: str, extension: str) -> Election:
    """Import the reader late, so that a command loads only the one that it needs."""
    if extension == ".pb":
        from fairseats.inputs.pabulib import parse
    elif extension == ".blt":
        from fairseats.inputs.blt import parse
    elif extension == ".json":
        from fairseats.inputs.native import parse
    else:
        from fairseats.inputs.abc_yaml import parse
    return parse(text)


@contextmanager
def _no_garbage_collection() -> Iterator[None]:
    """Pause the collector, which would double the time: readers make no cycles."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


def related_files(path: str, data: bytes, encoding: str | None, given: str | None) -> list[str]:
    """List the files beside this election that `read` opens, unless it is told about weights."""
    from fairseats.inputs.preflib import file_beside, related_data_files

    try:
        with notices_to(lambda _: None):
            is_preflib = format_of(path, data, encoding, given) in PREFLIB
            names = related_data_files(decode(data, encoding)) if is_preflib else []
    except InputError:
        return []  # `read` stops at the same error, and reports it.
    return [found for name in names if (found := file_beside(os.path.dirname(path), name))]
