"""Interval arithmetic: what each operation does to the cuts of its operands at one level.

Cuts are pairs of arrays, or of floats. Callers silence NumPy's floating-point warnings.
"""

import math
from collections.abc import Callable, Sequence
from functools import partial, reduce
from typing import Any, TypeAlias

import attrs
import numpy as np

from fuzzynum.validation import Ends, first_index, place, show, show_all

Cut: TypeAlias = tuple[Any, Any]


class ZeroInSupportError(ZeroDivisionError, ValueError):
    """A divisor's support holds zero."""


@attrs.frozen
class Operation:
    """A real function, extended to intervals.

    Attributes:
        name: NumPy's name for the function, or "extend".
        bounds: The cut of the result, from the cuts of the operands.
        template: How to write it in Python, with `{}` for each operand.
        check: Raises unless the function is defined on all of the operands' supports.
        is_polygonal: Whether straight sides give straight pieces, told which operands are
            plain intervals.
        switches: For a polygonal result, values whose changes of sign mark its kinks, from
            the same flags and the cuts.
        float_bounds: A quicker `bounds` for Python floats.
    """

    name: str
    bounds: Callable[..., Cut]
    template: str
    check: Callable[..., None] = lambda *supports: None
    is_polygonal: Callable[..., Any] = lambda *flat: reduce(np.logical_and, flat)
    switches: Callable[..., Sequence[Any]] = lambda flat, *cuts: ()
    float_bounds: Callable[..., Ends] | None = None

    def on_floats(self, *cuts: Ends) -> Ends:
        if self.float_bounds:
            return self.float_bounds(*cuts)
        with np.errstate(all="ignore"):
            lower, upper = self.bounds(*cuts)
        return float(lower), float(upper)

    def __reduce__(self) -> tuple[Any, ...]:
        if self.name in OPERATIONS:
            return _named, (self.name,)
        return Operation, (self.name, self.bounds, self.template)


def _named(name: str) -> Operation:
    return OPERATIONS[name]


def _refuse(bad: Any, support: Cut, message: str, error: type[Exception] = ValueError) -> None:
    if bad is not False and np.any(bad):
        index = first_index(bad)
        ends = show_all(np.broadcast_to(end, np.shape(bad))[index] for end in support)
        where = f" in {place('cell ', index)}" if index else ""
        raise error(f"{message}: the support is [{ends}]{where}")


def _holds_zero(x: Cut) -> Any:
    return (x[0] <= 0) & (x[1] >= 0)


def _add(x: Cut, y: Cut) -> Cut:
    return x[0] + y[0], x[1] + y[1]


def _subtract(x: Cut, y: Cut) -> Cut:
    return x[0] - y[1], x[1] - y[0]


def _negate(x: Cut) -> Cut:
    return -x[1], -x[0]


def _at_vertices(function: np.ufunc, x: Cut, y: Cut) -> list[Any]:
    return [function(left, right) for left in x for right in y]


def _hull(function: np.ufunc, x: Cut, y: Cut) -> Cut:
    """The range over the four vertices, less those like ∞/∞, whose limits the others cover."""
    values = _at_vertices(function, x, y)
    return reduce(np.fmin, values), reduce(np.fmax, values)


def _vertex_gaps(function: np.ufunc, flat: Sequence[Any], x: Cut, y: Cut) -> list[Any]:
    """Gaps between the vertices that compete for an end, when one operand is a plain interval.

    Those are opposite vertices if the interval has values of both signs, and neighbours if not.
    """
    a, b, c, d = _at_vertices(function, x, y)
    mixed = (flat[0] & (x[0] < 0) & (x[1] > 0)) | (flat[1] & (y[0] < 0) & (y[1] > 0))
    opposite = [np.where(mixed, gap, 0.0) for gap in (a - d, b - c)]
    return opposite + [np.where(mixed, 0.0, gap) for gap in (a - b, c - d, a - c, b - d)]


def _multiply(x: Cut, y: Cut) -> Cut:
    lower, upper = _hull(np.multiply, x, y)
    if (zero_times_line := np.isnan(lower)).any():
        return np.where(zero_times_line, 0.0, lower), np.where(zero_times_line, 0.0, upper)
    return lower, upper


def _multiply_floats(x: Ends, y: Ends) -> Ends:
    (a, b), (c, d) = x, y
    if a > 0 and c > 0:
        return a * c, b * d
    products = (a and c and a * c, a and d and a * d, b and c and b * c, b and d and b * d)
    return min(products), max(products)


def _divide_floats(x: Ends, y: Ends) -> Ends:
    quotients = [q for top in x for bottom in y if not math.isnan(q := top / bottom)]
    return min(quotients, default=math.nan), max(quotients, default=math.nan)


def _check_divisor(_: Cut, y: Cut) -> None:
    message = "cannot divide by a number whose support holds zero"
    _refuse(_holds_zero(y), y, message, ZeroInSupportError)


def _power(x: Cut, y: Cut) -> Cut:
    lower, upper = _hull(np.power, x, y)
    return np.where(_holds_zero(x) & (y[0] > 0), np.minimum(lower, 0), lower), upper


def _check_power(x: Cut, y: Cut) -> None:
    whole = (y[0] == y[1]) & (np.floor(y[0]) == y[0])
    message = "cannot raise a number whose support holds zero to a negative power"
    _refuse(_holds_zero(x) & (y[0] < 0), x, message, ZeroInSupportError)
    _refuse((x[0] < 0) & ~whole, x, "negative values have only crisp, whole powers")
    message = "cannot raise a number whose support holds zero to a fuzzy power that reaches zero"
    _refuse(_holds_zero(x) & (y[0] == 0) & (y[1] > 0), x, message)


def _absolute(x: Cut) -> Cut:
    return np.maximum(np.maximum(x[0], -x[1]), 0), np.maximum(-x[0], x[1])


def _reaches(x: Cut, phase: float, period: float) -> Any:
    return np.ceil((x[0] - phase) / period) <= np.floor((x[1] - phase) / period)


def _wave(function: np.ufunc, crest: float, x: Cut) -> Cut:
    first, last, wide = function(x[0]), function(x[1]), x[0] < x[1]
    return (
        np.where(wide & _reaches(x, crest + math.pi, math.tau), -1.0, np.minimum(first, last)),
        np.where(wide & _reaches(x, crest, math.tau), 1.0, np.maximum(first, last)),
    )


def _check_tangent(x: Cut) -> None:
    _refuse(_reaches(x, math.pi / 2, math.pi), x, "tan has a pole in the support")


def _function(name: str, bounds: Callable[..., Cut], **rules: Any) -> Operation:
    return Operation(name, bounds, f"np.{name}({{}})", **rules)


def _monotone(
    function: np.ufunc, low: float = -math.inf, high: float = math.inf, *, poles: bool = False
) -> Operation:
    """A function that rises or falls on [low, high], or strictly inside if it has poles there."""

    def bounds(x: Cut) -> Cut:
        first, last = function(x[0]), function(x[1])
        return np.minimum(first, last), np.maximum(first, last)

    def check(x: Cut) -> None:
        outside = (x[0] < low) | (x[1] > high)
        if poles:
            outside |= (x[0] == low) | ((x[1] == high) & (high < math.inf))
        domain = f"{'strictly ' * poles}between {show(low)} and {show(high)}"
        _refuse(outside, x, f"{function.__name__} needs values {domain}")

    return _function(function.__name__, bounds, check=check)


def _always(*flat: Any) -> bool:
    return True


def _extreme(function: np.ufunc) -> Operation:
    return Operation(
        function.__name__,
        lambda x, y: (function(x[0], y[0]), function(x[1], y[1])),
        f"{function.__name__}({{}}, {{}})",
        is_polygonal=_always,
        switches=lambda flat, x, y: (x[0] - y[0], x[1] - y[1]),
    )


ADD = Operation("add", _add, "({} + {})", is_polygonal=_always, float_bounds=_add)
SUBTRACT = Operation(
    "subtract", _subtract, "({} - {})", is_polygonal=_always, float_bounds=_subtract
)
NEGATIVE = Operation("negative", _negate, "(-{})", is_polygonal=_always, float_bounds=_negate)
MULTIPLY = Operation(
    "multiply",
    _multiply,
    "({} * {})",
    is_polygonal=lambda x_flat, y_flat: x_flat | y_flat,
    switches=partial(_vertex_gaps, np.multiply),
    float_bounds=_multiply_floats,
)
DIVIDE = Operation(
    "divide",
    partial(_hull, np.divide),
    "({} / {})",
    check=_check_divisor,
    is_polygonal=lambda x_flat, y_flat: y_flat,
    switches=partial(_vertex_gaps, np.divide),
    float_bounds=_divide_floats,
)
POWER = Operation("power", _power, "({} ** {})", check=_check_power)
ABSOLUTE = Operation(
    "absolute",
    _absolute,
    "abs({})",
    is_polygonal=_always,
    switches=lambda flat, x: (*x, x[0] + x[1]),
)
MINIMUM = _extreme(np.minimum)
MAXIMUM = _extreme(np.maximum)

OPERATIONS = {
    operation.name: operation
    for operation in (
        *(ADD, SUBTRACT, NEGATIVE, MULTIPLY, DIVIDE, POWER, ABSOLUTE, MINIMUM, MAXIMUM),
        *map(_monotone, (np.exp, np.exp2, np.expm1, np.cbrt)),
        *map(_monotone, (np.sinh, np.tanh, np.arctan, np.arcsinh)),
        *(_monotone(log, 0, poles=True) for log in (np.log, np.log2, np.log10)),
        _monotone(np.log1p, -1, poles=True),
        _monotone(np.sqrt, 0),
        _monotone(np.arcsin, -1, 1),
        _monotone(np.arccos, -1, 1),
        _monotone(np.arccosh, 1),
        _monotone(np.arctanh, -1, 1, poles=True),
        _function("sin", partial(_wave, np.sin, math.pi / 2)),
        _function("cos", partial(_wave, np.cos, 0.0)),
        _function("tan", _monotone(np.tan).bounds, check=_check_tangent),
        _function("cosh", lambda x: tuple(map(np.cosh, _absolute(x)))),
    )
}
