"""Rankings: the real number that stands for a fuzzy one.

Each takes a real, a fuzzy number or a `FuzzyArray`, and gives a float or an array of them.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, overload

import numpy as np

from fuzzynum.arrays.array import FuzzyArray
from fuzzynum.core.base import Fuzzy
from fuzzynum.core.number import FuzzyNumber
from fuzzynum.measures.descriptors import Measurable, mean_cut, measure
from fuzzynum.numerics.bisection import EPSILON
from fuzzynum.numerics.quadrature import integrate
from fuzzynum.shapes.trapezoids import as_number, interpolate
from fuzzynum.validation import Floats, Indices, finite, fraction, place, unknown


def _corner_mean(core_weight: int, a: Any, b: Any, c: Any, d: Any) -> Any:
    """One division at the end, so whole corners round once; and a crisp value not at all."""
    mean, outer = b + c, a + d
    # Only a symmetric number can be crisp, and these sums compare faster than strided columns.
    symmetric = mean == outer
    mean *= core_weight
    mean += outer
    mean /= 2 * core_weight + 2
    if isinstance(mean, float):
        return a if a == d else mean
    return np.where(crisp, a, mean) if symmetric.any() and (crisp := a == d).any() else mean


def magnitude(x: Measurable) -> Any:
    """½ ∫ (lower + upper + both ends of the core) α dα; for corners, (a + 5b + 5c + d)/12."""
    return measure(x, partial(_corner_mean, 5), lambda x: (sum(mean_cut(x, 1)) + sum(x.core)) / 4)


def yager(x: Measurable) -> Any:
    """The mean of the cuts' midpoints; for corners, (a + b + c + d)/4."""
    return measure(x, partial(_corner_mean, 1), lambda x: sum(mean_cut(x)) / 2)


def expected_value(x: Measurable) -> Any:
    """The middle of the expected interval. As a ranking it is called `yager`."""
    return yager(x)


def value(x: Measurable) -> Any:
    """∫ (lower + upper) α dα, the companion of `ambiguity`. As a ranking it is `graded_mean`."""
    return graded_mean(x)


def graded_mean(x: Measurable) -> Any:
    """∫ (lower + upper) α dα; for corners, (a + 2b + 2c + d)/6."""
    return measure(x, partial(_corner_mean, 2), lambda x: sum(mean_cut(x, 1)) / 2)


def mode(x: Measurable) -> Any:
    """The middle of the core."""
    return measure(x, lambda a, b, c, d: (b + c) / 2, lambda x: sum(x.core) / 2)


def liou_wang(x: Measurable, optimism: float = 0.5) -> Any:
    """The point `optimism` of the way up the expected interval. At 0.5 it is `yager`."""
    share = fraction(optimism, "optimism")
    if share == 0.5:
        return yager(x)
    return measure(
        x,
        lambda a, b, c, d: interpolate(a / 2 + b / 2, c / 2 + d / 2, share),
        lambda x: interpolate(*mean_cut(x), share),
    )


def adamo(x: Measurable, alpha: float = 0.5) -> Any:
    """The upper end of the cut at level `alpha`."""
    level = fraction(alpha, "alpha")
    return measure(x, lambda a, b, c, d: interpolate(d, c, level), lambda x: x.cut(level)[1])


def centroid(x: Measurable) -> Any:
    """The centre of gravity of the area under the membership function."""
    return measure(x, _corner_centroid, _curve_centroid)


def _corner_centroid(a: Any, b: Any, c: Any, d: Any) -> Any:
    # The centroid is a third of a + b + c + d − (cd − ab)/(c + d − a − b), written here so that
    # nothing is squared and nothing large cancels.
    span = (d - a) / 2 + (c - b) / 2
    tilt = (c - b) / 2 / np.where(span > 0, span, 1.0)
    with np.errstate(over=np.geterr()["over"] if np.ndim(a) else "ignore"):
        return np.where(a == d, a, (a + d + (b + c) / 2 + tilt * ((b - a) - (d - c)) / 2) / 3)


def _curve_centroid(x: Fuzzy) -> Any:
    start, end = x.core
    left, right = x._moments(0, 1)
    area = (end - start) + left + right
    # Counting in a power of two near the area keeps the squares within the range of floats.
    unit = np.ldexp(1.0, np.frexp(area + EPSILON * abs(start))[1])
    left_squared, right_squared = (x / unit)._moments(0, 2)
    turning = (end - start) / unit * (right - left) + unit * (right_squared - left_squared)
    return (start + end) / 2 + turning / (2 * np.where(area > 0, area / unit, 1.0))


def bisector(x: Measurable) -> Any:
    """The value that halves the area under the membership function."""
    return measure(x, _corner_bisector, _curve_bisector)


def _corner_bisector(a: Any, b: Any, c: Any, d: Any) -> Any:
    area = (d - a) / 2 + (c - b) / 2
    on_left, on_right = a + np.sqrt(area) * np.sqrt(b - a), d - np.sqrt(area) * np.sqrt(d - c)
    in_core = _corner_mean(1, a, b, c, d)
    return np.where(b - a > area, on_left, np.where(d - c > area, on_right, in_core))


def _curve_bisector(x: Fuzzy) -> Any:
    """Newton's method on the area beyond a point, which is convex and has the membership as slope.

    From the core it therefore closes in from one side. A step that stays within the core is
    already exact.
    """
    (start, end), (left, right) = np.reshape(x.core, (2, -1)), np.reshape(x._moments(0, 1), (2, -1))
    half = ((end - start) + left + right) / 2
    outward = np.where(left > right, -1.0, 1.0)
    point = (start + end) / 2 + (right - left) / 2
    settled = np.maximum(left, right) <= half
    while not settled.all():
        level = x._membership(point)
        step = (_area_beyond(x, point, outward, level) - half) / np.where(level > 0, level, 1.0)
        point = np.where(settled, point, point + outward * step)
        settled |= step <= 1e-11 * half + 8 * EPSILON * abs(point)
    return point.reshape(np.shape(x.core[0]))


def _area_beyond(x: Fuzzy, point: Floats, outward: Floats, level: Floats) -> Floats:
    def overhang(cells: Indices, levels: Floats) -> Floats:
        lower, upper = x._cell_cuts(cells, levels)
        at = point[cells, None]
        return np.where(outward[cells, None] < 0, at - lower, upper - at)[None]

    noise = 4 * EPSILON * abs(point)
    return integrate(overhang, level, knots=x._knots(), noise=noise, bounded=x._is_bounded())[0, :]


_BY_NAME: dict[str, Callable[[Any], Any]] = {
    "magnitude": magnitude,
    "yager": yager,
    "centroid": centroid,
    "liou-wang": liou_wang,
    "graded-mean": graded_mean,
    "adamo": adamo,
    "bisector": bisector,
    "mode": mode,
}
RANKINGS = tuple(_BY_NAME)
"""The names that `rank` knows."""


@overload
def rank(x: FuzzyArray, ranking: str | Callable[[Any], Any] = ...) -> Floats: ...
@overload
def rank(x: float | FuzzyNumber, ranking: str | Callable[[Any], Any] = ...) -> float: ...
def rank(x: Measurable, ranking: str | Callable[[Any], Any] = "magnitude") -> Any:
    """The real number that stands for `x`: a float, or an array of them for a `FuzzyArray`.

    Args:
        x: A real, a fuzzy number or a `FuzzyArray`.
        ranking: One of `RANKINGS`, or a function from one fuzzy number to a real. For other
            parameters, pass such as `functools.partial(liou_wang, optimism=0.8)`.

    Raises:
        ValueError: If the name is unknown, or the ranking's integral diverges.
    """
    if isinstance(ranking, str):
        if ranking not in _BY_NAME:
            raise unknown("ranking", ranking, RANKINGS)
        return _BY_NAME[ranking](x)
    if not callable(ranking):
        raise TypeError(f"ranking must be a name or a function, not {ranking!r}")
    if (ranking.func if isinstance(ranking, partial) else ranking) in _BY_NAME.values():
        return ranking(x)
    if not isinstance(x, FuzzyArray):
        return finite(ranking(as_number(x, "x")), "the ranking's result")
    cells = zip(np.ndindex(x.shape), x.reshape(-1), strict=True)
    ranks = (finite(ranking(number), place("the rank of cell ", at)) for at, number in cells)
    return np.fromiter(ranks, float, x.size).reshape(x.shape)


def argsort(numbers: Any, ranking: str | Callable[[Any], Any] = "magnitude") -> Indices:
    """The indices that put numbers in rising order, along the last axis. See `sort` for ties."""
    array = FuzzyArray.from_numbers(numbers)
    if not array.ndim:
        raise TypeError(f"numbers must be a sequence or an array, not {numbers!r}")
    lower, upper = array.support
    return np.lexsort((upper - lower, mode(array), rank(array, ranking)))


def sort(numbers: Any, ranking: str | Callable[[Any], Any] = "magnitude") -> Any:
    """The numbers by rising rank: a list, or a `FuzzyArray` sorted along its last axis.

    Ties go to the lower mode, then to the narrower support, then to the one that came first.
    """
    if isinstance(numbers, FuzzyArray):
        order = argsort(numbers, ranking)
        return numbers._rearranged(lambda cells: np.take_along_axis(cells, order, axis=-1))
    items = list(numbers)
    flat = [as_number(item, f"numbers[{index}]") for index, item in enumerate(items)]
    return [items[index] for index in argsort(flat, ranking)]
