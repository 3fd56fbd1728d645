"""NumPy's functions on fuzzy arrays: which are supported, and how."""

import itertools
import math
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy.lib.array_utils import normalize_axis_tuple

from fuzzynum.arithmetic.averages import weighted_average
from fuzzynum.arrays.array import FuzzyArray
from fuzzynum.arrays.moving import MOVING, move
from fuzzynum.core.base import Fuzzy

# Untyped, because NumPy's annotations do not know that its functions take fuzzy arrays.
_array: Callable[[Any], Any] = FuzzyArray.from_numbers

# NumPy's own code serves these with the numbers' operators, a cell at a time.
_BY_OPERATORS = (
    *("convolve", "correlate", "cross", "ediff1d", "einsum", "gradient", "inner", "kron"),
    *("linspace", "multi_dot", "pad", "polyval", "tensordot", "trace", "trapezoid", "vdot"),
)
# And these, which do no arithmetic, give what they give for any array of objects.
_AS_OBJECTS = (
    *("all", "any", "apply_along_axis", "array2string", "array_equal", "array_equiv", "copyto"),
    *("count_nonzero", "empty_like", "full_like", "iscomplexobj", "isin", "isrealobj", "nonzero"),
    *("may_share_memory", "ones_like", "place", "put", "putmask", "shares_memory", "zeros_like"),
)
_REDUCTIONS = {"add": "sum", "multiply": "prod", "minimum": "min", "maximum": "max"}
_NEEDING_ORDER = (
    "argmax",
    "argmin",
    "argsort",
    "median",
    "percentile",
    "quantile",
    "sort",
    "unique",
)


def call_function(
    function: Any, types: Collection[type], args: Sequence[Any], options: Mapping[str, Any]
) -> Any:
    if not all(issubclass(kind, Fuzzy | np.ndarray) for kind in types):
        return NotImplemented
    name = function.__name__
    if not hasattr(function, "__wrapped__"):
        _refuse(f"{name} with like=", "see FuzzyArray.from_numbers")
    as_objects = partial(function.__wrapped__, *args, **options)
    if name in _AS_OBJECTS:
        return as_objects()
    if FuzzyArray not in types:
        # Libraries pass a number through NumPy as they would any object.
        beside_objects = any(getattr(each, "dtype", None) == np.object_ for each in args)
        if beside_objects or not (name in MOVING or name in _COMPUTING):
            return as_objects()
    options = _without_defaults(name, options)
    if name in MOVING:
        return move(function, args, options)
    if name in _COMPUTING:
        return _COMPUTING[name](*args, **options)
    if name in _BY_OPERATORS:
        result = as_objects()
        return _array(result) if np.ndim(result) else result
    if name in _NEEDING_ORDER:
        _refuse(name, "fuzzy numbers have no natural order; see fuzzynum.rank, sort and argsort")
    return _refuse(name, "fuzzynum.extend applies any function, and fuzzynum.rank gives floats")


def call_ufunc_method(ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
    name = ufunc.__name__
    options = _without_defaults(f"{name}.{method}", options)
    if method == "outer" and not options:
        x, y = map(_array, inputs)
        return ufunc(x.reshape(x.shape + (1,) * y.ndim), y)
    if name in _REDUCTIONS and method == "reduce":
        return _COMPUTING[_REDUCTIONS[name]](*inputs, **{"axis": 0, **options})
    if name in _REDUCTIONS and method == "accumulate":
        return _accumulate(name, *inputs, **{"axis": 0, **options})
    return _refuse(f"{name}.{method}", "fuzzynum.extend applies any function")


def average_of_objects(a: Any, axis: Any, weights: Any) -> Any:
    """The exact value, in place of the quotient that `numpy.average` has come to."""
    averages = np.ravel(_average(a, axis, weights))
    if len(averages) > 1:  # Nothing tells which of them NumPy is asking for.
        _refuse(
            "average along an axis of objects",
            "use fuzzynum.weighted_average, or make an argument a FuzzyArray.from_numbers(...)",
        )
    return averages[0]


def _refuse(name: str, advice: str) -> Any:
    raise TypeError(f"numpy.{name} has no fuzzy version; {advice}")


def _without_defaults(name: str, options: Mapping[str, Any]) -> dict[str, Any]:
    rest = dict(options)
    if rest.pop("out", None) is not None or rest.pop("dtype", None) not in (None, object):
        raise TypeError(f"numpy.{name} gives new fuzzy numbers, so it takes no out or dtype")
    return rest


def _reduction(name: str) -> Callable[..., Any]:
    def reduce(a: Any, axis: Any = None, dtype: Any = None, out: Any = None, **options: Any) -> Any:
        _without_defaults(name, {"dtype": dtype, "out": out})
        return getattr(_array(a), name)(axis, **options)

    return reduce


def _accumulate(name: str, a: Any, axis: int | None = None) -> Any:
    """The running results of the ufunc with this name."""
    x, axis = (_array(a).reshape(-1), 0) if axis is None else (_array(a), axis)
    (axis,) = normalize_axis_tuple(axis, x.ndim)
    if name == "add" and (corners := x.corners) is not None:
        x.sum(axis)  # Refuses an overflow.
        return FuzzyArray(np.cumsum(corners, axis))
    if not x.size:
        return x
    steps = list(itertools.accumulate(np.moveaxis(x, axis, 0), getattr(np, name)))
    return np.stack(steps, axis)


def _average(
    a: Any, axis: Any = None, weights: Any = None, returned: bool = False, *, keepdims: bool = False
) -> Any:
    x = _array(a)
    axes = normalize_axis_tuple(range(x.ndim) if axis is None else axis, x.ndim)
    lengths = tuple(x.shape[each] for each in axes)
    w = _array(np.ones(lengths) if weights is None else weights)
    if w.shape not in (x.shape, lengths):
        raise ValueError(f"weights must have the shape {lengths} or {x.shape}, not {w.shape}")

    def in_rows(array: Any) -> Any:
        moved = np.moveaxis(array, axes, range(-len(axes), 0))
        return moved.reshape(*moved.shape[: x.ndim - len(axes)], math.prod(lengths))

    rows, w = in_rows(x), in_rows(w) if w.shape == x.shape else w.reshape(-1)
    crisp = np.array_equal(*w.support)
    results = [(rows * w).sum(-1) / w.sum(-1) if crisp else weighted_average(rows, w)]
    if returned:
        results.append(np.broadcast_to(w.support[0] if crisp else w, rows.shape).sum(-1))
    if keepdims:
        results = [np.expand_dims(each, axes) for each in results]
    return tuple(results) if returned else results[0]


def _norm(x: Any, ord: Any = None, axis: Any = None, keepdims: bool = False) -> Any:
    """Each cell appears once in these formulas, which makes them exact."""
    sizes = abs(_array(x))
    axes = normalize_axis_tuple(range(np.ndim(x)) if axis is None else axis, np.ndim(x))
    extreme = np.min if ord in (-1, -math.inf) else np.max
    if ord is None or (len(axes), ord) == (2, "fro"):
        ord = 2
    elif len(axes) == 2 and ord in (1, -1, math.inf, -math.inf):
        sums = np.sum(sizes, axes[math.isinf(ord)], keepdims=True)
        return extreme(sums, axes, keepdims=keepdims)
    elif len(axes) != 1 or isinstance(ord, str) or ord == 0:
        _refuse(f"linalg.norm with ord={ord!r}", "fuzzynum.extend applies any function")
    if math.isinf(ord):
        return extreme(sizes, axes, keepdims=keepdims)
    # Counting in a power of two near the largest cell keeps the powers within floats.
    largest = np.max(sizes.support[1], initial=0)
    unit = 1.0 if 1e-20 < largest < 1e20 else math.ldexp(0.5, math.frexp(largest)[1])
    return np.sum((sizes / unit) ** ord, axes, keepdims=keepdims) ** (1 / ord) * unit


def _dot(a: Any, b: Any) -> Any:
    if not np.ndim(a) or not np.ndim(b):
        return np.multiply(a, b)
    return _array(a) @ b if np.ndim(b) <= 2 else np.tensordot(a, b, (-1, -2))


def _diff(a: Any, n: int = 1, axis: int = -1, **ends: Any) -> Any:
    if ends or n < 0:
        return _array(
            np.diff(np.asarray(a), n, axis, **{k: np.asarray(v) for k, v in ends.items()})
        )
    x = np.moveaxis(_array(a), axis, 0)
    for _ in range(n):
        x = x[1:] - x[:-1]
    return np.moveaxis(x, 0, axis)


def _clip(a: Any, a_min: Any = None, a_max: Any = None, *, min: Any = None, max: Any = None) -> Any:
    for keep, idle, limits in (
        (np.maximum, -math.inf, (a_min, min)),
        (np.minimum, math.inf, (a_max, max)),
    ):
        for limit in limits:
            if limit is not None and not (isinstance(limit, float) and limit == idle):
                a = keep(a, limit)
    return a


_COMPUTING: dict[str, Callable[..., Any]] = {
    **{
        prefix + name: _reduction(name)
        for name in ("max", "mean", "min", "prod", "sum")
        for prefix in ("", "nan")
    },
    "amax": _reduction("max"),
    "amin": _reduction("min"),
    "average": _average,
    "clip": _clip,
    "cumprod": partial(_accumulate, "multiply"),
    "cumsum": partial(_accumulate, "add"),
    "diff": _diff,
    "dot": _dot,
    "ndim": lambda a: getattr(a, "ndim", 0),
    "norm": _norm,
    "outer": lambda a, b: _array(a).reshape(-1, 1) * _array(b).reshape(-1),
    "shape": lambda a: getattr(a, "shape", ()),
    "size": lambda a, axis=None: np.size(np.broadcast_to(0, np.shape(a)), axis),
}
