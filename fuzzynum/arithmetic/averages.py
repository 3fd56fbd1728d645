"""The weighted average with fuzzy weights, in which each weight is the same above and below."""

from typing import Any

import numpy as np
from numpy.lib.array_utils import normalize_axis_index

from fuzzynum.arrays.array import FuzzyArray, number_or_array
from fuzzynum.arrays.lazy_cells import RowCells
from fuzzynum.arrays.moving import join
from fuzzynum.arrays.operands import as_ordinary
from fuzzynum.arrays.reductions import as_rows
from fuzzynum.validation import Cuts, Floats, first_index, is_pandas, place, show


def weighted_average(values: Any, weights: Any, axis: int = -1) -> Any:
    """Σ weight × value / Σ weight, exactly: each weight is one quantity in both sums.

    Args:
        values: Fuzzy numbers or reals, in a list, an array, a Series or a DataFrame.
        weights: One for each value along the axis, or one for every value. They may be fuzzy,
            and may reach zero, but not below. A Series of them is matched by label.
        axis: The axis to average along. The result is a number if no other is left.
    """
    if is_pandas(values) and is_pandas(weights) and hasattr(weights, "name"):
        labels = values.axes[axis]
        weights = weights if weights.index.equals(labels) else weights.loc[labels]
    x, w = FuzzyArray.from_numbers(values), FuzzyArray.from_numbers(weights)
    axis = normalize_axis_index(axis, x.ndim)
    if w.shape not in (x.shape, (x.shape[axis],)):
        raise ValueError(
            f"weights must have the shape {x.shape[axis : axis + 1]} of the axis, or the shape "
            f"{x.shape} of the values, not {w.shape}"
        )
    as_ordinary(w, "weights")
    least, most = w.support
    if (negative := least < 0).any():
        at = first_index(negative)
        raise ValueError(
            f"{place('weights', at)} must not be negative, but reaches {show(least[at])}"
        )
    along = (axis if w.ndim > 1 else 0), -1
    if not w.core[1].any(axis=along[0]).all():
        raise ValueError(
            "weights must not all be zero at level 1, where they would have no average"
        )
    x = x._rearranged(lambda cells: np.moveaxis(cells, axis, -1))
    if np.array_equal(least, most):
        shares = np.moveaxis(least, *along)
        return (x * shares).sum(-1) / shares.sum(-1)
    as_ordinary(x, "values")
    w = w._rearranged(lambda cells: np.broadcast_to(np.moveaxis(cells, *along), x.shape))
    both = join(lambda *halves: np.concatenate(halves, axis=-1), x, w)
    return number_or_array(RowCells.of(_range_of_averages, *as_rows(both._cells, [x.ndim - 1])))


def _range_of_averages(lower: Floats, upper: Floats) -> Cuts:
    count = lower.shape[1] // 2
    light, heavy = lower[:, count:], upper[:, count:]
    unit = np.where(np.isinf(heavy), light, heavy).max(axis=1, keepdims=True)
    unit[unit == 0] = 1
    # An endless weight outweighs the others, and so does this one.
    weights = light / unit, np.minimum(heavy / unit, 1e100)
    return _least(lower[:, :count], *weights), 0.0 - _least(-upper[:, :count], *weights)


def _least(values: Floats, light: Floats, heavy: Floats) -> Floats:
    """The least average weighs the values below it fully, and the rest as little as it may."""
    endless = (np.isinf(values) & (heavy > 0)).any(axis=1)
    values = np.where(np.isinf(values), 0, values)
    order = np.arange(len(values))[:, None], np.argsort(values, axis=1)
    values, light, heavy = values[order], light[order], heavy[order]
    totals, masses = sums = np.cumsum([heavy * values, heavy], axis=-1)
    sums[..., :-1] += np.cumsum(np.array([light * values, light])[..., :0:-1], axis=-1)[..., ::-1]
    least = np.fmin.reduce(totals / masses, axis=1).clip(values[:, 0], values[:, -1])
    return np.where(endless, -np.inf, least)
