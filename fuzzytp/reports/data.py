"""A solution as the object that ``--json`` prints."""

import math
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

import attrs
import numpy as np

import fuzzynum as fn
from fuzzytp.solution import Solution

if TYPE_CHECKING:
    from fuzzytp.reports.report import Appendix

_COMMON = (
    "status", "method", "proof", "reason", "warnings", "objectives", "fuzzy_objectives",
    "satisfaction", "goals", "memberships", "payoff", "bound", "bound_on", "gap", "details",
)  # fmt: skip
_LEVELS = np.arange(21) / 20


def solution_data(solution: Solution, appendices: Iterable["Appendix"] = ()) -> dict[str, Any]:
    """Everything that the solution knows, under keys that depend on the problem's kind alone."""
    problem, settings = solution.problem, solution.settings
    front = (
        {"objectives": point.objectives, "satisfaction": point.satisfaction, **_plan(point)}
        for point in solution.front
    )
    data = {
        **{name: getattr(solution, name) for name in _COMMON},
        **_plan(solution),
        **{name: getattr(solution, name) for name in _findings_of_its_kind(solution)},
        "front": front,
        "steps": (step.to_dict() for step in solution.steps),
        "settings": attrs.asdict(settings, recurse=False) | {"ranking": settings.ranking_name},
        "problem": {"kind": problem.kind, "name": problem.name, "credit": problem.credit},
        **{appendix.key: appendix.data for appendix in appendices},
    }
    return {key: plain(value) for key, value in data.items()}


def plain(value: Any) -> Any:
    """The value in JSON's types. JSON has no infinity, so an endless number becomes ``None``."""
    match value:
        case None | bool() | int():
            return value
        case str():
            return str(value)
        case float():
            return float(value) if math.isfinite(value) else None
        case np.generic() | np.ndarray():
            return plain(value.tolist())
        case fn.FuzzyNumber():
            return plain(_fuzzy(value))
        case Mapping():
            return {str(key): plain(entry) for key, entry in value.items()}
        case Iterable():
            return [plain(entry) for entry in value]
    if attrs.has(type(value)):
        return {name: plain(getattr(value, name)) for name in _public_fields(type(value))}
    return str(value)


def _fuzzy(number: fn.FuzzyNumber) -> Any:
    try:
        return fn.to_json(number)
    except ValueError:  # no parameters describe it, so its cuts must
        lower, upper = number.cut(_LEVELS)
        return {"shape": "sampled-cuts", "alphas": _LEVELS, "lower": lower, "upper": upper}


def _plan(solution: Solution) -> dict[str, Any]:
    if solution.problem.kind == "transport":
        return {"shipments": solution.records()}
    return {"routes": attrs.asdict(solution, recurse=False)["routes"]}


def _findings_of_its_kind(solution: Solution) -> list[str]:
    common = _public_fields(Solution)
    return [name for name in _public_fields(type(solution)) if name not in common]


def _public_fields(kind: type) -> list[str]:
    return [name for name in attrs.fields_dict(kind) if not name.startswith("_")]
