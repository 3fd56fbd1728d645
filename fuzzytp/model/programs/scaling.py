"""Powers of two that bring a program within reach of a solver's absolute tolerances.

HiGHS drops coefficients below 1e-9 and overlooks reduced costs below 1e-7, and a membership
over a range of billions produces both. Scaling a row or a variable down would loosen its
tolerance, so they are scaled up, and a row comes down only when its round-off exceeds the
tolerance anyway. The work is done on exponents, and powers of two lose no digits.
"""

from typing import Any

import attrs
import numpy as np

from fuzzytp.support.frozen import Floats

_LARGEST = 26  # round-off at 2**26 is a tenth of the feasibility tolerance
_SMALLEST = -10
_TYPICAL_COST = 8
_PASSES = 4


@attrs.frozen(eq=False)
class Scaling:
    """The solver sees `rows * A * columns`, `rows * b` and `cost * c * columns`."""

    rows: Floats
    columns: Floats
    cost: float


def scaling(
    matrix: Any, limits: Floats, costs: Floats, integers: list[int], linear_rows: int
) -> Scaling:
    """Factors for a sparse matrix, its right-hand side and its costs.

    Integer columns keep their unit, and so do the rows of cones, which follow the linear ones.
    """
    entries = matrix.tocoo()
    present = entries.data != 0
    row, column = entries.row[present], entries.col[present]
    sizes = np.log2(np.abs(entries.data[present]))
    limit_sizes = np.log2(np.maximum(np.abs(np.nan_to_num(limits, posinf=0, neginf=0)), 1e-300))
    counts = np.maximum(np.bincount(row, minlength=len(limits)), 1)
    # A row with one entry is a bound, and follows its variable's unit.
    coupling = (counts[row] > 1) | (row >= linear_rows)

    rows, columns = np.zeros(len(limits)), np.zeros(len(costs))
    for _ in range(_PASSES):
        scaled = sizes + columns[column]
        typical = np.bincount(row, scaled, len(limits)) / counts
        largest = limit_sizes.copy()
        np.maximum.at(largest, row, scaled)
        wanted = np.maximum(-typical, 0)
        rows = np.round(np.maximum(np.minimum(wanted, _LARGEST - largest), _SMALLEST - typical))
        rows[linear_rows:] = 0

        least = np.full(len(costs), np.inf)
        np.minimum.at(least, column[coupling], (sizes + rows[row])[coupling])
        least[integers] = 0
        settled, columns = columns, -np.floor(np.maximum(np.nan_to_num(least, posinf=0), 0))
        if np.array_equal(settled, columns):
            break
    return Scaling(np.exp2(rows), np.exp2(columns), _cost_factor(costs * np.exp2(columns)))


def _cost_factor(costs: Floats) -> float:
    sizes = np.log2(np.abs(costs[costs != 0]))
    if not sizes.size:
        return 1.0
    wanted = min(max(_TYPICAL_COST - sizes.mean(), 0), _LARGEST - sizes.max())
    # A few huge penalties must not push the ordinary costs under the tolerance.
    return float(np.exp2(np.round(max(wanted, min(0, -sizes.min())))))
