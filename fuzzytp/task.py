"""A problem as a solver receives it, and what every kind of problem has in common."""

import abc
import time
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, ClassVar, Generic, TypeVar

import attrs

from fuzzytp.features import Feature
from fuzzytp.outcome import Outcome
from fuzzytp.settings import Progress, Settings

if TYPE_CHECKING:
    from fuzzytp.solution import Solution

SolutionT_co = TypeVar("SolutionT_co", bound="Solution", covariant=True)


class Problem(abc.ABC, Generic[SolutionT_co]):
    """A ``TransportProblem`` or a ``RoutingProblem``."""

    __slots__ = ()
    kind: ClassVar[str]
    name: str
    credit: str
    goals: Mapping[str, tuple[float, float]]

    @abc.abstractmethod
    def _task(self, settings: Settings, progress: Progress | None = None) -> "Task[SolutionT_co]":
        """The problem as it reads under these settings."""

    def __str__(self) -> str:
        from fuzzytp.reports import problems, writing

        return writing.as_text(problems.problem_blocks(self))

    def _repr_html_(self) -> str:
        from fuzzytp.reports import problems, writing

        return writing.as_html(problems.problem_blocks(self))


@attrs.frozen(kw_only=True, eq=False)
class Task(abc.ABC, Generic[SolutionT_co]):
    """A problem with the caller's settings, the clock and the progress bar."""

    problem: Problem[Any]
    settings: Settings
    _progress: Progress | None = None
    _started: float = attrs.field(factory=time.monotonic, init=False)

    @property
    @abc.abstractmethod
    def features(self) -> frozenset[Feature]:
        """What a solver must declare to be given this task."""

    def time_left(self) -> float | None:
        """Seconds until the caller's time limit, never negative; ``None`` without a limit."""
        if self.settings.time_limit is None:
            return None
        return max(0.0, self._started + self.settings.time_limit - time.monotonic())

    def report_progress(self, activity: str, share_done: float | None = None) -> None:
        """Tell the caller what is going on, and how far along it is from 0 to 1 if known."""
        if self._progress is not None:
            self._progress(activity, share_done)

    def _settled(self) -> Outcome | None:
        """The answer, if the data leave a solver nothing to decide."""
        return None

    @abc.abstractmethod
    def _check(self, outcome: Outcome, method: str) -> SolutionT_co:
        """Verify an outcome and total it. Raises ``PlanError`` if it is wrong."""
