"""A routing problem from the lists ``depot``, ``customers`` and ``vehicles``, and its tables."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import attrs

from fuzzytp.errors import InputError, listing, unknown
from fuzzytp.files.account import note, tell
from fuzzytp.files.decoding import naming
from fuzzytp.files.sheets.cells.labels import Labels
from fuzzytp.files.sheets.cells.marks import decimal_marks
from fuzzytp.files.sheets.cells.runs import Marks, Numbers, Run
from fuzzytp.files.sheets.layouts.amounts import without_total
from fuzzytp.files.sheets.layouts.frame import Frame, require_nothing_astray
from fuzzytp.files.sheets.layouts.grid import Grid
from fuzzytp.files.sheets.layouts.records import (
    TO_LEAVE_OUT,
    holds_only_words,
    record_rows,
    tell_of_column,
)
from fuzzytp.files.sheets.roles import words
from fuzzytp.files.sheets.roles.headings import Role, role_of
from fuzzytp.files.sheets.routing.recognising import known_as
from fuzzytp.files.sheets.routing.tables import legs_grid, legs_table
from fuzzytp.files.sheets.routing.times import windows_are_clocks, with_minutes
from fuzzytp.files.sheets.settings import Settings
from fuzzytp.files.sheets.sheet import Cell, Sheet, text_of
from fuzzytp.routing.clock import ClockTime
from fuzzytp.routing.fields import (
    LARGEST_INT64,
    SEVERAL_DIMENSIONS,
    SEVERAL_WINDOWS,
    require_no_stand_in,
)
from fuzzytp.routing.parts import Customer, Depot, Vehicle, as_part
from fuzzytp.routing.problem import RoutingProblem

PARTS: Mapping[str, Any] = {"depot": Depot, "customers": Customer, "vehicles": Vehicle}
TABLES = ("travel_time", "distance")
# The fields that hold two numbers take two columns.
PAIRS = {"window": ("opens", "closes"), "location": ("x", "y")}
ON_THE_GLOBE = {"x": "lat", "y": "lon"}

# In these columns a blank is more likely a slip than a wish for the default.
_NEVER_BLANK = ("demand", "capacity")
_MAY_BE_ENDLESS = ("closes", "capacity")
_BEYOND_THE_MODEL = {
    r"(opens?|closes?|window_start|window_end|earliest|latest)_?\d": SEVERAL_WINDOWS,
    r"(demand|capacity)_?(\d|weight|volume)|(weight|volume)(_.*)?": SEVERAL_DIMENSIONS,
}


def columns_of(part: Any) -> list[str]:
    fields = [name for name in attrs.fields_dict(part) if name != "name"]
    return [column for name in fields for column in PAIRS.get(name, [name])]


def routing_problem(
    sheets: Sequence[Sheet], settings: Settings, stated_marks: Marks
) -> RoutingProblem:
    by_role = _by_role(sheets)
    grids = {role: legs_grid(by_role.pop(role), role) for role in TABLES if role in by_role}
    lists = _with_times({role: _records(sheet, PARTS[role]) for role, sheet in by_role.items()})
    runs = [run for records in lists.values() for run in records.columns.values()]
    runs += [*(grid.body for grid in grids.values()), *settings.runs]
    marks = decimal_marks(runs, stated_marks)
    lists = {role: records.without_total(marks) for role, records in lists.items()}
    customers, vehicles = (lists[role].parts(marks) for role in ("customers", "vehicles"))
    labels = lists["customers"].labels
    depot = _depot(lists.get("depot"), customers, labels, grids, marks)
    arguments = settings.arguments(marks)
    arguments |= {
        role: legs_table(grid, role, depot.name, customers, labels, marks)
        for role, grid in grids.items()
    }
    if _is_geographic(lists.values()):
        arguments.setdefault("geographic", True)
        tell("Locations are latitudes and longitudes.")
    if arguments.get("geographic") and not arguments.keys() & {"speed", "travel_time"}:
        raise InputError(
            f"{sheets[0].path}: this is a geographic problem, which needs a speed in km/h; give "
            "--speed 60, or a sheet 'settings' with the row: speed, 60"
        )
    paths = listing(list(dict.fromkeys(str(sheet.path) for sheet in sheets)))
    given = listing([role.replace("_", " ") for role in (*lists, *grids)])
    tell(f"A routing problem has its {given} from {paths}.")
    with naming(sheets[0].path):
        return RoutingProblem(customers, vehicles, depot=depot, **arguments)


@attrs.frozen
class _Records:
    """A row for each depot, customer or vehicle, and a column for each field.

    Attributes:
        clocks: Whether the windows were times of day.
    """

    part: Any
    labels: Labels
    columns: Mapping[str, Run]
    clocks: bool = False

    def without_total(self, marks: Marks) -> "_Records":
        columns = (run.read(marks) for run in self.columns.values())
        labels = without_total(self.labels, columns, self.part.__name__.lower())
        if labels is not self.labels:
            note(f"{labels.place(len(labels.names))}: this line of totals was left out.")
        return attrs.evolve(self, labels=labels)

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
        for name in fields.keys() & PAIRS["window"] if self.clocks else ():
            fields[name] = ClockTime(at) if isinstance(at := fields[name], float) else at
        fields |= {x: fields.pop(lat) for x, lat in ON_THE_GLOBE.items() if lat in fields}
        for name, halves in PAIRS.items():
            if fields.keys() & halves:
                fields[name] = [fields.pop(half, None) for half in halves]
        return fields


def _with_times(lists: Mapping[str, _Records]) -> dict[str, _Records]:
    """Clock times become minutes."""
    ends = [at.columns[end] for at in lists.values() for end in at.columns.keys() & PAIRS["window"]]
    digits = windows_are_clocks(ends)
    timed = {}
    for role, records in lists.items():
        columns = {
            name: with_minutes(run, digits and name in PAIRS["window"])
            for name, run in records.columns.items()
            if name in (*PAIRS["window"], "service_time")
        }
        clocks = any(columns.get(end) is not records.columns.get(end) for end in PAIRS["window"])
        timed[role] = attrs.evolve(records, columns={**records.columns, **columns}, clocks=clocks)
    return timed


def _is_geographic(lists: Iterable[_Records]) -> bool:
    runs = {name: run for records in lists for name, run in records.columns.items()}
    for x, lat in ON_THE_GLOBE.items():
        if x in runs and lat in runs:
            raise InputError(f"{runs[x].sheet}: give all locations as x and y, or as lat and lon")
    return not runs.keys().isdisjoint(ON_THE_GLOBE.values())


def _by_role(sheets: Sequence[Sheet]) -> dict[str, Sheet]:
    roles: dict[str, Sheet] = {}
    for sheet in sheets:
        role, known = known_as(sheet.role), [*PARTS, *TABLES]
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
    known += ON_THE_GLOBE.values() if "x" in known else ()
    frame = _frame(sheet, known)
    header, rows = frame.header, frame.rows
    columns: dict[str, Run] = {}
    for column in (at for at in frame.columns if not words.is_set_aside(sheet.cell(header, at))):
        name = known_as(sheet.text(header, column))
        if name in columns:
            raise sheet.fault(header, column, f"{name} is repeated")
        if name in known:
            columns[name] = run = frame.down(column)
            if str(LARGEST_INT64) in run.cells:
                require_no_stand_in(LARGEST_INT64, run.place(run.cells.index(str(LARGEST_INT64))))
        elif causes := [at for of, at in _BEYOND_THE_MODEL.items() if re.fullmatch(of, name)]:
            raise sheet.fault(header, column, f"{causes[0]}. {TO_LEAVE_OUT}")
        elif holds_only_words(sheet, column, rows) or role_of(name) is Role.LABEL:
            tell_of_column(sheet, header, column)
        else:
            raise sheet.fault(header, column, f"{unknown('column', name, known)} {TO_LEAVE_OUT}")
    labels = [text for text in map(text_of, sheet.column(frame.side, rows)) if text]
    try:
        return _Records(part, frame.down(frame.side).labels(), columns)
    except InputError as error:
        if len(set(labels)) == len(labels) or "opens" not in columns:
            raise
        raise InputError(f"{error}; if it is one place, {SEVERAL_WINDOWS}") from None


def _frame(sheet: Sheet, known: Sequence[str]) -> Frame:
    """The labels are in the first column that is no field."""

    def is_field(cell: Cell) -> bool:
        return known_as(text_of(cell)) in known

    top = sheet.top
    heads = (row for row in top if sheet.filled(row)[1:] and any(map(is_field, sheet.rows[row])))
    header = next(heads, max(top, key=lambda row: len(sheet.filled(row))))
    side = min(sheet.filled(row)[0] for row in top[header : header + 3])
    headed = sheet.filled(header)
    if is_field(sheet.cell(header, side)):
        below = sheet.below(header)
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


def _depot(
    records: _Records | None,
    customers: dict[str, Any],
    labels: Labels,
    grids: Mapping[str, Grid],
    marks: Marks,
) -> Depot:
    """Without its own sheet, it is the tables' place that is no customer, or is taken from them."""
    if records is not None:
        if len(records.labels.names) > 1:
            raise InputError(f"{records.labels.place(1)}: a routing problem has only one depot")
        ((name, depot),) = records.parts(marks).items()
        named: Depot = attrs.evolve(depot, name=name)
        return named
    places = (place for grid in grids.values() for place in grid.rows.names)
    if other := next((place for place in places if place not in labels), None):
        return Depot(name=other)
    first = customers[labels.names[0]]
    if first.delivery or first.service_time or len(customers) == 1:
        return Depot()
    note(f"{labels.place(0)}: {labels.names[0]!r} has no demand, and was taken for the depot.")
    del customers[labels.names[0]]
    return Depot(name=labels.names[0], window=first.window, location=first.location)
