"""Checks on what a user hands to a model."""

from numbers import Real
from typing import Any

import cvxpy as cp
import numpy as np
from numpy.typing import NDArray

from fuzzytp.errors import InputError
from fuzzytp.support.frozen import Floats


def expression_of(given: Any, name: str) -> Any:
    if not isinstance(given, cp.Expression):
        raise InputError(f"{name!r} needs a cvxpy expression, not {given!r}")
    if not given.size:
        raise InputError(f"the expression of {name!r} is empty")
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


def goal_of(given: Any, sign: int, name: str) -> tuple[float, float]:
    pair = finite_array(given, f"the goal of {name!r}")
    if pair.shape != (2,) or sign * pair[0] > sign * pair[1]:
        verb, order = ("minimised", "lower") if sign > 0 else ("maximised", "higher")
        raise InputError(
            f"the goal of {name!r} must be (fully satisfying, worst acceptable), with the "
            f"{order} value first since it is {verb}, not {given!r}"
        )
    return float(pair[0]), float(pair[1])
