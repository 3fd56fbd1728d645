"""A transport problem from its sheets."""

from collections.abc import Iterator, Mapping, Sequence

import attrs
import numpy as np
from numpy.typing import NDArray

from fuzzytp.errors import InputError
from fuzzytp.files.decoding import naming
from fuzzytp.files.sheets.cells.labels import Labels, text_of
from fuzzytp.files.sheets.cells.marks import decimal_marks
from fuzzytp.files.sheets.cells.runs import Marks, Numbers
from fuzzytp.files.sheets.layouts.amounts import Amounts, Axis, amount_lists
from fuzzytp.files.sheets.layouts.frame import Frame, find_frame
from fuzzytp.files.sheets.layouts.grid import Grid, bare_grid, grid_with_margins
from fuzzytp.files.sheets.layouts.lists import RouteList, route_list
from fuzzytp.files.sheets.roles import words
from fuzzytp.files.sheets.settings import Settings
from fuzzytp.files.sheets.sheet import Sheet, note
from fuzzytp.files.sheets.transport.axes import quantities_of
from fuzzytp.flow import Routes
from fuzzytp.support.frozen import Indices, read_only
from fuzzytp.support.spreadsheet_output import SHEET_NAME_LENGTH
from fuzzytp.transport.problem import TransportProblem
from fuzzytp.transport.tables import Table, route_name, shared_routes


@attrs.frozen
class _Objective:
    """Unit values, and their cells in ascending order: ``cells[k]`` is number ``order[k]``."""

    sheet: Sheet
    name: str | None
    numbers: Numbers
    cells: Indices | None
    order: Indices

    @property
    def given(self) -> NDArray[np.bool_]:
        return self.numbers.given[self.order]


def transport_problem(
    sheets: Sequence[Sheet], settings: Settings, stated_marks: Marks
) -> TransportProblem:
    tables, amounts = _tables(sheets)
    runs = [run for table in tables for run in table.runs]
    runs += [*(amount.run for amount in amounts), *settings.runs]
    marks = decimal_marks(runs, stated_marks)
    for grid in (table for table in tables if isinstance(table, Grid)):
        grid.check_totals(marks)
    amounts += [amount for table in tables for amount in table.amounts]
    solid = any(amount.axis is Axis.CAPACITY for amount in amounts) or any(
        isinstance(table, RouteList) and Axis.CAPACITY in table.ends for table in tables
    )
    labels, quantities = {}, []
    for axis in list(Axis)[: 2 + solid]:
        given = [amount for amount in amounts if amount.axis is axis]
        labels[axis], entries = quantities_of(axis, given, marks)
        quantities.append(dict(zip(labels[axis].names, entries, strict=True)))
    objectives = [each for table in tables for each in _objectives(table, labels, marks)]
    arguments = settings.arguments(marks)
    named = _named(objectives)
    unit_values = _as_tables(named, labels, arguments.pop("sparse", False))
    conveyances = quantities.pop() if solid else None
    supply, demand = quantities
    with naming(settings.sheet or sheets[0].path):
        return TransportProblem(supply, demand, unit_values, conveyances=conveyances, **arguments)


def _tables(sheets: Sequence[Sheet]) -> tuple[list[Grid | RouteList], list[Amounts]]:
    found: list[Frame | RouteList] = []
    amounts: list[Amounts] = []
    route_lists = list(map(route_list, sheets))
    for sheet, routes in zip(sheets, route_lists, strict=True):
        if routes:
            found.append(routes)
        elif listed := amount_lists(sheet, beside_routes=any(route_lists)):
            amounts += listed
        else:
            found.append(find_frame(sheet))
    if not found:
        raise InputError(f"{sheets[0]}: there are quantities, but no grid and no list of routes")
    places = [amount.labels for amount in amounts if amount.axis is Axis.DEMAND]
    grids: dict[Sheet, Grid] = {}
    # The widest grid has margins, unless lists give the quantities. A narrower one has none.
    frames = [frame for frame in found if isinstance(frame, Frame)]
    for frame in sorted(frames, key=lambda frame: -len(frame.columns)):
        last = text_of(frame.heading(frame.columns[-1]))
        bare = any(last in labels for labels in places)
        grid = grids[frame.sheet] = bare_grid(frame) if bare else grid_with_margins(frame)
        places += [] if bare else [grid.rows if grid.transposed else grid.columns]
    return [grids[each.sheet] if isinstance(each, Frame) else each for each in found], amounts


def _objectives(
    table: Grid | RouteList, labels: Mapping[Axis, Labels], marks: Marks
) -> Iterator[_Objective]:
    if Axis.CAPACITY in labels and (isinstance(table, Grid) or Axis.CAPACITY not in table.ends):
        raise InputError(
            f"{table.sheet}: the problem has conveyances, so it needs a list of routes with the "
            "columns 'from', 'to' and 'via'"
        )
    if isinstance(table, Grid):
        order = _grid_order(table, labels)
        yield _Objective(table.sheet, table.name, table.body.read(marks), None, order)
        return
    cells, order = _list_order(table, labels)
    for name, run in table.objectives.items():
        stated = None if name in words.VALUE else name
        yield _Objective(table.sheet, stated, run.read(marks), cells, order)


def _grid_order(grid: Grid, labels: Mapping[Axis, Labels]) -> Indices:
    """For each cell of the problem's table, its position in the grid."""
    axes = (Axis.DEMAND, Axis.SUPPLY) if grid.transposed else (Axis.SUPPLY, Axis.DEMAND)
    rows, columns = (
        np.argsort(labels[axis].match(_places(own, labels[axis]), axis.noun, grid.sheet))
        for axis, own in zip(axes, (grid.rows, grid.columns), strict=True)
    )
    positions = rows[:, None] * len(grid.columns.names) + columns
    return (positions.T if grid.transposed else positions).ravel()


def _places(own: Labels, known: Labels) -> Labels:
    """The labels of a grid, without a last one that has turned out to be a total."""
    *others, last = own.names
    if last not in words.TOTAL or last in known:
        return own
    note(f"{own.place(len(others))}: {last!r} was taken for a line of totals, and left out.")
    return Labels(tuple(others), own.place)


def _list_order(routes: RouteList, labels: Mapping[Axis, Labels]) -> tuple[Indices, Indices]:
    """The listed cells in ascending order, and the position of each in the list."""
    sheet, rows = routes.sheet, routes.rows
    ends = [
        labels[axis].find(sheet.column(at, rows), sheet.down(at, rows), sheet.is_text, axis.noun)
        for axis, at in routes.ends.items()
    ]
    cells = Routes(_shape(labels)).locate(ends)
    order = np.argsort(cells, kind="stable")
    for at in np.flatnonzero(np.diff(cells[order]) == 0)[:1]:
        first, second = order[at], order[at + 1]
        route = route_name([axis.names for axis in labels.values()], [end[first] for end in ends])
        cause = f"the route {route} is already on row {sheet.row_numbers[rows[first]]}"
        raise sheet.fault(rows[second], routes.ends[Axis.SUPPLY], cause)
    return cells[order], order


def _shape(labels: Mapping[Axis, Labels]) -> tuple[int, ...]:
    return tuple(len(axis.names) for axis in labels.values())


def _named(objectives: Sequence[_Objective]) -> dict[str, _Objective]:
    named: dict[str, _Objective] = {}
    for objective in objectives:
        name = objective.name or _name_of(objective.sheet, [each.sheet for each in objectives])
        if named.setdefault(name, objective) is not objective:
            raise InputError(
                f"{objective.sheet}: the objective {name!r} is already given by "
                f"{named[name].sheet}; rename one of them"
            )
    return named


def _name_of(sheet: Sheet, with_objectives: Sequence[Sheet]) -> str:
    """The sheet's name if somebody chose it, or else the file's."""
    stem = sheet.path.stem
    # A spreadsheet that opens a CSV file names the sheet after it.
    if sheet.name not in (None, stem[:SHEET_NAME_LENGTH]) and not words.is_new_sheet(sheet.title):
        return text_of(sheet.title)
    in_file = [other for other in with_objectives if other.path == sheet.path]
    if len(with_objectives) == 1:
        return words.lone_objective(stem)
    if len(in_file) == 1 or sheet.name == stem:
        return text_of(stem)
    return "cost" if sheet is in_file[0] else sheet.title


def _as_tables(
    objectives: Mapping[str, _Objective], labels: Mapping[Axis, Labels], sparse: bool
) -> dict[str, Table]:
    """A route that any objective forbids, or does not list, is forbidden."""
    whole = Routes(_shape(labels))
    sparse |= any(len(objective.order) < len(whole) for objective in objectives.values())
    own = {name: _open_routes(objective, whole) for name, objective in objectives.items()}
    shared = shared_routes(own.values())
    tables = {}
    for name, objective in objectives.items():
        positions = objective.order[objective.given]
        if len(positions) > len(shared):
            kept = own[name].locate(shared.coordinates())
            note(
                f"{objective.numbers.place(np.delete(positions, kept)[0])}: this route is "
                f"forbidden, as another objective gives it no value "
                f"({len(positions) - len(kept):,} in all)."
            )
            positions = positions[kept]
        tables[name] = Table(shared, objective.numbers.take(positions), sparse)
    return tables


def _open_routes(objective: _Objective, whole: Routes) -> Routes:
    given = objective.given
    if np.count_nonzero(given) == len(whole):
        return whole
    cells = np.flatnonzero(given) if objective.cells is None else objective.cells[given]
    return Routes(whole.shape, read_only(cells))
