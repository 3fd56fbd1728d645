"""How a result other than a solution prints, shows in a notebook and goes to a file."""

import abc
from os import PathLike
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from fuzzytp.reports.blocks import Block


class Shown(abc.ABC):
    __slots__ = ()

    @abc.abstractmethod
    def _blocks(self) -> "list[Block]": ...

    @abc.abstractmethod
    def to_dict(self) -> dict[str, Any]: ...

    def write(self, path: str | PathLike[str]) -> None:
        """Write a report, in the format that the suffix names, as ``Solution.write`` does."""
        from fuzzytp.files.atomic import write_atomically
        from fuzzytp.reports.writing import as_json, checked_target, write_blocks

        target = checked_target(path)
        if target.suffix.lower() == ".json":
            write_atomically(target, f"{as_json(self.to_dict())}\n".encode())
        else:
            write_blocks(self._blocks(), target)

    def __str__(self) -> str:
        from fuzzytp.reports.writing import as_text

        return as_text(self._blocks())

    def _repr_html_(self) -> str:
        from fuzzytp.reports.writing import as_html

        return as_html(self._blocks())
