"""A transport plan as a cvxpy variable, and the way back from a solver's point to an exact plan."""

import math
from typing import Any

import attrs
import cvxpy as cp
import numpy as np

from fuzzytp.errors import SolverError
from fuzzytp.flow import Bounds, Limits, Routes, Shipments
from fuzzytp.model.programs.solving import solve_program
from fuzzytp.support.frozen import Floats

# An interior-point solver leaves up to this share of a total on routes that should be empty.
_DUST = 1e-7
_ROUNDING = 1e-13
_FAR = 1e6


class PlanVariable:
    """The quantities on a transport problem's routes, for a solver plugin's own cvxpy program.

    Args:
        routes: The open routes, at least one.
        limits: The bounds on the plan's totals, routes and hubs.
        integer: Ship whole units only. The limits must be whole too, as a task's then are.

    Attributes:
        shipped: The non-negative cvxpy vector, with an entry for each route.
        constraints: The limits, as cvxpy constraints.
    """

    # Solvers' tolerances are absolute. They suit totals of about this size.
    _typical_total = 2.0**7

    def __init__(self, routes: Routes, limits: Limits, *, integer: bool = False) -> None:
        self._routes, self._limits, self._integer = routes, _reachable(limits), integer
        self._unit = 1.0 if integer else _unit(self._limits) / self._typical_total
        self._variable = cp.Variable(len(routes), bounds=[0, None], integer=integer)
        self.shipped: Any = self._variable if self._unit == 1 else self._unit * self._variable
        scaled = self._limits._in_units(self._unit)
        self.constraints: list[Any] = scaled.constraints(routes, self._variable)

    def shipments(self) -> Shipments:
        """The solver's point as a plan that keeps to the limits up to rounding.

        A point that is off by the solver's tolerance is moved as little as will mend it. Raises
        `SolverError` if that cannot be done.
        """
        return self._exact(np.zeros(len(self._routes), dtype=bool))

    def _exact(self, closed: Any) -> Shipments:
        point = np.maximum(np.asarray(self.shipped.value, dtype=np.float64), 0)
        if self._integer:
            return Shipments.from_vector(np.rint(point))
        most = np.minimum(self._ceilings(), self._moved() or point.max())
        shares = np.divide(point, most, out=np.zeros_like(point), where=most > 0)
        whole = np.isclose(point, np.rint(point), rtol=10 * _ROUNDING, atol=0)
        point[(shares < _DUST) & ~whole] = 0
        if (whole | (point == 0)).all():
            point = np.rint(point)
        stated = self._limits.route_bounds
        box = Bounds(self._least(), np.where(closed, 0, stated.upper if stated else np.inf))
        # One round leaves a ten-millionth of the largest miss, which can matter to a small total.
        for _ in range(4):
            point = point.clip(box.lower, box.upper)
            room = self._room(point, _ROUNDING)
            miss = max(max(each.lower.max(), -each.upper.min()) for _, each in room)
            if miss <= 0:
                return Shipments.from_vector(point)
            point = self._mended(point, box, miss, shares)
        raise SolverError("the solver's plan misses the limits, and cannot be mended")

    def _ceilings(self) -> Floats:
        """The least of the limits at each route's ends, and on the route itself."""
        ends = zip(self._limits._gross, self._routes.coordinates(), strict=True)
        most: Floats = np.min([bounds.upper[positions] for bounds, positions in ends], axis=0)
        stated = self._limits.route_bounds
        return most if stated is None else np.minimum(most, stated.upper)

    def _least(self) -> Floats:
        stated = self._limits.route_bounds
        return np.zeros(len(self._routes)) if stated is None else stated.lower

    def _moved(self) -> float:
        """The most that can go from sources to destinations."""
        return min(float(bounds.upper.sum()) for bounds in self._limits.axes[:2])

    def _room(self, point: Floats, rounding: float) -> list[tuple[Any, Bounds]]:
        """Each matrix that sums a plan, with the least and the most that its sums may change."""
        room = []
        for axis, bounds in enumerate(self._limits._gross):
            sums = self._routes.incidence(axis)
            total = sums @ point
            lower, upper = bounds.lower * (1 - rounding), bounds.upper * (1 + rounding)
            room.append((sums, Bounds(lower - total, upper - total)))
        if (hubs := self._limits.hubs) is not None:
            sent, received, net = room[0][0][hubs.rows], room[1][0][hubs.columns], self._limits._net
            balance, slack = (sent - received) @ point, rounding * ((sent + received) @ point)
            change = Bounds(net.lower - slack - balance, net.upper + slack - balance)
            room.append((sent - received, change))
        return room

    def _mended(self, point: Floats, box: Bounds, miss: float, shares: Floats) -> Floats:
        """The least change, in units of the miss so that the solver's tolerance shrinks with it."""
        added = cp.Variable(len(point), bounds=[0, np.minimum((box.upper - point) / miss, _FAR)])
        taken = cp.Variable(len(point), bounds=[0, np.minimum((point - box.lower) / miss, _FAR)])
        constraints = []
        for sums, bounds in self._room(point, _ROUNDING / 2):
            change = sums @ (added - taken)
            constraints += [
                change >= np.maximum(bounds.lower / miss, -_FAR),
                change <= np.minimum(bounds.upper / miss, _FAR),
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
    ends = 2 if limits.hubs else None
    required = max(math.fsum(bounds.lower) for bounds in limits.axes)
    movable = max(required, min(math.fsum(bounds.upper) for bounds in limits.axes[:ends]))
    axes = []
    for axis, bounds in enumerate(limits.axes):
        # A conveyance may carry the same goods on every leg of their way.
        upper = bounds.upper if limits.hubs and axis == 2 else np.minimum(bounds.upper, 2 * movable)
        held = math.fsum(upper)
        stretch = required / held if 0 < held < required <= held + limits.noise else 1
        # Ceilings that leave nothing to spare are floors too, which a solver is slow to notice.
        tight = held == required and not limits.noise and not (limits.hubs and axis == 2)
        axes.append(Bounds(upper if tight else bounds.lower, upper * stretch))
    return attrs.evolve(limits, axes=tuple(axes))


def _unit(limits: Limits) -> float:
    """A power of two in the middle of the totals."""
    totals = np.concatenate([bounds.lower for bounds in limits.axes])
    if not totals.any():
        totals = np.concatenate([bounds.upper for bounds in limits.axes])
    sizes = np.log2(totals[totals > 0])
    return 2.0 ** round((sizes.min() + sizes.max()) / 2) if len(sizes) else 1.0
