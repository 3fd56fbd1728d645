"""Seeded transport problems, and their optima from a separately written SciPy model."""

import numpy as np
from scipy import optimize, sparse


def interval_optimum(costs, supply, demand):
    """The least cost with totals in (lower, upper) bounds, or None. ``inf`` forbids a route."""
    m, n = costs.shape
    rows = sparse.kron(sparse.eye(m), np.ones((1, n)))
    columns = sparse.kron(np.ones((1, m)), sparse.eye(n))
    is_open = np.isfinite(costs).ravel()
    result = optimize.milp(
        np.where(is_open, costs.ravel(), 0),
        constraints=[
            optimize.LinearConstraint(rows, *supply),
            optimize.LinearConstraint(columns, *demand),
        ],
        bounds=optimize.Bounds(0, np.where(is_open, np.inf, 0)),
    )
    assert result.status in (0, 2), result.message
    return result.fun if result.status == 0 else None


def optimum(costs, supply, demand):
    """The least cost with demand met, or with all supply shipped if it is short."""
    if sum(demand) > sum(supply) + 1e-9:
        return interval_optimum(costs, (supply, supply), (0, demand))
    return interval_optimum(costs, (0, supply), (demand, demand))


def random_data(seed, largest=8):
    """Costs, supply and demand, rich in ties, zeros, fractions, signs and forbidden routes."""
    rng = np.random.default_rng(seed)
    m, n = rng.integers(1, largest + 1, size=2)
    costs = [
        rng.integers(0, 4, (m, n)).astype(float),
        rng.integers(-50, 50, (m, n)) / 10,
        rng.uniform(-5, 100, (m, n)),
    ][seed % 3]
    costs[rng.random((m, n)) < rng.choice([0, 0.2, 0.5])] = np.inf
    unit = rng.choice([1, 0.1, 1 / 3, np.pi])
    supply, demand = rng.integers(0, 12, m), rng.integers(0, 12, n)
    if rng.random() < 0.5:
        demand = rng.multinomial(supply.sum(), np.full(n, 1 / n))
    return costs, supply * unit, demand * unit
