"""Right answers for small cases, by means that share nothing with any solver."""

import contextlib
import itertools
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from scipy import optimize

from fuzzytp.core.task import Task
from fuzzytp.errors import PlanError
from fuzzytp.routing.task import RoutingTask
from fuzzytp.testing.cases import Case, Quota
from fuzzytp.transport.task import TransportTask

Totals = Mapping[str, float]

_ROUNDING = 1e-9
# No route of a case carries more, in the case's units.
_PLENTY = 80


def best_total(case: Case, task: Task[Any], objective: str, holding: Totals) -> float | None:
    """An objective's optimum among plans no worse than ``holding``, or ``None`` without one."""
    if isinstance(task, TransportTask):
        return _by_linear_program(case, task, objective, holding)
    assert isinstance(task, RoutingTask)
    values = (
        totals[objective]
        for totals in _all_routings(task)
        if all(totals[name] <= value + _ROUNDING * case.money for name, value in holding.items())
    )
    return min(values, default=None)


def _by_linear_program(
    case: Case, task: TransportTask, objective: str, holding: Totals
) -> float | None:
    """In the case's units. The columns are the shipments, what hubs pass on, and binaries."""
    routes, limits, hubs = task.routes, task.limits, task.limits.hubs
    sizes = [len(routes), len(task.problem.hubs), len(routes), routes.shape[0]]
    shipped, passed, used, opened = np.split(np.eye(sum(sizes)), np.cumsum(sizes[:-1]))
    totals = [routes.incidence(axis) @ shipped for axis in range(len(routes.shape))]
    rows: list[tuple[Any, Any, Any]] = [(shipped, 0, np.inf)]
    if hubs is not None:
        totals[0][hubs.rows] -= passed
        totals[1][hubs.columns] -= passed
        rows.append((passed, -np.inf, hubs.throughput))
    rows += [
        (total, each.lower, each.upper) for total, each in zip(totals, limits.axes, strict=True)
    ]
    if limits.route_bounds is not None:
        rows.append((shipped, limits.route_bounds.lower, limits.route_bounds.upper))
    if isinstance(quota := task.problem.constraints, Quota):
        rows.append(
            (shipped[routes.locate(list(zip(*quota.cells, strict=True)))].sum(0), 0, quota.most)
        )
    constraints = [
        optimize.LinearConstraint(row, low / case.bulk, high / case.bulk) for row, low, high in rows
    ]
    unit = case.money * case.bulk
    losses = {name: costs / case.money @ shipped for name, costs in task.costs.items()}
    for charge in task._charges:
        switches = opened[routes.coordinates()[0]] if charge.opening else used
        constraints.append(optimize.LinearConstraint(shipped - _PLENTY * switches, ub=0))
        losses[charge.objective] += (
            charge.ranks / unit @ (opened if charge.opening else used)[charge.on]
        )
    constraints += [
        optimize.LinearConstraint(losses[name], ub=task.sign(name) * value / unit + _ROUNDING)
        for name, value in holding.items()
    ]
    binary = np.vstack([used, opened]).any(axis=0)
    result = optimize.milp(
        losses[objective],
        constraints=constraints,
        integrality=binary | task.problem.integer,
        bounds=(np.where(binary, 0, -np.inf), np.where(binary, 1, np.inf)),
        options={"mip_rel_gap": 0},
    )
    return task.sign(objective) * unit * float(result.fun) if result.success else None


def _all_routings(task: RoutingTask) -> Iterator[Totals]:
    """Every split of every order of the customers between the two vehicles of a case."""
    for order in itertools.permutations(range(1, len(task.problem.labels))):
        for cut in range(len(order) + 1):
            trips = [(0, order[:cut]), (1, order[cut:])]
            with contextlib.suppress(PlanError):
                totals = task.totals(trip for trip in trips if trip[1])
                yield dict(zip(task.problem.objectives, totals, strict=True))
