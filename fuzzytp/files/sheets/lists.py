"""The long form: a list of routes, and lists of supplies, demands and capacities."""

import enum
import re
from collections.abc import Mapping, Sequence

import attrs
import numpy as np

from fuzzytp.errors import InputError
from fuzzytp.files.sheets import words
from fuzzytp.files.sheets.frame import is_footnote, is_units_row, require_nothing_astray
from fuzzytp.files.sheets.labels import Labels, label_of, text_of
from fuzzytp.files.sheets.notation import is_value
from fuzzytp.files.sheets.runs import Run
from fuzzytp.files.sheets.sheet import TOP_ROWS, Cell, Sheet, is_blank
from fuzzytp.frozen import Floats

# A total may have been rounded for display.
_TOTAL_TOLERANCE = 2e-3


class Axis(enum.Enum):
    """What an axis's quantities are called, and what its labels stand for."""

    SUPPLY = "supply", "source"
    DEMAND = "demand", "destination"
    CAPACITY = "capacity", "conveyance"

    def __init__(self, quantity: str, noun: str) -> None:
        self.quantity = quantity
        self.noun = noun


_END_WORDS = {Axis.SUPPLY: words.FROM, Axis.DEMAND: words.TO, Axis.CAPACITY: words.VIA}


@attrs.frozen
class Amounts:
    """Labelled quantities, from a list or from the margin of a grid."""

    axis: Axis
    labels: Labels
    run: Run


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


def is_sum(total: Floats, parts: Floats) -> bool:
    return bool(np.allclose(total, parts.sum(axis=0), rtol=_TOTAL_TOLERANCE, atol=0))


def header_of_routes(sheet: Sheet) -> int | None:
    return next((row for row in range(len(sheet.rows))[:TOP_ROWS] if _heads(sheet, row)), None)


def route_list(sheet: Sheet) -> RouteList | None:
    """The sheet's list of routes, if it has a header with ``from`` and ``to``."""
    header = header_of_routes(sheet)
    if header is None:
        return None
    headings = {column: sheet.cell(header, column) for column in sheet.filled(header)}
    ends = {}
    for axis, named in _END_WORDS.items():
        for column in [column for column, heading in headings.items() if heading in named][:1]:
            ends[axis] = column
    rows = _rows(sheet, header, ends[Axis.SUPPLY], ends[Axis.DEMAND])
    require_nothing_astray(sheet, rows, set(headings), first_column=min(headings))
    objectives, amounts = {}, []
    others = [column for column in headings if column not in ends.values()]
    names = Labels.of([headings[at] for at in others], sheet.along(header, others), sheet.is_text)
    for column, name in zip(others, names.names, strict=True):
        if name in words.CAPACITY or name in words.QUANTITY:
            cause = f"a route has unit values and no {name!r}; remove or rename this column"
            raise sheet.fault(header, column, cause)
        if name in words.SUPPLY or name in words.DEMAND:
            axis = Axis.SUPPLY if name in words.SUPPLY else Axis.DEMAND
            amounts.append(_repeated_amounts(sheet, rows, axis, ends[axis], column))
        elif name not in words.NOTES and name not in words.ROW_NUMBER:
            objectives[name] = Run.of(sheet, sheet.column(column, rows), sheet.down(column, rows))
    if not objectives:
        raise sheet.fault(header, max(headings) + 1, "a column of unit values must follow")
    return RouteList(sheet, rows, ends, objectives, amounts)


def amount_lists(sheet: Sheet) -> list[Amounts] | None:
    """The quantities in a sheet that holds a label and a quantity or two on each row."""
    filled = [sheet.filled(row) for row in range(len(sheet.rows))[:TOP_ROWS]]
    first = next((row for row, at in enumerate(filled) if _has_amount(sheet, row, at)), None)
    if first is None:
        return None
    side = filled[first][0]
    above = first - 1 - (first > 1 and is_units_row(sheet, first - 1, side))
    header = above if above >= 0 and filled[above][-1] > side else None
    used = filled[first] if header is None else [side, *filled[header]]
    headings = {at: "" if header is None else sheet.cell(header, at) for at in used}
    columns = [at for at in headings if at > side and headings[at] not in words.NOTES]
    axes = [_axis_of(sheet, headings[side], headings[column]) for column in columns]
    if len(columns) > 1 and not all(_is_quantity_word(headings[at]) for at in columns):
        return None
    # A line such as "Year, 2024" has a wider table under it.
    if (
        not columns
        or sum(len(row) > len(headings) for row in filled[first:]) > 1
        or (any(row[0] > side for row in filled[first:]) and max(map(len, filled)) > len(headings))
    ):
        return None
    if None in axes:
        raise InputError(
            f"{sheet}: to say what this list holds, head its numbers 'supply' or 'demand', or its "
            "labels 'conveyance'"
        )
    rows = _rows(sheet, first - 1 if header is None else header, side, side)
    require_nothing_astray(sheet, rows, set(headings), first_column=side)
    return [
        _amounts(sheet, rows, axis, side, column, partial=len(columns) > 1)
        for axis, column in zip(filter(None, axes), columns, strict=True)
    ]


def _has_amount(sheet: Sheet, row: int, filled: Sequence[int]) -> bool:
    return any(is_value(sheet.cell(row, column)) for column in filled[1:])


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


def _rows(sheet: Sheet, header: int, side: int, other: int) -> range:
    first, end = header + 1, len(sheet.rows)
    if first < end and is_units_row(sheet, first, side):
        first += 1
    while end > first and is_footnote(sheet, end - 1) and _is_sentence(sheet.cell(end - 1, side)):
        end -= 1
    if end > first and sheet.cell(end - 1, side) in words.TOTAL and side != other:
        end -= is_blank(sheet.cell(end - 1, other))
    if end == first:
        raise sheet.fault(max(header, 0), side, "there are no rows under this header")
    return range(first, end)


def _is_sentence(cell: Cell) -> bool:
    """A lone word under a list is more likely a label whose numbers are missing."""
    return ":" in text_of(cell) or text_of(cell).count(" ") > 3


def _is_quantity_word(heading: Cell) -> bool:
    return heading in words.SUPPLY or heading in words.DEMAND


def _axis_of(sheet: Sheet, side_heading: Cell, heading: Cell) -> Axis | None:
    """What a column holds, by its heading, else by the labels', else by the sheet's name."""
    titled = re.findall(r"[^\W\d_]+", sheet.title)
    if heading in words.DEMAND:
        return Axis.DEMAND
    if heading in words.SUPPLY and heading not in words.CAPACITY:
        return Axis.SUPPLY
    for hint in (side_heading, *reversed(titled)):
        for axis, named in _END_WORDS.items():
            if hint in named:
                return axis
        if hint in words.DEMAND:
            return Axis.DEMAND
        if hint in words.SUPPLY and hint not in words.CAPACITY:
            return Axis.SUPPLY
    return Axis.SUPPLY if heading in words.CAPACITY else None


def _amounts(
    sheet: Sheet, rows: Sequence[int], axis: Axis, side: int, column: int, partial: bool
) -> Amounts:
    """``partial`` says that sources and destinations share the list."""
    if partial:
        rows = [row for row in rows if not is_blank(sheet.cell(row, column))]
    if not rows:
        raise InputError(f"{sheet}: the column of {axis.quantity} is empty")
    labels = Labels.of(sheet.column(side, rows), sheet.down(side, rows), sheet.is_text)
    return Amounts(
        axis, labels, Run.of(sheet, sheet.column(column, rows), sheet.down(column, rows))
    )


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
    return _amounts(sheet, list(stated.values()), axis, side, column, partial=False)
