"""Numbers whose sides are chains of straight pieces."""

import math
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import attrs
import numpy as np

from fuzzynum.core.number import FuzzyNumber
from fuzzynum.shapes.trapezoids import interpolate
from fuzzynum.validation import Corners, Cuts, Floats, finite_tuple, show, show_all


@attrs.frozen(init=False, eq=False, repr=False)
class PiecewiseLinear(FuzzyNumber):
    """A number given by its cuts at some levels, and straight between them.

    A repeated end gives a vertical step in the membership. A repeated level gives a flat shelf;
    the cut at that level is the wider one.

    Args:
        alphas: The levels, rising from 0 to 1.
        lower: The lower end of the cut at each level. It never falls.
        upper: The upper end of the cut at each level. It never rises.
    """

    alphas: tuple[float, ...]
    lower: tuple[float, ...]
    upper: tuple[float, ...]

    def __init__(
        self, alphas: Iterable[float], lower: Iterable[float], upper: Iterable[float]
    ) -> None:
        alphas = finite_tuple(alphas, "alphas")
        lower, upper = finite_tuple(lower, "lower"), finite_tuple(upper, "upper")
        if not len(alphas) == len(lower) == len(upper):
            lengths = f"{len(alphas)}, {len(lower)} and {len(upper)}"
            raise ValueError(f"alphas, lower and upper must be equally long, not {lengths}")
        if len(alphas) < 2 or not (alphas[0] == 0 < alphas[1] and alphas[-2] < 1 == alphas[-1]):
            raise ValueError(
                f"alphas must run from 0 to 1, with each of those once, not [{show_all(alphas)}]"
            )
        _require_monotone(alphas, "alphas", "fall")
        _require_monotone(lower, "lower", "fall")
        _require_monotone(upper, "upper", "rise")
        if lower[-1] > upper[-1]:
            ends = f"{show(lower[-1])} is above {show(upper[-1])}"
            raise ValueError(f"lower must not pass upper, but at level 1 {ends}")
        if math.isinf(upper[0] - lower[0]):
            raise ValueError("lower and upper are too far apart for floats")
        self.__attrs_init__(alphas, lower, upper)

    @property
    def corners(self) -> Corners | None:
        """The four corners if neither side bends."""
        for side in (self.lower, self.upper):
            for alpha, end in zip(self.alphas[1:-1], side[1:-1], strict=True):
                if end != side[0] + alpha * (side[-1] - side[0]):
                    return None
        return self.lower[0], self.lower[-1], self.upper[-1], self.upper[0]

    def _cuts(self, levels: Floats) -> Cuts:
        return self._cuts_from("left", levels)

    def _cuts_from(self, side: Any, levels: Floats) -> Cuts:
        """The cuts, or with "right" their limits from above, which differ at a shelf."""
        alphas, lower, upper = np.array([self.alphas, self.lower, self.upper])
        after = np.clip(np.searchsorted(alphas, levels, side), 1, len(alphas) - 1)
        share = (levels - alphas[after - 1]) / (alphas[after] - alphas[after - 1])
        return (
            interpolate(lower[after - 1], lower[after], share),
            interpolate(upper[after - 1], upper[after], share),
        )

    def _membership(self, x: Floats) -> Floats:
        alphas, lower, upper = np.array([self.alphas, self.lower, self.upper])
        return np.asarray(np.minimum(_climb(alphas, lower, x), _climb(alphas, -upper, -x)))

    def _moments(self, level_power: int, spread_power: int) -> tuple[Any, Any]:
        alphas, lower, upper = np.array([self.alphas, self.lower, self.upper])
        spreads = np.array([lower[-1] - lower, upper - upper[-1]])
        at_knots = alphas**level_power * spreads**spread_power
        halfway = _midpoints(alphas) ** level_power * _midpoints(spreads) ** spread_power
        # Simpson's rule, which is exact up to cubics.
        left, right = (2 * _midpoints(at_knots) + 4 * halfway) @ np.diff(alphas) / 6
        return left, right

    def _knots(self) -> Sequence[float]:
        return self.alphas

    def _parts(self) -> Hashable:
        return self.alphas, self.lower, self.upper

    def __repr__(self) -> str:
        return (
            f"PiecewiseLinear(alphas=[{show_all(self.alphas)}], "
            f"lower=[{show_all(self.lower)}], upper=[{show_all(self.upper)}])"
        )


def _require_monotone(values: Sequence[float], field: str, never: str) -> None:
    for index in range(1, len(values)):
        before, value = values[index - 1], values[index]
        if value < before if never == "fall" else value > before:
            raise ValueError(
                f"{field} must never {never}, but {field}[{index}] is {show(value)} "
                f"after {show(before)}"
            )


def _climb(alphas: Floats, side: Floats, x: Floats) -> Floats:
    """The highest level at which a rising side is at most x."""
    after = np.clip(np.searchsorted(side, x, "right"), 1, len(side) - 1)
    with np.errstate(all="ignore"):
        share = (x - side[after - 1]) / (side[after] - side[after - 1])
        level = interpolate(alphas[after - 1], alphas[after], share)
    return np.where(x < side[0], 0.0, np.where(x >= side[-1], 1.0, level))


def _midpoints(values: Floats) -> Floats:
    return (values[..., :-1] + values[..., 1:]) / 2
