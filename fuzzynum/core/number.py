"""The type of every fuzzy number."""

from collections.abc import Hashable
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike

from fuzzynum import upward, validation
from fuzzynum.core.base import Fuzzy
from fuzzynum.validation import Corners, Cuts, Ends, Floats


class FuzzyNumber(Fuzzy):
    """A fuzzy number: a closed interval, its cut, for every level from 0 to 1.

    Build one with `Triangular`, `Trapezoidal`, `Interval`, `Crisp`, `LR`, `PiecewiseLinear` or
    `from_cuts`. Arithmetic and NumPy's functions follow the extension principle and treat their
    operands as independent. Numbers are immutable, and `<` is refused: see `rank`.

    Trapezoidal numbers are equal when their corners are. Others are equal when they were built
    in the same way from equal parts; `distance` compares any two.
    """

    __slots__ = ()

    @property
    def corners(self) -> Corners | None:
        """The four corners if the number is a trapezoid (or triangle, interval or point)."""
        return None

    @property
    def support(self) -> Ends:
        """The cut at level 0: the least closed interval with every possible value."""
        return self._cut(0.0)

    @property
    def core(self) -> Ends:
        """The cut at level 1: the values that are fully possible."""
        return self._cut(1.0)

    @overload
    def cut(self, alpha: float) -> Ends: ...
    @overload
    def cut(self, alpha: ArrayLike) -> Cuts: ...
    def cut(self, alpha: Any) -> Ends | Cuts:
        """The least and greatest value with a membership of at least `alpha`.

        One level gives two floats. An array of levels gives two arrays of its shape.
        """
        if type(alpha) in (float, int) and 0 <= alpha <= 1:
            return self._cut(float(alpha))
        levels = validation.levels(alpha)
        return self._cuts(levels) if levels.ndim else self._cut(float(levels))

    @overload
    def membership(self, x: float) -> float: ...
    @overload
    def membership(self, x: ArrayLike) -> Floats: ...
    def membership(self, x: Any) -> float | Floats:
        """The highest level whose cut holds `x`, or 0, for one value or an array of them."""
        grades = self._membership(validation.floats(x, "x"))
        return grades if grades.ndim else float(grades)

    def _cut(self, alpha: float) -> Ends:
        lower, upper = self._cuts(np.array([alpha]))
        return float(lower[0]), float(upper[0])

    def _parts(self) -> Hashable:
        """What tells the number from others of its type."""
        return id(self)

    def __eq__(self, other: object) -> Any:
        if validation.is_real(other):
            return self.corners == (other,) * 4
        if not isinstance(other, FuzzyNumber):
            return self._compare("==", other)
        if self.corners or other.corners:
            return self.corners == other.corners
        return type(self) is type(other) and self._parts() == other._parts()

    def __hash__(self) -> int:
        if corners := self.corners:
            return hash(corners[0] if corners[0] == corners[3] else corners)
        return hash(self._parts())

    def __bool__(self) -> bool:
        return self.corners != (0, 0, 0, 0)

    def __format__(self, spec: str) -> str:
        """The ends of the support and the core, which say so unless they are the corners."""
        if not spec:
            return str(self)
        (a, d), (b, c) = self.support, self.core
        ends = ", ".join(format(end, spec) for end in ((a, b, d) if b == c else (a, b, c, d)))
        return f"({ends})" if self.corners else f"({ends}) curved"

    def __repr__(self) -> str:
        support, core = validation.show_all(self.support), validation.show_all(self.core)
        return f"<FuzzyNumber with support [{support}] and core [{core}]>"

    def _repr_html_(self) -> str:
        return upward.number_html(self)
