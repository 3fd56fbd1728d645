"""Choosing a cvxpy solver, and telling it about time and gaps in its own words."""

import functools
import importlib
from collections.abc import Callable
from typing import Any

import cvxpy as cp
from cvxpy.reductions.solvers.conic_solvers.pdlp_conif import PDLP

from fuzzytp.errors import InputError, unknown

Options = dict[str, Any]

_TIME_LIMIT: dict[str, Callable[[float], Options]] = {
    "CLARABEL": lambda seconds: {"time_limit": seconds},
    "CPLEX": lambda seconds: {"timelimit": seconds},
    "GLOP": lambda seconds: {"time_limit_sec": max(seconds, 0.001)},  # 0 ms means no limit
    "GUROBI": lambda seconds: {"TimeLimit": seconds},
    "HIGHS": lambda seconds: {"time_limit": seconds},
    "MOSEK": lambda seconds: {"MSK_DPAR_OPTIMIZER_MAX_TIME": seconds},
    "OSQP": lambda seconds: {"time_limit": seconds},
    "PDLP": lambda seconds: {"time_limit_sec": seconds},
    "SCIP": lambda seconds: {"limits/time": seconds},
    "SCIPY": lambda seconds: {"time_limit": seconds},
    "SCS": lambda seconds: {"time_limit_secs": seconds},
}
_GAP: dict[str, Callable[[float], Options]] = {
    "CPLEX": lambda gap: {"mip.tolerances.mipgap": gap, "mip.tolerances.absmipgap": 0.0},
    "GUROBI": lambda gap: {"MIPGap": gap, "MIPGapAbs": 0.0},
    "HIGHS": lambda gap: {"mip_rel_gap": gap, "mip_abs_gap": 0.0},
    "MOSEK": lambda gap: {"MSK_DPAR_MIO_TOL_REL_GAP": gap},
    "SCIP": lambda gap: {"limits/gap": gap},
    "SCIPY": lambda gap: {"mip_rel_gap": gap},
}
# A proof of six digits needs several more in the point and the prices.
_ACCURACY: dict[str, Options] = {
    "CLARABEL": dict.fromkeys(
        ["tol_feas", "tol_gap_abs", "tol_gap_rel", "tol_infeas_abs", "tol_infeas_rel"], 1e-11
    ),
    "CPLEX": {
        "barrier.convergetol": 1e-10,
        "barrier.qcpconvergetol": 1e-10,
        "mip.tolerances.integrality": 1e-9,
    },
    "GUROBI": {"BarConvTol": 1e-10, "BarQCPConvTol": 1e-10, "IntFeasTol": 1e-9},
    "HIGHS": {"qp_iteration_limit": 100_000},  # its active-set method can cycle
    "SCIP": {"numerics/feastol": 1e-7},
    "OSQP": {"eps_abs": 1e-9, "eps_rel": 1e-9, "max_iter": 200_000},
    "SCS": {"eps_abs": 1e-9, "eps_rel": 1e-9},
}
_BOUND: dict[str, Callable[[Any], Any]] = {
    "CPLEX": lambda answer: answer["model"].solution.MIP.get_best_objective(),
    "GUROBI": lambda answer: answer["model"].ObjBound,
    "HIGHS": lambda answer: (
        answer["info"].mip_dual_bound if answer["info"].mip_node_count >= 0 else None
    ),
    "SCIP": lambda answer: answer["model"].getDualbound(),
    "SCIPY": lambda answer: answer.get("mip_dual_bound"),
}
# What CPLEX, Gurobi and SCIP give for a bound while they have none is at least this.
_NO_BOUND = 1e20
_SIMPLEX = {*_GAP, "CBC", "COPT", "GLOP", "GLPK", "GLPK_MI", "XPRESS"}
_ERRORS = {"CPLEX": ("cplex.exceptions", "CplexError"), "GUROBI": ("gurobipy", "GurobiError")}
_NESTED_UNDER = {
    "CPLEX": "cplex_params",
    "MOSEK": "mosek_params",
    "SCIP": "scip_params",
    "SCIPY": "scipy_options",
}


class _Pdlp(PDLP):  # type: ignore[misc]
    """cvxpy's own interface fails on a vector's bounds, so this one takes them as rows."""

    BOUNDED_VARIABLES = False

    def name(self) -> str:
        return "PDLP without bounds"  # cvxpy refuses a name that it knows


def interface(solver: str | None) -> Any:
    """What to give cvxpy as its `solver`."""
    return _Pdlp() if solver == "PDLP" else solver


def name_of(interface: Any) -> str:
    return "PDLP" if isinstance(interface, _Pdlp) else str(interface.name())


@functools.cache
def _installed() -> tuple[str, ...]:
    return tuple(cp.installed_solvers())


def choose(problem: cp.Problem, solver: str | None) -> str | None:
    """The solver's name, or None to let cvxpy look for one that takes integer cones."""
    if solver is not None:
        if str(solver).upper() not in _installed():
            raise unknown("cvxpy solver (or one that is not installed)", solver, _installed())
        return solver.upper()
    # A finite set brings integer variables of its own.
    plain = [each for each in problem.constraints if not isinstance(each, cp.FiniteSet)]
    sets = len(plain) < len(problem.constraints)
    if (cp.Problem(problem.objective, plain) if sets else problem).is_lp():
        return "HIGHS"
    return None if sets or problem.is_mixed_integer() else "CLARABEL"


def takes_gap(solver: str) -> bool:
    """Whether we can set the gap at which this solver calls an integer program solved."""
    return solver in _GAP


def pivots(solver: str) -> bool:
    """Whether this solver ends a linear program at a vertex."""
    return solver in _SIMPLEX


def failures(solver: str) -> tuple[type[Exception], ...]:
    """The errors by which a solver gives up, such as at the size limit of a free edition."""
    if solver not in _ERRORS:
        return (cp.SolverError,)
    module, name = _ERRORS[solver]
    return cp.SolverError, getattr(importlib.import_module(module), name)


def bound(solver: str, answer: Any) -> float | None:
    """The bound in a solver's raw answer to an integer program. cvxpy does not pass it on."""
    missing: tuple[type[Exception], ...] = (AttributeError, *failures(solver))
    try:
        reached = _BOUND[solver](answer) if solver in _BOUND else None
    except missing:
        return None
    return float(reached) if reached is not None and abs(reached) < _NO_BOUND else None


def options(solver: str, seconds: float | None, gap: float | None) -> Options:
    """What to pass to a solver. The gap is None for a program without integers."""
    chosen = dict(_ACCURACY.get(solver, {}))
    if solver == "PDLP":
        from ortools.pdlp.solvers_pb2 import PrimalDualHybridGradientParams

        accuracy = {"eps_optimal_absolute": 1e-10, "eps_optimal_relative": 1e-10}
        criteria = {"simple_optimality_criteria": accuracy, "iteration_limit": 200_000}
        chosen["parameters_proto"] = PrimalDualHybridGradientParams(termination_criteria=criteria)
    if seconds is not None:
        if solver not in _TIME_LIMIT:
            raise InputError(f"a time limit cannot be passed to {solver}; choose another solver")
        chosen |= _TIME_LIMIT[solver](seconds)
    if gap is not None and takes_gap(solver):
        chosen |= _GAP[solver](gap)
    return {_NESTED_UNDER[solver]: chosen} if solver in _NESTED_UNDER else chosen
