"""A transport plan as a cvxpy variable, and the way back from a solver's point to an exact plan."""

import math
from typing import Any

import cvxpy as cp
import numpy as np

from fuzzytp.errors import SolverError
from fuzzytp.flow import Bounds, Limits, Routes, Shipments
from fuzzytp.model.program import solve_program
from fuzzytp.support.frozen import Floats

# Solvers' tolerances are absolute. They suit totals of about this size.
_TYPICAL_TOTAL = 2.0**7
# An interior-point solver leaves up to this share of a total on routes that should be empty.
_DUST = 1e-7
_ROUNDING = 1e-13
_FAR = 1e6


class PlanVariable:
    """The quantities on a transport problem's routes, for a solver plugin's own cvxpy program.

    Args:
        routes: The open routes, at least one.
        limits: The bounds on the plan's totals.
        integer: Ship whole units only. The limits must be whole too, as a task's then are.

    Attributes:
        shipped: The non-negative cvxpy vector, with an entry for each route.
        constraints: The limits, as cvxpy constraints.
    """

    def __init__(self, routes: Routes, limits: Limits, *, integer: bool = False) -> None:
        self._routes, self._limits, self._integer = routes, _reachable(limits), integer
        unit = 1.0 if integer else _unit(self._limits)
        axes = tuple(Bounds(each.lower / unit, each.upper / unit) for each in self._limits.axes)
        variable = cp.Variable(len(routes), bounds=[0, None], integer=integer)
        self.shipped: Any = variable if unit == 1 else unit * variable
        self.constraints: list[Any] = Limits(axes).constraints(routes, variable)

    def shipments(self) -> Shipments:
        """The solver's point as a plan that keeps to the limits up to rounding.

        A point that is off by the solver's tolerance is moved as little as will mend it. Raises
        `SolverError` if that cannot be done.
        """
        point = np.maximum(np.asarray(self.shipped.value, dtype=np.float64), 0)
        if self._integer:
            return Shipments.from_vector(np.rint(point))
        ends = zip(self._limits.axes, self._routes.coordinates(), strict=True)
        most = np.min([bounds.upper[positions] for bounds, positions in ends], axis=0)
        shares = np.divide(point, most, out=np.zeros_like(point), where=most > 0)
        point[shares < _DUST] = 0
        # One round leaves a ten-millionth of the largest miss, which can matter to a small total.
        for _ in range(4):
            room = self._room(point)
            miss = max(max(each.lower.max(), -each.upper.min()) for each in room)
            if miss <= 0:
                return Shipments.from_vector(point)
            point = self._mended(point, room, miss, shares)
        raise SolverError("the solver's plan misses the limits, and cannot be mended")

    def _room(self, point: Floats) -> list[Bounds]:
        """The least and the most by which each total may change, allowing for rounding."""
        totals = Shipments.from_vector(point).totals(self._routes)
        return [
            Bounds(bounds.lower * (1 - _ROUNDING) - total, bounds.upper * (1 + _ROUNDING) - total)
            for bounds, total in zip(self._limits.axes, totals, strict=True)
        ]

    def _mended(self, point: Floats, room: list[Bounds], miss: float, shares: Floats) -> Floats:
        """The least change, in units of the miss so that the solver's tolerance shrinks with it."""
        added = cp.Variable(len(point), bounds=[0, None])
        taken = cp.Variable(len(point), bounds=[0, np.minimum(point / miss, _FAR)])
        constraints = []
        for axis, (bounds, limit) in enumerate(zip(room, self._limits.axes, strict=True)):
            change = self._routes.incidence(axis) @ (added - taken)
            inward = limit.upper * _ROUNDING / 2
            constraints += [
                change
                >= np.maximum(bounds.lower + limit.lower * _ROUNDING / 2, -_FAR * miss) / miss,
                change <= np.minimum(bounds.upper - inward, _FAR * miss) / miss,
            ]
        # The less that the solver put on a route, the worse that route is likely to be.
        reluctance = 1 - np.log2(np.clip(shares, 1e-300, 1))
        program = cp.Problem(cp.Minimize(reluctance @ added + cp.sum(taken)), constraints)
        if solve_program(program).value is None:
            raise SolverError(
                f"the solver's plan misses the limits by {miss:.3g}, and no plan is near it: "
                "the problem is infeasible by less than the solver's tolerance"
            )
        mended: Floats = np.maximum(point + miss * (added.value - taken.value), 0)
        return mended


def _reachable(limits: Limits) -> Limits:
    """The same limits without endless ceilings, or ceilings that are short by the data's noise."""
    required = max(math.fsum(bounds.lower) for bounds in limits.axes)
    movable = max(required, min(math.fsum(bounds.upper) for bounds in limits.axes))
    axes = []
    for bounds in limits.axes:
        upper = np.minimum(bounds.upper, 2 * movable)
        held = math.fsum(upper)
        stretch = required / held if 0 < held < required <= held + limits.noise else 1
        axes.append(Bounds(bounds.lower, upper * stretch))
    return Limits(tuple(axes), limits.noise)


def _unit(limits: Limits) -> float:
    """A power of two that centres the totals on a size that suits solvers."""
    totals = np.concatenate([bounds.lower for bounds in limits.axes])
    if not totals.any():
        totals = np.concatenate([bounds.upper for bounds in limits.axes])
    sizes = np.log2(totals[totals > 0])
    return 2.0 ** round((sizes.min() + sizes.max()) / 2) / _TYPICAL_TOTAL if len(sizes) else 1.0
