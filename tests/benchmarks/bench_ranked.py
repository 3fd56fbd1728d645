"""``ranked`` through the public ``solve``, with building the problem and the check included."""

import math

import cvxpy as cp
import numpy as np
import ot

import fuzzytp as ft
from tests.benchmarks import tables
from tests.benchmarks.harness import at_most, faster, timed

FAMILIES = [
    ("random costs", tables.random_costs, 0.3),
    ("random costs, 2% spare supply", tables.random_costs, 1.2, 0.02),
    ("distances", tables.distances, 0.7),
    ("distances between two regions", lambda n, rng: tables.distances(n, rng, 70), 0.7),
    ("products of row and column factors", tables.products, 0.7),
    ("distances among eight towns", tables.towns, 1.2),
    ("distances among five tight towns", lambda n, rng: tables.towns(n, rng, 5, 0.3), 1.2),
    ("squared distances among towns", lambda n, rng: tables.towns(n, rng) ** 2, 1.2),
    ("distances along one road", tables.along_a_road, 1.2),
    ("a tariff by zones", tables.zones, 1.2),
    ("whole costs from 1 to 9", lambda n, rng: rng.integers(1, 10, (n, n)).astype(float), 1.2),
]


def ranked(supply, demand, costs):
    solution = ft.solve(ft.TransportProblem(supply, demand, {"cost": costs}))
    assert solution.status == "optimal"
    return solution.objectives["cost"]


def by_hand(supply, demand, costs):
    plan = cp.Variable(costs.shape, nonneg=True)
    constraints = [cp.sum(plan, axis=1) <= supply, cp.sum(plan, axis=0) == demand]
    return cp.Problem(cp.Minimize(cp.sum(cp.multiply(costs, plan))), constraints).solve(cp.HIGHS)


def against_pot(family, make, ratio, spare=0):
    rng = np.random.default_rng(0)
    costs, (supply, demand) = make(2000, rng), tables.quantities(2000, rng)
    supply = supply * (1 + spare)
    ours, found = timed(lambda: ranked(supply, demand, costs))
    if spare:  # POT needs a dummy destination.
        demand, costs = np.append(demand, spare * demand.sum()), np.pad(costs, [(0, 0), (0, 1)])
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
    for family in FAMILIES:
        yield against_pot(*family)
    yield against_cvxpy("random costs", tables.random_costs)
    yield against_cvxpy("distances", tables.distances)
