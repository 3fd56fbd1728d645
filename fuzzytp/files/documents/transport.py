"""A transport problem as the keys of a format 1 file."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from fuzzytp.core import cell_values
from fuzzytp.core.json_values import corners_to_json, require_keys, value_to_json
from fuzzytp.distributions import Random
from fuzzytp.errors import InputError
from fuzzytp.support.wording import as_typed
from fuzzytp.transport.problem import TransportProblem
from fuzzytp.transport.quantities import Quantities
from fuzzytp.transport.tables import Table, route_name

_REQUIRED = ("supply", "demand", "objectives")
_OPTIONAL = ("name", "credit", "conveyances", "routes", "maximize", "goals", "integer")


def from_document(document: Mapping[str, Any]) -> TransportProblem:
    """The problem in a document whose ``format`` and ``kind`` have been taken out."""
    require_keys(document, _REQUIRED, _OPTIONAL)
    arguments = dict(document)
    routes = arguments.pop("routes", None)
    if routes is not None and isinstance(arguments["objectives"], Mapping):
        arguments["objectives"] = _by_route(routes, arguments["objectives"])
    return TransportProblem(**arguments)


def to_document(problem: TransportProblem) -> dict[str, Any]:
    """The keys after ``format`` and ``kind``. Forbidden routes are ``"M"``, as TOML has no null."""
    document: dict[str, Any] = {
        "name": problem.name,
        "credit": problem.credit,
        "supply": _quantities(problem.supply, "supply"),
        "demand": _quantities(problem.demand, "demand"),
        "conveyances": problem.conveyances and _quantities(problem.conveyances, "capacity"),
        "maximize": list(problem.maximize),
        "goals": {name: [as_typed(end) for end in goal] for name, goal in problem.goals.items()},
        "integer": problem.integer,
    }
    document = {key: value for key, value in document.items() if value}
    if problem.sparse:
        ends = zip(problem.labels, problem.routes.coordinates(), strict=True)
        columns = [[labels[at] for at in positions.tolist()] for labels, positions in ends]
        document["routes"] = [list(route) for route in zip(*columns, strict=True)]
    document["objectives"] = {
        name: _table(name, table, problem) for name, table in problem.objectives.items()
    }
    return document


def _by_route(routes: object, objectives: Mapping[str, Any]) -> dict[str, Any]:
    if not isinstance(routes, list):
        raise InputError("routes must be a list of [source, destination] pairs")
    seen: dict[tuple[str, ...], None] = {}
    for count, route in enumerate(routes, start=1):
        if not isinstance(route, list) or not all(isinstance(label, str) for label in route):
            raise InputError(f"routes: entry {count} must be a list of labels")
        seen[tuple(route)] = None
        if len(seen) < count:
            raise InputError(f"routes: {route} is listed twice")
    for name, values in objectives.items():
        if not isinstance(values, list) or len(values) != len(seen):
            raise InputError(f"{name}: expected a list of {len(seen)} values, one per route")
    return {name: dict(zip(seen, values, strict=True)) for name, values in objectives.items()}


def _quantities(quantities: Quantities, what: str) -> dict[str, Any]:
    return {
        label: value.to_json()
        if isinstance(value, Random)
        else value_to_json(value, f"{what} of {label!r}")
        for label, value in quantities.items()
    }


def _table(name: str, table: Table, problem: TransportProblem) -> list[Any]:
    values = table.values
    entries: list[Any]
    if isinstance(values, np.ndarray):
        entries = [as_typed(value) for value in values.tolist()]
    elif values.corners is not None:
        entries = [corners_to_json(*corners) for corners in values.corners.tolist()]
    else:
        entries = [
            value_to_json(
                cell_values.value_at(values, route),
                f"{name} from {route_name(problem.labels, cell)}",
            )
            for route, cell in enumerate(zip(*table.routes.coordinates(), strict=True))
        ]
    if table.sparse:
        return entries
    if table.routes.cells is not None:
        by_cell = dict(zip(table.routes.cells.tolist(), entries, strict=True))
        entries = [by_cell.get(cell, "M") for cell in range(int(np.prod(problem.shape)))]
    for size in reversed(problem.shape[1:]):
        entries = [entries[start : start + size] for start in range(0, len(entries), size)]
    return entries
