"""Lets a namespace import a name's module on first use, which keeps the command line quick."""

import importlib
from collections.abc import Callable, Mapping, Sequence
from typing import Any


def lazy_names(
    namespace: dict[str, Any], homes: Mapping[str, Sequence[str]]
) -> tuple[Callable[[str], Any], Callable[[], list[str]]]:
    """A module's ``__getattr__`` and ``__dir__``.

    ``homes`` maps a module of this package to its names. Its own name stands for itself.
    """
    home_of = {name: home for home, names in homes.items() for name in names}

    def find(name: str) -> Any:
        if name not in home_of:
            raise AttributeError(f"module {namespace['__name__']!r} has no attribute {name!r}")
        module = importlib.import_module(f"fuzzytp.{home_of[name]}")
        return namespace.setdefault(name, module if name in homes else getattr(module, name))

    return find, lambda: sorted({*namespace, *home_of})
