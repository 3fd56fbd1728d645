"""Numbers with straight sides: trapezoids, triangles, intervals and crisp values."""

import itertools
import math
from collections.abc import Iterable
from typing import Any, ClassVar, Self, TypeVar

import attrs
import numpy as np

from fuzzynum.core.callers import NORM, arguments_of
from fuzzynum.core.compound import Compound
from fuzzynum.core.derived import Derived
from fuzzynum.core.number import FuzzyNumber
from fuzzynum.core.operations import MULTIPLY
from fuzzynum.validation import Corners, Cuts, Ends, Floats, finite, finite_tuple, show, show_all


def interpolate(start: Any, end: Any, share: Any) -> Floats:
    """The point a share of the way along: exact at both ends, and monotone between."""
    return np.asarray(np.where(share == 1, end, start + share * (end - start)))


def corner_cuts(a: Any, b: Any, c: Any, d: Any, levels: Floats) -> Cuts:
    return interpolate(a, b, levels), interpolate(d, c, levels)


def corner_membership(a: Any, b: Any, c: Any, d: Any, x: Floats) -> Floats:
    with np.errstate(all="ignore"):
        grades = np.where(x < b, (x - a) / (b - a), np.where(x > c, (d - x) / (d - c), 1.0))
    return np.asarray(np.maximum(grades, 0.0))


@attrs.frozen(init=False, eq=False, repr=False, getstate_setstate=False)
class Straight(FuzzyNumber):
    """A number that is held as its four corners."""

    corners: Corners
    # Which corners the constructor takes.
    _given: ClassVar[tuple[int, ...]]

    @property
    def support(self) -> Ends:
        """The cut at level 0: the outer corners."""
        return self.corners[::3]

    @property
    def core(self) -> Ends:
        """The cut at level 1: the inner corners."""
        return self.corners[1:3]

    def _cut(self, alpha: float) -> Ends:
        a, b, c, d = self.corners
        return (b, c) if alpha == 1.0 else (a + alpha * (b - a), d + alpha * (c - d))

    def _cuts(self, levels: Floats) -> Cuts:
        return corner_cuts(*self.corners, levels)

    def _membership(self, x: Floats) -> Floats:
        return corner_membership(*self.corners, x)

    def _arguments(self) -> tuple[float, ...]:
        return tuple(self.corners[index] for index in self._given)

    # The operators below are short cuts for the commonest cases.

    def __add__(self, other: Any) -> Any:
        if type(other) is type(self):
            a, b, c, d = self.corners
            e, f, g, h = other.corners
            return from_corners(type(self), (a + e, b + f, c + g, d + h))
        return FuzzyNumber.__add__(self, other)

    def __mul__(self, other: Any) -> Any:
        if isinstance(other, Straight):
            a, b, c, d = self.corners
            e, f, g, h = other.corners
            if (a < b or c < d) and (e < f or g < h):
                squared = other is self and arguments_of(NORM)
                return self**2 if squared else Derived(MULTIPLY, self, other)
        elif type(other) in (float, int) and 0 < other < math.inf:
            a, b, c, d = self.corners
            return from_corners(type(self), (a * other, b * other, c * other, d * other))
        return FuzzyNumber.__mul__(self, other)

    def __rmul__(self, other: Any) -> Any:
        return self * other if type(other) in (float, int) else FuzzyNumber.__rmul__(self, other)

    def __round__(self, digits: int = 0) -> Self:
        a, b, c, d = (round(corner, digits) for corner in self.corners)
        return from_corners(type(self), (a, b, c, d))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self._arguments()

    def __format__(self, spec: str) -> str:
        if not spec:
            return str(self)
        corners = ", ".join(format(corner, spec) for corner in self._arguments())
        return f"({corners})" if len(self._given) > 2 else f"{type(self).__name__}({corners})"

    def __repr__(self) -> str:
        return f"{type(self).__name__}({show_all(self._arguments())})"


_set_corners = vars(Straight)["corners"].__set__
_new = object.__new__
S = TypeVar("S", bound=Straight)


def from_corners(kind: type[S], corners: Corners) -> S:
    """A number from corners that are known to be in order."""
    if not corners[3] - corners[0] < math.inf:
        raise OverflowError(f"the result is too large for floats: ({show_all(corners)})")
    number = _new(kind)
    _set_corners(number, corners)
    return number


def _in_order(**given: float) -> list[float]:
    try:
        values = [finite(value, name) for name, value in given.items()]
    except ValueError as error:
        if not str(error).endswith("inf"):
            raise
        raise ValueError(
            f"{error}; a shoulder such as 'at most about 10' is a goal and no number: "
            "state it with fuzzytp.Goal(best, worst)"
        ) from None
    if values != sorted(values):
        pairs = itertools.pairwise(zip(given, values, strict=True))
        (first, high), (second, low) = next((p, q) for p, q in pairs if p[1] > q[1])
        raise ValueError(
            f"corners must be in order, but {first} = {show(high)} is above "
            f"{second} = {show(low)} in ({show_all(values)})"
        )
    if math.isinf(values[-1] - values[0]):
        raise ValueError(f"the corners ({show_all(values)}) are too far apart for floats")
    return values


def _corner(index: int, doc: str) -> Any:
    return property(lambda self: self.corners[index], doc=doc)


class Trapezoidal(Straight):
    """A number that is possible from `a` to `d`, and fully so from `b` to `c`.

    The corners must be finite and in order. Equal corners give a vertical side.
    """

    __slots__ = ()
    _given = (0, 1, 2, 3)
    a: float = _corner(0, "The least possible value.")
    b: float = _corner(1, "The start of the core.")
    c: float = _corner(2, "The end of the core.")
    d: float = _corner(3, "The greatest possible value.")

    def __init__(self, a: float, b: float, c: float, d: float) -> None:
        _set_corners(self, tuple(_in_order(a=a, b=b, c=c, d=d)))

    def __str__(self) -> str:
        return f"({show_all(self.corners)})"


class Triangular(Straight):
    """A number that is possible from `a` to `c`, and fully so at `b`.

    The corners must be finite and in order. Equal corners give a vertical side.
    """

    __slots__ = ()
    _given = (0, 1, 3)
    a: float = _corner(0, "The least possible value.")
    b: float = _corner(1, "The peak.")
    c: float = _corner(3, "The greatest possible value.")

    def __init__(self, a: float, b: float, c: float) -> None:
        a, b, c = _in_order(a=a, b=b, c=c)
        _set_corners(self, (a, b, b, c))

    @classmethod
    def from_samples(cls, samples: Iterable[float]) -> Self:
        """Estimate a number from observations: their least, their mean and their greatest."""
        values = finite_tuple(samples, "samples")
        if not values:
            raise ValueError("samples must hold at least one value")
        least, greatest = min(values), max(values)
        # Rounding can put the mean of equal values just outside them.
        return cls(least, min(max(math.fsum(values) / len(values), least), greatest), greatest)

    def __str__(self) -> str:
        return f"({show_all(self._arguments())})"


class Interval(Straight):
    """A number that is fully possible from `lower` to `upper`, and impossible elsewhere."""

    __slots__ = ()
    _given = (0, 3)
    lower: float = _corner(0, "The least value.")
    upper: float = _corner(3, "The greatest value.")

    def __init__(self, lower: float, upper: float) -> None:
        lower, upper = _in_order(lower=lower, upper=upper)
        _set_corners(self, (lower, lower, upper, upper))


class Crisp(Straight):
    """An ordinary real number as a fuzzy one. It equals that real number."""

    __slots__ = ()
    _given = (0,)
    value: float = _corner(0, "The only possible value.")

    def __init__(self, value: float) -> None:
        _set_corners(self, (finite(value, "value"),) * 4)


def as_number(value: Any, field: str) -> FuzzyNumber:
    """The value if it is a fuzzy number, or a real as a crisp one."""
    if isinstance(value, FuzzyNumber):
        return value
    if isinstance(value, Compound):
        raise value._refusal(field)
    try:
        return from_corners(Crisp, (finite(value, field),) * 4)
    except TypeError:
        raise TypeError(f"{field} must be a fuzzy or real number, not {value!r}") from None


def as_any_number(value: Any, field: str) -> FuzzyNumber | Compound:
    """As `as_number`, but a generalised or intuitionistic number passes too."""
    return value if isinstance(value, Compound) else as_number(value, field)
