"""The rules that choose the cells of a first plan."""

from collections.abc import Iterator, Sequence

import numpy as np

from fuzzytp_tableau.allocation import COLUMNS, ROWS, Allocation, Choice, Lines
from fuzzytp_tableau.exact import Integers, batches
from fuzzytp_tableau.tableau import Cell

_LAST = "Only {cell} is left."


def northwest(allocation: Allocation) -> Iterator[Choice]:
    while not allocation.done:
        rows, columns = allocation.lines()
        yield Choice((int(rows[0]), int(columns[0])), "The north-west corner is {cell}.")


def least_cost(allocation: Allocation) -> Iterator[Choice]:
    costs = allocation.costs
    for batch in batches(allocation.tableau.task, allocation.tableau.costs.ascending()):
        rows, columns = np.divmod(batch, costs.shape[1])
        still_open = allocation.open[ROWS][rows] & allocation.open[COLUMNS][columns]
        for row, column in np.column_stack([rows, columns])[still_open].tolist():
            if allocation.open[ROWS][row] and allocation.open[COLUMNS][column]:
                reason = "The cheapest open cell is {cell}, at {figure}."
                yield Choice((row, column), reason, costs[row, column])
        if allocation.done:
            return


def vogel(allocation: Allocation) -> Iterator[Choice]:
    tables = (allocation.costs, allocation.costs.T)
    # Each line's two cheapest cells, looked for again only when one of them is struck.
    pairs = [np.zeros((2, len(table)), dtype=np.int64) for table in tables]
    while not allocation.done:
        lines = allocation.lines()
        penalties, cheapest = [], []
        for axis, (table, pair) in enumerate(zip(tables, pairs, strict=True)):
            own, crossing = lines[axis], lines[1 - axis]
            intact = allocation.open[1 - axis][pair[:, own]].all(axis=0)
            stale = own[~intact] if allocation.plan else own
            pair[:, stale] = crossing[_two_least(table[np.ix_(stale, crossing)])]
            first, second = pair[:, own]
            penalties.append(table[own, second] - table[own, first])
            cheapest.append(first)
        axis, cell, penalty = _most_penalised(allocation, penalties, cheapest)
        reason = "The largest penalty is {figure}, in {line}, whose cheapest cell is {cell}."
        reason = _LAST if max(map(len, lines)) == 1 else reason
        yield Choice(cell, reason, penalty, axis, penalties=(penalties[0], penalties[1]))


def monalisha(allocation: Allocation) -> Iterator[Choice]:
    reduced = allocation.costs.copy()
    while not allocation.done:
        lines = allocation.lines()
        block = reduced[np.ix_(*lines)]
        block -= block.min(axis=1, keepdims=True)
        block -= block.min(axis=0, keepdims=True)
        reduced[np.ix_(*lines)] = block
        penalties, zeros = [], []
        for axis, table in enumerate((block, block.T)):
            first, second = _two_least(table)
            penalties.append(table[np.arange(len(table)), second])
            zeros.append(lines[1 - axis][first])
        axis, cell, penalty = _most_penalised(allocation, penalties, zeros)
        reason = (
            "Subtract each row's least entry, then each column's. "
            "The largest penalty is {figure}, in {line}, which has a zero at {cell}."
        )
        reason = _LAST if block.size == 1 else reason
        yield Choice(cell, reason, penalty, axis, block, penalties=(penalties[0], penalties[1]))


def russell(allocation: Allocation) -> Iterator[Choice]:
    while not allocation.done:
        rows, columns = allocation.lines()
        block = allocation.costs[np.ix_(rows, columns)]
        u, v = block.max(axis=1), block.max(axis=0)
        differences = block - u[:, None] - v
        least = differences.min()
        tied = np.flatnonzero(differences == least)
        row, column = divmod(tied[block.ravel()[tied].argmin()], len(columns))
        reason = (
            "With u and v the largest open cost of each row and column, "
            "cost − u − v is least at {cell}: {figure}."
        )
        cell = (int(rows[row]), int(columns[column]))
        yield Choice(cell, reason, least, prices=(u, v), reduced_costs=differences)


def _two_least(table: Integers) -> Lines:
    """Where each row's least and next least entries are; a lone entry serves as both."""
    first = table.argmin(axis=1)
    others = table.copy()
    others[np.arange(len(table)), first] = table.max(initial=0) + 1
    return np.array([first, others.argmin(axis=1)])


def _most_penalised(
    allocation: Allocation, penalties: Sequence[Integers], offers: Sequence[Lines]
) -> tuple[int, Cell, int]:
    """The axis, cell and penalty of the line that wins. Each line offers one of its cells."""
    open_rows, open_columns = allocation.lines()
    rows = np.concatenate([open_rows, offers[COLUMNS]])
    columns = np.concatenate([offers[ROWS], open_columns])
    every = np.concatenate(penalties)
    tied = np.flatnonzero(every == every.max())
    winner = tied[allocation.costs[rows[tied], columns[tied]].argmin()]
    axis = ROWS if winner < len(open_rows) else COLUMNS
    return axis, (int(rows[winner]), int(columns[winner])), every[winner]
