"""The fleet as the methods see it: kinds of vehicle, and what each pays for a leg."""

from typing import NamedTuple

import attrs
import numpy as np

from fuzzytp import Vehicle
from fuzzytp.plugin import RoutingTask
from fuzzytp_routing.subsets import Floats


class Tariff(NamedTuple):
    """The weights of time and distance. Vehicles with one tariff agree on the cheaper route."""

    time: float
    distance: float

    @classmethod
    def of(cls, vehicle: Vehicle) -> "Tariff":
        if not vehicle.cost_per_distance:
            return cls(1.0, 0.0)
        return cls(vehicle.cost_per_time / rate(vehicle), vehicle.cost_per_distance / rate(vehicle))

    def legs(self, task: RoutingTask) -> Floats:
        """What each leg costs at a rate of 1, or ``inf`` if it is forbidden."""
        allowed = np.isfinite(task.paid_time)
        paid = self.time * np.where(allowed, task.paid_time, 0) + self.distance * task.distance
        np.fill_diagonal(paid, 0)
        return np.where(allowed, paid, np.inf)


def rate(vehicle: Vehicle) -> float:
    """What turns the legs of a vehicle's tariff into money."""
    return max(vehicle.cost_per_time, vehicle.cost_per_distance)


def fleet_by_model(task: RoutingTask) -> dict[Vehicle, list[int]]:
    """The vehicles that could be of use, with those that differ only in their label together."""
    customers = len(task.problem.customers)
    fleet: dict[Vehicle, list[int]] = {}
    for position, each in enumerate(task.vehicles):
        copies = fleet.setdefault(attrs.evolve(each, count=1), [])
        copies += [position] * min(each.count, customers - len(copies))
    return fleet
