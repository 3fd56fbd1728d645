"""The whole-unit points of a front that no weights make best (the ε-constraint method)."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Self

import numpy as np

from fuzzytp_multiobjective.plans import Floats, Plan, Setting
from fuzzytp_multiobjective.programs import Programs

# Integer programs cannot tell totals apart more finely than this share of a typical unit value.
_FINEST = 1e-7
_ROUNDING = 1e-13


@dataclass(frozen=True, slots=True)
class Sweep:
    """Lowers a limit on one objective by ``step`` below each point found, and optimises the other.

    It is ``exact`` when all totals of the limited objective are multiples of the step.
    """

    setting: Setting
    limited: int
    step: float
    exact: bool

    @classmethod
    def of(cls, setting: Setting) -> Self:
        typical = [float(np.median(np.abs(costs[costs != 0]))) for costs in setting.costs]
        steps = [
            _common_step(costs, _FINEST * size)
            for costs, size in zip(setting.costs, typical, strict=True)
        ]
        limited = max((1, 0), key=lambda at: steps[at] / typical[at])
        step = steps[limited]
        return cls(setting, limited, step or _FINEST * typical[limited], exact=bool(step))

    @property
    def proof(self) -> str:
        if self.exact:
            return "The front is complete: it has every non-dominated point in whole units."
        return (
            "The front has every non-dominated point in whole units, except any whose "
            f"{self.setting.names[self.limited]} is within {self.step:.2g} of a listed point's."
        )

    def between(self, known: Sequence[Plan]) -> tuple[list[Plan], bool]:
        """The points between neighbours among the known ones, and whether that is all of them."""
        programs, found = Programs(self.setting), []
        descending = sorted(known, key=lambda plan: -plan.totals[self.limited])
        for done, (top, bottom) in enumerate(itertools.pairwise(descending)):
            activity = f"Tracing the front: {len(known) + len(found):,} points"
            self.setting.task.report_progress(activity, done / (len(known) - 1))
            plans, complete = self._descend(programs, top, bottom)
            found += plans
            if not complete:
                return found, False
        return found, True

    def _descend(self, programs: Programs, top: Plan, bottom: Plan) -> tuple[list[Plan], bool]:
        free, limited, plans = 1 - self.limited, self.limited, [top]
        noise = self.setting.rounding * bottom.sizes[free]
        while (most := plans[-1].totals[limited] - self.step / 2) > bottom.totals[
            limited
        ] + self.step * self.exact:
            found = programs.cheapest_within(free, limited, most, self.step)
            if (
                not found.proved
                or not found.plan
                or found.plan.totals[limited] > most + self.step / 4
            ):
                # Only the next solve shows that a point is not tied by a better one.
                return plans[1:-1], False
            if found.plan.totals[free] <= plans[-1].totals[free] + noise and len(plans) > 1:
                plans.pop()
            if found.plan.totals[free] >= bottom.totals[free] - noise:
                break
            plans.append(found.plan)
        return plans[1:], True


def _common_step(values: Floats, finest: float) -> float:
    """The largest step of which all values are multiples, or 0 if it is finer than ``finest``."""
    values = np.unique(np.abs(values[values != 0]))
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
