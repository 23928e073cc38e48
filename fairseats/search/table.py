"""A question as NumPy arrays: the floating-point twin of `reference.certificate.question`."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import Self

import numpy as np
from numpy.typing import NDArray

from reference.certificate.question import Question, live_demands
from reference.voters import Committee

Floats = NDArray[np.float64]
Indexes = NDArray[np.intp]
Counts = NDArray[np.int32]
Flags = NDArray[np.bool_]

# Working through this many idle cells costs about as much as the calls for one more block.
_IDLE_CELLS = 6000
_SMALLEST_WEIGHT = 1e-100
_LARGEST_QUOTA = 10**6


@dataclass(frozen=True)
class Block:
    """Demands of similar size, one in each column. Index m, past the candidates, pads a column."""

    members: Indexes
    need: Counts
    weight: Floats

    def count(self, candidate: int) -> Counts:
        counts: Counts = (self.members == candidate).sum(axis=0, dtype=np.int32)
        return counts

    def select(self, keep: Flags) -> "Block":
        columns = np.flatnonzero(keep)
        return Block(self.members.take(columns, axis=1), self.need[columns], self.weight[columns])


@dataclass(frozen=True)
class Table:
    """Weights and quotas are fractions of `unit`. Vectors have an entry for every candidate."""

    ids: tuple[str, ...]
    unit: int
    blocks: tuple[Block, ...]
    quotas: Floats
    free: Flags
    room: int
    lead: float
    chosen: Committee
    excluded: Committee

    @classmethod
    def of(cls, question: Question, like: "Table | None" = None) -> Self:
        """A narrowed question takes its numbering and its unit from a table `like` it."""
        demands = list(live_demands(question))
        members, needs, weights = zip(*demands, strict=True) if demands else ((), (), ())
        ids, unit = (like.ids, like.unit) if like else (tuple(question.quotas), question.whole)
        index = {candidate: position for position, candidate in enumerate(ids)}
        sizes = np.fromiter(map(len, members), np.intp, len(members))
        flat = np.fromiter(
            map(index.__getitem__, chain.from_iterable(members)), np.intp, sizes.sum()
        )
        weight = _fractions(weights, unit).clip(min=_SMALLEST_WEIGHT)
        largest = _LARGEST_QUOTA * unit
        return cls(
            ids,
            unit,
            _pack(flat, sizes, np.array(needs, np.int32), weight, len(ids)),
            quotas=np.array([min(question.quotas.get(c, 0), largest) / unit for c in ids]),
            free=np.array([c in question.quotas for c in ids]),
            room=question.room,
            lead=max(question.lead, -largest) / unit,
            chosen=question.inside,
            excluded=frozenset(ids) - question.inside - question.quotas.keys(),
        )

    def narrowed(self, candidate: int, chosen: bool) -> "Table":
        """As `split` does it. The demands that stand for wishes have to be made anew instead."""
        pad, room = len(self.ids), self.room - chosen
        lead = self.lead - chosen * float(self.quotas[candidate])
        blocks = []
        for block in self.blocks:
            hit = block.members == candidate
            members = np.where(hit, pad, block.members)
            need = block.need - hit.any(axis=0) if chosen else block.need
            lead += float(block.weight[need == 0].sum())
            sizes = (members != pad).sum(axis=0, dtype=np.int32)
            live = (need > 0) & (need <= np.minimum(sizes, room))
            if live.any():
                blocks.append(Block(members, need, block.weight).select(live))
        free = self.free.copy()
        free[candidate] = False
        table, name = (
            replace(self, blocks=tuple(blocks), free=free, room=room, lead=lead),
            self.ids[candidate],
        )
        if chosen:
            return replace(table, chosen=self.chosen | {name})
        return replace(table, excluded=self.excluded | {name})

    def named(self, members: Flags) -> Committee:
        return frozenset(self.ids[index] for index in np.flatnonzero(members))

    def totals(self, block: Block, amounts: Floats) -> Floats:
        """Each candidate's sum of an amount given for each cell, or for each demand."""
        cells = np.broadcast_to(amounts, block.members.shape).ravel()
        sums = np.bincount(block.members.ravel(), cells, len(self.ids) + 1)
        return sums[:-1].astype(np.float64, copy=False)

    def support(self) -> Floats:
        """The loads under equal scales."""
        loads = (self.totals(block, block.weight / block.need) for block in self.blocks)
        return sum(loads, np.zeros(len(self.ids)))

    def bound(self, conceded: float, loads: Floats) -> float:
        """The most by which a T can lead, going by these payments."""
        surplus = np.maximum(loads - self.quotas, 0)
        if self.room < len(surplus):
            surplus = np.sort(surplus)[len(surplus) - self.room :]
        return self.lead + conceded + float(surplus.sum())


def _fractions(amounts: Sequence[int], unit: int) -> Floats:
    if unit < 10**300:
        return np.fromiter(map(float, amounts), np.float64, len(amounts)) / float(unit)
    return np.array([amount / unit for amount in amounts], np.float64)


def _pack(
    flat: Indexes, sizes: Indexes, need: Counts, weight: Floats, pad: int
) -> tuple[Block, ...]:
    starts = np.cumsum(sizes) - sizes
    flat = np.append(flat, pad)
    blocks = []
    for smallest, largest in _size_ranges(sizes):
        columns = np.flatnonzero((sizes >= smallest) & (sizes <= largest))
        places = np.arange(largest)
        cells = np.where(places < sizes[columns, None], starts[columns, None] + places, -1)
        # Sorted, so that sums do not depend on the order in which a set yields its members.
        members = np.ascontiguousarray(np.sort(flat[cells], axis=1).T)
        blocks.append(Block(members, need[columns], weight[columns]))
    return tuple(blocks)


def _size_ranges(sizes: Indexes) -> list[tuple[int, int]]:
    counts = np.bincount(sizes)
    ranges: list[tuple[int, int]] = []
    idle = 0
    for size in np.flatnonzero(counts)[::-1].tolist():
        if ranges and (idle := idle + (ranges[-1][1] - size) * counts[size]) <= _IDLE_CELLS:
            ranges[-1] = (size, ranges[-1][1])
        else:
            ranges.append((size, size))
            idle = 0
    return ranges
