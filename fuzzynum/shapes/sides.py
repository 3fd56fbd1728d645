"""The shapes of the sides of an LR number."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple, Self

import attrs
import numpy as np

from fuzzynum import upward
from fuzzynum.numerics.bisection import last_true
from fuzzynum.numerics.quadrature import divergence
from fuzzynum.validation import Floats, call_on_arrays, finite, show, unknown


def _beta(p: float, q: float) -> float:
    """Euler's beta function, for a small p."""
    if p <= 0:
        raise divergence()
    if p == int(p):
        return math.gamma(p) / math.prod(q + i for i in range(int(p)))
    return math.gamma(p) * math.gamma(q) / math.gamma(p + q)


class _Formulas(NamedTuple):
    """A named shape, its inverse, and ∫ α^j · inverse(α)^k dα. Each takes the exponent last."""

    grade: Callable[..., Any]
    distance: Callable[..., Any]
    moment: Callable[..., float]


_NAMED = {
    "linear": _Formulas(
        lambda x, _: 1 - x, lambda alpha, _: 1 - alpha, lambda j, k, _: _beta(j + 1, k + 1)
    ),
    "power": _Formulas(
        lambda x, p: 1 - x**p,
        lambda alpha, p: (1 - alpha) ** (1 / p),
        lambda j, k, p: _beta(j + 1, k / p + 1),
    ),
    "gaussian": _Formulas(
        lambda x, _: np.exp(-x * x / 2),
        lambda alpha, _: np.sqrt(-2 * np.log(alpha)),
        lambda j, k, _: 2 ** (k / 2) * math.gamma(k / 2 + 1) / (j + 1) ** (k / 2 + 1),
    ),
    "cauchy": _Formulas(
        lambda x, _: 1 / (1 + x * x),
        lambda alpha, _: np.sqrt(1 - alpha) / np.sqrt(alpha),
        lambda j, k, _: _beta(j + 1 - k / 2, k / 2 + 1),
    ),
    "exponential": _Formulas(
        lambda x, _: np.exp(-x),
        lambda alpha, _: -np.log(alpha),
        lambda j, k, _: math.gamma(k + 1) / (j + 1) ** (k + 1),
    ),
}
_ROUNDING = 1e-9


def _zero_on_overflow(function: Callable[..., Any], distance: Any) -> Any:
    """Far out in a tail like 2 / (1 + exp(x)), `math` raises where NumPy would give 0."""
    try:
        return function(distance)
    except OverflowError:
        return 0.0


@attrs.frozen(repr=False, getstate_setstate=False)
class Side:
    """How membership falls from 1 with the distance x from the core, counted in spreads.

    | kind | membership |
    |---|---|
    | linear | 1 − x |
    | power | 1 − x^exponent; the exponent is 2 unless given |
    | gaussian | exp(−x²/2), so the spread is the standard deviation |
    | cauchy | 1/(1 + x²) |
    | exponential | exp(−x) |
    | custom | `function(x)`; see `from_function` |

    Attributes:
        kind: One of the names above.
        exponent: The exponent of a power side.
        function: The membership of a custom side.
        inverse: The distance at which a custom side falls to a given level, if known.
        expression: The SymPy expression that a custom side came from, if any.
    """

    kind: str
    exponent: float | None = None
    function: Callable[..., Any] | None = attrs.field(default=None, kw_only=True, eq=False)
    inverse: Callable[..., Any] | None = attrs.field(default=None, kw_only=True, eq=False)
    expression: Any = attrs.field(default=None, kw_only=True, eq=False)
    _source: Any = attrs.field(init=False, default=None)
    _reach: float = attrs.field(init=False, default=math.inf, eq=False)

    def __attrs_post_init__(self) -> None:
        if self.kind == "power":
            exponent = finite(2 if self.exponent is None else self.exponent, "exponent")
            if exponent <= 0:
                raise ValueError(f"exponent must be above 0, not {show(exponent)}")
            object.__setattr__(self, "exponent", exponent)
        elif self.exponent is not None:
            raise ValueError(f"only a power side has an exponent, not a {self.kind} one")
        if self.kind == "custom":
            self._adopt_function()
        elif self.kind not in _NAMED:
            raise unknown("side", self.kind, _NAMED)
        elif self.function or self.inverse:
            raise ValueError(f"only a custom side has a function, not a {self.kind} one")

    @classmethod
    def power(cls, exponent: float) -> Self:
        """The side 1 − x^exponent."""
        return cls("power", finite(exponent, "exponent"))

    @classmethod
    def from_function(
        cls,
        function: Callable[..., Any],
        inverse: Callable[..., Any] | None = None,
        *,
        expression: Any = None,
    ) -> Self:
        """A side of your own: 1 at distance 0, never rising, and falling to 0 or towards it.

        The side ends where the function first reaches 0. Without `inverse`, cuts are found by
        bisection, to the precision of the function's values. Both are checked on a grid.
        """
        return cls("custom", function=function, inverse=inverse, expression=expression)

    def _grade(self, distance: Floats) -> Floats:
        with np.errstate(all="ignore"):
            if self.function is None:
                grades = _NAMED[self.kind].grade(distance, self.exponent)
            else:
                inside = (distance <= self._reach) & np.isfinite(distance)
                function = partial(_zero_on_overflow, self.function)
                grades = inside * call_on_arrays(function, np.where(inside, distance, 0.0))
        return np.asarray(np.fmin(np.fmax(grades, 0.0), 1.0))

    def _distance(self, levels: Floats) -> Floats:
        if self.function is None:
            with np.errstate(divide="ignore"):
                return np.asarray(_NAMED[self.kind].distance(levels, self.exponent))
        positive = np.where(levels > 0, levels, 1.0)
        if self.inverse:
            return np.where(levels > 0, call_on_arrays(self.inverse, positive), self._reach)
        far = min(self._reach, self._first_power_of_two_below(positive.min(initial=1)))
        found = last_true(lambda x: self._grade(x) >= positive, far, levels.shape)
        # A side that leaves 1 smoothly still rounds to 1 for a while. That is not core.
        rounded = (levels == 1) & (self._grade(1.1 * found) > 1 - 1e-14)
        return np.where(levels > 0, np.where(rounded, 0.0, found), self._reach)

    def _moment(self, level_power: int, spread_power: int) -> float:
        return _NAMED[self.kind].moment(level_power, spread_power, self.exponent)

    def _first_power_of_two_below(self, level: float) -> float:
        distance = 1.0
        while distance < 1e300 and self._grade(np.array(distance)) >= level:
            distance *= 2
        return distance

    def _adopt_function(self) -> None:
        if not callable(self.function) or not (self.inverse is None or callable(self.inverse)):
            raise TypeError(f"a side needs functions, not {self.function!r} and {self.inverse!r}")
        source = (self.function, self.inverse) if self.expression is None else self.expression
        object.__setattr__(self, "_source", source)
        if abs((top := float(call_on_arrays(self.function, np.zeros(())))) - 1) > _ROUNDING:
            raise ValueError(f"a side must be 1 at distance 0, not {show(top)}")
        object.__setattr__(self, "_reach", self._find_reach())
        far = min(self._first_power_of_two_below(1e-300), self._reach)
        self._check_on_grid(partial(_zero_on_overflow, self.function), far)

    def _find_reach(self) -> float:
        """Where the side ends. A tail that merely underflows has no end."""
        nearly, at_one = self._grade(np.array([1 - 1e-6, 1]))
        if at_one < 1e-15 and nearly > 100 * at_one:
            return 1.0  # The usual end, though rounding may blur it, as in cos(πx/2).
        far = self._first_power_of_two_below(1e-300)
        if (floor := float(self._grade(np.array(far)))) > 0.002:
            raise ValueError(f"a side must fall towards 0, but stays at {show(floor)}")
        last = last_true(lambda x: self._grade(x) > 0, far, ())
        if self._grade(last) < 1e-290 or floor > 0:
            return math.inf
        # The side ends on `last` if it drops there, and on the next float if it runs out.
        return float(last if self._grade(last) > 1e-3 else np.nextafter(last, math.inf))

    def _check_on_grid(self, function: Callable[..., Any], far: float) -> None:
        distances = np.union1d(np.linspace(0, min(far, 8), 257), np.geomspace(far / 1e6, far, 64))
        grades = call_on_arrays(function, distances[:-1])
        if (rises := ~(np.diff(grades) <= _ROUNDING)).any():
            at = show(distances[1:-1][rises][0])
            raise ValueError(f"a side must be defined and never rise, but fails at distance {at}")
        if self.inverse:
            levels = np.linspace(0, 1, 33)[1:]
            found = self._distance(levels)
            inner, outer = self._grade(found * (1 - 1e-6)), self._grade(found * (1 + 1e-6) + 1e-9)
            if (wrong := ~((inner >= levels - 1e-6) & (outer <= levels + 1e-6))).any():
                at = show(levels[wrong][0])
                raise ValueError(f"the inverse does not undo the side's function at level {at}")

    def __reduce__(self) -> tuple[Any, ...]:
        if self.expression is not None:
            return as_side, (self.expression, "side")
        if self.function:
            return Side.from_function, (self.function, self.inverse)
        return Side, (self.kind, self.exponent)

    def __repr__(self) -> str:
        if self.function:
            return f"Side.from_function({self.expression or self.function!r})"
        return f"Side.power({show(self.exponent)})" if self.exponent else f"Side({self.kind!r})"


def as_side(shape: Any, field: str) -> Side:
    """A side from itself, its name, a function or a SymPy expression."""
    if isinstance(shape, Side):
        return shape
    if isinstance(shape, str):
        if shape not in _NAMED:
            raise unknown(f"{field} side", shape, _NAMED)
        return Side(shape)
    if any(kind.__module__.startswith("sympy.") for kind in type(shape).__mro__):
        return upward.side_from_expression(shape)
    if callable(shape):
        return Side.from_function(shape)
    raise TypeError(f"{field} must be a side's name, a Side or a function, not {shape!r}")
