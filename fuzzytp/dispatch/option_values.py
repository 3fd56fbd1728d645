"""Brings an option's value, which may be text from a command line, to its declared type."""

import enum
import json
import math
import types
from collections.abc import Iterable, Mapping, Sequence, Set
from numbers import Integral, Real
from pathlib import Path
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from fuzzytp.errors import InputError, listing, unknown

_TRUTH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_SCALARS = {
    bool: "true or false",
    int: "a whole number",
    float: "a number",
    str: "text",
    Path: "a path",
}
_ACCEPTED = {int: (str, Integral), float: (str, Real), str: (str,), Path: (str, Path)}
_COLLECTIONS = {
    tuple: tuple,
    Sequence: tuple,
    Iterable: tuple,
    list: list,
    set: set,
    frozenset: frozenset,
    Set: frozenset,
}
_MAPPINGS = (dict, Mapping)


class _ChoiceError(ValueError):
    """Its arguments are a value and the choices that it is not among."""


def parsed(name: str, kind: Any, value: object) -> object:
    """The value as the annotation ``kind`` has it. Raises ``InputError`` if it does not fit."""
    try:
        return _convert(kind, value)
    except _ChoiceError as error:
        raise unknown(f"value for {name}:", *error.args) from None
    except (ValueError, KeyError):
        raise InputError(f"option {name!r} must be {_describe(kind)}, not {value!r}") from None


def _alternatives(kind: Any) -> list[Any]:
    """The members of a union, without their notes."""
    if get_origin(kind) is Annotated:
        return _alternatives(get_args(kind)[0])
    if get_origin(kind) in (Union, types.UnionType):
        return [each for member in get_args(kind) for each in _alternatives(member)]
    return [kind]


def _choices(kind: Any) -> dict[str, object]:
    """The values of a ``Literal`` or an enumeration, by their text."""
    if isinstance(kind, enum.EnumType):
        members: list[enum.Enum] = list(kind)
        return {m.value if isinstance(m.value, str) else m.name: m for m in members}
    return {str(choice): choice for choice in get_args(kind) if get_origin(kind) is Literal}


def _convert(kind: Any, value: object) -> object:
    kinds, errors = _alternatives(kind), list[Exception]()
    if value is None and types.NoneType in kinds:
        return None
    for each in kinds:
        try:
            if each is not types.NoneType:
                return _convert_to(each, value)
        except (ValueError, KeyError) as error:
            errors.append(error)
    raise errors[0] if errors else ValueError(value)


def _convert_to(kind: Any, value: object) -> object:
    origin, parts = get_origin(kind) or kind, get_args(kind)
    if choices := _choices(kind):
        if str(value) in choices:
            return choices[str(value)]
        if isinstance(value, enum.Enum) and value in choices.values():
            return value
        raise _ChoiceError(value, choices)
    if origin in _SCALARS:
        return _convert_scalar(kind, value)
    if origin in _COLLECTIONS:
        items = _items(value)
        fixed = origin is tuple and parts and parts[-1] is not ...
        kinds = parts if fixed else [parts[0] if parts else Any] * len(items)
        return _COLLECTIONS[origin](_convert(*pair) for pair in zip(kinds, items, strict=True))
    if origin in _MAPPINGS:
        entries = json.loads(value) if isinstance(value, str) else value
        if not isinstance(entries, Mapping):
            raise ValueError(value)
        return {key: _convert(parts[1] if parts else Any, entries[key]) for key in entries}
    # Text cannot stand for an object of any other class, such as a function or an array.
    if isinstance(value, str) and isinstance(origin, type) and origin not in (Any, *str.__mro__):
        raise ValueError(value)
    return value


def _items(value: object) -> list[object]:
    if isinstance(value, str):
        return [part.strip() for part in value.split(",")] if value else []
    if not isinstance(value, Iterable):
        raise ValueError(value)
    return list(value)


def _convert_scalar(kind: type, value: object) -> object:
    if kind is bool:
        return _TRUTH[str(value).lower()]
    if isinstance(value, bool) or not isinstance(value, _ACCEPTED[kind]):
        raise ValueError(value)
    converted = kind(value)
    if kind is float and math.isnan(converted):
        raise ValueError(value)
    return converted


def _describe(kind: Any) -> str:
    kinds = [each for each in _alternatives(kind) if each is not types.NoneType]
    return " or ".join(map(_describe_one, kinds))


def _describe_one(kind: Any) -> str:
    origin, parts = get_origin(kind) or kind, get_args(kind)
    if choices := _choices(kind):
        return f"one of {listing(list(choices))}"
    if origin in _MAPPINGS:
        return f"a mapping from names, each to {_describe(parts[1])}" if parts else "a mapping"
    if origin is tuple and parts and parts[-1] is not ...:
        return f"a list of {listing([_describe(part) for part in parts])}"
    if origin in _COLLECTIONS:
        return f"a list, each item {_describe(parts[0])}" if parts else "a list"
    return _SCALARS.get(origin) or f"of type {getattr(origin, '__name__', origin)}"
