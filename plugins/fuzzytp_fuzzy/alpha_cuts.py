"""The optimal cost as a fuzzy number, by the extension principle (after Liu and Kao)."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from fuzzytp import InputError, RefusedError, Status
from fuzzytp.flow import Bounds, Flow, Limits, cheapest_flow
from fuzzytp.plugin import CutPlans, Feature, Outcome, Scenario, Solver, TransportTask
from fuzzytp_fuzzy.features import ONE_TABLE

# Stands in for level 0 where a number has an unbounded side.
_LOWEST_BOUNDED = 0.01


@dataclass(frozen=True)
class AlphaCuts(Solver[TransportTask]):
    """Find the least and the greatest optimal cost over all feasible data inside each cut."""

    name = "alpha-cuts"
    features = ONE_TABLE | {Feature.CURVED_GOALS}

    levels: Annotated[tuple[float, ...], "The levels to solve, besides 0 and 1."] = (
        0.25,
        0.5,
        0.75,
    )
    effort: Annotated[
        float,
        "How hard to find and bound a worst case. 1 settles a 9 × 9 table; 0 uses a few flows.",
    ] = 1.0

    def __post_init__(self) -> None:
        for level in self.levels:
            if not 0 <= level <= 1:
                raise InputError(f"option 'levels' must be from 0 to 1, not {level!r}")
        if not self.effort >= 0:
            raise InputError(f"option 'effort' must be 0 or more, not {self.effort!r}")

    def refusal(self, task: TransportTask) -> str | None:
        try:
            Scenario.ranges(task, 1.0)
            Scenario.costs(task, 1.0)
        except RefusedError as error:
            return str(error)
        return None

    def solve(self, task: TransportTask) -> Outcome:
        from fuzzytp_fuzzy.worst_case import worst_scenarios

        levels = self._levels(task)
        best: list[Scenario] = []
        for level in levels:
            task.report_progress(f"Best case at level {level:g}", len(best) / len(levels) / 3)
            flow = _best_flow(task, level)
            if flow.status is Status.INFEASIBLE:
                break
            if flow.status is not Status.OPTIMAL:
                return Outcome(Status.STOPPED, reason=f"Time ran out at level {level:g}.")
            best.append(_best_scenario(task, level, flow))
        if not best:
            _require_solved_from_zero(task, levels[0])
            return Outcome(Status.INFEASIBLE, plan_type=CutPlans)
        ranked = cheapest_flow(task.routes, task.cost, task.limits)
        worst = worst_scenarios(task, levels[: len(best)], self.effort)
        exact = all(scenario.bound is None for scenario in worst)
        plans = CutPlans(ranked.shipments, levels, best, worst)
        return Outcome(Status.OPTIMAL if exact else Status.FEASIBLE, plans, prices=ranked.prices)

    def _levels(self, task: TransportTask) -> list[float]:
        ends = (*Scenario.costs(task, 0.0), *(b.upper for b in Scenario.ranges(task, 0.0).axes))
        above_zero = {float(level) for level in self.levels if level > 0} | {1.0}
        bounded = all(np.isfinite(end).all() for end in ends)
        return sorted(above_zero | {0.0 if bounded else min(_LOWEST_BOUNDED, *above_zero)})


def _best_flow(task: TransportTask, level: float) -> Flow:
    """Choosing the data along with the plan is one flow, whose totals lie in intervals."""
    if task.time_left() == 0:
        return Flow(Status.STOPPED)
    limits = Scenario.limits(task, Scenario.ranges(task, level))
    costs = Scenario.costs(task, level)[0]
    return cheapest_flow(task.routes, costs, limits, time_limit=task.time_left())


def _best_scenario(task: TransportTask, level: float, flow: Flow) -> Scenario:
    assert flow.shipments is not None
    supply, demand = Scenario.ranges(task, level).axes
    received = np.clip(flow.shipments.totals(task.routes)[1], demand.lower, demand.upper)
    return Scenario(supply.upper, received, flow.shipments, flow.prices)


def _require_solved_from_zero(task: TransportTask, lowest: float) -> None:
    """No data at the lowest level solved prove nothing about the tails below it."""
    if lowest == 0:
        return
    supply, demand = Scenario.ranges(task, 0.0).axes
    limits = Scenario.limits(task, Limits((supply, Bounds(demand.lower, demand.lower))))
    if cheapest_flow(task.routes, np.zeros(len(task.routes)), limits).shipments is not None:
        raise RefusedError(
            f"only data below level {lowest:g} are feasible, far out on an unbounded side; "
            "give lower levels in the option 'levels'"
        )
