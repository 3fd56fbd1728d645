"""A transport problem as the keys of a file."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from fuzzytp.core import cell_values
from fuzzytp.core.goal_forms import goal_to_json
from fuzzytp.core.json_values import corners_to_json, require_keys, value_to_json
from fuzzytp.distributions import Random
from fuzzytp.errors import InputError
from fuzzytp.files.documents.order import survives_sorting
from fuzzytp.support.wording import as_typed
from fuzzytp.transport.problem import TransportProblem
from fuzzytp.transport.tables import Table, route_name

_REQUIRED = ("supply", "demand", "objectives")
_OPTIONAL = ("name", "credit", "conveyances", "routes", "maximize", "goals", "integer")
_LATER = ("hubs", "route_capacity", "route_minimum", "fixed_charges", "opening_charges")
# What each kind of table holds in a cell that has no value. TOML has no null.
_BLANKS = {"objectives": "M", "route_capacity": "M", "route_minimum": 0, "fixed_charges": 0}
_BY_OBJECTIVE = ("objectives", "fixed_charges")


def from_document(document: Mapping[str, Any]) -> TransportProblem:
    """The problem in a document whose ``format`` and ``kind`` have been taken out."""
    require_keys(document, _REQUIRED, (*_OPTIONAL, *_LATER))
    arguments = dict(document)
    if (routes := arguments.pop("routes", None)) is None:
        return TransportProblem(**arguments)
    listed = _listed(routes)

    def by_route(values: Any, key: str, name: str) -> Any:
        if isinstance(values, list) and len(values) == len(listed):
            return dict(zip(listed, values, strict=True))
        if key == "objectives" or isinstance(values, list):
            raise InputError(f"{name}: expected a list of {len(listed)} values, one per route")
        return values

    return TransportProblem(**_with_tables(arguments, by_route))


def to_document(problem: TransportProblem) -> dict[str, Any]:
    """The keys after ``format`` and ``kind``. A table lists its cells in the labels' order."""
    if problem.constraints is not None:
        raise InputError(
            "a problem with constraints of your own cannot be saved, because they are Python code; "
            "problem.replace(constraints=None) can be"
        )
    charged = problem.opening_charges.items()
    document: dict[str, Any] = {
        "name": problem.name,
        "credit": problem.credit,
        "supply": _quantities(problem.supply, "supply"),
        "demand": _quantities(problem.demand, "demand"),
        "conveyances": problem.conveyances and _quantities(problem.conveyances, "capacity"),
        "hubs": _quantities(problem.hubs, "throughput"),
        "maximize": list(problem.maximize),
        "goals": {name: goal_to_json(goal, name) for name, goal in problem.goals.items()},
        "integer": problem.integer,
        "opening_charges": {name: _quantities(each, "opening charge") for name, each in charged},
    }
    document = {key: value for key, value in document.items() if value}
    if problem.sparse:
        ends = zip(problem.labels, problem.routes.coordinates(), strict=True)
        columns = [[labels[at] for at in positions.tolist()] for labels, positions in ends]
        document["routes"] = [list(route) for route in zip(*columns, strict=True)]
    tables = {key: getattr(problem, key) for key in _BLANKS if getattr(problem, key)}
    return document | _with_tables(
        tables, lambda table, key, name: _table(name, table, problem, _BLANKS[key])
    )


def needs_format_2(document: Mapping[str, Any]) -> bool:
    return any(key in document for key in _LATER)


def sort_proof(document: Mapping[str, Any]) -> dict[str, Any]:
    """The document with its tables keyed by label, if sorting would move any label."""
    axes = [list(document[key]) for key in ("supply", "demand", "conveyances") if key in document]
    if "routes" in document or all(map(survives_sorting, axes)):
        return dict(document)
    return _with_tables(document, lambda table, key, _: _keyed(table, axes, _BLANKS[key]))


def _with_tables(
    document: Mapping[str, Any], change: Callable[[Any, str, str], Any]
) -> dict[str, Any]:
    """The document with ``change(table, its key, its name)`` in the place of each table."""
    changed = dict(document)
    for key in filter(document.__contains__, _BLANKS):
        if key not in _BY_OBJECTIVE:
            changed[key] = change(document[key], key, key)
        elif isinstance(document[key], Mapping):
            prefix = "" if key == "objectives" else f"{key} of "
            tables = document[key].items()
            changed[key] = {name: change(table, key, prefix + name) for name, table in tables}
    return changed


def _listed(routes: object) -> dict[tuple[str, ...], None]:
    if not isinstance(routes, list):
        raise InputError("routes must be a list of [source, destination] pairs")
    seen: dict[tuple[str, ...], None] = {}
    for count, route in enumerate(routes, start=1):
        if not isinstance(route, list) or not all(isinstance(label, str) for label in route):
            raise InputError(f"routes: entry {count} must be a list of labels")
        seen[tuple(route)] = None
        if len(seen) < count:
            raise InputError(f"routes: {route} is listed twice")
    return seen


def _keyed(rows: list[Any], axes: Sequence[list[str]], blank: object) -> dict[str, Any]:
    pairs = zip(axes[0], rows, strict=True)
    if len(axes) == 1:
        return {label: cell for label, cell in pairs if cell != blank}
    keyed = {label: _keyed(row, axes[1:], blank) for label, row in pairs}
    # A table without any key would be read as a sparse one.
    return {label: row for label, row in keyed.items() if row} or keyed


def _quantities(quantities: Mapping[str, Any], what: str) -> dict[str, Any]:
    def entry(label: str, value: Any) -> Any:
        if isinstance(value, Random):
            return value.to_json()
        return "M" if value is None else value_to_json(value, f"{what} of {label!r}")

    return {label: entry(label, value) for label, value in quantities.items()}


def _table(name: str, table: Table, problem: TransportProblem, blank: object) -> list[Any]:
    if problem.sparse:
        size, (places, table) = len(problem.routes), table._among(problem.routes)
    else:
        size, places = math.prod(problem.shape), table.routes._cells_of(None)
    entries = _entries(name, table, problem)
    if len(entries) < size:
        given = dict(zip(places.tolist(), entries, strict=True))
        entries = [given.get(place, blank) for place in range(size)]
    for length in () if problem.sparse else reversed(problem.shape[1:]):
        entries = [entries[start : start + length] for start in range(0, len(entries), length)]
    return entries


def _entries(name: str, table: Table, problem: TransportProblem) -> list[Any]:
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
    for position, random in table.random.items():
        entries[position] = random.to_json()
    return entries
