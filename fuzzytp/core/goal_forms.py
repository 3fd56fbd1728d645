"""A goal as a file holds it, and its shape as a cell or a flag spells it."""

from typing import Any

import fuzzynum as fn
from fuzzytp.core.goals import AnyGoal, Goal
from fuzzytp.errors import InputError
from fuzzytp.support.wording import as_typed

SHAPE_PARAMETERS = {"exponential": "s", "power": "exponent"}


def goal_to_json(goal: AnyGoal, name: str) -> Any:
    """A pair, or else the fields of a curved goal. ``as_goal`` reads both."""
    if not isinstance(goal, Goal):
        return [as_typed(end) for end in goal]
    shape: Any = goal.shape
    if isinstance(shape, fn.Side):
        if shape.kind == "custom":
            raise InputError(f"the goal for {name!r} cannot be saved: its side is a function")
        shape = {"power": as_typed(shape.exponent)} if shape.exponent else shape.kind
    numbers = {"best": goal.best, "worst": goal.worst, "s": goal.s}
    given = {key: as_typed(value) for key, value in numbers.items() if value is not None}
    return {"shape": shape, **given}


def shape_text(goal: AnyGoal) -> str:
    """Such as ``hyperbolic`` or ``exponential:s=2``."""
    goal = Goal.of(goal)
    side = goal.shape
    kind, value = (side.kind, side.exponent) if isinstance(side, fn.Side) else (side, goal.s)
    return kind if value is None else f"{kind}:{SHAPE_PARAMETERS[kind]}={as_typed(value)}"


def goal_of_shape(text: str) -> Goal:
    """The goal, without ends, that ``shape_text`` spells. The parameter's name may be left out."""
    kind, colon, setting = (part.strip() for part in text.lower().partition(":"))
    goal = Goal(shape=kind)
    if not colon:
        return goal
    if kind not in SHAPE_PARAMETERS:
        raise InputError(f"the {kind} shape has no parameter, so {text!r} cannot be read")
    name, _, digits = (part.strip() for part in setting.rpartition("="))
    try:
        if name not in ("", SHAPE_PARAMETERS[kind]):
            raise ValueError(f"its parameter is {SHAPE_PARAMETERS[kind]}")
        value = float(digits)
        return Goal(shape=fn.Side.power(value)) if kind == "power" else Goal(shape=kind, s=value)
    except ValueError as error:
        raise InputError(f"the shape {text!r} cannot be read: {error}") from None
