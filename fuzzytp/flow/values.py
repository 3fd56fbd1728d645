"""The values that go into the flow engine and come out of it."""

from collections.abc import Sequence
from typing import Any

import attrs
import numpy as np
from numpy.typing import ArrayLike

import fuzzynum as fn
from fuzzytp.core.prices import Prices
from fuzzytp.core.routes import Routes
from fuzzytp.core.status import Status
from fuzzytp.support.frozen import Floats, Indices, frozen_floats, read_only, with_later_fields


def _indices(values: ArrayLike) -> Indices:
    return read_only(np.array(values, dtype=np.int64))


@attrs.frozen(eq=False)
class Bounds:
    """The least and the most for each source, each destination, each conveyance or each route."""

    lower: Floats = attrs.field(converter=frozen_floats)
    upper: Floats = attrs.field(converter=frozen_floats)

    def _constraints(self, amounts: Any, floor: float = 0.0) -> list[Any]:
        """On a cvxpy vector that cannot fall below ``floor`` in any case."""
        if np.array_equal(self.lower, self.upper):
            return [amounts == self.upper]
        capped, held = np.isfinite(self.upper), self.lower > floor
        constraints = []
        if capped.any():
            constraints.append((amounts if capped.all() else amounts[capped]) <= self.upper[capped])
        if held.any():
            constraints.append((amounts if held.all() else amounts[held]) >= self.lower[held])
        return constraints


@attrs.frozen(eq=False)
class Hubs:
    """Places that pass goods on. Each is both a row and a column of the table.

    A hub sends its own supply and what it passes on, and receives its own demand and what it
    passes on. That amount is negative when it meets its own demand from its own supply.

    Attributes:
        rows: Each hub's position among the sources, whose bounds are on its own supply.
        columns: Its position among the destinations, whose bounds are on its own demand.
        throughput: The most that it passes on, or ``inf``.
        least: The least that it passes on, by default ``-inf``.
    """

    rows: Indices = attrs.field(converter=_indices)
    columns: Indices = attrs.field(converter=_indices)
    throughput: Floats = attrs.field(converter=frozen_floats)
    least: Floats = attrs.field(converter=frozen_floats)

    @least.default
    def _no_least(self) -> Floats:
        return np.full(len(self.rows), -np.inf)


@with_later_fields
@attrs.frozen(eq=False)
class Limits:
    """What a plan must keep to.

    Attributes:
        axes: ``Bounds`` for the sources, the destinations and, if there are any, conveyances.
        noise: A quantity up to which a difference in totals is the data's rounding error.
        route_bounds: Each route's minimum and capacity, if any route has one.
        hubs: The rows and columns that pass goods on, if any do.
    """

    axes: tuple[Bounds, ...]
    noise: float = 0.0
    route_bounds: Bounds | None = None
    hubs: Hubs | None = None

    @property
    def is_network(self) -> bool:
        """Whether there are hubs or bounds on routes."""
        return self.hubs is not None or self.route_bounds is not None

    @property
    def _gross(self) -> tuple[Bounds, ...]:
        """The bounds on the totals along each axis, with what hubs pass on included."""
        if self.hubs is None:
            return self.axes
        widened = []
        for bounds, at in zip(self.axes, (self.hubs.rows, self.hubs.columns), strict=False):
            lower, upper = bounds.lower.copy(), bounds.upper.copy()
            lower[at] = np.maximum(lower[at] + self.hubs.least, 0)
            upper[at] += self.hubs.throughput
            widened.append(Bounds(lower, upper))
        return (*widened, *self.axes[2:])

    @property
    def _net(self) -> Bounds:
        """The bounds on what each hub sends less what it receives."""
        if self.hubs is None:
            return Bounds([], [])
        (supply, demand), rows, columns = self.axes[:2], self.hubs.rows, self.hubs.columns
        return Bounds(
            supply.lower[rows] - demand.upper[columns], supply.upper[rows] - demand.lower[columns]
        )

    def constraints(self, routes: Routes, shipped: Any) -> list[Any]:
        """These limits as cvxpy constraints on a non-negative vector over the routes."""
        sums = [routes.incidence(axis) for axis in range(len(self.axes))]
        constraints = []
        for bounds, matrix in zip(self._gross, sums, strict=True):
            constraints += bounds._constraints(matrix @ shipped)
        if self.hubs is not None and len(self.hubs.rows):
            balance = sums[0][self.hubs.rows] - sums[1][self.hubs.columns]
            constraints += self._net._constraints(balance @ shipped, -np.inf)
        if self.route_bounds is not None:
            constraints += self.route_bounds._constraints(shipped)
        return constraints

    def _own_totals(self, totals: Sequence[Floats]) -> tuple[Floats, ...]:
        """A plan's totals less what hubs pass on, which is what ``axes`` bound."""
        if self.hubs is None:
            return tuple(totals)
        sent, received = totals[0].copy(), totals[1].copy()
        rows, columns = self.hubs.rows, self.hubs.columns
        beyond_own = np.maximum(
            sent[rows] - self.axes[0].upper[rows], received[columns] - self.axes[1].upper[columns]
        )
        passed = np.clip(beyond_own, self.hubs.least, self.hubs.throughput)
        sent[rows] -= passed
        received[columns] -= passed
        return (sent, received, *totals[2:])

    def _ceiling(self, circulating: bool) -> float:
        """An amount that no route or hub need exceed in a cheapest plan, if there is one.

        Args:
            circulating: Some cost is negative, so that it may pay to fill a cycle of hubs.
        """
        moved = min(float(bounds.upper.sum()) for bounds in self.axes)
        if self.hubs is None:
            return moved
        parts = [self.hubs.least, self.hubs.throughput if circulating else np.zeros(0)]
        if self.route_bounds is not None:
            parts.append(self.route_bounds.lower)
            parts.append(self.route_bounds.upper if circulating else np.zeros(0))
        return moved + sum(float(part[np.isfinite(part)].clip(0).sum()) for part in parts)

    def _on(self, routes: Indices) -> "Limits":
        """The limits that go with ``Routes.subset`` of the given routes."""
        if (bounds := self.route_bounds) is None:
            return self
        return attrs.evolve(self, route_bounds=Bounds(bounds.lower[routes], bounds.upper[routes]))

    def _in_units(self, unit: float) -> "Limits":
        """The limits with every quantity divided by ``unit``."""

        def divided(bounds: Bounds) -> Bounds:
            return Bounds(bounds.lower / unit, bounds.upper / unit)

        hubs = self.hubs
        return Limits(
            tuple(map(divided, self.axes)),
            self.noise / unit,
            self.route_bounds and divided(self.route_bounds),
            hubs and Hubs(hubs.rows, hubs.columns, hubs.throughput / unit, hubs.least / unit),
        )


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
        return float((costs[self.routes] * self.quantities).sum())

    def totals(self, routes: Routes) -> tuple[Floats, ...]:
        """What each source, destination and conveyance handles."""
        return tuple(
            np.bincount(positions, self.quantities, size).astype(np.float64, copy=False)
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
