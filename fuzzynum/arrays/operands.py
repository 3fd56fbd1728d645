"""Turns what callers pass into numbers, arrays and cells."""

from typing import Any

import numpy as np

from fuzzynum import validation
from fuzzynum.arrays.array import FuzzyArray
from fuzzynum.arrays.cells import Cells, ObjectCells, hold, object_array
from fuzzynum.core.compound import Compound
from fuzzynum.core.number import FuzzyNumber
from fuzzynum.shapes.trapezoids import as_number


def as_cells(value: Any) -> Cells:
    if isinstance(value, FuzzyNumber | Compound):
        return hold(object_array([value], ()))
    return FuzzyArray.from_numbers(value)._cells


def as_fuzzy(value: Any, field: str) -> FuzzyNumber | Compound | FuzzyArray:
    """A number or a `FuzzyArray`, from either or from reals, lists and NumPy arrays."""
    if isinstance(value, FuzzyNumber | Compound | FuzzyArray):
        return value
    # (1, 2, 3) is as likely to mean a triangle as an array.
    listed = isinstance(value, tuple) and not all(map(validation.is_real, value))
    if listed or (isinstance(value, list | np.ndarray) and not validation.is_real(value)):
        return FuzzyArray.from_numbers(value)
    return as_number(value, field)


def as_ordinary(value: Any, field: str) -> FuzzyNumber | FuzzyArray:
    """As `as_fuzzy`, but generalised and intuitionistic numbers are refused."""
    fuzzy = as_fuzzy(value, field)
    if not isinstance(fuzzy, FuzzyArray):
        return as_number(fuzzy, field)
    if isinstance(fuzzy._cells, ObjectCells):
        for index, number in np.ndenumerate(fuzzy._cells.objects):
            if isinstance(number, Compound):
                raise number._refusal(validation.place(field, index))
    return fuzzy
