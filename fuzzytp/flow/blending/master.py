"""The small linear program that blends plans, solved in whole numbers and so without tolerance.

Its rows mix prohibitive costs with ordinary ones, and its columns grow ever more alike, which is
where a floating-point simplex stalls. Here the basis's inverse is kept as integers over one
denominator (Edmonds), and a pivot on a dozen rows takes a fraction of a millisecond.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from fuzzytp.support.frozen import Floats

# What it costs to leave the blend incomplete: more than any product of two floats can repay.
_PENALTY = 1 << 2200
_INCOMPLETE = -1


class Master:
    """Minimises the cost of shares that sum to 1, while each row stays within its limit.

    Args:
        limits: The most for each row.
        allowances: The positive amounts by which rounding may pass the limits.
        reliefs: A column for each variable that costs 1, and takes that column off the rows.
    """

    def __init__(self, limits: Floats, allowances: Floats, reliefs: Floats) -> None:
        count = len(limits)
        self._limits = [Fraction(limit) for limit in limits.tolist()]
        self._sides, self._unit = _whole([*allowances.tolist(), 1])
        self._columns: Any = np.zeros((0, count + 2), dtype=object)
        self._scales: list[int] = []
        for slack in np.eye(count).tolist():
            self._append([*slack, 0, 0])
        for relief in (-reliefs).T.tolist():
            self._append([*relief, 0, 1])
        self._first_plan = len(self._scales)
        self._basis = [*range(count), _INCOMPLETE]
        self._inverse: Any = np.eye(count + 1, dtype=np.int64).astype(object)
        self._denominator = 1

    @property
    def complete(self) -> bool:
        """Whether some blend of the plans keeps the limits."""
        return _INCOMPLETE not in self._basis

    def add(self, rows: Floats, cost: float) -> None:
        """Take one more plan, by what it puts on each row, and pivot to the optimum."""
        excess = [Fraction(row) - limit for row, limit in zip(rows, self._limits, strict=True)]
        self._append([*excess, 1, cost])
        while True:
            reduced = self._columns @ np.append(-self._duals(), self._denominator)
            gains = [each // scale for each, scale in zip(reduced, self._scales, strict=True)]
            if not gains or min(gains) >= 0:
                return
            self._pivot(gains.index(min(gains)))

    def prices(self) -> Floats:
        """What each row weighs beside the cost, or while incomplete, beside the others."""
        duals = [-dual for dual in self._duals()[:-1]]
        unit = self._denominator if self.complete else max([1, *duals])
        return np.array([dual / unit for dual in duals])

    def shares(self, *, allowing: bool) -> dict[int, Fraction]:
        """The plans in the blend. Without the allowances a share may be a trace below zero."""
        values = self._inverse @ self._sides if allowing else self._inverse[:, -1] * self._unit
        unit = self._denominator * self._unit
        return {
            column - self._first_plan: Fraction(value * self._scales[column], unit)
            for column, value in zip(self._basis, values, strict=True)
            if column >= self._first_plan
        }

    def _append(self, column: Sequence[float | Fraction]) -> None:
        entries, scale = _whole(column)
        self._columns = np.vstack([self._columns, entries])
        self._scales.append(scale)

    def _duals(self) -> Any:
        costs = [_PENALTY if at == _INCOMPLETE else self._columns[at, -1] for at in self._basis]
        return np.array(costs, dtype=object) @ self._inverse

    def _pivot(self, entering: int) -> None:
        inverse = self._inverse
        change = inverse @ self._columns[entering, :-1]
        # Ties for the leaving row are broken lexicographically, which rules out cycling.
        rows = [row for row, entry in enumerate(change) if entry > 0]
        for values in (inverse @ self._sides, *inverse.T):
            ratios = [Fraction(values[row], change[row]) for row in rows]
            least = min(ratios)
            rows = [row for row, ratio in zip(rows, ratios, strict=True) if ratio == least]
            if len(rows) == 1:
                break
        (row,) = rows
        self._inverse = (
            change[row] * inverse - np.outer(change, inverse[row])
        ) // self._denominator
        self._inverse[row] = inverse[row]
        self._denominator, self._basis[row] = change[row], entering


def _whole(values: Sequence[float | Fraction]) -> tuple[Any, int]:
    """The values times the least number that makes them all whole, and that number."""
    ratios = [value.as_integer_ratio() for value in values]
    scale = math.lcm(*(below for _, below in ratios))
    return np.array([above * (scale // below) for above, below in ratios], dtype=object), scale
