"""Puts each field's numbers in the order of the problem's routes."""

import functools
from collections.abc import Callable, Mapping

import attrs
import numpy as np

from fuzzytp.errors import InputError
from fuzzytp.files.account import note
from fuzzytp.files.sheets.cells.labels import Labels
from fuzzytp.files.sheets.cells.runs import Marks, Numbers
from fuzzytp.files.sheets.layouts.amounts import HUBS_ADVICE, Axis, grid_axes
from fuzzytp.files.sheets.layouts.grid import Grid
from fuzzytp.files.sheets.layouts.lists import RouteList
from fuzzytp.files.sheets.roles.fields import Field, Part, Table
from fuzzytp.flow import Routes
from fuzzytp.support.frozen import Indices, read_only
from fuzzytp.transport.tables import route_name

Axes = Mapping[Axis, Labels]


@attrs.frozen(eq=False)
class Placed:
    """A number or a blank for each of some routes."""

    listed: Routes
    numbers: Numbers

    @property
    def given(self) -> Routes:
        """The routes that have a value."""
        if self.numbers.given.all():
            return self.listed
        subset = self.listed.subset(np.flatnonzero(self.numbers.given))
        return Routes(subset.shape, read_only(np.asarray(subset.cells)))


def placer(axes: Axes, marks: Marks) -> Callable[[Field], Placed]:
    """A function that reads each table and each column only once."""
    order_of = functools.cache(functools.partial(_order, axes=axes))

    @functools.cache
    def place_part(part: Part) -> Placed:
        listed, order = order_of(part.table)
        return Placed(listed, part.run.read(marks).at(order))

    @functools.cache
    def place(field: Field) -> Placed:
        first, *others = corners = list(map(place_part, field.parts))
        for part in (part for part in field.parts[1:] if place_part(part).listed != first.listed):
            raise InputError(f"{part.table.sheet}: its routes are not those of {field.sheet}")
        if not others:
            return first
        numbers = Numbers.of_corners([each.numbers for each in corners], field.reversible)
        return Placed(first.listed, numbers)

    return place


def _order(table: Table, axes: Axes) -> tuple[Routes, Indices]:
    """The routes that a table has, and the position of each in it."""
    whole = Routes(tuple(len(labels.names) for labels in axes.values()))
    if Axis.CAPACITY in axes and (isinstance(table, Grid) or Axis.CAPACITY not in table.ends):
        raise InputError(
            f"{table.sheet}: the problem has conveyances, so it needs a list of routes with the "
            "columns 'from', 'to' and 'via'"
        )
    if isinstance(table, Grid):
        return whole, _grid_order(table, axes)
    cells, order = _list_order(table, axes, whole)
    return (whole if len(cells) == len(whole) else Routes(whole.shape, read_only(cells))), order


def _grid_order(grid: Grid, axes: Axes) -> Indices:
    transposed = grid.transposed
    if not grid.amounts:
        first = grid.rows.names[0]
        transposed = first not in axes[Axis.SUPPLY] and first in axes[Axis.DEMAND]
    rows, columns = (
        np.argsort(axes[axis].match(_places(own, axes[axis]), axis.noun, grid.sheet))
        for axis, own in zip(grid_axes(transposed), (grid.rows, grid.columns), strict=True)
    )
    positions = rows[:, None] * len(grid.columns.names) + columns
    return (positions.T if transposed else positions).ravel()


def _places(own: Labels, known: Labels) -> Labels:
    """The labels of a grid, without a last one that has turned out to be a total."""
    if not own.ends_in_total or (last := own.names[-1]) in known:
        return own
    note(f"{own.place(len(own.names) - 1)}: {last!r} was taken for a line of totals, and left out.")
    return own.but_last()


def _list_order(routes: RouteList, axes: Axes, whole: Routes) -> tuple[Indices, Indices]:
    sheet, rows = routes.sheet, routes.rows
    ends = []
    for axis, at in routes.ends.items():
        cells, place = sheet.column(at, rows), sheet.down(at, rows)
        try:
            ends.append(axes[axis].find(cells, place, sheet.is_text, axis.noun))
        except InputError as error:
            sides = (set(sheet.column(routes.ends[end], rows)) for end in grid_axes())
            if "is not among" not in str(error) or set.isdisjoint(*sides):
                raise
            raise InputError(f"{error} {HUBS_ADVICE}") from None
    listed = whole.locate(ends)
    order = np.argsort(listed, kind="stable")
    for at in np.flatnonzero(np.diff(listed[order]) == 0)[:1]:
        first, second = order[at], order[at + 1]
        route = route_name([axis.names for axis in axes.values()], [end[first] for end in ends])
        cause = f"the route {route} is already on row {sheet.row_numbers[rows[first]]}"
        raise sheet.fault(rows[second], routes.ends[Axis.SUPPLY], cause)
    return listed[order], order
