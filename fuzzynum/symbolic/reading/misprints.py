"""The limits on a text, and errors that point at their place in it."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

MOST_CHARACTERS = 100_000
MOST_LEVELS = 100
MOST_DIGITS = 1000
LARGEST_POWER = 1000
LARGEST_ARGUMENT = 10**6

_SHOWN = 60


class Misprint(Exception):
    def __init__(self, position: int | None, reason: str) -> None:
        super().__init__(reason)
        self.position = position or 0


def ambiguous(position: int | None, first: str, second: str) -> Misprint:
    return Misprint(position, f"this is ambiguous; write {first} or {second}")


def visible(text: str) -> str:
    """One character for each, and none that a terminal would obey."""
    return "".join(c if c.isprintable() else " " if c.isspace() else "?" for c in text)


@contextmanager
def located(text: str, name: str) -> Iterator[None]:
    """Turns a misprint into a `ValueError` that shows its line, with a caret."""
    if len(text) > MOST_CHARACTERS:
        raise ValueError(f"{name} is longer than the limit of {MOST_CHARACTERS:,} characters")
    try:
        yield
    except Misprint as misprint:
        *above, before = re.split(r"\r\n?|\n", text[: misprint.position])
        after = re.split(r"[\r\n]", text[misprint.position :])[0]
        left = visible(before[-_SHOWN:])
        raise ValueError(
            f"cannot read {name} at line {len(above) + 1}, column {len(before) + 1}: "
            f"{visible(str(misprint))}\n    {left}{visible(after[:_SHOWN])}\n    {' ' * len(left)}^"
        ) from None
