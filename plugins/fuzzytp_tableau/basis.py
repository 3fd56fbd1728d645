"""A basic plan: a spanning tree over the rows and columns, and the moves that improve it."""

from collections.abc import Iterator, Sequence

import numpy as np

from fuzzytp_tableau.exact import Integers, batches
from fuzzytp_tableau.tableau import Cell, Plan, Tableau


class Basis:
    """Rows + columns - 1 cells without a loop. Nodes are the rows, and then the columns.

    The k-th cell of the first basis carries an extra 2**k infinitesimals, held in the low bits
    of its quantity. Sums and differences of distinct powers of two are never zero, so no basic
    cell is ever quite empty. Every move therefore lowers the cost, and no basis comes twice.
    """

    def __init__(self, tableau: Tableau, plan: Plan) -> None:
        self._costs = tableau.costs.packed
        self._forbidden = tableau.costs.forbidden
        # Costs too wide for 64 bits are priced by their leading bits first, which is far quicker.
        too_wide = self._costs.dtype == object
        self._shift = max(0, tableau.costs.m.bit_length() - 40) if too_wide else 0
        self._leading = (self._costs >> self._shift).astype(np.int64)
        self._rows, columns = tableau.shape
        cells = sorted([*plan, *_connecting_cells(tableau, plan)])
        self._low_bits = len(cells) + 1
        self._carried: dict[Cell, int] = {}
        self._links: list[dict[int, int]] = [{} for _ in range(self._rows + columns)]
        for k, cell in enumerate(cells):
            self._add(cell, (plan.get(cell, 0) << self._low_bits) + (1 << k))
        self._parent = [-1] * len(self._links)
        self._depth = [0] * len(self._links)
        self._price = [0] * len(self._links)
        self._hang_below(0)

    def plan(self) -> dict[Cell, int]:
        """The quantity in each basic cell, zeros included."""
        return {cell: self.quantity(cell) for cell in self._carried}

    def quantity(self, cell: Cell) -> int:
        return (self._carried[cell] + (1 << self._low_bits - 1)) >> self._low_bits

    def prices(self) -> tuple[Integers, Integers]:
        """u and v such that u + v is the cost of each basic cell, and the first u is zero."""
        prices = np.array(self._price, dtype=self._costs.dtype)
        return prices[: self._rows], prices[self._rows :]

    def reduced_costs(self) -> Integers:
        """Each cell's cost less its prices, which is also the signed sum round its loop."""
        u, v = self.prices()
        reduced: Integers = self._costs - u[:, None]
        reduced -= v
        return reduced

    def most_negative(self) -> tuple[Cell, int]:
        """The first open cell of least reduced cost, and that cost."""
        u, v = self.prices()
        rough = self._leading - (u >> self._shift).astype(np.int64)[:, None]
        rough -= (v >> self._shift).astype(np.int64)
        rough[self._forbidden] = np.iinfo(np.int64).max
        # Each of the three terms has lost less than one unit.
        near = np.flatnonzero(rough <= rough.min() + 3) if self._shift else [rough.argmin()]
        rows, columns = np.divmod(near, len(v))
        exact = self._costs[rows, columns] - u[rows] - v[columns]
        best = exact.argmin()
        return (int(rows[best]), int(columns[best])), int(exact[best])

    def loop(self, empty: Cell) -> list[Cell]:
        """The corners of an empty cell's loop, setting off along its row."""
        out, back = [empty[0]], [self._rows + empty[1]]
        while out[-1] != back[-1]:
            deeper = out if self._depth[out[-1]] >= self._depth[back[-1]] else back
            deeper.append(self._parent[deeper[-1]])
        path = out + back[-2::-1]
        return [empty, *map(self._cell, path, path[1:])]

    def leaving(self, loop: Sequence[Cell]) -> Cell:
        """The minus corner with the smallest shipment."""
        return min(loop[1::2], key=self._carried.__getitem__)

    def move(self, loop: Sequence[Cell]) -> None:
        """Send as much as possible round the loop."""
        entering, leaving = loop[0], self.leaving(loop)
        amount = self._carried[leaving]
        self._add(entering, 0)
        for turn, cell in enumerate(loop):
            self._carried[cell] += -amount if turn % 2 else amount
        row, column = leaving[0], self._rows + leaving[1]
        del self._carried[leaving], self._links[row][column], self._links[column][row]
        # Minus corners are walked from row to column, so a row that is the child lies on the
        # way up from the entering row, and that end of the entering cell is the one cut off.
        ends = (entering[0], self._rows + entering[1])
        cut_off, attached = ends if self._parent[row] == column else ends[::-1]
        self._attach(cut_off, attached)
        self._hang_below(cut_off)

    def _add(self, cell: Cell, carried: int) -> None:
        row, column = cell[0], self._rows + cell[1]
        self._links[row][column] = self._links[column][row] = int(self._costs[cell])
        self._carried[cell] = carried

    def _cell(self, node: int, other: int) -> Cell:
        return min(node, other), max(node, other) - self._rows

    def _attach(self, node: int, parent: int) -> None:
        self._parent[node] = parent
        self._depth[node] = self._depth[parent] + 1
        self._price[node] = self._links[node][parent] - self._price[parent]

    def _hang_below(self, top: int) -> None:
        waiting = [top]
        for node in waiting:
            for child in self._links[node]:
                if child != self._parent[node]:
                    self._attach(child, node)
                    waiting.append(child)


def _connecting_cells(tableau: Tableau, plan: Plan) -> Iterator[Cell]:
    """The cheapest empty cells that complete a degenerate plan to a tree."""
    rows, columns = tableau.shape
    group = list(range(rows + columns))

    def root(node: int) -> int:
        while group[node] != node:
            group[node] = group[group[node]]
            node = group[node]
        return node

    for row, column in plan:
        group[root(row)] = root(rows + column)
    if not (missing := rows + columns - 1 - len(plan)):
        return
    for batch in batches(tableau.task, tableau.costs.ascending()):
        for position in batch.tolist():
            row, column = divmod(position, columns)
            if root(row) != root(rows + column):
                group[root(row)] = root(rows + column)
                yield row, column
                if not (missing := missing - 1):
                    return
