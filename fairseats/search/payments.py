"""The checker's two rules of payment, vectorised.

Who is paid what is settled in whole numbers, as the checker does it. Only the sums are rounded.
"""

import numpy as np

from fairseats.search.table import Counts, Floats, Table
from reference.certificate.document import WHOLE_SHARE


def pay_by_scales(table: Table, scales: Floats) -> Floats:
    if scales.min() == scales.max():
        return table.support()
    loads = np.zeros(len(table.ids))
    padded = np.append(scales, scales.max())
    for block in table.blocks:
        cells = padded.take(block.members)
        ascending = np.sort(cells, axis=0)
        last = (block.need - 1, np.arange(len(block.need)))
        rate = block.weight / ascending.cumsum(axis=0)[last]
        loads += table.totals(block, np.minimum(cells, ascending[last]) * rate)
    return loads


def pay_by_shares(table: Table, shares: Counts) -> tuple[float, Floats]:
    """The weight that is conceded, and the loads."""
    conceded, loads = 0.0, np.zeros(len(table.ids) + 1)
    padded = np.append(shares, 0).astype(np.int16)
    for block in table.blocks:
        cells = padded.take(block.members)
        total = cells.sum(axis=0, dtype=np.int32)
        paying = total < block.need * WHOLE_SHARE
        conceded += float(block.weight @ ~paying)
        columns = np.flatnonzero(paying)
        cells, total, full_need = cells.take(columns, axis=1), total[columns], block.need[columns]
        # The checker grants one member at a time. Granting all above the level at once, until
        # none is left, ends at the same members.
        need, rest = full_need, total
        while True:
            granted = cells > (rest / need).astype(np.int16)
            lowered = full_need - granted.sum(axis=0, dtype=np.int16)
            if (lowered == need).all():
                break
            need, rest = lowered, total - (cells * granted).sum(axis=0, dtype=np.int32)
        amounts = ~granted * (block.weight[columns] / need)
        members = block.members.take(columns, axis=1)
        loads += np.bincount(members.ravel(), amounts.ravel(), len(loads))
    return conceded, loads[:-1]
