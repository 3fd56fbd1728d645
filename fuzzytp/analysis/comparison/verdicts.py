"""Measures the plans of a comparison against the optimum, or against one another."""

from collections.abc import Hashable, Sequence

import attrs

from fuzzytp.analysis.comparison.runs import Run
from fuzzytp.analysis.dominance import dominating
from fuzzytp.core.solution import Solution
from fuzzytp.core.status import Status
from fuzzytp.dispatch import solve
from fuzzytp.errors import InputError, SolverError
from fuzzytp.transport.solution import TransportSolution

# Totals that differ by less than these shares of their size differ by rounding alone: that of
# sums, and that of an LP solver's tolerances.
_ROUNDING, _TOLERANCE = 1e-12, 1e-8
_ANOTHER_QUESTION = (
    "It reads the fuzzy quantities in its own way, so its plan need not meet the ranked ones, "
    "and its figures are not measured against the others."
)


def judged(runs: Sequence[Run]) -> tuple[list[Run], float | None]:
    """The runs of one ranking with their verdicts, and the optimum of a lone objective."""
    rivals = {run.method: run.solution for run in runs if run.solution and run.comparable}
    several = any(len(solution.objectives) > 1 for solution in rivals.values())
    optimum = _optimum(list(rivals.values())) if rivals and not several else None

    def verdict(run: Run) -> Run:
        if run.method not in rivals:
            return attrs.evolve(run, note=_ANOTHER_QUESTION) if run.objectives else run
        if several:
            return _with_dominance(run, rivals)
        if optimum is None:
            return attrs.evolve(run, note="No optimum was proved, so there is no gap to give.")
        return _with_gap(run, rivals[run.method], optimum)

    return [verdict(run) for run in runs], optimum


def with_plan_numbers(runs: Sequence[Run]) -> tuple[Run, ...]:
    numbers: dict[Hashable, int] = {}
    return tuple(
        attrs.evolve(run, plan=numbers.setdefault(_fingerprint(run.solution), len(numbers) + 1))
        if run.solution and run.objectives
        else run
        for run in runs
    )


def _optimum(solutions: Sequence[Solution]) -> float | None:
    """As one of the solutions proved it, or else as ``auto`` does with the goals set aside."""
    (name,) = solutions[0].objectives
    for solution in filter(_proved_best, solutions):
        return solution.objectives[name]
    first = solutions[0]
    if not isinstance(first, TransportSolution):
        return None
    settings = attrs.asdict(attrs.evolve(first.settings, steps=False), recurse=False)
    try:
        best = solve.solve(first.problem.replace(goals=None), **settings)
    except (InputError, SolverError, ImportError):
        return None
    proved = best.status is Status.OPTIMAL and best.ranked and not best.gap
    return best.objectives[name] if proved else None


def _proved_best(solution: Solution) -> bool:
    """On the objective itself, and not merely on the satisfaction of a goal."""
    return solution.bound_on in solution.objectives and solution.gap == 0


def _with_gap(run: Run, own: Solution, optimum: float) -> Run:
    ((name, value),) = own.objectives.items()
    excess = _gain(own, name, optimum, over=value)
    if excess <= _ROUNDING * abs(optimum) or _proved_best(own):
        return attrs.evolve(run, excess=0.0, gap=0.0)
    return attrs.evolve(run, excess=excess, gap=excess / abs(optimum) if optimum else None)


def _with_dominance(run: Run, rivals: dict[str, Solution]) -> Run:
    own = rivals[run.method]
    if winners := tuple(method for method, rival in rivals.items() if _dominates(rival, own)):
        return attrs.evolve(run, dominated=True, dominated_by=winners)
    if not isinstance(own, TransportSolution):
        return run
    try:
        better = dominating(own, time_limit=own.settings.time_limit)
    except (SolverError, TimeoutError) as error:
        return attrs.evolve(run, note=f"Whether it is dominated is not known: {error}")
    return attrs.evolve(run, dominated=better is not None, better=better)


def _dominates(first: Solution, second: Solution) -> bool:
    gains = []
    for name, value in first.objectives.items():
        other = second.objectives[name]
        gains.append(_gain(first, name, value, over=other) / (max(abs(value), abs(other)) or 1.0))
    return min(gains) >= -_ROUNDING and max(gains) > _TOLERANCE


def _gain(solution: Solution, objective: str, value: float, over: float) -> float:
    return value - over if objective in getattr(solution.problem, "maximize", ()) else over - value


def _fingerprint(solution: Solution) -> Hashable:
    if isinstance(solution, TransportSolution):
        return tuple(
            (each.source, each.destination, each.via, f"{each.quantity:.10g}")
            for each in solution.shipments
        )
    # The same stops are the same plan, although their times follow the ranking.
    routes = getattr(solution, "routes", ())
    return frozenset((route.vehicle, tuple(route.customers)) for route in routes)
