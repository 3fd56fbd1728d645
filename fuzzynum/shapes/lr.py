"""Numbers with a core and two independently shaped sides."""

import math
from collections.abc import Hashable, Sequence
from typing import Any

import attrs
import numpy as np

from fuzzynum.core.number import FuzzyNumber
from fuzzynum.shapes.sides import Side, as_side
from fuzzynum.validation import Corners, Cuts, Ends, Floats, finite, finite_tuple, is_real, show_all


def _pair(value: Any, field: str) -> Ends:
    values = (finite(value, field),) * 2 if is_real(value) else finite_tuple(value, field)
    if len(values) != 2:
        raise ValueError(f"{field} must be one number or two, not ({show_all(values)})")
    return values[0], values[1]


@attrs.frozen(init=False, eq=False, repr=False)
class LR(FuzzyNumber):
    """A number whose membership falls away from its core along a left and a right shape.

    At a distance x beyond the core, the membership is `side(x / spread)`.

    Args:
        core: The start and end of the core, or one value for both.
        spreads: The left and right spread, or one value for both. Zero gives a vertical side.
        left: "linear", "power", "gaussian", "cauchy" or "exponential"; a `Side`; or a function
            or SymPy expression that falls from 1 at distance 0.
        right: The same for the right side.
    """

    _peak: Ends
    spreads: Ends
    left: Side
    right: Side

    def __init__(
        self,
        core: float | Sequence[float],
        spreads: float | Sequence[float],
        left: Any = "linear",
        right: Any = "linear",
    ) -> None:
        core, spreads = _pair(core, "core"), _pair(spreads, "spreads")
        if core[0] > core[1]:
            raise ValueError(f"core must be in order, not ({show_all(core)})")
        if min(spreads) < 0:
            raise ValueError(f"spreads must not be negative, not ({show_all(spreads)})")
        if math.isinf(core[1] - core[0] + sum(spreads)):
            raise ValueError(f"core and spreads ({show_all(spreads)}) are too wide for floats")
        self.__attrs_init__(core, spreads, as_side(left, "left"), as_side(right, "right"))

    @property
    def core(self) -> Ends:
        """The cut at level 1: the values that are fully possible."""
        return self._cut(1.0) if self._is_custom() else self._peak

    @property
    def corners(self) -> Corners | None:
        """The four corners if both sides are straight."""
        if any(side and side.kind != "linear" and side.exponent != 1 for side in self._sides()):
            return None
        (start, end), (left, right) = self._peak, self.spreads
        return start - left, start, end, end + right

    def _sides(self) -> tuple[Side | None, Side | None]:
        """The shapes, with None for a vertical side, whose shape does not matter."""
        return self.left if self.spreads[0] else None, self.right if self.spreads[1] else None

    def _is_custom(self) -> bool:
        return "custom" in (self.left.kind, self.right.kind)

    def _cuts(self, levels: Floats) -> Cuts:
        with np.errstate(over="ignore"):
            left, right = (
                spread * side._distance(levels) if side else np.zeros(levels.shape)
                for side, spread in zip(self._sides(), self.spreads, strict=True)
            )
        return self._peak[0] - left, self._peak[1] + right

    def _membership(self, x: Floats) -> Floats:
        (start, end), (low, high) = self._peak, self.support
        grades = np.array((start <= x) & (x <= end), dtype=float)
        for side, spread, edge, bound, beyond in (
            (self.left, self.spreads[0], start, low, (low <= x) & (x < start)),
            (self.right, self.spreads[1], end, high, (end < x) & (x <= high)),
        ):
            with np.errstate(over="ignore"):
                distances = abs(x[beyond] - edge) / spread
            # The end of the support is the end of the side, however the division rounds.
            distances[x[beyond] == bound] = side._distance(np.zeros(()))
            grades[beyond] = side._grade(distances)
        return grades

    def _moments(self, level_power: int, spread_power: int) -> tuple[Any, Any]:
        if self._is_custom():
            return FuzzyNumber._moments(self, level_power, spread_power)
        left, right = (
            spread**spread_power * side._moment(level_power, spread_power) if side else 0.0
            for side, spread in zip(self._sides(), self.spreads, strict=True)
        )
        return left, right

    def _parts(self) -> Hashable:
        return self._peak, self.spreads, self._sides()

    def __repr__(self) -> str:
        left, right = (
            side if side.kind in ("power", "custom") else side.kind
            for side in (self.left, self.right)
        )
        return (
            f"LR(core=({show_all(self._peak)}), spreads=({show_all(self.spreads)}), "
            f"left={left!r}, right={right!r})"
        )
