"""Which pictures a solution has."""

from fuzzytp.core.solution import Front, Solution
from fuzzytp.errors import InputError, listing, unknown
from fuzzytp.reports.pictures import axes, charts
from fuzzytp.reports.pictures.geometry import Picture
from fuzzytp.reports.sections.objectives import fuzzy_totals
from fuzzytp.transport.solution import TransportSolution


def checked_kind(solution: Solution, kind: str | None, objective: str | None) -> str:
    """The kind of plot that is asked for, once it is known that it can be drawn."""
    if not solution.objectives:
        raise InputError(f"there is no plan to plot. {solution.reason}")
    kinds = _kinds_of(solution)
    kind = kind or ("fuzzy" if objective else kinds[0])
    if kind not in kinds:
        raise InputError(f"this solution has no {kind!r} plot: choose from {listing(kinds)}")
    if objective is not None and kind != "fuzzy":
        raise InputError("objective is for the 'fuzzy' plot alone")
    if objective is not None and objective not in fuzzy_totals(solution):
        raise unknown("fuzzy objective", objective, fuzzy_totals(solution))
    axes.require_matplotlib()
    return kind


def picture_of(
    solution: Solution, kind: str, objective: str | None = None, front: Front | None = None
) -> Picture:
    """The picture of a kind that the solution has."""
    match kind, solution:
        case "fuzzy", _:
            return charts.fuzzy_picture(solution, objective or next(iter(fuzzy_totals(solution))))
        case "front", _:
            return charts.front_picture(solution, front or Front.held_by(solution))
        case "goals", _:
            return charts.goal_picture(solution)
        case "reliability", TransportSolution():
            return charts.reliability_picture(solution.chances)
    return _plan_picture(solution, kind)


def _plan_picture(solution: Solution, kind: str) -> Picture:
    from fuzzytp.reports.pictures.flows import flow_picture
    from fuzzytp.reports.pictures.map import map_picture
    from fuzzytp.reports.pictures.timeline import timeline_picture
    from fuzzytp.routing.solution import RoutingSolution

    if isinstance(solution, RoutingSolution):
        return map_picture(solution) if kind == "map" else timeline_picture(solution)
    assert isinstance(solution, TransportSolution)
    return flow_picture(solution)


def _kinds_of(solution: Solution) -> list[str]:
    from fuzzytp.reports.sections.routing import locations
    from fuzzytp.routing.problem import RoutingProblem

    applies = {
        "flows": solution.problem.kind == "transport",
        "timeline": solution.problem.kind == "routing",
        "map": isinstance(solution.problem, RoutingProblem) and locations(solution.problem),
        "fuzzy": fuzzy_totals(solution),
        "front": len(solution.objectives) == 2,
        "goals": solution.memberships,
        "reliability": isinstance(solution, TransportSolution) and solution.chances,
    }
    return [kind for kind, present in applies.items() if present]
