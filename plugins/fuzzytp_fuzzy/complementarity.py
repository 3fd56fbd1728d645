"""The worst case as one MILP: the dearest plan that is optimal for its own data."""

import math

import cvxpy as cp
import numpy as np

from fuzzytp.flow import Prices
from fuzzytp.model import solve_program
from fuzzytp_fuzzy.region import Region, Witness

# The objective's size in the program, which puts a solver's absolute gap far below our own.
_OBJECTIVE_SIZE = 1e3


def search(
    region: Region, size: float, solver: str | None, seconds: float
) -> tuple[Witness | None, float]:
    """The worst data found, and a bound on their cost, which is about ``size`` in size.

    A plan is optimal when dual prices leave no route a negative reduced cost, every used route
    none at all, and only exhausted sources a rent. Binaries choose those routes and sources. A
    supply is then the greater of its least value and what the plan takes from it.
    """
    routes, (m, n) = region.routes, region.routes.shape
    sources, destinations = routes.coordinates()
    supply, demand = region.supply, region.demand
    capacity = np.minimum(supply.upper[sources], demand.upper[destinations])
    unit = capacity.max()
    cheapest, spread = region.costs.min(), np.ptp(region.costs) or 1.0
    costs = (region.costs - cheapest) / spread
    # The least rents are path lengths, and a complete table has a shortcut for every path.
    top_rent = min(m - 1, n) if routes.forbidden else 1

    shipped = cp.Variable(len(routes), nonneg=True)
    used, exhausted = cp.Variable(len(routes), boolean=True), cp.Variable(m, boolean=True)
    rent, price = cp.Variable(m, nonneg=True), cp.Variable(n, nonneg=True)
    sent, received = (routes.incidence(axis) @ shipped for axis in (0, 1))
    reduced = costs + rent[sources] - price[destinations]
    constraints = [
        sent <= np.minimum(supply.upper / unit, n),
        sent >= cp.multiply(np.minimum(supply.lower / unit, n + 1), exhausted),
        received >= demand.lower / unit,
        received <= np.minimum(demand.upper / unit, m),
        shipped <= cp.multiply(capacity / unit, used),
        rent <= top_rent * exhausted,
        reduced >= 0,
        reduced <= cp.multiply(costs + top_rent, 1 - used),
        cp.sum(used) <= m + n - 1,
    ]
    scale = _OBJECTIVE_SIZE / size
    program = cp.Problem(cp.Maximize((scale * unit * region.costs) @ shipped), constraints)
    result = solve_program(
        program, solver=solver, time_limit=None if math.isinf(seconds) else seconds
    )
    bound = math.inf if result.bound is None else result.bound / scale
    if result.value is None:
        return None, bound
    # The solver's point is only as good as its tolerances; a flow finds the exact vertex.
    rents, prices, flags = (np.asarray(variable.value) for variable in (rent, price, exhausted))
    return region.priced_highest(
        Prices(-spread * rents, spread * prices + cheapest), flags > 0.5
    ), bound
