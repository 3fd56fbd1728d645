"""The whole-unit points of a front, by one integer program each (the ε-constraint method)."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Self

import numpy as np

from fuzzytp.plugin import Found, Plan
from fuzzytp_multiobjective.plans import Floats, Setting

# Solvers take a millionth of a unit for none. A limit that is nearer to a plan's total than this
# share of a typical unit value has made them overlook other plans.
_FINEST = 1e-5
_ROUNDING = 1e-12


@dataclass(frozen=True, slots=True, eq=False)
class Sweep:
    """Sets a limit on one objective just below each point found, and optimises the other.

    Attributes:
        step: The least difference in the limited objective that the sweep tells apart.
        exact: Whether all its differences are multiples of the step.
    """

    setting: Setting
    limited: int
    step: float
    exact: bool

    @classmethod
    def of(cls, setting: Setting) -> Self:
        costs = [_amounts(setting, objective) for objective in range(2)]
        finest = [_FINEST * float(np.median(each[each > 0])) for each in costs]
        steps = [_common_step(each, least) for each, least in zip(costs, finest, strict=True)]
        limited = max((1, 0), key=lambda at: steps[at] / finest[at])
        step = steps[limited]
        return cls(setting, limited, step or finest[limited], step > 0)

    def between(self, left: Plan, right: Plan) -> tuple[list[Plan], bool]:
        """The front's points between two of them, and whether that is all of them."""
        free, limited = 1 - self.limited, self.limited
        top, bottom = (left, right) if limited else (right, left)
        plans, noise = [top], self.setting.noise(bottom)[free]
        while plans[-1].totals[limited] - bottom.totals[limited] > 1.5 * self.step:
            plan = self._next(plans[-1], noise)
            if plan is None:
                # Only the next solve shows that no better point ties with the last one.
                return plans[1:-1], False
            if len(plans) > 1 and plan.totals[free] <= plans[-1].totals[free] + noise:
                plans.pop()
            if plan.totals[free] >= bottom.totals[free] - noise:
                break
            plans.append(plan)
        return plans[1:], True

    def _next(self, last: Plan, noise: float) -> Plan | None:
        """The best plan that is a step below the last, or ``None`` if that was not proved."""
        free, limited = 1 - self.limited, self.limited
        found = self._cheapest(free, last, self.step / 2)
        plan = found.plan
        if not (
            found.proved and plan and plan.totals[limited] < last.totals[limited] - self.step / 4
        ):
            return None
        if self.exact:
            return plan
        # A tie may lie within half a step, where the next solve would not see it.
        tied = self._cheapest(limited, plan, 0.0)
        if not (tied.proved and tied.plan):
            return None
        return tied.plan if tied.plan.totals[free] <= plan.totals[free] + noise else plan

    def _cheapest(self, objective: int, plan: Plan, gain: float) -> Found:
        """The least of one objective among plans that gain so much on this plan in the other."""
        most = plan.totals - gain
        most[objective] = np.inf
        return self.setting.search.cheapest(np.eye(2)[objective], most, narrow=False)


def _amounts(setting: Setting, objective: int) -> Floats:
    """The costs and charges by which plans can differ on an objective, without their signs."""
    sizes = np.abs(setting.search.costs[objective])
    telling = sizes > _ROUNDING * np.abs(setting.task.costs[setting.names[objective]])
    return np.append(sizes[telling], setting.search.charges(objective))


def _common_step(values: Floats, finest: float) -> float:
    """The largest step of which all values are multiples, or 0 if it is finer than ``finest``."""
    values = np.unique(values[values > 0])
    step = float(values[0])
    while step >= finest:
        multiples = values / step
        odd = multiples[np.abs(multiples - np.rint(multiples)) > _ROUNDING * multiples]
        if not len(odd):
            return step
        parts = Fraction(float(odd[0])).limit_denominator(int(step / finest)).denominator
        if parts == 1:
            break
        step /= parts
    return 0.0
