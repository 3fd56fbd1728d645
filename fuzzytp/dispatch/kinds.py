"""For each kind of problem, what makes its task and what checks a solver's answer."""

import functools
from collections.abc import Callable
from typing import Any

import attrs

from fuzzytp.core.outcome import Outcome
from fuzzytp.core.problem import Problem
from fuzzytp.core.settings import Progress, Settings


@attrs.frozen
class Kind:
    """The stages between a problem and its solution.

    Attributes:
        task: The problem as it reads under some settings.
        evident_outcome: The answer, if a task's data leave a solver nothing to decide.
        check: Verifies a method's outcome and totals it. Raises ``PlanError`` if it is wrong.
    """

    task: Callable[[Any, Settings, Progress | None], Any]
    evident_outcome: Callable[[Any], Outcome | None]
    check: Callable[[Any, Outcome, str], Any]


def kind_of(problem: Problem[Any]) -> Kind:
    """Each kind loads on first use, so that neither pays for the other."""
    return _transport() if problem.kind == "transport" else _routing()


@functools.cache
def _transport() -> Kind:
    from fuzzytp.transport.checking.check import check
    from fuzzytp.transport.infeasibility.diagnosis import evident_outcome
    from fuzzytp.transport.task import TransportTask

    return Kind(TransportTask._of, evident_outcome, check)


@functools.cache
def _routing() -> Kind:
    from fuzzytp.routing.check import check
    from fuzzytp.routing.diagnosis import evident_outcome
    from fuzzytp.routing.task import RoutingTask

    return Kind(RoutingTask._of, evident_outcome, check)
