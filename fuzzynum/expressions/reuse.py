"""Finds a fuzzy datum that stands in two places, which interval arithmetic takes for two data."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from fuzzynum.arrays.array import FuzzyArray
from fuzzynum.arrays.cells import ObjectCells
from fuzzynum.expressions.terms import Term
from fuzzynum.validation import Indices


def reused_datum(terms: Sequence[Term]) -> Any:
    """A datum that is in two terms, or in one with both signs."""
    owners, uses = [], []
    for term in terms:
        if term.numbers is None:
            continue
        lower, upper = term.numbers.support
        vague, signs = (lower < upper)[term.cells], term.signs()
        for chosen in (vague & (signs >= 0), vague & (signs < 0)):
            cells = term.cells[chosen]
            identities, first = np.unique(_identities(term.source, cells), return_index=True)
            owners.append((term.numbers, cells[first]))
            uses.append(identities)
    everything = np.sort(np.concatenate([np.zeros(0, int), *uses]))
    for identity in everything[1:][np.diff(everything) == 0][:1]:
        for (numbers, cells), identities in zip(owners, uses, strict=True):
            if identity in identities:
                return numbers[cells[identities == identity][0]]
    return None


def _identities(source: Any, cells: Indices) -> Indices:
    """For each cell, an address that only the very same datum shares."""
    held = source._cells if isinstance(source, FuzzyArray) else None
    if held is None or isinstance(held, ObjectCells):
        objects = np.asarray(source, dtype=object)
        return np.array([id(each) for each in objects.flat], dtype=int)[cells]
    # Slices and transposes of an array share its memory.
    lower = np.atleast_1d(held.support[0])
    index = np.unravel_index(cells, lower.shape)
    return np.asarray(lower.ctypes.data + np.dot(lower.strides, index))
