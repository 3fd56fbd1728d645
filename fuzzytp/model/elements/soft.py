"""Soft constraints as memberships."""

from typing import Any

import numpy as np
from cvxpy.constraints.nonpos import Inequality
from cvxpy.constraints.zero import Equality
from numpy.typing import ArrayLike

import fuzzynum as fn
from fuzzytp.errors import InputError
from fuzzytp.model.elements.memberships import Curved, Linear, Membership, flat
from fuzzytp.model.inputs import blamed_on, finite_array, fitted, fuzzy_array, non_negative
from fuzzytp.support.frozen import Floats

_STRAIGHT_SIDED = (fn.Trapezoidal, fn.Triangular, fn.Interval, fn.Crisp)


def stretched(name: str, constraint: Any, tolerance: ArrayLike) -> Linear:
    """The membership of a constraint that may be broken by up to a tolerance."""
    if not isinstance(constraint, Inequality | Equality) or not constraint.size:
        raise InputError(f"{name!r} must be a cvxpy <=, >= or == constraint, not {constraint!r}")
    if not constraint.is_dcp():
        raise InputError(f"{name!r} is not convex by cvxpy's rules")
    width = non_negative(tolerance, f"the tolerance of {name!r}", constraint.shape).ravel()
    # A constant side becomes the limit, so that round-off is judged against its size.
    left, right = constraint.args
    expression, limit = constraint.expr, 0.0
    if right.is_constant() and not right.parameters() and left.shape == constraint.shape:
        expression, limit = left, right.value
    elif left.is_constant() and not left.parameters() and right.shape == constraint.shape:
        expression, limit = -right, -left.value
    limit = limit.toarray() if hasattr(limit, "toarray") else limit
    upper = finite_array(limit, f"the limit of {name!r}", constraint.shape).ravel()
    lower = upper if isinstance(constraint, Equality) else np.full_like(upper, -np.inf)
    support = (lower - width, upper + width)
    return Linear(name, flat(expression), constraint.shape, support, (lower, upper))


def belonging(name: str, expression: Any, numbers: Any) -> Membership:
    """The membership of each element of an expression in a fuzzy number."""
    what, shape = f"the fuzzy number of {name!r}", expression.shape
    array = fuzzy_array(numbers, what)
    with blamed_on(name):
        array.cut(1)  # Numbers with a height or a hesitation have no one membership to rise to 1.
    cells = np.empty(array.shape, dtype=object)
    for index in np.ndindex(array.shape):
        cells[index] = array[index]
    if not all(isinstance(cell, _STRAIGHT_SIDED) for cell in cells.flat):
        return Curved(name, flat(expression), shape, tuple(fitted(cells, what, shape).flat))

    def cut(level: float) -> tuple[Floats, Floats]:
        lower, upper = (fitted(np.asarray(end), what, shape).ravel() for end in array.cut(level))
        return lower, upper

    return Linear(name, flat(expression), shape, cut(0), cut(1))
