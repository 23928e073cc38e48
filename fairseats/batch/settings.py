"""Holds the options of `check`, as they apply to every file of a batch."""

import codecs
import json
from dataclasses import dataclass, fields
from hashlib import sha256
from typing import Any

from fairseats.checking.request import Options
from fairseats.inputs.formats import format_named
from fairseats.inputs.parsing.decoding import read_bytes
from fairseats.inputs.parsing.messages import about
from fairseats.inputs.reading import DESCRIBING, READING
from fairseats.inputs.tables.description import Description
from reference.deadline import Deadline
from reference.errors import InputError
from reference.stability import Lottery


@dataclass(frozen=True, kw_only=True)
class Settings:
    """Holds the options, with the lottery itself: a worker may be unable to open its file."""

    committee: str | None = None
    lottery: Lottery | None = None
    seats: int | None = None
    max_size: int | None = None
    epsilon: str | None = None
    quota: str = "hare"
    costs: bool = False
    utility: str = "count"
    ratio: bool = False
    method: str = "auto"
    time_limit: float | None = None
    approve_top: int | None = None
    ballots: str | None = None
    encoding: str | None = None
    columns: str | None = None
    ignore_columns: str | None = None
    weight_column: str | None = None
    weights: str | None = None
    no_weights: bool | None = None
    format: str | None = None
    voter_column: str | None = None
    candidate_column: str | None = None
    value_column: str | None = None
    yes: str | None = None
    skip_rows: str | None = None
    candidates: str | None = None
    separator: str | None = None
    sheet: str | None = None
    layout: str | None = None
    eligible_only: bool | None = None
    axioms: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        """Refuse what suits no file, before it replaces every good result by the same error."""
        Deadline(self.time_limit)
        if self.committee is not None and self.lottery is not None:
            raise InputError("give --committee or --lottery, not both")
        epsilon = self.options.standard().epsilon
        if epsilon is not None and epsilon < 0:
            raise InputError(f"--epsilon must not be negative, but is {self.epsilon}")
        for flag, value in (("-k", self.seats), ("-L", self.max_size)):
            if value is not None and value < 1:
                raise InputError(f"{flag} must be at least 1, not {value}")
        Description(**{name: getattr(self, name) for name in DESCRIBING})
        if self.weights is not None:
            if self.no_weights:
                raise InputError("give --weights or --no-weights, not both")
            with about(self.weights):
                read_bytes(self.weights)
        if self.format is not None:
            format_named(self.format)
        try:
            codecs.lookup(self.encoding or "utf-8")
        except LookupError:
            raise InputError(f"unknown encoding {self.encoding!r}: try utf-8 or cp1250") from None

    @property
    def reading(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in READING}

    @property
    def options(self) -> Options:
        names = ("seats", "max_size", "epsilon", "quota", "costs", "utility")
        return Options(**{name: getattr(self, name) for name in names})

    def to_json(self) -> dict[str, Any]:
        """Return what a finished result depends on, without defaults, so options can be added."""
        given = {
            field.name: getattr(self, field.name)
            for field in fields(self)
            if getattr(self, field.name) != field.default and field.name != "time_limit"
        }
        if self.axioms:
            given["axioms"] = list(self.axioms)
        if self.lottery is not None:
            entries = sorted((sorted(members), str(p)) for members, p in self.lottery.items())
            given["lottery"] = sha256(json.dumps(entries).encode()).hexdigest()
        return given
