"""Every route worth driving, by labelling over sets of customers.

A label is a path from the depot. Of two paths through the same customers to the same last one,
a path that is neither cheaper nor earlier can be dropped, since waiting is allowed and free.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fuzzytp.plugin import RoutingTask
from fuzzytp_routing.subsets import Floats, Indices, Tick, subset_sums

# Paths of one length take about 100 bytes each at the peak.
_MOST_LABELS = 6_000_000


class TooManyLabelsError(Exception):
    """The paths would not fit in the memory that the method allows itself."""


class _Labels(NamedTuple):
    """Paths of one length, in the order of their sets."""

    served: NDArray[np.int32]
    last: NDArray[np.int8]
    parent: NDArray[np.int32]
    paid: Floats
    departure: Floats


@dataclass(frozen=True)
class Routes:
    """For each set of customers, the routes that are unbeaten on price and return together.

    Attributes:
        served: Each route's customers. Bit 0 stands for place 1.
        load, paid, back: Its load, the price of its legs and its return time.
        label: Its position among the paths of its length.
        trail: For each length from 1, the paths' last places and their parents' positions.
    """

    served: Indices
    load: Floats
    paid: Floats
    back: Floats
    label: Indices
    trail: Sequence[tuple[NDArray[np.int8], NDArray[np.int32]]]

    def places(self, route: int) -> list[int]:
        places, label = [], self.label[route]
        for last, parent in reversed(self.trail[: int(self.served[route]).bit_count()]):
            places.append(int(last[label]))
            label = parent[label]
        return places[::-1]


def enumerate_routes(task: RoutingTask, prices: Floats, tick: Tick) -> Routes:
    size, slack = len(task.delivery) - 1, 1 + task.tolerance
    loads = subset_sums(task.delivery[1:])
    fits = loads <= max(vehicle.capacity for vehicle in task.vehicles) * slack
    latest = _latest_arrivals(task)
    zero = np.zeros(1, dtype=np.int32)
    labels = _Labels(zero, zero.astype(np.int8), zero, np.zeros(1), task.opens[:1])
    trail, closed = [], []
    for length in range(size):
        extensions = []
        for place in range(1, size + 1):
            tick((length + place / size) / size)
            extensions.append(_extend(task, prices, labels, place, fits, latest[place]))
            if sum(len(each.served) for each in extensions) > _MOST_LABELS:
                raise TooManyLabelsError
        labels = _merged(extensions)
        trail.append((labels.last, labels.parent))
        closed.append(_close(task, prices, labels))
    served, paid, back, label = map(np.concatenate, zip(*closed, strict=True))
    return Routes(served, loads[served], paid, back, label, trail)


def _latest_arrivals(task: RoutingTask) -> Floats:
    """The latest arrival that meets a place's window and may still lead home in time."""
    slack = 1 + task.tolerance
    home = task.travel_time[:, 0]
    for _ in home:
        home = (task.travel_time + task.service_time + home).min(axis=1).clip(max=home)
    # The cap makes the infinite arrival after a forbidden leg too late for any window.
    horizon = min(task.closes[0] * slack**2, np.finfo(float).max)
    latest: Floats = np.minimum(task.closes * slack, horizon - home - task.service_time)
    return latest


def _extend(
    task: RoutingTask,
    prices: Floats,
    labels: _Labels,
    place: int,
    fits: NDArray[np.bool_],
    latest: float,
) -> _Labels:
    bit = 1 << (place - 1)
    parents = np.flatnonzero((labels.served & bit == 0) & fits[labels.served | bit])
    arrival = labels.departure[parents] + task.travel_time[:, place][labels.last[parents]]
    parents, arrival = parents[arrival <= latest], arrival[arrival <= latest]
    served = labels.served[parents] | bit
    paid = labels.paid[parents] + prices[:, place][labels.last[parents]]
    departure = np.maximum(arrival, task.opens[place]) + task.service_time[place]
    kept = _unbeaten(served, paid, departure)
    last = np.full(len(kept), place, dtype=np.int8)
    return _Labels(served[kept], last, parents[kept].astype(np.int32), paid[kept], departure[kept])


def _merged(extensions: Sequence[_Labels]) -> _Labels:
    order = np.argsort(np.concatenate([each.served for each in extensions]), kind="stable")
    return _Labels(*(np.concatenate(column)[order] for column in zip(*extensions, strict=True)))


def _close(task: RoutingTask, prices: Floats, labels: _Labels) -> tuple[NDArray[Any], ...]:
    back = labels.departure + task.travel_time[labels.last, 0]
    paid = labels.paid + prices[labels.last, 0]
    timely = np.flatnonzero(np.isfinite(back) & (back <= task.closes[0] * (1 + task.tolerance)))
    kept = timely[_unbeaten(labels.served[timely], paid[timely], back[timely])]
    return labels.served[kept].astype(np.intp), paid[kept], back[kept], kept


def _unbeaten(groups: NDArray[np.int32], paid: Floats, time: Floats) -> Indices:
    """The positions that are Pareto optimal in their group. Groups must be in order.

    Each round keeps every group's cheapest, and drops all that are no earlier than it.
    """
    alive = np.arange(len(groups))
    kept = [alive[:0]]
    while len(alive):
        starts = np.flatnonzero(np.diff(groups, prepend=-1))
        sizes = np.diff(starts, append=len(alive))
        cheapest = paid == np.minimum.reduceat(paid, starts).repeat(sizes)
        to_beat = np.minimum.reduceat(np.where(cheapest, time, np.inf), starts).repeat(sizes)
        kept.append(np.maximum.reduceat(np.where(cheapest & (time == to_beat), alive, -1), starts))
        earlier = np.flatnonzero(time < to_beat)
        alive, groups, paid, time = alive[earlier], groups[earlier], paid[earlier], time[earlier]
    return np.concatenate(kept)
