"""Enumeration on the retailers, and CP-SAT and the search on Solomon's instances in SOLOMON_DIR."""

import os
import time
import tracemalloc
from pathlib import Path

import fuzzytp as ft
from tests.benchmarks.harness import Row, timed, within

OPTIMA = {"cost,makespan": (1_260_000, 365), "makespan,cost": (1_973_000, 275)}
# With each distance cut off after one decimal.
BEST_KNOWN = {"C101": 827.3, "R101": 1637.7, "RC101": 1619.8, "R201": 1143.2}
PROVED = {
    25: {"C101": 191.3, "R101": 617.1, "RC101": 461.1, "R201": 463.3},
    50: {"C101": 362.4, "R101": 1044.0, "RC101": 944.0, "R201": 791.9},
    100: {"C101": 827.3, "R101": 1637.7},
}
SECONDS = 30


def exact_rows(priorities):
    def prove():
        return ft.solve(ft.example("retailers"), "routing-exact", priorities=priorities)

    seconds, solution = timed(prove)
    assert (solution.status, *solution.objectives.values()) == ("optimal", *OPTIMA[priorities])
    work = f"Prove the 14 retailers, {priorities.partition(',')[0]} first"
    yield within(work, seconds, 15)
    tracemalloc.start()
    prove()
    megabytes = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    figure = f"{megabytes:.0f} MB"
    yield Row(f"{work}: peak allocation", figure, "", figure, "at most 1 GB", megabytes <= 1000)


def plain_pyvrp_cost(problem, seconds):
    """What PyVRP finds with its own defaults, in tenths, as its users would model the instance."""
    import pyvrp
    import pyvrp.stop

    model, (vehicle,) = pyvrp.Model(), problem.vehicles.values()
    places = [problem.depot, *problem.customers.values()]
    spots = [model.add_location(*place.location) for place in places]
    model.add_depot(spots[0])
    model.add_vehicle_type(
        vehicle.count, int(vehicle.capacity), tw_late=int(10 * problem.depot.window[1])
    )
    for spot, customer in zip(spots[1:], places[1:], strict=True):
        opens, closes = (int(10 * end) for end in customer.window)
        model.add_client(
            spot,
            delivery=int(customer.demand),
            service_duration=int(10 * customer.service_time),
            tw_early=opens,
            tw_late=closes,
        )
    for start in spots:
        for end in spots:
            tenths = int(10 * ((start.x - end.x) ** 2 + (start.y - end.y) ** 2) ** 0.5)
            model.add_edge(start, end, distance=tenths, duration=tenths)
    return model.solve(pyvrp.stop.MaxRuntime(seconds), display=False).cost() / 10


def solomon_row(name, folder):
    work, target = f"Search Solomon's {name} for up to {SECONDS} s", "within 1% of the best known"
    if folder is None:
        return Row(work, "skipped", "", "skipped: SOLOMON_DIR is not set", target, True)
    problem = ft.read(Path(folder) / f"{name}.txt", rounding="dimacs")
    start = time.perf_counter()
    cost = ft.solve(problem, "routing-search", time_limit=SECONDS).objectives["cost"]
    seconds = time.perf_counter() - start
    peer = f"plain PyVRP in the same time, {plain_pyvrp_cost(problem, seconds):,.1f}"
    gap = round(cost / BEST_KNOWN[name] - 1, 9) + 0.0
    ours = f"{cost:,.1f} in {seconds:.0f} s"
    return Row(work, ours, peer, f"{gap:.2%} above {BEST_KNOWN[name]:,}", target, gap <= 0.01)


def proof_row(name, size, folder):
    work = f"Prove the first {size} customers of Solomon's {name} at {PROVED[size][name]:,}"
    if folder is None:
        return Row(work, "skipped", "", "skipped: SOLOMON_DIR is not set", f"{SECONDS} s", True)
    whole = ft.read(Path(folder) / f"{name}.txt", rounding="dimacs")
    problem = whole.replace(customers=dict(list(whole.customers.items())[:size]))
    seconds, solution = timed(lambda: ft.solve(problem, "routing-cpsat"), repeats=1)
    assert (solution.status, round(solution.objectives["cost"], 6)) == (
        "optimal",
        PROVED[size][name],
    )
    return within(work, seconds, SECONDS)


def run():
    folder = os.environ.get("SOLOMON_DIR") or None
    for priorities in OPTIMA:
        yield from exact_rows(priorities)
    for size, optima in PROVED.items():
        for name in optima:
            yield proof_row(name, size, folder)
    for name in BEST_KNOWN:
        yield solomon_row(name, folder)
