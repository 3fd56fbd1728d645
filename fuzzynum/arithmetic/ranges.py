"""The rules by which `extend` finds a function's range over boxes, one box a row."""

import collections
import functools
from collections.abc import Callable
from typing import Any

import attrs
import numpy as np

from fuzzynum.arithmetic.search import Range, apparent_signs, nested
from fuzzynum.core.number import FuzzyNumber
from fuzzynum.numerics.bisection import EPSILON
from fuzzynum.validation import Cuts, Floats, call_at_points, call_on_arrays, show, show_all

# Up to this many boxes, finding out whether a function takes arrays is not worth a call.
_FEW_BOXES = 128
# How far a function's own rounding, or a root finder's tolerance, may go against its direction.
_NOISE = 1e-9
_REMEMBERED = 64


@attrs.frozen
class Monotone:
    """Two opposite vertices of each box, for a function that rises or falls in every argument."""

    function: Callable[..., Any]
    signs: tuple[int, ...]

    def __call__(self, low: Floats, high: Floats) -> Cuts:
        rising = np.array(self.signs) > 0
        lower, upper = self._at(np.where(rising, low, high)), self._at(np.where(rising, high, low))
        _require_below(lower, upper, "the lower end of a cut is above its upper end")
        return np.minimum(lower, upper), np.maximum(lower, upper)

    def _at(self, points: Floats) -> Floats:
        call = call_on_arrays if len(points) > _FEW_BOXES else call_at_points
        values, endless = call(self.function, *points.T), np.isinf(points).any(axis=1)
        for at in np.flatnonzero(np.isnan(values) | (np.isinf(values) & ~endless)):
            if np.isinf(points[at]).any():  # A limit such as ∞/∞.
                values[at] = self._at(points[at, None].clip(-1e150, 1e150))[0]
            else:
                value, point = show(values[at]), show_all(points[at])
                raise ValueError(f"the function must be finite, but it is {value} at ({point})")
        return values


def _require_below(lower: Floats, upper: Floats, fault: str) -> None:
    noise = _NOISE * np.max(abs(upper), initial=0, where=np.isfinite(upper))
    for at in np.flatnonzero(lower > upper + noise)[:1]:
        raise ValueError(
            f"the function does not rise and fall as monotone= says: {fault}, "
            f"as {show(lower[at])} is above {show(upper[at])}"
        )


@attrs.frozen(slots=False)
class Unverified:
    """The vertices that the signs point to, or a search where they leave it open."""

    function: Callable[..., Any]
    signs: tuple[int, ...]
    operands: tuple[FuzzyNumber, ...] = attrs.field(eq=False)
    # The widest and the narrowest box so far, and their cuts.
    _seen: list[Floats] = attrs.field(factory=list, eq=False)

    def __call__(self, low: Floats, high: Floats) -> Cuts:
        lower, upper = self._rule(low, high)
        if all(self.signs):
            rows = np.vstack([*self._seen, np.column_stack([-low, high, lower, upper])])
            rows = rows[np.lexsort(rows.T[:-2])]
            for wide, narrow in ((rows[1:, -2], rows[:-1, -2]), (rows[:-1, -1], rows[1:, -1])):
                _require_below(wide, narrow, "a cut reaches beyond one at a lower level")
            self._seen[:] = rows[[0, -1]]
        return nested(low, high, lower, upper)

    @functools.cached_property
    def _rule(self) -> Callable[[Floats, Floats], Cuts]:
        signs = self.signs
        if not all(signs):
            signs = apparent_signs(self.function, self.operands, signs)
        if all(signs):
            return Monotone(self.function, signs)
        return Range.search(self.function, self.operands, signs).over


@attrs.frozen(getstate_setstate=False)
class Verified:
    """Branch and bound in interval arithmetic."""

    function: Callable[..., Any]
    operands: tuple[FuzzyNumber, ...] = attrs.field(eq=False)

    def __call__(self, low: Floats, high: Floats) -> Cuts:
        if np.isinf([low, high]).any():
            raise ValueError("cannot verify the cut: that of an argument is unbounded")
        # The arguments' own cuts are rounded too, but never their supports.
        least, most = np.transpose([operand.support for operand in self.operands])
        low = np.maximum(low - _rounding(low, least), least)
        high = np.minimum(high + _rounding(high, most), most)
        lower, upper = np.empty((2, len(low)))
        for row in np.argsort((low - high).sum(axis=1)):
            box = tuple(zip(low[row].tolist(), high[row].tolist(), strict=True))
            lower[row], upper[row] = self._least(1, box), 0.0 - self._least(-1, box)
        return lower, upper

    @functools.cached_property
    def _work(self) -> tuple[Any, dict[int, Any]]:
        from fuzzynum.numerics.intervals import Trace

        solved = {sign: collections.deque[Any](maxlen=_REMEMBERED) for sign in (1, -1)}
        return Trace(self.function, len(self.operands)), solved

    def _least(self, sign: int, box: Any) -> float:
        from fuzzynum.numerics.branch_and_bound import Minimum

        trace, solved = self._work
        for other, point, bound in solved[sign]:
            if _holds(other, box) and _holds(box, zip(point, point, strict=True)):
                return float(bound)
        found = Minimum(trace, sign, box)
        # Any bound on a wider box is one here too, and a lower one stays true: so cuts nest.
        bound = max([found.bound, *(b for other, _, b in solved[sign] if _holds(other, box))])
        bound = min([bound, *(b for other, _, b in solved[sign] if _holds(box, other))])
        solved[sign].append((box, found.point, bound))
        return float(bound)

    def __reduce__(self) -> tuple[Any, ...]:
        return Verified, (self.function, self.operands)


def _rounding(ends: Floats, support: Floats) -> Any:
    return 4 * EPSILON * (abs(ends) + np.where(np.isinf(support), 0, abs(support)))


def _holds(outer: Any, inner: Any) -> bool:
    return all(a <= c and d <= b for (a, b), (c, d) in zip(outer, inner, strict=True))
