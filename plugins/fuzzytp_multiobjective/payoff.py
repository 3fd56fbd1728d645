"""The payoff table, and the goals that follow from it."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from fuzzytp import Goal
from fuzzytp.plugin import Found, Plan
from fuzzytp_multiobjective.plans import Floats, Goals, Setting

# A column that varies by less than this share of its totals conflicts with nothing.
_SAME = 1e-9
# Nor can a membership be told from totals that differ only in their last few bits.
_LAST_BITS = 16


def given_goals(setting: Setting) -> dict[int, tuple[float, float]]:
    """The ends that the problem gives its goals, by objective, as the search counts totals."""
    return {
        at: (setting.as_searched(at, goal[0]), setting.as_searched(at, goal[1]))
        for at, name in enumerate(setting.names)
        if (goal := setting.task.problem.goals.get(name)) and goal[0] is not None
    }


@dataclass(frozen=True, slots=True)
class Payoff:
    """For each objective, the search that put it first. They end at the first without a plan."""

    setting: Setting
    rows: tuple[Found, ...]

    @classmethod
    def of(cls, setting: Setting, least_share: float = 0.0) -> Self:
        """Each row gets an equal share of the time, or ``least_share`` of what is left."""
        count, rows = len(setting.names), []
        for first, name in enumerate(setting.names):
            setting.task.report_progress(f"Optimising {name} first", first / (count + 1))
            order = [first, *(other for other in range(count) if other != first)]
            # The last share of the time is for what the table is to serve.
            share = max(least_share, 1 / (count + 1 - first))
            rows.append(setting.search.in_order(order, time_share=share))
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
        return self.proved and not (self.setting.gap and self.setting.search.relies_on)

    def ideal(self) -> Plan | None:
        """The plan that is best for every objective, if they are proved not to conflict."""
        first, *others = self.plans
        noise = self.setting.noise(first)
        agree = all((first.totals <= other.totals + noise).all() for other in others)
        return first if agree and self.exact else None

    def goals(self) -> Goals:
        """The problem's goals, and for other objectives the ends of their columns."""
        table = np.array([plan.totals for plan in self.plans])
        best, worst = table.min(axis=0), table.max(axis=0)
        best = np.where(worst - best <= self._noise(), worst, best)
        for at, (best[at], worst[at]) in given_goals(self.setting).items():
            if worst[at] - best[at] <= 4 * np.spacing(abs(self.setting.as_stated(at, best[at]))):
                best[at] = worst[at]
        given = self.setting.task.problem.goals
        shapes = tuple(Goal.of(given.get(name, Goal())) for name in self.setting.names)
        return Goals(best, worst, shapes)

    def stated_goals(self, plan: Plan | None = None) -> dict[str, tuple[float, float]]:
        """The goals as the user sees them. Rounding in a plan's total must not break a limit."""
        setting, goals, stated = self.setting, self.goals(), {}
        table, noise = [setting.stated(each) for each in self.plans], self._noise()
        for at, name in enumerate(setting.names):
            column = sorted((row[name] for row in table), reverse=setting.task.sign(name) < 0)
            stated[name] = (column[0 if goals.spans[at] else -1], column[-1])
            if at in given_goals(setting):
                stated[name] = tuple(setting.task.problem.goals[name])
            elif (
                plan and not goals.spans[at] and abs(plan.totals[at] - goals.worst[at]) <= noise[at]
            ):
                stated[name] = (setting.stated(plan)[name],) * 2
        return stated

    def stated_table(self) -> dict[str, dict[str, float]]:
        rows = dict(zip(self.setting.names, map(self.setting.stated, self.plans), strict=False))
        return {name: rows[name] for name in self.setting.task.problem.objectives if name in rows}

    def _noise(self) -> Floats:
        sizes = np.max([plan.sizes for plan in self.plans], axis=0)
        last_bits = _LAST_BITS * np.spacing(np.abs(self.setting.search.offsets))
        noise: Floats = _SAME * sizes + self.setting.noise(*self.plans) + last_bits
        return noise
