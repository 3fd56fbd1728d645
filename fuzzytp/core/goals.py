"""Goals for objectives: reading them, and measuring how far a value meets one."""

from collections.abc import Collection, Mapping

from fuzzytp.core.cell_values import as_real
from fuzzytp.errors import InputError, unknown
from fuzzytp.support.frozen import FrozenMapping
from fuzzytp.support.wording import number

Goal = tuple[float, float]

_ROUNDING = 1e-9


def as_goals(
    given: object, objectives: Collection[str], maximize: Collection[str] = ()
) -> Mapping[str, Goal]:
    if given is None:
        return FrozenMapping()
    if not isinstance(given, Mapping):
        raise InputError("goals must map an objective's name to its best and worst value")
    for name in given:
        if name not in objectives:
            raise unknown("objective in goals:", name, objectives)
    return FrozenMapping(
        (name, _as_goal(given[name], name, name in maximize))
        for name in objectives
        if name in given
    )


def goal_membership(value: float, goal: Goal, maximized: bool) -> float:
    """1 at the goal's first value or better, falling linearly to 0 at its second."""
    best, worst = goal
    shortfall = best - value if maximized else value - best
    span = abs(worst - best)
    if span <= _ROUNDING * abs(best):
        return float(shortfall <= span + _ROUNDING * abs(best))
    return min(1.0, max(0.0, 1 - shortfall / span))


def _as_goal(given: object, name: str, maximized: bool) -> Goal:
    place = f"goal for {name!r}"
    if not isinstance(given, list | tuple) or len(given) != 2:
        raise InputError(f"{place}: expected [fully satisfying value, worst acceptable value]")
    best, worst = (as_real(end, place) for end in given)
    if best < worst if maximized else best > worst:
        raise InputError(
            f"{place}: the fully satisfying value comes first, and {number(best)} is worse than "
            f"{number(worst)} for an objective that is {'maximised' if maximized else 'minimised'}"
        )
    return best, worst
