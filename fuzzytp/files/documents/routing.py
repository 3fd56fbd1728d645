"""A routing problem as the keys of a file."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

import attrs
import numpy as np

from fuzzytp.core import cell_values
from fuzzytp.core.goal_forms import goal_to_json
from fuzzytp.core.json_values import corners_to_json, require_keys, value_to_json
from fuzzytp.routing.clock import ClockTime, as_moment, clock_text
from fuzzytp.routing.problem import Customer, Depot, RoutingProblem, Vehicle
from fuzzytp.routing.travel import TravelTimes
from fuzzytp.support.wording import as_typed

_REQUIRED = ("customers", "vehicles")
_OPTIONAL = ("name", "credit", "depot", "travel_time", "rounding", "credibility", "goals")
_LATER = ("distance", "geographic", "speed")


def from_document(document: Mapping[str, Any]) -> RoutingProblem:
    """The problem in a document whose ``format`` and ``kind`` have been taken out."""
    require_keys(document, _REQUIRED, (*_OPTIONAL, *_LATER))
    return RoutingProblem(**document)


def to_document(problem: RoutingProblem) -> dict[str, Any]:
    """The keys after ``format`` and ``kind``. Infinity is ``"M"``, and defaults are left out."""
    document = {
        "name": problem.name,
        "credit": problem.credit,
        "rounding": problem.rounding if problem._measures_locations() else None,
        "geographic": problem.geographic,
        "speed": None if problem.speed is None else value_to_json(problem.speed, "speed"),
        "credibility": problem.credibility,
        "goals": {name: goal_to_json(goal, name) for name, goal in problem.goals.items()},
        "depot": _fields(problem.depot, "the depot"),
        "customers": {label: _fields(part, label) for label, part in problem.customers.items()},
        "vehicles": {label: _fields(part, label) for label, part in problem.vehicles.items()},
        "travel_time": problem.travel_time and _table(problem.travel_time, "travel_time"),
        "distance": problem.distance and _table(problem.distance, "distance"),
    }
    return {key: value for key, value in document.items() if value}


def needs_format_2(document: Mapping[str, Any]) -> bool:
    places = [document.get("depot", {}), *document["customers"].values()]
    ends = (end for place in places for end in place.get("window", ()))
    return (
        any(key in document for key in _LATER)
        or any("cost_per_distance" in vehicle for vehicle in document["vehicles"].values())
        or any(isinstance(end, str) and end != "M" for end in ends)
    )


def sort_proof(document: Mapping[str, Any]) -> dict[str, Any]:
    """The document with its tables keyed by label, so that the customers' order does not matter."""
    labels = [document.get("depot", {}).get("name", Depot().name), *document["customers"]]

    def keyed(entries: Iterable[Any]) -> dict[str, Any]:
        return dict(zip(labels, entries, strict=True))

    tables = (key for key in ("travel_time", "distance") if key in document)
    return {**document, **{key: keyed(map(keyed, document[key])) for key in tables}}


def _fields(part: Depot | Customer | Vehicle, label: str) -> dict[str, Any]:
    return {
        field.name: _entry(value, f"{field.name} of {label!r}")
        for field in attrs.fields(type(part))
        if (value := getattr(part, field.name)) != field.default
        or (isinstance(value, tuple) and isinstance(value[0], ClockTime))
        or (field.name == "cost_per_time" and getattr(part, "cost_per_distance", 0))
    }


def _entry(value: Any, place: str) -> Any:
    if isinstance(value, tuple):
        return [_entry(end, place) for end in value]
    if isinstance(value, ClockTime) and as_moment(text := clock_text(value), place) == value:
        return text
    if isinstance(value, float) and value == math.inf:
        return "M"
    return value if isinstance(value, str) else value_to_json(value, place)


def _table(table: TravelTimes, what: str) -> list[list[Any]]:
    return [
        [cell if open_ else "M" for cell, open_ in zip(_row(table, at, what), legs, strict=True)]
        for at, legs in enumerate(table.allowed.tolist())
    ]


def _row(times: TravelTimes, origin: int, what: str) -> list[Any]:
    row = times.values[origin]
    if isinstance(row, np.ndarray):
        return [as_typed(time) for time in row.tolist()]
    if row.corners is not None:
        return [corners_to_json(*corners) for corners in row.corners.tolist()]
    start = f"{what} from {times.labels[origin]!r}"
    return [
        value_to_json(cell_values.value_at(row, at), f"{start} to {label!r}")
        for at, label in enumerate(times.labels)
    ]
