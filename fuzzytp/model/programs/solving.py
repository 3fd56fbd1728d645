"""Solving one cvxpy problem, and saying no more than the solver proved."""

import math
import time
from numbers import Real
from typing import Any

import attrs
import cvxpy as cp
import numpy as np

from fuzzytp.core.status import Status
from fuzzytp.errors import InputError, SolverError
from fuzzytp.model.programs import running, solvers
from fuzzytp.support.frozen import with_later_fields

TOLERANCE = 1e-6


class UnboundedError(InputError):
    """The objective improves without end."""


@with_later_fields
@attrs.frozen
class ProgramResult:
    """What `solve_program` proved.

    `value` is the objective at the point found, and None without one. `bound` is a value that
    no point can beat. It is None, as is `gap`, where the solver gave none. The status rests on
    the cvxpy `solver` named, and holds to the relative `tolerance`.
    """

    status: Status
    value: float | None = None
    bound: float | None = None
    solver: str | None = attrs.field(default=None, eq=False, repr=False)
    tolerance: float = attrs.field(default=TOLERANCE, eq=False, repr=False)

    @property
    def gap(self) -> float | None:
        """The distance to the bound, as a share of the value (or as it is, if that is 0)."""
        if self.value is None or self.bound is None:
            return None
        return abs(self.value - self.bound) / (abs(self.value) or 1)


def solve_program(
    problem: cp.Problem,
    *,
    solver: str | None = None,
    time_limit: float | None = None,
    gap: float = 0.0,
) -> ProgramResult:
    """Solve a cvxpy problem, with a status that can be believed.

    `solver` names any installed cvxpy solver. By default HiGHS takes linear programs, integer or
    not, and Clarabel the rest. `time_limit` is in seconds; at zero or less the answer is
    `stopped`. `gap` is the relative gap within which an integer program counts as `optimal`.

    Afterwards the variables hold the point, with integers exactly whole, or None if there is no
    point. The constraints hold their duals, with cvxpy's signs.

    Raises `InputError` if the problem is unbounded, not convex or beyond the solver, and
    `SolverError` if the solver fails or its point breaks the constraints.
    """
    check_limits(time_limit, gap)
    deadline = None if time_limit is None else time.monotonic() + time_limit
    name = solvers.choose(problem, solver)
    result = ProgramResult(Status.STOPPED)
    try:
        if time_limit is None or time_limit > 0:
            result = attrs.evolve(_solve(problem, name, deadline, gap), solver=name)
    finally:
        if result.value is None:
            for variable in problem.variables():
                variable.value = None
    return result


def check_limits(time_limit: float | None, gap: float) -> None:
    """Refuse a time limit or a gap that is not a usable number."""
    if time_limit is not None and (not isinstance(time_limit, Real) or math.isnan(time_limit)):
        raise InputError(f"time_limit must be a number of seconds, not {time_limit!r}")
    if not (isinstance(gap, Real) and 0 <= gap < math.inf):
        raise InputError(f"gap must be a fraction of 0 or more, not {gap!r}")


def _solve(
    problem: cp.Problem, solver: str | None, deadline: float | None, gap: float
) -> ProgramResult:
    data, chain, inverse = _compile(problem, solver)
    solver, integer = solvers.name_of(chain.solver), problem.is_mixed_integer()
    seconds = None if deadline is None or deadline == math.inf else deadline - time.monotonic()
    if seconds is not None and seconds <= 0:
        return ProgramResult(Status.STOPPED)
    options = solvers.options(solver, seconds, gap if integer else None)
    run = running.run(data, chain, inverse, options)
    solution = run.solution

    if solution.status == cp.INFEASIBLE:
        problem.unpack(solution)
        return ProgramResult(Status.INFEASIBLE)
    if solution.status in (cp.UNBOUNDED, cp.settings.INFEASIBLE_OR_UNBOUNDED):
        return _infeasible_or_unbounded(problem, solver, deadline)

    sign = 1 if isinstance(problem.objective, cp.Minimize) else -1
    bound = None if run.bound is None else sign * run.bound
    if solution.status in cp.settings.SOLUTION_PRESENT and run.sound is not False:
        problem.unpack(solution)
        _round_integers(problem)
        if run.sound or _feasible(problem):
            proved = solution.status == cp.OPTIMAL and (not integer or solvers.takes_gap(solver))
            return _verdict(problem, proved, bound, gap if integer else 0)
    if solution.status == cp.USER_LIMIT or (deadline is not None and time.monotonic() >= deadline):
        return ProgramResult(Status.STOPPED, bound=bound)
    raise SolverError(
        f"{solver} gave neither a feasible point nor a proof that there is none (it said "
        f"{solution.status!r}); try another solver, or units that bring the numbers nearer to 1"
    )


def _compile(problem: cp.Problem, solver: str | None) -> tuple[Any, Any, Any]:
    if not problem.variables():
        raise InputError("the model has no variables")
    try:
        data, chain, inverse = problem.get_problem_data(solvers.interface(solver), solver_opts={})
    except cp.DCPError as error:
        raise InputError(f"the model is not convex by cvxpy's rules. {error}") from error
    except cp.SolverError as error:
        if solver is None:
            raise InputError(
                "no installed solver takes integer variables together with nonlinear terms; "
                "install one that does, such as SCIP (pip install pyscipopt)"
            ) from error
        if problem.is_mixed_integer():
            raise InputError(
                f"{solver} cannot solve this kind of model with integer variables"
            ) from error
        raise InputError(f"{solver} cannot solve this kind of model. {error}") from error
    except (ValueError, cp.error.ParameterError) as error:
        raise InputError(f"cvxpy cannot compile the model. {error}") from error
    _check_finite(data)
    return data, chain, inverse


def _check_finite(data: dict[str, Any]) -> None:
    """cvxpy makes this check only on its own way to a solver. A limit may be infinite."""
    coefficients = [data[key] for key in ("c", "q", "P", "A", "F") if data.get(key) is not None]
    entries = [each.data if hasattr(each, "nnz") else each for each in coefficients]
    limits = [data[key] for key in ("b", "h") if data.get(key) is not None]
    if not all(np.isfinite(e).all() for e in entries) or any(np.isnan(b).any() for b in limits):
        raise InputError("the model's data hold NaN or an infinite coefficient")


def _infeasible_or_unbounded(
    problem: cp.Problem, solver: str, deadline: float | None
) -> ProgramResult:
    """An improving ray proves nothing until some point is feasible."""
    if problem.objective.expr.is_zero():
        return ProgramResult(Status.INFEASIBLE)
    nothing = cp.Minimize(0 * sum(variable.sum() for variable in problem.variables()))
    result = _solve(cp.Problem(nothing, problem.constraints), solver, deadline, 0)
    if result.value is None:
        return ProgramResult(result.status)
    raise UnboundedError("the objective is unbounded: a constraint or a sign is missing")


def _round_integers(problem: cp.Problem) -> None:
    for variable in problem.variables():
        if variable.attributes["integer"] is True or variable.attributes["boolean"] is True:
            # Adding zero turns -0 into 0.
            variable.save_value(np.round(np.asarray(variable.value)) + 0.0)


def _feasible(problem: cp.Problem) -> bool:
    """Whether the variables' values meet each constraint, to a millionth of its size."""

    def size(expressions: list[Any]) -> float:
        values = [np.nan_to_num(abs(each.value).max(), posinf=0) for each in expressions]
        return float(max(values))

    if not all(np.isfinite(np.asarray(each.value)).all() for each in problem.variables()):
        return False
    with np.errstate(all="ignore"):
        return all(
            np.max(each.violation()) <= TOLERANCE * max(1, size(each.args + each.variables()))
            for each in problem.constraints
            if each.size
        )


def _verdict(problem: cp.Problem, proved: bool, bound: float | None, gap: float) -> ProgramResult:
    value = float(problem.objective.value)
    if proved and gap == 0:
        return ProgramResult(Status.OPTIMAL, value, value)
    result = ProgramResult(Status.FEASIBLE, value, bound)
    # The solver measured its gap without the objective's constant, so it is measured again.
    if proved and (result.gap or 0) <= gap + 1e-12:
        return attrs.evolve(result, status=Status.OPTIMAL)
    return result
