"""``chanas`` in whole units, against the same problem as one MILP in HiGHS."""

import warnings

import cvxpy as cp
import numpy as np

import fuzzytp as ft
from tests.benchmarks.harness import faster, timed

SIZE = 200
PEER_SECONDS = 60


def data(family, size=SIZE):
    """Triangular quantities, and a goal that the cost passes through as the level rises."""
    random = np.random.default_rng(7)
    if family == "random costs":
        costs = random.uniform(1, 100, (size, size))
    else:
        sources, destinations = random.uniform(0, 100, (2, size, 2))
        costs = np.linalg.norm(sources[:, None] - destinations, axis=2)
    peaks = random.integers(100, 200, size)
    supply, demand = (
        np.column_stack(
            [peak - random.integers(20, 60, size), peak, peak + random.integers(20, 60, size)]
        )
        for peak in (peaks, random.permutation(peaks))
    )
    at_peaks = ft.solve(ft.TransportProblem(supply[:, 1], demand[:, 1], {"cost": costs}))
    cost = at_peaks.objectives["cost"]
    return supply, demand, costs, (0.6 * cost, cost)


def ours(supply, demand, costs, goal):
    problem = ft.TransportProblem(
        supply, demand, {"cost": costs}, goals={"cost": goal}, integer=True
    )
    solution = ft.solve(problem, "chanas")
    assert solution.status == "optimal"
    return solution.satisfaction


def one_milp(supply, demand, costs, goal):
    """It finds λ alone, and is spared the second solve for the cheapest such plan."""
    plan, level = (
        cp.Variable(costs.shape, integer=True, bounds=[0, None]),
        cp.Variable(bounds=[0, 1]),
    )
    constraints = [cp.sum(cp.multiply(costs, plan)) <= goal[1] - level * (goal[1] - goal[0])]
    for totals, (low, peak, high) in ((plan.sum(axis=1), supply.T), (plan.sum(axis=0), demand.T)):
        constraints += [
            totals >= low + level * (peak - low),
            totals <= high - level * (high - peak),
        ]
    program = cp.Problem(cp.Maximize(level), constraints)
    with warnings.catch_warnings(action="ignore"):
        program.solve(solver="HIGHS", mip_rel_gap=0, time_limit=PEER_SECONDS)
    return (
        program.status == cp.OPTIMAL,
        level.value,
        -program.solver_stats.extra_stats.mip_dual_bound,
    )


def run():
    for family in ("random costs", "distances"):
        given = data(family)
        our_time, level = timed(lambda given=given: ours(*given))
        peer_time, (proved, found, bound) = timed(lambda given=given: one_milp(*given), repeats=1)
        assert found - 2e-6 <= level <= bound + 2e-6, (found, level, bound)
        peer = "one MILP in HiGHS" + (
            "" if proved else f", stopped {bound - found:.1e} from a proof"
        )
        work = f"`chanas`, {SIZE}×{SIZE}, whole units, {family}"
        yield faster(work, our_time, peer, peer_time, 10)
