"""Column generation over whole plans (Dantzig and Wolfe).

A blend of plans is a plan, and its totals and loads are the same blend of theirs. So a small master
program blends the plans known so far, its dual prices weigh the tables and the conveyances, and the
network simplex finds the best plan under them. When that is no better than the blend, none is.
"""

import math
from collections.abc import Callable

import attrs
import numpy as np

from fuzzytp.core.routes import Routes
from fuzzytp.core.status import Status
from fuzzytp.flow.blending.aims import Aim
from fuzzytp.flow.blending.choice import Choice, Pool
from fuzzytp.flow.blending.relaxation import Relaxation
from fuzzytp.flow.values import Limits, Shipments
from fuzzytp.support.frozen import Floats, Indices

# Once a flow gains less than this share, the prices have nearly settled, and the next flows see
# only a few routes of each place. The last one sees them all again.
_CLOSE, _NEAR_PER_PLACE = 0.2, 6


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
    """

    def __init__(
        self, routes: Routes, tables: Floats, limits: Limits, time_left: Callable[[], float | None]
    ) -> None:
        self._routes, self._tables, self._limits = routes, tables, limits
        self._time_left = time_left
        self._relaxation = Relaxation(routes, limits)
        self._numbers = np.arange(len(routes))
        self._pool = Pool([], np.zeros((0, len(tables) + len(self._relaxation.capacities))))

    @property
    def plans(self) -> list[Shipments]:
        """The latest that it met. They may overload a conveyance."""
        return self._pool.plans

    def minimise(
        self,
        aim: Aim,
        start: Shipments | None = None,
        report: Callable[[str], None] = lambda _: None,
    ) -> Blend:
        """``start`` keeps all the limits. At least one flow is solved, however late it is."""
        self._pool.forget_oldest()
        choice = Choice(self._pool, aim, self._relaxation.capacities, self._limits.noise)
        if start is not None:
            choice.admit(self._add(start, fits=True))
        count, bound, status, part = len(self._tables), -np.inf, Status.FEASIBLE, self
        while status is Status.FEASIBLE:
            while choice.improve():
                pass
            aiming, prices, rent = choice.aiming, choice.prices, choice.rent
            weights, tolls = prices[:count], prices[count:]
            flow = part._relaxation.cheapest(weights @ part._tables, tolls, self._time_left())
            if flow.shipments is None:
                if part is not self:
                    part = self
                    continue
                if flow.status is Status.INFEASIBLE:
                    return Blend(flow.status, None, np.inf, 0 * weights, 0 * tolls)
                break
            plan = Shipments(part._numbers[flow.shipments.routes], flow.shipments.quantities)
            at = self._add(plan)
            figures, known = self._pool.figures[at], choice.worth
            exhaustive = part is self and flow.status is Status.OPTIMAL
            if exhaustive and aiming:
                bound = max(bound, float(prices @ figures) - rent)
            choice.improve()
            if aiming == choice.complete and np.array_equal(prices, choice.prices):
                status, part = Status.OPTIMAL if exhaustive else status, self
            elif exhaustive and known - prices @ figures < _CLOSE * prices @ np.abs(figures):
                part = self._near(plan)
            if self._time_left() == 0:
                break
            report(f"Blending {len(choice.members)} plans")

        if choice.complete:
            return Blend(status, choice.blend(), bound, weights, tolls)
        status = Status.INFEASIBLE if status is Status.OPTIMAL else Status.STOPPED
        return Blend(status, None, bound, weights, tolls)

    def routes_within(self, margin: float) -> Indices:
        """Those on which a unit may add no more than this to the aim of the latest optimum."""
        return self._numbers[self._relaxation.reduced_costs() <= margin]

    def on(self, kept: Indices, more: Floats | None = None) -> "Blender":
        """The same over some of its routes only, and with one more table for them if given."""
        part = self._part(np.searchsorted(self._numbers, kept), more)
        inside = np.zeros(self._numbers.max(initial=0) + 1, dtype=bool)
        inside[kept] = True
        for plan in self.plans:
            if inside[plan.routes].all():
                part._add(plan)
        return part

    def _part(self, own: Indices, more: Floats | None = None) -> "Blender":
        routes, limits = self._routes.subset(own), self._limits._on(own)
        tables = self._tables[:, own] if more is None else np.vstack([self._tables[:, own], more])
        part = Blender(routes, tables, limits, self._time_left)
        part._numbers = self._numbers[own]
        return part

    def _near(self, plan: Shipments) -> "Blender":
        """The routes that are nearly as good as those of the latest flow, if they are far fewer."""
        count = _NEAR_PER_PLACE * sum(self._routes.shape)
        if len(self._routes) < 4 * count:
            return self
        best = np.argpartition(self._relaxation.reduced_costs(), count)[:count]
        return self._part(np.union1d(best, np.searchsorted(self._numbers, plan.routes)))

    def _add(self, plan: Shipments, *, fits: bool = False) -> int:
        """Keep a plan. If it ``fits``, any load above a capacity is rounding."""
        own = Shipments(np.searchsorted(self._numbers, plan.routes), plan.quantities)
        terms, loads = self._tables[:, own.routes] * own.quantities, self._relaxation.loads(own)
        if fits:
            loads = np.minimum(loads, self._relaxation.capacities)
        return self._pool.add(plan, [*map(math.fsum, terms.tolist()), *loads])
