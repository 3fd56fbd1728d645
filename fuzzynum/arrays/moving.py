"""Joining, selecting and reshaping, by letting NumPy move the positions of the cells."""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any

import numpy as np

from fuzzynum.arrays.array import FuzzyArray, number_or_array
from fuzzynum.arrays.lazy_cells import gather
from fuzzynum.arrays.operands import as_cells
from fuzzynum.core.base import Fuzzy

# These share the array's memory, as they do in NumPy.
_VIEWS = ("expand_dims", "flip", "moveaxis", "ravel", "reshape", "squeeze", "swapaxes", "transpose")
_MOVING_THE_FIRST = (
    *_VIEWS,
    *("block", "column_stack", "concatenate", "dstack", "hstack", "stack", "vstack"),
    *("array_split", "dsplit", "hsplit", "split", "unstack", "vsplit"),
    *("broadcast_to", "copy", "matrix_transpose", "resize", "rollaxis"),
    *("fliplr", "flipud", "repeat", "roll", "rot90", "sliding_window_view", "tile"),
    *("delete", "diag", "diagflat", "diagonal", "take", "take_along_axis", "tril", "triu"),
)
# Functions that only move cells, with the positions of the arguments that hold them.
MOVING: dict[str, Collection[int]] = {
    **dict.fromkeys(_MOVING_THE_FIRST, (0,)),
    **dict.fromkeys(("atleast_1d", "atleast_2d", "atleast_3d"), range(64)),
    **dict.fromkeys(("broadcast_arrays", "meshgrid"), range(64)),
    **dict.fromkeys(("choose", "compress", "extract"), (1,)),
    **dict.fromkeys(("select", "where"), (1, 2)),
    "append": (0, 1),
    "insert": (0, 2),
}
_CELL_KEYWORDS = (
    "a",
    "arr",
    "array",
    "arrays",
    "choicelist",
    "choices",
    "default",
    "tup",
    "values",
)
_ADDING_ZEROS = ("diag", "diagflat", "resize", "select", "tril", "triu")


def move(function: Any, args: Sequence[Any], options: Mapping[str, Any]) -> Any:
    """Call one of the `MOVING` functions, whose own rules and errors apply."""
    if function.__name__ in _VIEWS and args and isinstance(args[0], FuzzyArray) and not options:
        cells = as_cells(args[0])
        return number_or_array(cells.rearranged(lambda each: function(each, *args[1:])))
    given: dict[Any, Any] = {**dict(enumerate(args)), **options}
    keys = [key for key in given if key in MOVING[function.__name__] or key in _CELL_KEYWORDS]
    if any(isinstance(given[key], Fuzzy) for key in given.keys() - keys):
        raise TypeError(f"the conditions and indices of numpy.{function.__name__} must be crisp")
    # Where NumPy fills in a 0, it then points at a crisp zero.
    zeros = [0] * (function.__name__ in _ADDING_ZEROS)
    operands = list(zeros)
    _nested([given[key] for key in keys], operands.append)

    def on_positions(*positions: Any) -> Any:
        remaining = iter(positions[len(zeros) :])
        moved = given | {key: _nested(given[key], lambda _: next(remaining)) for key in keys}
        return function(*[moved[at] for at in range(len(args))], **{k: moved[k] for k in options})

    return join(on_positions, *operands)


def _nested(value: Any, convert: Callable[[Any], Any]) -> Any:
    if isinstance(value, list | tuple):
        return [_nested(each, convert) for each in value]
    return convert(value)


def join(arrange: Callable[..., Any], *operands: Any) -> Any:
    """The array, or arrays, that `arrange` makes when it is given the positions of the cells."""
    sources = [as_cells(operand) for operand in operands]
    positions, start = [], 0
    for cells in sources:
        size = math.prod(cells.shape)
        positions.append(np.arange(start, start + size).reshape(cells.shape))
        start += size
    moved = arrange(*positions)
    if isinstance(moved, list | tuple):
        return type(moved)(number_or_array(gather(sources, np.asarray(each))) for each in moved)
    return number_or_array(gather(sources, np.asarray(moved, dtype=np.intp)))
