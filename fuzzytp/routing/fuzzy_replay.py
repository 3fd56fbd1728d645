"""Drives a checked trip again in fuzzy arithmetic."""

from collections.abc import Sequence
from typing import Any

import fuzzynum as fn
from fuzzytp.routing.solution import FuzzyRoute
from fuzzytp.routing.task import RoutingTask


def fuzzy_route(task: RoutingTask, kind: int, places: Sequence[int]) -> FuzzyRoute:
    vehicle, customers = task.vehicles[kind], list(task.problem.customers.values())
    legs = task._times.along(places)
    clock: fn.FuzzyNumber = fn.Crisp(task.opens[0])
    load: fn.FuzzyNumber = fn.Crisp(0)
    starts = []
    for position, place in enumerate(places):
        customer = customers[place - 1]
        starts.append(latest([clock + legs[position], fn.Crisp(customer.window[0])]))
        clock = starts[-1] + customer.service_time
        load += customer.delivery
    cost = vehicle.fixed_cost + vehicle.cost_per_time * legs.sum()
    if task._distances and vehicle.cost_per_distance:
        cost += vehicle.cost_per_distance * task._distances.along(places).sum()
    return FuzzyRoute(tuple(starts), load, clock + legs[-1], cost)


def latest(times: Sequence[fn.FuzzyNumber]) -> Any:
    """The fuzzy maximum, in the simplest form: times that cannot be the last are left out."""
    leader = max(times, key=lambda time: time.support[0])
    rivals = [time for time in times if time is not leader and time.support[1] > leader.support[0]]
    return fn.maximum(leader, *rivals) if rivals else leader
