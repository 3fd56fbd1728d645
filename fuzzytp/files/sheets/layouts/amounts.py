"""Quantities by place: supplies, demands, capacities, throughputs and opening charges."""

import enum
import re
from collections.abc import Iterable, Sequence

import attrs
import numpy as np

from fuzzytp.errors import InputError
from fuzzytp.files.account import note
from fuzzytp.files.sheets.cells.labels import Labels
from fuzzytp.files.sheets.cells.runs import Numbers, Run
from fuzzytp.files.sheets.roles import words
from fuzzytp.files.sheets.roles.headings import is_charge
from fuzzytp.files.sheets.sheet import Cell, Sheet
from fuzzytp.support.frozen import Floats

HUBS_ADVICE = "List the places that pass goods on in a sheet 'hubs'."
# A total may have been rounded for display.
_TOTAL_TOLERANCE = 2e-3


class Axis(enum.Enum):
    """What the quantities are called, and what their labels stand for."""

    SUPPLY = "supply", "source"
    DEMAND = "demand", "destination"
    CAPACITY = "capacity", "conveyance"
    HUB = "throughput", "hub"
    OPENING = "opening charge", "source"

    def __init__(self, quantity: str, noun: str) -> None:
        self.quantity = quantity
        self.noun = noun


END_WORDS = {Axis.SUPPLY: words.FROM, Axis.DEMAND: words.TO, Axis.CAPACITY: words.VIA}


@attrs.frozen
class Amounts:
    """Labelled quantities, from a list or from the margin of a grid.

    Attributes:
        heading: What stands over them, which says what a charge is paid on.
        by_position: Whether the labels were made up, as the sheet has none.
    """

    axis: Axis
    labels: Labels
    run: Run
    heading: str = ""
    by_position: bool = False


def grid_axes(transposed: bool = False) -> tuple[Axis, Axis]:
    """Those of a grid's rows and of its columns."""
    return (Axis.DEMAND, Axis.SUPPLY) if transposed else (Axis.SUPPLY, Axis.DEMAND)


def is_sum(total: Floats, parts: Floats) -> bool:
    return bool(np.allclose(total, parts.sum(axis=0), rtol=_TOTAL_TOLERANCE, atol=0))


def without_total(labels: Labels, columns: Iterable[Numbers], noun: str) -> Labels:
    """A last line that is called a total, and is one in some column, is no place."""
    if not labels.ends_in_total:
        return labels
    if any(at.corners[-1].any() and is_sum(at.corners[-1], at.corners[:-1]) for at in columns):
        return labels.but_last()
    place, last = labels.place(len(labels.names) - 1), labels.names[-1]
    note(f"{place}: {last!r} is not the sum of the others, so it was kept as a {noun}.")
    return labels


def axis_of(sheet: Sheet, side_heading: Cell, heading: Cell) -> Axis | None:
    """What some numbers are, by their heading, else by the labels', else by the sheet's name."""
    if is_charge(heading):
        return Axis.OPENING
    if words.THROUGHPUT.occur_in(heading):
        return Axis.HUB
    if words.speaks_of_demand(heading):
        return Axis.DEMAND
    if words.speaks_of_supply(heading):
        return Axis.SUPPLY
    if is_charge(sheet.role):
        return Axis.OPENING
    for hint in (side_heading, *reversed(re.findall(r"[^\W\d_]{2,}", sheet.title))):
        for axis, named in (*END_WORDS.items(), (Axis.DEMAND, words.DEMAND)):
            if hint in named:
                return axis
        if hint in words.SUPPLY and hint not in words.CAPACITY:
            return Axis.SUPPLY
    if words.CAPACITY.occur_in(heading) or side_heading in words.SOURCE:
        return Axis.SUPPLY
    return Axis.DEMAND if side_heading in words.DESTINATION else None


def is_named_for_quantities(sheet: Sheet) -> bool:
    return words.is_quantity(sheet.role) and sheet.role not in words.CAPACITY


def amounts_in(
    sheet: Sheet, rows: Sequence[int], axis: Axis, side: int, column: int, heading: str = ""
) -> Amounts:
    if not rows and axis in END_WORDS:
        raise InputError(f"{sheet}: the column of {axis.quantity} is empty")
    return Amounts(
        axis, Run.down(sheet, side, rows).labels(), Run.down(sheet, column, rows), heading
    )
