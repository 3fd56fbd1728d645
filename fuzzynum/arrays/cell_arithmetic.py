"""Arithmetic cell by cell, and the sum of a long row of curved cells."""

import contextlib
from collections.abc import Hashable, Iterator, Sequence
from typing import Any

import attrs
import numpy as np

from fuzzynum import upward
from fuzzynum.arrays.cells import (
    VALUES_AT_A_TIME,
    Cells,
    CornerCells,
    Formula,
    FormulaCells,
    ObjectCells,
    combine_each,
    hold,
)
from fuzzynum.core import graph
from fuzzynum.core.number import FuzzyNumber
from fuzzynum.core.operations import ADD, DIVIDE, MULTIPLY, NEGATIVE, POWER, SUBTRACT, Operation
from fuzzynum.shapes.closed_forms import stays_straight
from fuzzynum.validation import Cuts, Floats


@contextlib.contextmanager
def refusing_overflow() -> Iterator[None]:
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
        with refusing_overflow():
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
    return stacked(a, b, c, d)


def _scaled(function: np.ufunc, corners: Floats, factors: Floats) -> Floats:
    if (negative := factors < 0).any():
        corners = np.where(negative, corners[..., ::-1], corners)
    return np.asarray(function(corners, factors, order="C"))


def stacked(*columns: Floats) -> Floats:
    return np.ascontiguousarray(np.stack(columns, axis=-1))


@attrs.frozen(eq=False, repr=False)
class Total(FuzzyNumber):
    """The sum of a long row of curved cells, whose cuts are computed together."""

    terms: Cells

    def _cuts(self, levels: Floats) -> Cuts:
        parts = 1 + levels.size * self.terms.shape[0] // VALUES_AT_A_TIME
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


def crisp_cells(values: Floats) -> CornerCells:
    return CornerCells(np.repeat(values[..., None], 4, axis=-1))
