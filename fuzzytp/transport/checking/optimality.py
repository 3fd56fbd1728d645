"""Confirms or disproves that a plan is the cheapest, for one objective without conveyances."""

import numpy as np

from fuzzytp.flow import Bounds, Limits, Prices, Routes, Shipments, cheapest_flow
from fuzzytp.support.frozen import Floats

_TOLERANCE = 1e-9
_EPSILON = float(np.finfo(np.float64).eps)
_CHUNK = 1 << 16


def certify(
    routes: Routes, costs: Floats, limits: Limits, shipments: Shipments, offered: Prices | None
) -> Prices | Shipments:
    """Prices that prove the plan optimal, or else a cheaper plan.

    The offered prices are tried first. If they fall short, the flow engine decides.
    """
    total = shipments.cost(costs)
    gap = np.inf if offered is None else total - dual_bound(routes, costs, limits, offered)
    if offered is not None and gap <= _TOLERANCE * abs(total):
        return offered
    tolerance = _tolerance(shipments, costs, limits.noise)
    if offered is not None and gap <= tolerance:
        return offered
    best = cheapest_flow(routes, costs, limits)
    if best.shipments is None or best.prices is None:
        raise AssertionError("a checked plan exists, yet the flow engine found none")
    return best.shipments if total - best.shipments.cost(costs) > tolerance else best.prices


def _tolerance(shipments: Shipments, costs: Floats, noise: float) -> float:
    """What rounding may add to the plan's total. A mere trace excuses only its own cost."""
    sizes, quantities = np.abs(costs[shipments.routes]), shipments.quantities
    slight = quantities <= noise
    misplaced = noise * sizes[~slight].max(initial=0.0) + sizes[slight] @ quantities[slight]
    return float(_TOLERANCE * (sizes @ quantities) + misplaced)


def dual_bound(routes: Routes, costs: Floats, limits: Limits, prices: Prices) -> float:
    """A total that no plan beats. Any prices give one, and optimal prices give the optimum.

    In a network, no cycle without a limit may have a negative cost.
    """
    supply, demand = limits.axes
    if (prices.supply.shape, prices.demand.shape) != (supply.upper.shape, demand.upper.shape):
        return -np.inf
    rates = np.concatenate([prices.supply, prices.demand])
    if not np.abs(rates).max() < 1e150:
        return -np.inf
    movable = float(min(supply.upper.sum(), demand.upper.sum()))
    lower = np.concatenate([supply.lower, demand.lower])
    terms = _least_worth(rates, lower, np.concatenate([supply.upper, demand.upper]), movable)
    if limits.is_network or len(routes.shape) > 2:
        terms, misses = np.concatenate([terms, *_network_terms(routes, costs, limits, prices)]), 0.0
    else:
        misses = movable * _least_reduced(routes, costs, prices)
    return float(terms.sum() + misses - 4 * _EPSILON * np.abs(terms).sum())


def _least_worth(rates: Floats, lower: Floats, upper: Floats, ceiling: float) -> Floats:
    """The least that each amount within its bounds adds to the total, at its rate."""
    return rates * np.where(rates > 0, np.maximum(lower, -ceiling), np.minimum(upper, ceiling))


def _network_terms(routes: Routes, costs: Floats, limits: Limits, prices: Prices) -> list[Floats]:
    ceiling = limits._ceiling(circulating=bool(costs.min(initial=0.0) < 0))
    bounds = limits.route_bounds or Bounds(np.zeros(1), np.full(1, np.inf))
    reduced = prices.reduced_costs(routes, costs)
    terms = [_least_worth(reduced, bounds.lower, bounds.upper, ceiling)]
    if (hubs := limits.hubs) is not None:
        own = np.minimum(limits.axes[0].upper[hubs.rows], limits.axes[1].upper[hubs.columns])
        tolls = prices.supply[hubs.rows] + prices.demand[hubs.columns]
        terms.append(_least_worth(tolls, np.maximum(hubs.least, -own), hubs.throughput, ceiling))
    return terms


def _least_reduced(routes: Routes, costs: Floats, prices: Prices) -> float:
    """At most zero. Not the engine's own pricing, so that a fault there cannot certify itself."""
    least = 0.0
    if routes.cells is not None:
        for start in range(0, len(routes), _CHUNK):
            part = slice(start, start + _CHUNK)
            some = Routes(routes.shape, routes.cells[part])
            least = min(least, prices.reduced_costs(some, costs[part]).min())
        return float(least)
    table, height = costs.reshape(routes.shape), max(1, _CHUNK // routes.shape[1])
    for top in range(0, len(table), height):
        rows = slice(top, top + height)
        least = min(least, ((table[rows] - prices.demand).min(axis=1) - prices.supply[rows]).min())
    return float(least)
