"""The routes that the simplex is shown.

An optimal plan uses about one route per source and destination, so on a large dense table the
simplex sees a few cheap routes of each. Its prices are then tried on the whole table, and
routes that would pay are added until there are none (column generation).
"""

from typing import Any, Self

import attrs
import numpy as np

from fuzzytp.core.routes import Routes
from fuzzytp.flow import pricing
from fuzzytp.flow.grid import Grid
from fuzzytp.flow.network import Basis
from fuzzytp.flow.values import Flow
from fuzzytp.support.frozen import Floats, Indices

_SHORTEST_SIDE = 2 * pricing.GROUPS
_LEAST_DENSITY = 0.2
_FIRST_PER_LINE = 16
_MORE_PER_LINE = 12
# Dropping routes speeds up the early rounds. Only adding them afterwards guarantees an end.
_PRUNING_ROUNDS = 30
_EPSILON = float(np.finfo(np.float64).eps)
_NEGLIGIBLE = 1e-10


@attrs.define
class Shortlist:
    """``chosen`` holds ascending route numbers. Without a ``table``, it holds them all."""

    routes: Routes
    costs: Floats
    chosen: Indices
    table: Floats | None = None
    _rounds: int = 0
    _rng: Any = None

    @classmethod
    def start(cls, routes: Routes, costs: Floats, grid: Grid, hint: Flow | None) -> Self:
        height, width, *parallel = routes.shape
        if parallel or grid.routes is not None or grid.hubs is not None:
            return cls(routes, costs, np.arange(len(routes)))
        if min(height, width) < _SHORTEST_SIDE or len(routes) < _LEAST_DENSITY * height * width:
            return cls(routes, costs, np.arange(len(routes)))
        table = costs.reshape(routes.shape) if routes.cells is None else routes.spread(costs)
        known = hint.shipments.routes if hint and hint.shipments else np.arange(0)
        shortlist = cls(routes, costs, known, table, rng=np.random.default_rng(0))
        guess = hint.prices.demand if hint and hint.prices else np.zeros(width)
        prices = pricing.tight_prices(table, guess)
        cheap = pricing.least_cells(table, prices, _FIRST_PER_LINE, shortlist._rng)
        shortlist._add(np.concatenate([cheap, shortlist._some_plan(grid)]))
        return shortlist

    def extend(self, basis: Basis) -> bool:
        """Add routes that may better the basis. ``False`` proves that none does."""
        if self.table is None:
            return False
        prices = basis.prices
        doubt = 4 * _EPSILON * float(np.abs(prices.supply).max() + np.abs(prices.demand).max())
        if pricing.row_minima(self.table, prices).min() < -doubt:
            self._rounds += 1
            if self._rounds <= _PRUNING_ROUNDS:
                self._prune(basis)
            best = pricing.least_cells(self.table, prices, _MORE_PER_LINE, self._rng)
            # Far from the optimum the best cells crowd together. A random scatter saves rounds.
            scatter = pricing.paying_sample(self.table, prices, _MORE_PER_LINE, self._rng)
            if self._add(np.concatenate([best, scatter])):
                return True
        elif basis.missed.any() or doubt <= _NEGLIGIBLE * self._typical_cost(basis):
            return False
        # Huge prices blur small reduced costs. The simplex is exact, so it sees all in doubt.
        self._rounds = _PRUNING_ROUNDS
        return self._add(pricing.cells_below(self.table, prices, doubt))

    def _add(self, cells: Indices) -> bool:
        routes = self.routes.locate(np.unravel_index(cells, self.routes.shape))
        merged = np.sort(np.concatenate([self.chosen, routes[routes >= 0]]))
        before, self.chosen = len(self.chosen), merged[np.diff(merged, prepend=-1) > 0]
        return len(self.chosen) > before

    def _prune(self, basis: Basis) -> None:
        """Keep the better half of the routes, and all that are in use."""
        shown = self.routes.subset(self.chosen)
        reduced = basis.prices.reduced_costs(shown, self.costs[self.chosen])
        if len(reduced):
            self.chosen = self.chosen[(reduced <= np.median(reduced)) | (basis.carried > 0)]

    def _typical_cost(self, basis: Basis) -> float:
        sizes = np.abs(self.costs[self.chosen[basis.carried > 0]])
        return float(np.median(sizes[sizes > 0])) if sizes.any() else np.inf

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
