"""A problem as a solver receives it."""

import abc
import time
from typing import Any, Generic

import attrs

from fuzzytp.core.features import Feature
from fuzzytp.core.problem import Problem, SolutionT_co
from fuzzytp.core.settings import Progress, Settings


@attrs.frozen(kw_only=True, eq=False)
class Task(abc.ABC, Generic[SolutionT_co]):
    """A problem with the caller's settings, the clock and the progress bar.

    Attributes:
        automatic: Whether the caller left the choice of method to ``auto``.
    """

    problem: Problem[Any]
    settings: Settings
    automatic: bool = False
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
