"""The fuzzy dtype, and its columns' arithmetic, reductions and groups."""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from pandas.api.extensions import ExtensionArray, ExtensionDtype, register_extension_dtype
from pandas.api.types import is_list_like

from fuzzynum.arrays.array import FuzzyArray
from fuzzynum.core.base import Fuzzy
from fuzzynum.pandas.storage import StoredColumn
from fuzzynum.validation import is_cvxpy, is_real

_REDUCTIONS = ("sum", "mean", "prod", "min", "max")
_RUNNING = {"cumsum": np.add, "cumprod": np.multiply, "cummin": np.minimum, "cummax": np.maximum}
_LABELLED = (pd.Series, pd.DataFrame, pd.Index)


@register_extension_dtype
class FuzzyDtype(ExtensionDtype):  # type: ignore[misc]
    """The dtype named "fuzzy". A cell is a fuzzy number of any shape, or NaN if it is missing."""

    name = "fuzzy"
    type = Fuzzy
    _is_numeric = True

    @classmethod
    def construct_array_type(cls) -> Any:
        """The class of the array inside a fuzzy Series."""
        return FuzzyColumn

    def _get_common_dtype(self, dtypes: list[Any]) -> Any:
        return self if all(each == self or each.kind in "iuf" for each in dtypes) else None

    def __repr__(self) -> str:
        return self.name


def _operator(function: Callable[..., Any], way: int = 1) -> Callable[..., Any]:
    def method(*operands: Any) -> Any:
        if any(isinstance(each, _LABELLED) for each in operands):
            return NotImplemented
        if any(map(is_cvxpy, operands)):
            raise TypeError("a column holds no cvxpy expressions: use FuzzyArray.from_numbers(it)")
        return over_rows(function, *operands[::way])

    return method


class FuzzyColumn(StoredColumn):
    """The array inside a fuzzy Series."""

    dtype = FuzzyDtype()
    __array_priority__ = 1000

    __add__, __radd__ = _operator(operator.add), _operator(operator.add, -1)
    __sub__, __rsub__ = _operator(operator.sub), _operator(operator.sub, -1)
    __mul__, __rmul__ = _operator(operator.mul), _operator(operator.mul, -1)
    __truediv__, __rtruediv__ = _operator(operator.truediv), _operator(operator.truediv, -1)
    __pow__, __rpow__ = _operator(operator.pow), _operator(operator.pow, -1)
    __neg__, __pos__, __abs__ = _operator(operator.neg), _operator(operator.pos), _operator(abs)
    __lt__, __le__ = _operator(operator.lt), _operator(operator.le)
    __gt__, __ge__ = _operator(operator.gt), _operator(operator.ge)
    __ne__ = _operator(np.not_equal)
    __eq__ = _operator(np.equal)

    def __matmul__(self, other: Any) -> Any:
        return self._complete() @ (other._complete() if isinstance(other, FuzzyColumn) else other)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        if method == "__call__" and not options:
            return _operator(ufunc)(*inputs)
        return super().__array_ufunc__(ufunc, method, *inputs, **options)

    def _formatter(self, boxed: bool = False) -> Callable[[Any], str]:
        return "{:g}".format

    def _complete(self) -> Any:
        """The numbers, for `FuzzyArray.from_numbers`."""
        for row in np.flatnonzero(self.isna())[:1]:
            raise ValueError(f"row {row} is missing; drop it with dropna, or fill it with fillna")
        return self._numbers

    def value_counts(self, dropna: bool = True) -> Any:
        counts = pd.Series(np.asarray(self)).value_counts(dropna=dropna, sort=False)
        return counts.set_axis(pd.Index(self._from_sequence(counts.index)))

    def _reduce(
        self, name: str, *, skipna: bool = True, keepdims: bool = False, **options: Any
    ) -> Any:
        if name == "count":
            return super()._reduce(name, keepdims=keepdims)
        if name not in _REDUCTIONS:
            raise TypeError(_unsupported(name))
        present = self._numbers[~self.isna()]
        enough = len(present) >= (options.get("min_count", 0) if name in ("sum", "prod") else 1)
        known = enough and (skipna or len(present) == len(self))
        result = getattr(present, name)() if known else np.nan
        return self._from_sequence([result]) if keepdims else result

    def _quantile(self, *_: Any) -> Any:
        raise TypeError(_unsupported("quantile"))

    def _accumulate(self, name: str, *, skipna: bool = True, **options: Any) -> Any:
        missing = self.isna() if skipna else np.logical_or.accumulate(self.isna())
        return over_rows(_RUNNING[name].accumulate, type(self)(self._numbers, missing))

    def _groupby_op(
        self, *, how: str, min_count: int, ngroups: int, ids: Any, **options: Any
    ) -> Any:
        if how not in (*_REDUCTIONS, "first", "last"):
            raise TypeError(_unsupported(how))
        skipna, missing = options.get("skipna", True), self.isna()
        rows = np.flatnonzero((ids >= 0) & ~(missing & skipna))
        counts = np.bincount(ids[rows], minlength=ngroups)
        unknown = counts < max(min_count, how not in ("sum", "prod"))
        corners = self._numbers.corners
        if how in ("sum", "mean") and corners is not None:
            sums = np.transpose([np.bincount(ids[rows], each, ngroups) for each in corners[rows].T])
            unknown |= np.bincount(ids[rows], missing[rows], ngroups) > 0
            divisors = np.maximum(counts, 1)[:, None] if how == "mean" else 1
            return type(self)(FuzzyArray(sums / divisors), unknown)
        ordered = self.take(rows[np.argsort(ids[rows], kind="stable")])
        ends = np.cumsum(counts)
        if how in ("first", "last"):
            chosen = ends - (counts if how == "first" else 1)
            return ordered.take(np.where(unknown, -1, chosen), allow_fill=True)
        return self._from_sequence(
            [
                None if gap else ordered[end - count : end]._reduce(how, skipna=False)
                for end, count, gap in zip(ends, counts, unknown, strict=True)
            ]
        )


def _unsupported(name: str) -> str:
    return (
        f"dtype 'fuzzy' does not support operation '{name}'; rank the column with fuzzynum.rank, "
        "or leave it out with select_dtypes(exclude='fuzzy')"
    )


def over_rows(function: Callable[..., Any], *operands: Any) -> Any:
    """A function of arrays, applied to the rows in which nothing is missing.

    Fuzzy results come as a column, and real ones as floats with NaN for the other rows.
    """
    size = next(len(each) for each in operands if isinstance(each, ExtensionArray))
    columns = {at: _column(each, size) for at, each in enumerate(operands) if _has_rows(each)}
    missing = np.any([pd.isna(each) for each in columns.values()], axis=0)
    given = list(operands)
    for at, column in columns.items():
        present = column[~missing] if missing.any() else column
        given[at] = present._numbers if isinstance(present, FuzzyColumn) else present
    result = function(*given)
    if np.shape(result) != (size - missing.sum(),):
        for row in np.flatnonzero(missing)[:1]:
            raise ValueError(f"row {row} is missing, and the function needs every row")
        return result
    rows = np.where(missing, -1, np.cumsum(~missing) - 1)
    if isinstance(result, FuzzyArray):
        return FuzzyColumn._from_sequence(result).take(rows, allow_fill=True)
    if result.dtype == bool:
        return np.append(result, function is np.not_equal)[rows]
    return np.append(result, np.nan)[rows]


def _has_rows(operand: Any) -> bool:
    return bool(is_list_like(operand) or pd.isna(operand))


def _column(operand: Any, size: int) -> Any:
    """A fuzzy column, or floats for plain reals, which comparisons read as limits."""
    if not is_list_like(operand):
        return np.full(size, np.nan)
    if isinstance(operand, tuple) and all(map(is_real, operand)):
        raise TypeError(f"{operand} may be one number or several: write Triangular(...) or a list")
    if len(operand) != size:
        raise ValueError(f"Lengths must match: {len(operand)} values for {size} rows")
    if not isinstance(operand, FuzzyColumn | FuzzyArray):
        values = pd.Series(operand).infer_objects()
        if values.dtype.kind in "iufb":
            return values.to_numpy(float, na_value=np.nan)
    return FuzzyColumn._from_sequence(operand)
