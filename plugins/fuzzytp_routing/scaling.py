"""A routing task in the whole numbers that PyVRP needs.

Times and loads round leniently, so that an exact fit is not lost, or else safely, so that a plan
which holds in whole numbers holds in the user's units. Costs only steer the search: every plan is
totalled again in those units.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyvrp
from numpy.typing import ArrayLike, NDArray

from fuzzytp import Vehicle
from fuzzytp.plugin import RoutingTask
from fuzzytp_routing.fleet import Tariff, rate
from fuzzytp_routing.subsets import Floats

Integers = NDArray[np.int64]

# What a typical value becomes, and what no value may pass. A cost is a leg times a rate.
_TYPICAL, _LARGEST = 1e8, 1e12
_TYPICAL_LEG, _LARGEST_LEG, _LARGEST_RATE = 1e5, 1e10, 1e4
_LARGEST_TOTAL = 1e15
# Far below the check's tolerance: 2.9 * 10 is 29, whatever its last bit.
_NOISE = 1e-14


@dataclass(frozen=True)
class _Scale:
    factor: float
    safe: bool

    @classmethod
    def fitting(cls, typical: float, largest: float, safe: bool) -> "_Scale":
        """63 times a power of ten, which keeps decimals, thirds, sevenths and sixtieths exact."""
        if largest == 0:
            return cls(1.0, safe)
        wanted = min(_TYPICAL / (typical or largest), _LARGEST / largest)
        return cls(63 * 10.0 ** math.floor(math.log10(wanted / 63)), safe)

    def amount(self, values: ArrayLike) -> Integers:
        """Times or loads that count toward a limit."""
        return self._rounded(values, up=self.safe)

    def limit(self, values: ArrayLike) -> Integers:
        return self._rounded(values, up=not self.safe)

    def _rounded(self, values: ArrayLike, up: bool) -> Integers:
        scaled = np.multiply(values, self.factor)
        whole = np.ceil(scaled * (1 - _NOISE)) if up else np.floor(scaled * (1 + _NOISE))
        return np.asarray(whole, dtype=np.int64)


class ScaledTask:
    """The task as PyVRP's data, and the sizes by which penalties are set.

    Attributes:
        leg_cost: What a typical leg costs.
        leg_time: How long it takes.
        vehicle_cost: The largest fixed cost.
        delivery: A typical delivery.
        worst_violation: More lateness or overload than any plan can have.
    """

    def __init__(self, task: RoutingTask, *, safe: bool) -> None:
        self._task, self.safe = task, safe
        # The clock starts when the depot opens, so that timestamps leave room for fine units.
        self._start = float(task.opens[0])
        self._opens = (task.opens - self._start).clip(min=0)
        self._drivable = np.isfinite(task.travel_time) & (
            task.opens[0] + task.travel_time <= task.closes[0] * (1 + task.tolerance)
        )
        travel = np.where(self._drivable, task.travel_time, 0)
        typical_time = _typical_leg(travel) + float(task.service_time.mean())
        self._horizon = self._last_moment(travel)
        self._time = _Scale.fitting(typical_time, self._horizon or 1.0, safe)
        self._load = _Scale.fitting(float(task.delivery.mean()), float(task.delivery.sum()), safe)
        self._end = int(self._time.limit(self._horizon))
        self._deliveries = self._load.amount(task.delivery)
        self.leg_time = max(1.0, typical_time * self._time.factor)
        self.delivery = max(1.0, float(self._deliveries.mean()))
        self.worst_violation = max(2 * len(travel) * (self._end + 1), int(self._deliveries.sum()))
        self._tariffs = list(dict.fromkeys(map(Tariff.of, task.vehicles)))
        distances, self._rates, self._fixed_costs = self._costs()
        self.leg_cost = max(1.0, max(map(_typical_leg, distances)) * max(*self._rates, 1))
        self.vehicle_cost = float(max(self._fixed_costs))
        self._data = self._problem_data(distances, travel)

    def data(self, deadline: float = math.inf, *, priced: bool = True) -> pyvrp.ProblemData:
        """The data with every vehicle back by a deadline. Unpriced, a vehicle is free to use."""
        end = int(self._time.limit(min(self._elapsed(deadline), self._horizon)))
        return self._data.replace(vehicle_types=self._fleet(end, priced))

    @property
    def drift(self) -> float:
        """More than rounding can move the end of a route, in the user's units."""
        forgiven = self._task.tolerance * (self._start + self._horizon)
        return float(2 * (len(self._deliveries) + 1) / self._time.factor + forgiven)

    def _problem_data(self, distances: Floats, travel: Floats) -> pyvrp.ProblemData:
        lengths: Any = np.rint(distances).astype(np.int64)
        # A forbidden leg takes longer than the day lasts.
        durations: Any = np.where(self._drivable, self._time.amount(travel), self._end + 1)
        return pyvrp.ProblemData(
            locations=[pyvrp.Location(0, 0) for _ in travel],
            clients=self._clients(),
            depots=[pyvrp.Depot(0)],
            vehicle_types=self._fleet(self._end, priced=True),
            distance_matrices=list(lengths),
            duration_matrices=[durations] * len(lengths),
        )

    def _last_moment(self, travel: Floats) -> float:
        """When the depot closes or, if that is sooner, a time that no route comes near."""
        longest_route = self._opens.max() + (travel.max(axis=1) + self._task.service_time).sum()
        return float(min(self._elapsed(self._task.closes[0]), 2 * longest_route))

    def _elapsed(self, limit: Any) -> Any:
        """The time from the start to a limit, with half of what the check forgives."""
        return np.maximum(limit * (1 + self._task.tolerance / 2) - self._start, 0)

    def _costs(self) -> tuple[Floats, list[int], list[int]]:
        """Each tariff's leg lengths, and the rates and fixed costs, in one unit of money."""
        vehicles = self._task.vehicles
        paid = np.where(self._drivable, [each.legs(self._task) for each in self._tariffs], 0)
        # Time and distance may differ in size by any factor, which moves into the rates.
        sizes = np.array([_typical_leg(legs) or 1.0 for legs in paid])
        paid /= sizes[:, None, None]
        rates = np.array([rate(each) * sizes[self._profile(each)] for each in vehicles])
        fixed = np.array([vehicle.fixed_cost for vehicle in vehicles])
        longest, dearest = float(paid.max()) or 1.0, float(rates.max()) or 1.0
        per_time = min(_TYPICAL_LEG, _LARGEST_LEG / longest)
        per_rate = (_LARGEST_RATE if rates.min() < rates.max() else 1) / dearest
        if not rates.any() and fixed.any():
            per_rate = _TYPICAL / (fixed.max() * per_time)
        worst_total = (
            len(self._drivable) * (fixed.max() + longest * rates.max()) * per_time * per_rate
        )
        per_time *= _LARGEST_TOTAL / max(worst_total, _LARGEST_TOTAL)
        return (
            np.where(self._drivable, paid, longest) * per_time,
            [math.ceil(each * (1 - _NOISE)) for each in rates * per_rate],
            [round(cost) for cost in fixed * per_time * per_rate],
        )

    def _profile(self, vehicle: Vehicle) -> int:
        return self._tariffs.index(Tariff.of(vehicle))

    def _clients(self) -> list[pyvrp.Client]:
        task = self._task
        closes = self._time.limit(np.minimum(self._elapsed(task.closes), self._horizon))
        opens = self._time.amount(self._opens)
        # A window between two whole numbers starts early, and its service lasts longer to match.
        early = (opens - closes).clip(min=0)
        service = self._time.amount(task.service_time) + early
        return [
            pyvrp.Client(
                place,
                delivery=[int(self._deliveries[place])],
                service_duration=int(service[place]),
                tw_early=int(opens[place] - early[place]),
                tw_late=int(closes[place]),
            )
            for place in range(1, len(opens))
        ]

    def _fleet(self, end: int, priced: bool) -> list[pyvrp.VehicleType]:
        task = self._task
        total = float(task.delivery.sum())
        return [
            pyvrp.VehicleType(
                num_available=min(vehicle.count, len(task.problem.customers)),
                capacity=[
                    int(self._deliveries.sum())
                    if total <= vehicle.capacity
                    else int(self._load.limit(vehicle.capacity))
                ],
                fixed_cost=fixed if priced else 0,
                unit_distance_cost=per_leg if priced else max(*self._rates, 1),
                tw_late=end,
                profile=self._profile(vehicle),
            )
            for vehicle, per_leg, fixed in zip(
                task.vehicles, self._rates, self._fixed_costs, strict=True
            )
        ]


def _typical_leg(legs: Floats) -> float:
    """The median way to a near neighbour, which no stand-in for infinity can sway."""
    nearest = np.sort(np.where(legs > 0, legs, math.inf), axis=1)[:, :5]
    usable = nearest[np.isfinite(nearest)]
    return float(np.quantile(usable, 0.5, method="lower")) if len(usable) else 0.0
