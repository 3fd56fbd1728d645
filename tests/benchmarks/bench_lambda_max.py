"""λ-max on large tables, against the same method written by hand in cvxpy for HiGHS."""

from functools import partial

import cvxpy as cp
import numpy as np

import fuzzytp as ft
from tests.benchmarks.harness import faster, timed
from tests.benchmarks.tables import distances, quantities, random_costs

FAMILIES = {"random costs": random_costs, "distances": distances}
CASES = [(500, 2, 20), (300, 3, 5)]


def instance(family, size, objectives, seed=0):
    """Supply, demand and tables. Each further table is the first times noise."""
    rng = np.random.default_rng(seed)
    first = FAMILIES[family](size, rng)
    tables = [first, *(first * rng.uniform(0.5, 1.5, first.shape) for _ in range(objectives - 1))]
    return *quantities(size, rng), tables


def ours(supply, demand, tables, capacities=None):
    objectives = {f"objective {at}": table for at, table in enumerate(tables)}
    problem = ft.TransportProblem(supply, demand, objectives, conveyances=capacities)
    solution = ft.solve(problem, "lambda-max")
    assert (solution.status, solution.certified) == ("optimal", True)
    return solution.satisfaction


def by_hand(supply, demand, tables, capacities=None):
    """Both phases. It is spared the payoff table's tie-breaks, since these tables have no ties."""
    layers = [np.moveaxis(np.atleast_3d(table), 2, 0) for table in tables]
    parts = [cp.Variable(layer.shape, nonneg=True) for layer in layers[0]]
    x = sum(parts)
    limits = [x.sum(axis=1) <= supply, x.sum(axis=0) == demand]
    if capacities is not None:
        limits += [part.sum() <= most for part, most in zip(parts, capacities, strict=True)]
    totals = [sum(map(cp.vdot, table, parts)) for table in layers]

    def solved(objective, extra):
        program = cp.Problem(objective, limits + extra)
        program.solve(solver="HIGHS")
        assert program.status == "optimal"
        return program.value

    payoff = []
    for first in totals:
        solved(cp.Minimize(first), [])
        payoff.append([total.value for total in totals])
    best, worst = np.min(payoff, axis=0), np.max(payoff, axis=0)
    # Memberships are stated in the objectives' units, where HiGHS's tolerances suit them.
    spans, degrees = worst - best, cp.Variable(len(tables), bounds=[0, 1])
    met = [cp.hstack(totals) + cp.multiply(spans, degrees) <= worst]
    level = solved(cp.Maximize(spans.max() * cp.min(degrees)), met) / spans.max()
    solved(cp.Maximize(spans.max() * degrees.sum()), [*met, degrees >= level - 1e-9])
    return level


def run():
    for size, objectives, times in CASES:
        for family in FAMILIES:
            data = instance(family, size, objectives)
            our_time, level = timed(partial(ours, *data))
            peer_time, peer_level = timed(partial(by_hand, *data), repeats=1)
            assert abs(level - peer_level) < 1e-6, (level, peer_level)
            work = f"`lambda-max`, {size}×{size}, {objectives} objectives, {family}"
            yield faster(work, our_time, "cvxpy + HiGHS", peer_time, times)
