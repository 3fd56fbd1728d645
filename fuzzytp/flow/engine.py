"""The cheapest flow from sources to destinations whose totals lie within bounds."""

import time

import numpy as np

from fuzzytp.core.prices import Prices
from fuzzytp.core.routes import Routes
from fuzzytp.core.status import Status
from fuzzytp.flow.grid import Grid
from fuzzytp.flow.residues import without_residues
from fuzzytp.flow.shortlist import Shortlist
from fuzzytp.flow.simplex import Basis, optimise
from fuzzytp.flow.values import Flow, Limits, Shipments
from fuzzytp.support.frozen import Floats, Indices


def cheapest_flow(
    routes: Routes,
    costs: Floats,
    limits: Limits,
    *,
    hint: Flow | None = None,
    time_limit: float | None = None,
) -> Flow:
    """Solve a transport problem whose totals each lie in an interval, exactly.

    Whole bounds give whole shipments. Costs may be negative and of any range.

    Args:
        routes: The open cells of a table of sources by destinations.
        costs: One finite cost per route.
        limits: The bounds on each source's and each destination's total.
        hint: The answer to a similar problem on the same routes, to start from.
        time_limit: Seconds, looked at between calls of the compiled simplex.
    """
    costs = np.asarray(costs, dtype=np.float64)
    dearest = _validate(routes, costs, limits)
    if any((bounds.lower > bounds.upper).any() for bounds in limits.axes):
        return Flow(Status.INFEASIBLE)
    deadline = time.monotonic() + (np.inf if time_limit is None else time_limit)
    grid = Grid.of(limits)
    shortlist = Shortlist.start(routes, costs, grid, hint)
    while True:
        chosen = shortlist.chosen
        sources, destinations = routes.coordinates(chosen)
        basis = optimise(grid, sources, destinations, costs[chosen], dearest)
        missed = int(basis.missed.sum())
        if 0 < missed <= grid.noise:
            grid = grid.relaxed(basis.missed)
            continue
        shipments = None if missed else _shipments(routes, costs, chosen, basis, grid)
        if not shortlist.extend(basis):
            if shipments is None:
                return Flow(Status.INFEASIBLE)
            return Flow(Status.OPTIMAL, shipments, _anchored(basis.prices, grid))
        if time.monotonic() >= deadline:
            return Flow(Status.STOPPED if shipments is None else Status.FEASIBLE, shipments)


def _validate(routes: Routes, costs: Floats, limits: Limits) -> float:
    """The largest size of a cost."""
    if len(routes.shape) != 2 or tuple(len(axis.upper) for axis in limits.axes) != routes.shape:
        raise ValueError(f"a flow needs two axes with bounds to match, not {routes.shape}")
    if costs.shape != (len(routes),):
        raise ValueError(f"expected {len(routes)} costs, one per route, not shape {costs.shape}")
    if not all(((axis.lower >= 0) & (axis.upper >= 0)).all() for axis in limits.axes):
        raise ValueError("bounds on totals must be non-negative numbers")
    dearest = float(np.maximum(costs.max(initial=0.0), -costs.min(initial=0.0)))
    if not dearest < 1e290:
        raise ValueError("costs must be finite; leave a forbidden route out of the routes")
    return dearest


def _shipments(
    routes: Routes, costs: Floats, chosen: Indices, basis: Basis, grid: Grid
) -> Shipments:
    used = np.flatnonzero(basis.carried)
    shipments = Shipments(chosen[used], basis.carried[used] / grid.scale)
    return without_residues(shipments, routes, costs[shipments.routes], grid.noise / grid.scale)


def _anchored(prices: Prices, grid: Grid) -> Prices:
    """When exact demands take all supply, prices are free up to a constant: zero the top one."""
    supply, demand = slice(None, grid.sources), slice(grid.sources, None)
    if grid.lower[supply].any() or (grid.lower[demand] < grid.upper[demand]).any():
        return prices
    top = prices.supply.max()
    return Prices(prices.supply - top, prices.demand + top)
