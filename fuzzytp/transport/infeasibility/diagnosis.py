"""What the core says of a transport problem that has no plan."""

import math

from fuzzytp.core.features import Feature
from fuzzytp.core.outcome import Outcome
from fuzzytp.core.status import Status
from fuzzytp.errors import InputError, PlanError, listing
from fuzzytp.flow import Shipments
from fuzzytp.support.wording import number
from fuzzytp.transport.infeasibility.bottlenecks import bottleneck, negative_capacity
from fuzzytp.transport.infeasibility.confidence import highest_for
from fuzzytp.transport.task import TransportTask


def evident_outcome(task: TransportTask) -> Outcome | None:
    """The answer to a task that no solver need see: a negative capacity, or no route at all.

    Raises ``InputError`` if an objective has no optimum.
    """
    if Feature.RANDOM_QUANTITIES in task.features and negative_capacity(task):
        return Outcome(Status.INFEASIBLE)
    if len(task.routes):
        _require_bounded(task)
        return None
    if bottleneck(task):
        return Outcome(Status.INFEASIBLE)
    return Outcome(Status.OPTIMAL, Shipments([], []))


def _require_bounded(task: TransportTask) -> None:
    """Conveyances limit every cycle, and the user's own constraints may."""
    if not task.problem.hubs or task.problem.conveyances is not None:
        return
    from fuzzytp.flow.cycles import negative_cycle

    for name, costs in task.costs.items():
        if (cycle := negative_cycle(task.routes, costs, task.limits)) is None:
            continue
        if task.problem.constraints is not None:
            from fuzzytp.transport.infeasibility.programs import is_unbounded

            try:
                if not is_unbounded(task, costs):
                    continue
            except TimeoutError:
                return
        raise InputError(
            f"{name} is unbounded: each unit sent round the {'negative ' * (task.sign(name) > 0)}"
            f"cycle {listing(task.problem._names('route', cycle), 20)} changes it by "
            f"{number(task.sign(name) * math.fsum(costs[cycle]))}, and nothing limits that. "
            "Give one of these routes a capacity, or one of their hubs a throughput."
        )


def explain_infeasible(task: TransportTask) -> str:
    """Why the task's limits admit no plan. Raises ``PlanError`` if they do admit one."""
    try:
        reason = bottleneck(task)
    except TimeoutError:
        return "The solver found that no plan exists. The time ran out before that was confirmed."
    if reason is None:
        rule = ". When demand exceeds supply, all supply ships and each demand is a ceiling"
        hint = f"{rule}, as task.limits has it" if task._amounts.short else ""
        raise PlanError(f"it says infeasible, but a plan exists{hint}")
    if Feature.RANDOM_QUANTITIES not in task.features:
        return reason
    try:
        return f"{reason} {_confidence_advice(task)}"
    except TimeoutError:
        return f"{reason} No time was left to find the highest confidence that has a plan."


def _confidence_advice(task: TransportTask) -> str:
    joint, aside = task.settings.joint, ", goals aside," if task.problem.goals else ""
    if joint and (highest := highest_for(task, joint=True)):
        return f"The highest joint confidence that has a plan{aside} is {number(highest)}."
    highest = highest_for(task, joint=False)
    if highest is None:
        return "No confidence, however low, has a plan."
    opening = "No joint confidence has a plan. " if joint else ""
    return (
        f"{opening}With the same confidence for each constraint, the highest that has a "
        f"plan{aside} is {number(highest)}."
    )
