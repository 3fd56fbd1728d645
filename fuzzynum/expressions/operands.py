"""Reads what stands beside a fuzzy expression: numbers, arrays and cvxpy expressions."""

from numbers import Real
from typing import Any

import cvxpy as cp
import numpy as np

from fuzzynum.arrays.array import FuzzyArray
from fuzzynum.core.base import Fuzzy
from fuzzynum.expressions.indices import Shape
from fuzzynum.expressions.terms import Term
from fuzzynum.validation import Floats, floats


def lone_term(value: Any) -> tuple[Shape, Term]:
    """The shape and the one term of a crisp cvxpy expression, or of crisp or fuzzy numbers."""
    if isinstance(value, cp.Expression) and not _is_fixed(value):
        rows = np.arange(value.size)
        return value.shape, Term(None, None, value, rows, rows, rows, np.ones(value.size))
    if _holds_fuzzy(value):
        numbers = FuzzyArray.from_numbers(value)
        rows = np.arange(numbers.size)
        # A column of pandas makes its numbers anew each time, so they have no identity.
        source = numbers if hasattr(value, "iloc") else value
        term = Term(source, numbers.reshape(-1), None, rows, rows, rows, np.ones(numbers.size))
        return numbers.shape, term
    constants = crisp_factors(value)
    rows = np.flatnonzero(constants)
    return constants.shape, Term(None, None, None, rows, rows, rows, constants.ravel()[rows])


def crisp_factors(value: Any) -> Floats:
    if isinstance(value, cp.Expression) and _is_fixed(value):
        value = value.value
    if isinstance(value, cp.Expression) or _holds_fuzzy(value):
        raise TypeError(
            "a fuzzy expression can be scaled only by plain numbers; multiply the fuzzy numbers "
            "together first, as in (a * b) * x, and put a parameter beside the variable"
        )
    array = np.asarray(value.toarray() if hasattr(value, "toarray") else value)
    array = floats(array.astype(float) if array.dtype == bool else array, "an operand")
    if np.isinf(array).any():
        raise ValueError("a number in a fuzzy expression must be finite")
    return array


def _is_fixed(expression: Any) -> bool:
    return bool(expression.is_constant() and not expression.parameters())


def _holds_fuzzy(value: Any) -> bool:
    if isinstance(value, Fuzzy):
        return True
    _refuse_bare_corners(value)
    array = np.asarray(value)
    return array.dtype == object and any(isinstance(each, Fuzzy) for each in array.flat)


def _refuse_bare_corners(values: Any) -> None:
    """Elsewhere (1, 2, 4) is a triangle, and here it could as well be a crisp row."""
    plain = isinstance(values, tuple) and all(isinstance(each, Real) for each in values)
    if plain and len(values) in (3, 4) and list(values) == sorted(values):
        shape = "Triangular" if len(values) == 3 else "Trapezoidal"
        raise TypeError(
            f"{values} could be one fuzzy number or several crisp ones; "
            f"write fuzzynum.{shape}{values}, or a list"
        )
    for each in values if isinstance(values, list | tuple) else ():
        _refuse_bare_corners(each)
