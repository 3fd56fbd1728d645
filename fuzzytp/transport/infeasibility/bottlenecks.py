"""What keeps a transport problem from having a plan, in the user's labels."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

import attrs
import numpy as np

from fuzzytp.errors import listing
from fuzzytp.flow import Routes
from fuzzytp.support.frozen import Indices
from fuzzytp.support.wording import number
from fuzzytp.transport.infeasibility.blockage import blockage
from fuzzytp.transport.infeasibility.hall import ceilings, competing_groups, greatest_flow
from fuzzytp.transport.limits import DEMAND, NOUNS, SUPPLY

if TYPE_CHECKING:
    from fuzzytp.transport.task import TransportTask

_CONVEYANCE = 2
_MOST_GROUPS = 8


def bottleneck(task: "TransportTask") -> str | None:
    """Why the task's limits and constraints admit no plan, or ``None`` if they admit one.

    Raises ``TimeoutError`` if that takes a program which the task's time does not allow.
    """
    if reason := negative_capacity(task) or _short_totals(task):
        return reason
    reason = _in_network(task) if task.limits.is_network else _in_table(task)
    if reason or task.problem.constraints is None:
        return reason
    from fuzzytp.transport.infeasibility.programs import own_conflict

    return own_conflict(task)


def _in_network(task: "TransportTask") -> str | None:
    if clause := blockage(task.problem, task.limits):
        rule = " Demand exceeds supply, so all supply must be shipped." * task._amounts.short
        return f"No plan fits the network: {clause}.{rule}"
    if task.problem.conveyances is None or not len(task.routes):
        return None
    from fuzzytp.transport.infeasibility.programs import overloaded

    return overloaded(task)


def _in_table(task: "TransportTask") -> str | None:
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
    if reason := _Pairing(task, _CONVEYANCE, exact).shortfall():
        return reason
    from fuzzytp.transport.infeasibility.programs import entangled

    return entangled(task, _required(task))


def negative_capacity(task: "TransportTask") -> str | None:
    problem = task.problem
    negative = [
        f"{NOUNS[axis]} of {problem.labels[axis][at]}"
        for axis, amounts in enumerate(task._amounts.axes)
        for at in np.flatnonzero(amounts < 0)[:1]
    ] + [
        f"{limit.role} of {limit.label(problem, at)}"
        for limit, amounts in task._amounts.network.items()
        for at in np.flatnonzero(amounts < 0)[:1]
    ]
    for name in negative:
        return f"The {name} cannot be counted on at its confidence even if nothing is shipped."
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
    # A hub may meet its own demand without a conveyance.
    if task.problem.conveyances is None or task.problem.hubs:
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


def _names(labels: Sequence[str], positions: Indices) -> str:
    return listing([labels[position] for position in positions])
