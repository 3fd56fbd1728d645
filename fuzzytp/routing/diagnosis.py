"""The simple causes that leave a routing problem without a plan."""

import math

import numpy as np
from numpy.typing import NDArray

from fuzzytp.core.outcome import Outcome
from fuzzytp.core.status import Status
from fuzzytp.errors import listing
from fuzzytp.routing.earliest import departures, earliest_arrivals
from fuzzytp.routing.task import RoutingTask
from fuzzytp.support.frozen import Floats
from fuzzytp.support.wording import number


def evident_outcome(task: RoutingTask) -> Outcome | None:
    """An ``infeasible`` outcome, if the data show one without a search."""
    arrivals = earliest_arrivals(task)
    reason = (
        _oversized_delivery(task)
        or _unreachable_window(task, arrivals)
        or _late_return(task)
        or _too_little_capacity(task)
        or _too_few_vehicles(task, arrivals)
    )
    return Outcome(Status.INFEASIBLE, reason=reason) if reason else None


def _largest_capacity(task: RoutingTask) -> float:
    return max(vehicle.capacity for vehicle in task.vehicles)


def _oversized_delivery(task: RoutingTask) -> str:
    place, capacity = int(task.delivery.argmax()), _largest_capacity(task)
    if not task._exceeds(task.delivery[place], capacity):
        return ""
    return (
        f"The delivery to {task.problem.labels[place]}, {number(task.delivery[place])}, is larger "
        f"than any vehicle: the largest carries {number(capacity)}."
    )


def _unreachable_window(task: RoutingTask, arrivals: Floats) -> str:
    labels, moment = task.problem.labels, task.problem._moment
    # A customer that is reached too late may be what cuts the others off, so it comes first.
    for place in np.flatnonzero(task._exceeds(arrivals, task.closes) & np.isfinite(arrivals)):
        return (
            f"No path reaches {labels[place]} before it closes at {moment(task.closes[place])}: "
            f"the earliest arrival is {moment(arrivals[place])}."
        )
    if cut_off := [labels[place] for place in np.flatnonzero(np.isinf(arrivals))]:
        return f"No allowed legs lead from {labels[0]} to {listing(cut_off)}."
    return ""


def _late_return(task: RoutingTask) -> str:
    labels, place = task.problem.labels, int(task.earliest_returns.argmax())
    back, moment = task.earliest_returns[place], task.problem._moment
    if math.isinf(back):
        return f"No allowed legs lead from {labels[place]} back to {labels[0]}."
    if not task._exceeds(back, task.closes[0]):
        return ""
    return (
        f"A vehicle that serves {labels[place]} cannot be back before {moment(back)}, and "
        f"{labels[0]} closes at {moment(task.closes[0])}."
    )


def _too_little_capacity(task: RoutingTask) -> str:
    needed = math.fsum(task.delivery)
    capacity = math.fsum(vehicle.capacity * vehicle.count for vehicle in task.vehicles)
    if not task._exceeds(needed, capacity):
        return ""
    return (
        f"The deliveries total {number(needed)}, and the whole fleet carries {number(capacity)}: "
        f"{number(needed - capacity)} too little."
    )


def _too_few_vehicles(task: RoutingTask, arrivals: Floats) -> str:
    """Greedily gather customers of which no two can share a vehicle."""
    fleet = sum(vehicle.count for vehicle in task.vehicles)
    if fleet >= len(task.problem.customers):
        return ""
    apart = _incompatible(task, arrivals)
    loners: list[int] = []
    candidates = np.arange(len(apart))
    while len(candidates) and len(loners) <= fleet:
        loner = candidates[apart[np.ix_(candidates, candidates)].sum(axis=1).argmax()]
        loners.append(loner + 1)
        candidates = candidates[apart[loner, candidates]]
    if len(loners) <= fleet:
        return ""
    return (
        f"No two of {listing([task.problem.labels[place] for place in sorted(loners)])} can share "
        f"a vehicle, given their deliveries and windows. That takes {len(loners)} vehicles, and "
        f"the fleet has {fleet}."
    )


def _incompatible(task: RoutingTask, arrivals: Floats) -> NDArray[np.bool_]:
    legs = task.travel_time[1:, 1:].copy()
    np.fill_diagonal(legs, math.inf)
    # A way through other customers takes at least the shortest leg out and the shortest leg in.
    quickest = np.minimum(legs, legs.min(axis=1)[:, None] + legs.min(axis=0))
    reached = departures(task, arrivals)[1:, None] + quickest
    late = task._exceeds(reached, task.closes[1:]) | np.isinf(reached)
    heavy = task._exceeds(task.delivery[1:, None] + task.delivery[1:], _largest_capacity(task))
    apart: NDArray[np.bool_] = (late & late.T) | heavy
    np.fill_diagonal(apart, False)
    return apart
