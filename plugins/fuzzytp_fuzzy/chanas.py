"""Chanas and Kuchta's problem: the plan whose least membership is greatest."""

import dataclasses
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from fuzzytp import Goal, RefusedError, Status
from fuzzytp.flow import Bounds, Flow, Limits, Prices, cheapest_flow
from fuzzytp.plugin import Detail, Feature, LevelPlan, Outcome, Scenario, Solver, TransportTask
from fuzzytp_fuzzy.features import ONE_TABLE

_RESOLUTION = 2.0**-52
# The share of a total, or of its goal's membership, that rounding may account for.
_ROUNDING = 1e-14
_AS_GOOD_AS_ZERO = 1e-9


@dataclass(frozen=True)
class Chanas(Solver[TransportTask]):
    """Meet fuzzy supplies, demands, limits and a goal to the highest common degree, exactly."""

    name = "chanas"
    features = ONE_TABLE | {Feature.CURVED_GOALS, Feature.ROUTE_LIMITS, Feature.HUBS}

    def suitability(self, task: TransportTask) -> float:
        return float({Feature.GOALS, Feature.FUZZY_QUANTITIES} <= task.features)

    def refusal(self, task: TransportTask) -> str | None:
        if any(best is None for best, _ in task.problem.goals.values()):
            return "a goal needs its best and worst value, as one objective has no payoff table"
        try:
            LevelPlan.limits(task, 1.0)
        except RefusedError as error:
            return str(error)
        return None

    def solve(self, task: TransportTask) -> Outcome:
        return _Search(task).run()


@dataclass(frozen=True)
class _Trial:
    """The cheapest plan at one level. Without a plan, the cost is infinite."""

    level: float
    limits: Limits
    flow: Flow
    cost: float
    rates: Sequence[Any] = ()  # what the cost gains per unit of each of the limits' ends

    @property
    def settled(self) -> bool:
        """Whether the flow was solved to the end, and not cut short by the time limit."""
        return self.flow.status in (Status.OPTIMAL, Status.INFEASIBLE)

    def least_cost(self, limits: Limits) -> float:
        """What this trial's dual prices prove about the cost under other limits."""
        if not self.rates:
            return -math.inf
        rise = 0.0
        for rate, old, new in zip(self.rates, _ends(self.limits), _ends(limits), strict=True):
            moved = old != new
            rise += float(rate[moved] @ (new[moved] - old[moved]))
        return self.cost + rise

    def has(self, limits: Limits) -> bool:
        return all(map(np.array_equal, _ends(self.limits), _ends(limits)))


def _bounds(limits: Limits) -> list[Bounds]:
    return [*limits.axes, *filter(None, [limits.route_bounds])]


def _ends(limits: Limits) -> list[Any]:
    ends = [end for bounds in _bounds(limits) for end in (bounds.lower, bounds.upper)]
    return [*ends, limits.hubs.throughput] if limits.hubs else ends


def _rates(task: TransportTask, limits: Limits, prices: Prices) -> list[Any]:
    """In the order of ``_ends``. A positive price belongs to a lower end."""
    worths = [prices.supply, prices.demand]
    if limits.route_bounds:
        worths.append(prices.reduced_costs(task.routes, task.cost))
    rates = [rate for worth in worths for rate in (worth.clip(min=0), worth.clip(max=0))]
    if hubs := limits.hubs:
        rates.append(prices.supply[hubs.rows] + prices.demand[hubs.columns])
    return rates


class _Search:
    """Narrows the levels between one that a plan reaches and a ceiling that none passes.

    The least cost rises with the level while the budget falls. Each trial's prices bound the
    cost at every other level, and the next trial is at the highest level that those bounds
    leave open. That is Newton's method, and it ends after a few flows. Only a level with no
    plan, which has no prices, is followed by bisection.
    """

    def __init__(self, task: TransportTask) -> None:
        self.task = task
        self.trials: list[_Trial] = []
        (self.objective,) = task.costs
        self.sign = task.sign(self.objective)

    def run(self) -> Outcome:
        reached, ceiling = self.trial(0.0), 1.0
        if reached.flow.shipments is None:
            return Outcome(reached.flow.status, plan_type=LevelPlan)
        latest, aim_high = reached, True
        while latest.settled:
            if aim_high:
                ceiling = _highest(reached.level, ceiling, self.is_open)
            if ceiling - reached.level <= _RESOLUTION or ceiling < _AS_GOOD_AS_ZERO:
                return self.optimum(reached)
            if self.task.time_left() == 0:
                break
            self.task.report_progress("Searching the levels", 1 - (ceiling - reached.level))
            latest = self.trial(ceiling if aim_high else (reached.level + ceiling) / 2)
            passed = self.passes(latest)
            if passed:
                reached = latest
            elif latest.settled:
                ceiling = latest.level
            aim_high = not passed and latest.flow.prices is not None
        return self.best_so_far(ceiling)

    def trial(self, level: float) -> _Trial:
        task, limits = self.task, LevelPlan.limits(self.task, level)
        # In whole units, many levels round to the same limits.
        for earlier in self.trials:
            if earlier.has(limits):
                return dataclasses.replace(earlier, level=level)
        hint = next((t.flow for t in reversed(self.trials) if t.flow.prices is not None), None)
        flow = cheapest_flow(task.routes, task.cost, limits, hint=hint, time_limit=task.time_left())
        cost = math.inf if flow.shipments is None else flow.shipments.cost(task.cost)
        rates = () if flow.prices is None else _rates(task, limits, flow.prices)
        self.trials.append(_Trial(level, limits, flow, cost, rates))
        return self.trials[-1]

    def is_open(self, level: float) -> bool:
        """Whether neither the sums of the limits nor any prices so far rule a level out."""
        limits = LevelPlan.limits(self.task, level)
        if any((bounds.lower > bounds.upper).any() for bounds in _bounds(limits)):
            return False
        needed = max(bounds.lower.sum() for bounds in limits.axes)
        if needed - min(bounds.upper.sum() for bounds in limits.axes) > limits.noise / 2:
            return False
        return self.grade(max(trial.least_cost(limits) for trial in self.trials)) >= level

    def passes(self, trial: _Trial) -> bool:
        return trial.cost < math.inf and self.grade(trial.cost) >= trial.level - _ROUNDING

    def grade(self, cost: float) -> float:
        """The membership of a cost in the goal, if there is one."""
        if not self.task.problem.goals:
            return 1.0
        goal = Goal.of(self.task.problem.goals[self.objective])
        best, worst = (self.sign * end for end in goal)
        if worst - best <= 4 * math.ulp(best):
            return float(cost <= worst + _ROUNDING * abs(worst))
        return goal.grade((cost - best) / (worst - best))

    def optimum(self, trial: _Trial) -> Outcome:
        if trial.level == 0:
            _require_bounded(self.task)
        elif self.task.problem.integer:
            # Rounding lets a level pass the plan's own by a trace, which can hide a cheaper tie.
            own = LevelPlan(trial.flow.shipments, trial.level).least_membership(self.task)
            tied = self.trial(min(own, self.grade(trial.cost)))
            if not tied.settled:
                return self.best_so_far(trial.level)
            trial = tied if tied.cost <= trial.cost else trial
        plan = LevelPlan(trial.flow.shipments, trial.level)
        return Outcome(Status.OPTIMAL, plan, prices=trial.flow.prices, details=[self.table()])

    def best_so_far(self, ceiling: float) -> Outcome:
        plans = [trial for trial in self.trials if trial.cost < math.inf]
        best = max(plans, key=lambda trial: min(trial.level, self.grade(trial.cost)))
        return Outcome(
            Status.FEASIBLE,
            LevelPlan(best.flow.shipments, best.level),
            bound=ceiling,
            bound_on="satisfaction",
            details=[self.table()],
        )

    def table(self) -> Detail:
        columns = ("Level", f"Best {self.objective}", "Goal membership", "Result")
        note = "In the order tried. Dual prices and the sums of the cuts ruled out the rest."
        return Detail("Levels tried", columns, [self.row(trial) for trial in self.trials], note)

    def row(self, trial: _Trial) -> tuple[str | float | None, ...]:
        level = round(trial.level, 12)
        if trial.flow.status is not Status.OPTIMAL:
            proved = trial.flow.status is Status.INFEASIBLE
            return level, None, None, "no plan" if proved else "out of time"
        grade = self.grade(trial.cost) if self.task.problem.goals else None
        result = "reached" if self.passes(trial) else "goal falls short"
        return level, self.sign * trial.cost + 0.0, grade, result


def _highest(low: float, high: float, holds: Callable[[float], bool]) -> float:
    """The highest level up to which a condition holds, or else ``low``."""
    if holds(high):
        return high
    while high - low > _RESOLUTION:
        middle = (low + high) / 2
        low, high = (middle, high) if holds(middle) else (low, middle)
    return low


def _require_bounded(task: TransportTask) -> None:
    """At level 0, a profitable route between two unbounded numbers has no best quantity."""
    supply, demand = (np.isinf(bounds.upper) for bounds in Scenario.ranges(task, 0.0).axes)
    sources, destinations = task.routes.coordinates(np.flatnonzero(task.cost < 0))
    for at in np.flatnonzero(supply[sources] & demand[destinations])[:1]:
        labels = task.problem.labels
        raise RefusedError(
            f"only λ = 0 is possible, and there the total has no best value: the route from "
            f"{labels[0][sources[at]]!r} to {labels[1][destinations[at]]!r} gains without limit"
        )
