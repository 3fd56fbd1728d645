"""What the format 1 documents of all kinds of problem share."""

from collections.abc import Collection, Mapping
from typing import Any

import fuzzynum as fn
from fuzzytp.cells import Value
from fuzzytp.errors import InputError, listing, unknown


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
    if not isinstance(value, fn.FuzzyNumber):
        return plain(value)
    if value.corners is not None:
        return corners_to_json(*value.corners)
    try:
        return fn.to_json(value)
    except ValueError as error:
        raise InputError(f"{place} cannot be saved: {error}") from error


def corners_to_json(a: float, b: float, c: float, d: float) -> Any:
    """The shortest form of a trapezoid: a number, three corners or four."""
    if a == d:
        return plain(a)
    return [plain(corner) for corner in ((a, b, d) if b == c else (a, b, c, d))]


def plain(value: float) -> float:
    """15 for 15.0, as people type it."""
    return int(value) if abs(value) < 2**53 and value == int(value) else float(value)
