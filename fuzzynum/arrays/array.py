"""N-dimensional arrays of fuzzy numbers."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import attrs
import numpy as np
from numpy.lib.array_utils import normalize_axis_tuple
from numpy.typing import ArrayLike

from fuzzynum import upward, validation
from fuzzynum.arrays.cell_arithmetic import crisp_cells, matrix_product, sum_cells
from fuzzynum.arrays.cells import (
    CHUNK,
    Cells,
    CornerCells,
    ObjectCells,
    Objects,
    Rearrangement,
    hold,
    object_array,
    trapezoid,
)
from fuzzynum.core.base import Fuzzy
from fuzzynum.core.compound import Compound, compound_kind
from fuzzynum.core.number import FuzzyNumber
from fuzzynum.shapes.trapezoids import Trapezoidal, Triangular, as_number, corner_membership
from fuzzynum.validation import Cuts, Floats, Indices

# Curved cells to integrate at a time; each takes some thousand values.
CURVED_CHUNK = 1024


@attrs.frozen(init=False, eq=False, repr=False)
class FuzzyArray(Fuzzy):
    """An immutable array of fuzzy numbers, with NumPy's indexing and broadcasting.

    Arithmetic and NumPy's functions work cell by cell and give what the numbers themselves
    would. `@` takes a crisp array on either side. `==` gives one bool: whether the shapes and
    all the cells are equal.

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
        self.__attrs_init__(CornerCells(_copy_corners(array)))

    @staticmethod
    def from_numbers(numbers: Any) -> "FuzzyArray":
        """An array from nested sequences of fuzzy numbers of any shape, and plain reals."""
        if isinstance(numbers, FuzzyArray):
            return numbers
        if isinstance(numbers, np.ndarray) and numbers.dtype.kind in "iuf":
            return wrap(crisp_cells(_finite_array(numbers, "numbers")))
        nested = np.array(list(numbers) if isinstance(numbers, Iterator) else numbers, dtype=object)
        for index, item in np.ndenumerate(nested):
            if isinstance(item, FuzzyNumber | Compound):
                continue
            where = validation.place("numbers", index)
            if isinstance(item, list | tuple | FuzzyArray) or np.ndim(item):
                raise ValueError(f"numbers is ragged: {where} is a sequence, unlike the others")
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

    def sum(self, axis: int | tuple[int, ...] | None = None, out: None = None) -> Any:
        """The sum along the axes, as an array, or as a number if no axis is left.

        `out` is there for `numpy.sum`, and must be None.
        """
        if out is not None:
            raise TypeError("fuzzy arrays are immutable, so out must be None")
        axes = range(self.ndim) if axis is None else normalize_axis_tuple(axis, self.ndim)
        return number_or_array(sum_cells(self._cells, tuple(axes)))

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
        if isinstance(other, Fuzzy):
            raise TypeError("@ needs one crisp side; for two fuzzy ones use (x * y).sum(axis)")
        weights = _finite_array(other, "weights")
        return number_or_array(matrix_product(self._cells, weights, weights_first=weights_first))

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
        if not self.size:
            return f"FuzzyArray.from_numbers([]).reshape({self.shape})"
        if (corners := self.corners) is not None:
            if np.array_equal(corners[..., 1], corners[..., 2]):
                corners = corners[..., [0, 1, 3]]
            return _call_text("FuzzyArray(", corners, validation.show)
        flat = self.reshape(-1)
        positions = np.arange(self.size).reshape(self.shape)
        return _call_text("FuzzyArray.from_numbers(", positions, lambda at: repr(flat[at]))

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


def as_cells(value: Any) -> Cells:
    if isinstance(value, FuzzyNumber | Compound):
        return hold(object_array([value], ()))
    return FuzzyArray.from_numbers(value)._cells


def as_fuzzy(value: Any, field: str) -> FuzzyNumber | Compound | FuzzyArray:
    """A number or a `FuzzyArray`, from either or from reals, lists and NumPy arrays."""
    if isinstance(value, FuzzyNumber | Compound | FuzzyArray):
        return value
    # (1, 2, 3) is as likely to mean a triangle as an array.
    listed = isinstance(value, tuple) and not all(map(validation.is_real, value))
    if listed or (isinstance(value, list | np.ndarray) and not validation.is_real(value)):
        return FuzzyArray.from_numbers(value)
    return as_number(value, field)


def as_ordinary(value: Any, field: str) -> FuzzyNumber | FuzzyArray:
    """As `as_fuzzy`, but generalised and intuitionistic numbers are refused."""
    fuzzy = as_fuzzy(value, field)
    if not isinstance(fuzzy, FuzzyArray):
        return as_number(fuzzy, field)
    if isinstance(fuzzy._cells, ObjectCells):
        for index, number in np.ndenumerate(fuzzy._cells.objects):
            if isinstance(number, Compound):
                raise number._refusal(validation.place(field, index))
    return fuzzy


def _call_text(opening: str, values: Any, write: Any) -> str:
    text = np.array2string(values, separator=", ", prefix=opening, formatter={"all": write})
    return f"{opening}{text})"


def _finite_array(values: Any, field: str) -> Floats:
    if getattr(values, "dtype", None) == np.bool_:
        values = np.asarray(values, dtype=float)
    array = validation.numeric_array(values, field).astype(float, copy=False)
    if not (good := np.isfinite(array)).all():
        index = validation.first_index(~good)
        raise ValueError(f"{validation.place(field, index)} must be finite, not {array[index]}")
    return array


def _copy_corners(points: Any) -> Floats:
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
        raise ValueError(f"{validation.place('points', index)}: {error}") from None
