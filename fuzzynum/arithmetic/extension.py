"""The extension principle for any function."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import attrs
import numpy as np

from fuzzynum import upward
from fuzzynum.arithmetic.ranges import Monotone, Unverified, Verified
from fuzzynum.arithmetic.search import OnBoxes
from fuzzynum.arithmetic.search import Range as Range  # Released pickles look for these three here.
from fuzzynum.arithmetic.search import _Minima as _Minima
from fuzzynum.arithmetic.search import _signed_values as _signed_values
from fuzzynum.arrays.array import FuzzyArray, number_or_array
from fuzzynum.arrays.cells import ObjectCells, object_array
from fuzzynum.arrays.lazy_cells import RowCells
from fuzzynum.arrays.moving import join
from fuzzynum.arrays.operands import as_ordinary
from fuzzynum.core.derived import Derived
from fuzzynum.core.number import FuzzyNumber
from fuzzynum.core.operations import Operation
from fuzzynum.shapes.trapezoids import Crisp, Interval, Straight, interpolate
from fuzzynum.validation import Floats, is_pandas, is_real


def extend(
    function: Callable[..., Any], *numbers: Any, monotone: Any = None, verified: bool = False
) -> Any:
    """Apply a continuous real function to fuzzy numbers, by the extension principle.

    Each cut is the range of the function over the numbers' cuts, so an argument that is used
    twice is the same value twice: `extend(lambda x: x - x, a)` is 0, where `a - a` is not.
    Different arguments vary independently.

    The work, and so any error, waits until a cut is asked for; only plain intervals give their
    `Interval` at once. By default the range comes from a numerical search, which can miss a narrow
    peak. The cut is then too narrow, never too wide.

    Args:
        function: What to apply. One that accepts arrays is much faster to search.
        numbers: Its arguments. Lists, arrays and Series broadcast, and the function applies cell
            by cell, unless a trial call shows that it works on whole arrays, as `numpy.sum` does.
        monotone: For each argument, 1 if the function never falls in it, -1 if it never rises, and
            0 for neither. Without a 0, a cut takes two calls, and rests on your word.
        verified: Guarantee that each cut holds the true range, and exceeds it by at most a
            millionth of its width or its size. The function must be made of operators and
            NumPy's functions. The proof makes no use of `monotone`.

    Raises:
        ValueError: For a pole or an undefined value that is met, values that contradict
            `monotone`, or a cut that cannot be verified.
    """
    if not callable(function):
        raise TypeError(f"function must be callable, not {function!r}")
    if not numbers:
        raise TypeError("extend needs at least one number to apply the function to")
    if any(map(is_pandas, numbers)):
        again = partial(extend, function, monotone=monotone, verified=verified)
        return upward.with_labels(again, *numbers)
    operands = [as_ordinary(number, f"numbers[{index}]") for index, number in enumerate(numbers)]
    shapes = tuple(getattr(operand, "shape", ()) for operand in operands)
    signs = _signs(monotone, shapes)
    if not any(isinstance(operand, FuzzyArray) for operand in operands):
        return _extend(function, operands, signs, verified)
    arrays = [FuzzyArray.from_numbers(operand) for operand in operands]
    if (shape := _shape_of_whole(function, arrays)) is None:
        return _cell_by_cell(function, arrays, signs, verified)
    cells = [cell for array in arrays for cell in array.reshape(-1)]
    flat = np.concatenate([each.ravel() for each in signs])
    results = [
        _extend(_OnWholeArrays(function, shapes, at), cells, flat, verified)
        for at in np.ndindex(shape)
    ]
    return number_or_array(ObjectCells(object_array(results, shape)))


def _signs(monotone: Any, shapes: Sequence[tuple[int, ...]]) -> list[Any]:
    """A direction for each cell of each argument."""
    if monotone is None or is_real(monotone):
        monotone = [monotone or 0] * len(shapes)
    try:
        signs = [np.broadcast_to(sign, shape) for sign, shape in zip(monotone, shapes, strict=True)]
        if all(each.dtype.kind in "iuf" and np.isin(each, (1, 0, -1)).all() for each in signs):
            return signs
    except (TypeError, ValueError):
        pass
    raise ValueError(
        f"monotone must hold 1, -1 or 0 for each argument, {len(shapes)} in all, not {monotone!r}"
    )


def _extend(function: Any, numbers: Sequence[Any], signs: Any, verified: bool) -> FuzzyNumber:
    operands, directions = tuple(numbers), tuple(map(int, signs))
    searched = () if all(directions) else operands
    rule = Verified(function, operands) if verified else Unverified(function, directions, searched)
    named = function.function if isinstance(function, _OnWholeArrays) else function
    name = getattr(named, "__name__", type(named).__name__)
    options = ", verified=True" if verified else f", monotone={[*directions]}" * any(directions)
    template = f"extend({name.replace('{', '{{').replace('}', '}}')}{', {}' * len(operands)}"
    result = Derived(Operation("extend", OnBoxes(rule), f"{template}{options})"), *operands)
    if not all(isinstance(x, Straight) and x.support == x.core for x in operands):
        return result
    lower, upper = result.support
    return Crisp(lower) if lower == upper else Interval(lower, upper)


def _cell_by_cell(function: Any, arrays: Sequence[FuzzyArray], signs: Any, verified: bool) -> Any:
    shape = np.broadcast_shapes(*(array.shape for array in arrays))

    def side_by_side(*columns: Any) -> Any:
        return np.stack(np.broadcast_arrays(*columns), axis=-1).reshape(-1, len(arrays))

    table, directions = join(side_by_side, *arrays), side_by_side(*signs)
    if len(table) and not verified and directions.all() and (directions == directions[0]).all():
        rule = Monotone(function, tuple(map(int, directions[0])))
        return number_or_array(RowCells.of(rule, table._cells, shape))
    results = [_extend(function, *each, verified) for each in zip(table, directions, strict=True)]
    return number_or_array(ObjectCells(object_array(results, shape)))


def _shape_of_whole(function: Any, arrays: Sequence[FuzzyArray]) -> tuple[int, ...] | None:
    """The shape of the function's result on whole arrays, or None if it works cell by cell."""
    random = np.random.default_rng(0)
    points = [interpolate(*array.cut(0.5), random.random(array.shape)) for array in arrays]
    if (whole := _attempt(function, points)) is None:
        return None
    try:
        *cells, expected = np.broadcast_arrays(*points, whole)
    except ValueError:
        return whole.shape
    for at in {0, expected.size - 1} if expected.size else ():
        single = _attempt(function, [each.flat[at] for each in cells])
        if (
            single is None
            or single.shape
            or not np.isclose(single, expected.flat[at], 1e-9, 0, True)
        ):
            return whole.shape
    return None


def _attempt(function: Any, arguments: Sequence[Any]) -> Floats | None:
    try:
        with np.errstate(all="ignore"):
            return np.asarray(function(*(each.copy()[()] for each in arguments)), dtype=float)
    except Exception:  # A fault that is not about arrays comes up again with the first cut.
        return None


@attrs.frozen
class _OnWholeArrays:
    """One cell of the result of a function of arrays, as a function of all their cells."""

    function: Callable[..., Any]
    shapes: tuple[tuple[int, ...], ...]
    index: tuple[int, ...]

    def __call__(self, *cells: Any) -> Any:
        sizes = np.cumsum([math.prod(shape) for shape in self.shapes])
        parts = np.split(np.array(cells).reshape(len(cells)), sizes[:-1])
        arrays = (part.reshape(shape)[()] for part, shape in zip(parts, self.shapes, strict=True))
        return np.asarray(self.function(*arrays))[self.index]
