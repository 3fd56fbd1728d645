"""Small problems, where the time goes to everything but the simplex."""

import math

import distributed
import numpy as np
import ot

import fuzzytp as ft
from tests.benchmarks import tables
from tests.benchmarks.harness import at_most, timed

SIZE, COUNT, WORKERS = 20, 10_000, 2


def problems(scenarios):
    return (ft.TransportProblem(*amounts, {"cost": costs}) for *amounts, costs in scenarios)


def total(solutions):
    return math.fsum(solution.objectives["cost"] for solution in solutions)


def by_pot(scenarios):
    return math.fsum(ot.emd2(*scenario) for scenario in scenarios)


def against_pot(work, ours, scenarios, ratio, repeats):
    seconds, found = timed(lambda: total(ours(problems(scenarios))), repeats)
    peer, expected = timed(lambda: by_pot(scenarios), repeats)
    assert math.isclose(found, expected, rel_tol=1e-10)
    return at_most(work, seconds, "POT `emd` in a loop", peer, ratio)


def run():
    rng = np.random.default_rng(0)
    scenarios = [
        (*tables.quantities(SIZE, rng), tables.random_costs(SIZE, rng)) for _ in range(COUNT)
    ]
    work = f"{SIZE}×{SIZE}, `auto`, 200 times"
    yield against_pot(work, lambda each: map(ft.solve, each), scenarios[:200], 8, 5)
    work = f"`solve_many`, {COUNT:,} scenarios of {SIZE}×{SIZE}"
    yield against_pot(f"{work}, in turn", ft.solve_many, scenarios, None, 1)
    with (
        distributed.LocalCluster(
            n_workers=WORKERS,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
            scheduler_kwargs={"dashboard": False},
        ) as cluster,
        distributed.Client(cluster) as client,
    ):
        yield against_pot(
            f"{work}, on {WORKERS} Dask workers",
            lambda each: ft.solve_many(each, executor=client.get_executor()),
            scenarios,
            None,
            1,
        )
