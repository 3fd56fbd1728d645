"""The labels and quantities of each axis, from all the tables that give them."""

from collections.abc import Sequence
from typing import Any

import attrs
import numpy as np

from fuzzytp.errors import InputError
from fuzzytp.files.sheets.cells.labels import Labels, text_of
from fuzzytp.files.sheets.cells.runs import Marks, Numbers
from fuzzytp.files.sheets.layouts.amounts import Amounts, Axis, is_sum
from fuzzytp.files.sheets.roles import words
from fuzzytp.files.sheets.sheet import note


def quantities_of(axis: Axis, tables: Sequence[Amounts], marks: Marks) -> tuple[Labels, list[Any]]:
    """The first table sets the order. The others must agree with it, or be left blank."""
    if not tables:
        raise InputError(
            f"no table gives the {axis.quantity} of each {axis.noun}; add a file or sheet with "
            f"the two columns {axis.noun!r} and {axis.quantity!r}"
        )
    read = [(table, table.run.read(marks)) for table in tables]
    stated = [_without_total(*each) for each in read if each[1].given.any()] or read
    entries = [_entries(table, numbers) for table, numbers in stated]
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
    return first.labels, entries[0]


def _without_total(table: Amounts, numbers: Numbers) -> tuple[Amounts, Numbers]:
    """A last line that is called a total, and is one, is no place."""
    *others, last = table.labels.names
    if not others or last not in words.TOTAL:
        return table, numbers
    if not is_sum(numbers.corners[-1], numbers.corners[:-1]):
        place = table.labels.place(len(others))
        note(f"{place}: {last!r} is not the sum of the others, so it is a {table.axis.noun}.")
        return table, numbers
    return attrs.evolve(table, labels=Labels(tuple(others), table.labels.place)), numbers


def _entries(table: Amounts, numbers: Numbers) -> list[Any]:
    count = len(table.labels.names)
    for position in np.flatnonzero(~numbers.given | (numbers.corners[:, 0] < 0))[:1]:
        label, text = table.labels.names[position], text_of(table.run.cells[position])
        fault = "is negative" if numbers.given[position] else "must be a number"
        shown = f", {text!r}, {fault}" if text else " is missing"
        raise InputError(
            f"{numbers.place(position)}: the {table.axis.quantity} of {label!r}{shown}"
        )
    return [numbers.entry(position) for position in range(count)]
