"""The extension principle for any function, by numerical search."""

import contextlib
from collections.abc import Callable
from functools import partial
from typing import Any, Self

import attrs
import numpy as np

from fuzzynum.core.derived import Derived
from fuzzynum.core.number import FuzzyNumber
from fuzzynum.core.operations import Cut, Operation
from fuzzynum.numerics.bisection import EPSILON
from fuzzynum.numerics.box_search import Objective, minimise, unit_sample
from fuzzynum.shapes.trapezoids import Crisp, Interval, as_number
from fuzzynum.validation import Cuts, Floats, call_on_arrays, show, show_all

_LEVELS = np.linspace(0, 1, 33)
_TAIL_LEVELS = 0.5 ** np.array([128, 64, 32, 16, 8])
_BOXES_AT_A_TIME = 1024


def extend(function: Callable[..., Any], *numbers: FuzzyNumber | float) -> FuzzyNumber:
    """Apply a continuous real function to fuzzy numbers, by the extension principle.

    Each cut is the range of the function over the numbers' cuts, so an argument that is used
    twice is the same value twice: `extend(lambda x: x - x, a)` is 0, where `a - a` is not.
    Different arguments vary independently.

    The range comes from a numerical search. It is exact for a function that is monotone in each
    argument. Otherwise it can miss a narrow peak, and the cut is then too narrow, never too wide.
    A function that accepts arrays is much faster than one that does not.

    Raises:
        ValueError: If the search meets a pole, or a point where the function is undefined.
    """
    if not callable(function):
        raise TypeError(f"function must be callable, not {function!r}")
    if not numbers:
        raise TypeError("extend needs at least one number to apply the function to")
    operands = [as_number(number, f"numbers[{index}]") for index, number in enumerate(numbers)]
    name = getattr(function, "__name__", type(function).__name__)
    template = f"extend({name.replace('{', '{{').replace('}', '}}')}{', {}' * len(operands)})"
    result = Derived(Operation("extend", Range.over(function, operands), template), *operands)
    lower, upper = result.support
    if lower == upper:
        return Crisp(lower)
    return Interval(lower, upper) if all(x.support == x.core for x in operands) else result


@attrs.frozen(eq=False)
class _Minima:
    """The least values of an objective over a ladder of nested boxes, from the widest in.

    The ladder is searched thoroughly, once. The least value over any box between two rungs is
    then held between theirs, which keeps cuts nested from one call to the next.
    """

    objective: Objective
    low: Floats
    high: Floats
    values: Floats
    points: Floats

    @classmethod
    def search(cls, objective: Objective, low: Floats, high: Floats) -> Self:
        floor, ceiling = low.clip(-1e300, 1e300), high.clip(-1e300, 1e300)
        endless = int(np.isinf([low[0], high[0]]).any())
        if endless:
            floor[0], ceiling[0] = floor[1], ceiling[1]
        _, points = minimise(objective, floor, ceiling, floor[:, None], samples=1024, starts=6)
        # What one level found may also be best at another.
        hints = np.broadcast_to(points, (len(points), *points.shape))
        _, points = minimise(objective, floor, ceiling, hints, samples=1, starts=2)
        shared = points.clip(floor[:, None], ceiling[:, None])
        heights = objective(shared)
        values, points = heights.min(axis=1), shared[np.arange(len(low)), heights.argmin(axis=1)]
        body = len(_TAIL_LEVELS) * endless
        _refuse_pole(objective, points[body], floor[body], ceiling[body])
        if endless:
            values[0] = min(values[0], _least_far_out(objective, low[0], high[0]))
        return cls(objective, low, high, np.minimum.accumulate(values[::-1])[::-1], points)

    def over(self, low: Floats, high: Floats) -> Floats:
        around = ((self.low <= low[:, None]) & (high[:, None] <= self.high)).all(axis=2)
        within = ((self.low >= low[:, None]) & (high[:, None] >= self.high)).all(axis=2)
        outer = np.maximum(around.sum(axis=1) - 1, 0)
        inner = len(self.values) - np.maximum(within.sum(axis=1), 1)
        least, most = self.values[outer], self.values[inner]
        found = least.copy()
        if (open_ := least < most).any():
            hints = np.stack([self.points[outer], self.points[inner]], axis=1)[open_]
            boxes = low[open_].clip(-1e300, 1e300), high[open_].clip(-1e300, 1e300)
            found[open_], _ = minimise(self.objective, *boxes, hints, samples=64, starts=2)
        # Differences of a rounding error would otherwise break the nesting.
        found = np.where(found >= most - 8 * EPSILON * abs(most), most, found)
        return np.asarray(np.where(found <= least + 8 * EPSILON * abs(least), least, found))


def _refuse_pole(objective: Objective, point: Floats, low: Floats, high: Floats) -> None:
    """A search runs into a pole rather than onto it, and ends far beyond its close neighbours."""
    nudges = np.diag(1e-10 * (high - low) + 1e-12 * abs(point))
    neighbours = np.stack([point - nudges, point + nudges]).clip(low, high)
    nearby = abs(objective(neighbours)).max(axis=0)
    if ((nearby > 0) & (abs(objective(point[None])) > 30 * nearby)).any():
        raise ValueError(f"the function must be finite, but has a pole near ({show_all(point)})")


def _least_far_out(objective: Objective, low: Floats, high: Floats) -> float:
    """The least of the objective's limits towards the vertices of an endless box."""
    least = np.inf
    for far in (1e150, 1e300, np.inf):
        vertices = np.where(unit_sample(len(low), 1) < 0.5, low, high).clip(-far, far)
        # Functions from `math` raise out here, where NumPy's give nan.
        with contextlib.suppress(ArithmeticError, ValueError):
            least = min(least, objective(vertices).min())
    return least


def _signed_values(
    function: Callable[..., Any], sign: int, low: Floats, high: Floats, points: Floats
) -> Floats:
    """The function's values. Far out in a tail, beyond [low, high], they may overflow."""
    values = call_on_arrays(function, *np.moveaxis(points, -1, 0))
    if not np.isfinite(values).all():
        bad = ~np.isfinite(values) & ((low <= points) & (points <= high)).all(axis=-1)
        if bad.any():
            value, point = show(values[bad][0]), show_all(points[bad][0])
            raise ValueError(f"the function must be finite, but it is {value} at ({point})")
    return np.where(np.isnan(values), np.inf, sign * values)


@attrs.frozen
class Range:
    """The least and greatest value of a function over the cuts of its arguments."""

    function: Callable[..., Any]
    lowest: _Minima = attrs.field(eq=False)
    highest: _Minima = attrs.field(eq=False)

    @classmethod
    def over(cls, function: Callable[..., Any], operands: list[FuzzyNumber]) -> Self:
        bounded = all(operand._is_bounded() for operand in operands)
        levels = _LEVELS if bounded else np.union1d(_LEVELS, _TAIL_LEVELS)
        low, high = np.stack([operand.cut(levels) for operand in operands], axis=-1)
        body = 0 if bounded else len(_TAIL_LEVELS)
        objectives = (partial(_signed_values, function, s, low[body], high[body]) for s in (1, -1))
        with np.errstate(all="ignore"):
            return cls(function, *(_Minima.search(each, low, high) for each in objectives))

    def __call__(self, *cuts: Cut) -> Cuts:
        ends = np.stack(np.broadcast_arrays(*(end for cut in cuts for end in cut)), axis=-1)
        boxes = ends.reshape(-1, 2 * len(cuts))
        lower, upper = np.empty((2, len(boxes)))
        for start in range(0, len(boxes), _BOXES_AT_A_TIME):
            part = slice(start, start + _BOXES_AT_A_TIME)
            low, high = boxes[part, ::2], boxes[part, 1::2]
            lower[part], upper[part] = self.lowest.over(low, high), -self.highest.over(low, high)
        # A value found in a narrow box is also reached in every wider one.
        outward = np.lexsort([*-boxes[:, ::2].T, *boxes[:, 1::2].T])
        lower[outward] = np.minimum.accumulate(lower[outward])
        upper[outward] = np.maximum.accumulate(upper[outward])
        return lower.reshape(ends.shape[:-1]) + 0.0, upper.reshape(ends.shape[:-1]) + 0.0
