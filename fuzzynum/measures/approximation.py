"""Distances between fuzzy numbers, and the simple numbers nearest to a given one."""

import math
import numbers
from collections.abc import Sequence
from functools import partial, reduce
from typing import Any

import numpy as np

from fuzzynum import upward
from fuzzynum.arrays.array import FuzzyArray
from fuzzynum.arrays.operands import as_ordinary
from fuzzynum.core.number import FuzzyNumber
from fuzzynum.measures.descriptors import Measurable, mean_cut
from fuzzynum.numerics.bisection import EPSILON
from fuzzynum.numerics.quadrature import integrate
from fuzzynum.shapes.piecewise import PiecewiseLinear
from fuzzynum.shapes.trapezoids import Trapezoidal, as_number
from fuzzynum.validation import Floats, Indices, finite_tuple, is_pandas, show_all, unknown

_METHODS = ("l2", "vertex", "vertex-4")


def distance(a: Measurable, b: Measurable, method: str = "l2") -> Any:
    """How far apart two numbers are, or lists, arrays or Series of them, cell by cell.

    Args:
        a: One side.
        b: The other, which broadcasts against it.
        method: "l2" is the square root of ∫ (Δlower² + Δupper²) dα. "vertex", of fuzzy TOPSIS, is
            the root mean square of the gaps between corners: three if both numbers are triangles,
            and otherwise four. "vertex-4" always takes four, for tables of trapezoids.

    Raises:
        ValueError: If the integral diverges, or a vertex method meets a number without corners.
    """
    if method not in _METHODS:
        raise unknown("method", method, _METHODS)
    if is_pandas(a) or is_pandas(b):
        return upward.with_labels(partial(distance, method=method), a, b)
    x, y = as_ordinary(a, "a"), as_ordinary(b, "b")
    if method == "l2" and isinstance(x.corners, tuple) and isinstance(y.corners, tuple):
        p, q, r, s = (first - second for first, second in zip(x.corners, y.corners, strict=True))
        return math.hypot(p, q, p + q, r, s, r + s) / math.sqrt(6)
    if x.corners is not None and y.corners is not None:
        result = _corner_distance(np.asarray(x.corners), np.asarray(y.corners), method)
        return result if result.ndim else float(result)
    if isinstance(x, FuzzyArray) or isinstance(y, FuzzyArray):
        return np.vectorize(distance, otypes=[float])(np.asarray(x), np.asarray(y), method)
    if method != "l2":
        raise ValueError(
            "the vertex method needs triangles or trapezoids: multiply with corner_product, "
            "or take the nearest_trapezoid"
        )
    return _curve_distance(x, y)


def _corner_distance(x: Floats, y: Floats, method: str) -> Any:
    gaps = np.moveaxis(x - y, -1, 0)
    # Measuring in a power of two near the gaps keeps the squares within the range of floats.
    unit = np.ldexp(0.5, np.frexp(reduce(np.maximum, abs(gaps)))[1])
    p, q, r, s = gaps / unit
    if method == "l2":
        return unit * np.sqrt((p * p + p * q + q * q + r * r + r * s + s * s) / 3)
    three = (x[..., 1] == x[..., 2]) & (y[..., 1] == y[..., 2]) & (method == "vertex")
    return unit * np.sqrt((p * p + q * q + ~three * r * r + s * s) / (4 - three))


def _curve_distance(x: FuzzyNumber, y: FuzzyNumber) -> float:
    probes = np.array([0.1, 0.5, 1.0])
    cuts = np.array([x._cuts(probes), y._cuts(probes)])
    # Measuring in this unit keeps the squares from overflowing or vanishing.
    unit = float(abs(cuts).max()) or 1.0

    def squared_gaps(_: Indices, levels: Floats) -> Floats:
        return np.square(np.subtract(x._cuts(levels), y._cuts(levels)) / unit)

    rounding = 4 * EPSILON
    squares = integrate(
        squared_gaps,
        np.ones(1),
        knots=[*x._knots(), *y._knots()],
        noise=rounding * (abs(cuts[0] - cuts[1]).max() / unit + rounding),
        bounded=x._is_bounded() and y._is_bounded(),
    )
    return unit * math.sqrt(squares.sum())


def nearest_trapezoid(
    x: FuzzyNumber | float, *, keep_expected_interval: bool = False
) -> Trapezoidal:
    """The trapezoid at the least `distance` from `x`.

    With `keep_expected_interval`, the nearest of those that have the expected interval of `x`,
    and so also its width and its `yager` rank.
    """
    number = as_number(x, "x")
    if number.corners:
        return Trapezoidal(*number.corners)
    (start, end), (high_start, high_end) = mean_cut(number), mean_cut(number, 1)
    # The best line through each side alone, as half its run from level 0 to level 1.
    left, right = max(3 * (high_start - start), 0), max(3 * (end - high_end), 0)
    overlap = left + right - (end - start)
    if overlap <= 0:
        return Trapezoidal(*sorted([start - left, start + left, end - right, end + right]))
    if keep_expected_interval:
        peak = min(max(start + left - overlap / 2, start), end)
        return Trapezoidal(start - (peak - start), peak, peak, end + (end - peak))
    # Each side's mean against the weights 1 − α and α.
    loads = np.array([start - high_start / 2, high_start / 2, high_end / 2, end - high_end / 2])
    return Trapezoidal(*_nearest_chain(np.array([0.0, 1.0]), loads))


def nearest_piecewise_linear(
    x: FuzzyNumber | float, alphas: int | Sequence[float] = 10
) -> PiecewiseLinear:
    """The piecewise-linear number with given levels that is at the least `distance` from `x`.

    Args:
        x: The number to approximate.
        alphas: The levels of the knots, to which 0 and 1 are added; or a count of equal pieces.
    """
    number, knots = as_number(x, "x"), _knot_levels(alphas)
    start, end = number.core
    centre = start / 2 + end / 2
    hats = np.eye(len(knots))

    def weighted_sides(_: Indices, levels: Floats) -> Floats:
        weights = np.array([np.interp(levels, knots, hat) for hat in hats])
        lower, upper = number._cuts(levels)
        return np.vstack([weights * (lower - centre), weights[::-1] * (upper - centre)])

    loads = integrate(
        weighted_sides,
        np.ones(1),
        knots=[*knots, *number._knots()],
        noise=4 * EPSILON * float(np.abs(number.cut(0.5)).max()),
        bounded=number._is_bounded(),
    )
    lower, upper = np.split(centre + _nearest_chain(knots, loads[:, 0]), 2)
    return PiecewiseLinear(knots, lower, upper[::-1])


def _knot_levels(alphas: int | Sequence[float]) -> Floats:
    if isinstance(alphas, int | numbers.Integral):
        if alphas < 1:
            raise ValueError(f"alphas must count at least 1 piece, not {alphas}")
        return np.arange(int(alphas) + 1) / int(alphas)
    levels = finite_tuple(alphas, "alphas")
    if not all(0 <= level <= 1 for level in levels):
        raise ValueError(f"alphas must be between 0 and 1, not [{show_all(levels)}]")
    return np.union1d(levels, [0.0, 1.0])


def _nearest_chain(knots: Floats, loads: Floats) -> Floats:
    """The ends at the knots, up the lower side and down the upper, that fit best and never fall.

    `loads` are the sides' integrals against each knot's hat function, in that order. This is a
    least-squares problem in the rises from end to end, which must not be negative.
    """
    from scipy.linalg import block_diag, cholesky, solve_triangular
    from scipy.optimize import nnls

    widths = np.diff(knots)
    gram = np.diag(np.append(widths, 0) + np.append(0, widths)) / 3
    gram += (np.diag(widths, 1) + np.diag(widths, -1)) / 6
    gram = block_diag(gram, gram[::-1, ::-1])
    # The best fit keeps the mean, so fit around it; that also disposes of the one free variable.
    masses, mean = gram.sum(axis=1), loads.sum() / 2
    steps = np.tri(len(loads))[:, 1:]
    steps -= masses @ steps / 2
    root = cholesky(gram)
    target = solve_triangular(root, loads - mean * masses, trans="T")
    scale = abs(target).max() or 1.0
    rises = scale * nnls(root @ steps, target / scale, maxiter=50 * len(loads))[0]
    chain: Floats = np.append(0, np.cumsum(rises))
    return np.asarray(chain + (mean - masses @ chain / 2))
