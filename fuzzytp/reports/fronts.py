"""The Pareto front that a report shows beside a plan of two objectives."""

from collections.abc import Sequence
from typing import Any

import attrs

from fuzzytp.errors import InputError, SolverError
from fuzzytp.solution import Solution
from fuzzytp.solving import solve
from fuzzytp.status import Status
from fuzzytp.transport.problem import TransportProblem

# A page tries for a front up to these sizes, and for this long.
_MOST_ROUTES, _MOST_CUSTOMERS, _SECONDS = 2_500, 16, 10.0


def front_of(solution: Solution) -> Sequence[Solution]:
    """The solution's own front, or else one found under its settings."""
    return solution.front or _solved(solution, solution.settings.time_limit).front


def quick_front(solution: Solution) -> Sequence[Solution] | str:
    """The front if it can be had quickly and whole, or else the reason why not."""
    problem: Any = solution.problem
    if solution.front:
        return solution.front
    if problem.kind == "transport":
        large = len(problem.routes) > _MOST_ROUTES
    else:
        large = len(problem.customers) > _MOST_CUSTOMERS
    if large:
        return "the problem is too large for it to be found quickly"
    seconds = min(_SECONDS, solution.settings.time_limit or _SECONDS)
    try:
        solved = _solved(solution, seconds)
    except (InputError, SolverError, ImportError) as error:
        return str(error).partition("\n")[0].rstrip(".")
    if solved.status is not Status.OPTIMAL or not solved.front:
        return f"it was not found and proved within {seconds:g} seconds"
    return solved.front


def is_blendable(solution: Solution) -> bool:
    """Whether a blend of two plans is a plan, so that the front is a line through its corners."""
    return isinstance(solution.problem, TransportProblem) and not solution.problem.integer


def _solved(solution: Solution, time_limit: float | None) -> Solution:
    settings = attrs.evolve(solution.settings, time_limit=time_limit, steps=False)
    solved: Solution = solve(solution.problem, front=True, **attrs.asdict(settings, recurse=False))
    return solved
