"""How problems and results print, show in a notebook and go to a file."""

import abc
from os import PathLike
from typing import Any

from fuzzytp import upward


class Printed:
    """Has a report, which ``reports/contents.py`` names."""

    __slots__ = ()

    def __str__(self) -> str:
        return upward.as_text(self)

    def _repr_html_(self) -> str:
        return upward.as_html(self)


class Shown(Printed, abc.ABC):
    """A result, other than a solution, that also goes to a file."""

    __slots__ = ()

    @abc.abstractmethod
    def to_dict(self) -> dict[str, Any]: ...

    def write(self, path: str | PathLike[str]) -> None:
        """Write a report, in the format that the suffix names, as ``Solution.write`` does."""
        upward.write(self, path)
