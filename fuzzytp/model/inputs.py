"""Checks on what a user hands to a model."""

import contextlib
from collections.abc import Iterator
from numbers import Real
from typing import Any

import cvxpy as cp
import numpy as np
from numpy.typing import NDArray

import fuzzynum as fn
from fuzzynum.expressions import FuzzyConstraint, FuzzyExpression
from fuzzytp.core.goals import Goal
from fuzzytp.errors import InputError
from fuzzytp.support.frozen import Floats


@contextlib.contextmanager
def blamed_on(name: str, occasion: str = "") -> Iterator[None]:
    """Give fuzzynum's errors the name of the part that they are about."""
    try:
        yield
    except (TypeError, ValueError) as error:
        raise InputError(f"{name!r}{occasion}: {error}") from error


def holds_fuzzy(given: Any) -> bool:
    """Whether an expression or a constraint has fuzzy data anywhere in it."""
    if isinstance(given, FuzzyExpression | FuzzyConstraint):
        return True
    parts = given if isinstance(given, list | tuple) else getattr(given, "args", ())
    return any(map(holds_fuzzy, parts))


def is_numeric(given: Any) -> bool:
    try:
        np.array(given, dtype=float)
    except (TypeError, ValueError):
        return False
    return True


def expression_of(given: Any, name: str, *, fuzzy: bool = False) -> Any:
    if not isinstance(given, cp.Expression):
        raise InputError(f"{name!r} needs a cvxpy expression, not {given!r}")
    if not given.size:
        raise InputError(f"the expression of {name!r} is empty")
    if not fuzzy and holds_fuzzy(given):
        raise InputError(f"the expression of {name!r} must be crisp")
    return given


def affine(given: Any, name: str) -> Any:
    if not expression_of(given, name).is_affine():
        raise InputError(f"the expression of {name!r} must be linear in the variables")
    return given


def sign_of(sense: str, name: str) -> int:
    """1 for a ceiling and -1 for a floor."""
    if sense not in ("<=", ">="):
        raise InputError(f"the sense of {name!r} must be '<=' or '>=', not {sense!r}")
    return 1 if sense == "<=" else -1


def fraction(given: Any, what: str) -> float:
    if not (isinstance(given, Real) and 0 <= float(given) <= 1):
        raise InputError(f"{what} must be a number from 0 to 1, not {given!r}")
    return float(given)


def fitted(array: NDArray[Any], what: str, shape: tuple[int, ...]) -> NDArray[Any]:
    try:
        return np.broadcast_to(array, shape)
    except ValueError:
        raise InputError(f"{what} has shape {array.shape}, which does not fit {shape}") from None


def finite_array(given: Any, what: str, shape: tuple[int, ...] | None = None) -> Floats:
    """A copy as floats, broadcast to a shape if one is given."""
    try:
        array = np.array(given, dtype=float)
    except (TypeError, ValueError):
        raise InputError(f"{what} must be numeric, not {given!r}") from None
    if not np.isfinite(array).all():
        raise InputError(f"{what} must be finite, not {given!r}")
    return array if shape is None else fitted(array, what, shape)


def non_negative(given: Any, what: str, shape: tuple[int, ...] = ()) -> Floats:
    array = finite_array(given, what, shape)
    if (array < 0).any():
        raise InputError(f"{what} cannot be negative, and {array.min():g} is")
    return array


def goal_of(given: Any, sign: int, name: str) -> tuple[tuple[float, float] | None, Goal | None]:
    """The goal's ends, if it has them, and the goal itself if it is curved."""
    shaped = isinstance(given, Goal)
    curve = given if shaped and given.shape != "linear" else None
    if given is None or (shaped and given.best is None):
        return None, curve
    pair = finite_array(tuple(given) if shaped else given, f"the goal of {name!r}")
    if pair.shape != (2,) or sign * pair[0] > sign * pair[1]:
        verb, order = ("minimised", "lower") if sign > 0 else ("maximised", "higher")
        raise InputError(
            f"the goal of {name!r} must be (fully satisfying, worst acceptable), with the "
            f"{order} value first since it is {verb}, not {given!r}"
        )
    return (float(pair[0]), float(pair[1])), curve


def fuzzy_array(values: Any, what: str) -> fn.FuzzyArray:
    try:
        if isinstance(values, list | tuple):
            FuzzyExpression.of(values)  # It refuses bare corners.
        return fn.FuzzyArray.from_numbers(values)
    except (TypeError, ValueError) as error:
        raise InputError(f"{what} must hold numbers or fuzzy numbers: {error}") from error
