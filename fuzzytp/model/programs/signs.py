"""What signs and bounds prove about curves that have no ray and no certificate.

log x rises without end and exp x never reaches 0, but both too faintly for a solver to tell.
"""

from typing import Any

import numpy as np

from fuzzytp.model.programs.compiled import Program
from fuzzytp.model.programs.evidence import ROUND_OFF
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
    (row, column, _), count = program.entries, len(fixed)
    # An equality is two inequalities.
    twice, slope = row < cones.equalities, program.matrix.data
    row, column = np.r_[row, row[twice] + count], np.r_[column, column[twice]]
    slope, linear = np.r_[slope, -slope[twice]], (row < cones.linear) | (row >= count)
    constants = np.r_[program.constants, -program.constants[: cones.equalities]]
    lower, upper = (ends.copy() for ends in program.box)
    for _ in range(_PASSES):
        ends = np.where(slope > 0, upper[column], lower[column])
        free, most = np.isinf(ends), np.where(np.isinf(ends), 0, slope * ends)
        total, frees = (np.bincount(row, each, len(constants)) for each in (most, free))
        total += constants
        if np.any(strict & ((frees == 0) & (total <= 0))[:count]):
            return True
        limits = (most - total[row] - ROUND_OFF * np.abs(most)) / slope
        known = linear & (frees[row] == free)
        np.maximum.at(lower, column, np.where(known & (slope > 0), limits, -np.inf))
        np.minimum.at(upper, column, np.where(known & (slope < 0), limits, np.inf))
    return False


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
