"""The values that go into the flow engine and come out of it."""

from typing import Any

import attrs
import numpy as np
from numpy.typing import ArrayLike

import fuzzynum as fn
from fuzzytp.core.prices import Prices
from fuzzytp.core.routes import Routes
from fuzzytp.core.status import Status
from fuzzytp.support.frozen import Floats, Indices, frozen_floats, read_only


def _indices(values: ArrayLike) -> Indices:
    return read_only(np.array(values, dtype=np.int64))


@attrs.frozen(eq=False)
class Bounds:
    """The least and greatest total of each source, each destination or each conveyance."""

    lower: Floats = attrs.field(converter=frozen_floats)
    upper: Floats = attrs.field(converter=frozen_floats)


@attrs.frozen(eq=False)
class Limits:
    """What a plan's totals must keep to.

    Attributes:
        axes: ``Bounds`` for the sources, the destinations and, if there are any, conveyances.
        noise: A quantity up to which a difference in totals is the data's rounding error.
    """

    axes: tuple[Bounds, ...]
    noise: float = 0.0

    def constraints(self, routes: Routes, shipped: Any) -> list[Any]:
        """These limits as cvxpy constraints on a non-negative vector over the routes."""
        constraints = []
        for axis, bounds in enumerate(self.axes):
            totals = routes.incidence(axis) @ shipped
            if np.array_equal(bounds.lower, bounds.upper):
                constraints.append(totals == bounds.upper)
                continue
            constraints.append(totals <= bounds.upper)
            if bounds.lower.any():
                constraints.append(totals >= bounds.lower)
        return constraints


@attrs.frozen(eq=False)
class Shipments:
    """A plan as the routes that it uses.

    Attributes:
        routes: Route numbers, each at most once.
        quantities: What each of them carries.
        fuzzy: The same shipments as fuzzy numbers that rank to ``quantities``, if any.
    """

    routes: Indices = attrs.field(converter=_indices)
    quantities: Floats = attrs.field(converter=frozen_floats)
    fuzzy: fn.FuzzyArray | None = None

    @classmethod
    def from_vector(cls, shipped: ArrayLike) -> "Shipments":
        """The plan that has one quantity for every route."""
        vector = np.asarray(shipped, dtype=np.float64)
        used = np.flatnonzero(vector)
        return cls(used, vector[used])

    def cost(self, costs: Floats) -> float:
        """The plan's total under one cost per route."""
        return float(np.sum(costs[self.routes] * self.quantities))

    def totals(self, routes: Routes) -> tuple[Floats, ...]:
        """What each source, destination and conveyance handles."""
        return tuple(
            np.bincount(positions, self.quantities, size).astype(np.float64)
            for positions, size in zip(routes.coordinates(self.routes), routes.shape, strict=True)
        )

    def _at(self, positions: Indices) -> "Shipments":
        fuzzy = None if self.fuzzy is None else self.fuzzy[positions]
        return Shipments(self.routes[positions], self.quantities[positions], fuzzy)


@attrs.frozen(eq=False)
class Flow:
    """The engine's answer: shipments if there is a plan, and prices if it is optimal."""

    status: Status
    shipments: Shipments | None = None
    prices: Prices | None = None
