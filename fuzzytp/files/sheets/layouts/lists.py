"""The long form: a list of routes."""

from collections.abc import Mapping, Sequence

import attrs

from fuzzytp.errors import InputError
from fuzzytp.files.sheets.cells.labels import Labels, label_of, text_of
from fuzzytp.files.sheets.cells.runs import Run
from fuzzytp.files.sheets.layouts.amounts import END_WORDS, Amounts, Axis, amounts_in
from fuzzytp.files.sheets.layouts.frame import require_nothing_astray
from fuzzytp.files.sheets.layouts.records import (
    TO_LEAVE_OUT,
    holds_only_words,
    record_rows,
    tell_of_column,
)
from fuzzytp.files.sheets.roles import words
from fuzzytp.files.sheets.sheet import TOP_ROWS, Sheet, is_blank

_LETTERED_CORNERS = ({"a", "b", "c"}, {"a1", "a2", "a3"}, {"l", "m", "u"})


@attrs.frozen
class RouteList:
    """A row for each route.

    Attributes:
        ends: The columns of the source, the destination and any conveyance.
        objectives: The values under each heading.
        amounts: Any supplies and demands, which repeat on the rows of a place.
    """

    sheet: Sheet
    rows: Sequence[int]
    ends: Mapping[Axis, int]
    objectives: Mapping[str, Run]
    amounts: Sequence[Amounts]

    @property
    def runs(self) -> list[Run]:
        return [*self.objectives.values(), *(amount.run for amount in self.amounts)]


def header_of_routes(sheet: Sheet) -> int | None:
    return next((row for row in range(len(sheet.rows))[:TOP_ROWS] if _heads(sheet, row)), None)


def route_list(sheet: Sheet) -> RouteList | None:
    """The sheet's list of routes, if it has a header with ``from`` and ``to``."""
    header = header_of_routes(sheet)
    if header is None:
        return None
    headings = {column: sheet.cell(header, column) for column in sheet.filled(header)}
    ends = {}
    for axis, named in END_WORDS.items():
        for column in [column for column, heading in headings.items() if heading in named][:1]:
            ends[axis] = column
    rows = record_rows(sheet, header, ends[Axis.SUPPLY])
    source, destination = (sheet.cell(rows[-1], ends[axis]) for axis in (Axis.SUPPLY, Axis.DEMAND))
    if len(rows) > 1 and source in words.TOTAL and is_blank(destination):
        rows = rows[:-1]
    require_nothing_astray(sheet, rows, set(headings), first_column=min(headings))
    objectives, amounts = {}, []
    others = [
        column
        for column, heading in headings.items()
        if not (
            column in ends.values() or words.is_set_aside(heading) or heading in words.ROW_NUMBER
        )
    ]
    names = Labels.of([headings[at] for at in others], sheet.along(header, others), sheet.is_text)
    _require_unit_values(names)
    for column, name in zip(others, names.names, strict=True):
        if words.is_quantity(name):
            axis = Axis.SUPPLY if name in words.SUPPLY else Axis.DEMAND
            amounts.append(_repeated_amounts(sheet, rows, axis, ends[axis], column))
        elif len(others) > 1 and holds_only_words(sheet, column, rows):
            tell_of_column(sheet, header, column)
        else:
            objectives[name] = Run.of(sheet, sheet.column(column, rows), sheet.down(column, rows))
    if not objectives:
        raise sheet.fault(header, max(headings) + 1, "a column of unit values must follow")
    return RouteList(sheet, rows, ends, objectives, amounts)


def _require_unit_values(headings: Labels) -> None:
    """Limits on routes, and the corners of a fuzzy value, must not pass for objectives."""
    names = headings.names
    has_range = any(map(words.LOW.occur_in, names)) and any(map(words.HIGH.occur_in, names))
    letters = next((each for each in _LETTERED_CORNERS if each <= set(map(words.key, names))), ())
    for position, name in enumerate(names):
        bounds = words.LOW.occur_in(name) or words.HIGH.occur_in(name)
        limits = words.CAPACITY.occur_in(name) or (bounds and words.QUANTITY.occur_in(name))
        if limits or name in words.QUANTITY:
            cause = f"a route has unit values and no {name!r}. {TO_LEAVE_OUT}"
        elif (
            name in words.LOW
            or name in words.HIGH
            or (bounds and has_range)
            or words.key(name) in letters
        ):
            cause = f"{name!r} is no objective; a fuzzy value's corners go in one cell: (1; 2; 3)"
        else:
            continue
        raise InputError(f"{headings.place(position)}: {cause}")


def _heads(sheet: Sheet, row: int) -> bool:
    """Whether a row is the header of a list of routes, and not ``From, To`` over a grid."""
    cells = sheet.rows[row][:TOP_ROWS]
    if not all(any(cell in named for cell in cells) for named in (words.FROM, words.TO)):
        return False
    source = next(column for column, cell in enumerate(cells) if cell in words.FROM)
    if row + 1 == len(sheet.rows) or not is_blank(sheet.cell(row + 1, source)):
        return True
    # Under the header of a list, a row without a source holds units, and a route follows.
    has_margin = any(cell in words.SUPPLY for cell in cells)
    return not has_margin and sheet.cell(len(sheet.rows) - 1, source) not in words.DEMAND


def _repeated_amounts(
    sheet: Sheet, rows: Sequence[int], axis: Axis, side: int, column: int
) -> Amounts:
    """Each place's quantity, which stands on one of its rows or alike on several."""
    stated: dict[str, int] = {}
    place = sheet.down(side, rows)
    for position, row in enumerate(rows):
        label = label_of(sheet.cell(row, side), place, position, sheet.is_text)
        earlier = stated.setdefault(label, row)
        cell, before = sheet.cell(row, column), sheet.cell(earlier, column)
        if is_blank(before):
            stated[label] = row
        elif not is_blank(cell) and text_of(cell) != text_of(before):
            cause = f"the {axis.quantity} of {label!r} differs from {sheet.place(earlier, column)}"
            raise sheet.fault(row, column, cause)
    return amounts_in(sheet, list(stated.values()), axis, side, column, partial=False)
