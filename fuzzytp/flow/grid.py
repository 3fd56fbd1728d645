"""Puts real quantities on the integer grid that the network simplex works on."""

import math

import attrs
import numpy as np
from numpy.typing import NDArray

from fuzzytp.flow.simplex import UNLIMITED
from fuzzytp.flow.values import Limits
from fuzzytp.support.frozen import Floats, Indices

_EPSILON = float(np.finfo(np.float64).eps)
_QUANTITY_BITS = 60
_MOST_DECIMALS = 9


def decimal_scale(values: Floats) -> float | None:
    """The least power of ten that makes all values whole, if they were typed as decimals."""
    sample = values[len(values) // 16 :: len(values) // 8 + 1].tolist()
    for decimals in range(_MOST_DECIMALS + 1):
        scale = 10.0**decimals
        for value in sample:  # rejects most scales without a pass over everything
            if abs(value) < 2.0**53 and round(value * scale) / scale != value:
                break
        else:
            if decimals and np.abs(values).max() * scale > 2.0**53:
                break
            if (np.rint(values * scale) / scale == values).all():
                return scale
    return None


def whole_if_decimal(costs: Floats) -> tuple[float, Floats]:
    """A factor, and the costs times it. Decimals become whole, so that 0.1 + 0.2 ties with 0.3."""
    scale = decimal_scale(costs)
    return (1.0, costs) if scale is None else (scale, np.rint(costs * scale))


@attrs.frozen(eq=False)
class Circulation:
    """The ``most`` that it can pay to send round, and a mask of the negative routes among hubs."""

    most: float
    negative: NDArray[np.bool_]


@attrs.frozen(eq=False)
class Grid:
    """Bounds on the totals of the sources and then the destinations, in whole steps.

    Attributes:
        unlimited: Those with no lower bound, and a ceiling that covers the whole other side.
        scale: Steps per unit.
        noise: The steps by which totals may miss their bounds through rounding alone.
        forgiven: What each node has been let off sending, or negated, getting.
        routes: Each route's minimum and capacity.
        hubs: Each hub's two places among the totals, and the least and most that it passes on.
    """

    sources: int
    lower: Indices
    upper: Indices
    unlimited: NDArray[np.bool_]
    scale: float
    noise: int
    forgiven: Indices
    routes: tuple[Indices, Indices] | None = None
    hubs: tuple[Indices, Indices, Indices, Indices] | None = None

    @classmethod
    def of(cls, limits: Limits, circulation: Circulation | None = None) -> "Grid":
        (supply, demand), sources = limits.axes, len(limits.axes[0].upper)
        lower = np.concatenate([supply.lower, demand.lower])
        upper = np.concatenate([supply.upper, demand.upper])
        sums, forced = (float(supply.upper.sum()), float(demand.upper.sum())), _forced(limits)
        movable = max(min(sums), supply.lower.sum(), demand.lower.sum()) + forced
        if not math.isfinite(movable):
            raise ValueError("the sources or the destinations need finite upper bounds")
        # Ceilings far above all that can move would only coarsen the grid.
        unlimited = np.zeros(len(upper), dtype=bool)
        if limits.hubs is None and max(sums) > movable:
            side = slice(None, sources) if sums[0] > movable else slice(sources, None)
            unlimited[side] = (lower[side] == 0) & (upper[side] >= movable)
        upper = np.minimum(upper, _beyond(movable))
        held = upper[~unlimited].sum() + 2 * forced
        inner, filled = _inner_bounds(limits, movable, circulation)

        amounts = np.concatenate([lower, upper, *(part[np.isfinite(part)] for part in inner)])
        finest = 2.0 ** min(1000, _QUANTITY_BITS - math.frexp(held + filled)[1])
        scale, noise = decimal_scale(amounts), limits.noise
        if scale is None or scale > finest:
            rounded = len(upper) + np.count_nonzero(amounts[2 * len(upper) :])
            scale, noise = finest, max(noise, 4 * _EPSILON * movable + rounded / finest)
        least, most = np.rint(np.multiply((lower, upper), scale)).astype(np.int64)
        steps = [_steps(part, scale) for part in inner]
        grid = cls(sources, least, most, unlimited, scale, int(noise * scale), 0 * most)
        if limits.hubs is not None:
            places = (limits.hubs.rows, limits.hubs.columns + sources)
            grid = attrs.evolve(grid, hubs=(*places, steps.pop(-2), steps.pop()))
        if steps:
            grid = attrs.evolve(grid, routes=(np.minimum(*steps), steps[1]))
        return grid._balanced()

    def forgiving(self, missed: Indices) -> "Grid":
        """The grid with each node let off the steps that a plan missed it by."""
        return attrs.evolve(self, forgiven=self.forgiven + missed)

    def _balanced(self) -> "Grid":
        """Where one side must move a trace more than the other can, it gives way pro rata."""
        sides = (slice(None, self.sources), slice(self.sources, None))
        for side, other in (sides, sides[::-1]) if self.noise else ():
            needed = self.lower[side]
            excess = int(needed.sum()) - sum(self.upper[other].tolist())
            if 0 < excess <= self.noise:
                shares = (needed / needed.sum() * excess).astype(np.int64)
                shares[needed.argmax()] += excess - shares.sum()
                lower = self.lower.copy()
                lower[side] -= shares
                upper = np.where(self.lower == self.upper, lower, self.upper)
                return attrs.evolve(self, lower=lower, upper=upper)
        return self


def _beyond(amount: float) -> float:
    """A power of two that is more than twice the amount, and at most four times. 1 for 0."""
    return float(2.0 ** math.frexp(2 * amount)[1])


def _forced(limits: Limits) -> float:
    """What the minimums of routes and hubs add up to."""
    on_routes = 0.0 if limits.route_bounds is None else limits.route_bounds.lower.sum()
    return float(on_routes + (0.0 if limits.hubs is None else limits.hubs.least.clip(0).sum()))


def _inner_bounds(
    limits: Limits, movable: float, circulation: Circulation | None
) -> tuple[list[Floats], float]:
    """The lower and upper bounds of routes and then of hubs, infinite where they cannot bind.

    Also what may go round cycles, in the end or while the simplex has negative routes full.
    """
    filled = 0.0 if circulation is None else circulation.most
    top, bounds = _beyond(movable + filled), []
    if limits.route_bounds is not None:
        bounds += [limits.route_bounds.lower, limits.route_bounds.upper]
    if limits.hubs is not None:
        bounds += [limits.hubs.least, limits.hubs.throughput]
    bounds = [np.where(np.abs(part) < top, part, np.copysign(np.inf, part)) for part in bounds]
    if circulation is not None:
        if limits.route_bounds is None:
            bounds[:0] = [
                np.zeros(len(circulation.negative)),
                np.full(len(circulation.negative), np.inf),
            ]
        bounds[1][circulation.negative] = bounds[1][circulation.negative].clip(None, top)
        filled += bounds[1][circulation.negative].sum()
    return bounds, filled if movable else max(filled, top / 4)


def _steps(amounts: Floats, scale: float) -> Indices:
    finite = np.isfinite(amounts)
    steps = np.rint(np.where(finite, amounts, 0) * scale).astype(np.int64)
    return np.where(finite, steps, np.where(amounts > 0, UNLIMITED, -UNLIMITED))
