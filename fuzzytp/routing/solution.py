"""A checked routing plan."""

import math
from typing import Any

import attrs

import fuzzynum as fn
from fuzzytp.core.solution import Solution
from fuzzytp.routing.problem import RoutingProblem
from fuzzytp.support.frozen import with_later_fields


@attrs.frozen
class Stop:
    """One visit. With fuzzy data, each figure is the one at the solution's credibility.

    Attributes:
        customer: Who is visited.
        arrival: When the vehicle gets there.
        wait: How long it waits for the window to open.
        start: When service starts.
        departure: When the vehicle leaves.
        delivery: What it unloads.
        load: What is on board when it leaves.
    """

    customer: str
    arrival: float
    wait: float
    start: float
    departure: float
    delivery: float
    load: float


@with_later_fields
@attrs.frozen
class Route:
    """One vehicle's trip from the depot and back.

    Attributes:
        vehicle: The vehicle's label.
        number: Which of the vehicles with that label it is, from 1.
        stops: Its visits, in order.
        load: What is on board when it leaves the depot.
        capacity: The most that it could carry.
        travel_time: The travel time that is paid for. Fuzzy times are ranked.
        return_time: When it is back.
        cost: Its fixed cost plus the costs of its travel time and distance.
        distance: How far it drives, or ``None`` if the problem has travel times alone.
    """

    vehicle: str
    number: int
    stops: tuple[Stop, ...]
    load: float
    capacity: float
    travel_time: float
    return_time: float
    cost: float
    distance: float | None = None

    @property
    def customers(self) -> tuple[str, ...]:
        """The labels of its stops."""
        return tuple(stop.customer for stop in self.stops)

    def to_dict(self) -> dict[str, Any]:
        """The route as ``--json`` prints it. An unlimited capacity is ``None``."""
        return attrs.asdict(self, recurse=False) | {
            "stops": [attrs.asdict(stop) for stop in self.stops],
            "capacity": None if math.isinf(self.capacity) else self.capacity,
        }


@attrs.frozen
class FuzzyRoute:
    """A route's figures as fuzzy numbers.

    Attributes:
        starts: When service starts at each stop.
        load: What is on board when the vehicle leaves the depot.
        return_time: When it is back.
        cost: What the route costs.
    """

    starts: tuple[fn.FuzzyNumber, ...]
    load: fn.FuzzyNumber
    return_time: fn.FuzzyNumber
    cost: fn.FuzzyNumber


@with_later_fields
@attrs.frozen(kw_only=True, eq=False, repr=False)
class RoutingSolution(Solution):
    """A ``Solution`` of a routing problem.

    Attributes:
        routes: The trips of the vehicles that are used, in the order of the fleet.
        fuzzy_routes: With fuzzy data, the same trips' figures as fuzzy numbers.
        credibility: With fuzzy data, the credibility at which capacities and windows were held.
    """

    problem: RoutingProblem
    routes: tuple[Route, ...] = ()
    fuzzy_routes: tuple[FuzzyRoute, ...] = ()
    credibility: float | None = None

    @property
    def plan(self) -> dict[str, list[Any]] | None:
        """Each used vehicle's stops, as ``evaluate`` takes them, or ``None`` without a plan.

        A vehicle with a count above 1 has a list of such lists, one for each trip.
        """
        plan: dict[str, list[Any]] = {}
        for route in self.routes:
            if self.problem.vehicles[route.vehicle].count == 1:
                plan[route.vehicle] = list(route.customers)
            else:
                plan.setdefault(route.vehicle, []).append(list(route.customers))
        return plan or None

    def records(self) -> list[dict[str, Any]]:
        """A row for each stop: ``vehicle``, its ``number``, and the fields of the stop."""
        return [
            {"vehicle": route.vehicle, "number": route.number} | attrs.asdict(stop)
            for route in self.routes
            for stop in route.stops
        ]
