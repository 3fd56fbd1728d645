"""Drives each trip of a plan in the user's own units, and finds what it breaks."""

import collections
import itertools
import math
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from fuzzytp.errors import PlanError
from fuzzytp.routing.solution import Route, Stop
from fuzzytp.support.wording import number

if TYPE_CHECKING:
    from fuzzytp.routing.task import RoutingTask

Trip = tuple[int, Sequence[int]]

_MOST_FAULTS = 10


def replay(task: "RoutingTask", trips: Iterable[Trip]) -> tuple[Route, ...]:
    """The trips with their times, loads and costs. Raises ``PlanError`` if any breaks a limit."""
    routes: list[Route] = []
    faults: list[str] = []
    used: collections.Counter[int] = collections.Counter()
    for vehicle, places in trips:
        used[vehicle] += 1
        routes.append(_drive(task, vehicle, used[vehicle], places))
        faults += _faults(task, routes[-1], places)
    if faults:
        basis = f"at a credibility of {task.credibility:g}, " if task.credibility else ""
        more = f"; and {len(faults) - _MOST_FAULTS:,} more" if len(faults) > _MOST_FAULTS else ""
        raise PlanError(basis + "; ".join(faults[:_MOST_FAULTS]) + more)
    return tuple(routes)


def totals(routes: Sequence[Route]) -> tuple[float, float]:
    """The cost and the makespan."""
    return math.fsum(route.cost for route in routes), max(route.return_time for route in routes)


def _drive(task: "RoutingTask", kind: int, copy: int, places: Sequence[int]) -> Route:
    vehicle, labels = task.vehicles[kind], task.problem.labels
    deliveries = task.delivery[list(places)].tolist()
    clock, stops = float(task.opens[0]), []
    for position, (origin, place) in enumerate(itertools.pairwise([0, *places])):
        arrival = clock + float(task.travel_time[origin, place])
        start = max(arrival, float(task.opens[place]))
        clock = start + float(task.service_time[place])
        wait = start - arrival if task._exceeds(start, arrival) else 0.0
        load = math.fsum(deliveries[position + 1 :])
        stops.append(Stop(labels[place], arrival, wait, start, clock, deliveries[position], load))
    paid = math.fsum(task.paid_time[[0, *places], [*places, 0]])
    distance = math.fsum(task.distance[[0, *places], [*places, 0]])
    return Route(
        vehicle=list(task.problem.vehicles)[kind],
        number=copy,
        stops=tuple(stops),
        load=math.fsum(deliveries),
        capacity=vehicle.capacity,
        travel_time=paid,
        return_time=clock + float(task.travel_time[places[-1], 0]),
        cost=vehicle.fixed_cost
        + vehicle.cost_per_time * paid
        + vehicle.cost_per_distance * distance,
        distance=None if task._distances is None else distance,
    )


def _faults(task: "RoutingTask", route: Route, places: Sequence[int]) -> Iterator[str]:
    labels, alone = task.problem.labels, task.problem.vehicles[route.vehicle].count == 1
    name = route.vehicle if alone else f"{route.vehicle} #{route.number}"
    if task._exceeds(route.load, route.capacity):
        carried = itertools.accumulate(stop.delivery for stop in route.stops)
        fitting = sum(not task._exceeds(load, route.capacity) for load in carried)
        yield (
            f"{name} carries {number(route.load)}, which is {number(route.load - route.capacity)} "
            f"over its capacity of {number(route.capacity)}, and runs short at "
            f"{labels[places[min(fitting, len(places) - 1)]]}"
        )
    arrivals = [*(stop.arrival for stop in route.stops), route.return_time]
    for (origin, place), arrival in zip(itertools.pairwise([0, *places, 0]), arrivals, strict=True):
        if math.isinf(arrival):
            yield f"{name} takes the forbidden leg from {labels[origin]} to {labels[place]}"
            return
        if task._exceeds(arrival, closes := float(task.closes[place])):
            yield (
                f"{name} reaches {labels[place]} at {task.problem._moment(arrival)}, which is "
                f"{number(arrival - closes)}{' minutes' * task.problem._uses_clock()} after it "
                f"closes at {task.problem._moment(closes)}"
            )
