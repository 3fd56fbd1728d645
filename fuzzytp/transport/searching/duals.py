"""Certificates from a linear program, for tasks that blending flows does not serve."""

from typing import Any

import attrs
import cvxpy as cp
import numpy as np
from scipy import sparse

from fuzzytp.core.outcome import Certificate
from fuzzytp.errors import SolverError
from fuzzytp.flow.blending.aims import Aim
from fuzzytp.model import PlanVariable, solve_program
from fuzzytp.model.programs.compiled import compile_program
from fuzzytp.support.frozen import Floats
from fuzzytp.transport.network.ship import own_constraints
from fuzzytp.transport.searching.ledger import Ledger
from fuzzytp.transport.searching.programs import stated
from fuzzytp.transport.task import TransportTask


def linear_rows(task: TransportTask) -> tuple[Any, Any, Floats]:
    """The user's own constraints as ``matrix @ shipped + further @ others <= most``.

    The others are the user's further variables, and those that ``abs`` or ``max`` stand for. Curved
    rows and integrality are left out, which can only weaken a bound.
    """
    shipped = cp.Variable(len(task.routes), bounds=[0, None])
    problem = cp.Problem(cp.Minimize(cp.sum(shipped)), own_constraints(task.problem, shipped))
    program = compile_program(problem, "HIGHS" if problem.is_lp() else None)
    own, others = np.flatnonzero(program.costs), np.flatnonzero(program.costs == 0)
    rows, cones = program.matrix.tocsr(), program.cones
    unit = sparse.eye_array(len(program.costs), format="csr")[others]
    matrices, ceilings = zip(
        (-rows[: cones.linear], program.constants[: cones.linear]),
        (rows[: cones.equalities], -program.constants[: cones.equalities]),
        (unit, program.upper[others]),
        (-unit, -program.lower[others]),
        strict=True,
    )
    finite = np.flatnonzero(np.isfinite(most := np.concatenate(ceilings)))
    matrix = sparse.vstack(matrices, format="csr")[finite]
    return matrix[:, own], matrix[:, others], most[finite]


def certificates(ledger: Ledger, aim: Aim) -> list[Certificate]:
    """The dual prices of an aim's linear program: at its optimum, or else its least violation."""
    task = ledger.task
    plan = PlanVariable(task.routes, attrs.evolve(task.limits, axes=task.limits.axes[:2]))
    matrix, further, most = linear_rows(task)
    capacities = task.limits.axes[2].upper if len(task.limits.axes) > 2 else np.zeros(0)
    if len(capacities):
        matrix = sparse.vstack([task.routes.incidence(2), matrix])
        further = sparse.vstack([sparse.csr_array((len(capacities), further.shape[1])), further])
        most = np.append(capacities, most)
    loads = matrix @ plan.shipped if len(most) else 0
    if further.shape[1]:
        loads += further @ cp.Variable(further.shape[1])
    totals = [costs @ plan.shipped for costs in ledger.costs]
    # Each row may be broken in proportion to its own coefficients.
    steps = abs(matrix).max(axis=1).toarray().ravel() if len(most) else most
    strides = np.abs(ledger.costs).max(axis=1)[aim.tables]
    for elastic in (False, True):
        violation = cp.Variable(bounds=[0, None if elastic else 0])
        objective, rows = stated(aim, totals, (strides + (strides == 0)) * violation)
        linking = [loads - (steps + (steps == 0)) * violation <= most] if len(most) else []
        program = cp.Problem(
            cp.Minimize(violation if elastic else objective), plan.constraints + rows + linking
        )
        try:
            if solve_program(program, time_limit=task.time_left()).value is None:
                continue
        except SolverError:
            continue
        duals = np.maximum([float(row.dual_value) for row in rows], 0)
        weights = np.bincount(aim.tables, duals, len(totals)) + (not elastic) * aim.weights
        prices = np.maximum(linking[0].dual_value, 0) if linking else most
        named = dict(zip(ledger.names, weights.tolist(), strict=True))
        return [Certificate(named, *np.split(prices, [len(capacities)]))]
    return [Certificate({})]
