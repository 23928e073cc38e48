"""Reads a table by the description that is given or proposed, and says in one notice how."""

import re
from dataclasses import replace
from functools import partial
from itertools import islice

from fairseats.basics.notices import notice, notices_to
from fairseats.basics.text import counted
from fairseats.inputs import blt
from fairseats.inputs.parsing.decoding import decode
from fairseats.inputs.parsing.delimited import filled_rows, find_separator, unpadded
from fairseats.inputs.tables import layouts
from fairseats.inputs.tables.description import Description
from fairseats.inputs.tables.proposing.advice import Doubt, with_advice
from fairseats.inputs.tables.proposing.headings import TOP_ROWS
from fairseats.inputs.tables.proposing.proposal import Proposer
from fairseats.inputs.tables.table import listed
from fairseats.inputs.tables.table_file import TableFile
from reference.election import Election

_DECLARED_SEPARATOR = re.compile(r'"?sep=([^\w\n"])"?[,;]*+(?=\n)', re.IGNORECASE)
_KINDS = {
    "approval": ("approving", "a mark approves"),
    "score": ("scoring", "a higher score is better"),
    "reverse-ranking": ("ranking", "the highest number is the best rank"),
}
_LAYOUTS = {
    "by-rank": "a column for each choice, with a candidate in the cell",
    "by-bubble": "a column for each candidate at each rank",
    "in-one-cell": "a list of candidates in one cell",
    "by-row": "a row for each choice of each voter",
}


def parse(
    data: bytes, extension: str, given: Description, encoding: str | None
) -> tuple[Election, Description | None]:
    """Return the election and its complete description, which a Scottish CSV has not."""
    if extension == ".xlsx":
        from fairseats.inputs.tables.workbook import sheet_rows

        name, cells = sheet_rows(data, given.sheet)
        file, given = TableFile(sheet=cells), replace(given, sheet=name, separator=None)
    else:
        text = decode(data, encoding)
        if declared := _DECLARED_SEPARATOR.match(text):
            text = text[declared.end() :]
            given = replace(given, separator=given.separator or declared[1])
        if not given.layout and (election := _scottish(text, given)):
            return election, None
        file, given = TableFile(text), replace(given, sheet=None)
    attempt = partial(_read, file, Proposer(file))
    try:
        return attempt(given)
    except Doubt as doubt:
        raise with_advice(doubt, given, lambda said: attempt(said)[1]) from None


def _scottish(text: str, given: Description) -> Election | None:
    separator = given.separator_sign or find_separator(text)
    text = unpadded(text, separator)
    sample = list(islice(filled_rows(text, separator), TOP_ROWS))
    described = given.options.keys() - {"separator", "sheet", "no_weights"}
    if blt.is_scottish(sample, text, table_expected=bool(described)):
        return blt.parse_scottish(text, separator)
    return None


def _read(file: TableFile, proposer: Proposer, given: Description) -> tuple[Election, Description]:
    remarks: list[str] = []
    with notices_to(lambda remark: remarks.append(str(remark))):
        table, description = (file.table(given), given) if given.layout else proposer.propose(given)
        election = layouts.read(table, description)
    kind = description.ballots or "approval"
    evident = description.layout == "by-candidate" and kind == (given.ballots or "approval")
    if remarks or not (given.layout or (evident and not description.candidates)):
        verb, how = _KINDS.get(kind, ("ranking", "1 is the best rank"))
        voters, names = counted(election.total_weight, "voter"), election.candidates
        summary = f"read as {voters} {verb} {counted(len(names), 'candidate')} ({listed(names)})"
        notice("; ".join([f"{summary}: {_LAYOUTS.get(str(description.layout), how)}", *remarks]))
    return election, description
