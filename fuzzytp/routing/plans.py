"""Reads a plan in the user's labels, and requires it to visit each customer once."""

from collections.abc import Mapping
from typing import Any

from fuzzytp.core.labels import as_labels, positions_of
from fuzzytp.errors import InputError, PlanError, listing
from fuzzytp.routing.fields import is_list
from fuzzytp.routing.problem import RoutingProblem
from fuzzytp.routing.replay import Trip


def as_trips(plan: object, problem: RoutingProblem) -> list[Trip]:
    """The trips of a plan, in the order of the fleet."""
    if not isinstance(plan, Mapping):
        raise PlanError(
            f"a routing plan maps each vehicle to its stops, and this is a {type(plan).__name__}"
        )
    fleet, labels = list(problem.vehicles), problem.labels
    try:
        vehicles = positions_of(as_labels(plan, "vehicles"), fleet, "vehicle")
        trips: list[Trip] = [
            (vehicle, positions_of(stops, labels, f"stop of {fleet[vehicle]}:"))
            for vehicle, given in sorted(zip(vehicles, plan.values(), strict=True))
            for stops in _stop_lists(given, fleet[vehicle], problem)
        ]
    except InputError as error:
        raise PlanError(str(error)) from None
    _require_one_visit_each(trips, problem)
    return trips


def _stop_lists(given: Any, vehicle: str, problem: RoutingProblem) -> list[list[str]]:
    if not is_list(given):
        raise PlanError(f"{vehicle} needs a list of stops, not {given!r}")
    lists = given if all(map(is_list, given)) else [given]
    used = [stops for each in lists if (stops := _between_depots(each, problem.depot.name))]
    if len(used) > (count := problem.vehicles[vehicle].count):
        raise PlanError(
            f"{vehicle} is given {len(used)} trips, but its count is {count} and each vehicle "
            "makes one"
        )
    return used


def _between_depots(stops: Any, depot: str) -> list[str]:
    """The stops without the depot at either end, where papers often print it."""
    names = [str(stop) for stop in stops]
    names = names[1:] if names[:1] == [depot] else names
    return names[:-1] if names[-1:] == [depot] else names


def _require_one_visit_each(trips: list[Trip], problem: RoutingProblem) -> None:
    fleet, labels = list(problem.vehicles), problem.labels
    visitors: dict[int, str] = {}
    for vehicle, places in trips:
        for place in places:
            if place == 0:
                raise PlanError(f"{fleet[vehicle]} returns to {labels[0]} for a second trip")
            if place in visitors:
                raise PlanError(
                    f"{labels[place]} is visited twice, by {visitors[place]} and {fleet[vehicle]}"
                )
            visitors[place] = fleet[vehicle]
    if missed := [labels[place] for place in range(1, len(labels)) if place not in visitors]:
        raise PlanError(f"no vehicle visits {listing(missed)}")
