"""Numbers whose sides are chains of straight pieces."""

import math
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, Self

import attrs
import numpy as np

from fuzzynum.core.number import FuzzyNumber
from fuzzynum.shapes.trapezoids import interpolate
from fuzzynum.validation import Corners, Cuts, Floats, finite_tuple, fraction, show, show_all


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

    @classmethod
    def from_points(cls, xs: Iterable[float], grades: Iterable[float]) -> Self:
        """The number whose membership runs straight from point to point, and is 0 beyond them.

        The `xs` never fall, and a repeated one is a vertical step. The `grades` rise to 1 and
        then fall.
        """
        xs, grades = finite_tuple(xs, "xs"), finite_tuple(grades, "grades")
        if len(xs) != len(grades) or not xs:
            lengths = f"{len(xs)} and {len(grades)}"
            raise ValueError(f"xs and grades must be equally long and not empty, not {lengths}")
        _require_monotone(xs, "xs", "fall")
        for index, grade in enumerate(grades):
            fraction(grade, f"grades[{index}]")
        if max(grades) < 1:
            raise ValueError(
                f"grades must reach 1, but stop at {show(max(grades))}; for a lower peak, divide "
                "them by it and give it to Generalized as the height"
            )
        peak = grades.index(1)
        _require_monotone(grades[: peak + 1], "grades", "fall", " before their peak")
        _require_monotone((1,) * peak + grades[peak:], "grades", "rise", " after their peak")
        values, heights = np.array([xs[0], *xs, xs[-1]]), np.array([0, *grades, 0])
        alphas = np.unique(heights)
        sides = [_rising_ends(values[::way], heights[::way], alphas) for way in (1, -1)]
        rows = np.array([np.repeat(alphas, 2)[1:-1], *sides])
        return cls(*rows[:, np.append(True, np.diff(rows).any(axis=0))].tolist())

    @classmethod
    def from_tuple(cls, corners: Iterable[float], level: float) -> Self:
        """A pentagonal or hexagonal number, whose second and last but one corners are at `level`.

        Papers differ on that level, so it has no default.
        """
        corners, level = finite_tuple(corners, "corners"), fraction(level, "level")
        if len(corners) not in (5, 6):
            raise ValueError(f"corners must be five or six, not ({show_all(corners)})")
        _require_monotone(corners, "corners", "fall")
        return cls.from_points(corners, [0, level, *[1] * (len(corners) - 4), level, 0])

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


def _require_monotone(values: Sequence[float], field: str, never: str, when: str = "") -> None:
    for index in range(1, len(values)):
        before, value = values[index - 1], values[index]
        if value < before if never == "fall" else value > before:
            raise ValueError(
                f"{field} must never {never}{when}, but {field}[{index}] is {show(value)} "
                f"after {show(before)}"
            )


def _rising_ends(xs: Floats, grades: Floats, alphas: Floats) -> Floats:
    """Where the grades first reach and first pass each level: pass only for 0, reach only for 1."""
    grades = grades[: np.argmax(grades) + 1]
    reach, beyond = (
        np.searchsorted(grades, alphas[1:]),
        np.searchsorted(grades, alphas[:-1], "right"),
    )
    after, levels = np.column_stack([beyond, reach]).ravel(), np.repeat(alphas, 2)[1:-1]
    share = (levels - grades[after - 1]) / (grades[after] - grades[after - 1])
    return interpolate(xs[after - 1], xs[after], share)


def _climb(alphas: Floats, side: Floats, x: Floats) -> Floats:
    """The highest level at which a rising side is at most x."""
    after = np.clip(np.searchsorted(side, x, "right"), 1, len(side) - 1)
    with np.errstate(all="ignore"):
        share = (x - side[after - 1]) / (side[after] - side[after - 1])
        level = interpolate(alphas[after - 1], alphas[after], share)
    return np.where(x < side[0], 0.0, np.where(x >= side[-1], 1.0, level))


def _midpoints(values: Floats) -> Floats:
    return (values[..., :-1] + values[..., 1:]) / 2
