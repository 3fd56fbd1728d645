"""The way from a problem to a checked solution."""

import warnings
from typing import Any, TypeVar, cast

import attrs

from fuzzytp.core.check import NO_GAP
from fuzzytp.core.outcome import Outcome, require_well_formed
from fuzzytp.core.problem import Problem
from fuzzytp.core.settings import Progress, Ranking, Settings, Shortage
from fuzzytp.core.solution import Solution
from fuzzytp.core.status import Status
from fuzzytp.core.task import Task
from fuzzytp.dispatch.forks import make_forks_safe
from fuzzytp.dispatch.interface import Solver
from fuzzytp.dispatch.kinds import kind_of
from fuzzytp.dispatch.progress import progress_reporter
from fuzzytp.dispatch.selection import Method, choose
from fuzzytp.errors import PlanError, SolverError, unknown

SolutionT = TypeVar("SolutionT", bound=Solution)

make_forks_safe()


def solve(
    problem: Problem[SolutionT],
    method: Method = "auto",
    *,
    ranking: Ranking = "magnitude",
    confidence: float | None = None,
    joint: bool = False,
    shortage: Shortage = "report",
    time_limit: float | None = None,
    steps: bool = False,
    progress: bool | Progress = False,
    **options: object,
) -> SolutionT:
    """Solve a problem. The plan is checked, and its totals computed, outside the solver.

    Args:
        problem: A transport or routing problem.
        method: A method's name, a solver object or class, or ``"auto"``.
        ranking: How a fuzzy number becomes one value: a name or a function.
        confidence: Replaces the confidence of every random quantity, or a routing problem's
            credibility.
        joint: Hold all chance constraints together at ``confidence``, and not each by itself.
        shortage: When demand exceeds supply, ``"report"`` ships all supply and reports the unmet
            demand, and ``"error"`` refuses.
        time_limit: Seconds after which the best plan so far is returned.
        steps: Record the method's work in ``solution.steps``.
        progress: Show a progress bar on a terminal, or call ``progress(activity, share_done)``.
        **options: The method's own options, such as ``improve`` or ``priorities``.

    Raises:
        InputError: An argument is wrong, or the method refuses the problem.
        SolverError: The solver is broken, or its answer fails the check.
    """
    settings = Settings(
        ranking=ranking,
        confidence=confidence,
        joint=joint,
        shortage=shortage,
        time_limit=time_limit,
        steps=steps,
    )
    with progress_reporter(progress) as report:
        task = task_for(problem, settings, report)
        task = attrs.evolve(task, automatic=True) if method == "auto" else task
        return run(choose(method, task, options), task)


def evaluate(problem: Problem[SolutionT], plan: object, **settings: Any) -> SolutionT:
    """Check a plan of your own, or from a paper, and compute its totals.

    Args:
        problem: A transport or routing problem.
        plan: For transport, an array of the problem's shape or a mapping from
            ``(source, destination)`` to quantity. For routing, a mapping from vehicle to stops.
        **settings: ``ranking``, ``confidence``, ``joint`` or ``shortage``, as for ``solve``.

    Raises:
        PlanError: The plan breaks a constraint.
    """
    if plan is None:
        raise PlanError("there is no plan to evaluate")
    for name in settings.keys() - attrs.fields_dict(Settings).keys():
        raise unknown("setting", name, attrs.fields_dict(Settings))
    task = task_for(problem, Settings(**settings))
    solution: SolutionT = kind_of(problem).check(task, Outcome(Status.FEASIBLE, plan), "given")
    return solution


def pareto_front(
    problem: Problem[SolutionT], method: Method = "auto", **arguments: Any
) -> tuple[SolutionT, ...]:
    """The solutions on the Pareto front of two objectives, best on the first objective first.

    Short for ``solve(problem, method, front=True, **arguments).front``. It is empty when the
    problem has no plan. A warning says if the status is not ``optimal``, as after a time limit.
    """
    solution = solve(problem, method, front=True, **arguments)
    if solution.status in (Status.FEASIBLE, Status.STOPPED):
        notes = (
            f"The status is {solution.status}, not optimal.",
            solution.reason,
            *solution.warnings,
        )
        warnings.warn(" ".join(filter(None, notes)), stacklevel=2)
    return cast(tuple[SolutionT, ...], solution.front)


def task_for(
    problem: Problem[SolutionT], settings: Settings, progress: Progress | None = None
) -> Task[SolutionT]:
    if not isinstance(problem, Problem):
        raise TypeError(
            f"expected a TransportProblem or RoutingProblem, not {type(problem).__name__}; "
            "fuzzytp.read opens a file, and a Model has solve methods of its own"
        )
    task: Task[SolutionT] = kind_of(problem).task(problem, settings, progress)
    return task


def run(solver: Solver[Any], task: Task[SolutionT]) -> SolutionT:
    """Run a solver that accepts the task, and check what it returns."""
    task.report_progress(f"Solving with {solver.name}")
    kind = kind_of(task.problem)
    outcome = kind.evident_outcome(task) or solver.solve(task)
    task.report_progress("Checking the plan")
    try:
        require_well_formed(outcome)
        solution: SolutionT = kind.check(task, outcome, solver.name)
        # By convention, a solver's `gap` option is how a caller allows one.
        gap = getattr(solver, "gap", None)
        allowed = (gap if isinstance(gap, int | float) else 0.0) + NO_GAP
        if solution.status is Status.OPTIMAL and (solution.gap or 0.0) > allowed:
            raise PlanError(f"it claims an optimum at a gap of {solution.gap:.3g}")
    except PlanError as error:
        raise SolverError(f"the answer of {solver.name} failed the check: {error}") from error
    return solution
