"""Problems with conveyances, against one program over all routes in HiGHS."""

from functools import partial

import numpy as np
from scipy import optimize, sparse

import fuzzytp as ft
from tests.benchmarks import bench_lambda_max
from tests.benchmarks.harness import faster, timed
from tests.benchmarks.tables import quantities


def instance(family, size, conveyances, objectives, seed=0):
    """The cheaper a conveyance is, the more it is wanted, and all but the dearest fill up."""
    rng = np.random.default_rng(seed)
    first = bench_lambda_max.FAMILIES[family](size, rng)[:, :, None]
    shape, rates = (size, size, conveyances), np.linspace(1, 2, conveyances)
    tables = [first * rates * rng.uniform(0.5, 1.5, shape) for _ in range(objectives)]
    supply, demand = quantities(size, rng)
    return supply, demand, tables, np.full(conveyances, np.ceil(1.1 * demand.sum() / conveyances))


def cheapest(supply, demand, tables, capacities):
    problem = ft.TransportProblem(supply, demand, {"cost": tables[0]}, conveyances=capacities)
    solution = ft.solve(problem)
    assert solution.certified
    return solution.objectives["cost"]


def by_scipy(supply, demand, tables, capacities):
    (table,) = tables
    routes = np.arange(table.size)
    sent, received, carried = (
        sparse.csr_array((np.ones(table.size), (ends, routes)))
        for ends in np.unravel_index(routes, table.shape)
    )
    ceilings = sparse.vstack([sent, carried]), np.append(supply, capacities)
    return optimize.linprog(table.ravel(), *ceilings, received, demand).fun


def run():
    for family in bench_lambda_max.FAMILIES:
        data = instance(family, 300, 4, 1)
        our_time, cost = timed(partial(cheapest, *data))
        peer_time, peer_cost = timed(partial(by_scipy, *data), repeats=1)
        assert abs(cost - peer_cost) < 1e-8 * cost, (cost, peer_cost)
        work = f"`ranked`, 300×300 with 4 conveyances, {family}"
        yield faster(work, our_time, "SciPy's HiGHS", peer_time, 5)

        data = instance(family, 100, 3, 2)
        our_time, level = timed(partial(bench_lambda_max.ours, *data))
        peer_time, peer_level = timed(partial(bench_lambda_max.by_hand, *data), repeats=1)
        assert abs(level - peer_level) < 1e-6, (level, peer_level)
        work = f"`lambda-max`, 100×100 with 3 conveyances, {family}"
        yield faster(work, our_time, "cvxpy + HiGHS", peer_time, 5)
