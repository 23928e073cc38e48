"""Candidates whose names, or numbers, stand in the cells."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from unicodedata import normalize

from fairseats.basics.limits import require_candidate_count
from fairseats.basics.notices import notice
from fairseats.inputs.parsing.messages import quoted
from fairseats.inputs.tables.cells import WRITE_IN, Mark, meaning_of, no_vote, rejoined
from fairseats.inputs.tables.table import Column, cells_of

Lists = dict[str, list[str]]  # The texts that each cell holds.

_CODED = re.compile(r"(.+) \(\d++\)")  # ES&S adds a candidate's code in some rows only.
OVERVOTE = re.compile(r"[|;]")  # Between the names that were marked at one rank.
_ALSO_NAMES = ("Nan", "Na", "Pass")


def not_a_name(text: str) -> str | None:
    """Say why this text chooses nobody, in the words of a notice."""
    if WRITE_IN.fullmatch(text):
        return "unnamed write-in"
    blank = meaning_of(text) is Mark.BLANK and text not in _ALSO_NAMES
    return no_vote(text) or ("empty choice" if blank or re.fullmatch(r"-\d++", text) else None)


def at_one_rank(columns: Iterable[Column], candidates: Collection[str]) -> Lists:
    """Split the cells of columns that are ranks: "Ann=Bo" is a tie, and "Ann|Bo" an overvote."""
    whole = set(map(_key, candidates))

    def texts(cell: str) -> list[str]:
        if whole and _key(cell) in whole:
            return [cell]
        if len([part for part in OVERVOTE.split(cell) if part.strip()]) > 1:
            return ["overvote"]
        return [part.strip() for part in cell.split("=") if part.strip()]

    return {cell: texts(cell) for cell in cells_of(columns)}


def in_lists(column: Column, candidates: Collection[str]) -> Lists:
    """A comma parts two names, unless they make up the name of one of these candidates."""
    whole = {_key(name) for name in candidates if "," in name}
    if not whole:
        return column.lists
    lists = column.lists.items()
    return {cell: [*rejoined(parts, lambda text: _key(text) in whole)] for cell, parts in lists}


def mentions(columns: Iterable[Column], lists: Lists) -> Counter[str]:
    """Count the texts, in the order of the columns."""
    total: dict[str, int] = defaultdict(int)
    for column in columns:
        for cell, count in column.counts.items():
            for text in lists[cell]:
                total[text] += count
    return Counter(total)


def spellings(texts: Mapping[str, int], candidates: Collection[str] = ()) -> dict[str, str]:
    """Find the candidate for each text: one of those given, or else its commonest spelling."""
    if candidates:
        known = {_key(name): name for name in candidates if name}
        keys = ((text, key) for text in texts for key in (_key(uncoded(text)), _key(text)))
        return {text: known[key] for text, key in keys if key in known}
    texts = {text: count for text, count in texts.items() if not not_a_name(text)}
    require_candidate_count(len(texts))
    groups = defaultdict(list)
    for text in texts:
        groups[_folded(text)].append(text)
    codes = Counter(map(uncoded, filter(_CODED.fullmatch, groups)))
    for key in list(filter(_CODED.fullmatch, groups)):
        if uncoded(key) in groups and codes[uncoded(key)] == 1:
            groups[uncoded(key)] += groups.pop(key)
    names = {}
    for group in groups.values():
        best = max(group, key=lambda text: (not _CODED.fullmatch(text), texts[text]))
        names.update(dict.fromkeys(group, _tidy(best)))
    return names


def report_spellings(names: Mapping[str, str]) -> None:
    if merged := [t for t, name in names.items() if name not in (_tidy(t), t.replace(",", ", "))]:
        notice(f"{quoted(merged[0])} is read as {quoted(names[merged[0]])} (such: {len(merged):,})")


def in_order(names: Iterable[str]) -> list[str]:
    candidates = list(dict.fromkeys(names))
    if all(candidate.isdecimal() for candidate in candidates):
        candidates.sort(key=lambda number: (len(number), number))
    return candidates


def uncoded(text: str) -> str:
    return match[1] if (match := _CODED.fullmatch(text)) else text


def _tidy(text: str) -> str:
    return re.sub(r"^(\d++)\.0$", r"\1", " ".join(text.split()))  # pandas writes 2 as 2.0.


def _folded(text: str) -> str:
    return normalize("NFKC", _tidy(text)).casefold().removesuffix(".")


def _key(text: str) -> str:
    return _folded(text).replace(", ", ",")
