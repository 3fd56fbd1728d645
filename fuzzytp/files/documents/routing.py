"""A routing problem as the keys of a format 1 file."""

import math
from collections.abc import Mapping
from typing import Any

import attrs
import numpy as np

from fuzzytp.core import cell_values
from fuzzytp.core.json_values import corners_to_json, require_keys, value_to_json
from fuzzytp.routing.problem import Customer, Depot, RoutingProblem, Vehicle
from fuzzytp.routing.travel import TravelTimes
from fuzzytp.support.wording import as_typed

_REQUIRED = ("customers", "vehicles")
_OPTIONAL = ("name", "credit", "depot", "travel_time", "rounding", "credibility", "goals")


def from_document(document: Mapping[str, Any]) -> RoutingProblem:
    """The problem in a document whose ``format`` and ``kind`` have been taken out."""
    require_keys(document, _REQUIRED, _OPTIONAL)
    return RoutingProblem(**document)


def to_document(problem: RoutingProblem) -> dict[str, Any]:
    """The keys after ``format`` and ``kind``. Infinity is ``"M"``, and defaults are left out."""
    document = {
        "name": problem.name,
        "credit": problem.credit,
        "rounding": problem.rounding if problem.travel_time is None else None,
        "credibility": problem.credibility,
        "goals": {name: [as_typed(end) for end in goal] for name, goal in problem.goals.items()},
        "depot": _fields(problem.depot, "the depot"),
        "customers": {label: _fields(part, label) for label, part in problem.customers.items()},
        "vehicles": {label: _fields(part, label) for label, part in problem.vehicles.items()},
        "travel_time": problem.travel_time and _table(problem.travel_time),
    }
    return {key: value for key, value in document.items() if value}


def _fields(part: Depot | Customer | Vehicle, label: str) -> dict[str, Any]:
    return {
        field.name: _entry(value, f"{field.name} of {label!r}")
        for field in attrs.fields(type(part))
        if (value := getattr(part, field.name)) != field.default
    }


def _entry(value: Any, place: str) -> Any:
    if isinstance(value, tuple):
        return ["M" if end == math.inf else as_typed(end) for end in value]
    return value if isinstance(value, str) else value_to_json(value, place)


def _table(times: TravelTimes) -> list[list[Any]]:
    return [
        [time if allowed else "M" for time, allowed in zip(_row(times, origin), legs, strict=True)]
        for origin, legs in enumerate(times.allowed.tolist())
    ]


def _row(times: TravelTimes, origin: int) -> list[Any]:
    row = times.values[origin]
    if isinstance(row, np.ndarray):
        return [as_typed(time) for time in row.tolist()]
    if row.corners is not None:
        return [corners_to_json(*corners) for corners in row.corners.tolist()]
    start = f"travel_time from {times.labels[origin]!r}"
    return [
        value_to_json(cell_values.value_at(row, at), f"{start} to {label!r}")
        for at, label in enumerate(times.labels)
    ]
