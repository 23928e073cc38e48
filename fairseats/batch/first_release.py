"""Says which results of earlier releases, which misread some files, can be kept."""

from collections.abc import Collection, Sequence

from fairseats.inputs.formats import TABLES
from fairseats.parallel.results import Row
from reference.election import Election

FIRST_RELEASE = "0.1.0"


def is_named_as_table(file: str) -> bool:
    return file.lower().removesuffix(".txt").endswith(TABLES)


def may_be_misread(row: Row) -> bool:
    """A result on a table counts only if it records how the table was read."""
    return is_named_as_table(row["file"]) and "read_as" not in row


def lacks_caveats(row: Row) -> bool:
    """Only a Pabulib file can have any, and its name need not show what it is."""
    may_be_pabulib = ".pb" in row["file"].lower() or "spent" in row or "costs_ignored" in row
    return may_be_pabulib and "caveats" not in row


def can_be_completed(row: Row, outputs: Collection[str]) -> bool:
    """Rule out what was not certified, and older ratios and pages."""
    says_less = "html" in outputs or row["options"].get("ratio")
    return bool(row.get("certified")) and not says_less


def is_read_alike(row: Row, election: Election, notices: Sequence[str]) -> bool:
    """Compare with a stored row. Outside tables, any new way of reading gives a new notice."""
    same_voters = row.get("voters") == str(election.total_weight)
    return same_voters and all(text in row.get("notices", ()) for text in notices)
