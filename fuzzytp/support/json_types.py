"""Any result in the types that JSON has."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

import attrs
import numpy as np

import fuzzynum as fn

_LEVELS = np.arange(21) / 20


def plain(value: Any) -> Any:
    """The value in JSON's types. JSON has no infinity, so an endless number becomes ``None``."""
    match value:
        case None | bool() | int():
            return value
        case str():
            return str(value)
        case float():
            return float(value) if math.isfinite(value) else None
        case np.generic() | np.ndarray():
            return plain(value.tolist())
        case fn.FuzzyNumber():
            return plain(_fuzzy(value))
        case Mapping():
            return {str(key): plain(entry) for key, entry in value.items()}
        case Iterable():
            return [plain(entry) for entry in value]
        case fn.Generalized():
            return {"shape": "generalized", "number": plain(value.number), "height": value.height}
        case fn.Intuitionistic():
            return {"shape": "intuitionistic"} | plain({"inner": value.inner, "outer": value.outer})
    if attrs.has(type(value)):
        return {name: plain(getattr(value, name)) for name in public_fields(type(value))}
    return str(value)


def _fuzzy(number: fn.FuzzyNumber) -> Any:
    try:
        return fn.to_json(number)
    except ValueError:  # no parameters describe it, so its cuts must
        lower, upper = number.cut(_LEVELS)
        return {"shape": "sampled-cuts", "alphas": _LEVELS, "lower": lower, "upper": upper}


def public_fields(kind: type) -> list[str]:
    return [name for name in attrs.fields_dict(kind) if not name.startswith("_")]
