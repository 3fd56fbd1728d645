"""The routes that the simplex is shown.

An optimal plan uses about one route per source and destination, so on a large dense table the
simplex sees a few likely routes of each. Its prices are then tried on the whole table, and
routes that would pay are added until there are none (column generation).
"""

from typing import Any, Self

import attrs
import numpy as np

from fuzzytp.core.prices import Prices
from fuzzytp.core.routes import Routes
from fuzzytp.flow import entropic, pricing
from fuzzytp.flow.grid import Grid
from fuzzytp.flow.network import Basis
from fuzzytp.flow.values import Flow
from fuzzytp.support.frozen import Floats, Indices

_FEWEST_CELLS, _SHORTEST_SIDE = 128**2, 16
_LEAST_DENSITY = 0.2
_MORE_PER_LINE = 8
# Where capacities spread the goods over more routes than this, a shortlist only loses time.
_MOST_FULL_PER_LINE = 2
_EPSILON = float(np.finfo(np.float64).eps)
_NEGLIGIBLE = 1e-10


@attrs.define
class Shortlist:
    """``chosen`` holds ascending route numbers. Without a ``table``, it holds them all.

    ``guess`` has prices near the optimum, from which the simplex starts.
    """

    routes: Routes
    costs: Floats
    chosen: Indices
    guess: Prices | None = None
    table: Floats | None = None
    _rng: Any = None
    _pruned: bool = False

    @classmethod
    def start(
        cls, routes: Routes, costs: Floats, grid: Grid, hint: Flow | None, deadline: float
    ) -> Self:
        height, width, *parallel = routes.shape
        if grid.hubs is not None:
            return cls(routes, costs, np.arange(len(routes)))
        guess = hint.prices if hint else None
        large = len(routes) >= max(_FEWEST_CELLS, _LEAST_DENSITY * height * width)
        if parallel or not large or min(height, width) < _SHORTEST_SIDE:
            return cls(routes, costs, np.arange(len(routes)), guess)
        table = costs.reshape(routes.shape) if routes.cells is None else routes.spread(costs)
        rng = np.random.default_rng(0)
        guess, likely = entropic.near_optimum(table, grid, guess, rng, deadline)
        known = hint.shipments.routes if hint and hint.shipments else np.arange(0)
        if grid.routes is not None:
            known = np.append(known, np.flatnonzero(grid.routes[0]))
        shortlist = cls(routes, costs, known, guess, table, rng)
        # A scatter links clusters between which the blurred plan lost a trickle.
        scatter = rng.integers(table.size, size=(height + width,))
        shortlist._add(np.concatenate([likely, scatter, shortlist._some_plan(grid)]))
        return shortlist

    def extend(self, basis: Basis) -> bool:
        """Add routes that may better the basis. ``False`` proves that none does."""
        if self.table is None:
            return False
        prices = basis.prices
        doubt = 4 * _EPSILON * float(np.abs(prices.supply).max() + np.abs(prices.demand).max())
        blurred = not basis.missed.any() and doubt > _NEGLIGIBLE * self._typical_cost(basis)
        if blurred and self.guess is not None:
            self.guess = None  # without one, the simplex gives the smallest prices that it can
            return True
        if not (blurred or basis.missed.any()):
            self.guess = prices
        reduced = prices.reduced_costs(self.routes.subset(self.chosen), self.costs[self.chosen])
        lines = sum(self.table.shape)
        if np.count_nonzero(reduced < -2 * doubt) > _MOST_FULL_PER_LINE * lines:
            self.table, self.guess, self.chosen = None, None, np.arange(len(self.routes))
            return True
        # Routes that nearly pay may do so after the next round.
        sample = reduced[:: len(reduced) // 1000 + 1]
        near, far = np.quantile(sample, [0.25, 0.5]).clip(0) if len(sample) else (0.0, 0.0)
        paying, close = pricing.promising_cells(
            self.table, prices, (-doubt, near), _MORE_PER_LINE * lines, self._rng
        )
        shown = self.chosen
        if len(paying) and self._add(paying):
            # Dropping routes speeds up the last rounds. Doing so only once guarantees an end.
            if len(paying) < lines and not self._pruned:
                self._pruned, self.chosen = True, shown[(reduced <= far) | (basis.carried > 0)]
            self._add(np.concatenate([paying, close]))
            return True
        # Huge prices blur small reduced costs. The simplex is exact, so it sees all in doubt.
        unsure = blurred or len(paying) > 0
        return unsure and self._add(pricing.cells_below(self.table, prices, doubt))

    def _add(self, cells: Indices) -> bool:
        routes = self.routes._at(cells)
        merged = np.sort(np.concatenate([self.chosen, routes[routes >= 0]]))
        before, self.chosen = len(self.chosen), merged[np.diff(merged, prepend=-1) > 0]
        return len(self.chosen) > before

    def _typical_cost(self, basis: Basis) -> float:
        """Among those that the plan pays. If it pays none, the least gain that it might miss."""
        sizes = np.abs(self.costs[self.chosen[basis.carried > 0]])
        if sizes.any():
            return float(np.median(sizes[sizes > 0]))
        return float(-self.costs.max(where=self.costs < 0, initial=-np.inf))

    def _some_plan(self, grid: Grid) -> Indices:
        """The cells of a north-west plan in shuffled order, which keeps the first prices sane."""
        orders, ends = [], []
        for amounts in np.split(grid.upper + 1e-9, [grid.sources]):
            orders.append(self._rng.permutation(len(amounts)))
            ends.append(np.cumsum(amounts[orders[-1]])[:-1] / amounts.sum())
        starts = np.concatenate([[0.0], *ends])
        rows, columns = (
            order[np.searchsorted(end, starts, side="right")]
            for order, end in zip(orders, ends, strict=True)
        )
        cells: Indices = rows * self.routes.shape[1] + columns
        return cells
