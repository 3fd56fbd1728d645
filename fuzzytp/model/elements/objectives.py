"""Objectives as they are given, fuzzy or crisp, and the crisp ones that stand for them."""

import math
from collections.abc import Mapping
from typing import Any

import attrs

import fuzzynum as fn
from fuzzynum.expressions import FuzzyExpression
from fuzzytp.core.goals import Goal
from fuzzytp.errors import InputError, unknown
from fuzzytp.model import inputs
from fuzzytp.model.elements import readings
from fuzzytp.model.elements.bounds import Bounds
from fuzzytp.model.elements.memberships import Objective
from fuzzytp.model.elements.readings import Ranked, cut_end

_WORST = ("payoff", "feasible")


@attrs.frozen(eq=False)
class Aim:
    """An objective as given. `how` names its reading, and is empty if it is crisp."""

    name: str
    expression: FuzzyExpression
    sign: int
    how: str
    objectives: tuple[Objective, ...]

    def is_defined(self) -> bool:
        """Round-off can put a point just outside the domain of a root or a logarithm."""
        return all(math.isfinite(each.value()) for each in self.objectives)


def aim_of(
    name: str,
    given: Any,
    sign: int,
    goal: Any,
    worst: str | None,
    options: Mapping[str, Any],
    bounds: Bounds,
) -> Aim:
    """`options` holds the keywords that may name a reading, and `split`."""
    expression = _scalar(name, given).assuming(bounds)
    if worst is not None and worst not in _WORST:
        raise unknown(f"worst value of {name!r}:", worst, _WORST)
    split = options["split"]
    if split is None:
        how, crisp = _read(name, given, expression, sign, options)
        parts, goals = [(name, crisp, sign)], [goal]
    else:
        how, parts = split, _lai_hwang(name, expression, sign, options)
        goals = _three_goals(name, goal)
    over_all = worst == "feasible" or (worst is None and split is not None)
    objectives = []
    for (title, crisp, direction), each in zip(parts, goals, strict=True):
        ends, curve = inputs.goal_of(each, direction, title)
        if ends and worst:
            raise InputError(f"the goal of {title!r} has its own worst value, so leave out worst=")
        if over_all and not ends and not crisp.is_affine():
            raise InputError(f"{title!r} must be linear for its worst feasible value to be found")
        objectives.append(Objective(title, crisp, direction, ends, curve, over_all))
    return Aim(name, expression, sign, how, tuple(objectives))


def _scalar(name: str, given: Any) -> Any:
    if inputs.expression_of(given, name, fuzzy=True).size != 1:
        raise InputError(f"the objective {name!r} must be a scalar, not {given.shape}")
    with inputs.blamed_on(name):
        return FuzzyExpression.of(given.sum() if given.ndim else given)


def _read(
    name: str, given: Any, expression: FuzzyExpression, sign: int, options: Mapping[str, Any]
) -> tuple[str, Any]:
    reading = readings.chosen(name, options)
    if not inputs.holds_fuzzy(given):
        if not (sign * given).is_convex():
            curvature = "convex to be minimised" if sign > 0 else "concave to be maximised"
            raise InputError(f"the objective {name!r} must be {curvature}")
        return "", given.sum() if given.ndim else given
    if isinstance(reading, Ranked) and not reading.is_additive():
        raise InputError(
            f"{name!r} needs an additive ranking, such as magnitude, yager or graded-mean: by "
            f"{reading}, the rank of a sum is not the sum of the ranks. To rank each coefficient "
            "all the same, write fuzzynum.rank(coefficients, ranking) @ x"
        )
    with inputs.blamed_on(name, f" cannot be read by {reading}"):
        crisp = reading.stand_in(expression, sign)
    readings.require_convex(name, sign * crisp, reading)
    return str(reading), crisp


def _lai_hwang(
    name: str, expression: FuzzyExpression, sign: int, options: Mapping[str, Any]
) -> list[tuple[str, Any, int]]:
    """Improve the likely value, widen the spread on the good side, and narrow that on the bad."""
    if options["split"] != "lai-hwang":
        raise unknown(f"split of {name!r}:", options["split"], ["lai-hwang"])
    if others := [key for key, value in options.items() if value is not None and key != "split"]:
        raise InputError(f"{name!r} takes exactly one of split and {others[0]}")
    with inputs.blamed_on(name, " cannot be split"):
        least, greatest = cut_end(expression, 0, 0), cut_end(expression, 0, 1)
        likely = expression.crisp(lambda numbers, _: fn.mode(numbers))
    parts = [
        (f"{name}: likely", likely, sign),
        (f"{name}: spread below", likely - least, -sign),
        (f"{name}: spread above", greatest - likely, sign),
    ]
    for _, crisp, direction in parts:
        readings.require_convex(name, direction * crisp, "lai-hwang")
    return parts


def _three_goals(name: str, goal: Any) -> list[Any]:
    if goal is None or (isinstance(goal, Goal) and goal.best is None):
        return [goal] * 3
    if not isinstance(goal, list | tuple) or len(goal) != 3:
        raise InputError(
            f"{name!r} is split, so it takes a Goal without ends or a list of three goals: for "
            f"the likely value and the spreads below and above, not {goal!r}"
        )
    return list(goal)
