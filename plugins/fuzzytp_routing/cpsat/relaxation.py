"""A routing task in whole numbers, rounded so that no plan is lost and none gets dearer.

What holds for every plan of this relaxation therefore holds for every real plan. The converse
may fail, so each plan that it yields must be replayed.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from fuzzytp import Vehicle
from fuzzytp.plugin import RoutingTask
from fuzzytp_routing.fleet import Tariff, fleet_by_model, rate
from fuzzytp_routing.subsets import Floats

# The most units in a time or a load, and in a cost, which the model splits into two digits.
# CP-SAT 9.15 has called wrong plans optimal when its coefficients were much larger.
MOST_UNITS, _MOST_MONEY = 2**26, 2**50
# 2.9 * 10 is 29, whatever its last bit. Limits give way by more than that and a replay's rounding.
_NOISE, _SLACK = 4e-15, 1e-13


class Limits(NamedTuple):
    """The most that a plan may cost, and when it must have ended."""

    cost: float = math.inf
    makespan: float = math.inf


@dataclass(frozen=True)
class Grid:
    """Counts whole units. The counts stay floats, which hold them exactly, so ``inf`` survives."""

    per_unit: float

    @classmethod
    def fitting(cls, amounts: Floats, largest: float, most: int = MOST_UNITS) -> "Grid":
        """The amounts' common unit, if ``largest`` has at most so many, or else the finest."""
        largest = max(largest, 1e-280)
        amounts = amounts[(amounts > 0) & (amounts <= largest)]
        top, units = float(amounts.max(initial=0)) or largest, 1
        while units * largest <= most * top:
            counts = amounts / top * units
            broken = counts[np.abs(counts - np.rint(counts)) > counts * _NOISE / 2]
            if not len(broken):
                return cls(units / top)
            parts = Fraction(broken[0]).limit_denominator(max(MOST_UNITS // units, 1)).denominator
            if parts == 1:
                break
            units *= parts
        return cls(most / largest)

    def amount(self, values: Any) -> Any:
        return np.floor(values * self.per_unit * (1 + _NOISE))

    def limit(self, values: Any, origin: float = 0.0) -> Any:
        return np.floor((values * (1 + _SLACK) - origin) * self.per_unit)


def leg_costs(task: RoutingTask, model: Vehicle) -> Floats:
    """What each leg costs, or ``inf``. Leaving the depot carries the fixed cost."""
    costs = Tariff.of(model).legs(task)
    costs[np.isfinite(costs)] *= rate(model)
    costs[0] += model.fixed_cost
    np.fill_diagonal(costs, math.inf)
    return costs


class Relaxation:
    """The plans within some limits. Times count from when the depot opens.

    Attributes:
        duration: From the start of service at one place to the arrival at another.
        earliest, latest: Bounds on each start of service. For the depot, 0 and the last return.
        costs: For each model of vehicle, what a leg costs, or ``inf`` if no plan can use it.
    """

    def __init__(self, task: RoutingTask, limits: Limits, objective: str) -> None:
        self.fleet = fleet_by_model(task)
        costs = np.array([leg_costs(task, model) for model in self.fleet])
        duration = task.service_time[:, None] + task.travel_time
        duration[~(np.isfinite(costs) & (costs <= limits.cost)).any(axis=0)] = math.inf
        if objective == "cost" and math.isinf(min(limits.makespan, task.closes[0])):
            _shorten_hopeless(task, duration)
        self._schedule(task, duration, limits.makespan)
        total = float(task.delivery.sum())
        loads = Grid.fitting(task.delivery, total)
        self.delivery: Floats = loads.amount(task.delivery)
        self.capacity: dict[Vehicle, float] = {
            model: loads.limit(min(model.capacity * (1 + task.tolerance), total))
            for model in self.fleet
        }
        arrival = self.earliest[:, None] + self.duration
        timely = np.isfinite(arrival) & (arrival <= self.latest) & (self.earliest <= self.latest)
        pairs = self.delivery[:, None] + self.delivery
        costs[~np.array([timely & (pairs <= most) for most in self.capacity.values()])] = math.inf
        dearest = np.where(np.isfinite(costs), costs, 0).max(axis=0)
        ceiling = min(limits.cost, float(dearest[0].sum() + dearest[1:].max(axis=1).sum()))
        costs[costs > ceiling] = math.inf
        self.money = Grid.fitting(costs, ceiling, _MOST_MONEY)
        self.budget: float = self.money.limit(ceiling)
        self.costs: dict[Vehicle, Floats] = dict(
            zip(self.fleet, self.money.amount(costs), strict=True)
        )

    def _schedule(self, task: RoutingTask, duration: Floats, deadline: float) -> None:
        start, closes = float(task.opens[0]), task.closes * (1 + task.tolerance)
        opens = (task.opens - start).clip(min=0)
        duration[opens[:, None] + duration > closes * (1 + _SLACK) - start] = math.inf
        longest = opens.max() + np.where(np.isfinite(duration), duration, 0).max(axis=1).sum()
        end = min(deadline, float(closes[0]), start + float(longest))
        span = end * (1 + _SLACK) - start
        duration[duration > span] = math.inf
        self.clock = Grid.fitting(np.append(duration, opens), span)
        self.duration: Floats = self.clock.amount(duration)
        opens, closes = self.clock.amount(opens), self.clock.limit(closes.clip(max=end), start)
        # Shortest paths both ways, as a way through other customers may be the quickest.
        earliest, latest = np.full(len(opens), math.inf), np.full(len(opens), -math.inf)
        for _ in opens:
            earliest[0], latest[0] = 0, closes[0]
            sooner = np.maximum(opens, (earliest[:, None] + self.duration).min(axis=0))
            later = np.minimum(closes, (latest - self.duration).max(axis=1))
            sooner[0], later[0] = 0, closes[0]
            if np.array_equal(sooner, earliest) and np.array_equal(later, latest):
                break
            earliest, latest = sooner, later
        self.earliest: Floats = earliest
        self.latest: Floats = latest

    @property
    def strands_a_place(self) -> bool:
        usable = np.isfinite(list(self.costs.values()))
        return not (np.all(usable.any(axis=(0, 1))) and np.all(usable.any(axis=(0, 2))))


def _shorten_hopeless(task: RoutingTask, duration: Floats) -> None:
    """Legs that outlast every window are alike, and a stand-in for infinity would blur the rest."""
    last = task.closes.max(initial=0, where=np.isfinite(task.closes)) * (1 + 2 * task.tolerance)
    finite = np.isfinite(duration)
    # A multiple of one duration keeps the unit that they have in common.
    if math.isfinite(step := duration.min(initial=math.inf, where=duration > 0)):
        enough = step * (max(last - task.opens[0], 0) // step + 1)
        duration[finite] = duration[finite].clip(max=enough)
