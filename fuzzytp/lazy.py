"""Lets a namespace import a name's module on first use."""

import importlib
from collections.abc import Callable, Mapping
from typing import Any


def lazy_names(namespace: str, homes: Mapping[str, str]) -> Callable[[str], Any]:
    def find(name: str) -> Any:
        if name not in homes:
            raise AttributeError(f"module {namespace!r} has no attribute {name!r}")
        return getattr(importlib.import_module(homes[name]), name)

    return find
