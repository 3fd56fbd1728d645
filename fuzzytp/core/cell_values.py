"""Turns what users write in a cell into numbers, and runs of cells into arrays."""

import contextlib
import itertools
import math
from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from numbers import Integral, Real
from typing import Any, TypeGuard

import numpy as np
from numpy.typing import NDArray

import fuzzynum as fn
from fuzzytp.core.settings import Ranking
from fuzzytp.errors import InputError
from fuzzytp.support.frozen import Floats, read_only

Value = float | fn.FuzzyNumber
Values = Floats | fn.FuzzyArray
Place = Callable[[int], str]

# Products and sums of values up to this size still fit a float.
LARGEST = 1e150
EXACT_INTEGERS = 2**53


def as_real(cell: object, place: str) -> float:
    """A finite number. ``place`` starts the message of an error."""
    if isinstance(cell, bool | np.bool_) or not isinstance(cell, Real | Decimal):
        raise InputError(f"{place}: expected a number, not {_shown(cell)}")
    if isinstance(cell, Integral) and (abs(int(cell)) > LARGEST or float(cell) != int(cell)):
        raise InputError(f"{place}: this whole number has more digits than a float holds exactly")
    # A narrow float means the decimal that it prints as: 0.2, not 0.20000000298.
    value = float(str(cell)) if isinstance(cell, np.float32 | np.float16) else float(cell)
    if math.isnan(value):
        raise InputError(f"{place}: NaN is not a number")
    if abs(value) > LARGEST:
        raise InputError(f"{place}: {value:g} is beyond the largest size allowed, {LARGEST:g}")
    return value


def as_value(cell: object, place: str) -> Value:
    """A number, or a fuzzy number from itself, its corners or its JSON form."""
    if is_fuzzy(cell):
        return cell
    if isinstance(cell, list | tuple) or (isinstance(cell, np.ndarray) and cell.ndim == 1):
        cell = [as_real(corner, place) for corner in cell]
    elif not isinstance(cell, Mapping):
        return as_real(cell, place)
    try:
        number: fn.FuzzyNumber = fn.from_json(cell)
    except (TypeError, ValueError) as error:
        raise InputError(f"{place}: {error}") from error
    return number


def is_fuzzy(cell: object) -> TypeGuard[fn.FuzzyNumber]:
    """Whether it is one fuzzy number: ordinary, generalised or intuitionistic."""
    if isinstance(cell, float | int | list | tuple):
        return False
    return isinstance(cell, fn.FuzzyNumber | fn.Generalized | fn.Intuitionistic)


def first_rank_only(values: Value | Values) -> tuple[int, str] | None:
    """The flat position of the first generalised or intuitionistic number, and what it is.

    Such numbers have ranks and totals, but no cuts for a method to read.
    """
    if isinstance(values, float | int | np.ndarray) or values.corners is not None:
        return None
    if isinstance(values, fn.FuzzyArray):
        with contextlib.suppress(TypeError):  # Curved cells are quicker cut than looked at.
            values.cut(1.0)
            return None
    for at, number in enumerate(
        values.reshape(-1) if isinstance(values, fn.FuzzyArray) else [values]
    ):
        if not isinstance(number, fn.FuzzyNumber):
            kind = "generalised" if isinstance(number, fn.Generalized) else "intuitionistic"
            return at, f"the {kind} number {number}"
    return None


def from_cells(cells: Sequence[object], place: Place) -> Values:
    """One array from a run of cells of any mix."""
    block = plain_block(cells)
    if block is not None:
        return from_array(block, place)
    values = []
    for position, cell in enumerate(cells):
        try:
            values.append(as_value(cell, ""))
        except InputError as error:
            raise InputError(f"{place(position)}{error}") from None
    if not any(map(is_fuzzy, values)):
        return read_only(np.array(values, dtype=np.float64))
    try:
        return fn.FuzzyArray.from_numbers(values)
    except TypeError as error:  # generalised beside intuitionistic
        kinds = list(map(type, values))
        second = max(kinds.index(fn.Generalized), kinds.index(fn.Intuitionistic))
        raise InputError(f"{place(second)}: {error}") from None


def from_array(array: NDArray[Any], place: Place) -> Values:
    """A checked copy of a numeric vector, or of rows of corners."""
    limit = LARGEST if array.dtype.kind == "f" else EXACT_INTEGERS
    if array.size and not -limit < float(array.min()) <= float(array.max()) < limit:
        sizes = np.abs(array.astype(np.float64)).reshape(len(array), -1).max(axis=1)
        for position in np.flatnonzero(~(sizes < limit)).tolist():
            as_value(array[position], place(position))
    if array.ndim == 1:
        return read_only(array.astype(np.float64))
    try:
        return fn.FuzzyArray(array)
    except ValueError:
        position = int(np.argmax((array[:, 1:] < array[:, :-1]).any(axis=1)))
        as_value(array[position], place(position))
        raise


def ranked(values: Values, ranking: Ranking, what: str) -> Floats:
    """One real per value. ``what`` names the values in an error."""
    if isinstance(values, np.ndarray):
        return values
    try:
        ranks = np.asarray(fn.rank(values, ranking), dtype=np.float64)
    except (ArithmeticError, ValueError) as error:
        raise InputError(f"{what} cannot be ranked: {error}") from error
    if ranks.size and not -LARGEST <= ranks.min() <= ranks.max() <= LARGEST:
        raise InputError(f"{what} cannot be ranked: the ranking gives a value that is not finite")
    return read_only(ranks)


def value_at(values: Values, position: int) -> Value:
    """One entry, as a float if it is crisp."""
    if isinstance(values, np.ndarray):
        return float(values[position])
    number: fn.FuzzyNumber = values[position]
    corners = number.corners
    return corners[0] if corners is not None and corners[0] == corners[3] else number


def same_values(first: Values, second: Values) -> bool:
    """Whether two vectors hold the same numbers, however each stores them."""
    if len(first) != len(second):
        return False
    blocks = [
        np.repeat(values[:, None], 4, axis=1) if isinstance(values, np.ndarray) else values.corners
        for values in (first, second)
    ]
    if blocks[0] is not None and blocks[1] is not None:
        return np.array_equal(blocks[0], blocks[1])
    return all(value_at(first, at) == value_at(second, at) for at in range(len(first)))


def plain_block(cells: Sequence[Any]) -> NDArray[Any] | None:
    """The cells as one array, when they are all plain numbers or all equally many corners."""
    kinds = set(map(type, cells))
    if kinds and kinds <= {list, tuple} and set(map(len, cells)) in ({3}, {4}):
        kinds = set(map(type, itertools.chain.from_iterable(cells)))
    if not kinds <= {int, float, np.float64}:
        return None
    try:
        block = np.array(cells, dtype=np.float64)
    except OverflowError:
        return None
    return None if int in kinds and not (np.abs(block) < EXACT_INTEGERS).all() else block


def _shown(cell: object) -> str:
    text = repr(cell)
    return text if len(text) <= 60 else f"{text[:57]}..."
