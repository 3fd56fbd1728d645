"""A routing problem from the sheets ``depot``, ``customers``, ``vehicles`` and ``travel_time``."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import attrs
import numpy as np

from fuzzytp.errors import InputError, unknown
from fuzzytp.files.decoding import naming
from fuzzytp.files.sheets import words
from fuzzytp.files.sheets.frame import Frame, find_frame, require_nothing_astray
from fuzzytp.files.sheets.grid import Grid, bare_grid
from fuzzytp.files.sheets.labels import Labels, text_of
from fuzzytp.files.sheets.marks import decimal_marks
from fuzzytp.files.sheets.runs import Marks, Numbers, Run
from fuzzytp.files.sheets.settings import Settings
from fuzzytp.files.sheets.sheet import TOP_ROWS, Sheet
from fuzzytp.routing.parts import Customer, Depot, Vehicle, as_part
from fuzzytp.routing.problem import RoutingProblem

PARTS: Mapping[str, Any] = {"depot": Depot, "customers": Customer, "vehicles": Vehicle}
# The fields that hold two numbers take two columns.
PAIRS = {"window": ("opens", "closes"), "location": ("x", "y")}
# In these columns a blank is more likely a slip than a wish for the default.
_NEVER_BLANK = ("demand", "capacity")

_MAY_BE_ENDLESS = ("closes", "capacity")
_SYNONYMS = {
    "travel_times": "travel_time",
    "time": "travel_time",
    "depots": "depot",
    "earliest": "opens",
    "ready_time": "opens",
    "window_start": "opens",
    "latest": "closes",
    "due_date": "closes",
    "window_end": "closes",
}


def columns_of(part: Any) -> list[str]:
    fields = [name for name in attrs.fields_dict(part) if name != "name"]
    return [column for name in fields for column in PAIRS.get(name, [name])]


def routing_problem(
    sheets: Sequence[Sheet], settings: Settings, stated_marks: Marks
) -> RoutingProblem:
    by_role = _by_role(sheets)
    times = by_role.pop("travel_time", None)
    grid = None if times is None else bare_grid(find_frame(times, has_margins=False))
    lists = {role: _records(sheet, PARTS[role]) for role, sheet in by_role.items()}
    runs = [run for records in lists.values() for run in records.columns.values()]
    marks = decimal_marks([*runs, *(grid.runs if grid else ()), *settings.runs], stated_marks)
    customers, vehicles = (lists[role].parts(marks) for role in ("customers", "vehicles"))
    depot = _depot(lists.get("depot"), lists["customers"].labels, grid, marks)
    travel_time = grid and _travel_time(grid, depot, lists["customers"].labels, marks)
    with naming(sheets[0].path):
        return RoutingProblem(
            customers, vehicles, travel_time, depot=depot, **settings.arguments(marks)
        )


@attrs.frozen
class _Records:
    """A row for each depot, customer or vehicle, and a column for each field."""

    part: Any
    labels: Labels
    columns: Mapping[str, Run]

    def parts(self, marks: Marks) -> dict[str, Any]:
        numbers = {name: run.read(marks) for name, run in self.columns.items()}
        return {
            label: as_part(self.part, self._fields(numbers, at), self.labels.place(at))
            for at, label in enumerate(self.labels.names)
        }

    def _fields(self, numbers: Mapping[str, Numbers], position: int) -> dict[str, Any]:
        fields = {name: column.entry(position) for name, column in numbers.items()}
        for name in [name for name, value in fields.items() if value is None]:
            text = text_of(self.columns[name].cells[position])
            endless = re.search(r"[\w∞]", text) is not None
            if (endless and name not in _MAY_BE_ENDLESS) or (not endless and name in _NEVER_BLANK):
                raise InputError(f"{numbers[name].place(position)}: {name} must be a number")
            del fields[name]
        for name, halves in PAIRS.items():
            if fields.keys() & halves:
                fields[name] = [fields.pop(half, None) for half in halves]
        return fields


def _key(text: str) -> str:
    key = words.key(text).replace(" ", "_")
    return _SYNONYMS.get(key, key)


def _by_role(sheets: Sequence[Sheet]) -> dict[str, Sheet]:
    roles: dict[str, Sheet] = {}
    for sheet in sheets:
        role, known = _key(sheet.role), [*PARTS, "travel_time"]
        if role not in known:
            raise InputError(f"{sheet}: {unknown('sheet of a routing problem', role, known)}")
        if roles.setdefault(role, sheet) is not sheet:
            raise InputError(f"{sheet}: {roles[role]} already gives the {role}")
    for role in {"customers", "vehicles"} - roles.keys():
        raise InputError(f"{sheets[0].path}: a routing problem needs a sheet named {role!r}")
    return roles


def _records(sheet: Sheet, part: Any) -> _Records:
    known = columns_of(part)
    top = range(len(sheet.rows))[:TOP_ROWS]
    heads = (row for row in top if any(_key(text_of(at)) in known for at in sheet.rows[row][1:]))
    header = next(heads, max(top, key=lambda row: len(sheet.filled(row))))
    rows = range(header + 1, len(sheet.rows))
    if not rows:
        raise sheet.fault(header, 0, "there are no rows under this header")
    side = min(sheet.filled(header)[0], sheet.filled(rows[0])[0])
    headed = [column for column in sheet.filled(header) if column > side]
    require_nothing_astray(sheet, rows, {side, *headed})
    if _key(text_of(sheet.cell(header, side))) in known:
        raise sheet.fault(header, side, "the first column must hold the labels")
    columns: dict[str, Run] = {}
    for column in (at for at in headed if sheet.cell(header, at) not in words.NOTES):
        name = _key(text_of(sheet.cell(header, column)))
        if name not in known or name in columns:
            cause = f"{name} is repeated" if name in columns else unknown("column", name, known)
            raise sheet.fault(header, column, str(cause))
        columns[name] = Run.of(sheet, sheet.column(column, rows), sheet.down(column, rows))
    return _Records(part, Frame(sheet, header, side, rows, headed).row_labels(), columns)


def _depot(records: _Records | None, customers: Labels, grid: Grid | None, marks: Marks) -> Depot:
    """Without its own sheet, the depot is the place in the travel times that is no customer."""
    if records is None:
        places = grid.rows.names if grid else ()
        name = next((place for place in places if place not in customers), None)
        return Depot() if name is None else Depot(name=name)
    if len(records.labels.names) > 1:
        raise InputError(f"{records.labels.place(1)}: a routing problem has only one depot")
    ((name, depot),) = records.parts(marks).items()
    named: Depot = attrs.evolve(depot, name=name)
    return named


def _travel_time(grid: Grid, depot: Depot, customers: Labels, marks: Marks) -> Any:
    if depot.name in customers.names:
        place = customers.place(customers.names.index(depot.name))
        raise InputError(f"{place}: {depot.name!r} is the label of both the depot and a customer")
    places = Labels((depot.name, *customers.names), lambda at: customers.place(max(at - 1, 0)))
    rows, columns = (
        np.argsort(places.match(labels, "place", grid.sheet))
        for labels in (grid.rows, grid.columns)
    )
    numbers = grid.body.read(marks)
    for position in np.flatnonzero(numbers.corners[:, 0] < 0)[:1]:
        raise InputError(f"{numbers.place(position)}: a travel time must not be negative")
    positions = rows[:, None] * len(columns) + columns
    if numbers.corners.shape[1] == 1 and not numbers.objects:
        return np.where(numbers.given, numbers.corners[:, 0], np.inf)[positions]
    return [[numbers.entry(position) for position in row] for row in positions.tolist()]
