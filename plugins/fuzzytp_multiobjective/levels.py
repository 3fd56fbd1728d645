"""The greatest least membership, for goals of any shapes.

Between two levels, each goal's curve is replaced by its chord, and the plan that goes furthest
along the chords is found. Its memberships give a new lower level, and the point that no plan passes
a new upper one. One shape for all goals takes one round. Otherwise a chord's error is of the second
order, so each round about doubles the digits.
"""

from dataclasses import dataclass, field

import numpy as np

from fuzzytp import Status
from fuzzytp.plugin import Found, Plan
from fuzzytp_multiobjective.plans import Goals, Setting

_CLOSED, _CLOSED_BY_SOLVER = 1e-11, 1e-8
_MOST_ROUNDS = 80


@dataclass(slots=True)
class Level:
    """The best plan so far, a bound on λ, and the searches that led to them."""

    plan: Plan | None
    bound: float = 1.0
    searches: list[Found] = field(default_factory=list)
    proved: bool = False

    @property
    def infeasible(self) -> bool:
        return self.searches[-1].status is Status.INFEASIBLE


def highest_level(setting: Setting, goals: Goals, start: Plan | None, *, narrow: bool) -> Level:
    """``start`` is a plan that reaches every worst acceptable value, if one is known."""
    level, low, top = Level(start), 0.0, 1.0
    aims, most = goals.best, goals.worst
    for _ in range(_MOST_ROUNDS):
        spans = most - aims
        found = setting.search.nearest(aims, spans, most, start=level.plan, narrow=narrow)
        level.searches.append(found)
        if found.plan is None:
            break
        width, reached = level.bound - low, goals.level(found.plan)
        if level.plan is None or reached >= goals.level(level.plan):
            level.plan = found.plan
        low = goals.level(level.plan)
        if found.bound is not None and found.bound > 0:
            grades = goals.grades(aims + found.bound * spans)[spans > 0]
            level.bound = min(level.bound, grades.max(initial=0.0))
        elif found.proved and not setting.gap:
            # The plan reaches the aims, which for a steep curve says more than its totals do.
            low = max(low, top)
        level.bound = max(low, level.bound)
        closed = _CLOSED_BY_SOLVER if setting.search.relies_on else _CLOSED
        if not found.proved:
            break
        # Chords do badly where a membership is flat, and then the interval is halved.
        top = level.bound if level.bound - low < width / 2 else (low + level.bound) / 2
        aims = goals.allowed(top)
        most = np.maximum(goals.allowed(low) if low else goals.worst, level.plan.totals)
        too_fine = (most - goals.allowed(level.bound) <= closed * goals.spans / 100).all()
        if level.bound - low <= closed + setting.gap * low or too_fine:
            level.proved = True
            break
        aims = np.where(goals.spans > 0, aims, most)
    return level
