"""Reads an election file with the reader that its extension calls for."""

import gc
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import fields
from typing import Any

from fairseats.basics.notices import notice, notices_to
from fairseats.inputs.ballots import top_approvals
from fairseats.inputs.eligibility import eligible_projects
from fairseats.inputs.formats import PREFLIB, TABLES, format_of
from fairseats.inputs.parsing.decoding import decode, guessed_encoding, read_bytes
from fairseats.inputs.parsing.messages import in_file, quoted
from fairseats.inputs.tables.description import Description, Listed, as_words
from reference.election import Election
from reference.errors import InputError

# These are the keyword arguments of `read`. Each is None unless its option is given.
DESCRIBING = tuple(field.name for field in fields(Description))
READING = ("format", "encoding", "approve_top", "weights", "eligible_only", *DESCRIBING)


def read(
    path: str | os.PathLike[str],
    *,
    approve_top: int | None = None,
    ballots: str | None = None,
    encoding: str | None = None,
    columns: Listed | None = None,
    ignore_columns: Listed | None = None,
    weight_column: str | None = None,
    weights: str | os.PathLike[str] | None = None,
    no_weights: bool | None = None,
    format: str | None = None,
    voter_column: str | None = None,
    candidate_column: str | None = None,
    value_column: str | None = None,
    yes: Listed | None = None,
    skip_rows: str | Sequence[int | str] | None = None,
    candidates: Listed | None = None,
    separator: str | None = None,
    sheet: str | None = None,
    layout: str | None = None,
    eligible_only: bool | None = None,
) -> Election:
    """Read an election file, or raise InputError with the file, line and cause.

    `format` names the reader by its usual extension, and `encoding` the code page of a file that
    is not Unicode. `approve_top` turns the first so many ranks or categories into approvals.

    `eligible_only` leaves out a budget's unfunded projects that are below its minimum score.

    `weights` is PrefLib's file of weights, by default the one that the election names.
    `no_weights` ignores that file, or a table's column of weights.

    In a table, `ballots` ("approval", "ranking", "reverse-ranking", "score" or "choices") says
    what the cells mean, and `yes` which of them approve. `columns` and `ignore_columns` list the
    headings that do and do not hold the ballot, and `weight_column` is that of the weights. A row
    for each choice takes `voter_column`, `candidate_column` and perhaps `value_column`.
    `skip_rows` lists the lines that are no ballots, and `candidates` gives the names. `separator`
    and `sheet` say where the cells are. With a `layout`, nothing is inferred.
    """
    return read_pinned(**locals())[0]


def read_pinned(
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    encoding: str | None = None,
    approve_top: int | None = None,
    weights: str | os.PathLike[str] | None = None,
    eligible_only: bool | None = None,
    **describing: Any,
) -> tuple[Election, list[str] | None]:
    """Read as `read` does. For a table, also return the options that leave nothing to infer."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected the path of an election file, not {type(path).__name__}")
    if approve_top is not None and (type(approve_top) is not int or approve_top < 1):
        raise InputError(f"approve_top must be a whole number from 1, not {quoted(approve_top)}")
    if encoding is not None and not (isinstance(encoding, str) and encoding):
        raise InputError(f"encoding must be a name such as 'cp1250', not {quoted(encoding)}")
    if not isinstance(weights, str | os.PathLike | None):
        raise InputError(f"weights must be the path of a file, not {quoted(weights)}")
    given, pinned = Description(**describing), None
    if given.no_weights and weights is not None:
        raise InputError("give --weights or --no-weights, not both")
    with in_file(path), _no_garbage_collection():
        if os.path.isdir(path):
            raise InputError("this is a folder, not an election file")
        data = read_bytes(path)
        extension = format_of(path, data, encoding, format)
        if weights is not None and extension not in PREFLIB:
            raise InputError("--weights is for PrefLib's files; a table takes --weight-column")
        if extension in TABLES:
            from fairseats.inputs.tables import reader as tables

            election, pinned = tables.parse(data, extension, given, encoding)
        elif extension in PREFLIB:
            from fairseats.inputs import preflib

            named = None if weights is None else os.fspath(weights)
            source = preflib.WeightsFile(os.path.dirname(path), named, encoding)
            text = decode(data, encoding)
            election = preflib.parse(
                text, extension, approve_top, None if given.no_weights else source
            )
        else:
            election = _parse(decode(data, encoding), extension)
        for name in given.options if pinned is None else ():
            if name != "no_weights":
                notice(f"--{name.replace('_', '-')} changes nothing: this is not a ballot table")
            elif extension not in PREFLIB:
                notice("--no-weights changes nothing: it is for tables and PrefLib's files")
        if approve_top is not None and extension != ".cat":
            election = top_approvals(election, approve_top)
        if eligible_only:
            election = eligible_projects(election)
    election = election.described(source=os.fspath(path))
    if pinned is None:
        return election, None
    page = None if extension == ".xlsx" else encoding or guessed_encoding(data)
    options = {
        "format": extension[1:],
        "encoding": page,
        **pinned.options,
        "approve_top": approve_top,
    }
    return election, as_words({name: value for name, value in options.items() if value is not None})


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
