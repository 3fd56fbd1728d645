"""Seeded routing problems, and a brute force that shares no code with the product."""

import itertools
import math
import random

import fuzzytp as ft

PAPER_PLAN = {
    "V1": ["R1", "R10", "R3", "R5", "R9", "R12"],
    "V2": ["R11", "R8", "R2", "R6", "R4", "R7", "R14", "R13"],
}


def small(**changes):
    """Two customers. A then B arrives at 10, waits until 15, reaches B at 25 and is back at 36."""
    arguments = {
        "customers": {
            "A": {"demand": 4, "window": [15, 20], "service_time": 3},
            "B": {"demand": 5, "window": [0, 30], "service_time": 2},
        },
        "vehicles": {"van": {"capacity": 10, "fixed_cost": 100, "cost_per_time": 2}},
        "travel_time": [[0, 10, 20], [12, 0, 7], [9, 8, 0]],
        "depot": {"name": "Hub", "window": [0, 50]},
    }
    return ft.RoutingProblem(**arguments | changes)


def random_data(seed, size, unit=1):
    """Arguments of a problem with every feature, as whole multiples of ``unit``."""
    draw = random.Random(seed)
    opening, spread = draw.choice([0, 0, 7]), draw.choice([3, 30])

    def window():
        opens = draw.randint(0, 3 * spread)
        closes = opens + opening + draw.choice([0, spread, 2 * spread, 4 * spread])
        return [opens * unit, closes * unit] if draw.random() < 0.6 else [0, math.inf]

    def leg():
        return None if draw.random() < 0.08 else draw.randint(0, spread) * unit

    return {
        "depot": {"window": [opening * unit, draw.choice([math.inf, (7 + 5 * spread) * unit])]},
        "customers": [
            {
                "demand": draw.randint(0, 9) * unit,
                "window": window(),
                "service_time": draw.randint(0, spread // 3) * unit,
            }
            for _ in range(size)
        ],
        "vehicles": [
            {
                "capacity": draw.choice([9, 14, 25, math.inf]) * unit,
                "fixed_cost": draw.choice([0, 10, 50]) * unit,
                "cost_per_time": draw.choice([0, 0.9, 1, 3]),
                "count": draw.choice([1, 1, 1, 2, 3, 9]),
            }
            for _ in range(draw.randint(1, 3))
        ],
        "travel_time": [[leg() for _ in range(size + 1)] for _ in range(size + 1)],
    }


def brute_front(data, paid=None):
    """The Pareto front of (cost, makespan), from every order of every set on every vehicle."""
    everyone = frozenset(range(1, len(data["customers"]) + 1))
    tours = {}
    for length in everyone:
        for order in itertools.permutations(everyone, length):
            if tour := _drive(data, order, paid or data["travel_time"]):
                tours.setdefault(frozenset(order), set()).add(tour)
    tours = {served: _pareto(found) for served, found in tours.items()}
    plans = {frozenset(): [(0, 0)]}
    for vehicle in data["vehicles"]:
        for _ in range(min(vehicle["count"], len(everyone))):
            plans = _with_vehicle(plans, vehicle, tours, data["customers"])
    return plans.get(everyone, [])


def _drive(data, order, paid):
    places = [data["depot"], *data["customers"]]
    clock, driven = places[0]["window"][0], 0
    for origin, place in itertools.pairwise([0, *order, 0]):
        if data["travel_time"][origin][place] is None:
            return None
        opens, closes = places[place]["window"]
        clock = max(opens, clock + data["travel_time"][origin][place])
        if clock > closes + 1e-9:
            return None
        clock += places[place].get("service_time", 0)
        driven += paid[origin][place]
    return driven, clock


def _with_vehicle(plans, vehicle, tours, customers):
    grown = {served: list(points) for served, points in plans.items()}
    for visited, options in tours.items():
        if sum(customers[place - 1]["demand"] for place in visited) > vehicle["capacity"] + 1e-9:
            continue
        for served in (served for served in plans if not served & visited):
            grown.setdefault(served | visited, []).extend(
                (cost + vehicle["fixed_cost"] + vehicle["cost_per_time"] * driven, max(end, back))
                for cost, end in plans[served]
                for driven, back in options
            )
    return {served: _pareto(points) for served, points in grown.items()}


def _pareto(points):
    front = []
    for point in sorted(points, key=lambda point: (round(point[0], 7), point[1])):
        if not front or point[1] < front[-1][1] - 1e-7:
            front.append(point)
    return front


def totals(solution):
    return solution.objectives["cost"], solution.objectives["makespan"]
