"""The feasible data whose optimal cost is greatest.

The optimal cost is convex in the supplies and demands, so this is a hard maximisation. Least
supply with most demand is often infeasible, and on the edge of feasibility more of both can
cost less: the more-for-less paradox.
"""

import math
import time
from dataclasses import dataclass

import numpy as np

from fuzzytp.flow import Bounds, Limits, Routes, cheapest_flow
from fuzzytp_fuzzy.region import Region, Witness

# Shares of a cost: a gain that is only rounding, and the gap that a MILP's tolerances leave.
_ROUNDING = 1e-12
_NO_GAP = 1e-6


@dataclass(frozen=True)
class Effort:
    """How hard to search."""

    deadline: float
    exact_routes: int
    solver: str | None

    @classmethod
    def within(cls, seconds: float | None, exact_routes: int, solver: str | None) -> "Effort":
        deadline = math.inf if seconds is None else time.monotonic() + seconds
        return cls(deadline, exact_routes, solver)

    def time_left(self) -> float:
        return max(0.0, self.deadline - time.monotonic())


@dataclass(frozen=True)
class WorstCase:
    """The worst data found, and a cost that no data exceed."""

    witness: Witness
    bound: float

    @property
    def exact(self) -> bool:
        return self.bound - self.witness.cost <= _NO_GAP * self.witness.size


def estimate(region: Region, known: Witness | None, effort: Effort) -> WorstCase:
    """What flows alone can find and prove. ``known`` holds feasible data to start from."""
    nobody = np.zeros(region.routes.shape[0], dtype=np.bool_)
    corner = region.witness(region.supply.lower, region.demand.upper)
    if corner is not None and region.costs.min() >= 0:
        return WorstCase(corner, corner.cost)
    dearest = region.dearest_plan(region.costs, nobody)
    assert dearest is not None, "only levels with feasible data are searched"
    bound = min(dearest.cost(region.costs), _scarcity_bound(region, corner))
    starts = [corner, region.tightest_for(dearest)]
    if known is not None:
        starts.append(region.witness(known.supply, known.demand))
    if effort.time_left():
        starts.append(region.tightest_for(region.dearest_plan(region.costs, ~nobody)))
    climbed = [_climb(region, start, effort) for start in starts if start is not None]
    return WorstCase(_worst_of(*climbed), bound)


def refine(region: Region, worst: WorstCase, effort: Effort) -> WorstCase:
    """Close the gap, one connected part at a time."""
    if worst.exact or not effort.time_left():
        return worst
    supply, demand, bound = worst.witness.supply.copy(), worst.witness.demand.copy(), 0.0
    for sources, destinations, part in region.parts():
        if not effort.time_left():
            bound = math.inf
            break
        found = worst
        if part.routes.shape != region.routes.shape:
            found = estimate(part, part.witness(supply[sources], demand[destinations]), effort)
        if not found.exact and len(part.routes) <= effort.exact_routes:
            found = _searched(part, found, effort)
        supply[sources], demand[destinations] = found.witness.supply, found.witness.demand
        bound += found.bound
    witness = _worst_of(worst.witness, region.witness(supply, demand))
    return WorstCase(witness, min(worst.bound, bound))


def _searched(region: Region, worst: WorstCase, effort: Effort) -> WorstCase:
    from fuzzytp_fuzzy.complementarity import search

    size = worst.witness.size or worst.bound - worst.witness.cost
    found, bound = search(region, size, effort.solver, effort.time_left())
    witness = _worst_of(worst.witness, found)
    if abs(bound - witness.cost) <= _NO_GAP * (witness.size or size):
        return WorstCase(witness, witness.cost)
    # A bound below a checked witness is the solver's numerical failure, and proves nothing.
    return WorstCase(witness, bound if witness.cost < bound < worst.bound else worst.bound)


def _worst_of(*witnesses: Witness | None) -> Witness:
    return max(filter(None, witnesses), key=lambda witness: witness.cost)


def _climb(region: Region, witness: Witness, effort: Effort) -> Witness:
    """Alternate between prices for the data and data for the prices, while the cost rises."""
    while effort.time_left():
        higher = region.priced_highest(witness.prices, witness.prices.supply < 0)
        if higher is None or higher.cost - witness.cost <= _ROUNDING * witness.size:
            break
        witness = higher
    return witness


def _scarcity_bound(region: Region, corner: Witness | None) -> float:
    """A bound from least supply and most demand, with what is lacking at the dearest costs."""
    (m, n), supply, demand = region.routes.shape, region.supply, region.demand
    if corner is not None:
        cost = corner.cost
    elif region.routes.forbidden:
        return math.inf
    else:
        costs = np.append(region.costs, region.costs.reshape(m, n).max(axis=0))
        ceilings = Bounds(np.zeros(m + 1), np.append(supply.lower, demand.upper.sum()))
        limits = Limits((ceilings, Bounds(demand.upper, demand.upper)), region.ranges.noise)
        plan = cheapest_flow(Routes((m + 1, n)), costs, limits).shipments
        assert plan is not None, "the added source can meet all demand"
        cost = plan.cost(costs)
    # Less demand can cost more only by giving up routes of negative cost.
    gains = np.zeros(n)
    np.maximum.at(gains, region.routes.coordinates()[1], -region.costs)
    return cost + float(gains @ (demand.upper - demand.lower))
