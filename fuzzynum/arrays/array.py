"""N-dimensional arrays of fuzzy numbers."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, TypeAlias

import attrs
import numpy as np
from numpy.lib.array_utils import normalize_axis_tuple
from numpy.typing import ArrayLike

from fuzzynum import upward, validation
from fuzzynum.arrays.cell_arithmetic import crisp_cells
from fuzzynum.arrays.cells import (
    CHUNK,
    Cells,
    CornerCells,
    ObjectCells,
    Objects,
    Rearrangement,
    copy_corners,
    hold,
    trapezoid,
)
from fuzzynum.arrays.reductions import matrix_product, reduce_cells
from fuzzynum.core.base import Fuzzy
from fuzzynum.core.compound import Compound, compound_kind
from fuzzynum.core.number import FuzzyNumber
from fuzzynum.core.operations import ADD, MAXIMUM, MINIMUM, MULTIPLY, Operation
from fuzzynum.shapes.trapezoids import as_number, corner_membership
from fuzzynum.validation import Cuts, Floats, Indices

Axes: TypeAlias = int | tuple[int, ...] | None

# Curved cells to integrate at a time; each takes some thousand values.
CURVED_CHUNK = 1024
# A list such as [(1, 2, 3), 20] is as likely to be a table with a slip in it.
_MIXED = (
    ". To mix shapes, write FuzzyArray.from_numbers([Triangular(1, 2, 3), "
    "Trapezoidal(1, 2, 3, 4), 20])"
)


@attrs.frozen(init=False, eq=False, repr=False)
class FuzzyArray(Fuzzy):
    """An immutable array of fuzzy numbers, with NumPy's indexing and broadcasting.

    Arithmetic and NumPy's functions work cell by cell and give what the numbers themselves
    would. `==` between two fuzzy arrays gives one bool: whether the shapes and all the cells are
    equal. `numpy.equal` compares cell by cell.

    Args:
        points: An array whose last axis holds 3 or 4 corners. It is copied. For other shapes of
            number, use `from_numbers`.
    """

    _cells: Cells

    def __init__(self, points: ArrayLike) -> None:
        try:
            array = validation.numeric_array(points, "points")
        except TypeError as error:
            raise TypeError(f"{error}; for fuzzy numbers, use FuzzyArray.from_numbers") from None
        except ValueError as error:
            raise ValueError(f"{error}{_MIXED * ('ragged' in str(error))}") from None
        self.__attrs_init__(CornerCells(copy_corners(array)))

    @staticmethod
    def from_numbers(numbers: Any) -> "FuzzyArray":
        """An array from nested sequences of fuzzy numbers of any shape, and plain reals."""
        if isinstance(numbers, FuzzyArray):
            return numbers
        if complete := getattr(getattr(numbers, "array", numbers), "_complete", None):
            return wrap(complete()._cells)  # A fuzzy column of pandas.
        if isinstance(numbers, np.ndarray) and numbers.dtype.kind in "iuf":
            return wrap(crisp_cells(validation.finite_array(numbers, "numbers")))
        nested = np.array(list(numbers) if isinstance(numbers, Iterator) else numbers, dtype=object)
        for index, item in np.ndenumerate(nested):
            if isinstance(item, FuzzyNumber | Compound):
                continue
            where = validation.place("numbers", index)
            if isinstance(item, list | tuple | FuzzyArray) or np.ndim(item):
                raise ValueError(
                    f"numbers is ragged: {where} is a sequence, unlike the others{_MIXED}"
                )
            nested[index] = as_number(item, where)
        compound_kind(nested.flat)
        return wrap(hold(nested))

    @property
    def shape(self) -> tuple[int, ...]:
        """The length of each axis. The corners are not an axis."""
        return self._cells.shape

    @property
    def ndim(self) -> int:
        """The number of axes."""
        return len(self.shape)

    @property
    def size(self) -> int:
        """The number of cells."""
        return math.prod(self.shape)

    @property
    def corners(self) -> Floats | None:
        """A read-only array with four corners on its last axis, if the cells are trapezoids.

        It is None for a curved result of array arithmetic, and for any part of one.
        """
        return self._cells.corners.view() if isinstance(self._cells, CornerCells) else None

    @property
    def support(self) -> Cuts:
        """The cuts at level 0."""
        lower, upper = self._cells.support
        return lower.copy(), upper.copy()

    @property
    def core(self) -> Cuts:
        """The cuts at level 1."""
        return self._cuts(np.ones(()))

    @property
    def T(self) -> "FuzzyArray":
        """The array with its axes reversed."""
        return self._rearranged(np.transpose)

    def cut(self, alpha: ArrayLike) -> Cuts:
        """The lower and upper ends of the cuts. An array of levels broadcasts against the cells."""
        return self._cuts(validation.levels(alpha))

    def membership(self, x: ArrayLike) -> Floats:
        """The membership of `x` in each cell. An array of values broadcasts against the cells."""
        values, cells = validation.floats(x, "x"), self._cells
        if isinstance(cells, CornerCells):
            return corner_membership(*cells.columns, values)
        if isinstance(cells, ObjectCells):
            return cells.map(lambda number, x: number._membership(x), values, 1)[0, ...]
        return self._membership(values)

    def reshape(self, *shape: int | Sequence[int]) -> "FuzzyArray":
        """The same cells in another shape, sharing their memory wherever NumPy would."""
        lengths: Any = shape
        return self._rearranged(lambda cells: cells.reshape(*lengths))

    def sum(self, axis: Axes = None, out: None = None, *, keepdims: bool = False) -> Any:
        """The sum along the axes, as an array, or as a number if no axis is left.

        `out` is there for `numpy.sum`, and must be None.
        """
        if out is not None:
            raise TypeError("fuzzy arrays are immutable, so out must be None")
        return self._reduce(ADD, axis, keepdims)

    def mean(self, axis: Axes = None, *, keepdims: bool = False) -> Any:
        """The mean along the axes."""
        if not (count := math.prod(self.shape[each] for each in self._axes(axis))):
            raise ValueError("there is no mean of no numbers")
        return self.sum(axis, keepdims=keepdims) / count

    def prod(self, axis: Axes = None, *, keepdims: bool = False) -> Any:
        """The product along the axes."""
        return self._reduce(MULTIPLY, axis, keepdims)

    def min(self, axis: Axes = None, *, keepdims: bool = False) -> Any:
        """The fuzzy minimum along the axes, which may be none of the cells."""
        return self._reduce(MINIMUM, axis, keepdims)

    def max(self, axis: Axes = None, *, keepdims: bool = False) -> Any:
        """The fuzzy maximum along the axes, which may be none of the cells."""
        return self._reduce(MAXIMUM, axis, keepdims)

    def cumsum(self, axis: int | None = None) -> Any:
        """The running sums along an axis, or through all the cells."""
        return np.cumsum(self, axis)

    def _axes(self, axis: Axes) -> tuple[int, ...]:
        return normalize_axis_tuple(range(self.ndim) if axis is None else axis, self.ndim)

    def _reduce(self, operation: Operation, axis: Axes, keepdims: bool) -> Any:
        axes = self._axes(axis)
        cells = reduce_cells(operation, self._cells, axes)
        return number_or_array(
            cells.rearranged(lambda each: np.expand_dims(each, axes)) if keepdims else cells
        )

    def _rearranged(self, rearrange: Rearrangement) -> "FuzzyArray":
        return wrap(self._cells.rearranged(rearrange))

    def _chunks(self, length: int) -> Iterator["FuzzyArray"]:
        flat = self.reshape(-1)
        return (flat[start : start + length] for start in range(0, self.size, length))

    def _cuts(self, levels: Floats) -> Cuts:
        return self._cells.cuts(levels)

    def _cell_cuts(self, cells: Indices, levels: Floats) -> Cuts:
        return self._rearranged(lambda each: each[cells, None])._cuts(levels)

    def _moments(self, level_power: int, spread_power: int) -> tuple[Any, Any]:
        chunks = self._chunks(CURVED_CHUNK)
        parts = [Fuzzy._moments(chunk, level_power, spread_power) for chunk in chunks]
        left, right = np.concatenate(parts, axis=-1).reshape(2, *self.shape)
        return left, right

    def _matmul(self, other: Any, *, weights_first: bool) -> Any:
        if validation.is_cvxpy(other):
            return upward.compose("matmul", *((other, self) if weights_first else (self, other)))
        crisp = not isinstance(other, Fuzzy) and np.asarray(other).dtype != object
        sides = (
            self._cells,
            validation.finite_array(other, "weights") if crisp else self.from_numbers(other)._cells,
        )
        return number_or_array(matrix_product(*(sides[::-1] if weights_first else sides)))

    def __matmul__(self, other: Any) -> Any:
        return self._matmul(other, weights_first=False)

    def __rmatmul__(self, other: Any) -> Any:
        return self._matmul(other, weights_first=True)

    def __getitem__(self, key: Any) -> Any:
        index = key if isinstance(key, tuple) else (key,)
        if not any(part is Ellipsis for part in index):
            index = (*index, ...)  # A single cell then stays an array.
        return number_or_array(self._cells.rearranged(lambda cells: cells[index]))

    def __len__(self) -> int:
        if not self.shape:
            raise TypeError("an array with no axes has no length")
        return self.shape[0]

    def __iter__(self) -> Iterator[Any]:
        if self.ndim == 1:
            return (number for chunk in self._chunks(CHUNK) for number in chunk._cells.numbers())
        return (self[row] for row in range(len(self)))

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Objects:
        if copy is False or np.dtype(dtype or object) != object:
            raise TypeError("a fuzzy array converts only to a new array of objects; see rank")
        return self._cells.numbers().copy()

    def __eq__(self, other: object) -> Any:
        if not isinstance(other, FuzzyArray):
            return self._compare("==", other)
        if self.shape != other.shape:
            return False
        if self.corners is not None and other.corners is not None:
            return np.array_equal(self.corners, other.corners)
        return all(x == y for x, y in zip(self.reshape(-1), other.reshape(-1), strict=True))

    def __repr__(self) -> str:
        return upward.array_text(self)

    def __format__(self, spec: str) -> str:
        return upward.array_text(self, spec)

    def _repr_html_(self) -> str | None:
        return upward.array_html(self)


def wrap(cells: Cells) -> FuzzyArray:
    array = object.__new__(FuzzyArray)
    object.__setattr__(array, "_cells", cells)
    return array


def number_or_array(cells: Cells) -> FuzzyNumber | FuzzyArray:
    if cells.shape:
        return wrap(cells)
    if isinstance(cells, CornerCells):
        return trapezoid(*cells.corners.tolist())
    number: FuzzyNumber = cells.numbers().item()
    return number
