"""The cheapest plan when conveyances have a price in place of a capacity."""

import attrs
import numpy as np

from fuzzytp.core.routes import Routes
from fuzzytp.flow.engine import cheapest_flow
from fuzzytp.flow.values import Flow, Limits, Shipments
from fuzzytp.support.frozen import Floats, Indices

_DOUBT = 1e-14


class Relaxation:
    """One flow over each cell's cheapest conveyance. Each starts from the one before.

    Attributes:
        capacities: Each conveyance's, or none.
    """

    def __init__(self, routes: Routes, limits: Limits) -> None:
        self._routes, self._limits = routes, attrs.evolve(limits, axes=limits.axes[:2])
        self.capacities = limits.axes[2].upper if len(limits.axes) > 2 else np.zeros(0)
        self._via = routes.coordinates()[2] if len(self.capacities) else None
        self._last: Flow | None = None
        self._cells, self._costs = routes, np.zeros(0)
        self._choices: Indices | None = None
        # Routes with bounds of their own cannot stand in for one another.
        if self._via is not None and limits.route_bounds is None:
            self._cells, self._choices = _cells_and_choices(routes, self._via)

    def cheapest(self, costs: Floats, tolls: Floats, seconds: float | None = None) -> Flow:
        """``tolls`` has the price of a unit on each conveyance."""
        self._costs = costs = costs if self._via is None else costs + tolls[self._via]
        chosen = None
        if self._choices is not None:
            table = np.append(costs, np.inf)[self._choices]
            chosen, costs = self._choices[0], table[0]
            for routes, offer in zip(self._choices[1:], table[1:], strict=True):
                chosen, costs = np.where(offer < costs, routes, chosen), np.minimum(offer, costs)
        self._last = flow = cheapest_flow(
            self._cells, costs, self._limits, hint=self._last, time_limit=seconds
        )
        if chosen is None or flow.shipments is None:
            return flow
        shipments = Shipments(chosen[flow.shipments.routes], flow.shipments.quantities)
        return attrs.evolve(flow, shipments=shipments)

    def loads(self, shipments: Shipments) -> Floats:
        """What each conveyance carries."""
        if self._via is None:
            return self.capacities
        loads = np.bincount(self._via[shipments.routes], shipments.quantities, len(self.capacities))
        return loads.astype(np.float64)

    def reduced_costs(self) -> Floats:
        """Those of the last flow, which must be optimal, less all that rounding may have added."""
        assert self._last is not None
        assert self._last.prices is not None
        prices, (sources, destinations, *_) = self._last.prices, self._routes.coordinates()
        supply, demand = (side + _DOUBT * np.abs(side) for side in (prices.supply, prices.demand))
        return self._costs - _DOUBT * np.abs(self._costs) - supply[sources] - demand[destinations]


def _cells_and_choices(routes: Routes, via: Indices) -> tuple[Routes, Indices]:
    """The open cells, and each one's route by each conveyance, with -1 for none."""
    shape, count = routes.shape[:2], routes.shape[2]
    if routes.cells is None:
        return Routes(shape), np.arange(len(routes)).reshape(-1, count).T.copy()
    cells, position = np.unique(routes.cells // count, return_inverse=True)
    choices = np.full((count, len(cells)), -1)
    choices[via, position] = np.arange(len(routes))
    return Routes(shape).subset(cells), choices
