"""The payoff table, and the goals that follow from it."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from fuzzytp_multiobjective.flows import Flows
from fuzzytp_multiobjective.plans import Floats, Found, Goals, Plan, Search, Setting

# Values closer than this share of their size are one value to the core's memberships.
_SAME = 1e-9


def search_for(setting: Setting) -> Search:
    if setting.by_flows:
        return Flows(setting)
    from fuzzytp_multiobjective.programs import Programs

    return Programs(setting)


def given_goals(setting: Setting) -> dict[int, tuple[float, float]]:
    """The problem's own goals by objective, as totals to minimise."""
    task = setting.task
    return {
        at: (task.sign(name) * goal[0], task.sign(name) * goal[1])
        for at, name in enumerate(setting.names)
        if (goal := task.problem.goals.get(name))
    }


@dataclass(frozen=True, slots=True)
class Payoff:
    """For each objective, the search that put it first. They end at the first without a plan."""

    setting: Setting
    rows: tuple[Found, ...]

    @classmethod
    def of(cls, setting: Setting, search: Search, least_share: float = 0.0) -> Self:
        """Each row gets an equal share of the time, or ``least_share`` of what is left."""
        count, rows = len(setting.names), []
        for first, name in enumerate(setting.names):
            setting.task.report_progress(f"Optimising {name} first", first / (count + 1))
            order = [first, *(other for other in range(count) if other != first)]
            # The last share of the time is for what the table is to serve.
            rows.append(search.in_order(order, max(least_share, 1 / (count + 1 - first))))
            if rows[-1].plan is None:
                break
        return cls(setting, tuple(rows))

    @property
    def plans(self) -> list[Plan]:
        return [row.plan for row in self.rows if row.plan is not None]

    @property
    def complete(self) -> bool:
        return len(self.plans) == len(self.setting.names)

    @property
    def proved(self) -> bool:
        return all(row.proved for row in self.rows)

    @property
    def exact(self) -> bool:
        """Whether the table is proved without the help of an allowed gap."""
        return self.proved and (self.setting.by_flows or not self.setting.gap)

    def ideal(self) -> Plan | None:
        """The plan that is best for every objective, if they are proved not to conflict."""
        first, *others = self.plans
        rounding = self.setting.rounding * first.sizes
        agree = all((first.totals <= other.totals + rounding).all() for other in others)
        return first if agree and self.exact else None

    def goals(self) -> Goals:
        """The problem's goals, and for other objectives the ends of their columns."""
        table = np.array([plan.totals for plan in self.plans])
        best, worst = table.min(axis=0), table.max(axis=0)
        noise = self._noise()
        for at, (best[at], worst[at]) in given_goals(self.setting).items():
            noise[at] = _SAME * abs(best[at])
        return Goals(np.where(worst - best <= noise, worst, best), worst)

    def stated_goals(self, plan: Plan) -> dict[str, tuple[float, float]]:
        """The goals in the user's signs. The rounding in a plan's total must not break a limit."""
        goals, stated = self.goals(), self.setting.as_stated
        excess = plan.totals - goals.worst
        rounded = (goals.spans == 0) & (excess > 0) & (excess <= self._noise())
        best, worst = (np.where(rounded, plan.totals, end) for end in (goals.best, goals.worst))
        return {
            name: (stated(at, best[at]), stated(at, worst[at]))
            for at, name in enumerate(self.setting.names)
        }

    def stated_table(self) -> dict[str, dict[str, float]]:
        names, stated = self.setting.names, self.setting.as_stated
        columns = [(names.index(name), name) for name in self.setting.task.problem.objectives]
        return {
            first: {name: stated(at, self.plans[row].totals[at]) for at, name in columns}
            for row, first in columns
            if row < len(self.plans)
        }

    def _noise(self) -> Floats:
        sizes: Floats = np.max([plan.sizes for plan in self.plans], axis=0)
        return max(_SAME, self.setting.rounding) * sizes
