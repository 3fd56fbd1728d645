"""Supplies, demands and capacities, and the lists that give them."""

import enum
import itertools
import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import attrs
import numpy as np

from fuzzytp.errors import InputError
from fuzzytp.files.sheets.cells.labels import Labels
from fuzzytp.files.sheets.cells.notation import is_value, readings
from fuzzytp.files.sheets.cells.runs import Run
from fuzzytp.files.sheets.layouts.frame import require_nothing_astray
from fuzzytp.files.sheets.layouts.records import (
    TO_LEAVE_OUT,
    holds_only_words,
    record_rows,
    tell_of_column,
)
from fuzzytp.files.sheets.roles import words
from fuzzytp.files.sheets.sheet import TOP_ROWS, Cell, Sheet, is_blank
from fuzzytp.support.frozen import Floats

# A total may have been rounded for display.
_TOTAL_TOLERANCE = 2e-3
_WIDEST_LIST = 20


class Axis(enum.Enum):
    """What an axis's quantities are called, and what its labels stand for."""

    SUPPLY = "supply", "source"
    DEMAND = "demand", "destination"
    CAPACITY = "capacity", "conveyance"

    def __init__(self, quantity: str, noun: str) -> None:
        self.quantity = quantity
        self.noun = noun


END_WORDS = {Axis.SUPPLY: words.FROM, Axis.DEMAND: words.TO, Axis.CAPACITY: words.VIA}


@attrs.frozen
class Amounts:
    """Labelled quantities, from a list or from the margin of a grid."""

    axis: Axis
    labels: Labels
    run: Run


def is_sum(total: Floats, parts: Floats) -> bool:
    return bool(np.allclose(total, parts.sum(axis=0), rtol=_TOTAL_TOLERANCE, atol=0))


def amount_lists(sheet: Sheet, beside_routes: bool) -> list[Amounts] | None:
    """The quantities in a sheet that holds a label and a quantity or two on each row.

    Only ``beside_routes`` can a list with further columns of numbers be told from a grid.
    """
    filled = [sheet.filled(row) for row in range(len(sheet.rows))[:TOP_ROWS]]
    found = _under_known_headings(sheet, filled, beside_routes) or _in_two_columns(sheet, filled)
    if found is None:
        return None
    header, side, headings, unread = found
    columns = [
        at for at in headings if at not in (side, *unread) and not words.is_set_aside(headings[at])
    ]
    rows = record_rows(sheet, header, side)
    require_nothing_astray(sheet, rows, set(headings), first_column=min(headings))
    for column in (at for at in unread if headings[at] not in words.ROW_NUMBER):
        tell_of_column(sheet, header, column)
    lists = []
    for column in columns:
        axis = _axis_of(sheet, headings[side], headings[column])
        if axis is None:
            raise InputError(
                f"{sheet}: to say what this list holds, head its numbers 'supply' or 'demand', "
                f"or its labels 'conveyance'. {TO_LEAVE_OUT}"
            )
        lists.append(amounts_in(sheet, rows, axis, side, column, partial=len(columns) > 1))
    return lists


class _Header(NamedTuple):
    row: int
    side: int
    headings: Mapping[int, Cell]
    unread: Sequence[int] = ()


def _under_known_headings(
    sheet: Sheet, filled: Sequence[Sequence[int]], beside_routes: bool
) -> _Header | None:
    for row, (columns, below) in enumerate(itertools.pairwise(filled)):
        if len(columns) > _WIDEST_LIST:
            continue
        headings = {at: sheet.cell(row, at) for at in sorted({below[0], *columns})}
        # A title such as "Kind, Supply" has a wider table under it.
        wider = sum(not headings.keys() >= set(each) for each in filled[row + 1 :])
        fits = 2 * wider < len(filled) - row and not any(map(is_value, headings.values()))
        if fits and (header := _as_header(sheet, row, headings, beside_routes)):
            return header
    return None


def _as_header(
    sheet: Sheet, row: int, headings: Mapping[int, Cell], beside_routes: bool
) -> _Header | None:
    """The labels are the first column of words. Any other but the quantities goes unread."""
    wanted = [at for at, heading in headings.items() if not words.is_set_aside(heading)]
    quantities = [at for at in wanted if _is_quantity_word(headings[at])]
    if not quantities and beside_routes and len(wanted) > 2:
        # Between "Peak demand" and "Mean demand" there is no choosing.
        spoken = [at for at in wanted[1:] if _speaks_of_quantity(headings[at])]
        quantities = spoken if len(spoken) == 1 else []
    others = [at for at in wanted if at not in quantities]
    if not (quantities and others) or sum(headings[at] in words.DEMAND for at in wanted) > 1:
        return None
    if len(others) == 1:
        return _Header(row, others[0], headings)
    rows = range(row + 1, len(sheet.rows))
    wordy = [at for at in others if holds_only_words(sheet, at, rows)]
    side = (wordy or others)[0]
    unread = [at for at in others if at != side]
    plain = all(at in wordy or headings[at] in words.ROW_NUMBER for at in unread)
    if not (plain or beside_routes) or _has_margin(sheet, rows, side, quantities[-1]):
        return None
    return _Header(row, side, headings, unread)


def _has_margin(sheet: Sheet, rows: Sequence[int], side: int, column: int) -> bool:
    """Whether the rows end as a grid's do: with a row of quantities, or a blank corner."""
    last = next((row for row in reversed(rows) if sheet.filled(row)[1:]), rows[-1])
    named = any(map(words.is_quantity, sheet.column(side, rows)))
    return named or is_blank(sheet.cell(last, column))


def _in_two_columns(sheet: Sheet, filled: Sequence[Sequence[int]]) -> _Header | None:
    """A list under other headings, or none. A first row that is all words is its header."""
    if max(map(len, filled)) != 2:
        return None
    row, (side, column) = next((row, at) for row, at in enumerate(filled) if len(at) == 2)
    cell = sheet.cell(row, column)
    if (
        not isinstance(cell, str)
        or readings(cell)
        or (re.search(r"^#|\d", cell) and not _speaks_of_quantity(cell))
    ):
        return _Header(row - 1, side, {side: "", column: ""})
    return _Header(row, side, {side: sheet.cell(row, side), column: cell})


def _is_quantity_word(heading: Cell) -> bool:
    return words.is_quantity(heading) or heading in words.QUANTITY


def _speaks_of_quantity(heading: Cell) -> bool:
    return words.SUPPLY.occur_in(heading) or words.DEMAND.occur_in(heading)


def _axis_of(sheet: Sheet, side_heading: Cell, heading: Cell) -> Axis | None:
    """What a column holds, by its heading, else by the labels', else by the sheet's name."""
    titled = re.findall(r"[^\W\d_]+", sheet.title)
    if words.speaks_of_demand(heading):
        return Axis.DEMAND
    if words.speaks_of_supply(heading):
        return Axis.SUPPLY
    for hint in (side_heading, *reversed(titled)):
        for axis, named in END_WORDS.items():
            if hint in named:
                return axis
        if hint in words.DEMAND:
            return Axis.DEMAND
        if hint in words.SUPPLY and hint not in words.CAPACITY:
            return Axis.SUPPLY
    return Axis.SUPPLY if words.CAPACITY.occur_in(heading) else None


def amounts_in(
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
