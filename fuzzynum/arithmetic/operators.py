"""Sends operators and NumPy's functions to the arithmetic of numbers or of arrays."""

import math
from collections.abc import Callable
from functools import partial, reduce
from typing import Any

import numpy as np

from fuzzynum import upward
from fuzzynum.arrays.array import FuzzyArray, number_or_array
from fuzzynum.arrays.cell_arithmetic import combine_cells
from fuzzynum.arrays.cells import CornerCells
from fuzzynum.arrays.operands import as_cells
from fuzzynum.core.base import Fuzzy
from fuzzynum.core.compound import Compound
from fuzzynum.core.number import FuzzyNumber
from fuzzynum.core.operations import MULTIPLY, OPERATIONS
from fuzzynum.shapes.closed_forms import combine
from fuzzynum.shapes.trapezoids import as_any_number
from fuzzynum.validation import is_cvxpy, is_pandas, is_real

_REWRITTEN: dict[str, Callable[..., Any]] = {
    "positive": lambda x: x,
    "fabs": abs,
    "square": lambda x: x**2,
    "reciprocal": lambda x: 1 / x,
    "float_power": lambda x, y: operate("power", x, y),
    "fmin": lambda x, y: minimum(x, y),
    "fmax": lambda x, y: maximum(x, y),
    "hypot": lambda x, y: np.sqrt(np.square(x) + np.square(y)),
    **dict.fromkeys(("deg2rad", "radians"), lambda x: x * (math.pi / 180)),
    **dict.fromkeys(("rad2deg", "degrees"), lambda x: x * (180 / math.pi)),
}
_COMPARISONS = ("equal", "not_equal", "less", "less_equal", "greater", "greater_equal")


def operate(name: str, *operands: Any) -> Any:
    """The named operation's result, or NotImplemented if an operand is of a foreign type."""
    operation = OPERATIONS[name]
    if all(isinstance(x, FuzzyNumber | Compound) or is_real(x) for x in operands):
        return combine(operation, *[as_any_number(x, "an operand") for x in operands])
    # Beside a single number, (1, 2, 3) is as likely to mean a triangle as an array.
    sequences = (list, tuple) if any(isinstance(x, FuzzyArray) for x in operands) else ()
    if all(isinstance(x, (Fuzzy, np.ndarray, *sequences)) or is_real(x) for x in operands):
        return number_or_array(combine_cells(operation, *map(as_cells, operands)))
    return upward.compose(name, *operands) if any(map(is_cvxpy, operands)) else NotImplemented


def call_ufunc(ufunc: np.ufunc, *inputs: Any) -> Any:
    name = ufunc.__name__
    if name in OPERATIONS:
        return operate(name, *inputs)
    if name in _REWRITTEN:
        return _REWRITTEN[name](*inputs)
    if name in _COMPARISONS:
        return _compare_cells(ufunc, *inputs)
    if name == "matmul":
        left, right = inputs
        if isinstance(left, FuzzyArray):
            return left @ right
        return right.__rmatmul__(left) if isinstance(right, FuzzyArray) else NotImplemented
    raise TypeError(f"numpy.{name} has no fuzzy version; fuzzynum.extend applies any function")


def _compare_cells(ufunc: np.ufunc, x: Any, y: Any) -> Any:
    if ufunc in (np.equal, np.not_equal) and isinstance(x, Fuzzy) and isinstance(y, Fuzzy):
        first, second = as_cells(x), as_cells(y)
        if isinstance(first, CornerCells) and isinstance(second, CornerCells):
            return (first.corners == second.corners).all(axis=-1) == (ufunc is np.equal)
    return ufunc(*(np.asarray(each) if isinstance(each, Fuzzy) else each for each in (x, y)))


def minimum(first: Any, *others: Any) -> Any:
    """The fuzzy minimum of numbers, or of arrays cell by cell. It may be none of its operands."""
    return reduce(partial(_operate_or_refuse, "minimum"), others or [first], first)


def maximum(first: Any, *others: Any) -> Any:
    """The fuzzy maximum of numbers, or of arrays cell by cell. It may be none of its operands."""
    return reduce(partial(_operate_or_refuse, "maximum"), others or [first], first)


def _operate_or_refuse(name: str, x: Any, y: Any) -> Any:
    if is_pandas(x) or is_pandas(y):
        return upward.with_labels(partial(_operate_or_refuse, name), x, y)
    if (result := operate(name, x, y)) is NotImplemented:
        given = repr(x) if x is y else f"{x!r} and {y!r}"
        raise TypeError(f"each argument of {name} must be a number or an array, not {given}")
    return result


def corner_product(x: Any, y: Any) -> Any:
    """The trapezoid with the support and core of `x * y`, for trapezoids or arrays of them.

    This is the product in many papers: for non-negative numbers, corner times corner. It only
    approximates `x * y`, whose sides are curved.
    """
    first, second = as_cells(x), as_cells(y)
    if not (isinstance(first, CornerCells) and isinstance(second, CornerCells)):
        raise ValueError("corner_product needs trapezoids or triangles; see nearest_trapezoid")
    with np.errstate(over="ignore"):
        a, d = MULTIPLY.bounds(first.support, second.support)
        b, c = MULTIPLY.bounds(first.columns[1:3], second.columns[1:3])
    return number_or_array(FuzzyArray(np.stack([a, b, c, d], axis=-1))._cells)
