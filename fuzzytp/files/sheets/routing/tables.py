"""The square tables of a routing problem: travel times and distances."""

from collections.abc import Collection
from typing import Any

import attrs
import numpy as np

from fuzzytp.errors import InputError
from fuzzytp.files.sheets.cells.labels import Labels
from fuzzytp.files.sheets.cells.runs import Marks, Numbers
from fuzzytp.files.sheets.layouts.frame import find_frame
from fuzzytp.files.sheets.layouts.grid import Grid, bare_grid
from fuzzytp.files.sheets.roles import words
from fuzzytp.files.sheets.routing.times import with_minutes
from fuzzytp.files.sheets.sheet import Sheet, is_blank


def legs_grid(sheet: Sheet, role: str) -> Grid:
    frame = find_frame(sheet, has_margins=False)
    if frame.heading(frame.columns[-1]) in words.NOTES and len(frame.columns) > len(frame.rows):
        frame = attrs.evolve(frame, columns=frame.columns[:-1])
    grid = bare_grid(frame)
    return attrs.evolve(grid, body=with_minutes(grid.body)) if role == "travel_time" else grid


def legs_table(
    grid: Grid, role: str, depot: str, customers: Collection[str], listed: Labels, marks: Marks
) -> Any:
    """``listed`` says where the customers stand."""
    if depot in customers:
        place = listed.place(listed.names.index(depot))
        raise InputError(f"{place}: {depot!r} is the label of both the depot and a customer")
    places = Labels((depot, *customers), lambda at: listed.place(max(at - 1, 0)))
    rows, columns = (
        np.argsort(places.match(labels, "place", grid.sheet))
        for labels in (grid.rows, grid.columns)
    )
    numbers, what = grid.body.read(marks), role.replace("_", " ")
    for position in np.flatnonzero(numbers.corners[:, 0] < 0)[:1]:
        raise InputError(f"{numbers.place(position)}: a {what} must not be negative")
    positions = rows[:, None] * len(columns) + columns
    _require_both_ways(grid, numbers, what)
    if numbers.corners.shape[1] == 1 and not numbers.objects:
        return np.where(numbers.given, numbers.corners[:, 0], np.inf)[positions]
    return [[numbers.entry(position) for position in row] for row in positions.tolist()]


def _require_both_ways(grid: Grid, numbers: Numbers, what: str) -> None:
    """Road atlases print half of the table, and there a blank forbids nothing."""
    size = len(grid.rows.names)
    above = np.triu_indices(size, 1)
    for rows, columns in (above, above[::-1]) if size > 2 else ():
        half = rows * size + columns
        if all(is_blank(grid.body.cells[position]) for position in half):
            raise InputError(
                f"{numbers.place(half[0])}: half of the table is blank; give the {what} of each "
                "leg in both directions, or M where it is forbidden"
            )
