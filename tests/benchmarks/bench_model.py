"""Building and solving a fuzzy model, against the crisp cvxpy model that it stands for."""

from functools import partial

import cvxpy as cp
import numpy as np

import fuzzynum as fn
from fuzzytp.model import Model
from tests.benchmarks.harness import at_most, timed

VARIABLES, ROWS = 1000, 500
# For each reading, its crisp figure for what should be small and for what should be large.
READINGS = {
    ("ranking", "magnitude"): (fn.magnitude, fn.magnitude),
    ("necessity", 0.8): (lambda data: data.cut(0.2)[1], lambda data: data.cut(0.2)[0]),
    ("jimenez", 0.7): (partial(fn.liou_wang, optimism=0.7), partial(fn.liou_wang, optimism=0.3)),
}


def triangles(rng, low, high, *shape):
    spreads = rng.uniform([0.7, 1, 1], [1, 1, 1.3], (*shape, 3))
    return fn.FuzzyArray(rng.uniform(low, high, (*shape, 1)) * spreads)


def ours(profit, hours, limits, reading):
    x, model = cp.Variable(VARIABLES, nonneg=True), Model()
    model.maximize(profit @ x)
    model.fuzzy(hours @ x <= limits, **reading)
    result = model.solve()
    assert result.status == "optimal"
    return result.value


def crisp(profit, hours, limits):
    """It is given its crisp data, so reading the fuzzy numbers counts against us alone."""
    x = cp.Variable(VARIABLES, nonneg=True)
    return cp.Problem(cp.Maximize(profit @ x), [hours @ x <= limits]).solve(solver="HIGHS")


def run():
    rng = np.random.default_rng(0)
    profit, hours = triangles(rng, 1, 10, VARIABLES), triangles(rng, 1, 10, ROWS, VARIABLES)
    limits = triangles(rng, 500, 1000, ROWS)
    for (measure, setting), (small, large) in READINGS.items():
        data = fn.magnitude(profit), small(hours), large(limits)
        our_time, value = timed(partial(ours, profit, hours, limits, {measure: setting}), 5)
        peer_time, peer_value = timed(partial(crisp, *data), 5)
        assert abs(value - peer_value) < 1e-7 * value, (value, peer_value)
        work = f"`Model`, {VARIABLES:,} variables, {ROWS} dense fuzzy rows, {measure} {setting}"
        yield at_most(work, our_time, "crisp cvxpy + HiGHS", peer_time, 1.2)
