"""Goals for objectives: their shapes, and how far a value meets one."""

import math
from collections.abc import Collection, Iterator, Mapping
from typing import Any, Self, TypeAlias

import attrs

import fuzzynum as fn
from fuzzytp.core.cell_values import as_real
from fuzzytp.errors import InputError, unknown
from fuzzytp.support.frozen import FrozenMapping
from fuzzytp.support.wording import number

_CURVES = ("linear", "exponential", "hyperbolic")
_SIDES = ("power", "gaussian", "cauchy")
_ROUNDING = 1e-9
# Beyond this, e^s overflows.
_STEEPEST = 700


def _optional_real(value: object) -> float | None:
    return None if value is None else as_real(value, "a goal's best, worst or s")


def _as_shape(shape: object) -> "str | fn.Side":
    if isinstance(shape, str) and shape in _CURVES:
        return shape
    if isinstance(shape, str) and shape in _SIDES:
        return fn.Side(shape)
    if not isinstance(shape, fn.Side):
        raise unknown("shape of goal", shape, (*_CURVES, *_SIDES))
    return shape.kind if shape.kind in _CURVES else shape


@attrs.frozen(repr=False)
class Goal:
    """A goal with a shape. It stands wherever a pair (best, worst) does, and unpacks as one.

    Its membership is 1 up to the best value and 0 from the worst. With t the share of the way
    between them, it is:

    | shape | membership |
    |---|---|
    | `"linear"` | 1 − t |
    | `"exponential"` | (e^(−st) − e^(−s))/(1 − e^(−s)) |
    | `"hyperbolic"` | ½ + ½ tanh(3 − 6t) |
    | a `Side` | side(t); if side(1) is above 0, (side(t) − side(1))/(1 − side(1)) |

    Attributes:
        best: The fully satisfying value. Leave both ends out to take them from the payoff table.
        worst: The worst acceptable value.
        shape: One of the above. `"power"`, `"gaussian"` and `"cauchy"` name those sides.
        s: How the exponential shape bends: above 0 it falls early, and below 0 late. By default 1.
    """

    best: float | None = attrs.field(default=None, converter=_optional_real)
    worst: float | None = attrs.field(default=None, converter=_optional_real)
    shape: "str | fn.Side" = attrs.field(default="linear", converter=_as_shape)
    s: float | None = attrs.field(default=None, converter=_optional_real)

    def __attrs_post_init__(self) -> None:
        if (self.best is None) != (self.worst is None):
            raise InputError("a goal takes both best and worst, or neither")
        if self.shape == "exponential":
            object.__setattr__(self, "s", s := 1.0 if self.s is None else self.s)
            if not 0 < abs(s) <= _STEEPEST:
                raise InputError(f"a goal's s must be within ±{_STEEPEST} and not 0, not {s:g}")
        elif self.s is not None:
            raise InputError("s is for an exponential goal alone")
        if isinstance(self.shape, fn.Side) and self._side().membership(1.0) == 1:
            raise InputError("a goal's side must fall below 1 within a distance of 1")

    @classmethod
    def of(cls, goal: "AnyGoal") -> "Goal":
        """The goal itself, or the linear goal that a pair stands for."""
        return goal if isinstance(goal, Goal) else cls(*goal)

    def grade(self, share: float) -> float:
        """The membership at a share of the way from the best value to the worst."""
        if self.shape == "hyperbolic":  # It jumps at both ends, and rounding must not tip it.
            within = _ROUNDING < share < 1 - _ROUNDING
            return 0.5 + 0.5 * math.tanh(3 - 6 * share) if within else float(share < 0.5)
        if not 0 < share < 1:
            return float(share <= 0)
        if self.s is not None:
            s = self.s
            rest = math.expm1(-s * (1 - share)) / math.expm1(-s)
            return min(1.0, math.exp(-s * share) * rest)
        if self.shape == "linear":
            return 1 - share
        here, floor = self._side().membership([share, 1.0]).tolist()
        return float(max(0.0, (here - floor) / (1 - floor)))

    def share(self, level: float) -> float:
        """How far from the best value toward the worst, from 0 to 1, a level lets a value go."""
        if level <= 0:
            return 1.0
        level = min(level, 1.0)
        if isinstance(self.shape, fn.Side):
            floor = self._side().membership(1.0)
            share = self._side().cut(min(1.0, floor + level * (1 - floor)))[1]
        elif self.s is not None:
            # Each form keeps its digits where the other loses them.
            drop = (1 - level) * math.expm1(-self.s)
            rest = level + (1 - level) * math.exp(-self.s)
            share = -(math.log1p(drop) if drop > -0.5 else math.log(rest)) / self.s
        elif self.shape == "hyperbolic":
            share = 0.5 - math.log(level / (1 - level)) / 12 if level < 1 else 0.0
        else:
            share = 1 - level
        return min(1.0, max(0.0, share))

    def between(self, best: float, worst: float) -> Self:
        """The same shape with these ends."""
        return attrs.evolve(self, best=best, worst=worst)

    def _side(self) -> fn.FuzzyNumber:
        return fn.LR(0, 1, self.shape, self.shape)

    def __iter__(self) -> Iterator[Any]:
        return iter((self.best, self.worst))

    def __getitem__(self, end: int) -> Any:
        return (self.best, self.worst)[end]

    def __repr__(self) -> str:
        ends = [] if self.best is None else [repr(self.best), repr(self.worst)]
        bend = [] if self.s is None else [f"s={self.s!r}"]
        return f"Goal({', '.join([*ends, f'shape={self.shape!r}', *bend])})"


AnyGoal: TypeAlias = tuple[float, float] | Goal


def as_goals(
    given: object, objectives: Collection[str], maximize: Collection[str] = ()
) -> Mapping[str, Any]:
    """Each objective's goal: a pair if it is linear and has ends, and otherwise a ``Goal``."""
    if given is None:
        return FrozenMapping()
    if not isinstance(given, Mapping):
        raise InputError("goals must map an objective's name to its best and worst value")
    for name in given:
        if name not in objectives:
            raise unknown("objective in goals:", name, objectives)
    goals = (
        (name, as_goal(given[name], name, name in maximize)) for name in objectives if name in given
    )
    # A linear goal without ends is what an objective has anyway.
    return FrozenMapping((name, goal) for name, goal in goals if goal != Goal())


def as_goal(given: object, name: str, maximized: bool) -> AnyGoal:
    """One objective's goal, from a pair, a ``Goal`` or the mapping of its fields in a file."""
    place = f"goal for {name!r}"
    if isinstance(given, list | tuple) and len(given) == 2:
        goal = Goal(as_real(given[0], place), as_real(given[1], place))
    elif isinstance(given, Goal | Mapping):
        goal = given if isinstance(given, Goal) else _from_fields(given, place)
    else:
        raise InputError(f"{place}: expected [fully satisfying value, worst acceptable value]")
    best, worst = goal
    if best is None:
        return goal
    if best < worst if maximized else best > worst:
        raise InputError(
            f"{place}: the fully satisfying value comes first, and {number(best)} is worse than "
            f"{number(worst)} for an objective that is {'maximised' if maximized else 'minimised'}"
        )
    return (best, worst) if goal.shape == "linear" else goal


def _from_fields(fields: Mapping[str, Any], place: str) -> Goal:
    try:
        for key in fields.keys() - attrs.fields_dict(Goal).keys():
            raise unknown("key", key, attrs.fields_dict(Goal))
        shape = fields.get("shape")
        if isinstance(shape, Mapping) and list(shape) == ["power"]:
            fields = {**fields, "shape": fn.Side.power(shape["power"])}
        return Goal(**fields)
    except (ValueError, TypeError) as error:
        raise InputError(f"{place}: {error}") from None


def any_curved(goals: Mapping[str, AnyGoal]) -> bool:
    return any(isinstance(goal, Goal) for goal in goals.values())


def with_ends(goals: Mapping[str, AnyGoal], found: Mapping[str, AnyGoal]) -> dict[str, Any]:
    """A problem's goals beside those that a solver found, which supply any missing ends.

    A goal that still has no ends measures nothing, and is left out.
    """
    whole = dict(found)
    for name, goal in goals.items():
        if goal[0] is not None:
            whole[name] = goal
        elif name in found:
            whole[name] = Goal.of(goal).between(*found[name])
    return whole


def goal_membership(value: float, goal: AnyGoal, maximized: bool) -> float:
    """1 at the goal's first value or better, falling to 0 at its second."""
    best, worst = goal
    shortfall = best - value if maximized else value - best
    span = abs(worst - best)
    if span <= 4 * math.ulp(best):
        return float(shortfall <= span + _ROUNDING * abs(best))
    return Goal.of(goal).grade(shortfall / span)
