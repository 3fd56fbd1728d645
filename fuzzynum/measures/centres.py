"""The means, centroids and bisectors behind the rankings, for corners and for curves."""

from typing import Any

import numpy as np

from fuzzynum.core.base import Fuzzy
from fuzzynum.numerics.bisection import EPSILON
from fuzzynum.numerics.quadrature import integrate
from fuzzynum.validation import Floats, Indices


def corner_mean(core_weight: int, a: Any, b: Any, c: Any, d: Any) -> Any:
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


def corner_centroid(a: Any, b: Any, c: Any, d: Any) -> Any:
    # The centroid is a third of a + b + c + d − (cd − ab)/(c + d − a − b), written here so that
    # nothing is squared and nothing large cancels.
    span = (d - a) / 2 + (c - b) / 2
    tilt = (c - b) / 2 / np.where(span > 0, span, 1.0)
    with np.errstate(over=np.geterr()["over"] if np.ndim(a) else "ignore"):
        return np.where(a == d, a, (a + d + (b + c) / 2 + tilt * ((b - a) - (d - c)) / 2) / 3)


def curve_centroid(x: Fuzzy) -> Any:
    start, end = x.core
    left, right = x._moments(0, 1)
    area = (end - start) + left + right
    # Counting in a power of two near the area keeps the squares within the range of floats.
    unit = np.ldexp(1.0, np.frexp(area + EPSILON * abs(start))[1])
    left_squared, right_squared = (x / unit)._moments(0, 2)
    turning = (end - start) / unit * (right - left) + unit * (right_squared - left_squared)
    return (start + end) / 2 + turning / (2 * np.where(area > 0, area / unit, 1.0))


def corner_bisector(a: Any, b: Any, c: Any, d: Any) -> Any:
    area = (d - a) / 2 + (c - b) / 2
    on_left, on_right = a + np.sqrt(area) * np.sqrt(b - a), d - np.sqrt(area) * np.sqrt(d - c)
    in_core = corner_mean(1, a, b, c, d)
    return np.where(b - a > area, on_left, np.where(d - c > area, on_right, in_core))


def curve_bisector(x: Fuzzy) -> Any:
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
