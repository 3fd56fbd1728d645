"""λ-max by column generation over whole plans (Dantzig and Wolfe).

A blend of plans is a plan, and its memberships are the same blend of theirs. So a small master
program blends the plans known so far, its dual prices weigh the objectives, and the network
simplex finds the best plan under those weights. When that is no better than the blend, none is.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from operator import itemgetter
from typing import Any

import cvxpy as cp
import numpy as np

from fuzzytp import SolverError, Status
from fuzzytp.flow import Shipments
from fuzzytp.model import solve_program
from fuzzytp_multiobjective.flows import Flows
from fuzzytp_multiobjective.plans import Floats, Found, Goals, Indices, Plan, Setting

# In units of membership. The search aims at the first, and the master's own tolerances may end
# it anywhere up to the second.
_CLOSED, _PROVED = 1e-10, 1e-8
_WEIGHTLESS = 1e-5


@dataclass(frozen=True, slots=True)
class _Blend:
    """The master's answer: a share of each known plan, and what each membership is worth.

    ``gap`` is the most that any other blend of any plans could gain on it.
    """

    shares: Floats
    degrees: Floats
    weights: Floats
    gap: float = np.inf


class Blends:
    """Starts from some plans, and needs goals whose two values differ."""

    def __init__(self, setting: Setting, goals: Goals, plans: Sequence[Plan]) -> None:
        self._setting, self._goals, self._flows = setting, goals, Flows(setting)
        self.plans = list(plans)

    def compromise(self) -> Found:
        """Both phases of λ-max, with fractions."""
        blend, bound = self._least_raised()
        if bound < -_PROVED:
            return Found(Status.INFEASIBLE)
        phases = [blend]
        # A membership with a weight is at λ in every optimum, so there may be nothing to raise.
        if blend.weights.min() < _WEIGHTLESS:
            level = min(1.0, blend.degrees.min())
            phases.append(self._raised(cp.sum, floor=level, ceiling=1.0))
        if phases[-1].degrees.max() >= 1 - _PROVED:
            # Satisfaction stops counting at 1, but a better total is still better.
            for objective in range(len(blend.degrees)):
                phases.append(self._raised(itemgetter(objective), floor=phases[-1].degrees))
        proved = all(each.gap <= _PROVED for each in phases)
        return Found(Status.OPTIMAL if proved else Status.FEASIBLE, self._plan(phases[-1]), bound)

    def narrowed(self) -> tuple[float, Indices | None]:
        """A bound on λ, and the routes that whole units may use to match the best known plan.

        One unit on a route lowers the weighted memberships by at least its reduced cost.
        """
        blend, bound = self._least_raised()
        flow = self._flows.last
        if blend.gap > _PROVED or bound >= 1 or flow is None or flow.prices is None:
            return bound, None
        reached = max(0.0, *(self._goals.merit(plan)[0] for plan in self.plans))
        costs = self._setting.weighted(blend.weights / self._goals.spans)
        reduced = flow.prices.reduced_costs(self._setting.task.routes, costs)
        blur = 1e-12 * (np.abs(flow.prices.supply).max() + np.abs(flow.prices.demand).max())
        return bound, np.flatnonzero(reduced <= max(0.0, bound - reached) + _PROVED + blur)

    def _least_raised(self) -> tuple[_Blend, float]:
        blend = self._raised(cp.min, ceiling=1.0)
        return blend, min(1.0, float(blend.degrees.min() + blend.gap))

    def _raised(
        self, aim: Callable[[Any], Any], floor: Floats | float = -np.inf, ceiling: float = np.inf
    ) -> _Blend:
        """Maximise a concave function of the memberships, each between a floor and a ceiling."""
        gap = np.inf
        while True:
            known = np.array([self._goals.degrees(plan.totals) for plan in self.plans])
            blend = _master(known, aim, floor, ceiling)
            found = self._flows.cheapest(blend.weights / self._goals.spans)
            if not found.proved or found.plan is None:
                return replace(blend, gap=gap)
            worth = blend.weights @ self._goals.degrees(found.plan.totals)
            gap = max(0.0, float(worth - blend.weights @ blend.degrees))
            if worth - (known @ blend.weights).max() <= _CLOSED or self._setting.out_of_time:
                return replace(blend, gap=gap)
            self.plans.append(found.plan)
            self._setting.task.report_progress(f"Blending {len(self.plans)} plans")

    def _plan(self, blend: _Blend) -> Plan:
        shipped = np.zeros(len(self._setting.task.routes))
        for share, plan in zip(blend.shares, self.plans, strict=False):
            shipped[plan.shipments.routes] += share * plan.shipments.quantities
        return self._setting.plan(Shipments.from_vector(shipped))


def _master(
    known: Floats, aim: Callable[[Any], Any], floor: Floats | float, ceiling: float
) -> _Blend:
    count, objectives = known.shape
    shares = cp.Variable(count, bounds=[0, None])
    degrees = cp.Variable(objectives, bounds=[np.broadcast_to(floor, objectives), ceiling])
    reached = degrees <= known.T @ shares
    program = cp.Problem(cp.Maximize(aim(degrees)), [reached, cp.sum(shares) == 1])
    if solve_program(program).value is None:
        raise SolverError("rounding defeated the blending of plans; try solver='HIGHS'")
    mix = np.maximum(shares.value, 0)
    mix /= mix.sum()
    return _Blend(mix, mix @ known, np.maximum(reached.dual_value, 0))
