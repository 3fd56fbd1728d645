"""Solving one cvxpy problem, and saying no more than the solver proved."""

import math
import time
from numbers import Real
from typing import Any

import attrs
import cvxpy as cp
import numpy as np

from fuzzytp.core.status import Status
from fuzzytp.errors import InputError, SolverError, listing
from fuzzytp.model.programs import running, solvers
from fuzzytp.model.programs.attempts import Attempts
from fuzzytp.model.programs.compiled import compile_program
from fuzzytp.model.programs.proofs.evidence import TOLERANCE as TOLERANCE
from fuzzytp.model.programs.proofs.evidence import far_part
from fuzzytp.support.frozen import with_later_fields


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

    The program is scaled, and a verdict without integers is checked against the solver's duals.
    A point that they do not show to be the best is `feasible`.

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
            result = _solve(problem, name, deadline, gap)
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
    program = compile_program(problem, solver)
    with np.errstate(all="ignore"):
        attempts = _recentred(Attempts(program, deadline).make(gap), gap)
    if attempts.strays and (clash := _linear_clash(problem, deadline)):
        return clash
    if attempts.best is not None:
        return _at_the_point(problem, attempts, attempts.best)
    if attempts.refutation is not None:
        running.unpack(problem, program, attempts.refutation, cp.INFEASIBLE)
        return ProgramResult(Status.INFEASIBLE, solver=program.solver)
    if attempts.endless:
        return _infeasible_or_unbounded(problem, program.solver, deadline)
    if attempts.stopped:
        return ProgramResult(
            Status.STOPPED, None, _as_posed(problem, attempts.bound), program.solver
        )
    if attempts.claims & {*cp.settings.INF_OR_UNB} and (
        second := _second_opinion(problem, attempts)
    ):
        return second
    raise SolverError(
        f"{program.solver} gave neither a feasible point nor a proof that there is none (it said "
        f"{listing(sorted(map(repr, attempts.claims)))}); try another solver"
    )


def _recentred(first: Attempts, gap: float, tries: int = 4) -> Attempts:
    """Branch and bound on curves has no duals to check, so it runs again from a far answer."""
    program, latest = first.program, first.latest
    if program.is_linear or not program.integers.size or cp.OPTIMAL not in first.claims:
        return first
    if latest is None or not (origin := far_part(program, latest)).any():
        return first
    if tries:
        share = max(gap, TOLERANCE)
        again = Attempts(program.seen_from(origin), first.deadline).make(gap)
        if again.best is None or abs(again.value - first.value) > share * abs(again.value):
            again = _recentred(again, gap, tries - 1)
        if again.best is not None and again.best.point is not None:
            again.best = attrs.evolve(again.best, point=again.best.point + origin)
        if again.best is not None or (again.refutation is not None and first.best is None):
            return again
    first.proved, first.bound = False, None
    return first


def _at_the_point(problem: cp.Problem, attempts: Attempts, best: running.Run) -> ProgramResult:
    program, proved, bound = attempts.program, attempts.proved, attempts.bound
    solver = program.solver
    claimed = not proved and best.status == cp.OPTIMAL
    second = _second_opinion(problem, attempts) if claimed else None
    if second is not None and second.status is Status.OPTIMAL:
        bound, solver = _as_posed(problem, second.value), second.solver or solver
        proved = attempts.reaches(bound)
    running.unpack(problem, program, best, cp.OPTIMAL if proved else cp.OPTIMAL_INACCURATE)
    with np.errstate(all="ignore"):
        value = float(problem.objective.value)
    if not math.isfinite(value):  # round-off has left the domain of a root or a logarithm
        value = _as_posed(problem, attempts.value)
    if proved and not attempts.short:
        return ProgramResult(Status.OPTIMAL, value, value, solver)
    if bound is not None:
        bound = _as_posed(problem, min(bound, _as_posed(problem, value)))
    return ProgramResult(Status.OPTIMAL if proved else Status.FEASIBLE, value, bound, solver)


def _second_opinion(problem: cp.Problem, attempts: Attempts) -> ProgramResult | None:
    """What the default solver proves, for another that gives too little to check its claim."""
    usual = solvers.choose(problem, None)
    if attempts.program.integers.size or usual == attempts.program.solver:
        return None
    try:
        return _solve(
            cp.Problem(problem.objective, problem.constraints), usual, attempts.deadline, 0
        )
    except SolverError:
        return None


def _linear_clash(problem: cp.Problem, deadline: float | None) -> ProgramResult | None:
    """A shortage of one in a billion is within an interior point's tolerance, but not HiGHS's."""
    rows = [each for each in problem.constraints if cp.Problem(cp.Minimize(0), [each]).is_lp()]
    linear = cp.Problem(cp.Minimize(0), rows)
    if not linear.variables():
        return None
    try:
        result = _solve(linear, "HIGHS", deadline, 0)
    except (SolverError, InputError):
        return None
    return result if result.status is Status.INFEASIBLE else None


def _infeasible_or_unbounded(
    problem: cp.Problem, solver: str, deadline: float | None
) -> ProgramResult:
    """An improving ray proves nothing until some point is feasible."""
    nothing = cp.Minimize(0 * sum(variable.sum() for variable in problem.variables()))
    # A term of the objective may have no value at all, as the logarithm of what cannot be positive.
    rows = [*problem.constraints, *problem.objective.expr.domain]
    result = _solve(cp.Problem(nothing, rows), solver, deadline, 0)
    if result.value is None:
        return attrs.evolve(result, bound=None)
    raise UnboundedError("the objective is unbounded: a constraint or a sign is missing")


def _as_posed(problem: cp.Problem, value: Any) -> Any:
    """Go between the user's objective and the compiled one, which is always minimised."""
    return value if value is None or isinstance(problem.objective, cp.Minimize) else -value
