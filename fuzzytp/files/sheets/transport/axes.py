"""The labels and quantities of each axis, from all the tables that give them."""

from collections.abc import Collection, Sequence
from typing import Any

import attrs
import numpy as np

from fuzzytp.errors import InputError
from fuzzytp.files.account import tell
from fuzzytp.files.sheets.cells.labels import Labels
from fuzzytp.files.sheets.cells.runs import Marks, Numbers
from fuzzytp.files.sheets.layouts.amounts import END_WORDS, Amounts, Axis, without_total
from fuzzytp.files.sheets.roles.fields import corner_sheets
from fuzzytp.files.sheets.sheet import text_of

Stated = tuple[Amounts, Numbers]


def quantities_of(
    axis: Axis, tables: Sequence[Amounts], marks: Marks, hubs: Labels | None = None
) -> tuple[Labels, list[Any]]:
    """The first table sets the order. The others must agree with it, or be left blank.

    A hub needs no quantity of its own. One that no table has comes last.
    """
    if not tables:
        raise InputError(
            f"no table gives the {axis.quantity} of each {axis.noun}; add a file or sheet with "
            f"the two columns {axis.noun!r} and {axis.quantity!r}"
            + ", or else begin the name of their column with #"
            * (axis is Axis.CAPACITY)
        )
    read = [(table, table.run.read(marks)) for table in tables]
    stated = [_without_total(*each) for each in read if each[1].given.any()] or read
    stated = _with_corners_gathered(stated)
    idle = hubs.names if hubs else ()
    entries = [_entries(table, numbers, idle) for table, numbers in stated]
    first = stated[0][0]
    for (table, _), others in zip(stated[1:], entries[1:], strict=True):
        order = first.labels.match(table.labels, axis.noun, table.run.sheet)
        for position, at in enumerate(order.tolist()):
            if others[position] != entries[0][at]:
                raise InputError(
                    f"{table.run.place(position)}: the {axis.quantity} of "
                    f"{first.labels.names[at]!r} is {text_of(table.run.cells[position])}, but "
                    f"{first.run.place(at)} has {text_of(first.run.cells[at])}"
                )
    listed = set(first.labels.names)
    more = [label for label in idle if label not in listed]
    labels = Labels((*first.labels.names, *more), first.labels.place)
    return labels, [*entries[0], *[0.0] * len(more)]


def _without_total(table: Amounts, numbers: Numbers) -> Stated:
    labels = without_total(table.labels, [numbers], table.axis.noun)
    return attrs.evolve(table, labels=labels), numbers.at(np.arange(len(labels.names)))


def _with_corners_gathered(stated: list[Stated]) -> list[Stated]:
    """Sheets that are named for corners may differ in their quantities, which are then fuzzy."""
    by_sheet = {table.run.sheet: (table, numbers) for table, numbers in stated}
    for _, sheets, reversible in corner_sheets(list(by_sheet)):
        (first, _), *_ = members = [by_sheet[sheet] for sheet in sheets]
        corners = [
            numbers.at(np.argsort(first.labels.match(at.labels, at.axis.noun, at.run.sheet)))
            for at, numbers in members
        ]
        if all(np.array_equal(each.corners, corners[0].corners) for each in corners):
            continue
        tell(f"The {first.axis.quantity} is fuzzy, with a corner from each of those sheets.")
        one = first, Numbers.of_corners(corners, reversible)
        stated = [one, *(each for each in stated if each[0].run.sheet not in sheets)]
    return stated


def _entries(table: Amounts, numbers: Numbers, idle: Collection[str]) -> list[Any]:
    entries = [numbers.entry(position) for position in range(len(table.labels.names))]
    for position in np.flatnonzero(~numbers.given | (numbers.corners[:, 0] < 0)).tolist():
        label, text = table.labels.names[position], text_of(table.run.cells[position])
        if not numbers.given[position] and table.axis not in END_WORDS:
            continue
        if text in ("", "-") and label in idle:
            entries[position] = 0.0
            continue
        fault = "is negative" if numbers.given[position] else "must be a number"
        shown = f", {text!r}, {fault}" if text else " is missing"
        raise InputError(
            f"{numbers.place(position)}: the {table.axis.quantity} of {label!r}{shown}"
        )
    return entries
