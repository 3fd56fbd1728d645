"""``ranked`` through the public ``solve``, with building the problem and the check included."""

import math

import cvxpy as cp
import numpy as np
import ot

import fuzzytp as ft
from tests.benchmarks import tables
from tests.benchmarks.harness import at_most, faster, timed


def ranked(supply, demand, costs):
    solution = ft.solve(ft.TransportProblem(supply, demand, {"cost": costs}))
    assert solution.status == "optimal"
    return solution.objectives["cost"]


def by_hand(supply, demand, costs):
    plan = cp.Variable(costs.shape, nonneg=True)
    constraints = [cp.sum(plan, axis=1) <= supply, cp.sum(plan, axis=0) == demand]
    return cp.Problem(cp.Minimize(cp.sum(cp.multiply(costs, plan))), constraints).solve(cp.HIGHS)


def against_pot(family, make, ratio):
    rng = np.random.default_rng(0)
    costs, (supply, demand) = make(2000, rng), tables.quantities(2000, rng)
    ours, found = timed(lambda: ranked(supply, demand, costs))
    peer, expected = timed(lambda: ot.emd2(supply, demand, costs, numItermax=10**9))
    assert math.isclose(found, expected, rel_tol=1e-10)
    return at_most(f"`ranked`, 2000×2000, {family}", ours, "POT `emd`", peer, ratio)


def against_cvxpy(family, make):
    rng = np.random.default_rng(0)
    corners, (supply, demand) = (
        tables.trapezoids(make(1000, rng), rng),
        tables.quantities(1000, rng),
    )
    magnitudes = corners @ np.array([1, 5, 5, 1]) / 12
    ours, found = timed(lambda: ranked(supply, demand, corners))
    peer, expected = timed(lambda: by_hand(supply, demand, magnitudes), repeats=1)
    assert math.isclose(found, expected, rel_tol=1e-8)
    return faster(f"`ranked`, 1000×1000, trapezoidal {family}", ours, "cvxpy + HiGHS", peer, 100)


def run():
    yield against_pot("random costs", tables.random_costs, 0.5)
    yield against_pot("distances", tables.distances, 1.3)
    yield against_pot(
        "distances between two regions", lambda n, rng: tables.distances(n, rng, 70), None
    )
    yield against_pot(
        "products of row and column factors", lambda n, rng: np.outer(*rng.random((2, n))), None
    )
    yield against_cvxpy("random costs", tables.random_costs)
    yield against_cvxpy("distances", tables.distances)
