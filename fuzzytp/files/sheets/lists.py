"""The long form: a list of routes, and lists of supplies, demands and capacities."""

import enum
import itertools
import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import attrs
import numpy as np

from fuzzytp.errors import InputError
from fuzzytp.files.sheets import words
from fuzzytp.files.sheets.frame import is_units_row, require_nothing_astray
from fuzzytp.files.sheets.labels import Labels, label_of, text_of
from fuzzytp.files.sheets.notation import readings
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
        if name in words.BOUND:
            cause = f"{name!r} is no objective; a fuzzy value's corners go in one cell: (1; 2; 3)"
            raise sheet.fault(header, column, cause)
        if words.is_quantity(name):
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
    found = _under_known_headings(sheet, filled) or _in_two_columns(sheet, filled)
    if found is None:
        return None
    header, side, headings = found
    columns = [at for at in headings if at != side and headings[at] not in words.NOTES]
    rows = _rows(sheet, header, side, side)
    require_nothing_astray(sheet, rows, set(headings), first_column=min(headings))
    lists = []
    for column in columns:
        axis = _axis_of(sheet, headings[side], headings[column])
        if axis is None:
            raise InputError(
                f"{sheet}: to say what this list holds, head its numbers 'supply' or 'demand', "
                "or its labels 'conveyance'"
            )
        lists.append(_amounts(sheet, rows, axis, side, column, partial=len(columns) > 1))
    return lists


class _Header(NamedTuple):
    row: int
    side: int
    headings: Mapping[int, Cell]


def _under_known_headings(sheet: Sheet, filled: Sequence[Sequence[int]]) -> _Header | None:
    for row, (columns, below) in enumerate(itertools.pairwise(filled)):
        if len(columns) > 5 or not any(_is_quantity_word(sheet.cell(row, at)) for at in columns):
            continue
        headings = {at: sheet.cell(row, at) for at in sorted({below[0], *columns})}
        sides = [
            at
            for at, heading in headings.items()
            if not _is_quantity_word(heading) and heading not in words.NOTES
        ]
        # A title such as "Kind, Supply" has a wider table under it.
        wider = sum(not headings.keys() >= set(each) for each in filled[row + 1 :])
        demands = sum(heading in words.DEMAND for heading in headings.values())
        if len(sides) == 1 and demands < 2 and 2 * wider < len(filled) - row:
            return _Header(row, sides[0], headings)
    return None


def _in_two_columns(sheet: Sheet, filled: Sequence[Sequence[int]]) -> _Header | None:
    """A list under other headings, or none. A first row that is all words is its header."""
    if max(map(len, filled)) != 2:
        return None
    row, (side, column) = next((row, at) for row, at in enumerate(filled) if len(at) == 2)
    cell = sheet.cell(row, column)
    if not isinstance(cell, str) or readings(cell) or re.search(r"^#|\d", cell):
        return _Header(row - 1, side, {side: "", column: ""})
    return _Header(row, side, {side: sheet.cell(row, side), column: cell})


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
    while end > first and _is_footnote(sheet, end - 1):
        end -= 1
    if end > first and sheet.cell(end - 1, side) in words.TOTAL and side != other:
        end -= is_blank(sheet.cell(end - 1, other))
    if end == first:
        raise sheet.fault(max(header, 0), side, "there are no rows under this header")
    return range(first, end)


def _is_footnote(sheet: Sheet, row: int) -> bool:
    """A lone word under a list is more likely a label whose numbers are missing."""
    first, *others = sheet.filled(row)
    text = text_of(sheet.cell(row, first))
    return not others and (":" in text or text.count(" ") > 3)


def _is_quantity_word(heading: Cell) -> bool:
    return words.is_quantity(heading) or heading in words.QUANTITY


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
