"""A proved lower bound on a function over a box, as close as splitting the box can bring it."""

import heapq
import math
from typing import Any, TypeAlias

from fuzzynum.numerics.bisection import EPSILON
from fuzzynum.numerics.intervals import Trace, UndefinedError, ends, interval, signs
from fuzzynum.validation import Ends, show, show_all

Box: TypeAlias = tuple[Ends, ...]

# The gap that may remain, as a share of the spread of the function's values. The fine one keeps
# rankings smooth; the coarse one is for functions that are least along a whole curve.
_FINE_GAP, _FINE_BOXES = 1e-13, 1_000
_COARSE_GAP, _MOST_BOXES = 1e-6, 20_000
_NARROWEST = 1e-13


class Minimum:
    """The least value of `sign` times a function over a box.

    Attributes:
        bound: No value in the box is less.
        point: Where a value within the gap of that bound is reached.
    """

    def __init__(self, trace: Trace, sign: int, box: Box) -> None:
        self._trace, self._sign, self._box = trace, sign, box
        self._best, self._worst, self._count = math.inf, -math.inf, 0
        # Each open box's bound, its age negated, the box, and the axis to split it on.
        self._open: list[tuple[float, int, Box, int | None]] = []
        self.point: tuple[float, ...] = ()
        self._visit(box)
        while not self._within(_FINE_GAP if self._count < _FINE_BOXES else _COARSE_GAP):
            _, _, part, axis = self._open[0]
            if axis is None or self._count > _MOST_BOXES:
                if self._within(_COARSE_GAP, of_size=_COARSE_GAP):
                    break
                raise self._failure()
            heapq.heappop(self._open)
            (low, high), middle = part[axis], _middle(part[axis])
            for half in ((low, middle), (middle, high)):
                self._visit((*part[:axis], half, *part[axis + 1 :]))
        self.bound = self._open[0][0]

    def _within(self, share: float, of_size: float = 4 * EPSILON) -> bool:
        gap = share * (self._worst / 2 - self._best / 2) + of_size * abs(self._best)
        return self._open[0][0] >= self._best - gap

    def _visit(self, box: Box) -> None:
        self._count += 1
        try:
            bound, box, doubts = self._enclose(box)
        except UndefinedError as error:
            centre = tuple(map(_middle, box))
            self._value_at(centre)
            bound, doubts = -math.inf, self._shares(box)
            if max(doubts) < _NARROWEST:
                raise ValueError(
                    f"cannot verify the cut: near ({show_all(centre)}), interval arithmetic "
                    f"cannot rule out that the function {error}"
                ) from None
        axes = [axis for axis, side in enumerate(box) if side[0] < _middle(side) < side[1]]
        axis = max(axes, key=doubts.__getitem__, default=None)
        heapq.heappush(self._open, (bound, -self._count, box, axis))

    def _enclose(self, box: Box) -> tuple[float, Box, list[float]]:
        """A bound, the face that holds the least value, and how much doubt each axis adds."""
        value, steps = self._trace.over(box)
        axes = [axis for axis, (low, high) in enumerate(box) if low < high]
        slopes = [self._sign * slope for slope in self._trace.slopes(steps, axes)]
        face, doubts = list(box), [0.0] * len(box)
        for axis, (least, most) in zip(axes, map(signs, slopes), strict=True):
            if least >= 0 or most <= 0:
                end = 0 if least >= 0 else 1
                if least == most != 0 and box[axis][end] != self._box[axis][end]:
                    return math.inf, box, doubts  # It goes on falling in the next box.
                face[axis] = (box[axis][end],) * 2
        if tuple(face) != box:
            return self._enclose(tuple(face))
        centre = tuple(map(_middle, box))
        by_slopes = self._value_at(centre)
        for axis, slope in zip(axes, slopes, strict=True):
            change = slope * (interval(*box[axis]) - centre[axis])
            by_slopes, doubts[axis] = by_slopes + change, ends(abs(change))[1]
        bound = max(ends(self._sign * value)[0], ends(by_slopes)[0])
        return bound, box, doubts if math.isfinite(sum(doubts)) else self._shares(box)

    def _shares(self, box: Box) -> list[float]:
        sides = zip(box, self._box, strict=True)
        return [(b - a) / (d - c) if c < d else 0.0 for (a, b), (c, d) in sides]

    def _value_at(self, point: tuple[float, ...]) -> Any:
        try:
            value = self._sign * self._trace.over([(at, at) for at in point])[0]
            if math.isinf(sum(map(abs, reached := ends(value))) / 2):
                raise UndefinedError("overflows")
        except UndefinedError as error:
            raise ValueError(
                f"cannot verify the cut: the function {error} at ({show_all(point)})"
            ) from None
        if reached[1] < self._best:
            self._best, self.point = reached[1], point
        self._worst = max(self._worst, reached[1])
        return value

    def _failure(self) -> ValueError:
        low, high = sorted(self._sign * end for end in (self._open[0][0], self._best))
        return ValueError(
            f"cannot verify the cut: after {self._count:,} boxes, its "
            f"{'lower' if self._sign > 0 else 'upper'} end is known only to lie between "
            f"{show(low)} and {show(high)}; a formula that repeats its arguments less may do better"
        )


def _middle(side: Ends) -> float:
    return side[0] if side[0] == side[1] else side[0] / 2 + side[1] / 2
