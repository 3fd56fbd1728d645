"""What every distribution offers, and the checks on its parameters."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from numbers import Real
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike

from fuzzytp.errors import InputError
from fuzzytp.support.frozen import Floats

Size = int | tuple[int, ...]

# Probabilities this close are equal, so that 1 - 0.9 lands on an atom's edge at 0.1.
ROUNDING = 1e-12


class Distribution(ABC):
    """The base of the built-in distributions. For any other, give `Random` a SciPy one."""

    __slots__ = ()

    @overload
    def quantile(self, u: float) -> float: ...
    @overload
    def quantile(self, u: ArrayLike) -> float | Floats: ...
    def quantile(self, u: ArrayLike) -> float | Floats:
        """The least x with P(X ≤ x) ≥ u, for one probability or an array of them."""
        levels = np.asarray(u, dtype=float)
        if not np.all((levels >= 0) & (levels <= 1)):
            raise InputError(f"a quantile's probability must be from 0 to 1, not {u!r}")
        return evaluate(self._quantile, levels)

    @overload
    def cdf(self, x: float) -> float: ...
    @overload
    def cdf(self, x: ArrayLike) -> float | Floats: ...
    def cdf(self, x: ArrayLike) -> float | Floats:
        """P(X ≤ x), for one value or an array of them."""
        return evaluate(self._cdf, x)

    def sample(self, rng: np.random.Generator, size: Size) -> Floats:
        """An array of independent draws."""
        return self._quantile(rng.random(size))

    @abstractmethod
    def _quantile(self, u: Floats) -> Floats: ...

    @abstractmethod
    def _cdf(self, x: Floats) -> Floats: ...

    def _reached_with(self, probability: Floats) -> Floats:
        """The greatest x with P(X ≥ x) ≥ probability. A distribution with atoms overrides it."""
        return self._quantile(1 - probability)

    def _at_least(self, x: Floats) -> Floats:
        """P(X ≥ x). A distribution with atoms overrides it."""
        return 1 - self._cdf(x)


def evaluate(formula: Callable[[Floats], Floats], at: ArrayLike) -> float | Floats:
    """A float for a number and an array for an array; an endless tail is infinite, quietly."""
    with np.errstate(divide="ignore", over="ignore"):
        values = np.asarray(formula(np.asarray(at, dtype=float)), dtype=float)
    return values if values.ndim else float(values)


def finite(value: Any, what: str) -> float:
    """The value as a float, or an error that names it."""
    try:
        if isinstance(value, Real) and not isinstance(value, bool) and math.isfinite(value):
            return float(value)
    except OverflowError:
        pass
    raise InputError(f"{what} must be a finite number, not {value!r}")


def observations(data: Any, what: str) -> Floats:
    """Observed values as a flat array of finite floats."""
    if isinstance(data, str | bytes | dict) or not np.iterable(data):
        raise InputError(f"{what} must be a list of numbers, not {data!r}")
    values = np.array([finite(value, f"each of {what}") for value in data])
    if not values.size:
        raise InputError(f"{what} must hold at least one number")
    return values
