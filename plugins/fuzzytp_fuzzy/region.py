"""Crisp costs with supplies and demands that may lie anywhere in their ranges."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from fuzzytp.flow import Bounds, Limits, Prices, Routes, Shipments, cheapest_flow

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]

# A difference up to this share of a cost is rounding.
ROUNDING = 1e-10


@dataclass(frozen=True)
class Witness:
    """Feasible data, with their optimum. ``size`` is its cost with every term made positive."""

    supply: Floats
    demand: Floats
    shipments: Shipments
    prices: Prices
    cost: float
    size: float

    @property
    def node_prices(self) -> Floats:
        """What a unit less of each supply, and then a unit more of each demand, would cost."""
        return np.append(-self.prices.supply, self.prices.demand)


@dataclass(frozen=True)
class Region:
    routes: Routes
    costs: Floats
    ranges: Limits

    @property
    def supply(self) -> Bounds:
        return self.ranges.axes[0]

    @property
    def demand(self) -> Bounds:
        return self.ranges.axes[1]

    @property
    def numbers(self) -> tuple[Floats, ...]:
        return self.costs, *(end for axis in self.ranges.axes for end in (axis.lower, axis.upper))

    def witness(self, supply: Floats, demand: Floats) -> Witness | None:
        """The optimum of some data, if they have one."""
        axes = (Bounds(np.zeros_like(supply), supply), Bounds(demand, demand))
        flow = cheapest_flow(self.routes, self.costs, Limits(axes, self.ranges.noise))
        if flow.shipments is None or flow.prices is None:
            return None
        cost, size = (flow.shipments.cost(costs) for costs in (self.costs, np.abs(self.costs)))
        return Witness(supply, demand, flow.shipments, flow.prices, cost, size)

    def dearest_plan(self, costs: Floats, exhausted: Flags) -> Shipments | None:
        """The dearest plan of any data in which the flagged sources send all that they have."""
        sent = Bounds(self.supply.lower * exhausted, self.supply.upper)
        limits = Limits((sent, self.demand), self.ranges.noise)
        return cheapest_flow(self.routes, -costs, limits).shipments

    def tightest_for(self, plan: Shipments | None) -> Witness | None:
        """The optimum of the data that leave a plan the least room."""
        if plan is None:
            return None
        totals = zip(plan.totals(self.routes), self.ranges.axes, strict=True)
        return self.witness(*(np.clip(total, ends.lower, ends.upper) for total, ends in totals))

    def dearest_totals(self, prices: Floats) -> tuple[Floats, Floats]:
        """The data that node prices value highest, of those with enough supply in total.

        From most supply and least demand, the highest priced move first, until none is spare.
        """
        m = len(self.supply.lower)
        easy = np.append(-self.supply.upper, self.demand.lower)
        hard = np.append(-self.supply.lower, self.demand.upper)
        order = np.argsort(-prices, kind="stable")
        order = order[(prices[order] >= 0) | (order < m) | (self.costs.min() >= 0)]
        moved = order[np.cumsum((hard - easy)[order]) <= -easy.sum()]
        data = easy.copy()
        data[moved] = hard[moved]
        for last in order[len(moved) :][:1]:
            data[last] = np.clip(-math.fsum(np.delete(data, last)), easy[last], hard[last])
        return 0.0 - data[:m], data[m:]

    def priced_highest(self, prices: Floats) -> Witness | None:
        """The feasible data that node prices value highest, whatever routes are forbidden."""
        (m, n), supply = self.routes.shape, self.supply
        sources, destinations = self.routes.coordinates()
        # Each source is two: its least supply is there in any case, and the rest has its price.
        cells = sources * n + destinations
        routes = Routes((2 * m, n), np.append(cells, cells + m * n))
        gains = prices[m + destinations]
        costs = np.append(-gains, np.maximum(prices[sources], 0) - gains)
        stocks = Bounds(np.zeros(2 * m), np.append(supply.lower, supply.upper - supply.lower))
        limits = Limits((stocks, self.demand), self.ranges.noise)
        if (plan := cheapest_flow(routes, costs, limits).shipments) is None:
            return None
        return self.tightest_for(Shipments(plan.routes % len(cells), plan.quantities))

    def narrowed(self) -> "Region":
        """The region less data that are no worse than others.

        On a full table no destination's price exceeds its dearest route. Where that is not
        positive, as when profits are maximised, the least demand is the worst.
        """
        if self.routes.forbidden:
            return self
        gainful = self.costs.reshape(self.routes.shape).max(axis=0) <= 0
        demand = Bounds(self.demand.lower, np.where(gainful, self.demand.lower, self.demand.upper))
        return Region(self.routes, self.costs, Limits((self.supply, demand), self.ranges.noise))

    def parts(self) -> Iterator[tuple[Indices, Indices, "Region"]]:
        """The sources, the destinations and the region of each connected set of routes."""
        if not self.routes.forbidden:
            yield np.arange(self.routes.shape[0]), np.arange(self.routes.shape[1]), self
            return
        from scipy import sparse
        from scipy.sparse import csgraph

        m, n = self.routes.shape
        tails, heads = self.routes.coordinates()
        graph = sparse.coo_array((np.ones(len(tails)), (tails, heads + m)), shape=(m + n, m + n))
        part_of = csgraph.connected_components(graph, directed=False)[1][tails]
        order = np.argsort(part_of, kind="stable")
        for members in np.split(order, np.flatnonzero(np.diff(part_of[order])) + 1):
            sources, rows = np.unique(tails[members], return_inverse=True)
            destinations, columns = np.unique(heads[members], return_inverse=True)
            shape = (len(sources), len(destinations))
            complete = len(members) == shape[0] * shape[1]
            routes = Routes(shape, None if complete else rows * shape[1] + columns)
            axes = tuple(
                Bounds(ends.lower[kept], ends.upper[kept])
                for ends, kept in zip(self.ranges.axes, (sources, destinations), strict=True)
            )
            ranges = Limits(axes, self.ranges.noise)
            yield sources, destinations, Region(routes, self.costs[members], ranges)
