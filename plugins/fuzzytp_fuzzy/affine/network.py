"""A region as a balanced network, on which every rule for shipping gives a true bound.

Nodes are the sources and then the destinations, and data are net demands b, so a supply is
negative. Three steps lose no worst case.

1. A forbidden route gets a cost that no cycle of other routes can repay. Feasible data keep their
   optimum, and all data with enough supply in total become feasible.
2. Less supply is never cheaper, nor is more demand where no cost is negative. So some worst case
   has no surplus, or else has all of those at their ends. A dummy takes what can then be left.
3. The optimum of balanced data is p·b, for prices with p[j] − p[i] ≤ cost[i, j]. They can be
   chosen so that the least source's is 0, each destination's is its least cost[i, j] + p[i], and
   each source's is its greatest p[j] − cost[i, j]. That puts every price between two known ends.

Those ends are the costs of arcs from and to a root, whose price is 0. With them any flow can be
completed, and no flow that meets some data costs less than their optimum.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy import sparse

from fuzzytp.flow import Bounds, Limits, Routes, cheapest_flow
from fuzzytp_fuzzy.region import Flags, Floats, Region


@dataclass(frozen=True)
class Network:
    """Data are ``middle + radius * z``, where each z is from -1 to 1, and they add up to 0.

    Attributes:
        table: The costs, with forbidden routes filled and a dummy if one is needed.
        allowed: The cells that are not forbidden.
        prices: The ends of each node's price.
        volume: The sum of all upper ends, which is what rounding is a share of.
    """

    table: Floats
    allowed: Flags
    middle: Floats
    radius: Floats
    prices: Bounds
    volume: float

    @classmethod
    def of(cls, region: Region) -> Self:
        supply, demand = region.supply, region.demand
        table = region.routes.spread(region.costs)
        allowed = np.isfinite(table)
        spread = region.costs.max(initial=0) - region.costs.min(initial=0)
        table[~allowed] = (min(table.shape) + 2) * spread

        spare = supply.lower.sum() - demand.upper.sum()
        # More than all demand is of no use to any source.
        useful = np.clip(demand.upper.sum() if spare < 0 else 0, supply.lower, supply.upper)
        lower = np.append(-useful, demand.lower)
        upper = np.append(-supply.lower, demand.upper)
        most_spare = spare + (demand.upper - demand.lower)[table.min(axis=0) < 0].sum()
        if most_spare > 0:
            table = np.pad(table, ((0, 0), (0, 1)))
            allowed = np.pad(allowed, ((0, 0), (0, 1)), constant_values=True)
            lower, upper = np.append(lower, max(spare, 0)), np.append(upper, most_spare)
        # No amount can go further than all the others can balance.
        lower, upper = [np.clip(end - end.sum(), lower, upper) for end in (upper, lower)]
        dearest = table.max(axis=0)
        prices = Bounds(
            np.append(np.zeros(len(table)), table.min(axis=0)),
            np.append((dearest - table).max(axis=1), dearest),
        )
        volume = float(useful.sum() + demand.upper.sum())
        return cls(table, allowed, (lower + upper) / 2, np.abs(upper - lower) / 2, prices, volume)

    @property
    def excess(self) -> float:
        """What ``radius @ z`` is for all data."""
        return -float(self.middle.sum())

    def half(self, node: int, side: int) -> Self:
        """The data with a node in the upper half of its range, or for side -1 the lower."""
        middle, radius = self.middle.copy(), self.radius.copy()
        radius[node] /= 2
        middle[node] += side * radius[node]
        return replace(self, middle=middle, radius=radius)

    def arcs(self, kept: Flags) -> tuple[sparse.csr_array, Floats]:
        """The incidence and the costs of some cells' arcs, and then the root's."""
        sources, destinations = np.nonzero(kept)
        nodes = sparse.eye_array(len(self.middle), format="csc")
        routes = nodes[:, destinations + len(self.table)] - nodes[:, sources]
        costs = np.concatenate([self.table[kept], self.prices.upper, -self.prices.lower])
        return sparse.hstack([routes, nodes, -nodes], format="csr"), costs

    def mix_and_misses(self, brought: Floats) -> tuple[Floats, Floats]:
        """Column k should bring node k its radius from a common mix: the nearest, and the rest."""
        drawn = np.diag(self.radius) - brought
        shares = self.radius / (self.radius.max() or 1.0)
        mix = drawn @ shares / (self.radius @ shares or 1.0)
        return mix, drawn - np.outer(mix, self.radius)

    def served(self, needs: Floats) -> tuple[float, Floats]:
        """The cost of a cheap flow that meets any net demands, and the prices that it suggests."""
        m, n = self.table.shape
        stocks, wants = np.maximum(-needs[:m], 0), np.maximum(needs[m:], 0)
        routes, costs = Routes((m + 1, n)), np.append(self.table, self.prices.upper[m:])
        ceilings = Bounds(np.zeros(m + 1), np.append(stocks, 2 * wants.sum()))
        flow = cheapest_flow(routes, costs, Limits((ceilings, Bounds(wants, wants))))
        assert flow.shipments is not None, "the root can meet all demand"
        assert flow.prices is not None
        sent, received = flow.shipments.totals(routes)
        left = needs - np.append(-sent[:m], received)
        at_root = np.maximum(left * self.prices.lower, left * self.prices.upper).sum()
        prices = np.append(-flow.prices.supply[:m], flow.prices.demand)
        return flow.shipments.cost(costs) + float(at_root), prices
