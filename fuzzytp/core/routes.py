"""Which cells of a table are open routes."""

import math
from collections.abc import Sequence
from typing import Any

import attrs
import numpy as np
from numpy.typing import ArrayLike, NDArray

from fuzzytp.support.frozen import Floats, Indices


@attrs.frozen(unsafe_hash=False)
class Routes:
    """The open cells of a table, numbered in row order.

    Costs and shipments are vectors with one entry per route, so that dense, sparse and solid
    problems look alike, and a forbidden route has no entry to misuse.

    Attributes:
        shape: The numbers of sources, destinations and, if there are any, conveyances.
        cells: The ascending flat positions of the open cells, or ``None`` when all are open.
    """

    shape: tuple[int, ...]
    cells: Indices | None = attrs.field(default=None, eq=attrs.cmp_using(eq=np.array_equal))

    def __len__(self) -> int:
        return math.prod(self.shape) if self.cells is None else len(self.cells)

    @property
    def forbidden(self) -> int:
        """How many cells are closed."""
        return math.prod(self.shape) - len(self)

    def coordinates(self, routes: Indices | None = None) -> tuple[Indices, ...]:
        """The source, destination and conveyance of the given routes, or of all."""
        cells = self._cells_of(routes)
        if len(self.shape) != 2:
            return np.unravel_index(cells, self.shape)
        sources = cells // self.shape[1]  # several times faster
        return sources, cells - sources * self.shape[1]

    def locate(self, coordinates: Sequence[ArrayLike]) -> Indices:
        """The routes at the given coordinates, with -1 for a closed cell."""
        axes = tuple(np.asarray(axis, dtype=np.int64) for axis in coordinates)
        return self._at(np.asarray(np.ravel_multi_index(axes, self.shape), dtype=np.int64))

    def subset(self, routes: Indices) -> "Routes":
        """The table with only the given routes open. They must ascend."""
        return self if len(routes) == len(self) else Routes(self.shape, self._cells_of(routes))

    def spread(self, values: NDArray[Any], closed: float = np.inf) -> Floats:
        """A new table of the full shape from one value per route."""
        table = np.full(math.prod(self.shape), closed, dtype=np.float64)
        table[slice(None) if self.cells is None else self.cells] = values
        return table.reshape(self.shape)

    def incidence(self, axis: int) -> Any:
        """The SciPy sparse matrix that sums a vector over routes into totals along an axis."""
        from scipy import sparse

        entries = (np.ones(len(self)), (self.coordinates()[axis], np.arange(len(self))))
        return sparse.csr_array(entries, shape=(self.shape[axis], len(self)))

    def _at(self, cells: Indices) -> Indices:
        if self.cells is None:
            return cells
        if not len(self.cells):
            return np.full_like(cells, -1)
        found = np.minimum(np.searchsorted(self.cells, cells), len(self.cells) - 1)
        return np.where(self.cells[found] == cells, found, -1)

    def _cells_of(self, routes: Indices | None) -> Indices:
        if routes is None:
            return np.arange(len(self)) if self.cells is None else self.cells
        return routes if self.cells is None else self.cells[routes]
