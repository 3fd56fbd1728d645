"""The bundled problems: five published studies, some textbook cases and a made-up network."""

from pathlib import Path
from typing import Any

from fuzzytp.errors import unknown
from fuzzytp.files.reading import read

_FOLDER = Path(__file__).parent


def example_names() -> tuple[str, ...]:
    """The names that ``example`` takes."""
    return tuple(sorted(path.stem for path in _FOLDER.glob("*.json")))


def example(name: str) -> Any:
    """A bundled problem. Its ``credit`` says whose data it holds."""
    if name not in example_names():
        raise unknown("example", name, example_names())
    return read(_FOLDER / f"{name}.json")
