"""The limits that a plan reaches, and what each of them costs."""

from typing import Any

import attrs
import numpy as np

from fuzzytp.core import cell_values
from fuzzytp.core.settings import Ranking
from fuzzytp.flow import Limits, Prices, Shipments
from fuzzytp.support.frozen import Floats
from fuzzytp.transport.network.arguments import CAPACITY, MINIMUM, THROUGHPUT
from fuzzytp.transport.problem import TransportProblem

_ROUNDING = 1e-9


@attrs.frozen
class BindingLimit:
    """A limit that a plan reaches.

    Attributes:
        role: ``"route capacity"``, ``"route minimum"`` or ``"throughput"``.
        label: The hub, or the route as ``A → X``.
        amount: The limit, as a crisp number.
        price: Its dual price, where the solution has prices: the change in the objective per
            unit by which the limit rises, at best.
    """

    role: str
    label: str
    amount: float
    price: float | None


def reached(amounts: Floats, limits: Floats) -> Any:
    """Whether each amount is at its limit, up to rounding."""
    return np.isclose(amounts, limits, rtol=_ROUNDING, atol=0)


def binding_limits(
    problem: TransportProblem,
    ranking: Ranking,
    limits: Limits,
    shipments: Shipments,
    passed: Floats,
    prices: Prices | None,
) -> tuple[BindingLimit, ...]:
    """``prices`` are those of a solution, in the objective's own sign."""
    (name, table), *_ = problem.objectives.items()
    sign = -1 if name in problem.maximize else 1
    kinds: list[tuple[str, Any, Floats, Any]] = []
    if (bounds := limits.route_bounds) is not None:
        carried = np.bincount(shipments.routes, shipments.quantities, len(problem.routes))
        costs = cell_values.ranked(table.values, ranking, name)
        reduced = prices and prices.reduced_costs(problem.routes, costs)
        floors = np.where(bounds.lower > 0, bounds.lower, np.inf)
        kinds += [(CAPACITY, carried, bounds.upper, reduced), (MINIMUM, carried, floors, reduced)]
    if (hubs := limits.hubs) is not None:
        tolls = prices and prices.supply[hubs.rows] + prices.demand[hubs.columns]
        kinds.append((THROUGHPUT, passed, hubs.throughput, tolls))
    found: list[BindingLimit] = []
    for role, loads, amounts, worth in kinds:
        at = np.flatnonzero(reached(loads, amounts))
        # More room can only help, and a higher minimum only harm.
        side = sign if role == MINIMUM else -sign
        each = (
            [None] * len(at)
            if worth is None
            else (side * (side * worth[at]).clip(0) + 0.0).tolist()
        )
        labels = problem._names(role, at)
        found += map(BindingLimit, [role] * len(at), labels, amounts[at].tolist(), each)
    return tuple(found)
