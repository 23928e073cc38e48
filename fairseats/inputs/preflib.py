"""Reads PrefLib's rankings and categories, in the current layout and in that from before 2022.

Some elections name a `.dat` file of weights, in which a line gives a preference and the weight of
each voter who cast it. Other `.dat` files hold other things, such as raw ballots.
"""

import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice

from fairseats.basics.limits import require_candidate_count, require_summable
from fairseats.basics.notices import notice
from fairseats.basics.text import amount, counted
from fairseats.inputs.ballots import BallotBox
from fairseats.inputs.parsing.decoding import decode, read_bytes
from fairseats.inputs.parsing.delimited import unpadded
from fairseats.inputs.parsing.messages import CUT_OFF, error_at, in_file, last_line, on_line, quoted
from fairseats.inputs.parsing.numbers import amount_of, whole_number
from reference.election import Election
from reference.errors import InputError
from reference.voters import Exact

_Line = tuple[int, str]
Tiers = list[list[str]]
_WeightedTiers = list[tuple[Exact, Tiers]]  # Each preference has its count or weight.
_Preference = tuple[frozenset[str], ...]
_WeightLines = Iterable[tuple[int, _Preference, list[Exact]]]

_TITLE_LINES = 20
_WEIGHTS_ADVICE = "give --weights FILE, or --no-weights"
_NAME_KEY = re.compile(r"ALTERNATIVE NAME (\d{1,18})")
_STATED_TYPE = re.compile(r'^[ "]*+# *+DATA TYPE *+: *+(\w++)', re.IGNORECASE | re.MULTILINE)
_CATEGORIES = re.compile(r'^[ "]*+# *+(NUMBER CATEGORIES|CATEGORY NAME)', re.I | re.MULTILINE)
_OLD_NAME = re.compile(r"(\d{1,18}) *+(?:[,;\t](.*))?")
_OLD_TOTALS = re.compile(r"(\d++) *+[,;\t]\s*+(\d++) *+[,;\t]\s*+(\d++)")
_BALLOT = re.compile(r"([^\s:,;]++)\s*+[:,;]?(.*)")
_COUNTS = {
    "NUMBER ALTERNATIVES": "candidates",
    "NUMBER VOTERS": "voters",
    "NUMBER UNIQUE ORDERS": "orders",
    "NUMBER UNIQUE PREFERENCES": "orders",
}
_PLACE = re.compile(r"\{([^{}]*+)\}|([^\s,;{}]++)|([{}])")
_WEIGHT_LINE = re.compile(r"([\d\s,;{}]++):[\s\[]*+([-+.\d][^:]*+)")


@dataclass
class _Header:
    title: str | None = None
    related: str = ""
    names: dict[str, str] = field(default_factory=dict)
    counts: dict[str, tuple[int, int]] = field(default_factory=dict)  # Each has its line first.

    def set_count(self, line: int, what: str, text: str) -> None:
        with on_line(line):
            count = whole_number(text, f"the number of {what}")
            if what == "candidates":
                require_candidate_count(count)
        self.counts[what] = line, count

    def set_name(self, line: int, number: str, name: str) -> None:
        number, name = str(int(number)), name.strip()
        if number in self.names:
            raise error_at(line, f"candidate {number} is repeated")
        self.names[number] = name[1:-1].strip() if re.fullmatch(r'"[^"]*"', name) else name
        require_candidate_count(len(self.names))


def parse(
    text: str, extension: str, approve_top: int | None, weights: "WeightsFile | None"
) -> Election:
    header, ballots = _split(text)
    if not ballots:
        raise error_at(last_line(text), f"the election has no voters: perhaps {CUT_OFF}")
    candidates = _candidates(header)
    top = (approve_top or 1) if extension == ".cat" else None
    box = BallotBox(candidates)
    total: Exact = 0
    for line, ballot in ballots:
        try:
            count, tiers = _ballot(ballot)
            cast(box, tiers, count, top, line)
        except InputError as error:
            raise error_at(line, error) from None
        total += count
    _compare_counts(header, total, ballots)
    if extension in (".soc", ".toc") and not text.endswith("\n"):
        _require_whole_last_ballot(ballots, len(candidates))
    if weights is not None and (weights.given is not None or data_files(header.related)):
        weighted = weights.weigh([_ballot(ballot) for _, ballot in ballots], header.related)
        box = BallotBox(candidates)
        for (line, _), (weight, tiers) in zip(ballots, weighted, strict=True):
            cast(box, tiers, weight, top, line)
    names = {number: name for number, name in header.names.items() if name}
    return Election(candidates, box.voters(), names=names, title=header.title)


def cast(
    box: BallotBox, tiers: Tiers, weight: Exact, top: int | None, line: int | None = None
) -> None:
    """Cast a ranking, or with `top` an approval of the first so many categories."""
    if top is not None:
        box.require_known([*chain.from_iterable(tiers[top:])])
        box.approve([*chain.from_iterable(tiers[:top])], weight, line)
    elif {*map(len, tiers)} == {1}:
        box.rank([tier[0] for tier in tiers], weight, line)
    else:
        box.rank_tiers(tiers, weight, line)


def possible_extensions(start: str) -> tuple[str, ...]:
    """Say which type a file that starts so may have, by its header or else by its ballots."""
    stated = _STATED_TYPE.search(start)
    try:
        header, lines = _split(start)
        if not (header.names or "candidates" in header.counts):
            return ()
        if stated:
            return (
                (f".{stated[1].lower()}",) if re.fullmatch("(?i)[st]o[ci]|cat", stated[1]) else ()
            )
        if _CATEGORIES.search(start):
            return (".cat",)
        ballots = [_ballot(text)[1] for _, text in lines]
    except InputError:
        return ()
    size = max(len(header.names), header.counts.get("candidates", (0, 0))[1])
    lengths = [sum(map(len, tiers)) for tiers in ballots]
    is_old = bool(lines) and ":" not in lines[0][1]
    if is_old and size > 2 and len(lengths) > 2 and set(lengths) == {2}:
        return ()  # PrefLib's graphs list their edges so.
    worded = any(map(str.isalpha, "".join(header.names.values())))
    if not (worded or re.match(r'[\s"]*+(?:#|\d++\s*+\n)', start)):
        return ()  # A table's rows of numbers may pass for the old header, below a title.
    ties = any(len(tier) != 1 for tiers in ballots for tier in tiers)
    # The last ballot may be cut off, which the reader detects if the others are complete.
    ranking = f".{'t' if ties else 's'}o{'c' if set(lengths[:-1]) == {size} else 'i'}"
    like_categories = ties and not is_old and len(set(map(len, ballots))) == 1
    return (ranking, ".cat") if like_categories else (ranking,)


def related_data_files(text: str) -> list[str]:
    """Return the names of the files in which `parse` may look for weights."""
    header, _ = _split(text)
    return data_files(header.related)


def _split(text: str) -> tuple[_Header, list[_Line]]:
    lines = _filled_lines(text)
    for start, (_, line) in enumerate(lines[:_TITLE_LINES]):
        if line.isdecimal():
            return _old_layout(iter(lines[start:]), last_line(text))
        if re.match(
            r"#\s*+(NUMBER|ALTERNATIVE|FILE NAME|TITLE|RELATED)|\d++\s*+:", line, re.IGNORECASE
        ):
            return _current_layout(lines[start:])
    raise error_at(1, "a PrefLib file starts with '# FILE NAME: …' or the number of candidates")


def _current_layout(lines: list[_Line]) -> tuple[_Header, list[_Line]]:
    header, ballots = _Header(), []
    for line, text in lines:
        if not text.startswith("#"):
            ballots.append((line, text))
            continue
        key, value = _key_and_value(text)
        if named := _NAME_KEY.fullmatch(key):
            header.set_name(line, named[1], value)
        elif key in _COUNTS and value:
            header.set_count(line, _COUNTS[key], value)
        elif key == "TITLE":
            header.title = value or None
        elif key in ("RELATED FILES", "RELATED FILE"):
            header.related += f",{value}"
    return header, ballots


def _old_layout(lines: Iterator[_Line], last: int) -> tuple[_Header, list[_Line]]:
    """Read the number of candidates, "number,name" for each, "voters,votes,orders" and ballots."""
    header = _Header()
    line, text = next(lines)
    header.set_count(line, "candidates", text)
    _, size = header.counts["candidates"]
    for line, text in islice(lines, size):
        named = _OLD_NAME.fullmatch(text)
        if named is None or _OLD_TOTALS.fullmatch(text):
            found = len(header.names)
            raise error_at(line, f"the header announces {size:,} candidates, but names {found:,}")
        header.set_name(line, named[1], named[2] or "")
    line, text = next(lines, (last, ""))
    totals = _OLD_TOTALS.fullmatch(text)
    if totals is None:
        found_text = f"not {quoted(text)}" if text else f"but {CUT_OFF}"
        raise error_at(line, f"expected 'voters,votes,orders' after {size:,} names, {found_text}")
    _, votes, orders = totals.groups()
    header.set_count(line, "voters", votes)  # The ballots' counts add up to the votes.
    header.set_count(line, "orders", orders)
    return header, [(line, text) for line, text in lines if not text.startswith("#")]


def _candidates(header: _Header) -> tuple[str, ...]:
    named = tuple(header.names)
    line, size = header.counts.get("candidates", (1, len(named)))
    if not named and not size:
        raise error_at(line, "the election has no candidates: '# NUMBER ALTERNATIVES' is needed")
    if named and size != len(named):
        notice(f"line {line}: the header announces {size:,} candidates, but names {len(named):,}")
    if size <= len(named):
        return named
    first = 0 if "0" in named else 1
    return tuple(sorted({*named, *map(str, range(first, first + size))}, key=int))


def _ballot(text: str) -> tuple[Exact, Tiers]:
    parts = _BALLOT.fullmatch(text)
    if parts is None:
        raise InputError(f"a ballot starts with its count, unlike {quoted(text)}")
    count, preference = parts.groups()
    tiers = _tiers(preference)
    if count == text:
        raise InputError(f"the count {quoted(text)} has no ballot: damaged, or {CUT_OFF}")
    return whole_number(count, "the ballot's count"), tiers


def _compare_counts(header: _Header, total: Exact, ballots: Sequence[_Line]) -> None:
    """Refuse the file as cut off if every count that it announces exceeds what it lists."""
    found = {"voters": total, "orders": len(ballots)}
    announced = {what: header.counts[what] for what in found if what in header.counts}
    disagreements = [
        (line, f"the header announces {count:,} {what}, but the file lists {found[what]:,}")
        for what, (line, count) in announced.items()
        if count != found[what]
    ]
    if announced and all(count > found[what] for what, (_, count) in announced.items()):
        line, cause = disagreements[0]
        last, _ = ballots[-1]
        raise error_at(last, f"{cause}: {CUT_OFF} (if it is whole, correct line {line})")
    for line, cause in disagreements:
        notice(f"line {line}: {cause}; what it lists is used")


def _require_whole_last_ballot(ballots: Sequence[_Line], size: int) -> None:
    def ranked_count(text: str) -> int:
        _, tiers = _ballot(text)
        return len({*chain.from_iterable(tiers)})

    (_, first), (line, last) = ballots[0], ballots[-1]
    if ranked_count(last) < size and (ranked_count(first) == size or len(ballots) == 1):
        raise error_at(line, f"the last ranking is not complete: {CUT_OFF}")


# Both kinds of file have lines `# KEY: value`, and preferences such as `{1,4},2`.


def _filled_lines(text: str) -> list[_Line]:
    numbered = enumerate((line.strip().rstrip(",;\t ") for line in unpadded(text).split("\n")), 1)
    return [(number, line) for number, line in numbered if line]


def _key_and_value(line: str) -> tuple[str, str]:
    key, _, value = line[1:].partition(":")
    return " ".join(key.upper().split()), value.strip()


def _tiers(preference: str) -> Tiers:
    tiers = []
    for tied, single, brace in _PLACE.findall(preference):
        if brace:
            raise InputError(f"a {brace!r} has no partner: the line is damaged, or {CUT_OFF}")
        tiers.append([single] if single else re.findall(r"[^\s,;]+", tied))
    return tiers


# The rest finds and reads a file of weights.


@dataclass(frozen=True)
class WeightsFile:
    """Reads the file that is `given`, or else the one in `folder` that the election names."""

    folder: str | None
    given: str | None = None
    encoding: str | None = None

    def weigh(self, ballots: _WeightedTiers, related: str) -> _WeightedTiers:
        """Return the same preferences, in the same order, with weights in place of their counts."""
        paths = [self.given] if self.given is not None else self._beside(related)
        found = {path: weighted for path in paths if (weighted := self._read(path, ballots))}
        if len(found) > 1:
            raise InputError(f"{' and '.join(found)} both hold weights: {_WEIGHTS_ADVICE}")
        if not found:
            if reasons := [self._why_unused(name) for name in data_files(related)]:
                notice(f"voters count equally, as {', and '.join(reasons)}")
            return ballots
        ((path, weighted),) = found.items()
        voters, total = (sum(weight for weight, _ in listed) for listed in (ballots, weighted))
        notice(
            f"the weights in {os.path.basename(path)} are used: "
            f"{counted(voters, 'voter')} with a total weight of {amount(total)}"
        )
        return weighted

    def _beside(self, related: str) -> list[str]:
        return [path for name in data_files(related) if (path := file_beside(self.folder, name))]

    def _why_unused(self, name: str) -> str:
        if file_beside(self.folder, name):
            return f"the related file {quoted(name)} holds something other than weights"
        return f"the related file {quoted(name)} is not beside the election ({_WEIGHTS_ADVICE})"

    def _read(self, path: str, ballots: _WeightedTiers) -> _WeightedTiers | None:
        with in_file(path):
            data = read_bytes(path)
            try:
                lines = _filled_lines(decode(data, self.encoding))
            except InputError:
                if self.given is None and not re.search(rb"(?i)\A\s*+\Z|weight", data[:4096]):
                    return None
                raise
            try:
                return _weighted(ballots, _weight_lines(lines))
            except InputError as error:
                if self.given is None and _is_something_else(lines):
                    return None
                raise InputError(f"{error}; {_WEIGHTS_ADVICE}") from None


def data_files(related: str) -> list[str]:
    """Return the `.dat` files among a header's related files."""
    names = (name.strip(' \t"') for name in re.split(r"[,;]|(?<=\.\w{3})\s", related))
    return list(dict.fromkeys(name for name in names if name.lower().endswith(".dat")))


def file_beside(folder: str | None, name: str) -> str | None:
    """Find the file in this folder. A header is somebody else's text, so it may name no other."""
    if folder is None or re.search(r"[/\\:]", name):
        return None
    path = os.path.join(folder, name)
    return path if os.path.isfile(path) else None


def _weight_lines(lines: Sequence[_Line]) -> _WeightLines:
    start = next((i for i, (_, text) in enumerate(lines[:_TITLE_LINES]) if text[0] == "#"), 0)
    if any(":" in text and text[0] in "{0123456789" for _, text in lines[:start]):
        start = 0
    for line, text in lines[start:]:
        if text[0] != "#":
            with on_line(line):
                entry = _WEIGHT_LINE.fullmatch(text)
                if entry is None:
                    raise InputError(f"expected 'ballot: weight, weight, …', not {quoted(text)}")
                words = re.findall(r"[^\s,;]+", entry[2].removesuffix("]"))
                weights = [amount_of(word, "a weight") for word in words]
                preference = _preference(_tiers(entry[1]))
            yield line, preference, weights


def _weighted(ballots: _WeightedTiers, entries: _WeightLines) -> _WeightedTiers:
    """Replace counts by weights. Every voter must have exactly one weight."""
    preferences = [_preference(tiers) for _, tiers in ballots]
    counts: Counter[_Preference] = Counter()
    for preference, (count, _) in zip(preferences, ballots, strict=True):
        counts[preference] += int(count)
    weights: dict[_Preference, list[Exact]] = {preference: [] for preference in counts}
    line_of = {}
    for line, preference, listed in entries:
        if preference not in counts:
            raise error_at(line, f"the election has no ballot {_written(preference)}")
        weights[preference] += listed
        line_of[preference] = line
    for preference, count in counts.items():
        if (found := len(weights[preference])) != count:
            cause = (
                f"the ballot {_written(preference)} has {counted(count, 'voter')} in the election, "
                f"but {counted(found, 'weight')} here"
            )
            if preference in line_of:
                raise error_at(line_of[preference], cause)
            raise InputError(f"{cause}: these are another election's weights, or {CUT_OFF}")
    require_summable((w for listed in weights.values() for w in listed), "the weights")
    return [
        (sum(weights.pop(preference, ())), tiers)
        for preference, (_, tiers) in zip(preferences, ballots, strict=True)
    ]


def _is_something_else(lines: Sequence[_Line]) -> bool:
    """Say whether a file that does not fit is clearly not one of weights. In doubt, it is one."""
    header = dict(_key_and_value(text) for _, text in lines if text[0] == "#")
    body = [text for _, text in lines if text[0] != "#"]
    if re.search(r"(?i)\bweights?\b", f"{header.get('TITLE')} {header.get('DESCRIPTION')}"):
        return False
    if "NUMBER UNIQUE ORDERS" in header or "NUMBER UNIQUE PREFERENCES" in header:
        # In raw ballots a count comes first, which looks like a preference for one candidate.
        return all(text.partition(":")[0].strip().isdecimal() for text in body)
    return bool(body) and not any(map(_WEIGHT_LINE.fullmatch, body))


def _preference(tiers: Tiers) -> _Preference:
    return tuple(map(frozenset, tiers))


def _written(preference: _Preference) -> str:
    tiers = (sorted(tier, key=lambda number: (len(number), number)) for tier in preference)
    return quoted(", ".join(t[0] if len(t) == 1 else f"{{{', '.join(t)}}}" for t in tiers))
