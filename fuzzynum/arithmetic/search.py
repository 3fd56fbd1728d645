"""The range of any function over nested boxes, by a numerical search."""

import contextlib
import dataclasses
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, Self

import attrs
import numpy as np

from fuzzynum.core.number import FuzzyNumber
from fuzzynum.core.operations import Cut
from fuzzynum.numerics.bisection import EPSILON
from fuzzynum.numerics.box_search import Objective, minimise, unit_sample
from fuzzynum.shapes.trapezoids import interpolate
from fuzzynum.validation import Cuts, Floats, call_on_arrays, result_on_arrays, show, show_all

_LEVELS = np.linspace(0, 1, 33)
_TAIL_LEVELS = 0.5 ** np.array([128, 64, 32, 16, 8])
_BOXES_AT_A_TIME = 1024
_LINES, _POINTS_A_LINE = 400, 5


@dataclasses.dataclass(frozen=True, eq=False)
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
    # 1 or -1 where the objective is known to rise or fall.
    signs: Any = 0

    @classmethod
    def search(cls, objective: Objective, low: Floats, high: Floats, signs: Any) -> Self:
        floor, ceiling = _faces(low, high, signs)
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
        return cls(objective, low, high, np.minimum.accumulate(values[::-1])[::-1], points, signs)

    def over(self, low: Floats, high: Floats) -> Floats:
        around = ((self.low <= low[:, None]) & (high[:, None] <= self.high)).all(axis=2)
        within = ((self.low >= low[:, None]) & (high[:, None] >= self.high)).all(axis=2)
        outer = np.maximum(around.sum(axis=1) - 1, 0)
        inner = len(self.values) - np.maximum(within.sum(axis=1), 1)
        least, most = self.values[outer], self.values[inner]
        found = least.copy()
        if (open_ := least < most).any():
            hints = np.stack([self.points[outer], self.points[inner]], axis=1)[open_]
            boxes = _faces(low[open_], high[open_], self.signs)
            found[open_], _ = minimise(self.objective, *boxes, hints, samples=64, starts=2)
        # Differences of a rounding error would otherwise break the nesting.
        found = np.where(found >= most - 8 * EPSILON * abs(most), most, found)
        return np.asarray(np.where(found <= least + 8 * EPSILON * abs(least), least, found))


def _faces(low: Floats, high: Floats, signs: Any) -> Cuts:
    """The part of each box that is left to search, within the range of floats."""
    floor, ceiling = np.where(signs < 0, high, low), np.where(signs > 0, low, high)
    return floor.clip(-1e300, 1e300), ceiling.clip(-1e300, 1e300)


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
class OnBoxes:
    """The `bounds` of an operation, from a rule that takes the ends as (boxes, operands)."""

    rule: Callable[[Any, Any], Cut]

    def __call__(self, *cuts: Cut) -> Cut:
        ends = np.stack(np.broadcast_arrays(*(end for cut in cuts for end in cut)), axis=-1)
        boxes = ends.reshape(-1, 2 * len(cuts))
        found = self.rule(boxes[:, ::2], boxes[:, 1::2]) if len(boxes) else np.empty((2, 0))
        lower, upper = (end.reshape(ends.shape[:-1]) + 0.0 for end in found)
        return lower, upper


@attrs.frozen
class Range:
    """The least and greatest value of a function over the cuts of its arguments."""

    function: Callable[..., Any]
    lowest: _Minima = attrs.field(eq=False)
    highest: _Minima = attrs.field(eq=False)

    @classmethod
    def search(
        cls, function: Callable[..., Any], operands: Sequence[FuzzyNumber], signs: Sequence[int]
    ) -> Self:
        bounded = all(operand._is_bounded() for operand in operands)
        levels = _LEVELS if bounded else np.union1d(_LEVELS, _TAIL_LEVELS)
        low, high = np.stack([operand.cut(levels) for operand in operands], axis=-1)
        body = 0 if bounded else len(_TAIL_LEVELS)
        with np.errstate(all="ignore"):
            lowest, highest = (
                _Minima.search(
                    partial(_signed_values, function, way, low[body], high[body]),
                    low,
                    high,
                    way * np.array(signs),
                )
                for way in (1, -1)
            )
        return cls(function, lowest, highest)

    def over(self, low: Floats, high: Floats) -> Cuts:
        lower, upper = np.empty((2, len(low)))
        for start in range(0, len(low), _BOXES_AT_A_TIME):
            part = slice(start, start + _BOXES_AT_A_TIME)
            boxes = low[part], high[part]
            lower[part], upper[part] = self.lowest.over(*boxes), -self.highest.over(*boxes)
        return nested(low, high, lower, upper)

    def __call__(self, *cuts: Cut) -> Cuts:
        """What the pickles of earlier releases call."""
        return OnBoxes(self.over)(*cuts)


def nested(low: Floats, high: Floats, lower: Floats, upper: Floats) -> Cuts:
    """A value found in a narrow box is also reached in every wider one."""
    outward = np.lexsort([*-low.T, *high.T])
    lower[outward] = np.minimum.accumulate(lower[outward])
    upper[outward] = np.maximum.accumulate(upper[outward])
    return lower, upper


def apparent_signs(
    function: Callable[..., Any], operands: Sequence[FuzzyNumber], signs: tuple[int, ...]
) -> tuple[int, ...]:
    """The direction of every argument, if lines through the boxes all agree on it; else `signs`.

    The full search takes up to a million values, which is too many to ask for one at a time.
    A function that takes arrays is spared this guess.
    """
    if not all(operand._is_bounded() for operand in operands):
        return signs
    random, rows = np.random.default_rng(0), np.arange(_LINES)
    levels = random.uniform(-1, 1, _LINES).clip(0, 1)
    low, high = np.stack([operand.cut(levels) for operand in operands], axis=-1)[:, :, None]
    if result_on_arrays(function, *low[:2, 0].T) is not None:
        return signs
    # Half of the lines are edges of their box, and each runs along an axis that is left open.
    shares = random.random((_LINES, 1, len(signs))).repeat(_POINTS_A_LINE, axis=1)
    shares[::2] = shares[::2].round()
    axes = random.permutation(np.resize(np.flatnonzero(np.equal(signs, 0)), _LINES))
    inner = np.sort(random.random((_LINES, _POINTS_A_LINE - 2)))
    shares[rows, :, axes] = np.column_stack([np.zeros(_LINES), inner, np.ones(_LINES)])
    points = interpolate(low, high, shares)
    values = _signed_values(function, 1, points, points, points)
    rises, noise = np.diff(values), 8 * EPSILON * abs(values[:, 1:])
    up, down = (set(axes[(way * rises > noise).any(axis=1)].tolist()) for way in (1, -1))
    unseen = {axis for axis in set(axes.tolist()) - up - down if (low < high)[..., axis].any()}
    if up & down or unseen or len(signs) > _LINES // 10:
        return signs
    return tuple(sign or (-1 if axis in down else 1) for axis, sign in enumerate(signs))
