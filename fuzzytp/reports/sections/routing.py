"""The sections on a routing plan."""

import math
from collections.abc import Iterator

import numpy as np

from fuzzytp.reports.blocks import Block, Cell, Figure, Heading, Table
from fuzzytp.reports.formats.layout import counted, figure, fuzzy_figure
from fuzzytp.routing.problem import RoutingProblem
from fuzzytp.routing.solution import Route, RoutingSolution, Stop


def doing(solution: RoutingSolution) -> str:
    customers = counted(len(solution.problem.customers), "customer")
    back = figure(solution.objectives["makespan"]) if solution.routes else ""
    fleet = counted(len(solution.routes), "vehicle")
    return f"serves {customers} with {fleet}, {'all ' * (len(solution.routes) > 1)}back by {back}"


def problem_facts(problem: RoutingProblem) -> list[str]:
    fleet = sum(vehicle.count for vehicle in problem.vehicles.values())
    closed = 0
    if problem.travel_time is not None:
        allowed = problem.travel_time.allowed | np.eye(len(problem.labels), dtype=bool)
        closed = int(np.sum(~allowed))
    return [
        f"The problem has {counted(len(problem.customers), 'customer')} and "
        f"{counted(fleet, 'vehicle')}. {counted(closed, 'leg') if closed else 'No leg'} "
        f"{'are' if closed > 1 else 'is'} forbidden.",
        f"The vehicles leave {problem.depot.name} at time {figure(problem.depot.window[0])}. "
        "The makespan is the time of the last return.",
    ]


def vehicle_name(solution: RoutingSolution, route: Route) -> str:
    several = solution.problem.vehicles[route.vehicle].count > 1
    return f"{route.vehicle} #{route.number}" if several else route.vehicle


def plan_blocks(solution: RoutingSolution) -> Iterator[Block]:
    yield Heading("Routes")
    yield Figure(solution, "timeline")
    rows = [
        (
            vehicle_name(solution, route),
            route.load,
            route.capacity if math.isfinite(route.capacity) else None,
            route.travel_time,
            route.return_time,
            route.cost,
            " → ".join(route.customers),
        )
        for route in solution.routes
    ]
    columns = ["Vehicle", "Load", "Capacity", "Driving", "Back at", "Cost", "Stops"]
    yield Table(columns, rows).without_empty_columns()
    if solution.fuzzy_routes:
        yield Heading("Fuzzy routes")
        pairs = zip(solution.routes, solution.fuzzy_routes, strict=True)
        fuzzy_rows = [
            (vehicle_name(solution, route), *map(fuzzy_figure, (it.load, it.return_time, it.cost)))
            for route, it in pairs
        ]
        yield Table(["Vehicle", "Load", "Back at", "Cost"], fuzzy_rows)


def schedule_blocks(solution: RoutingSolution) -> Iterator[Block]:
    def row(route: Route, stop: Stop) -> list[Cell]:
        opens, closes = solution.problem.customers[stop.customer].window
        window = f"{figure(opens)} to {figure(closes)}"
        if math.isinf(closes):
            window = f"from {figure(opens)}" if opens else ""
        visit = [vehicle_name(solution, route), stop.customer, window]
        return [*visit, stop.arrival, stop.wait, stop.departure, stop.delivery, stop.load]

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
