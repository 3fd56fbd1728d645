"""Yeola's start, which weighs several objectives through one membership per cell."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fuzzytp.plugin import TransportTask
from fuzzytp_tableau.allocation import Allocation, Choice
from fuzzytp_tableau.exact import as_fractions, batches, widened
from fuzzytp_tableau.tableau import Costs


def shortfalls(task: TransportTask) -> Costs:
    """One minus each cell's least membership: 0 is best on every objective, 1 worst on one."""
    tables = [as_fractions(task, costs)[0] for costs in task.costs.values()]
    excesses = [table - table.min() for table in tables]
    spans = [int(excess.max()) or 1 for excess in excesses]
    whole = math.lcm(*spans)
    worst = []
    for parts in zip(*(batches(task, excess) for excess in excesses), strict=True):
        shares = zip(parts, spans, strict=True)
        worst.append(np.maximum.reduce([widened(x, whole) * (whole // span) for x, span in shares]))
    return Costs.of(task, np.concatenate(worst), whole, dummy=whole)


def yeola(shortfall: Costs, allocation: Allocation) -> Iterator[Choice]:
    membership = shortfall.denominator - shortfall.packed
    membership[shortfall.forbidden] = 0
    shown = replace(shortfall, packed=np.where(shortfall.forbidden, shortfall.packed, membership))
    while not allocation.done:
        rows, columns = allocation.lines()
        row = int(rows[0])
        own = shortfall.packed[row, columns]
        best = columns[own == own.min()]
        reason = "In {line}, the highest open membership is {figure}, at {cell}."
        if len(best) > 1:
            reason += " Of tied columns, take the first with least membership in the rows below."
        for later in membership[row + 1 :]:
            if len(best) == 1:
                break
            best = best[later[best] == later[best].min()]
        cell = (row, int(best[0]))
        if shortfall.forbidden[cell]:
            reason = "In {line}, only forbidden cells are open, such as {cell}."
        yield Choice(cell, reason, membership[cell], memberships=shown)
