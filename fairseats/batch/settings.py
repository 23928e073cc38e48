"""The options of `check`, as they apply to every file of a batch."""

import codecs
import json
from dataclasses import dataclass, fields
from hashlib import sha256
from typing import Any

from fairseats.formats.numbers import exact_number
from proofs_check.deadline import Deadline
from reference.errors import InputError
from reference.stability import Lottery


@dataclass(frozen=True, kw_only=True)
class Settings:
    """`lottery` holds the lottery itself, because a worker may not be able to open its file."""

    committee: str | None = None
    lottery: Lottery | None = None
    seats: int | None = None
    max_size: int | None = None
    epsilon: str | None = None
    quota: str = "hare"
    costs: bool = False
    ratio: bool = False
    method: str = "auto"
    time_limit: float | None = None
    approve_top: int | None = None
    ballots: str | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        """Refuse what suits no file, before it replaces every good result by the same error."""
        Deadline(self.time_limit)
        if self.committee is not None and self.lottery is not None:
            raise InputError("give --committee or --lottery, not both")
        if self.epsilon is not None and exact_number(self.epsilon, "--epsilon") < 0:
            raise InputError(f"--epsilon must not be negative, but is {self.epsilon}")
        for flag, value in (("-k", self.seats), ("-L", self.max_size)):
            if value is not None and value < 1:
                raise InputError(f"{flag} must be at least 1, not {value}")
        if self.costs and (self.seats is not None or self.quota == "droop"):
            raise InputError("--costs uses a budget, not seats: leave out -k and --quota droop")
        try:
            codecs.lookup(self.encoding or "utf-8")
        except LookupError:
            raise InputError(f"unknown encoding {self.encoding!r}: try utf-8 or cp1250") from None

    @property
    def reading(self) -> dict[str, Any]:
        return {"approve_top": self.approve_top, "ballots": self.ballots, "encoding": self.encoding}

    def to_json(self) -> dict[str, Any]:
        """What a finished result depends on. Defaults are left out, so options can be added."""
        given = {
            field.name: getattr(self, field.name)
            for field in fields(self)
            if getattr(self, field.name) != field.default and field.name != "time_limit"
        }
        if self.lottery is not None:
            entries = sorted((sorted(members), str(p)) for members, p in self.lottery.items())
            given["lottery"] = sha256(json.dumps(entries).encode()).hexdigest()
        return given
