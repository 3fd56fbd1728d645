"""What signs and bounds prove about curves that have no ray and no certificate.

log x rises without end and exp x never reaches 0, but both too faintly for a solver to tell.
"""

from typing import Any

import numpy as np

from fuzzytp.model.programs.compiled import Program
from fuzzytp.model.programs.proofs.evidence import FAINT, ROUND_OFF, usable_prices
from fuzzytp.support.frozen import Floats

# How many rows deep an argument may go.
_PASSES = 8


def is_shut(program: Program) -> bool:
    """Whether the linear rows leave nothing above 0 to a cone's row that must be positive."""
    cones, fixed, (_, y, z) = program.cones, _fixed(program), program.cones.exponential
    strict = _heads(program) & _in_block(program, (cones.power == 0) & (fixed != 0))
    strict[z] = fixed[y] > 0
    if not strict.any():
        return False
    (row, column, _), slope = program.entries, program.matrix.data
    lower, upper = _implied_bounds(program)
    most = np.bincount(row, slope * np.where(slope > 0, upper[column], lower[column]), len(fixed))
    return bool(np.any(strict & (most + program.constants <= 0)))


def is_endless(program: Program) -> bool:
    """Whether some variable gains for ever, if the program has a point.

    A variable without a cost that can move for ever, harming no row, frees the rows that it helps.
    That may let another variable move.
    """
    cones, (row, column, _), (x, y, z) = program.cones, program.entries, program.cones.exponential
    heads, positive = _heads(program), _fixed(program) > 0
    index, size = np.arange(len(heads)), len(program.costs)
    equal, linear = index < cones.equalities, index < cones.linear
    # For each way, the rows that may move that way without limit.
    may = {1: heads | (linear & ~equal), -1: np.isposinf(program.constants) & ~equal}
    may[1][z] = may[-1][x] = True
    lifted = {way: np.zeros(len(index), bool) for way in may}
    for _ in range(_PASSES):
        for way, end in zip((-1, 1), program.box, strict=True):
            rises = way * program.matrix.data > 0
            harms = ~np.where(rises, may[1][row], may[-1][row])
            harmed = np.bincount(column, harms, size)
            loose = np.isinf(end) & (program.quadratic.diagonal() == 0)
            if np.any(loose & (harmed == 0) & (way * program.costs < 0)):
                return True
            # One that harms nothing but one equality is its slack.
            slack = (harmed[column] == 1) & harms & equal[row]
            moves = (loose & (program.costs == 0))[column] & ((harmed[column] == 0) | slack)
            lifted[1][row[moves & rises]] = lifted[-1][row[moves & ~rises]] = True
        opened = _in_block(program, heads & lifted[1])
        opened &= ~_in_block(program, heads & ~lifted[1] & ~positive)
        opened[x] = lifted[1][z] & positive[y]
        for way in may:
            may[way] |= (opened & ~heads) | (linear & lifted[-way])
    return False


def may_be_endless(program: Program, point: Floats, prices: Floats | None) -> bool:
    """Whether the prices leave a cost unmet in a direction without a bound, however small it is.

    Prices that push a variable that way unopposed prove nothing, so they are dropped first.
    """
    cones, (row, column, _), (x, _, z) = program.cones, program.entries, program.cones.exponential
    prices, heads = usable_prices(program, prices), _heads(program)
    costs, bounds = program.costs + program.quadratic @ point, None
    for _ in range(_PASSES):
        reduced = costs - program.matrix.T @ prices
        loose = np.abs(reduced) > FAINT * (np.abs(costs) + program.absolute.T @ np.abs(prices))
        loose &= np.isinf(np.where(reduced > 0, *program.box)) & (program.quadratic.diagonal() == 0)
        if loose.any():
            bounds = bounds or _implied_bounds(program)
            loose &= np.isinf(np.where(reduced > 0, *bounds))
        if not loose.any() or np.any(loose & (costs != 0)):
            break
        dropped = np.bincount(row, loose[column], len(prices)) > 0
        dropped |= _in_block(program, dropped & heads) & (cones.power == 0)
        dropped[x] |= dropped[z]
        prices[dropped] = 0
    return bool(np.any(loose & (costs != 0)))


def _implied_bounds(program: Program) -> tuple[Floats, Floats]:
    """The variables' bounds, tightened by one row after another."""
    cones, (row, column, _), count = program.cones, program.entries, len(program.constants)
    # An equality is two inequalities, and no head of a cone is negative.
    twice, slope = row < cones.equalities, program.matrix.data
    once = twice | (cones.power[row] > 0)
    row, column = np.r_[row[once], row[twice] + count], np.r_[column[once], column[twice]]
    slope = np.r_[slope[once], -slope[twice]]
    constants = np.r_[program.constants, -program.constants]
    lower, upper = (ends.copy() for ends in program.box)
    for _ in range(_PASSES):
        ends = np.where(slope > 0, upper[column], lower[column])
        free, most = np.isinf(ends), np.where(np.isinf(ends), 0, slope * ends)
        total, known = np.bincount(row, most)[row], np.bincount(row, free)[row] == free
        limits = (most - total - constants[row] - ROUND_OFF * np.abs(most)) / slope
        np.maximum.at(lower, column, np.where(known & (slope > 0), limits, -np.inf))
        np.minimum.at(upper, column, np.where(known & (slope < 0), limits, np.inf))
    return lower, upper


def _fixed(program: Program) -> Floats:
    """The value of each row that is a constant, and 0 for the others."""
    varies = np.bincount(program.entries[0], minlength=len(program.constants)) > 0
    return np.where(varies, 0, program.constants)


def _heads(program: Program) -> Any:
    """Which rows are the heads of second-order and power cones."""
    cones = program.cones
    heads = cones.power > 0
    heads[: cones.linear] = heads[cones.exponential[1]] = False
    heads[[start for start, *_ in cones.semidefinite]] = False
    return heads


def _in_block(program: Program, marked: Any) -> Any:
    """Which rows share a cone with a marked one."""
    block = program.cones.block
    return np.bincount(block, marked, len(block))[block] > 0
