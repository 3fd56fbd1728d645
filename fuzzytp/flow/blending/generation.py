"""Column generation over whole plans (Dantzig and Wolfe).

A blend of plans is a plan, and its totals and loads are the same blend of theirs. So a small master
program blends the plans known so far, its dual prices weigh the tables and the conveyances, and the
network simplex finds the best plan under them. When that is no better than the blend, none is.
"""

import math
from collections.abc import Callable, Mapping
from fractions import Fraction

import attrs
import numpy as np

from fuzzytp.core.routes import Routes
from fuzzytp.core.status import Status
from fuzzytp.flow.blending.aims import Aim
from fuzzytp.flow.blending.master import Master
from fuzzytp.flow.blending.relaxation import Relaxation
from fuzzytp.flow.values import Limits, Shipments
from fuzzytp.support.frozen import Floats, Indices

_EPSILON = float(np.finfo(np.float64).eps)
# A share below this is tried without, in case only rounding put it there.
_TRACE = 1e-6


@attrs.frozen(eq=False)
class Blend:
    """The answer to an aim.

    Attributes:
        bound: A value of the aim that no plan betters.
        weights: With ``tolls``, the dual prices of the tables and the conveyances. They prove
            an optimum, or that there is no plan.
    """

    status: Status
    shipments: Shipments | None
    bound: float
    weights: Floats
    tolls: Floats


class Blender:
    """Minimises aims over the plans within some limits, and keeps the plans that it meets.

    Args:
        tables: A row for each table, with a cost for each route.
        time_left: Gives the seconds left, or ``None``.

    Attributes:
        plans: Those met so far. They may overload a conveyance.
    """

    def __init__(
        self, routes: Routes, tables: Floats, limits: Limits, time_left: Callable[[], float | None]
    ) -> None:
        self._routes, self._tables, self._limits = routes, tables, limits
        self._time_left = time_left
        self._relaxation = Relaxation(routes, limits)
        self._numbers = np.arange(len(routes))
        self.plans: list[Shipments] = []
        self._figures: list[Floats] = []

    def minimise(
        self,
        aim: Aim,
        start: Shipments | None = None,
        report: Callable[[str], None] = lambda _: None,
    ) -> Blend:
        """``start`` is one more plan to blend. At least one flow is solved, however late it is."""
        if start is not None:
            self._add(start)
        count, capacities = len(self._tables), self._relaxation.capacities
        capped = np.flatnonzero(np.isfinite(capacities))
        rows = np.concatenate([aim.tables, count + capped])
        limits = np.concatenate([aim.limits, capacities[capped]])
        allowances = np.concatenate([aim.allowances, np.full(len(capped), self._limits.noise)])
        allowances = np.maximum(allowances, _EPSILON**2 * np.abs(limits) + 1e-100)
        master = Master(limits, allowances, np.pad(aim.give, [(0, len(capped)), (0, 0)]))
        for figures in self._figures:
            master.add(figures[rows], float(aim.weights @ figures[:count]))
        master.solve()

        bound, status, duals = -np.inf, Status.FEASIBLE, master.prices()
        while True:
            # Until some blend keeps the limits, the prices are those of breaking them.
            aiming = master.complete or not self.plans
            prices = np.bincount(rows, duals, count + len(capacities)).astype(np.float64)
            prices[:count] += aiming * aim.weights
            weights, tolls = prices[:count], prices[count:]
            flow = self._relaxation.cheapest(weights @ self._tables, tolls, self._time_left())
            if flow.status is Status.INFEASIBLE:
                return Blend(flow.status, None, np.inf, 0 * weights, 0 * tolls)
            if flow.shipments is None:
                break
            known = min((prices @ figures for figures in self._figures), default=np.inf)
            found = Shipments(self._numbers[flow.shipments.routes], flow.shipments.quantities)
            figures = self._add(found)
            least = float(prices @ figures)
            if flow.status is Status.OPTIMAL and aiming:
                bound = max(bound, least - float(duals @ limits))
            if known - least > 2 * _EPSILON * (prices @ np.abs(figures)):
                master.add(figures[rows], float(aim.weights @ figures[:count]))
                master.solve()
            before, duals = duals, master.prices()
            if aiming == master.complete and np.array_equal(before, duals):
                status = flow.status
                break
            if self._time_left() == 0:
                break
            report(f"Blending {len(self.plans)} plans")

        if not master.complete:
            status = Status.INFEASIBLE if status is Status.OPTIMAL else Status.STOPPED
            return Blend(status, None, bound, weights, tolls)
        most = limits + allowances
        most[np.flatnonzero(aim.give.any(axis=1))] = np.inf
        shares = self._shares(master, rows, most, allowances)
        return Blend(status, self._mixed(shares), bound, weights, tolls)

    def routes_within(self, margin: float) -> Indices:
        """Those on which a unit may add no more than this to the aim of the latest optimum."""
        return self._numbers[self._relaxation.reduced_costs() <= margin]

    def on(self, kept: Indices, more: Floats | None = None) -> "Blender":
        """The same over some of its routes only, and with one more table for them if given."""
        own = np.searchsorted(self._numbers, kept)
        tables = self._tables[:, own] if more is None else np.vstack([self._tables[:, own], more])
        part = Blender(self._routes.subset(own), tables, self._limits.on(own), self._time_left)
        part._numbers = kept
        for plan in self.plans:
            if np.isin(plan.routes, kept, assume_unique=True, kind="table").all():
                part._add(plan)
        return part

    def _add(self, plan: Shipments) -> Floats:
        """Keep a plan, and return its totals followed by its loads."""
        own = Shipments(np.searchsorted(self._numbers, plan.routes), plan.quantities)
        terms = self._tables[:, own.routes] * own.quantities
        totals = [math.fsum(row) for row in terms.tolist()]
        self.plans.append(plan)
        self._figures.append(np.concatenate([totals, self._relaxation.loads(own)]))
        return self._figures[-1]

    def _shares(
        self, master: Master, rows: Indices, most: Floats, allowances: Floats
    ) -> dict[int, Fraction]:
        """The master's shares, less the traces that only rounding and its allowances put there."""
        allowing, exact = master.shares(allowing=True), master.shares(allowing=False)
        figures = np.array([self._figures[at][rows] for at in exact])
        reached = np.array([*allowing.values()], dtype=np.float64) @ figures
        duals, rounding = master.prices(), 4 * _EPSILON * np.abs(reached)
        for least in (_TRACE, 0):
            kept = {at: share * (share > least) for at, share in exact.items()}
            shares = {at: share / sum(kept.values()) for at, share in kept.items()}
            moved = np.array([*shares.values()], dtype=np.float64) @ figures
            lost = duals @ (reached - moved)
            if (moved <= most + rounding).all() and lost <= 4 * duals @ (allowances + rounding):
                return shares
        return allowing

    def _mixed(self, shares: Mapping[int, Fraction]) -> Shipments:
        """Summed in extended precision, so that a quantity of 5 does not come out as 4.99…"""
        plans = {at: self.plans[at] for at, share in shares.items() if share}
        routes = np.unique(np.concatenate([plan.routes for plan in plans.values()]))
        quantities = np.zeros(len(routes), dtype=np.longdouble)
        for at, plan in plans.items():
            rounded = float(shares[at])
            share = np.longdouble(rounded) + float(shares[at] - Fraction(rounded))
            quantities[np.searchsorted(routes, plan.routes)] += share * plan.quantities
        return Shipments(routes, quantities)
