"""Generalised numbers, which have a height, and intuitionistic ones, which are two in one."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any, Self

import attrs
import numpy as np
from numpy.typing import ArrayLike

from fuzzynum.core.compound import Compound
from fuzzynum.core.number import FuzzyNumber
from fuzzynum.numerics.bisection import EPSILON
from fuzzynum.shapes.trapezoids import as_number
from fuzzynum.validation import Ends, Floats, finite, levels, show, show_all

_CHECKED_LEVELS = np.linspace(0, 1, 257)


@attrs.frozen(init=False, eq=False, repr=False)
class Generalized(Compound):
    """A number whose membership rises only to `height`, written (1, 2, 3; 0.8).

    Arithmetic works on the shapes, and a result has the least height of its operands. The number
    ranks as its shape does. It is no `FuzzyNumber`, so whatever needs a height of 1 refuses it.

    Args:
        number: The shape, as an ordinary number.
        height: The greatest membership: above 0, and at most 1.
    """

    number: FuzzyNumber
    height: float
    _way_out = "generalised, with a height of its own; its .number has a height of 1"

    def __init__(self, number: FuzzyNumber | float, height: float) -> None:
        number, height = as_number(number, "number"), finite(height, "height")
        if not 0 < height <= 1:
            raise ValueError(f"height must be above 0 and at most 1, not {show(height)}")
        self.__attrs_init__(number, height)

    @property
    def support(self) -> Ends:
        """The least closed interval with every possible value."""
        return self.number.support

    @property
    def core(self) -> Ends:
        """The values whose membership is the height."""
        return self.number.core

    def cut(self, alpha: ArrayLike) -> tuple[Any, Any]:
        """The least and greatest value with a membership of at least `alpha`, up to the height."""
        if ((wanted := levels(alpha)) > self.height).any():
            raise ValueError(f"{self} has no cut at {show(wanted.max())}, above its height")
        return self.number.cut(wanted / self.height)

    def _membership(self, x: Floats) -> Floats:
        return self.height * self.number._membership(x)

    @property
    def _numbers(self) -> tuple[FuzzyNumber, ...]:
        return (self.number,)

    def _parts(self) -> Hashable:
        return self.number, self.height

    @classmethod
    def _apply(cls, function: Callable[..., FuzzyNumber], operands: Sequence[Any]) -> Self:
        shape = function(*(x.number if isinstance(x, cls) else x for x in operands))
        return cls(shape, min(x.height for x in operands if isinstance(x, cls)))

    def _written(self, parts: list[str], spec: str) -> str:
        return f"({parts[0]}; {format(self.height, spec) if spec else show(self.height)})"

    def __repr__(self) -> str:
        return f"Generalized({self.number!r}, {show(self.height)})"


@attrs.frozen(init=False, eq=False, repr=False)
class Intuitionistic(Compound):
    """Two nested numbers, written (2, 4, 5; 1, 4, 6). Arithmetic works on each.

    The number ranks as the mean of its two ranks, which under `yager` is the usual accuracy
    function. It is no `FuzzyNumber`, so whatever needs one cut a level refuses it.

    Args:
        inner: The number whose membership is this one's.
        outer: The number whose membership is 1 minus this one's non-membership. Each of its cuts
            must hold that of `inner`; for curved sides, this is checked at 257 levels.
    """

    inner: FuzzyNumber
    outer: FuzzyNumber
    _way_out = "intuitionistic; its .inner and .outer are ordinary"

    def __init__(self, inner: FuzzyNumber | float, outer: FuzzyNumber | float) -> None:
        inner, outer = as_number(inner, "inner"), as_number(outer, "outer")
        _require_nested(inner, outer)
        self.__attrs_init__(inner, outer)

    @property
    def support(self) -> Ends:
        """The values that are not ruled out: the support of `outer`."""
        return self.outer.support

    @property
    def core(self) -> Ends:
        """The values that are fully possible: the core of `inner`."""
        return self.inner.core

    def non_membership(self, x: ArrayLike) -> Any:
        """How far one value, or each of an array, is ruled out."""
        return 1 - self.outer.membership(x)

    def _membership(self, x: Floats) -> Floats:
        return self.inner._membership(x)

    @property
    def _numbers(self) -> tuple[FuzzyNumber, ...]:
        return self.inner, self.outer

    @classmethod
    def _apply(cls, function: Callable[..., FuzzyNumber], operands: Sequence[Any]) -> Self:
        pairs = [x._numbers if isinstance(x, cls) else (x, x) for x in operands]
        result = object.__new__(cls)  # Arithmetic keeps the nesting, so it needs no check.
        result.__attrs_init__(*(function(*numbers) for numbers in zip(*pairs, strict=True)))
        return result

    def __repr__(self) -> str:
        return f"Intuitionistic({self.inner!r}, {self.outer!r})"


def _require_nested(inner: FuzzyNumber, outer: FuzzyNumber) -> None:
    if (x := inner.corners) and (y := outer.corners):
        if y[0] <= x[0] and y[1] <= x[1] and x[2] <= y[2] and x[3] <= y[3]:
            return
        probes, rounding = np.array([0.0, 1.0]), 0.0
    else:
        knots = np.array([*inner._knots(), *outer._knots()])
        probes = np.unique([*_CHECKED_LEVELS, *knots, *np.nextafter(knots, 1)])
        rounding = 16 * EPSILON * float(np.abs(outer.cut(_CHECKED_LEVELS[1])).max())
    (start, end), (low, high) = inner._cuts(probes), outer._cuts(probes)
    for at in np.flatnonzero((start < low - rounding) | (end > high + rounding))[:1]:
        raise ValueError(
            f"inner must lie within outer, but at level {show(probes[at])} "
            f"[{show_all((start[at], end[at]))}] reaches beyond [{show_all((low[at], high[at]))}]"
        )
