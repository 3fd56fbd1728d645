"""The parts of a fuzzy expression: products of fuzzy data and one cvxpy operand, in sparse rows.

Indexing, summing and scaling only move and weigh the products, so they build no cvxpy nodes.
"""

from collections.abc import Callable, Mapping
from typing import Any, Self, TypeAlias

import attrs
import cvxpy as cp
import numpy as np

from fuzzynum.arrays.array import FuzzyArray
from fuzzynum.arrays.cells import ObjectCells
from fuzzynum.shapes.lr import LR
from fuzzynum.validation import Cuts, Floats, Indices

Measure: TypeAlias = Callable[[FuzzyArray, Any], Any]


@attrs.frozen(eq=False)
class Term:
    """Product i adds `weights[i] * numbers[cells[i]] * operand[columns[i]]` to element `rows[i]`.

    All are flat in NumPy's order, and `rows` never falls. Missing numbers, or a missing operand,
    count as 1. `source` is the fuzzy number or array as it was given. `bounded` is a copy of
    the operand over variables with tighter bounds, if any are known.
    """

    source: Any
    numbers: FuzzyArray | None
    operand: Any
    rows: Indices
    cells: Indices
    columns: Indices
    weights: Floats
    bounded: Any = None

    def mapped(self, targets: Indices, sources: Indices, factors: Floats) -> Self:
        """The term in which each target, in rising order, gains a factor times a source."""
        first = np.searchsorted(self.rows, sources)
        counts = (np.searchsorted(self.rows, sources, "right") - first) * (factors != 0)
        taken = np.arange(counts.sum()) + np.repeat(first - (np.cumsum(counts) - counts), counts)
        return attrs.evolve(
            self,
            rows=np.repeat(targets, counts),
            cells=self.cells[taken],
            columns=self.columns[taken],
            weights=self.weights[taken] * np.repeat(factors, counts),
        )

    def signs(self) -> Floats:
        """For each product, the sign of what multiplies its datum, or 0 where either can occur."""
        signs = np.sign(self.weights)
        if self.operand is None or self.operand.is_nonneg():
            return signs
        if self.operand.is_nonpos():
            return -signs
        operand = self.operand if self.bounded is None else self.bounded
        lower, upper = (_flat(end, operand.shape) for end in operand.get_bounds())
        return np.asarray(signs * np.where(lower >= 0, 1, -1 * (upper <= 0))[self.columns])

    def assuming(self, bounds: Mapping[Any, Cuts]) -> Self:
        if self.numbers is None or self.operand is None or self.operand.is_nonneg():
            return self
        twins = {}
        for variable in filter(bounds.__contains__, self.operand.variables()):
            own = (_flat(end, variable.shape) for end in variable.get_bounds())
            lower, upper = np.sort(np.clip(np.reshape(bounds[variable], (2, -1)), *own), axis=0)
            ends = [end.reshape(variable.shape) for end in (lower, upper)]
            twins[id(variable)] = cp.Variable(variable.shape, bounds=ends)
        return attrs.evolve(self, bounded=self.operand.tree_copy(twins)) if twins else self

    def coefficients(self, measure: Measure, levels: Floats) -> tuple[Floats, Floats | None]:
        """For each product, what multiplies the operand's element, and what its absolute value."""
        if self.numbers is None:
            return self.weights, None
        signs, forward = self.signs(), self._measured(self.numbers, measure, levels)
        if (signs > 0).all():
            return self.weights * forward, None
        backward = -self._measured(-self.numbers, measure, levels)
        with np.errstate(invalid="ignore"):
            # A ranking that ignores the sign may still round differently on the two sides.
            alike = np.abs(forward - backward) <= 1e-12 * np.abs(forward)
            free = (signs == 0) & ~(alike & np.isfinite(forward))
            radius = np.where(free, (forward - backward) / 2, 0)
            middle = np.where(signs < 0, backward, forward) - radius
        return self.weights * middle, np.abs(self.weights) * radius if free.any() else None

    def value(self, size: int) -> FuzzyArray | None:
        """What the term adds to each element at the operand's value, if it has one."""
        factors = self.weights
        if self.operand is not None and factors.size:
            if (point := self.operand.value) is None:
                return None
            factors = factors * _flat(point, self.operand.shape)[self.columns]
        if self.numbers is None:
            return FuzzyArray.from_numbers(np.bincount(self.rows, factors, size))
        # A datum that is not used must not lower the height of a generalised total.
        (used,) = np.nonzero(factors)
        rows, numbers, factors = self.rows[used], self.numbers[self.cells[used]], factors[used]
        return _row_sums(rows, numbers, factors, size)

    def _measured(self, numbers: FuzzyArray, measure: Measure, levels: Floats) -> Floats:
        if not levels.ndim and numbers.size <= len(self.cells):
            return np.asarray(measure(numbers, levels), dtype=float)[self.cells]
        at = levels.ravel()[self.rows] if levels.ndim else levels
        return np.asarray(measure(numbers[self.cells], at), dtype=float)


def _row_sums(rows: Indices, numbers: FuzzyArray, factors: Floats, size: int) -> FuzzyArray:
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


def _flat(values: Any, shape: tuple[int, ...]) -> Floats:
    dense = values.toarray() if hasattr(values, "toarray") else values
    return np.broadcast_to(np.asarray(dense, dtype=float), shape).ravel()
