"""A solution as the object that ``--json`` prints."""

from collections.abc import Iterable
from typing import Any

import attrs

from fuzzytp.core.goal_forms import shape_text
from fuzzytp.core.solution import Solution
from fuzzytp.reports.report import Appendix
from fuzzytp.support.json_types import plain, public_fields

_COMMON = (
    "status", "method", "proof", "certified", "reason", "warnings", "objectives",
    "fuzzy_objectives", "satisfaction", "goals", "memberships", "payoff", "bound", "bound_on",
    "gap", "details",
)  # fmt: skip


def solution_data(solution: Solution, appendices: Iterable[Appendix] = ()) -> dict[str, Any]:
    """Everything that the solution knows, under keys that depend on the problem's kind alone."""
    problem, settings = solution.problem, solution.settings
    front = (
        {"objectives": point.objectives, "satisfaction": point.satisfaction, **_plan(point)}
        for point in solution.front
    )
    data = {
        **{name: getattr(solution, name) for name in _COMMON},
        "goals": {name: tuple(goal) for name, goal in solution.goals.items()},
        "goal_shapes": {name: shape_text(goal) for name, goal in solution.goals.items()},
        **_plan(solution),
        **{name: getattr(solution, name) for name in _findings_of_its_kind(solution)},
        "front": front,
        "steps": (step.to_dict() for step in solution.steps),
        "settings": attrs.asdict(settings, recurse=False) | {"ranking": settings.ranking_name},
        "reading": problem.reading,
        "problem": {"kind": problem.kind, "name": problem.name, "credit": problem.credit},
        **{appendix.key: appendix.data for appendix in appendices},
    }
    return {key: plain(value) for key, value in data.items()}


def _plan(solution: Solution) -> dict[str, Any]:
    if solution.problem.kind == "transport":
        return {"shipments": solution.records()}
    return {"routes": attrs.asdict(solution, recurse=False)["routes"]}


def _findings_of_its_kind(solution: Solution) -> list[str]:
    common = public_fields(Solution)
    lazy = ["binding"] if solution.problem.kind == "transport" else []
    return [name for name in public_fields(type(solution)) if name not in common] + lazy
