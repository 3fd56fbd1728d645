"""A solver's options: read from its constructor, checked, and parsed from text."""

import inspect
import json
import math
import types
from collections.abc import Iterable, Mapping, Sequence
from numbers import Integral, Real
from typing import Annotated, Any, Literal, Union, get_args, get_origin

import attrs

from fuzzytp.errors import InputError, listing, unknown
from fuzzytp.solver import Solver

_TRUTH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


@attrs.frozen
class Option:
    """One parameter of a solver's constructor."""

    name: str
    annotation: Any
    default: object
    help: str

    def accept(self, value: object) -> object:
        """The value in the declared type. Text, as a command line gives it, is parsed."""
        is_union = get_origin(self.annotation) in (Union, types.UnionType)
        kinds = get_args(self.annotation) if is_union else (self.annotation,)
        if value is None and types.NoneType in kinds:
            return None
        kinds = tuple(kind for kind in kinds if kind is not types.NoneType)
        for kind in kinds:
            try:
                return _convert(kind, value)
            except (ValueError, KeyError):
                continue
        if get_origin(kinds[0]) is Literal:
            raise unknown(f"value for {self.name}:", value, map(str, get_args(kinds[0])))
        wanted = " or ".join(_describe(kind) for kind in kinds)
        raise InputError(f"option {self.name!r} must be {wanted}, not {value!r}")


def options_of(solver: type[Solver[Any]]) -> dict[str, Option]:
    options = {}
    for name, parameter in inspect.signature(solver, eval_str=True).parameters.items():
        if parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
            continue
        if parameter.default is parameter.empty:
            raise TypeError(f"option {name!r} of {solver.__name__} has no default")
        annotation, notes = parameter.annotation, []
        if get_origin(annotation) is Annotated:
            annotation, *notes = get_args(annotation)
        text = " ".join(note for note in notes if isinstance(note, str))
        options[name] = Option(name, annotation, parameter.default, text)
    return options


def configure(solver: type[Solver[Any]], given: Mapping[str, object]) -> Solver[Any]:
    """An instance of the solver with the given options."""
    declared = options_of(solver)
    return solver(**{name: declared[name].accept(value) for name, value in given.items()})


def _convert(kind: Any, value: object) -> object:
    origin = get_origin(kind)
    if origin is Literal:
        return {str(choice): choice for choice in get_args(kind)}[str(value)]
    if kind in (bool, int, float, str):
        return _convert_scalar(kind, value)
    if origin in (tuple, list, Sequence):
        items = [part.strip() for part in value.split(",")] if isinstance(value, str) else value
        if not isinstance(items, Iterable):
            raise ValueError(value)
        converted = [_convert(get_args(kind)[0], item) for item in items]
        return converted if origin is list else tuple(converted)
    if origin in (dict, Mapping):
        entries = json.loads(value) if isinstance(value, str) else value
        if not isinstance(entries, Mapping):
            raise ValueError(value)
        return {key: _convert(get_args(kind)[1], entry) for key, entry in entries.items()}
    return value


def _convert_scalar(kind: type, value: object) -> object:
    if kind is bool:
        return _TRUTH[str(value).lower()]
    accepted = {int: (str, Integral), float: (str, Real), str: (str,)}[kind]
    if isinstance(value, bool) or not isinstance(value, accepted):
        raise ValueError(value)
    converted = kind(value)
    if kind is float and math.isnan(converted):
        raise ValueError(value)
    return converted


def _describe(kind: Any) -> str:
    origin = get_origin(kind)
    if origin is Literal:
        return f"one of {listing([str(choice) for choice in get_args(kind)])}"
    if origin in (dict, Mapping):
        return f"a mapping from names, each to {_describe(get_args(kind)[1])}"
    if origin is not None:
        return f"a list, each item {_describe(get_args(kind)[0])}"
    words = {bool: "true or false", int: "a whole number", float: "a number", str: "text"}
    return words.get(kind, "a value")
