"""The earliest times at which any vehicle can reach each place, and be back from it."""

import math
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from fuzzytp.support.frozen import Floats

if TYPE_CHECKING:
    from fuzzytp.routing.task import RoutingTask


def earliest_returns(task: "RoutingTask") -> Floats:
    """The earliest departure from each place, plus the quickest way home if no window mattered."""
    home = task.travel_time[:, 0].copy()
    unsettled = np.ones(len(home), dtype=bool)
    while (place := _nearest(home, unsettled)) is not None:
        through = task.travel_time[:, place] + task.service_time[place] + home[place]
        np.minimum(home, through, out=home)
    return departures(task, earliest_arrivals(task)) + home


def earliest_arrivals(task: "RoutingTask") -> Floats:
    """By Dijkstra's method, since a way through other customers may be the quickest."""
    arrivals: Floats = task.opens[0] + task.travel_time[0]
    unsettled = np.ones(len(arrivals), dtype=bool)
    while (place := _nearest(arrivals, unsettled)) is not None:
        if not task._exceeds(arrivals[place], task.closes[place]):
            departure = max(arrivals[place], task.opens[place]) + task.service_time[place]
            np.minimum(arrivals, departure + task.travel_time[place], out=arrivals)
    return arrivals


def _nearest(times: Floats, unsettled: NDArray[np.bool_]) -> int | None:
    """Settle the place with the least time, if one that is unsettled can be reached."""
    candidates = np.where(unsettled, times, math.inf)
    place = int(candidates.argmin())
    unsettled[place] = False
    return None if math.isinf(candidates[place]) else place


def departures(task: "RoutingTask", arrivals: Floats) -> Floats:
    return np.maximum(arrivals, task.opens) + task.service_time
