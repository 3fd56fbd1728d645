"""Holds a plan to the constraints of the user's own."""

from typing import Any

import cvxpy as cp
import numpy as np

from fuzzytp.errors import PlanError
from fuzzytp.model import solve_program
from fuzzytp.support.frozen import Floats
from fuzzytp.support.wording import number
from fuzzytp.transport.network.ship import own_constraints
from fuzzytp.transport.problem import TransportProblem

# A constraint may miss by what a change of this share in each shipment explains.
_SHARE, _SHARE_IF_WHOLE = 1e-6, 1e-12
_DUST = 1e-13
_PROBES = 4


def require_own_constraints(problem: TransportProblem, carried: Floats) -> None:
    """Raise ``PlanError`` for the first that what each route carries does not keep."""
    shipped = cp.Variable(max(1, len(carried)), nonneg=True)
    carried = np.resize(carried, shipped.size)
    leeway = (_SHARE_IF_WHOLE if problem.integer else _SHARE) * carried + _DUST * carried.sum()
    with_others = []
    for count, constraint in enumerate(own_constraints(problem, shipped), start=1):
        if any(variable is not shipped for variable in constraint.variables()):
            with_others.append(constraint)
        elif miss := _miss(constraint, shipped, carried, leeway):
            raise PlanError(f"it breaks constraint number {count} of your own, by {number(miss)}")
    if with_others:
        near = [shipped >= carried - leeway, shipped <= carried + leeway]
        if solve_program(cp.Problem(cp.Minimize(0), [*with_others, *near])).value is None:
            raise PlanError("no values of the further variables in your own constraints suit it")


def _miss(constraint: Any, shipped: Any, carried: Floats, leeway: Floats) -> float:
    """By how much a constraint fails, or 0. Probing measures its terms in their own units."""

    def excess(point: Floats) -> Floats:
        shipped.value = point
        return np.asarray(constraint.expr.value, dtype=np.float64)

    steps = np.random.default_rng(0).random((_PROBES, len(carried))) * leeway
    with np.errstate(all="ignore"):
        here = excess(carried)
        allowed = np.max([np.abs(excess(carried + step) - here) for step in steps], axis=0)
        misses = np.abs(here) if isinstance(constraint, cp.constraints.Equality) else here
        kept = misses <= np.nan_to_num(allowed, posinf=0)
    return float(np.where(kept, 0, np.nan_to_num(misses, nan=np.inf, posinf=np.inf)).max(initial=0))
