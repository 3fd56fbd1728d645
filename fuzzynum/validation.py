"""Turns what callers pass into floats and arrays, with errors that name the field and the value."""

import functools
import math
import numbers
from collections.abc import Callable, Iterable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]
Ends: TypeAlias = tuple[float, float]
Cuts: TypeAlias = tuple[Floats, Floats]
Corners: TypeAlias = tuple[float, float, float, float]


def is_real(value: object) -> bool:
    """Whether the value is one real number. Booleans are not; decimals are."""
    if type(value) is float or type(value) is int:
        return True
    if isinstance(value, np.ndarray):
        return value.ndim == 0 and value.dtype.kind in "iuf"
    if isinstance(value, bool) or not isinstance(value, numbers.Number):
        return False
    return isinstance(value, numbers.Real) or not isinstance(value, numbers.Complex)


def is_cvxpy(value: object) -> bool:
    """Whether the value is a cvxpy expression, fuzzy or not. cvxpy is never imported to tell."""
    return _comes_from(type(value).__mro__, "cvxpy.", "fuzzynum.expressions.")


def is_pandas(value: object) -> bool:
    """Whether the value is a Series, a DataFrame or the array inside one."""
    return (
        _comes_from(type(value).__mro__, "pandas.")
        and hasattr(value, "to_numpy")
        and hasattr(value, "shape")
    )


@functools.lru_cache
def _comes_from(kinds: tuple[type, ...], *packages: str) -> bool:
    return any(f"{kind.__module__}.".startswith(packages) for kind in kinds)


def finite(value: Any, field: str) -> float:
    if not is_real(value):
        hint = "; for symbols, see fuzzynum.symbolic" if getattr(value, "free_symbols", 0) else ""
        raise TypeError(f"{field} must be a real number, not {value!r}{hint}")
    try:
        result = float(value)
    except OverflowError:
        raise ValueError(f"{field} is too large for a float") from None
    if not math.isfinite(result):
        raise ValueError(f"{field} must be finite, not {result}")
    return result


def fraction(value: Any, field: str) -> float:
    result = finite(value, field)
    if not 0 <= result <= 1:
        raise ValueError(f"{field} must be between 0 and 1, not {show(result)}")
    return result


def finite_tuple(values: Any, field: str) -> tuple[float, ...]:
    if isinstance(values, str | bytes | dict) or not isinstance(values, Iterable):
        raise TypeError(f"{field} must be a sequence of real numbers, not {values!r}")
    return tuple(finite(value, f"{field}[{index}]") for index, value in enumerate(values))


def numeric_array(values: Any, field: str) -> NDArray[Any]:
    """The values as an array of some real type, copied only if they are not one already."""
    if isinstance(values, np.ndarray) and np.any(getattr(values, "mask", False)):
        raise ValueError(f"{field} has masked entries")
    try:
        array = np.asarray(values)
    except ValueError:
        raise ValueError(f"{field} is ragged: its rows differ in length") from None
    if array.dtype.kind in "iuf":
        return array
    for index, value in np.ndenumerate(np.asarray(values, dtype=object)):
        if not is_real(value):
            raise TypeError(f"{place(field, index)} must be a real number, not {value!r}")
    return array.astype(float)


def floats(values: Any, field: str) -> Floats:
    """The values as a float array, which may hold infinities but no NaN."""
    array = numeric_array(values, field).astype(float, copy=False)
    if (missing := np.isnan(array)).any():
        raise ValueError(f"{place(field, first_index(missing))} must be a number, not nan")
    return array


def finite_array(values: Any, field: str) -> Floats:
    if getattr(values, "dtype", None) == np.bool_:
        values = np.asarray(values, dtype=float)
    array = numeric_array(values, field).astype(float, copy=False)
    if not (good := np.isfinite(array)).all():
        index = first_index(~good)
        raise ValueError(f"{place(field, index)} must be finite, not {array[index]}")
    return array


def levels(alpha: Any) -> Floats:
    array = floats(alpha, "alpha")
    if (outside := (array < 0) | (array > 1)).any():
        raise ValueError(f"alpha must be between 0 and 1, not {show(array[outside][0])}")
    return array


def first_index(mask: Any) -> tuple[int, ...]:
    return tuple(int(i) for i in np.unravel_index(np.argmax(mask), np.shape(mask)))


def place(field: str, index: Iterable[int]) -> str:
    subscript = ", ".join(map(str, index))
    return f"{field}[{subscript}]" if subscript else field


def show(value: float) -> str:
    """The shortest text that reads back as the same float."""
    return repr(float(value) + 0.0).removesuffix(".0")


def show_all(values: Iterable[float]) -> str:
    return ", ".join(map(show, values))


def unknown(what: str, name: object, known: Iterable[str]) -> ValueError:
    """The error for a name that is not among the known ones."""
    import difflib

    names = list(known)
    near = difflib.get_close_matches(str(name).lower(), names, n=1)
    hint = f"did you mean {near[0]!r}? Choose" if near else "choose"
    return ValueError(f"unknown {what} {name!r}; {hint} from {', '.join(names)}")


def call_on_arrays(function: Callable[..., Any], *arguments: Floats) -> Floats:
    """Apply a user's function to equally shaped arrays, a point at a time if it needs that."""
    result = result_on_arrays(function, *arguments) if arguments[0].size > 1 else None
    return call_at_points(function, *arguments) if result is None else result


def result_on_arrays(function: Callable[..., Any], *arguments: Floats) -> Floats | None:
    """The function's values from one call, or None if it takes no arrays."""
    try:
        with np.errstate(all="ignore"):
            result = np.asarray(function(*(argument.flatten() for argument in arguments)))
    except Exception:  # A fault that is not about arrays comes up again at a single point.
        return None
    if result.shape != (arguments[0].size,) or result.dtype.kind not in "iuf":
        return None
    return result.astype(float, copy=False).reshape(arguments[0].shape)


def call_at_points(function: Callable[..., Any], *arguments: Floats) -> Floats:
    with np.errstate(all="ignore"):
        points = zip(*(argument.flat for argument in arguments), strict=True)
        values = [function(*point) for point in points]
    result = numeric_array(values, "the function's result")
    if result.ndim != 1:
        raise TypeError(f"the function must return one real number, not {values[0]!r}")
    return result.astype(float).reshape(arguments[0].shape)
