"""What every kind of problem has in common."""

import abc
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, ClassVar, Generic, TypeVar

from fuzzytp.core.shown import Printed

if TYPE_CHECKING:
    from fuzzytp.core.solution import Solution

SolutionT_co = TypeVar("SolutionT_co", bound="Solution", covariant=True)


class Problem(Printed, abc.ABC, Generic[SolutionT_co]):
    """A ``TransportProblem`` or a ``RoutingProblem``."""

    __slots__ = ("_reading",)
    kind: ClassVar[str]
    name: str
    credit: str
    goals: Mapping[str, Any]

    @property
    def reading(self) -> tuple[str, ...]:
        """How its files were read, in a few sentences. It is no part of the problem's value."""
        return getattr(self, "_reading", ())
