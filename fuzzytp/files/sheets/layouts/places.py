"""Lists with a row for each place: its label, and a quantity or several."""

import itertools
import re
from collections.abc import Collection, Mapping, Sequence

import attrs

from fuzzytp.errors import InputError
from fuzzytp.files.sheets.cells.labels import folded
from fuzzytp.files.sheets.cells.notation import is_value, is_word
from fuzzytp.files.sheets.layouts.amounts import (
    END_WORDS,
    Amounts,
    Axis,
    amounts_in,
    axis_of,
    is_named_for_quantities,
)
from fuzzytp.files.sheets.layouts.frame import require_nothing_astray
from fuzzytp.files.sheets.layouts.records import (
    TO_LEAVE_OUT,
    WIDEST_LIST,
    holds_only_words,
    record_rows,
    tell_of_column,
)
from fuzzytp.files.sheets.roles import words
from fuzzytp.files.sheets.roles.headings import is_charge, role_of
from fuzzytp.files.sheets.sheet import TOP_ROWS, Cell, Sheet, is_blank, text_of


@attrs.frozen
class PlaceList:
    """A sheet that may be such a list.

    Attributes:
        sides: The columns that may hold the labels, the likeliest first.
        columns: Those of the quantities.
        further: All the others, with the sides among them.
        is_plain: Whether it can be nothing else.
    """

    sheet: Sheet
    header: int
    headings: Mapping[int, Cell]
    sides: Sequence[int]
    columns: Sequence[int]
    further: Sequence[int] = ()
    is_plain: bool = True

    def labels(self, side: int | None = None) -> set[str]:
        rows = range(self.header + 1, len(self.sheet.rows))[:TOP_ROWS]
        cells = self.sheet.column(self.sides[0] if side is None else side, rows)
        return {folded(text_of(cell)) for cell in cells}

    def further_headings(self) -> set[str]:
        return {folded(text_of(self.headings[at])) for at in self.further if at not in self.sides}

    def amounts(self, mentioned: Collection[str]) -> list[Amounts]:
        """Of several columns of names, the labels are those that are ``mentioned`` elsewhere."""
        sheet, headings = self.sheet, self.headings
        side = next((at for at in self.sides if self.labels(at) & set(mentioned)), self.sides[0])
        rows = record_rows(sheet, self.header, side)
        require_nothing_astray(sheet, rows, set(headings), first_column=min(headings))
        for column in self.further:
            if column != side and headings[column] not in words.ROW_NUMBER:
                tell_of_column(sheet, self.header, column)
        axes = {at: axis_of(sheet, headings[side], headings[at]) for at in self.columns}
        # Sources and destinations may share the list.
        shared = sum(axis in END_WORDS for axis in axes.values()) > 1 or Axis.HUB in axes.values()
        lists = []
        for column, axis in axes.items():
            if axis is None:
                raise InputError(
                    f"{sheet}: to say what this list holds, head its numbers 'supply' or 'demand', "
                    f"or its labels 'conveyance'. {TO_LEAVE_OUT}"
                )
            partial = (shared and len(axes) > 1) or axis is Axis.OPENING
            own = [row for row in rows if not (partial and is_blank(sheet.cell(row, column)))]
            lists.append(amounts_in(sheet, own, axis, side, column, text_of(headings[column])))
        return lists


def hub_list(sheet: Sheet) -> Amounts | None:
    """A sheet called ``hubs``: their labels, perhaps each with its throughput."""
    if sheet.role not in words.HUBS or sheet.width > WIDEST_LIST:
        return None
    side, *others = max(map(sheet.filled, sheet.top), key=len)
    header = next(row for row in range(len(sheet.rows)) if len(sheet.filled(row)) > len(others))
    column = others[0] if others else side + 1
    label, heading = sheet.cell(header, side), sheet.cell(header, column)
    if others[1:] or words.speaks_of_supply(heading) or words.speaks_of_demand(heading):
        return None
    is_headed = is_word(heading) or label in words.HUBS or label in words.NAME
    rows = record_rows(sheet, header if is_headed else -1, side)
    return amounts_in(sheet, rows, Axis.HUB, side, column)


def place_list(sheet: Sheet) -> PlaceList | None:
    filled = [sheet.filled(row) for row in sheet.top]
    for row, (columns, below) in enumerate(itertools.pairwise(filled)):
        if len(columns) > WIDEST_LIST:
            continue
        headings = {at: sheet.cell(row, at) for at in sorted({below[0], *columns})}
        # A title such as "Kind, Supply" has a wider table under it.
        wider = sum(not headings.keys() >= set(each) for each in filled[row + 1 :])
        fits = 2 * wider < len(filled) - row and not any(map(is_value, headings.values()))
        if fits and (found := _under_known_headings(sheet, row, headings)):
            return found
    return _in_two_columns(sheet, filled)


def _under_known_headings(sheet: Sheet, row: int, headings: Mapping[int, Cell]) -> PlaceList | None:
    wanted = [at for at, heading in headings.items() if not words.is_set_aside(heading)]
    terms = [at for at in wanted[1:] if _is_term(headings[at])]
    exact = [
        at for at in wanted if words.is_quantity(headings[at]) or headings[at] in words.QUANTITY
    ]
    # Between "Peak demand" and "Mean demand" there is no choosing.
    spoken = [at for at in wanted[1:] if at not in terms and words.speaks_of_quantity(headings[at])]
    quantities = exact or (spoken if len(spoken) == 1 and len(wanted) > 2 else [])
    rows = sheet.below(row)
    if not quantities and len(wanted) > 2 and is_named_for_quantities(sheet):
        unknown = (at for at in wanted[1:] if role_of(text_of(headings[at])) is None)
        numbers = [at for at in unknown if not holds_only_words(sheet, at, rows)]
        exact = quantities = numbers if len(numbers) == 1 else []
    columns = sorted({*quantities, *terms})
    others = [at for at in wanted if at not in columns]
    if not (columns and others) or sum(headings[at] in words.DEMAND for at in wanted) > 1:
        return None
    if len(others) == 1 and not terms and exact:
        return PlaceList(sheet, row, headings, others, columns)
    wordy = [at for at in others if holds_only_words(sheet, at, rows)]
    sides = [*wordy, *(at for at in others if headings[at] in words.ROW_NUMBER)] or others[:1]
    if _has_margin(sheet, rows, sides[0], columns) or _lists_routes(sheet, rows, others[:2]):
        return None
    plain = bool(exact or not quantities) and len(sides) == len(others)
    return PlaceList(sheet, row, headings, sides, columns, others, plain)


def _has_margin(sheet: Sheet, rows: Sequence[int], side: int, columns: Sequence[int]) -> bool:
    """Whether the rows end as a grid's do: with a row of quantities, or a blank corner."""
    last = next((row for row in reversed(rows) if sheet.filled(row)[1:]), rows[-1])
    named = any(map(words.is_quantity, sheet.column(side, rows)))
    return named or all(is_blank(sheet.cell(last, column)) for column in columns)


def _lists_routes(sheet: Sheet, rows: Sequence[int], columns: Sequence[int]) -> bool:
    """Whether it takes the first two columns to tell the rows apart."""
    cells = [[*filter(None, map(text_of, sheet.column(at, rows)))] for at in columns]
    return len(cells) > 1 and all(len(set(texts)) < len(texts) for texts in cells)


def _in_two_columns(sheet: Sheet, filled: Sequence[Sequence[int]]) -> PlaceList | None:
    """A list under other headings, or none. A first row that is all words is its header."""
    if max(map(len, filled)) != 2:
        return None
    row, (side, column) = next((row, at) for row, at in enumerate(filled) if len(at) == 2)
    cell = sheet.cell(row, column)
    headings = {side: sheet.cell(row, side), column: cell}
    is_named = words.speaks_of_quantity(cell) or _is_term(cell)
    if not is_named and (not is_word(cell) or re.search(r"^#|\d", text_of(cell))):
        row, headings = row - 1, {side: "", column: ""}
    is_numbers = is_value(sheet.cell(len(sheet.rows) - 1, side))
    if is_numbers and axis_of(sheet, headings[side], headings[column]) is None:
        return None
    return PlaceList(sheet, row, headings, [side], [column])


def _is_term(heading: Cell) -> bool:
    return is_charge(heading) or words.THROUGHPUT.occur_in(heading)
