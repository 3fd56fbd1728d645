"""A solver's options, as its constructor declares them."""

import contextlib
import dataclasses
import functools
import inspect
import sys
from collections.abc import Mapping
from types import GenericAlias
from typing import Annotated, Any, get_args, get_origin, get_type_hints

import attrs

from fuzzytp.core.settings import SOLVE_ARGUMENTS
from fuzzytp.dispatch.interface import Solver
from fuzzytp.dispatch.option_values import parsed

# A dataclass turns these into fields if they are annotated without ClassVar.
_DECLARATIONS = ("name", "features")
_IMPLIED: dict[type, Any] = {bool: bool, int: int | float, float: float, dict: dict}


@attrs.frozen
class Option:
    """One parameter of a solver's constructor. ``annotation`` is ``Any`` if it has none."""

    name: str
    annotation: Any
    default: object
    help: str

    def accept(self, value: object) -> object:
        """The value in the declared type. Without one, text is read as the default's type."""
        if value is None and self.default is None:
            return None
        implied = self.annotation is Any and isinstance(value, str)
        return parsed(self.name, _type_of(self.default) if implied else self.annotation, value)


@functools.lru_cache(maxsize=256)
def options_of(solver: type[Solver[Any]]) -> Mapping[str, Option]:
    options = {}
    for name, parameter in inspect.signature(solver).parameters.items():
        collects = parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD)
        if collects or name in _DECLARATIONS:
            continue
        if parameter.default is parameter.empty:
            raise TypeError(f"option {name!r} of {solver.__name__} has no default")
        if name in SOLVE_ARGUMENTS:
            raise TypeError(
                f"option {name!r} of {solver.__name__} can never be set, as solve takes that "
                "argument itself: rename it, or read task.settings"
            )
        annotation, notes = _annotation(solver, parameter), []
        if get_origin(annotation) is Annotated:
            annotation, *notes = get_args(annotation)
        text = " ".join(note for note in notes if isinstance(note, str))
        options[name] = Option(name, annotation, _default(solver, parameter), text)
    return options


def configure(solver: type[Solver[Any]], given: Mapping[str, object]) -> Solver[Any]:
    """An instance of the solver with the given options."""
    if not given:
        return solver()
    declared = options_of(solver)
    return solver(**{name: declared[name].accept(value) for name, value in given.items()})


def _annotation(solver: type, parameter: inspect.Parameter) -> Any:
    """Each is resolved alone, as some name types that exist only for a type checker."""
    if not isinstance(parameter.annotation, str):
        return Any if parameter.annotation is parameter.empty else parameter.annotation
    holder = type("Holder", (), {"__annotations__": {"option": parameter.annotation}})
    for owner in solver.__mro__:
        module = getattr(sys.modules.get(owner.__module__), "__dict__", {})
        with contextlib.suppress(NameError, AttributeError, TypeError):
            scope = {**getattr(vars(owner).get("__init__"), "__globals__", {}), **module}
            return get_type_hints(holder, scope, {}, include_extras=True)["option"]
    return Any


def _default(solver: type, parameter: inspect.Parameter) -> object:
    """The signature shows a placeholder for a field whose default comes from a factory."""
    if dataclasses.is_dataclass(solver):
        for field in dataclasses.fields(solver):
            if field.name == parameter.name and callable(field.default_factory):
                return field.default_factory()
    if parameter.default is attrs.NOTHING:
        (factory,) = (each.default for each in attrs.fields(solver) if each.alias == parameter.name)
        return None if factory.takes_self else factory.factory()
    return parameter.default


def _type_of(default: object) -> Any:
    if isinstance(default, tuple | list):
        item = _type_of(default[0]) if default else Any
        return GenericAlias(list if isinstance(default, list) else tuple, (item, ...))
    return _IMPLIED.get(type(default), Any)
