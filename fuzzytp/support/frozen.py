"""Read-only containers that, unlike ``MappingProxyType``, can be pickled."""

from collections.abc import ItemsView, Iterable, Iterator, Mapping, ValuesView
from typing import Any, TypeVar

import attrs
import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]
ClassT = TypeVar("ClassT", bound=type)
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

    def values(self) -> ValuesView[ValueT]:
        return self._entries.values()  # several times faster than the inherited view

    def items(self) -> ItemsView[str, ValueT]:
        return self._entries.items()

    def __repr__(self) -> str:
        return repr(self._entries)


def read_only(array: ArrayT) -> ArrayT:
    """The same array, locked against writing."""
    array.flags.writeable = False
    return array


def frozen_floats(values: ArrayLike) -> Floats:
    """A read-only copy."""
    return read_only(np.array(values, dtype=np.float64))


def with_later_fields(cls: ClassT) -> ClassT:
    """Let an attrs class load pickles from before it had some fields, which take their defaults."""
    restore = getattr(cls, "__setstate__")  # noqa: B009

    def restore_with_defaults(self: Any, state: dict[str, Any]) -> None:
        restore(self, state)
        for field in attrs.fields(cls):
            if field.name not in state:
                default = field.default
                value = default.factory() if hasattr(default, "factory") else default
                object.__setattr__(self, field.name, value)

    setattr(cls, "__setstate__", restore_with_defaults)  # noqa: B010
    return cls
