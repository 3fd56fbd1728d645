"""How a column holds its numbers: reading, indexing, setting and ordering them."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Self

import attrs
import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pandas.api.extensions import ExtensionArray, no_default, take
from pandas.api.indexers import check_array_indexer
from pandas.api.types import is_integer, is_list_like

from fuzzynum.arrays.array import FuzzyArray
from fuzzynum.arrays.moving import join
from fuzzynum.display.formats import from_json, parse
from fuzzynum.measures.ranking import mode, rank
from fuzzynum.shapes.trapezoids import as_any_number

Mask = NDArray[np.bool_]


@attrs.define
class _Store:
    """A fuzzy array is immutable, so a column and its slices share a place that holds one."""

    numbers: FuzzyArray
    missing: Mask


class StoredColumn(ExtensionArray):  # type: ignore[misc]
    """Some rows of a store. A missing row holds any number."""

    _readonly = False

    def __init__(self, numbers: FuzzyArray, missing: Mask) -> None:
        self._store, self._rows = _Store(numbers, missing), range(len(missing))

    @classmethod
    def _from_sequence(cls, scalars: Any, *, dtype: Any = None, copy: bool = False) -> Self:
        if isinstance(scalars, pd.Series | pd.Index):
            scalars = scalars.array
        if isinstance(scalars, cls):
            return scalars.copy() if copy else scalars
        if isinstance(scalars, FuzzyArray):
            if scalars.ndim != 1:
                raise ValueError(f"a column has one axis, but the shape is {scalars.shape}")
            return cls(scalars, np.zeros(len(scalars), dtype=bool))
        if getattr(getattr(scalars, "dtype", None), "kind", "O") in "iuf" and scalars.ndim == 1:
            values = pd.array(scalars).to_numpy(float, na_value=np.nan)
            missing = np.isnan(values)
            return cls(FuzzyArray.from_numbers(np.where(missing, 0, values)), missing)
        cells = [_number(cell, row) for row, cell in enumerate(scalars)]
        missing = np.array([cell is None for cell in cells], dtype=bool)
        return cls(FuzzyArray.from_numbers([0 if x is None else x for x in cells]), missing)

    @classmethod
    def _from_sequence_of_strings(
        cls, strings: Any, *, dtype: Any = None, copy: bool = False
    ) -> Self:
        return cls._from_sequence(strings)

    @classmethod
    def _from_scalars(cls, scalars: Any, *, dtype: Any) -> Self:
        """pandas asks whether a function's results are fuzzy again. Text and reals are not."""
        if not all(isinstance(each, dtype.type) or pd.isna(each) is True for each in scalars):
            raise TypeError("the values are not all fuzzy numbers")
        return cls._from_sequence(scalars)

    @classmethod
    def _from_factorized(cls, values: Any, original: Any) -> Self:
        return cls._from_sequence(values)

    @classmethod
    def _concat_same_type(cls, to_concat: Sequence[Self]) -> Self:
        numbers = join(lambda *rows: np.concatenate(rows), *(each._numbers for each in to_concat))
        return cls(numbers, np.concatenate([each.isna() for each in to_concat]))

    @property
    def _span(self) -> slice:
        rows = self._rows or range(0)
        return slice(rows.start, rows.stop if rows.stop >= 0 else None, rows.step)

    @property
    def _numbers(self) -> Any:
        return self._store.numbers[self._span]

    def isna(self) -> Mask:
        return self._store.missing[self._span].copy()

    def __len__(self) -> int:
        return len(self._rows)

    @property
    def nbytes(self) -> int:
        return 33 * len(self)  # Four corners and a flag; any other shape takes more.

    def copy(self) -> Self:
        return type(self)(self._numbers, self.isna())

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._numbers, self.isna())

    def __iter__(self) -> Iterator[Any]:
        return (np.nan if gap else x for x, gap in zip(self._numbers, self.isna(), strict=True))

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        if copy is False:
            raise ValueError("Unable to avoid copy while creating an array of fuzzy numbers")
        objects = np.asarray(self._numbers)
        objects[self.isna()] = np.nan
        return objects if dtype is None else objects.astype(dtype, copy=False)

    def to_numpy(self, dtype: Any = None, copy: bool = False, na_value: Any = no_default) -> Any:
        return super().to_numpy(dtype, True, na_value)  # It is never a view.

    def _values_for_json(self) -> NDArray[Any]:
        return np.array([None if x is np.nan else str(x) for x in self], dtype=object)

    def _key(self, key: Any) -> Any:
        if isinstance(key, tuple):
            parts = [part for part in key if part is not Ellipsis]
            if len(parts) != 1:
                raise IndexError("too many indices for array")
            key = parts[0]
        return slice(None) if key is Ellipsis else check_array_indexer(self, key)

    def __getitem__(self, key: Any) -> Any:
        key = self._key(key)
        if is_integer(key):
            if not -len(self) <= key < len(self):
                raise IndexError(f"index {key} is out of bounds for axis 0 with size {len(self)}")
            row = self._rows[key]
            return np.nan if self._store.missing[row] else self._store.numbers[row]
        if not isinstance(key, slice):
            missing = self.isna()[key]
            return type(self)(self._numbers[key], missing)
        view = object.__new__(type(self))
        view._store, view._rows, view._readonly = self._store, self._rows[key], self._readonly
        return view

    def __setitem__(self, key: Any, value: Any) -> None:
        if self._readonly:
            raise ValueError("Cannot modify read-only array")
        store, key = self._store, self._key(key)
        order = np.arange(len(store.missing))
        single = not is_list_like(value) or isinstance(value, Mapping)
        # One cell takes its corners, but not a list of several numbers.
        single |= is_integer(key) and isinstance(value, tuple)
        new = self._from_sequence([value] if single else value)
        order[self._span][key] = len(order) + (0 if single else np.arange(len(new)))
        store.numbers = join(lambda *rows: np.concatenate(rows)[order], store.numbers, new._numbers)
        store.missing = np.concatenate([store.missing, new.isna()])[order]

    def take(self, indices: Any, *, allow_fill: bool = False, fill_value: Any = None) -> Self:
        rows = take(np.arange(len(self)), indices, allow_fill=allow_fill, fill_value=-1)
        filled = (rows < 0).any()
        source = (
            self._concat_same_type([self, self._from_sequence([fill_value])]) if filled else self
        )
        return type(self)(source._numbers[rows], source.isna()[rows])

    def _values_for_argsort(self) -> NDArray[np.intp]:
        """The places that `fuzzynum.sort` would give, with one place for numbers that tie."""
        numbers = self._numbers
        lower, upper = numbers.support
        keys = np.column_stack([rank(numbers), mode(numbers), upper - lower])
        return np.unique(keys, axis=0, return_inverse=True)[1].reshape(-1)

    def searchsorted(self, value: Any, side: Any = "left", sorter: Any = None) -> Any:
        sought = self._from_sequence(value if is_list_like(value) else [value])
        places = self._concat_same_type([self, sought])._values_for_argsort()
        found = places[: len(self)].searchsorted(places[len(self) :], side, sorter)
        return found if is_list_like(value) else found[0]


def _number(cell: Any, row: int) -> Any:
    """A cell's number, from itself, its text, its corners or its JSON form; None if missing."""
    try:
        if isinstance(cell, str):
            return parse(cell) if cell.strip() else None
        if isinstance(cell, Mapping | list | tuple | np.ndarray):
            return from_json(cell.tolist() if isinstance(cell, np.ndarray) else cell)
        return None if pd.isna(cell) else as_any_number(cell, "a cell")
    except (TypeError, ValueError) as error:
        raise type(error)(f"row {row}: {error}") from None
