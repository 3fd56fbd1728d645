"""Read-only containers that, unlike ``MappingProxyType``, can be pickled."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]
ValueT = TypeVar("ValueT")
ArrayT = TypeVar("ArrayT", bound=NDArray[Any])


class FrozenMapping(Mapping[str, ValueT]):
    """A mapping from names that keeps its order and cannot be changed."""

    __slots__ = ("_entries",)

    def __init__(self, entries: Mapping[str, ValueT] | Iterable[tuple[str, ValueT]] = ()) -> None:
        self._entries: dict[str, ValueT] = dict(entries)

    def __getitem__(self, key: str) -> ValueT:
        return self._entries[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._entries)

    def __len__(self) -> int:
        return len(self._entries)

    def __repr__(self) -> str:
        return repr(self._entries)


def read_only(array: ArrayT) -> ArrayT:
    """The same array, locked against writing."""
    array.flags.writeable = False
    return array
