"""A function's values and slopes over a box, in mpmath's outward-rounded interval arithmetic.

The function is called once, on stand-ins that record what it does.
"""

import math
import operator
import sys
from collections.abc import Callable, Sequence
from typing import Any, NoReturn

import numpy as np
from mpmath import libmp
from mpmath.ctx_iv import MPIntervalContext

from fuzzynum.validation import Ends, finite

iv = MPIntervalContext()
iv.prec = 100
_ZERO, _ONE, _MINUS_ONE = map(iv.mpf, (0, 1, -1))
_ANYTHING = iv.mpf([-math.inf, math.inf])
# Beyond this an exponential has left the floats far behind, and only takes time.
_LARGEST_EXPONENT = 1e4


class UndefinedError(ValueError):
    """A step of the function may be undefined somewhere in the box."""


def interval(lower: float, upper: float) -> Any:
    return iv.make_mpf((libmp.from_float(lower), libmp.from_float(upper)))


def ends(x: Any) -> Ends:
    """The interval's ends, rounded outward to floats."""
    lower, upper = x._mpi_
    return _rounded_down(lower), 0.0 - _rounded_down(libmp.mpf_neg(upper))


def _rounded_down(end: Any) -> float:
    value: float = libmp.to_float(end, rnd=libmp.round_floor)
    if abs(value) < sys.float_info.min:  # Down here, mpmath does not round as it is told.
        return -sys.float_info.min if libmp.mpf_sign(end) < 0 else 0.0
    return min(value, sys.float_info.max)


def signs(x: Any) -> tuple[int, int]:
    """The signs of the interval's ends."""
    lower, upper = x._mpi_
    return libmp.mpf_sign(lower), libmp.mpf_sign(upper)


def _require(holds: bool, what: str) -> None:
    if not holds:
        raise UndefinedError(what)


def _divide(x: Any, y: Any) -> Any:
    _require(abs(sum(signs(y))) == 2, "divides by zero")
    return x / y


def _log(x: Any) -> Any:
    _require(signs(x)[0] > 0, "takes the logarithm of zero or less")
    return iv.log(x)


def _exp(x: Any) -> Any:
    lower, upper = ends(x)
    _require(upper < _LARGEST_EXPONENT, "overflows")
    if lower > -_LARGEST_EXPONENT:
        return iv.exp(x)
    return iv.mpf([0, iv.exp(max(upper, -_LARGEST_EXPONENT)).b])


def _power(x: Any, y: Any) -> Any:
    lower, upper = ends(y)
    if lower == upper and lower.is_integer():
        whole = iv.make_mpf(libmp.mpi_pow_int(x._mpi_, int(abs(lower)), iv.prec))
        return whole if lower >= 0 else _divide(_ONE, whole)
    if x.a == 0 and lower > 0:
        return iv.mpf([0, _power(x.b, y).b]) if x.b > 0 else x
    _require(x.a > 0, "takes a fractional power of zero or less")
    return iv.sqrt(x) if lower == upper == 0.5 else _exp(y * iv.log(x))


def _tan(x: Any) -> Any:
    _require(0 not in iv.cos(x), "has a pole of tan")
    return iv.tan(x)


def _maximum(x: Any, y: Any) -> Any:
    return iv.mpf([max(x.a, y.a), max(x.b, y.b)])


def _step(x: Any) -> Any:
    """The slopes of max(x, 0), on both sides of a kink that the interval only touches."""
    return iv.mpf(1 if x.a > 0 else 0 if x.b < 0 else [0, 1])


def _power_slope(x: Any, y: Any, _: Any) -> Any:
    if signs(x)[0] == 0 and 0 < y.a < 1:
        return iv.mpf([0, math.inf])
    return y * _power(x, y - _ONE)


# Each step's value, and its slope in each operand, from the operands and that value.
_STEPS: dict[str, tuple[Callable[..., Any], ...]] = {
    "add": (operator.add, lambda x, y, z: _ONE, lambda x, y, z: _ONE),
    "subtract": (operator.sub, lambda x, y, z: _ONE, lambda x, y, z: _MINUS_ONE),
    "multiply": (operator.mul, lambda x, y, z: y, lambda x, y, z: x),
    "divide": (_divide, lambda x, y, z: _ONE / y, lambda x, y, z: -z / y),
    "power": (_power, _power_slope, lambda x, y, z: z * _log(x)),
    "maximum": (_maximum, lambda x, y, z: _step(x - y), lambda x, y, z: 1 - _step(x - y)),
    "absolute": (abs, lambda x, z: 2 * _step(x) - 1),
    "exp": (_exp, lambda x, z: z),
    "log": (_log, lambda x, z: 1 / x),
    "sin": (iv.sin, lambda x, z: iv.cos(x)),
    "cos": (iv.cos, lambda x, z: -iv.sin(x)),
    "tan": (_tan, lambda x, z: 1 + z**2),
    "arctan": (lambda x: iv.atan2(x, 1), lambda x, z: 1 / (1 + x**2)),
}
# `x ** 0` is a traced 1, so that constants such as log 2 are intervals too.
_REWRITTEN: dict[str, Callable[..., Any]] = {
    "positive": lambda x: x,
    "negative": lambda x: 0 - x,
    "fabs": abs,
    "square": lambda x: x**2,
    "sqrt": lambda x: x**0.5,
    "reciprocal": lambda x: 1 / x,
    "float_power": operator.pow,
    "hypot": lambda x, y: (x**2 + y**2) ** 0.5,
    "fmax": np.maximum,
    **dict.fromkeys(("minimum", "fmin"), lambda x, y: -np.maximum(-x, -y)),
    "exp2": lambda x: 2**x,
    "expm1": lambda x: np.exp(x) - 1,
    "log1p": lambda x: np.log(1 + x),
    "log2": lambda x: np.log(x) / np.log(2 * x**0),
    "log10": lambda x: np.log(x) / np.log(10 * x**0),
    "sinh": lambda x: (np.exp(x) - np.exp(-x)) / 2,
    "cosh": lambda x: (np.exp(x) + np.exp(-x)) / 2,
    "tanh": lambda x: 1 - 2 / (np.exp(2 * x) + 1),
    "arcsin": lambda x: 2 * np.arctan(x / (1 + (1 - x**2) ** 0.5)),
    "arccos": lambda x: 2 * np.arctan(x**0) - np.arcsin(x),
    "arcsinh": lambda x: np.log(x + (x**2 + 1) ** 0.5),
    "arccosh": lambda x: np.log(x + (x**2 - 1) ** 0.5),
    "arctanh": lambda x: np.log(2 / (1 - x) - 1) / 2,
}


def _operator(name: str, way: int = 1) -> Callable[..., Any]:
    return lambda *operands: operands[0].trace.record(name, *operands[::way])


class _Value:
    """Stands in for an argument of the function, or for something computed from them."""

    def __init__(self, trace: "Trace", position: int) -> None:
        self.trace, self.position = trace, position

    __add__, __radd__ = _operator("add"), _operator("add", -1)
    __sub__, __rsub__ = _operator("subtract"), _operator("subtract", -1)
    __mul__, __rmul__ = _operator("multiply"), _operator("multiply", -1)
    __truediv__, __rtruediv__ = _operator("divide"), _operator("divide", -1)
    __pow__, __rpow__ = _operator("power"), _operator("power", -1)
    __neg__, __pos__, __abs__ = map(_operator, ("negative", "positive", "absolute"))

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        if method == "__call__" and not options:
            return self.trace.record(ufunc.__name__, *inputs)
        return getattr(ufunc, method)(*map(np.asarray, inputs), **options)

    def __getattr__(self, name: str) -> Any:
        """NumPy applies `exp` to an array of objects by calling `.exp()` on each."""
        if name not in _STEPS and name not in _REWRITTEN:
            raise AttributeError(name)
        return lambda *others: self.trace.record(name, self, *others)

    def _refuse(self, *_: object) -> NoReturn:
        raise TypeError(
            "verified=True follows operators and NumPy's functions, but not comparisons or "
            "conversions to float: write np.exp for math.exp, and np.maximum for max or an if"
        )

    __float__ = __int__ = __bool__ = __lt__ = __le__ = __gt__ = __ge__ = __eq__ = __ne__ = _refuse


class Trace:
    """The steps of a function. Its arguments come first among the values."""

    def __init__(self, function: Callable[..., Any], count: int) -> None:
        self._count = count
        # The position of each step: a name and those of its operands, or a constant and none.
        self._steps: dict[tuple[Any, tuple[int, ...]], int] = {}
        result = function(*(_Value(self, position) for position in range(count)))
        self._result = self._position(result, "the function's result")

    def record(self, name: str, *operands: Any) -> Any:
        if any(isinstance(each, np.ndarray | list | tuple) and np.ndim(each) for each in operands):
            each_cell = np.frompyfunc(lambda *cells: self.record(name, *cells), len(operands), 1)
            return each_cell(*map(np.asarray, operands))
        inputs = tuple(self._position(each, f"an operand of {name}") for each in operands)
        if name == "multiply" and inputs[0] == inputs[1]:
            return _Value(self, inputs[0]) ** 2
        if name in _REWRITTEN:
            return _REWRITTEN[name](*(_Value(self, position) for position in inputs))
        if name not in _STEPS:
            raise TypeError(f"verified=True has no interval form of numpy.{name}")
        return _Value(self, self._add((name, inputs)))

    def _add(self, step: tuple[Any, tuple[int, ...]]) -> int:
        return self._steps.setdefault(step, self._count + len(self._steps))

    def _position(self, value: Any, field: str) -> int:
        if isinstance(value, np.ndarray) and not value.ndim:
            value = value.item()
        if isinstance(value, _Value):
            return value.position
        rounded = finite(value, field)
        exact = rounded == (int(value) if isinstance(value, np.integer) else value)
        around = [math.nextafter(rounded, way) for way in (-math.inf, math.inf)]
        return self._add((iv.mpf(rounded if exact else around), ()))

    def over(self, box: Sequence[Ends]) -> tuple[Any, list[Any]]:
        """An interval that holds the function's values in the box, and those of every step."""
        values = [interval(*side) for side in box]
        for step, inputs in self._steps:
            values.append(_STEPS[step][0](*[values[at] for at in inputs]) if inputs else step)
        return values[self._result], values

    def slopes(self, values: Sequence[Any], axes: Sequence[int]) -> list[Any]:
        """Intervals that hold the slope in some arguments, from the steps' values over a box."""
        varying = set(axes)
        for (_, inputs), position in self._steps.items():
            if not varying.isdisjoint(inputs):
                varying.add(position)
        slopes: dict[int, Any] = {self._result: _ONE}
        for (name, inputs), position in reversed(self._steps.items()):
            if not inputs or position not in slopes:
                continue
            known = [values[at] for at in (*inputs, position)]
            for at, slope in zip(inputs, _STEPS[name][1:], strict=True):
                if at in varying:
                    try:
                        factor = slope(*known)
                    except UndefinedError:
                        factor = _ANYTHING
                    share = slopes[position] if factor is _ONE else slopes[position] * factor
                    slopes[at] = slopes[at] + share if at in slopes else share
        return [slopes.get(axis, _ZERO) for axis in axes]
