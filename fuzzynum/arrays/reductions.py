"""Sums, products, extremes and matrix products along the axes of cells."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from fuzzynum.arrays.cell_arithmetic import (
    Total,
    combine_cells,
    crisp_cells,
    refusing_overflow,
    stacked,
)
from fuzzynum.arrays.cells import Cells, CornerCells, ObjectCells, hold, object_array, pick
from fuzzynum.core.operations import ADD, MAXIMUM, MINIMUM, MULTIPLY, Operation
from fuzzynum.shapes.closed_forms import combine
from fuzzynum.validation import Floats

# Up to this many terms, a reduction is written out as ordinary operations.
_FEW_TERMS = 32


def as_rows(cells: Cells, axes: Sequence[int]) -> tuple[Cells, tuple[int, ...]]:
    """A table with the axes along each row, and the shape that the other axes make."""
    kept = [axis for axis in range(len(cells.shape)) if axis not in axes]
    shape = tuple(cells.shape[axis] for axis in kept)
    size = math.prod(shape), math.prod(cells.shape[axis] for axis in axes)
    return cells.rearranged(lambda each: each.transpose((*kept, *axes)).reshape(size)), shape


def reduce_cells(operation: Operation, cells: Cells, axes: tuple[int, ...]) -> Cells:
    """Add, multiply or take the extreme along the axes."""
    if operation is ADD and isinstance(cells, CornerCells):
        with refusing_overflow():
            return CornerCells(stacked(*(column.sum(axis=axes) for column in cells.columns)))
    table, shape = as_rows(cells, axes)
    count, terms = table.shape
    if not terms:
        if operation not in (ADD, MULTIPLY):
            raise ValueError(f"there is no {operation.name} of no numbers")
        return crisp_cells(np.full(shape, float(operation is MULTIPLY)))
    if operation in (MINIMUM, MAXIMUM) and isinstance(table, CornerCells):
        extremes = getattr(np, operation.name).reduce(table.corners, axis=1, keepdims=True)
        if (table.corners == extremes).all(axis=2).any(axis=1).all():
            return CornerCells(extremes.reshape(*shape, 4))
    if isinstance(table, ObjectCells) or (terms <= _FEW_TERMS and not shape):
        numbers = [_by_halves(partial(combine, operation), row) for row in table.numbers()]
    elif terms <= _FEW_TERMS:
        columns = [pick(table.rearranged(np.transpose), term) for term in range(terms)]
        result: Cells = _by_halves(partial(combine_cells, operation), columns)
        return result.rearranged(lambda each: each.reshape(shape))
    elif operation is ADD:
        numbers = [Total(pick(table, row)) for row in range(count)]
    else:
        from fuzzynum.arrays.lazy_cells import Repeated, RowCells

        return RowCells.of(Repeated(operation), table, shape)
    return hold(object_array(numbers, shape))


def _by_halves(join: Any, terms: Any) -> Any:
    """Halving keeps the graph shallow and the rounding small."""
    if len(terms) == 1:
        return terms[0]
    half = len(terms) // 2
    return join(_by_halves(join, terms[:half]), _by_halves(join, terms[half:]))


def matrix_product(x: Cells | Floats, y: Cells | Floats) -> Cells:
    """`x @ y` by the rules of `numpy.matmul`. One of them may be crisp."""
    left, right = x.shape, y.shape
    if not left or not right or left[-1] != right[-min(2, len(right))]:
        raise ValueError(f"shapes {left} and {right} do not fit together in a matrix product")
    if isinstance(x, CornerCells) and isinstance(y, np.ndarray):
        return _corner_product(x, y, weights_first=False)
    if isinstance(x, np.ndarray) and isinstance(y, CornerCells):
        return _corner_product(y, x, weights_first=True)
    x, y = (crisp_cells(each) if isinstance(each, np.ndarray) else each for each in (x, y))
    if len(right) > 1:
        x = x.rearranged(lambda each: each[..., None])
        if len(left) > 1:
            y = y.rearranged(lambda each: each[..., None, :, :])
    products = combine_cells(MULTIPLY, x, y)
    return reduce_cells(ADD, products, (len(products.shape) - min(2, len(right)),))


def _corner_product(cells: CornerCells, weights: Floats, *, weights_first: bool) -> CornerCells:
    def times(factors: Floats, columns: Sequence[Floats]) -> Floats:
        # One product a column, so that equal columns round equally and triangles stay triangles.
        return stacked(*(factors @ each if weights_first else each @ factors for each in columns))

    with refusing_overflow():
        if (weights < 0).any():
            corners = times(np.maximum(weights, 0), cells.columns)
            corners += times(np.minimum(weights, 0), cells.columns[::-1])
        else:
            corners = times(weights, cells.columns)
    if not np.isfinite(corners).all():
        raise OverflowError("the result is too large for floats")
    return CornerCells(corners)
