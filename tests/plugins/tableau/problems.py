"""Seeded awkward problems, and a linear program that knows nothing of tableaux."""

import numpy as np
from scipy.optimize import linprog

import fuzzytp as ft

STARTS = ("northwest", "least-cost", "vogel", "russell", "monalisha", "yeola")
IMPROVERS = ("stepping-stone", "modi")


def problem_of(costs, supply, demand, **arguments):
    return ft.TransportProblem(supply, demand, {"cost": costs}, **arguments)


def awkward(seed, largest=6):
    """Costs, with infinity for a forbidden route, supplies and demands."""
    random = np.random.default_rng(seed)
    m, n = random.integers(1, largest + 1, 2)
    costs = random.integers(random.choice([-2, 0, 1]), random.choice([2, 4, 10]), (m, n))
    costs = costs * random.choice([1, 1, 0.1, 0.9, 1 / 3, np.pi])
    costs[random.random((m, n)) < random.choice([0, 0.15, 0.35])] = np.inf
    supply = random.integers(0, random.choice([3, 7]), m)
    if random.random() < 0.6:
        demand = random.multinomial(supply.sum(), np.full(n, 1 / n))
    else:
        demand = random.integers(0, 5, n)
    unit = random.choice([1, 1, 5, 0.1, 1 / 3, np.e])
    return costs, supply * unit, demand * unit


def constraints(costs, supply, demand):
    """As arguments of ``linprog``: the smaller side is met exactly, the other is a ceiling."""
    m, n = np.shape(costs)
    sides = [(np.kron(np.eye(m), np.ones(n)), supply), (np.kron(np.ones(m), np.eye(n)), demand)]
    ceiling, exact = sides[::-1] if sum(supply) < sum(demand) - 1e-9 else sides
    bounds = [(0, None if np.isfinite(cost) else 0) for cost in np.ravel(costs)]
    return {
        "A_ub": ceiling[0],
        "b_ub": ceiling[1],
        "A_eq": exact[0],
        "b_eq": exact[1],
        "bounds": bounds,
    }


def finite(costs):
    return np.where(np.isfinite(costs), costs, 0).ravel()


def optimum(costs, supply, demand):
    """The least total, or ``None`` if there is no plan."""
    result = linprog(finite(costs), **constraints(costs, supply, demand))
    assert result.status in (0, 2)
    return result.fun if result.status == 0 else None
