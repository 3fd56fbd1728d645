"""Every whole-unit plan whose cost is within a margin of the least, as long as they are few.

With a slack for each ceiling, the plans are the whole, non-negative solutions of ``A x = b``. The
cost of one is the linear program's optimum plus its reduced costs, so a margin leaves each column
outside the optimal basis only a few values, and those settle the basic ones.
"""

from dataclasses import dataclass
from typing import Self

import cvxpy as cp
import numpy as np

from fuzzytp.model import solve_program
from fuzzytp.plugin import Feature, TransportTask
from fuzzytp_multiobjective.plans import Floats, Indices

# Beyond these sizes, integer programs are the quicker way.
_LARGEST_MATRIX = 500_000
_LARGEST_LIST = 8_000_000
_ROUNDING = 1e-7


@dataclass(frozen=True, slots=True, eq=False)
class Listing:
    """The columns are the routes and then the slacks.

    Attributes:
        ceilings: The most that each column can take.
        least: What no plan costs less than: its cost is this plus its reduced costs.
        relaxed: The linear program's optimum.
    """

    matrix: Floats
    amounts: Floats
    ceilings: Floats
    reduced: Floats
    least: float
    relaxed: Floats

    @classmethod
    def of(cls, task: TransportTask, costs: Floats) -> Self | None:
        """The listing under one cost per route, or ``None`` if the task is too large or late.

        It is ``None`` too if the task has more to it than totals.
        """
        if task.limits.is_network or task.features & {Feature.CHARGES, Feature.OWN_CONSTRAINTS}:
            return None
        routes, axes = task.routes, task.limits.axes
        if sum(routes.shape) * (len(routes) + sum(routes.shape)) > _LARGEST_MATRIX:
            return None
        lower = np.concatenate([bounds.lower for bounds in axes])
        required = max(bounds.lower.sum() for bounds in axes)
        amounts = np.minimum(np.concatenate([bounds.upper for bounds in axes]), required)
        sums = np.vstack([routes.incidence(axis).toarray() for axis in range(len(axes))])
        matrix = np.hstack([sums, np.eye(len(amounts))[:, lower < amounts]])
        costs = np.pad(costs, (0, matrix.shape[1] - len(costs)))
        x = cp.Variable(len(costs), bounds=[0, None])
        balance = matrix @ x == amounts
        program = cp.Problem(cp.Minimize(costs @ x), [balance])
        if solve_program(program, time_limit=task.time_left()).status != "optimal":
            return None
        prices = -balance.dual_value
        ceilings = np.where(matrix > 0, amounts[:, None], np.inf).min(axis=0)
        reduced = costs - prices @ matrix
        # Any prices will do, once the reduced costs that rounding made negative are allowed for.
        least = prices @ amounts + np.minimum(reduced, 0) @ ceilings
        return cls(matrix, amounts, ceilings, np.maximum(reduced, 0), float(least), x.value)

    def within(self, margin: float) -> tuple[Indices, Floats] | None:
        """Some columns, and a row of their values for each plan; ``None`` if there are too many.

        All plans that cost up to ``least + margin`` are there, and perhaps some dearer ones.
        """
        order = np.lexsort((-self.relaxed, np.where(self.relaxed > _ROUNDING, 0, self.reduced)))
        columns = order[((self.reduced <= margin) | (self.relaxed > _ROUNDING))[order]]
        matrix, reduced = self.matrix[:, columns], self.reduced[columns]
        basic = _independent(matrix)
        solved: Floats = np.linalg.pinv(matrix[:, basic]) @ np.column_stack([self.amounts, matrix])
        solved = np.where(np.abs(solved - np.rint(solved)) < _ROUNDING, np.rint(solved), solved)
        plans, moves = np.zeros((1, len(columns))), np.eye(len(columns))
        plans[0, basic] = solved[:, 0]
        moves[:, basic] -= solved[:, 1:].T

        # The dearest go first, which keeps the list short for longest.
        free = np.setdiff1d(np.arange(len(columns)), basic)[::-1]
        ceilings = self.ceilings[columns]
        for done, column in enumerate(free):
            later = free[done + 1 :]
            most = _affordable(margin, reduced[later], ceilings[later])
            relief = most @ np.maximum(moves[later], 0)
            left = margin - plans[:, free] @ reduced[free]
            units = _affordable(left, reduced[column], ceilings[column])
            longer = _extended(plans, moves[column], units, relief)
            if longer is None:
                return None
            plans = longer
        whole = np.rint(plans)
        return columns, whole[((np.abs(plans - whole) < 1e-4) & (whole >= 0)).all(axis=1)]


def _independent(matrix: Floats) -> list[int]:
    """The columns that are no combination of earlier ones."""
    chosen, span = [], np.zeros((len(matrix), 0))
    for at, column in enumerate(matrix.T):
        rest = column - span @ (column @ span)
        if (length := np.linalg.norm(rest)) > _ROUNDING:
            chosen.append(at)
            span = np.column_stack([span, rest / length])
    return chosen


def _affordable(margin: Floats | float, reduced: Floats, ceilings: Floats) -> Floats:
    """The whole units that a margin pays for."""
    with np.errstate(over="ignore"):
        units: Floats = np.minimum(ceilings, np.floor(margin / np.maximum(reduced, 1e-300)))
    return units


def _extended(plans: Floats, move: Floats, units: Floats, relief: Floats) -> Floats | None:
    """Each plan moved by up to its ``units``, in each way that ``relief`` keeps non-negative."""
    moved = np.flatnonzero(move)
    turning = -(plans[:, moved] + relief[moved] + 1e-4) / move[moved]
    first = np.ceil(turning[:, move[moved] > 0].max(axis=1, initial=0))
    last = np.minimum(units, np.floor(turning[:, move[moved] < 0].min(axis=1, initial=np.inf)))
    counts = np.maximum(last - first + 1, 0)
    if counts.sum() * plans.shape[1] > _LARGEST_LIST:
        return None
    counts = counts.astype(np.int64)
    steps = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts - first, counts)
    longer = np.repeat(plans, counts, axis=0)
    longer[:, moved] += steps[:, None] * move[moved]
    return longer
