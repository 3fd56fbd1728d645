"""Weighted sums of fuzzy numbers, for many rows at once."""

from typing import Any

import numpy as np

from fuzzynum.arrays.array import FuzzyArray
from fuzzynum.arrays.cells import ObjectCells
from fuzzynum.shapes.lr import LR
from fuzzynum.validation import Floats, Indices


def row_sums(rows: Indices, numbers: FuzzyArray, factors: Floats, size: int) -> FuzzyArray:
    """For each of `size` rows, the sum of its numbers times their factors. `rows` never falls."""
    if isinstance(numbers._cells, ObjectCells):
        rows, numbers, factors = _merged(rows, numbers, factors)
    products = numbers * factors
    if (corners := products.corners) is not None:
        return FuzzyArray(np.transpose([np.bincount(rows, each, size) for each in corners.T]))
    ends = np.searchsorted(rows, np.arange(size + 1))
    return FuzzyArray.from_numbers([products[ends[i] : ends[i + 1]].sum() for i in range(size)])


def _merged(
    rows: Indices, numbers: FuzzyArray, factors: Floats
) -> tuple[Indices, FuzzyArray, Floats]:
    """The same sums in fewer terms: LR numbers with like sides add by their parameters."""
    groups: dict[Any, list[Any]] = {}
    for at, (row, number, factor) in enumerate(zip(rows.tolist(), numbers, factors, strict=True)):
        kind = (number.left, number.right, factor > 0) if isinstance(number, LR) else at
        groups.setdefault((row, kind), []).append((number, factor))
    terms = []
    for (row, _), members in groups.items():
        number, factor = members[0]
        if len(members) > 1:
            weights = np.abs([each for _, each in members])
            totals = weights @ np.array([each._peak + each.spreads for each, _ in members])
            number, factor = LR(totals[:2], totals[2:], number.left, number.right), np.sign(factor)
        terms.append((row, number, factor))
    kept, merged, weighed = zip(*terms, strict=True)
    return np.array(kept), FuzzyArray.from_numbers(merged), np.array(weighed)
