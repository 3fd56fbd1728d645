"""Lazy division of a problem into the parts that its work needs told apart."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

Part = TypeVar("Part")
T = TypeVar("T")


class Split(Exception):
    """The work must start again on each of these parts, and on the rare ones after all else."""

    def __init__(self, parts: Sequence[Any], rare: Sequence[Any] = ()) -> None:
        super().__init__()
        self.parts = parts
        self.rare = rare


def each_part(
    whole: Part, work: Callable[[Part], T], kind: type[Split]
) -> Iterator[tuple[Part, T]]:
    waiting = [whole]
    while waiting:
        part = waiting.pop()
        try:
            result = work(part)
        except kind as split:
            waiting = [*split.rare, *waiting, *reversed(split.parts)]
        else:
            yield part, result
