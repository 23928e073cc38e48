"""How a table is to be read, as one value. Each field is an option of the same name."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby

from fairseats.basics.limits import MAX_LINES
from fairseats.inputs.parsing.delimited import rows
from fairseats.inputs.parsing.messages import quoted
from reference.errors import InputError

Listed = str | Sequence[str]  # A list, or one text with commas.

BALLOTS = ("approval", "ranking", "reverse-ranking", "score", "choices")
LAYOUTS = ("by-candidate", "by-rank", "by-bubble", "in-one-cell", "by-row")
# No text holds a zero byte, so "none" parts nothing.
SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "space": " ", "none": "\0"}
EMPTY = "empty"  # Among the rows to skip, it stands for those with nothing in the ballot's columns.
_SPAN = re.compile(r"([0-9]{1,9})(?:-([0-9]{1,9}))?")


@dataclass(frozen=True)
class Description:
    """With a `layout` it is complete. Without one, it is what the user has said so far."""

    layout: str | None = None
    separator: str | None = None
    sheet: str | None = None
    skip_rows: str | Sequence[int | str] | None = None
    ballots: str | None = None
    columns: Listed | None = None
    ignore_columns: Listed | None = None
    voter_column: str | None = None
    candidate_column: str | None = None
    value_column: str | None = None
    candidates: Listed | None = None
    yes: Listed | None = None
    weight_column: str | None = None
    no_weights: bool | None = None

    def __post_init__(self) -> None:
        for name, value in self.options.items():
            _require_type(name, value)
        self.skipped_lines()
        long = self.voter_column or self.candidate_column or self.value_column
        if self.no_weights and self.weight_column is not None:
            raise InputError("give --weight-column or --no-weights, not both")
        if (long or self.layout == "by-row") and not (self.voter_column and self.candidate_column):
            raise InputError("a row for each choice needs --voter-column and --candidate-column")
        if long and self.layout not in (None, "by-row"):
            raise InputError(f"give --voter-column or --layout {self.layout}, not both")
        if self.yes and self.ballots not in (None, "approval"):
            raise InputError(f"give --yes or --ballots {self.ballots}, not both")
        weighed = self.no_weights or self.weight_column is not None
        if self.layout and self.ignore_columns:
            raise InputError("with --layout, --columns alone names the ballot's columns")
        if self.layout and not ((self.ballots or self.yes) and (long or self.columns) and weighed):
            raise InputError(
                "with --layout nothing is inferred, so give --ballots, the ballot's columns, and "
                "--weight-column or --no-weights: `fairseats show` prints them all"
            )

    @property
    def options(self) -> dict[str, object]:
        """Return the fields that are set."""
        return {name: v for name, v in vars(self).items() if v is not None and v is not False}

    @property
    def separator_sign(self) -> str | None:
        return SEPARATORS.get(self.separator or "", self.separator)

    @property
    def skips(self) -> list[str]:
        given = self.skip_rows or ()
        parts = given.split(",") if isinstance(given, str) else map(str, given)
        return [part.strip() for part in parts if part.strip()]

    def skipped_lines(self) -> list[range]:
        spans = []
        for part in (part for part in self.skips if part != EMPTY):
            span = _SPAN.fullmatch(part)
            if not span or not 0 < int(span[1]) <= int(span[2] or span[1]) <= MAX_LINES:
                raise InputError(f"--skip-rows takes lines such as 2 or 5-9, not {quoted(part)}")
            spans.append(range(int(span[1]), int(span[2] or span[1]) + 1))
        return sorted(spans, key=lambda span: span.start)


def _require_type(name: str, value: object) -> None:
    allowed = {"ballots": BALLOTS, "layout": LAYOUTS, "separator": tuple(SEPARATORS)}.get(name)
    parts = value if isinstance(value, list | tuple) else [value]
    if allowed and value not in allowed and not (name == "separator" and _is_mark(value)):
        raise InputError(f"{name} must be one of {', '.join(allowed)}, not {quoted(value)}")
    if name in ("columns", "ignore_columns", "candidates", "yes"):
        if not all(isinstance(part, str) for part in parts):
            raise InputError(f"{name} must be a list of headings or cells, each a string")
        if not value and name != "ignore_columns":
            raise InputError(f"--{name} needs at least one heading or cell")
    elif name == "skip_rows":
        if not isinstance(value, str | list | tuple | range):
            raise InputError(f"skip_rows must be a list of lines, not {quoted(value)}")
    elif not isinstance(value, bool if name == "no_weights" else str):
        wanted = "True or False" if name == "no_weights" else "a heading or name"
        raise InputError(f"{name} must be {wanted}, not {quoted(value)}")


def _is_mark(value: object) -> bool:
    return isinstance(value, str) and re.fullmatch(r'[^\w\n"]', value) is not None


def items(listed: Listed) -> list[str]:
    """Split a text as a row of CSV, so that quotes protect a comma."""
    cells = next(rows(listed.replace("\n", " "), ","))[1] if isinstance(listed, str) else listed
    return [" ".join(cell.split()) for cell in cells]


def as_text(listed: Iterable[str]) -> str:
    """Undo `items`."""
    return ",".join('"' + s.replace('"', '""') + '"' if re.search('[,"]', s) else s for s in listed)


def as_spans(numbers: Iterable[int]) -> list[str]:
    """Write 2, 5, 6, 7 as 2 and 5-7."""
    grouped = groupby(enumerate(numbers), key=lambda pair: pair[1] - pair[0])
    runs = ([number for _, number in run] for _, run in grouped)
    return [f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs]


def as_words(options: dict[str, object]) -> list[str]:
    """Spell options as the words of a command line."""
    words = []
    for name, value in options.items():
        words.append(f"--{name.replace('_', '-')}")
        if isinstance(value, list | tuple | range):
            # The headings themselves show which commas belong to a column's name.
            words.append((",".join if name.endswith("columns") else as_text)(map(str, value)))
        elif value is not True:
            words.append(str(value))
    return words
