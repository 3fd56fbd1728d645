"""A routing problem from the sheets ``depot``, ``customers``, ``vehicles`` and ``travel_time``."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import attrs
import numpy as np

from fuzzytp.errors import InputError, unknown
from fuzzytp.files.decoding import naming
from fuzzytp.files.sheets.cells.labels import Labels, text_of
from fuzzytp.files.sheets.cells.marks import decimal_marks
from fuzzytp.files.sheets.cells.runs import Marks, Numbers, Run
from fuzzytp.files.sheets.layouts.amounts import is_sum
from fuzzytp.files.sheets.layouts.frame import Frame, find_frame, require_nothing_astray
from fuzzytp.files.sheets.layouts.grid import Grid, bare_grid
from fuzzytp.files.sheets.layouts.records import (
    TO_LEAVE_OUT,
    holds_only_words,
    record_rows,
    tell_of_column,
)
from fuzzytp.files.sheets.roles import words
from fuzzytp.files.sheets.settings import Settings
from fuzzytp.files.sheets.sheet import TOP_ROWS, Cell, Sheet, is_blank, note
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
    grid = None if times is None else _grid(times)
    lists = {role: _records(sheet, PARTS[role]) for role, sheet in by_role.items()}
    runs = [run for records in lists.values() for run in records.columns.values()]
    marks = decimal_marks([*runs, *(grid.runs if grid else ()), *settings.runs], stated_marks)
    lists = {role: records.without_total(marks) for role, records in lists.items()}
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

    def without_total(self, marks: Marks) -> "_Records":
        """A last row that is called a total, and is one in some column, is no record."""
        *others, last = self.labels.names
        if not others or last not in words.TOTAL:
            return self
        columns = (run.read(marks).corners for run in self.columns.values())
        if not any(each[-1].any() and is_sum(each[-1], each[:-1]) for each in columns):
            note(f"{self.labels.place(len(others))}: {last!r} is no sum, so it was kept.")
            return self
        note(
            f"{self.labels.place(len(others))}: this was taken for a line of totals, and left out."
        )
        return attrs.evolve(self, labels=Labels(tuple(others), self.labels.place))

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
            cause = unknown("sheet of a routing problem", role, known)
            raise InputError(f"{sheet}: {cause} {TO_LEAVE_OUT}")
        if roles.setdefault(role, sheet) is not sheet:
            raise InputError(f"{sheet}: {roles[role]} already gives the {role}")
    for role in {"customers", "vehicles"} - roles.keys():
        raise InputError(f"{sheets[0].path}: a routing problem needs a sheet named {role!r}")
    return roles


def _records(sheet: Sheet, part: Any) -> _Records:
    known = columns_of(part)
    frame = _frame(sheet, known)
    header, rows = frame.header, frame.rows
    columns: dict[str, Run] = {}
    for column in (at for at in frame.columns if not words.is_set_aside(sheet.cell(header, at))):
        name = _key(text_of(sheet.cell(header, column)))
        if name in columns:
            raise sheet.fault(header, column, f"{name} is repeated")
        if name in known:
            columns[name] = Run.of(sheet, sheet.column(column, rows), sheet.down(column, rows))
        elif holds_only_words(sheet, column, rows):
            tell_of_column(sheet, header, column)
        else:
            raise sheet.fault(header, column, f"{unknown('column', name, known)} {TO_LEAVE_OUT}")
    return _Records(part, frame.row_labels(), columns)


def _frame(sheet: Sheet, known: Sequence[str]) -> Frame:
    """The labels are in the first column that is no field."""

    def is_field(cell: Cell) -> bool:
        return _key(text_of(cell)) in known

    top = range(len(sheet.rows))[:TOP_ROWS]
    heads = (row for row in top if sheet.filled(row)[1:] and any(map(is_field, sheet.rows[row])))
    header = next(heads, max(top, key=lambda row: len(sheet.filled(row))))
    side = min(sheet.filled(row)[0] for row in top[header : header + 3])
    headed = sheet.filled(header)
    if is_field(sheet.cell(header, side)):
        below = range(header + 1, len(sheet.rows))
        others = (at for at in headed if not is_field(sheet.cell(header, at)))
        named = [at for at in others if holds_only_words(sheet, at, below)]
        if not named:
            raise sheet.fault(header, side, "the first column must hold the labels")
        side = named[0]
    rows = record_rows(sheet, header, side)
    if rows.stop < len(sheet.rows):
        note(f"{sheet.place(rows.stop, side)}: this was taken for a footnote, and left out.")
    require_nothing_astray(sheet, rows, {side, *headed})
    return Frame(sheet, header, side, rows, [at for at in headed if at != side])


def _grid(sheet: Sheet) -> Grid:
    frame = find_frame(sheet, has_margins=False)
    last = frame.columns[-1]
    if frame.heading(last) in words.NOTES and len(frame.columns) > len(frame.rows):
        frame = attrs.evolve(frame, columns=frame.columns[:-1])
    return bare_grid(frame)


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


def _require_both_ways(grid: Grid, numbers: Numbers) -> None:
    """Road atlases print half of the table, and there a blank forbids nothing."""
    size = len(grid.rows.names)
    above = np.triu_indices(size, 1)
    for rows, columns in (above, above[::-1]) if size > 2 else ():
        half = rows * size + columns
        if all(is_blank(grid.body.cells[position]) for position in half):
            raise InputError(
                f"{numbers.place(half[0])}: half of the table is blank; give the time of each "
                "leg in both directions, or M where it is forbidden"
            )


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
    _require_both_ways(grid, numbers)
    if numbers.corners.shape[1] == 1 and not numbers.objects:
        return np.where(numbers.given, numbers.corners[:, 0], np.inf)[positions]
    return [[numbers.entry(position) for position in row] for row in positions.tolist()]
