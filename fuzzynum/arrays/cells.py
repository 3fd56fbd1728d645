"""The ways an array holds its numbers.

`CornerCells` hold trapezoids as floats. `FormulaCells` hold arithmetic on those that has no
closed form, and evaluate it for all cells at once. `LazyCells` point into other cells.
`ObjectCells` hold any other mix.
"""

from collections.abc import Callable, Sequence
from typing import Any, Self, TypeAlias

import attrs
import numpy as np
from numpy.typing import NDArray

from fuzzynum.core import graph
from fuzzynum.core.number import FuzzyNumber
from fuzzynum.core.operations import Operation
from fuzzynum.shapes.closed_forms import combine
from fuzzynum.shapes.trapezoids import Trapezoidal, Triangular, corner_cuts, from_corners
from fuzzynum.validation import Cuts, Floats, place

Objects: TypeAlias = NDArray[Any]
# Indexes, reshapes or transposes an array with one element for each cell.
Rearrangement: TypeAlias = Callable[[NDArray[Any]], NDArray[Any]]

# Rows at a time, so that temporaries stay in the processor's cache.
CHUNK = 16384
VALUES_AT_A_TIME = 2**18
_FOUR_FLOATS = np.dtype((np.void, 32))


def _read_only(array: NDArray[Any]) -> NDArray[Any]:
    if isinstance(array.base, np.ndarray):
        array.base.flags.writeable = False
    array.flags.writeable = False
    return array


def object_array(items: Sequence[Any], shape: tuple[int, ...]) -> Objects:
    return np.fromiter(items, dtype=object, count=len(items)).reshape(shape)


def trapezoid(a: float, b: float, c: float, d: float) -> FuzzyNumber:
    return from_corners(Triangular if b == c else Trapezoidal, (a, b, c, d))


@attrs.frozen(eq=False, getstate_setstate=False)
class CornerCells:
    corners: Floats = attrs.field(converter=_read_only)

    @property
    def shape(self) -> tuple[int, ...]:
        return self.corners.shape[:-1]

    @property
    def columns(self) -> tuple[Floats, Floats, Floats, Floats]:
        corners = self.corners
        return corners[..., 0], corners[..., 1], corners[..., 2], corners[..., 3]

    @property
    def support(self) -> Cuts:
        return self.columns[::3]

    def cuts(self, levels: Floats) -> Cuts:
        return corner_cuts(*self.columns, levels)

    def rearranged(self, rearrange: Rearrangement) -> Self:
        # With a cell's corners as one element, NumPy's own rules and errors apply.
        cells = rearrange(self.corners.view(_FOUR_FLOATS)[..., 0])
        return type(self)(cells[..., None].view(float))

    def numbers(self) -> Objects:
        rows = self.corners.reshape(-1, 4).tolist()
        return object_array([trapezoid(*row) for row in rows], self.shape)

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore_corners, (self.corners,)


def _restore_corners(corners: Floats) -> CornerCells:
    return CornerCells(np.asarray(corners, order="C"))


@attrs.frozen(eq=False)
class ObjectCells:
    objects: Objects

    @property
    def shape(self) -> tuple[int, ...]:
        return self.objects.shape

    @property
    def support(self) -> Cuts:
        ends = np.reshape([number.support for number in self.objects.flat], (*self.shape, 2))
        return ends[..., 0], ends[..., 1]

    def cuts(self, levels: Floats) -> Cuts:
        lower, upper = self.map(lambda number, levels: number._cuts(levels), levels, 2)
        return lower, upper

    def map(self, function: Callable[..., Any], values: Floats, outputs: int) -> Floats:
        """Call `function(number, its values)` once a cell, broadcasting cells against values."""
        size = self.objects.size
        owners, values = np.broadcast_arrays(np.arange(size).reshape(self.shape), values)
        shares = np.argsort(owners, axis=None, kind="stable").reshape(size, -1)
        flat, results = values.ravel(), np.empty((outputs, values.size))
        for number, share in zip(self.objects.flat, shares, strict=True):
            results[:, share] = function(number, flat[share])
        return results.reshape(outputs, *values.shape)

    def rearranged(self, rearrange: Rearrangement) -> "CornerCells | ObjectCells":
        return hold(rearrange(self.objects))

    def numbers(self) -> Objects:
        return self.objects


def hold(numbers: Objects) -> CornerCells | ObjectCells:
    """Cells for an array of numbers: corners, if they all have them."""
    rows = []
    for number in numbers.flat:
        if (corners := number.corners) is None:
            return ObjectCells(numbers)
        rows.append(corners)
    return CornerCells(np.array(rows, dtype=float).reshape(*numbers.shape, 4))


class LazyCells:
    """Cells that are worked out from others when a cut is asked for."""

    __slots__ = ()

    @property
    def shape(self) -> tuple[int, ...]:
        raise NotImplementedError

    @property
    def support(self) -> Cuts:
        raise NotImplementedError

    def cuts(self, levels: Floats) -> Cuts:
        raise NotImplementedError

    def rearranged(self, rearrange: Rearrangement) -> Self:
        raise NotImplementedError

    def numbers(self) -> Objects:
        raise NotImplementedError


@attrs.frozen(eq=False, repr=False)
class Formula:
    """A node of a graph whose leaves are corner or lazy cells that broadcast together."""

    operation: Operation
    operands: "tuple[Formula | CornerCells | LazyCells, ...]"
    depth: int

    @classmethod
    def of(cls, operation: Operation, *operands: "Formula | CornerCells | LazyCells") -> "Formula":
        return cls(operation, operands, 1 + max(map(graph.depth, operands)))

    def __reduce__(self) -> tuple[Any, ...]:
        return _rebuild, (graph.flatten(self),)


def _rebuild(steps: Sequence[graph.Step]) -> Any:
    return graph.fold(steps, lambda leaf: leaf, Formula.of)


@attrs.frozen(eq=False)
class FormulaCells:
    formula: Formula
    # Kept so that checking a divisor does not evaluate the whole graph.
    support: Cuts

    @property
    def shape(self) -> tuple[int, ...]:
        return self.support[0].shape

    def cuts(self, levels: Floats) -> Cuts:
        return graph.cuts(self.formula, lambda leaf: leaf.cuts(levels))

    def rearranged(self, rearrange: Rearrangement) -> Self:
        def move(leaf: CornerCells | LazyCells) -> Any:
            return leaf.rearranged(lambda cells: rearrange(np.broadcast_to(cells, self.shape)))

        formula = graph.fold(graph.flatten(self.formula), move, Formula.of)
        return type(self)(formula, (rearrange(self.support[0]), rearrange(self.support[1])))

    def numbers(self) -> Objects:
        return graph.fold(graph.flatten(self.formula), lambda leaf: leaf.numbers(), combine_each)


def combine_each(operation: Operation, *operands: Objects) -> Objects:
    cells = np.broadcast(*operands)
    return object_array([combine(operation, *numbers) for numbers in cells], cells.shape)


Cells: TypeAlias = CornerCells | FormulaCells | LazyCells | ObjectCells


def copy_corners(points: Any) -> Floats:
    if points.shape[-1:] not in ((3,), (4,)):
        raise ValueError(
            f"the last axis of points must hold 3 or 4 corners, but the shape is {points.shape}"
        )
    corners = np.empty((*points.shape[:-1], 4))
    if points.shape[-1] == 4:
        corners[...] = points
    else:
        corners[..., :2], corners[..., 2:] = points[..., :2], points[..., 1:]
    rows = corners.reshape(-1, 4)
    for start in range(0, len(rows), CHUNK):
        a, b, c, d = rows[start : start + CHUNK].T
        with np.errstate(all="ignore"):
            good = (a <= b) & (b <= c) & (c <= d) & np.isfinite(d - a)
        if not good.all():
            _refuse_cell(points, np.unravel_index(start + np.argmin(good), points.shape[:-1]))
    return corners


def _refuse_cell(points: Any, index: Any) -> None:
    try:
        (Triangular if points.shape[-1] == 3 else Trapezoidal)(*points[index])
    except ValueError as error:
        raise ValueError(f"{place('points', index)}: {error}") from None


def pick(cells: Cells, key: Any) -> Cells:
    """Index the cells. One cell stays an array with no axes."""
    return cells.rearranged(lambda each: each[key, ...])
