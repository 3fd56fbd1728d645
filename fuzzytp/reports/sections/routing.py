"""The sections on a routing plan."""

import math
from collections.abc import Callable, Iterator

import numpy as np

import fuzzynum as fn
from fuzzytp.reports.blocks import Block, Cell, Figure, Heading, Table
from fuzzytp.reports.formats.layout import counted, figure, fuzzy_figure
from fuzzytp.routing.clock import minute_text
from fuzzytp.routing.problem import RoutingProblem
from fuzzytp.routing.solution import Route, RoutingSolution, Stop


def time_text(problem: RoutingProblem) -> Callable[[float], str]:
    """How to print a point in time. A clock shows the nearest minute."""
    return minute_text if problem._uses_clock() else figure


def locations(problem: RoutingProblem) -> dict[str, tuple[float, float]]:
    """The places that have one. It takes two to make a map."""
    places = zip(problem.labels, problem._places(), strict=True)
    found = {label: place.location for label, place in places if place.location}
    return found if len(found) > 1 else {}


def doing(solution: RoutingSolution) -> str:
    customers = counted(len(solution.problem.customers), "customer")
    back = time_text(solution.problem)(solution.objectives["makespan"]) if solution.routes else ""
    fleet = counted(len(solution.routes), "vehicle")
    return f"serves {customers} with {fleet}, {'all ' * (len(solution.routes) > 1)}back by {back}"


def problem_facts(problem: RoutingProblem) -> list[str]:
    fleet = sum(vehicle.count for vehicle in problem.vehicles.values())
    tables, closed = [table.allowed for table in problem._tables()], 0
    if tables:
        closed = int(np.sum(~(np.all(tables, axis=0) | np.eye(len(problem.labels), dtype=bool))))
    start, clock = time_text(problem)(problem.depot.window[0]), problem._uses_clock()
    return [
        f"The problem has {counted(len(problem.customers), 'customer')} and "
        f"{counted(fleet, 'vehicle')}. {counted(closed, 'leg') if closed else 'No leg'} "
        f"{'are' if closed > 1 else 'is'} forbidden.",
        f"The vehicles leave {problem.depot.name} at {'' if clock else 'time '}{start}. "
        "The makespan is the time of the last return.",
        *_speed(problem),
    ]


def _speed(problem: RoutingProblem) -> Iterator[str]:
    if (speed := problem.speed) is not None:
        size = fuzzy_figure(speed) if isinstance(speed, fn.FuzzyNumber) else figure(speed)
        unit = "km/h" if problem.geographic else "an hour"
        yield f"They drive {size} {unit}, and times are minutes."


def _time_cell(problem: RoutingProblem) -> Callable[[float], Cell]:
    return minute_text if problem._uses_clock() else float


def vehicle_name(solution: RoutingSolution, route: Route) -> str:
    several = solution.problem.vehicles[route.vehicle].count > 1
    return f"{route.vehicle} #{route.number}" if several else route.vehicle


def plan_blocks(solution: RoutingSolution) -> Iterator[Block]:
    yield Heading("Routes")
    problem, moment = solution.problem, _time_cell(solution.problem)
    yield from [Figure(solution, "map")] if locations(problem) else ()
    yield Figure(solution, "timeline")
    times_are_distances = problem.travel_time is None and problem.speed is None
    rows = [
        (
            vehicle_name(solution, route),
            route.load,
            route.capacity if math.isfinite(route.capacity) else None,
            *_driving(problem, route),
            None if times_are_distances else route.distance,
            moment(route.return_time),
            route.cost,
            " → ".join(route.customers),
        )
        for route in solution.routes
    ]
    columns = ["Vehicle", "Load", "Capacity", "Driving", "Ranked driving"]
    columns += ["Distance", "Back at", "Cost", "Stops"]
    yield Table(columns, rows).without_empty_columns()
    if solution.fuzzy_routes:
        yield Heading("Fuzzy routes")
        pairs = zip(solution.routes, solution.fuzzy_routes, strict=True)
        fuzzy_rows = [
            (
                vehicle_name(solution, route),
                fuzzy_figure(it.load),
                _fuzzy_time(problem, it.return_time),
                fuzzy_figure(it.cost),
            )
            for route, it in pairs
        ]
        yield Table(["Vehicle", "Load", "Back at", "Cost"], fuzzy_rows)


def _driving(problem: RoutingProblem, route: Route) -> tuple[float, float | None]:
    """The time on the road, and the time that is paid for if a ranking makes that another."""
    standing = math.fsum(stop.departure - stop.arrival for stop in route.stops)
    driven = route.return_time - problem.depot.window[0] - standing
    if problem.fuzzy and abs(driven - route.travel_time) > 1e-9 * route.return_time:
        return driven, route.travel_time
    return route.travel_time, None


def _fuzzy_time(problem: RoutingProblem, time: fn.FuzzyNumber) -> str:
    if not problem._uses_clock():
        return fuzzy_figure(time)
    (first, last), (low, high) = time.support, time.core
    ends = map(minute_text, (first, low, last) if low == high else (first, low, high, last))
    return f"({'; '.join(ends)}){'' if time.corners else ' curved'}"


def schedule_blocks(solution: RoutingSolution) -> Iterator[Block]:
    text, moment = time_text(solution.problem), _time_cell(solution.problem)

    def row(route: Route, stop: Stop) -> list[Cell]:
        opens, closes = solution.problem.customers[stop.customer].window
        window = f"{text(opens)} to {text(closes)}"
        if math.isinf(closes):
            window = f"from {text(opens)}" if opens else ""
        visit = [vehicle_name(solution, route), stop.customer, window]
        times = [moment(stop.arrival), stop.wait, moment(stop.departure)]
        return [*visit, *times, stop.delivery, stop.load]

    yield Heading("Schedule")
    yield Table(
        [
            "Vehicle",
            "Customer",
            "Window",
            "Arrives",
            "Waits",
            "Leaves",
            "Delivers",
            "Still on board",
        ],
        [row(route, stop) for route in solution.routes for stop in route.stops],
    ).without_empty_columns()
