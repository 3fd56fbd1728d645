"""Right answers for small cases, by means that share nothing with any solver."""

import contextlib
import itertools
from collections.abc import Iterator, Mapping
from typing import Any

from scipy import optimize

from fuzzytp.core.task import Task
from fuzzytp.errors import PlanError
from fuzzytp.routing.task import RoutingTask
from fuzzytp.transport.task import TransportTask

Totals = Mapping[str, float]

_ROUNDING = 1e-9


def best_total(task: Task[Any], objective: str, holding: Totals) -> float | None:
    """An objective's optimum among plans no worse than ``holding``, or ``None`` without one."""
    if isinstance(task, TransportTask):
        return _by_linear_program(task, objective, holding)
    assert isinstance(task, RoutingTask)
    values = (
        totals[objective]
        for totals in _all_routings(task)
        if all(totals[name] <= value + _ROUNDING for name, value in holding.items())
    )
    return min(values, default=None)


def _by_linear_program(task: TransportTask, objective: str, holding: Totals) -> float | None:
    constraints = [
        optimize.LinearConstraint(task.routes.incidence(axis), bounds.lower, bounds.upper)
        for axis, bounds in enumerate(task.limits.axes)
    ]
    constraints += [
        optimize.LinearConstraint(task.costs[name], ub=task.sign(name) * value + _ROUNDING)
        for name, value in holding.items()
    ]
    result = optimize.milp(
        task.costs[objective],
        constraints=constraints,
        integrality=int(task.problem.integer),
        options={"mip_rel_gap": 0},
    )
    return task.sign(objective) * float(result.fun) if result.success else None


def _all_routings(task: RoutingTask) -> Iterator[Totals]:
    """Every split of every order of the customers between the two vehicles of a case."""
    for order in itertools.permutations(range(1, len(task.problem.labels))):
        for cut in range(len(order) + 1):
            trips = [(0, order[:cut]), (1, order[cut:])]
            with contextlib.suppress(PlanError):
                totals = task.totals(trip for trip in trips if trip[1])
                yield dict(zip(task.problem.objectives, totals, strict=True))
