"""The Pareto front that a report shows beside a plan of two objectives."""

from typing import Any

import attrs

from fuzzytp.core.solution import Front, Solution
from fuzzytp.dispatch.solve import solve
from fuzzytp.errors import InputError, SolverError

# A page tries for a front up to these sizes, and for this long.
_MOST_ROUTES, _MOST_CUSTOMERS, _SECONDS = 2_500, 16, 5.0
_ASK = "Ask for the whole of it with --front."


def front_of(solution: Solution) -> Front:
    """The solution's own front, or else one found under its settings."""
    return Front.held_by(
        solution if solution.front else _solved(solution, solution.settings.time_limit)
    )


def front_for_file(solution: Solution, suffix: str) -> Front | None:
    """The front to hand to a report. Only a page, which draws it, is worth a search."""
    return _quick_front(solution) if suffix.lower() == ".html" else None


def _quick_front(solution: Solution) -> Front:
    """The solution's own front, or else as much of it as is quickly found."""
    problem: Any = solution.problem
    if solution.front or len(solution.objectives) != 2:
        return Front.held_by(solution)
    if problem.kind == "transport":
        large = len(problem.routes) > _MOST_ROUTES
    else:
        large = len(problem.customers) > _MOST_CUSTOMERS
    if large:
        return Front(note=f"The front is left out, as the problem is large. {_ASK}")
    seconds = min(_SECONDS, solution.settings.time_limit or _SECONDS)
    try:
        front = Front.held_by(_solved(solution, seconds))
    except (InputError, SolverError, ImportError) as error:
        return Front(note=f"The front is left out: {str(error).splitlines()[0]}")
    if front.complete:
        return front
    state = "may lack some plans" if front.points else "is left out"
    note = f"The front {state}, as its search was given only {seconds:g} s. {_ASK}"
    return attrs.evolve(front, note=note)


def _solved(solution: Solution, time_limit: float | None) -> Solution:
    settings = attrs.evolve(solution.settings, time_limit=time_limit, steps=False)
    solved: Solution = solve(solution.problem, front=True, **attrs.asdict(settings, recurse=False))
    return solved
