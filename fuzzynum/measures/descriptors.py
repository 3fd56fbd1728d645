"""Real numbers that describe a fuzzy one, and how any such measure is taken of an array."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any, TypeAlias

import numpy as np

from fuzzynum import upward
from fuzzynum.arrays.array import CURVED_CHUNK, FuzzyArray
from fuzzynum.arrays.cells import CHUNK, CornerCells, ObjectCells
from fuzzynum.arrays.operands import as_fuzzy
from fuzzynum.core.base import Fuzzy
from fuzzynum.core.compound import Compound
from fuzzynum.core.number import FuzzyNumber
from fuzzynum.shapes.trapezoids import as_number
from fuzzynum.validation import Floats, is_pandas

# A real or a fuzzy number, or a list, array, Series or DataFrame of them.
Measurable: TypeAlias = Any
# A power of two, so that scaling by it is exact.
_HEADROOM = 64.0


def measure(
    x: Measurable,
    of_corners: Callable[..., Any],
    of_curves: Callable[[Any], Any],
    *,
    ranks: bool = True,
) -> Any:
    """A measure of a number as a float, or of each cell as an array.

    `of_corners(a, b, c, d)` serves trapezoids, as floats or as columns, and must scale with them.
    `of_curves` takes any other number, or a flat array of curved cells. Only a measure that
    `ranks` has a meaning for generalised and intuitionistic numbers.
    """
    if not isinstance(x, FuzzyNumber):
        again = partial(measure, of_corners=of_corners, of_curves=of_curves, ranks=ranks)
        if is_pandas(x):
            return upward.with_labels(again, x)
        x = as_fuzzy(x, "x")
        if ranks and isinstance(x, Compound):
            return x._rank(again)
    if not isinstance(x, FuzzyArray):
        number = as_number(x, "x")
        if (corners := number.corners) is None:
            return float(of_curves(number))
        result = float(of_corners(*corners))
        if math.isfinite(result):
            return result
        return float(of_corners(*(corner / _HEADROOM for corner in corners))) * _HEADROOM
    cells = x._cells
    if isinstance(cells, CornerCells):
        return _of_each_row(cells.corners.reshape(-1, 4), of_corners).reshape(x.shape)
    if isinstance(cells, ObjectCells):
        return np.reshape([again(number) for number in cells.objects.flat], x.shape)
    return np.concatenate([[], *map(of_curves, x._chunks(CURVED_CHUNK))]).reshape(x.shape)


def _of_each_row(rows: Floats, of_corners: Callable[..., Any]) -> Floats:
    results = np.empty(len(rows))
    with np.errstate(over="raise"):
        for start in range(0, len(rows), CHUNK):
            columns = rows[start : start + CHUNK].T
            try:
                results[start : start + CHUNK] = of_corners(*columns)
            except FloatingPointError:
                results[start : start + CHUNK] = of_corners(*columns / _HEADROOM) * _HEADROOM
    return results


def mean_cut(x: Fuzzy, level_power: int = 0) -> tuple[Any, Any]:
    """The mean of the cuts over the levels, weighted by α^level_power."""
    (start, end), (left, right) = x.core, x._moments(level_power, 1)
    return start - (level_power + 1) * left, end + (level_power + 1) * right


def expected_interval(x: Measurable) -> tuple[Any, Any]:
    """The mean of the cuts: (∫ lower dα, ∫ upper dα). Floats, or arrays for a `FuzzyArray`."""
    return (
        measure(x, lambda a, b, c, d: (a + b) / 2, lambda x: mean_cut(x)[0], ranks=False),
        measure(x, lambda a, b, c, d: (c + d) / 2, lambda x: mean_cut(x)[1], ranks=False),
    )


def width(x: Measurable) -> Any:
    """The length of the expected interval, which is the area under the membership function."""
    return measure(
        x, lambda a, b, c, d: ((d - a) + (c - b)) / 2, lambda x: _mean_length(x, 0), ranks=False
    )


def ambiguity(x: Measurable) -> Any:
    """∫ α (upper − lower) dα: how vague the number is, with the higher cuts counting more."""
    return measure(
        x,
        lambda a, b, c, d: ((d - a) + 2 * (c - b)) / 6,
        lambda x: _mean_length(x, 1) / 2,
        ranks=False,
    )


def _mean_length(x: Fuzzy, level_power: int) -> Any:
    start, end = x.core
    return (end - start) + (level_power + 1) * sum(x._moments(level_power, 1))
