"""Soft constraints as memberships, and constraints with fuzzy data as crisp ones."""

from numbers import Real
from typing import Any

import numpy as np
from cvxpy.atoms.affine.binary_operators import multiply
from cvxpy.atoms.elementwise.abs import abs as absolute
from cvxpy.constraints.nonpos import Inequality
from cvxpy.constraints.zero import Equality
from numpy.typing import ArrayLike

import fuzzynum as fn
from fuzzytp.errors import InputError
from fuzzytp.model.elements.memberships import Curved, Linear, Membership, flat
from fuzzytp.model.inputs import finite_array, fitted, fraction, non_negative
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
    array = _fuzzy_array(numbers, what)
    cells = np.empty(array.shape, dtype=object)
    for index in np.ndindex(array.shape):
        cells[index] = array[index]
    if not all(isinstance(cell, _STRAIGHT_SIDED) for cell in cells.flat):
        return Curved(name, flat(expression), shape, tuple(fitted(cells, what, shape).flat))

    def cut(level: float) -> tuple[Floats, Floats]:
        lower, upper = (fitted(np.asarray(end), what, shape).ravel() for end in array.cut(level))
        return lower, upper

    return Linear(name, flat(expression), shape, cut(0), cut(1))


def ranked_constraint(coefficients: Any, x: Any, sign: int, limit: Any, ranking: Any) -> Any:
    """The constraint with each fuzzy number replaced by its rank."""

    def ranks(values: Any, what: str) -> Floats:
        array = _fuzzy_array(values, what)
        try:
            return np.asarray(fn.rank(array, ranking))
        except ValueError as error:
            raise InputError(f"{what} cannot be ranked: {error}") from error

    left = _product(ranks(coefficients, "the coefficients"), x)
    return sign * left <= sign * fitted(ranks(limit, "the limit"), "the limit", left.shape)


def measured_constraint(
    coefficients: Any, x: Any, sign: int, limit: Any, measure: str, degree: float
) -> Any:
    """The constraint held with a possibility, a necessity or a credibility."""
    if fraction(degree, measure) == 0:
        raise InputError(f"a {measure} of 0 asks nothing; give one above 0")
    if measure == "credibility":
        # Credibility is the mean of the other two, and necessity is 0 until possibility is 1.
        hopeful, degree = (True, 2 * degree) if degree <= 0.5 else (False, 2 * degree - 1)
    else:
        hopeful = measure == "possibility"
    level, caution = (degree, -1) if hopeful else (1 - degree, 1)

    def middle_and_radius(values: Any, what: str) -> tuple[Floats, Floats]:
        lower, upper = map(np.asarray, _fuzzy_array(values, what).cut(level))
        if not (np.isfinite(lower).all() and np.isfinite(upper).all()):
            raise InputError(f"{what} must have bounded support for a {measure} of 1")
        return (lower + upper) / 2, (upper - lower) / 2

    middle, radius = middle_and_radius(coefficients, "the coefficients")
    left = sign * _product(middle, x)
    if radius.any():
        left = left + caution * _product(radius, _magnitude(x, convex_will_do=not hopeful))
    middle, radius = middle_and_radius(limit, "the limit")
    return left <= fitted(np.asarray(sign * middle - caution * radius), "the limit", left.shape)


def _magnitude(x: Any, *, convex_will_do: bool) -> Any:
    if x.is_nonneg():
        return x
    if x.is_nonpos():
        return -x
    if convex_will_do:
        return absolute(x)
    raise InputError(
        "a possibility, or a credibility up to 0.5, is convex only where the signs are known: "
        "declare the variable with nonneg=True"
    )


def _product(coefficients: Floats, x: Any) -> Any:
    if not np.ndim(coefficients) or not x.ndim:
        return multiply(coefficients, x)
    if coefficients.shape[-1] != x.shape[0]:
        raise InputError(f"coefficients of shape {coefficients.shape} cannot multiply {x.shape}")
    return coefficients @ x


def _fuzzy_array(values: Any, what: str) -> fn.FuzzyArray:
    _refuse_bare_corners(values, what)
    try:
        return fn.FuzzyArray.from_numbers(values)
    except (TypeError, ValueError) as error:
        raise InputError(f"{what} must hold numbers or fuzzy numbers: {error}") from error


def _refuse_bare_corners(values: Any, what: str) -> None:
    """A problem reads (1, 2, 4) as a triangle, and here it could as well be a crisp row."""
    if not isinstance(values, list | tuple):
        return
    plain = isinstance(values, tuple) and all(isinstance(each, Real) for each in values)
    if plain and len(values) in (3, 4) and list(values) == sorted(values):
        shape = "Triangular" if len(values) == 3 else "Trapezoidal"
        raise InputError(
            f"{what}: {values} could be one fuzzy number or several crisp ones; "
            f"write fuzzynum.{shape}{values}, or a list"
        )
    for each in values:
        _refuse_bare_corners(each, what)
