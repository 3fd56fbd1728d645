"""The feasible data whose optimal cost is greatest.

The optimal cost is convex in the supplies and demands, so this is a hard maximisation. Least
supply with most demand is often infeasible, and on the edge of feasibility more of both can
cost less: the more-for-less paradox.
"""

import itertools
import math
import time
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from fuzzytp.flow import Bounds, Limits, Routes, Shipments, cheapest_flow
from fuzzytp.plugin import Feature, Scenario, TransportTask
from fuzzytp_fuzzy.bases import Bases, Walk, ceilings
from fuzzytp_fuzzy.climbing import Climber
from fuzzytp_fuzzy.region import ROUNDING, Flags, Region, Witness

# The entries of simplex tableaux that an effort of 1 looks at: enough for a full 9 × 9 table.
_ENTRIES = 4e7
# The data that it tries, and the most routes that their flows may have in all.
_TRIES, _ROUTES_TRIED = 1200, 1.2e7
# Climbs have no end of their own, so a greater effort than this adds none.
_MOST_CLIMBING = 100
# The turns of a first climb, which is made whatever the effort.
_FIRST_TRIES = 5
# One tableau must fit in memory, whatever the effort.
_LARGEST_TABLEAU = 1e8


@dataclass(frozen=True)
class Effort:
    """How hard to search: until a time, and for a multiple of the usual work on each part."""

    deadline: float
    times: float

    def sharing(self, ways: float) -> "Effort":
        """The same work, in one share of the time left."""
        now = time.monotonic()
        return Effort(now + (self.deadline - now) / ways, self.times)

    def has_time(self) -> bool:
        return time.monotonic() < self.deadline


@dataclass(frozen=True)
class WorstCase:
    """The worst data found, and a cost that no data exceed."""

    witness: Witness
    bound: float

    @property
    def exact(self) -> bool:
        return self.bound - self.witness.cost <= ROUNDING * self.witness.size


def worst_scenarios(task: TransportTask, levels: Sequence[float], effort: float) -> list[Scenario]:
    """From the top down, because the data of one level are a start for the next below."""

    def region_at(level: float) -> Region:
        return Region(task.routes, Scenario.costs(task, level)[1], Scenario.ranges(task, level))

    # Intervals have the same cut at every level, and that is solved once.
    pairs = itertools.pairwise(region_at(level).numbers for level in reversed(levels))
    fresh = [True, *(not all(map(np.array_equal, *pair)) for pair in pairs)]
    scenarios: list[Scenario] = []
    above: Witness | None = None
    for at, level in enumerate(reversed(levels)):
        task.report_progress(f"Worst case at level {level:g}", (1 + 2 * at / len(levels)) / 3)
        region = region_at(level)
        if not fresh[at]:
            scenarios.append(scenarios[-1])
        elif Feature.FUZZY_QUANTITIES not in task.features:
            flow = cheapest_flow(task.routes, region.costs, task.limits)
            scenarios.append(Scenario(task.supply, task.demand, flow.shipments, flow.prices))
        else:
            seconds = task.time_left()
            deadline = math.inf if seconds is None else time.monotonic() + seconds
            allowed = Effort(deadline, effort).sharing(sum(fresh[at:]))
            narrow = region.narrowed()
            worst = _refine(narrow, _estimate(narrow, above, allowed), allowed)
            scenarios.append(_as_scenario(worst))
            above = worst.witness
    return scenarios[::-1]


def _as_scenario(worst: WorstCase) -> Scenario:
    witness = worst.witness
    bound = None if worst.exact else worst.bound
    return Scenario(witness.supply, witness.demand, witness.shipments, witness.prices, bound)


def _estimate(region: Region, known: Witness | None, effort: Effort) -> WorstCase:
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
    if effort.has_time():
        starts.append(region.tightest_for(region.dearest_plan(region.costs, ~nobody)))
    worst = WorstCase(_worst_of(*starts), bound)
    if worst.exact:
        return worst
    tops = (
        Climber(region, start, _FIRST_TRIES, effort.has_time).climb(start.node_prices)
        for start in filter(None, starts)
    )
    return WorstCase(_worst_of(worst.witness, *tops), bound)


def _refine(region: Region, worst: WorstCase, effort: Effort) -> WorstCase:
    """Close the gap, one connected part at a time."""
    if worst.exact or not effort.has_time():
        return worst
    supply, demand, bound = worst.witness.supply.copy(), worst.witness.demand.copy(), 0.0
    for sources, destinations, part in region.parts():
        if not effort.has_time():
            bound = math.inf
            break
        found = worst
        if part.routes.shape != region.routes.shape:
            found = _estimate(part, part.witness(supply[sources], demand[destinations]), effort)
        if not found.exact:
            found = _walked(part, found, effort.sharing(1.2))
        if not found.exact:
            found = _bracketed(part, found, effort)
        supply[sources], demand[destinations] = found.witness.supply, found.witness.demand
        bound += found.bound
    witness = _worst_of(worst.witness, region.witness(supply, demand))
    return WorstCase(witness, min(worst.bound, bound))


def _walked(region: Region, worst: WorstCase, effort: Effort) -> WorstCase:
    """The worst case is the dearest plan on any basis that is optimal for some data."""
    (m, n), entries = region.routes.shape, effort.times * _ENTRIES
    tableau = (m + n) * (len(region.routes) + m)
    # A walk is of use only if it ends. With forbidden routes its length is not known beforehand.
    fewest = m + n if region.routes.forbidden else math.comb(m + n - 1, n)
    if fewest * tableau > entries or tableau > _LARGEST_TABLEAU:
        return worst
    walk, found, looked_at = Walk(region), WorstCase(worst.witness, worst.witness.cost), 0
    for bases in walk:
        found = _with_bases(region, found, bases)
        looked_at += len(bases.columns) * tableau
        if looked_at > entries or not effort.has_time():
            break
    return found if walk.finished else WorstCase(found.witness, worst.bound)


def _bracketed(region: Region, worst: WorstCase, effort: Effort) -> WorstCase:
    """Dearer data from many climbs, and a tighter bound from an affine rule."""
    if not effort.times:
        return worst
    from fuzzytp_fuzzy.affine.bound import affine_bound

    tries = min(effort.times, _MOST_CLIMBING) * min(_TRIES, _ROUTES_TRIED / len(region.routes))
    witness = Climber(region, worst.witness, tries, effort.sharing(2).has_time).explore()
    bound = affine_bound(region, witness.cost, effort.times, effort.has_time)
    # Whole ranges have whole vertices, so with whole costs the worst case is whole.
    if all(np.array_equal(numbers, np.rint(numbers)) for numbers in region.numbers):
        bound = float(np.floor(bound))
    return WorstCase(witness, min(worst.bound, bound))


def _with_bases(region: Region, found: WorstCase, bases: Bases) -> WorstCase:
    """The worst case, and the dearest plan, once these bases are counted too."""
    witness, dearest = found.witness, found.bound
    m, count = region.routes.shape[0], len(region.routes)

    def is_promising(ceiling: Any) -> Any:
        return ceiling > dearest + ROUNDING / 2 * witness.size

    def exhausted(at: int) -> Flags:
        return ~np.isin(np.arange(m) + count, bases.columns[at])

    if is_promising(bases.ceilings[top := int(bases.ceilings.argmax())]):
        prices = np.append(-bases.prices[top, :m], bases.prices[top, m:])
        witness = _worst_of(witness, region.priced_highest(prices))
        dearest = max(dearest, witness.cost)
    kept = np.flatnonzero(is_promising(bases.ceilings))
    # A basis is optimal only for data that leave none of its flows negative.
    tighter = ceilings(region, bases.prices[kept], bases.inverses[kept])
    for ceiling, at in sorted(zip(tighter.tolist(), kept.tolist(), strict=True), reverse=True):
        if not is_promising(ceiling):
            break
        used = bases.columns[at][bases.columns[at] < count]
        tree = Region(region.routes.subset(used), region.costs[used], region.ranges)
        plan = tree.dearest_plan(tree.costs, exhausted(at))
        if plan is not None and plan.cost(tree.costs) > dearest:
            dearest = plan.cost(tree.costs)
            witness = _worst_of(
                witness, region.tightest_for(Shipments(used[plan.routes], plan.quantities))
            )
    return WorstCase(witness, dearest)


def _worst_of(*witnesses: Witness | None) -> Witness:
    return max(filter(None, witnesses), key=lambda witness: witness.cost)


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
