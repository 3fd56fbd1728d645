"""Searches on the network simplex, for problems without conveyances. They keep units whole."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fuzzytp import Status
from fuzzytp.flow import Bounds, Flow, Limits, Prices, Routes, Shipments, cheapest_flow
from fuzzytp_multiobjective.plans import Floats, Found, Indices, Setting

_EPSILON = float(np.finfo(np.float64).eps)
# Costs this close, beside a typical one, are tied: 0.1 + 0.2 must not be dearer than 0.3.
_TIED = 1e-13


@dataclass(slots=True)
class Flows:
    """``last`` is the latest weighted optimum, from which the next one starts."""

    setting: Setting
    last: Flow | None = None

    def cheapest(self, weights: Floats) -> Found:
        task, costs = self.setting.task, self.setting.weighted(weights)
        self.last = flow = cheapest_flow(
            task.routes, costs, task.limits, hint=self.last, time_limit=task.time_left()
        )
        plan = None if flow.shipments is None else self.setting.plan(flow.shipments)
        return Found(flow.status, plan)

    def in_order(self, order: Sequence[int], time_share: float = 1.0) -> Found:
        """Each objective is optimised over the plans that are optimal for those before it."""
        task, costs = self.setting.task, self.setting.costs
        face = _Face(task.routes, task.limits)
        flow = face.cheapest(costs[order[0]], task.time_left())
        if flow.shipments is None:
            return Found(flow.status)
        plan = self.setting.plan(flow.shipments)
        bound = None if flow.prices is None else float(plan.totals[order[0]])
        for at in range(1, len(order)):
            if flow.prices is None:
                break
            face = face.optimal(costs[order[at - 1]], flow)
            flow = face.cheapest(costs[order[at]], task.time_left())
            if flow.shipments is None:
                break
            tied = self.setting.plan(face.in_task(flow.shipments))
            # Prices in the quadrillions blur reduced costs, and then the face is too wide.
            if (tied.totals > plan.totals + 1e-11 * plan.sizes)[list(order[:at])].any():
                return Found(Status.FEASIBLE, plan, bound)
            plan = tied
        return Found(Status.FEASIBLE if flow.prices is None else Status.OPTIMAL, plan, bound)


@dataclass(frozen=True, slots=True)
class _Face:
    """The plans within ``limits`` on some routes. ``kept`` has the task's numbers for them."""

    routes: Routes
    limits: Limits
    kept: Indices | None = None

    def cheapest(self, costs: Floats, seconds: float | None) -> Flow:
        return cheapest_flow(self.routes, self._own(costs), self.limits, time_limit=seconds)

    def optimal(self, costs: Floats, flow: Flow) -> "_Face":
        """Complementary slackness: no route with a reduced cost, and no slack at a price."""
        assert flow.prices is not None
        assert flow.shipments is not None
        costs, prices, used = self._own(costs), flow.prices, flow.shipments.routes
        tied = _TIED * float(np.median(np.abs(costs[used]))) if len(used) else 0.0
        sides = (prices.supply, prices.demand)
        generous = Prices(*(side + 4 * _EPSILON * np.abs(side) for side in sides))
        free = generous.reduced_costs(self.routes, costs) <= tied
        free[used] = True
        kept = np.flatnonzero(free)
        axes = tuple(
            Bounds(
                np.where(side < -tied, bounds.upper, bounds.lower),
                np.where(side > tied, bounds.lower, bounds.upper),
            )
            for side, bounds in zip(sides, self.limits.axes, strict=True)
        )
        limits = Limits(axes, self.limits.noise)
        return _Face(
            self.routes.subset(kept), limits, kept if self.kept is None else self.kept[kept]
        )

    def in_task(self, shipments: Shipments) -> Shipments:
        if self.kept is None:
            return shipments
        return Shipments(self.kept[shipments.routes], shipments.quantities)

    def _own(self, costs: Floats) -> Floats:
        return costs if self.kept is None else costs[self.kept]
