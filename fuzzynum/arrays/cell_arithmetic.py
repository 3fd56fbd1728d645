"""Element-wise arithmetic, sums and matrix products on the cells of arrays."""

import contextlib
import math
from collections.abc import Hashable, Iterator, Sequence
from typing import Any

import attrs
import numpy as np

from fuzzynum import upward
from fuzzynum.arrays.cells import (
    Cells,
    CornerCells,
    Formula,
    FormulaCells,
    ObjectCells,
    combine_each,
    hold,
    object_array,
)
from fuzzynum.core import graph
from fuzzynum.core.number import FuzzyNumber
from fuzzynum.core.operations import ADD, DIVIDE, MULTIPLY, NEGATIVE, POWER, SUBTRACT, Operation
from fuzzynum.shapes.closed_forms import combine, stays_straight
from fuzzynum.shapes.trapezoids import Crisp
from fuzzynum.validation import Cuts, Floats

# Up to this many terms, a sum of curved cells is written out as ordinary additions.
_FEW_TERMS = 32
_VALUES_AT_A_TIME = 2**18


@contextlib.contextmanager
def _refusing_overflow() -> Iterator[None]:
    try:
        with np.errstate(over="raise"):
            yield
    except FloatingPointError:
        raise OverflowError("the result is too large for floats") from None


def combine_cells(operation: Operation, *operands: Cells) -> Cells:
    np.broadcast_shapes(*(cells.shape for cells in operands))
    supports = [cells.support for cells in operands]
    operation.check(*supports)
    if any(isinstance(cells, ObjectCells) for cells in operands):
        return hold(combine_each(operation, *(cells.numbers() for cells in operands)))
    straight = [cells for cells in operands if isinstance(cells, CornerCells)]
    if len(straight) == len(operands):
        with _refusing_overflow():
            if (corners := _straight_result(operation, straight)) is not None:
                return CornerCells(corners)
    nodes: list[Any] = [getattr(cells, "formula", cells) for cells in operands]
    with np.errstate(all="ignore"):
        lower, upper = graph.defined(operation.bounds(*supports))
    return FormulaCells(Formula.of(operation, *nodes), (np.asarray(lower), np.asarray(upper)))


def _straight_result(operation: Operation, operands: Sequence[CornerCells]) -> Floats | None:
    x, y = operands[0].corners, operands[-1].corners
    if operation is ADD:
        return np.add(x, y, order="C")
    if operation is SUBTRACT:
        return np.subtract(x, y[..., ::-1], order="C")
    if operation is NEGATIVE:
        return np.subtract(0.0, x[..., ::-1], order="C")
    if operation in (MULTIPLY, DIVIDE) and (y[..., 0] == y[..., 3]).all():
        return _scaled(np.multiply if operation is MULTIPLY else np.divide, x, y[..., :1])
    if operation is MULTIPLY and (x[..., 0] == x[..., 3]).all():
        return _scaled(np.multiply, y, x[..., :1])
    if operation is POWER and (y == 1).all():
        return _scaled(np.multiply, x, y[..., :1])
    supports, cores = [x.support for x in operands], [x.columns[1:3] for x in operands]
    if not stays_straight(operation, supports, cores):
        return None
    (a, d), (b, c) = operation.bounds(*supports), operation.bounds(*cores)
    return _stacked(a, b, c, d)


def _scaled(function: np.ufunc, corners: Floats, factors: Floats) -> Floats:
    if (negative := factors < 0).any():
        corners = np.where(negative, corners[..., ::-1], corners)
    return np.asarray(function(corners, factors, order="C"))


def _stacked(*columns: Floats) -> Floats:
    return np.ascontiguousarray(np.stack(columns, axis=-1))


def sum_cells(cells: Cells, axes: tuple[int, ...]) -> Cells:
    if isinstance(cells, CornerCells):
        with _refusing_overflow():
            return CornerCells(_stacked(*(column.sum(axis=axes) for column in cells.columns)))
    kept = [axis for axis in range(len(cells.shape)) if axis not in axes]
    shape = tuple(cells.shape[axis] for axis in kept)
    count, terms = math.prod(shape), math.prod(cells.shape[axis] for axis in axes)
    table = cells.rearranged(lambda each: each.transpose(*kept, *axes).reshape(count, terms))
    if isinstance(table, FormulaCells) and terms > _FEW_TERMS:
        totals: list[FuzzyNumber] = [Total(_part(table, row)) for row in range(count)]
    else:
        totals = [_add_up(list(row)) for row in table.numbers()]
    return hold(object_array(totals, shape))


def _part(cells: FormulaCells, key: int | slice) -> FormulaCells:
    return cells.rearranged(lambda each: each[key])


def _add_up(terms: Sequence[FuzzyNumber]) -> FuzzyNumber:
    """The sum by halves, which keeps the graph shallow and the rounding small."""
    if len(terms) < 2:
        return terms[0] if terms else Crisp(0)
    half = len(terms) // 2
    total: FuzzyNumber = combine(ADD, _add_up(terms[:half]), _add_up(terms[half:]))
    return total


@attrs.frozen(eq=False, repr=False)
class Total(FuzzyNumber):
    """The sum of a long row of curved cells, whose cuts are computed together."""

    terms: FormulaCells

    def _cuts(self, levels: Floats) -> Cuts:
        parts = 1 + levels.size * self.terms.shape[0] // _VALUES_AT_A_TIME
        sums = [
            np.sum(self.terms.cuts(part[:, None]), axis=-1)
            for part in np.array_split(levels.ravel(), max(1, min(parts, levels.size)))
        ]
        lower, upper = np.concatenate(sums, axis=-1).reshape(2, *levels.shape)
        return lower, upper

    def _moments(self, level_power: int, spread_power: int) -> tuple[Any, Any]:
        if spread_power != 1:
            return FuzzyNumber._moments(self, level_power, spread_power)
        # Each term has a kink or two, where their sum has thousands.
        left, right = upward.wrap(self.terms)._moments(level_power, spread_power)
        return left.sum(), right.sum()

    def _parts(self) -> Hashable:
        return tuple(self.terms.numbers())

    def __hash__(self) -> int:
        return hash(self.support)


def matrix_product(cells: Cells, weights: Floats, *, weights_first: bool) -> Cells:
    """`cells @ weights` or `weights @ cells`, by the rules of `numpy.matmul`."""
    left, right = (weights.shape, cells.shape) if weights_first else (cells.shape, weights.shape)
    if not left or not right or left[-1] != right[-min(2, len(right))]:
        raise ValueError(f"shapes {left} and {right} do not fit together in a matrix product")
    if isinstance(cells, CornerCells):
        return _corner_product(cells, weights, weights_first)
    x, y = (crisp_cells(weights), cells) if weights_first else (cells, crisp_cells(weights))
    if len(right) == 1:
        products = combine_cells(MULTIPLY, x, y)
        return sum_cells(products, (len(products.shape) - 1,))
    x = x.rearranged(lambda each: each[..., None])
    if len(left) > 1:
        y = y.rearranged(lambda each: each[..., None, :, :])
    products = combine_cells(MULTIPLY, x, y)
    return sum_cells(products, (len(products.shape) - 2,))


def _corner_product(cells: CornerCells, weights: Floats, weights_first: bool) -> CornerCells:
    def times(factors: Floats, columns: Sequence[Floats]) -> Floats:
        # One product a column, so that equal columns round equally and triangles stay triangles.
        return _stacked(*(factors @ each if weights_first else each @ factors for each in columns))

    with _refusing_overflow():
        if (weights < 0).any():
            corners = times(np.maximum(weights, 0), cells.columns)
            corners += times(np.minimum(weights, 0), cells.columns[::-1])
        else:
            corners = times(weights, cells.columns)
    if not np.isfinite(corners).all():
        raise OverflowError("the result is too large for floats")
    return CornerCells(corners)


def crisp_cells(values: Floats) -> CornerCells:
    return CornerCells(np.repeat(values[..., None], 4, axis=-1))
