"""Why limits with two ends, such as cuts, admit no plan."""

import math

import numpy as np

from fuzzytp.errors import PlanError, listing
from fuzzytp.flow import Limits, cheapest_flow
from fuzzytp.support.wording import number
from fuzzytp.transport.infeasibility.blockage import blockage
from fuzzytp.transport.infeasibility.hall import ceilings, competing_groups, greatest_flow
from fuzzytp.transport.limits import DEMAND, NOUNS, SUPPLY
from fuzzytp.transport.task import TransportTask


def obstacle(task: TransportTask, limits: Limits) -> str | None:
    """The cause, as a clause in the user's labels, or ``None`` if there is a plan."""
    for axis, bounds in enumerate(limits.axes):
        for at in np.flatnonzero(bounds.lower > bounds.upper)[:1]:
            return (
                f"no whole number lies within the {NOUNS[axis]} of {task.problem.labels[axis][at]}"
            )
    if limits.is_network:
        return blockage(task.problem, limits)
    if cheapest_flow(task.routes, np.zeros(len(task.routes)), limits).shipments is not None:
        return None
    # If each side's lower bounds can be met alone, both can at once (Mendelsohn and Dulmage).
    return max(_shortfall(task, limits, DEMAND), _shortfall(task, limits, SUPPLY))[1]


def require_obstacle(task: TransportTask, limits: Limits, level: float) -> str:
    """The cause at a level that a solver calls infeasible. Raises ``PlanError`` if it is not."""
    cause = obstacle(task, limits)
    if cause is None:
        raise PlanError(f"it says infeasible at level {number(level)}, but a plan exists")
    return cause


def _shortfall(task: TransportTask, limits: Limits, axis: int) -> tuple[float, str]:
    """How far the other side falls short of this side's lower bounds, and the words for it."""
    other = 1 - axis
    group, partners = _hall_set(task, limits, axis)
    needed = math.fsum(limits.axes[axis].lower[group])
    offered = math.fsum(limits.axes[other].upper[partners])
    who, whom = (
        listing([task.problem.labels[side][at] for at in members])
        for side, members in ((axis, group), (other, partners))
    )
    must, can = ("receive", "send") if axis == DEMAND else ("send", "receive")
    limit = f"{whom} can {can} at most {number(offered)}" if whom else "no route is open for it"
    if whom and len(partners) < task.problem.shape[other]:
        limit += ", and no other route is open for it"
    return needed - offered, f"{who} must {must} at least {number(needed)}, but {limit}"


def _hall_set(task: TransportTask, limits: Limits, axis: int) -> tuple[list[int], list[int]]:
    """Those on one side that compete for too little, and all that they have routes with."""
    tops = [
        bounds.lower if side == axis else bounds.upper for side, bounds in enumerate(limits.axes)
    ]
    most = greatest_flow(task.routes, ceilings(tops, limits.noise))
    lacking = tops[axis] - most.totals(task.routes)[axis]
    short = lacking > max(0.0, min(limits.noise, lacking.max() / 2))
    groups = competing_groups(task.routes, most, short, axis)
    return (
        sorted(at for _, served in groups for at in served.tolist()),
        sorted(at for serving, _ in groups for at in serving.tolist()),
    )
