"""Puts real quantities on the integer grid that the network simplex works on."""

import math

import attrs
import numpy as np
from numpy.typing import NDArray

from fuzzytp.flow.values import Limits
from fuzzytp.support.frozen import Floats, Indices

_EPSILON = float(np.finfo(np.float64).eps)
_QUANTITY_BITS = 60
_MOST_DECIMALS = 9


def decimal_scale(values: Floats) -> float | None:
    """The least power of ten that makes all values whole, if they were typed as decimals."""
    largest = float(np.abs(values).max(initial=0.0))
    for decimals in range(_MOST_DECIMALS + 1):
        scale = 10.0**decimals
        if decimals and largest * scale > 2.0**53:
            break
        # The sample rejects most scales without a pass over everything.
        parts = (values[:: len(values) // 64 + 1], values)
        if all(np.array_equal(np.rint(part * scale) / scale, part) for part in parts):
            return scale
    return None


@attrs.frozen(eq=False)
class Grid:
    """Bounds on the totals of the sources and then the destinations, in whole steps.

    Attributes:
        unlimited: Those with no lower bound, and a ceiling that covers the whole other side.
        scale: Steps per unit.
        noise: The steps by which totals may miss their bounds through rounding alone.
    """

    sources: int
    lower: Indices
    upper: Indices
    unlimited: NDArray[np.bool_]
    scale: float
    noise: int

    @classmethod
    def of(cls, limits: Limits) -> "Grid":
        supply, demand = limits.axes
        lower = np.concatenate([supply.lower, demand.lower])
        upper = np.concatenate([supply.upper, demand.upper])
        sums = np.array([supply.upper.sum(), demand.upper.sum()])
        movable = max(sums.min(), lower.max())
        if not math.isfinite(movable):
            raise ValueError("the sources or the destinations need finite upper bounds")
        # Ceilings far above all that can move would only coarsen the grid.
        on_larger_side = np.repeat(sums > movable, [len(supply.upper), len(demand.upper)])
        unlimited = on_larger_side & (lower == 0) & (upper >= movable)
        upper = np.minimum(upper, 2.0 ** math.frexp(2 * movable)[1])
        finest = 2.0 ** min(1000, _QUANTITY_BITS - math.frexp(upper[~unlimited].sum())[1])
        scale, noise = decimal_scale(np.concatenate([lower, upper])), limits.noise
        if scale is None or scale > finest:
            scale, noise = finest, max(noise, 4 * _EPSILON * movable + len(upper) / finest)
        least, most = (np.rint(bound * scale).astype(np.int64) for bound in (lower, upper))
        return cls(len(supply.upper), least, most, unlimited, scale, int(noise * scale))._balanced()

    def relaxed(self, missed: Indices) -> "Grid":
        """The grid with its lower bounds given up by the steps that a plan missed them by."""
        fixed = self.lower == self.upper
        lower = self.lower - missed
        return attrs.evolve(self, lower=lower, upper=np.where(fixed, lower, self.upper))

    def _balanced(self) -> "Grid":
        """Where one side must move a trace more than the other can, it gives way pro rata."""
        sides = (slice(None, self.sources), slice(self.sources, None))
        missed = np.zeros_like(self.lower)
        for side, other in (sides, sides[::-1]):
            needed = self.lower[side]
            excess = int(needed.sum()) - sum(self.upper[other].tolist())
            if 0 < excess <= self.noise:
                shares = (needed / needed.sum() * excess).astype(np.int64)
                shares[needed.argmax()] += excess - shares.sum()
                missed[side] = shares
        return self.relaxed(missed)
