"""The keys and values that documents of all kinds share."""

from collections.abc import Collection, Mapping
from typing import Any

import fuzzynum as fn
from fuzzytp.core.cell_values import Value
from fuzzytp.errors import InputError, listing, unknown
from fuzzytp.support.wording import as_typed


def require_keys(
    document: Mapping[str, Any], required: Collection[str], optional: Collection[str]
) -> None:
    for key in document:
        if key not in required and key not in optional:
            raise unknown("key", key, [*required, *optional])
    if missing := [repr(key) for key in required if key not in document]:
        raise InputError(f"{listing(missing)} must be given")


def value_to_json(value: Value, place: str) -> Any:
    """A number or fuzzy number as a file holds it."""
    if isinstance(value, float | int):
        return as_typed(value)
    if value.corners is not None:
        return corners_to_json(*value.corners)
    try:
        return fn.to_json(value)
    except ValueError as error:
        raise InputError(f"{place} cannot be saved: {error}") from error


def corners_to_json(a: float, b: float, c: float, d: float) -> Any:
    """The shortest form of a trapezoid: a number, three corners or four."""
    if a == d:
        return as_typed(a)
    return [as_typed(corner) for corner in ((a, b, d) if b == c else (a, b, c, d))]
