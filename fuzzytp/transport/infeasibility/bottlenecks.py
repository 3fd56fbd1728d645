"""What keeps a transport problem from having a plan, in the user's labels."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

import attrs
import numpy as np

from fuzzytp.core.status import Status
from fuzzytp.errors import listing
from fuzzytp.flow import Routes
from fuzzytp.support.frozen import Indices
from fuzzytp.support.wording import number
from fuzzytp.transport.infeasibility.hall import ceilings, competing_groups, greatest_flow
from fuzzytp.transport.limits import DEMAND, NOUNS, SUPPLY

if TYPE_CHECKING:
    from fuzzytp.transport.task import TransportTask

_CONVEYANCE = 2
_MOST_GROUPS = 8
# A linear program's shortfall below this share of the total is rounding.
_ROUNDING = 1e-13


def bottleneck(task: "TransportTask") -> str | None:
    """Why the task's limits admit no plan, or ``None`` if they admit one.

    Raises ``TimeoutError`` if that takes a program which the task's time does not allow.
    """
    if reason := negative_capacity(task) or _short_totals(task):
        return reason
    if not task.routes.forbidden:
        return None
    if reason := _Pairing(task, SUPPLY, DEMAND).shortfall():
        if task._amounts.short:
            reason += (
                f" Total supply is only {number(-task._amounts.surplus)} below total demand: "
                "the forbidden routes cause the rest."
            )
        return reason
    if task.problem.conveyances is None or not _required(task):
        return None
    exact = SUPPLY if task._amounts.short else DEMAND
    return _Pairing(task, _CONVEYANCE, exact).shortfall() or _entangled(task)


def negative_capacity(task: "TransportTask") -> str | None:
    for axis, bounds in enumerate(task.limits.axes):
        for at in np.flatnonzero(bounds.upper < 0)[:1]:
            return (
                f"The {NOUNS[axis]} of {task.problem.labels[axis][at]} cannot be counted on at "
                "its confidence even if nothing is shipped."
            )
    return None


def _required(task: "TransportTask") -> float:
    return max(math.fsum(bounds.lower) for bounds in task.limits.axes)


def _short_totals(task: "TransportTask") -> str | None:
    """A shortfall of all sources or all conveyances: the only kind when every route is open."""
    required, axes = _required(task), task.problem.axes
    whole = " in whole units" if task.problem.integer else ""
    if task._amounts.surplus < 0 and not task._amounts.short:
        held = math.fsum(task.supply)
        return (
            f"At the confidence asked for, demand totals {number(required)}{whole}, but supply "
            f"only {number(held)}: short by {number(required - held)}."
        )
    if task.problem.conveyances is None:
        return None
    held = math.fsum(task.limits.axes[_CONVEYANCE].upper)
    if required - held <= task.limits.noise:
        return None
    opening = "At the confidence asked for, a" if any(axis.random for axis in axes) else "A"
    return (
        f"{opening} total of {number(required)} must be shipped{whole}, but "
        f"{listing(axes[_CONVEYANCE].labels)} can carry only {number(held)}: "
        f"short by {number(required - held)}."
    )


@attrs.frozen
class _Pairing:
    """Hall's condition on two axes: a group that needs more than all who can serve it hold."""

    task: "TransportTask"
    serving: int
    served: int

    def shortfall(self) -> str | None:
        routes, limits = self._routes(), self.task.limits
        tops = (limits.axes[axis].upper for axis in (self.serving, self.served))
        most = greatest_flow(routes, ceilings(tops, limits.noise))
        # Half, so that whatever the engine calls infeasible is clearly beyond it.
        noise = limits.noise / 2
        if _required(self.task) - math.fsum(most.quantities) <= noise:
            return None
        lacking = limits.axes[self.served].upper - most.totals(routes)[1]
        groups = competing_groups(routes, most, lacking > min(noise, lacking.max() / 2), axis=1)
        sentences = [self._sentence(*group) for group in groups[:_MOST_GROUPS]]
        if len(groups) > _MOST_GROUPS:
            sentences.append(f"{len(groups) - _MOST_GROUPS:,} more groups fall short.")
        return " ".join(sentences)

    def _routes(self) -> Routes:
        routes = self.task.routes
        if len(routes.shape) == 2:
            return routes
        cells, shape = routes.coordinates(), (routes.shape[self.serving], routes.shape[self.served])
        pairs = np.ravel_multi_index((cells[self.serving], cells[self.served]), shape)
        return Routes(shape, np.unique(pairs))

    def _sentence(self, serving: Indices, served: Indices) -> str:
        limits, labels = self.task.limits.axes, self.task.problem.labels
        needed = math.fsum(limits[self.served].upper[served])
        held = math.fsum(limits[self.serving].upper[serving])
        several = len(served) > 1
        verb = "must send" if self.served == SUPPLY else "need" if several else "needs"
        need = f"{_names(labels[self.served], served)} {verb} {number(needed)}"
        need, them = (f"{need} in all", "them") if several else (need, "it")
        if not len(serving):
            return f"{need}, but no route reaches {them}: short by {number(needed)}."
        return (
            f"{need}, but only {_names(labels[self.serving], serving)} can reach {them}, with "
            f"{number(held)}: short by {number(needed - held)}."
        )


def _entangled(task: "TransportTask") -> str | None:
    """Three axes can admit no plan although each pair does. Only a program can tell."""
    required = _required(task)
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


def _most_shipped(task: "TransportTask", *, integer: bool) -> tuple[float, list[str]]:
    """The greatest total within the ceilings and, without whole units, those that hold it down."""
    import cvxpy as cp

    from fuzzytp.model import PlanVariable, solve_program

    limits = ceilings((bounds.upper for bounds in task.limits.axes), task.limits.noise)
    plan = PlanVariable(task.routes, limits, integer=integer)
    program = cp.Problem(cp.Maximize(cp.sum(plan.shipped)), plan.constraints)
    if solve_program(program, time_limit=task.time_left()).status is not Status.OPTIMAL:
        raise TimeoutError
    binding = []
    for axis, constraint in enumerate([] if integer else plan.constraints):
        prices = np.asarray(constraint.dual_value)
        if len(priced := np.flatnonzero(prices > 1e-9 * prices.max())):
            binding.append(f"the {NOUNS[axis]} of {_names(task.problem.labels[axis], priced)}")
    return math.fsum(plan.shipments().quantities), binding


def _names(labels: Sequence[str], positions: Indices) -> str:
    return listing([labels[position] for position in positions])
