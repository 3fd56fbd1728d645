"""What fuzzy numbers and arrays of them share: operators, and what follows from cuts alone."""

from collections.abc import Sequence
from typing import Any, NoReturn

import numpy as np

from fuzzynum import upward
from fuzzynum.core.callers import AVERAGE, NORM, arguments_of
from fuzzynum.numerics.bisection import EPSILON, highest_level
from fuzzynum.numerics.quadrature import integrate
from fuzzynum.validation import Cuts, Floats, Indices, is_cvxpy


class Fuzzy:
    """A fuzzy number or an array of them, known by its cuts."""

    __slots__ = ()

    @property
    def support(self) -> tuple[Any, Any]:
        raise NotImplementedError

    @property
    def core(self) -> tuple[Any, Any]:
        raise NotImplementedError

    def _cuts(self, levels: Floats) -> Cuts:
        """The cuts at valid levels, which broadcast against the cells."""
        raise NotImplementedError

    def _cell_cuts(self, cells: Indices, levels: Floats) -> Cuts:
        """The cuts of each listed cell at its own row of levels. A number is one cell."""
        return self._cuts(levels)

    def _knots(self) -> Sequence[float]:
        """Levels at which the sides are known to bend or jump."""
        return ()

    def _is_bounded(self) -> bool:
        return bool(np.isfinite(self.support).all())

    def _membership(self, x: Floats) -> Floats:
        on_left = x < self.core[0]

        def sides(levels: Floats) -> Cuts:
            lower, upper = self._cuts(levels)
            return np.where(on_left, lower, x), np.where(on_left, x, upper)

        return np.where(np.isinf(x), 0.0, highest_level(sides, np.shape(on_left)))

    def _moments(self, level_power: int, spread_power: int) -> tuple[Any, Any]:
        """∫ α^level_power · s(α)^spread_power dα for the left side and the right.

        s(α) is how far the cut reaches beyond the core. Rankings are built from these.
        """
        core = np.array(self.core)
        start, end = core.reshape(2, -1)

        def spreads(cells: Indices, levels: Floats) -> Floats:
            lower, upper = self._cell_cuts(cells, levels)
            return np.stack([start[cells, None] - lower, upper - end[cells, None]])

        with np.errstate(all="ignore"):
            noise = 4 * EPSILON * np.maximum(abs(start), abs(end))
            typical = spreads(np.arange(len(start)), np.full((len(start), 1), 0.5))[..., 0]
            noise = noise * (typical + noise) ** (spread_power - 1)
        left, right = integrate(
            lambda cells, levels: levels**level_power * spreads(cells, levels) ** spread_power,
            np.ones(len(start)),
            knots=self._knots(),
            noise=noise,
            bounded=self._is_bounded(),
        ).reshape(core.shape)
        return left, right

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        if method != "__call__":
            return upward.call_ufunc_method(ufunc, method, *inputs, **options)
        return NotImplemented if options else upward.call_ufunc(ufunc, *inputs)

    def __array_function__(self, function: Any, types: Any, args: Any, options: Any) -> Any:
        return upward.call_function(function, types, args, options)

    def __add__(self, other: Any) -> Any:
        return upward.operate("add", self, other)

    def __radd__(self, other: Any) -> Any:
        return upward.operate("add", other, self)

    def __sub__(self, other: Any) -> Any:
        return upward.operate("subtract", self, other)

    def __rsub__(self, other: Any) -> Any:
        return upward.operate("subtract", other, self)

    def __mul__(self, other: Any) -> Any:
        if other is self and arguments_of(NORM):
            return self**2
        return upward.operate("multiply", self, other)

    def __rmul__(self, other: Any) -> Any:
        return upward.operate("multiply", other, self)

    def __truediv__(self, other: Any) -> Any:
        given = isinstance(other, Fuzzy) and arguments_of(AVERAGE)
        if given and not np.array_equal(*other.support):
            return upward.average_of_objects(given["a"], given["axis"], given["weights"])
        return upward.operate("divide", self, other)

    def __rtruediv__(self, other: Any) -> Any:
        return upward.operate("divide", other, self)

    def __pow__(self, other: Any) -> Any:
        return upward.operate("power", self, other)

    def __rpow__(self, other: Any) -> Any:
        return upward.operate("power", other, self)

    def __neg__(self) -> Any:
        return upward.operate("negative", self)

    def __abs__(self) -> Any:
        return upward.operate("absolute", self)

    def __pos__(self) -> Any:
        return self

    def _compare(self, relation: str, other: object) -> Any:
        if is_cvxpy(other):
            return upward.compose(relation, self, other)
        if relation == "==":
            return NotImplemented
        raise TypeError(
            "fuzzy numbers have no natural order; compare them by a ranking, with fuzzynum.rank "
            "or fuzzynum.sort, or by fuzzynum.possibility and fuzzynum.necessity"
        )

    def __lt__(self, other: object) -> Any:
        return self._compare("<", other)

    def __le__(self, other: object) -> Any:
        return self._compare("<=", other)

    def __gt__(self, other: object) -> Any:
        return self._compare(">", other)

    def __ge__(self, other: object) -> Any:
        return self._compare(">=", other)

    def __or__(self, other: object) -> NoReturn:
        raise TypeError(
            "a | b is no fuzzy number: the union of two may have two peaks, and then its cuts are "
            "not intervals. Its membership is np.maximum(a.membership(x), b.membership(x)); "
            "fuzzynum.maximum(a, b) is the larger of the two values"
        )

    def __and__(self, other: object) -> NoReturn:
        raise TypeError(
            "a & b is no fuzzy number: the intersection of two seldom reaches a membership of 1. "
            "Its membership is np.minimum(a.membership(x), b.membership(x)); "
            "fuzzynum.minimum(a, b) is the smaller of the two values"
        )

    __ror__, __rand__ = __or__, __and__

    def __float__(self) -> NoReturn:
        # cvxpy makes a constant of whatever stands on its right, and this is where it tries.
        raise TypeError(
            "a fuzzy number is not one real number; fuzzynum.rank gives one. Beside a cvxpy "
            "expression x, put the fuzzy operand first: a * x for x * a or multiply(a, x), "
            "A.T @ x for x @ A, a + x for x + a, -a + x for x - a, and a >= x for x <= a. "
            "A list of fuzzy numbers must be a FuzzyArray.from_numbers(...)"
        )
