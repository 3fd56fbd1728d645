"""Factors that bring a program within reach of a solver's tolerances.

Interior-point and first-order solvers want every number near 1. A simplex solver is exact but for
its absolute tolerances, which larger numbers make finer. Powers of two lose no digits.
"""

from typing import Any

import attrs
import numpy as np
from scipy import sparse

from fuzzytp.model.programs.compiled import Program
from fuzzytp.support.frozen import Floats

_LARGEST = 26  # round-off at 2**26 is a tenth of the feasibility tolerance
_SMALLEST = -10
_TYPICAL_COST = 8
_PASSES = 4


@attrs.frozen(eq=False)
class Scaling:
    """The solver's rows are `rows` @ ours, its variables ours / `columns`, its objective `cost`
    times ours. With an `origin`, the variables are measured from there."""

    rows: Any
    columns: Floats
    cost: float
    origin: Floats | None = None


def balanced(program: Program, units: Floats, height: float = 1.0) -> Scaling:
    """Make the rows and the objective about `height`, and so the variables when at their units."""
    terms = np.abs(program.costs) * units + program.quadratic.diagonal() * units**2
    cost = np.exp2(-np.round(np.log2(terms.max() or 1))) * height**2
    rows = np.log2(height) - _row_sizes(program, units)
    return Scaling(_row_matrix(program, rows), units / height, float(cost))


def near(program: Program, point: Floats, least: Floats) -> Floats:
    """Units that suit a point: its own sizes, or the `least` ones where it is about zero."""
    size = np.abs(program.costs) @ np.abs(point) + point @ (program.quadratic @ point)
    if size > 0:
        # A variable that is kept at zero by its price must not set the objective's scale.
        dear = np.maximum(np.abs(program.costs), np.sqrt(size * program.quadratic.diagonal()))
        least = np.clip(size / dear, 1e-9 * least, least)
    return np.asarray(np.exp2(np.round(np.log2(np.maximum(np.abs(point), least)))))


def tight(program: Program, units: Floats) -> Scaling:
    """Start from the units, and scale up what a simplex solver would overlook.

    HiGHS drops coefficients below 1e-9 and overlooks reduced costs below 1e-7, and a membership
    over a range of billions produces both. Scaling a row down would loosen its tolerance, so it
    comes down only with its variables' units, or when its round-off exceeds the tolerance anyway.
    Integers keep their unit.
    """
    row, column, sizes = program.entries
    count, linear = len(program.constants), program.cones.linear
    start = np.log2(units)
    start[program.integers] = 0
    sizes, limits = sizes + start[column], np.log2(np.maximum(program.limits, 1e-300))
    counts = np.maximum(np.bincount(row, minlength=count), 1)
    # A bound follows its variable's unit.
    coupling = ~program.lone[row]
    grown = np.zeros(count)
    if start.max() > 0:
        np.maximum.at(grown, row, start[column])
    curved = -_row_sizes(program, program.units)[linear:] if linear < count else 0

    rows, columns = np.zeros(count), np.zeros(len(units))
    for _ in range(_PASSES):
        scaled = sizes + columns[column]
        typical = np.bincount(row, scaled, count) / counts
        largest = limits.copy()
        np.maximum.at(largest, row, scaled)
        wanted = np.maximum(-typical, -grown)
        rows = np.round(np.maximum(np.minimum(wanted, _LARGEST - largest), _SMALLEST - typical))
        rows[linear:] = curved

        least = np.full(len(units), np.inf)
        np.minimum.at(least, column, np.where(coupling, sizes + rows[row], np.inf))
        least[program.integers] = 0
        settled, columns = columns, -np.floor(np.maximum(np.nan_to_num(least, posinf=0), 0))
        if np.array_equal(settled, columns):
            break
    units = np.exp2(start + columns)
    terms = np.r_[program.costs * units, program.quadratic.diagonal() * units**2]
    return Scaling(_row_matrix(program, rows), units, _cost_factor(terms))


def _cost_factor(costs: Floats) -> float:
    sizes = np.log2(np.abs(costs[costs != 0]))
    if not sizes.size:
        return 1.0
    wanted = min(max(_TYPICAL_COST - sizes.mean(), 0), _LARGEST - sizes.max())
    # A few huge penalties must not push the ordinary costs under the tolerance.
    return float(np.exp2(np.round(max(wanted, min(0, -sizes.min())))))


def _row_sizes(program: Program, units: Floats) -> Floats:
    """Each row's exponent with the variables at their units, as nearly as its cone allows."""
    cones, sizes = program.cones, program.absolute @ units + program.limits
    own = np.round(np.log2(np.where(sizes > 0, sizes, 1)))
    weights, rows, heads = cones.ties
    tied = np.bincount(rows, weights * own[heads], len(own))
    excess = np.zeros(len(own))
    np.maximum.at(excess, cones.block, np.where(sizes > 0, own - tied, 0))
    excess[cones.block[cones.exponential[0]]] = 0  # the first row is a logarithm
    return np.asarray(tied + excess[cones.block])


def _row_matrix(program: Program, exponents: Floats) -> Any:
    cones, factors = program.cones, np.exp2(exponents)
    x, y, z = cones.exponential
    every = np.arange(len(factors))
    # Scaling z alone in y·exp(x/y) ≤ z adds a multiple of y to x.
    values = np.r_[factors, factors[y] * np.log(factors[z] / factors[y])]
    rows = sparse.csc_array((values, (np.r_[every, x], np.r_[every, y])), (len(every),) * 2)
    return cones.turning(0.5) @ rows if cones.turned.size else rows
