"""The interface that every solution method implements."""

import abc
import inspect
from collections.abc import Set
from typing import Any, ClassVar, Generic, TypeVar

from fuzzytp.core.features import Feature
from fuzzytp.core.outcome import Outcome
from fuzzytp.core.task import Task
from fuzzytp.errors import listing

TaskT = TypeVar("TaskT", bound=Task[Any])
_FEATURES = frozenset(Feature.__members__.values())


class Solver(abc.ABC, Generic[TaskT]):
    """A solution method.

    Its options are its constructor's parameters, each with a default, so a frozen dataclass
    declares them as fields. ``Annotated[int, "help text"]`` documents one. The first line of
    the class's docstring is the summary that ``fuzzytp solvers`` prints.

    Attributes:
        name: What users pass as ``method``, and the name of the entry point.
        features: The parts of a problem that the method honours, its kind included.
    """

    __slots__ = ()
    name: ClassVar[str]
    features: ClassVar[Set[Feature]]

    @abc.abstractmethod
    def solve(self, task: TaskT) -> Outcome:
        """Find a plan, and say what was proved about it."""

    def refusal(self, task: TaskT) -> str | None:
        """Why this task cannot be solved although its features are declared, or ``None``."""
        return None

    def suitability(self, task: TaskT) -> float:
        """How well the method suits ``auto`` on a task whose features it declares.

        The highest that does not refuse wins, and zero never does. A bundled method says 1 for
        its own job.
        """
        return 0.0


def require_complete(solver: Solver[Any] | type[Solver[Any]]) -> None:
    """Raise ``TypeError`` if a solver lacks something that every solver declares."""
    title = (solver if isinstance(solver, type) else type(solver)).__name__
    if inspect.isabstract(solver):
        raise TypeError(f"{title} does not define solve")
    if not isinstance(getattr(solver, "name", None), str):
        raise TypeError(f"{title}.name must be a class variable that holds the method's name")
    features = getattr(solver, "features", None)
    if not isinstance(features, Set) or not features <= _FEATURES:
        raise TypeError(f"{title}.features must be a set of Feature members")


def why_refused(solver: Solver[Any], task: Task[Any]) -> str | None:
    """The reason that a solver cannot take a task, or ``None`` if it can."""
    return undeclared_features(solver, task) or solver.refusal(task)


def undeclared_features(solver: Solver[Any], task: Task[Any]) -> str | None:
    if task.problem.kind not in solver.features:
        return f"it does not solve {task.problem.kind} problems"
    if missing := task.features.difference(solver.features):
        return f"it does not handle {listing(sorted(missing))}"
    return None
