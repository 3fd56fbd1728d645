"""Why there is no plan, where no flow can tell and it takes a linear or integer program.

Each function raises ``TimeoutError`` if the task's time does not allow one.
"""

import bisect
import math
from typing import Any

import attrs
import cvxpy as cp
import numpy as np

from fuzzytp.core.status import Status
from fuzzytp.errors import PlanError, listing
from fuzzytp.flow import Bounds
from fuzzytp.model import PlanVariable, solve_program
from fuzzytp.model.programs.solving import UnboundedError
from fuzzytp.support.frozen import Floats
from fuzzytp.support.wording import number
from fuzzytp.transport.checking.own_constraints import require_own_constraints
from fuzzytp.transport.infeasibility.hall import ceilings
from fuzzytp.transport.limits import NOUNS
from fuzzytp.transport.network.ship import own_constraints
from fuzzytp.transport.task import TransportTask

# A linear program's shortfall below this share of the total is rounding.
_ROUNDING = 1e-13


def entangled(task: TransportTask, required: float) -> str | None:
    """Three axes can admit no plan although each pair does."""
    most, binding = _most_shipped(task, integer=False)
    if required - most > max(task.limits.noise, _ROUNDING * required):
        return (
            f"The open routes can carry at most {number(most)} of the {number(required)} that "
            f"must be shipped. The limits that bind together are {listing(binding)}."
        )
    if task.problem.integer and (most := _most_shipped(task, integer=True)[0]) < required:
        return (
            f"In whole units the open routes can carry at most {number(most)} of the "
            f"{number(required)} that must be shipped. A plan with fractions exists."
        )
    return None


def overloaded(task: TransportTask) -> str | None:
    """The conveyances that are too small for a network which would otherwise have a plan."""
    supply, demand, conveyances = task.limits.axes
    unlimited = Bounds(conveyances.lower, np.full_like(conveyances.upper, np.inf))
    limits = attrs.evolve(task.limits, axes=(supply, demand, unlimited))
    for integer in {False, task.problem.integer}:
        plan = PlanVariable(task.routes, limits, integer=integer)
        extra = cp.Variable(len(conveyances.upper), nonneg=True)
        held = task.routes.incidence(2) @ plan._variable <= conveyances.upper / plan._unit + extra
        _solved(task, cp.sum(extra), [*plan.constraints, held])
        loads = plan.shipments().totals(task.routes)[2]
        excess = np.maximum(loads - conveyances.upper, 0)
        if excess.sum() > max(task.limits.noise, 10 * _ROUNDING * loads.sum()):
            names = _priced(task, 2, excess if integer else held.dual_value)
            return (
                f"{'In whole units, the' if integer else 'The'} network needs "
                f"{number(excess.sum())} more than {names} allows, counting a load on every leg."
            )
    return None


def own_conflict(task: TransportTask) -> str | None:
    """The first of the user's constraints that leaves no plan, within limits that admit one."""
    if not len(task.routes):
        try:
            require_own_constraints(task.problem, np.zeros(0))
        except PlanError as error:
            return f"No route is open, so the only plan ships nothing, and {error}."
        return None
    plan = PlanVariable(task.routes, task.limits, integer=task.problem.integer)
    own = own_constraints(task.problem, plan.shipped)

    def fails(constraints: list[Any]) -> bool:
        return not _solved(task, 0, [*plan.constraints, *constraints])

    if not fails(own):
        return None
    at = bisect.bisect_left(range(len(own) - 1), True, key=lambda last: fails(own[: last + 1]))
    others = "" if at == 0 or fails([own[at]]) else " together with those before it"
    return (
        f"There are plans within the limits, but none keeps constraint number {at + 1} of your "
        f"own{others}."
    )


def is_unbounded(task: TransportTask, costs: Floats) -> bool:
    """Whether the user's constraints let these costs fall without end."""
    plan = PlanVariable(task.routes, task.limits)
    own = own_constraints(task.problem, plan.shipped)
    try:
        _solved(task, costs @ plan.shipped, plan.constraints + own)
    except UnboundedError:
        return True
    return False


def _most_shipped(task: TransportTask, *, integer: bool) -> tuple[float, list[str]]:
    """The greatest total within the ceilings and, without whole units, those that hold it down."""
    limits = ceilings((bounds.upper for bounds in task.limits.axes), task.limits.noise)
    plan = PlanVariable(task.routes, limits, integer=integer)
    _solved(task, -cp.sum(plan.shipped), plan.constraints)
    held = enumerate([] if integer else plan.constraints)
    binding = [_priced(task, axis, constraint.dual_value) for axis, constraint in held]
    return math.fsum(plan.shipments().quantities), list(filter(None, binding))


def _priced(task: TransportTask, axis: int, prices: Floats) -> str:
    names = [task.problem.labels[axis][at] for at in np.flatnonzero(prices > 1e-9 * prices.max())]
    return f"the {NOUNS[axis]} of {listing(names)}" if names else ""


def _solved(task: TransportTask, loss: Any, constraints: list[Any]) -> bool:
    """Minimise, and say whether the constraints admit a point."""
    program = cp.Problem(cp.Minimize(loss), constraints)
    status = solve_program(program, time_limit=task.time_left()).status
    if status is Status.STOPPED or (status is Status.FEASIBLE and task.time_left() == 0):
        raise TimeoutError
    return status is not Status.INFEASIBLE
