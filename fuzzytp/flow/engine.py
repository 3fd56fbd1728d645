"""The cheapest flow from sources to destinations whose totals lie within bounds."""

import time

import attrs
import numpy as np

from fuzzytp.core.prices import Prices
from fuzzytp.core.routes import Routes
from fuzzytp.core.status import Status
from fuzzytp.flow.cycles import circulation
from fuzzytp.flow.grid import Grid
from fuzzytp.flow.network import Basis, Network
from fuzzytp.flow.residues import without_residues
from fuzzytp.flow.shortlist import Shortlist
from fuzzytp.flow.values import Flow, Limits, Shipments
from fuzzytp.support.frozen import Floats, Indices

# A minimum and a capacity that are ranked apart may differ by this share, and mean the same.
_ROUNDING = 2.0**-46


def cheapest_flow(
    routes: Routes,
    costs: Floats,
    limits: Limits,
    *,
    hint: Flow | None = None,
    time_limit: float | None = None,
) -> Flow:
    """Solve a transport problem or a network, whose totals each lie in an interval, exactly.

    Whole bounds give whole shipments. Costs may be negative and of any range.

    Args:
        routes: The open cells of a table of sources by destinations. A third axis gives parallel
            routes, and no limit may bound it.
        costs: One finite cost per route.
        limits: The bounds on each source's and each destination's total, and on routes and hubs.
        hint: The answer to a similar problem on the same routes, to start from.
        time_limit: Seconds, looked at between calls of the compiled simplex.

    Raises:
        NegativeCycleError: A cycle of hubs has a negative cost and no limit.
    """
    costs = np.asarray(costs, dtype=np.float64)
    dearest = _validate(routes, costs, limits)
    if _contradictory(limits):
        return Flow(Status.INFEASIBLE)
    deadline = time.monotonic() + (np.inf if time_limit is None else time_limit)
    costs, circling = circulation(routes, costs, limits)
    grid = Grid.of(limits, circling)
    if hint and hint.prices and not _of_use(hint.prices, routes, dearest):
        hint = attrs.evolve(hint, prices=None)
    shortlist = Shortlist.start(routes, costs, grid, hint, deadline)
    missed = 0
    while True:
        chosen = shortlist.chosen
        network = Network.of(grid, routes, chosen)
        whole = shortlist.table is None
        likely = whole or missed <= grid.noise
        basis = network.optimise(costs[chosen], shortlist.guess) if likely else None
        if basis is None:
            if whole and not grid.noise:
                return Flow(Status.INFEASIBLE)
            basis = network.nearest(costs[chosen], shortlist.guess, dearest)
        missed = int(np.abs(basis.missed).sum())
        if 0 < missed <= grid.noise:
            grid = grid.forgiving(basis.missed)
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
    if len(limits.axes) != 2 or tuple(len(axis.upper) for axis in limits.axes) != routes.shape[:2]:
        raise ValueError(f"a flow needs two axes with bounds to match, not {routes.shape}")
    if costs.shape != (len(routes),):
        raise ValueError(f"expected {len(routes)} costs, one per route, not shape {costs.shape}")
    given, hubs = limits.route_bounds, limits.hubs
    if given is not None and not given.lower.shape == given.upper.shape == costs.shape:
        raise ValueError(f"expected {len(routes)} bounds on routes, not shape {given.upper.shape}")
    amounts = [part for each in (*limits.axes, given) if each for part in (each.lower, each.upper)]
    if hubs is not None:
        amounts.append(hubs.throughput)
        for positions, size in zip((hubs.rows, hubs.columns), routes.shape[:2], strict=True):
            if np.isin(np.arange(size), positions).sum() != len(hubs.throughput):
                raise ValueError("each hub needs a row and a column of its own, and a throughput")
    if not np.concatenate(amounts).min(initial=0.0) >= 0:
        raise ValueError("bounds must be non-negative numbers")
    dearest = float(max(costs.max(initial=0.0), -costs.min(initial=0.0)))
    if not dearest < 1e290:
        raise ValueError("costs must be finite; leave a forbidden route out of the routes")
    return dearest


def _of_use(prices: Prices, routes: Routes, dearest: float) -> bool:
    """Prices far above the costs would linger in a degenerate optimum, and blur it."""
    sides = zip((prices.supply, prices.demand), routes.shape, strict=False)
    return all(side.shape == (size,) and np.abs(side).max() <= 4 * dearest for side, size in sides)


def _contradictory(limits: Limits) -> bool:
    """Whether some lower bound exceeds its own upper bound."""
    given, hubs = limits.route_bounds, limits.hubs
    return bool(
        any((bounds.lower > bounds.upper).any() for bounds in limits.axes)
        or (given is not None and (given.lower > given.upper * (1 + _ROUNDING)).any())
        or (hubs is not None and (hubs.least > hubs.throughput).any())
    )


def _shipments(
    routes: Routes, costs: Floats, chosen: Indices, basis: Basis, grid: Grid
) -> Shipments:
    used = basis.carried.nonzero()[0]
    shipments = Shipments(chosen[used], basis.carried[used] / grid.scale)
    return without_residues(shipments, routes, costs[shipments.routes], grid.noise / grid.scale)


def _anchored(prices: Prices, grid: Grid) -> Prices:
    """When exact demands take all supply, prices are free up to a constant: zero the top one."""
    supply, demand = slice(None, grid.sources), slice(grid.sources, None)
    if grid.lower[supply].any() or (grid.lower[demand] < grid.upper[demand]).any():
        return prices
    offers = prices.supply
    if grid.hubs is not None:
        offers = np.delete(offers, grid.hubs[0][grid.upper[grid.hubs[0]] == 0])
    top = offers.max() if len(offers) else 0.0
    return prices if top >= 0 else Prices(prices.supply - top, prices.demand + top)
