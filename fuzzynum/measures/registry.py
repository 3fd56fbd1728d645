"""Finds rankings through entry points, importing each only when it is named, with parameters."""

import contextlib
import functools
import inspect
import re
from collections.abc import Callable, Iterator
from importlib import metadata
from typing import Any

from fuzzynum.validation import finite, unknown

GROUP = "fuzzynum.rankings"


@functools.cache
def load(name: str, built_in: tuple[str, ...]) -> tuple[Callable[..., Any], str]:
    """A plugin's function, and where it comes from."""
    points = metadata.entry_points(group=GROUP, name=name)
    origins = [f"{p.dist.name} ({p.value})" if p.dist else p.value for p in points]
    if not origins:
        installed = sorted(metadata.entry_points(group=GROUP).names)
        raise unknown("ranking", name, dict.fromkeys([*built_in, *installed]))
    if len(origins) > 1:
        raise ValueError(
            f"the ranking name {name!r} is claimed by {' and '.join(origins)}: "
            "uninstall one, or pass the function itself"
        )
    with _contained(f"the ranking {name!r} from {origins[0]} is broken"):
        function = points[name].load()
        if not callable(function):
            raise TypeError(f"{function!r} is not a function")
    return function, origins[0]


def call(name: str, function: Callable[..., Any], origin: str, x: Any, /, **values: Any) -> float:
    """A plugin's rank of one number."""
    with _contained(f"the ranking {name!r} from {origin} failed"):
        return finite(function(x, **values), "its result")


@contextlib.contextmanager
def _contained(message: str) -> Iterator[None]:
    try:
        yield
    except (Exception, SystemExit) as error:  # A stranger's code may fail in any way.
        raise ValueError(f"{message}: {type(error).__name__}: {error}") from error


def parameters(name: str, function: Callable[..., Any], text: str | None) -> dict[str, Any]:
    """The values in "a=1,b=2" or "a=1:b=2", checked against the function's signature."""
    values: dict[str, Any] = {}
    for setting in [] if text is None else re.split("[,:]", text):
        key, _, value = map(str.strip, setting.partition("="))
        if not key or not value or key in values:
            raise ValueError(
                f"the ranking {name!r} takes each parameter once, as {name}:NAME=VALUE, "
                f"not {text!r}"
            )
        values[key] = _value(value)
    try:
        signature = inspect.signature(function)
    except ValueError:  # Compiled functions may have none.
        return values
    try:
        signature.bind(None, **values)
    except TypeError as error:
        known = ", ".join(list(signature.parameters)[1:]) or "none"
        raise ValueError(f"the ranking {name!r}: {error}; its parameters: {known}") from None
    return values


def _value(text: str) -> Any:
    for number in (int, float):
        with contextlib.suppress(ValueError):
            return number(text)
    return {"true": True, "false": False}.get(text.lower(), text)
