"""Cycles of hubs whose costs add up to less than nothing, so that it pays to fill them."""

import sys

import attrs
import numpy as np

from fuzzytp.core.routes import Routes
from fuzzytp.errors import InputError
from fuzzytp.flow.grid import Circulation, decimal_scale, whole_if_decimal
from fuzzytp.flow.simplex import Graph, min_cost_flow
from fuzzytp.flow.values import Limits
from fuzzytp.support.frozen import Floats, Indices

_ROUNDING = 4 * sys.float_info.epsilon


class NegativeCycleError(InputError):
    """No plan is the cheapest, as a cycle of hubs has a negative cost and no limit.

    Attributes:
        routes: The numbers of its routes, in order.
    """

    def __init__(self, routes: Indices) -> None:
        super().__init__(routes)
        self.routes = routes

    def __str__(self) -> str:
        return f"the routes {self.routes.tolist()} form a cycle with a negative cost and no limit"


def negative_cycle(routes: Routes, costs: Floats, limits: Limits) -> Indices | None:
    """The routes, in order, of a cycle that has a negative cost and no limit, if there is one."""
    if (links := _Links.of(routes, costs, limits)) is None:
        return None
    cycle = links.cycle_above(sys.float_info.max)
    return None if cycle is None else links.routes[cycle]


def circulation(routes: Routes, costs: Floats, limits: Limits) -> tuple[Floats, Circulation | None]:
    """The costs to solve with, and what may go round. Raises ``NegativeCycleError``."""
    if (links := _Links.of(routes, costs, limits)) is None:
        return costs, None
    # A huge capacity would coarsen the grid, so it counts only if a cycle can fill it.
    counted = limits._ceiling(circulating=False)
    while (cycle := links.cycle_above(counted)) is not None:
        counted = 16 * links.capacities[cycle].min()
        if np.isinf(counted):
            raise NegativeCycleError(links.routes[cycle])
    costs = costs.copy()
    costs[links.routes] = links.costs
    negative = np.zeros(len(costs), dtype=bool)
    negative[links.routes] = links.costs < 0
    most = float(links.capacities[links.capacities <= counted].sum())
    return costs, Circulation(most, negative)


@attrs.frozen(eq=False)
class _Links:
    """The routes from hub to hub. A capacity here includes the throughput at the route's end."""

    routes: Indices
    tails: Indices
    heads: Indices
    costs: Floats
    capacities: Floats

    @classmethod
    def of(cls, routes: Routes, costs: Floats, limits: Limits) -> "_Links | None":
        """``None`` unless some of them have a negative cost."""
        hubs = limits.hubs
        if hubs is None or costs.min(initial=0.0) >= 0:
            return None
        ends = []
        for axis, positions in enumerate((hubs.rows, hubs.columns)):
            hub_at = np.full(routes.shape[axis], -1)
            hub_at[positions] = np.arange(len(positions))
            ends.append(hub_at[routes.coordinates()[axis]])
        links = np.flatnonzero((ends[0] >= 0) & (ends[1] >= 0))
        tails, heads, own = ends[0][links], ends[1][links], costs[links]
        if own.min(initial=0.0) >= 0:
            return None
        if decimal_scale(costs) is None:
            own = own + _ROUNDING * np.abs(own)  # a cycle must gain more than rounding explains
        capacities = hubs.throughput[heads]
        if limits.route_bounds is not None:
            capacities = np.minimum(capacities, limits.route_bounds.upper[links])
        return cls(links, tails, heads, own, capacities)

    def cycle_above(self, capacity: float) -> Indices | None:
        """A negative cycle among the links that hold more than the capacity."""
        wide = np.flatnonzero(self.capacities > capacity)
        if not (self.costs[wide] < 0).any():
            return None
        nothing = np.zeros(max(self.tails.max(), self.heads.max()) + 1, dtype=np.int64)
        graph = Graph(self.tails[wide], self.heads[wide], np.ones_like(wide), nothing, nothing)
        solved = min_cost_flow(graph, whole_if_decimal(self.costs[wide])[1])
        assert solved is not None
        # Every cycle that the cheapest circulation uses is negative.
        used = wide[solved[0] > 0]
        if not len(used):
            return None
        way_on = dict(zip(self.tails[used].tolist(), used.tolist(), strict=True))
        walk: dict[int, int] = {}
        link = way_on[min(way_on)]
        while link not in walk:
            walk[link] = len(walk)
            link = way_on[self.heads[link]]
        return np.array(list(walk)[walk[link] :])
