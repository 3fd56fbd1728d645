"""A first plan in the making, and what a start's rule says about the next cell."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from fuzzytp_tableau.exact import Integers
from fuzzytp_tableau.tableau import Cell, Costs, Tableau

ROWS, COLUMNS = 0, 1
Lines = NDArray[np.int64]


class Allocation:
    """What has been shipped, what is left, and which rows and columns are still open."""

    def __init__(self, tableau: Tableau) -> None:
        self.tableau = tableau
        self.costs = tableau.costs.packed
        self.plan: dict[Cell, int] = {}
        self.left = (list(tableau.supply), list(tableau.demand))
        self.open = tuple(np.array([amount > 0 for amount in side]) for side in self.left)

    @property
    def done(self) -> bool:
        return not self.open[ROWS].any()

    def lines(self) -> tuple[Lines, Lines]:
        """The open rows and the open columns."""
        return np.flatnonzero(self.open[ROWS]), np.flatnonzero(self.open[COLUMNS])

    def room(self, cell: Cell) -> int:
        """The most that the cell can carry."""
        return min(left[line] for left, line in zip(self.left, cell, strict=True))

    def fill(self, cell: Cell) -> None:
        """Ship as much as possible, and strike each line that this exhausts."""
        self.plan[cell] = amount = self.room(cell)
        for axis, line in enumerate(cell):
            self.left[axis][line] -= amount
            self.open[axis][line] = self.left[axis][line] > 0


@dataclass(frozen=True)
class Choice:
    """The next cell, with the figures that led to it. Most cover the open lines only.

    Attributes:
        reason: A sentence, in which ``{cell}``, ``{line}`` and ``{figure}`` are filled in.
        figure: The value that decided.
        axis: Whether ``{line}`` is the cell's row or its column.
        table: The reduced table, if the rule looks at one.
        memberships: A whole table that the rule looks at in place of the costs.
    """

    cell: Cell
    reason: str
    figure: int = 0
    axis: int = ROWS
    table: Integers | None = None
    penalties: tuple[Integers, Integers] | None = None
    prices: tuple[Integers, Integers] | None = None
    reduced_costs: Integers | None = None
    memberships: Costs | None = None


# The caller fills each chosen cell before it asks for the next.
Rule = Callable[[Allocation], Iterator[Choice]]
