"""Proves optima by asking CP-SAT for a plan better than the best one known, until there is none."""

import contextlib
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from fuzzytp import PlanError
from fuzzytp.plugin import RoutingTask
from fuzzytp_routing.aims import Plan, Trip, furthest, goals_for, grades, undominated
from fuzzytp_routing.cpsat.model import Cut, Result, RoutingModel
from fuzzytp_routing.cpsat.relaxation import Limits, Relaxation, leg_costs
from fuzzytp_routing.fleet import fleet_by_model

# A far deadline makes a coarse grid, so one run looks only so many times as far as the bound.
_REACH = 64
_ANY_PLAN = Limits()
_BELOW, _TIED = 1 - RoutingTask.tolerance, 1 + RoutingTask.tolerance


class UnprovedError(Exception):
    """The time or the effort ran out."""


@dataclass
class Prover:
    """Keeps what it has found and proved, so it can be stopped and asked again.

    Attributes:
        seen: Every valid plan that is known.
        proved: Points of the Pareto front.
        reserve: How many of the task's seconds to leave unused.
        effort: How much of its deterministic time CP-SAT gets for one run.
    """

    task: RoutingTask
    seen: list[Plan] = field(default_factory=list)
    proved: list[Plan] = field(default_factory=list)
    reserve: float = 0.0
    effort: float = math.inf
    _floors: dict[tuple[str, Limits], float] = field(default_factory=dict)

    def floor(self, objective: str) -> float:
        """A value that no plan betters."""
        if objective == "makespan":
            evident = self.task.earliest_returns.max()
        else:
            costs = np.min([leg_costs(self.task, each) for each in fleet_by_model(self.task)], 0)
            evident = max(costs.min(axis=0).sum(), costs.min(axis=1).sum())
        return max(float(evident), self._floors.get((objective, _ANY_PLAN), 0.0))

    def prove_cheapest(self) -> None:
        if plan := self._least("cost"):
            self._keep(self._quickest_tie(plan))

    def prove_quickest(self) -> None:
        if plan := self._least("makespan"):
            self._keep(self._least("cost", Limits(makespan=plan.makespan * _TIED)) or plan)

    def prove_front(self) -> None:
        """From the cheapest plan on, each point is the cheapest that ends sooner."""
        limits = _ANY_PLAN
        while plan := self._least("cost", limits):
            self._keep(plan := self._quickest_tie(plan))
            limits = Limits(makespan=_just_below(plan.makespan))

    def prove_compromise(self) -> None:
        """Both ends of the front, and then only the part that is as satisfying as the best plan."""
        self.prove_cheapest()
        if not self.proved:
            return
        self.prove_quickest()
        goals, sooner = goals_for(self.task, self.proved), math.inf
        while True:
            level = max(min(grades(plan, goals)) for plan in self.seen)
            budget, deadline = (furthest(goals[name], level) * _TIED for name in Limits._fields)
            if not (plan := self._least("cost", Limits(budget, min(deadline, sooner)))):
                return
            self._keep(plan := self._quickest_tie(plan))
            sooner = _just_below(plan.makespan)

    def _keep(self, plan: Plan) -> None:
        self.proved = undominated([*self.proved, plan])

    def _quickest_tie(self, plan: Plan) -> Plan:
        """Most often there is no tie, which is quicker to prove with cost as the objective."""
        budget = plan.cost * _TIED
        if not self._least("cost", Limits(budget, _just_below(plan.makespan))):
            return plan
        return self._least("makespan", Limits(cost=budget)) or plan

    def _least(self, objective: str, limits: Limits = _ANY_PLAN) -> Plan | None:
        """The best plan within the limits, or ``None`` if there is none."""
        refuted: list[Cut] = []
        while True:
            known = (plan for plan in self.seen if _within(plan, limits))
            best = min(known, key=lambda plan: plan.objectives[objective], default=None)
            wanted = limits
            if best is not None:
                wanted = limits._replace(**{objective: _just_below(best.objectives[objective])})
            floor = max(self.floor(objective), self._floors.get((objective, limits), 0.0))
            if floor > getattr(wanted, objective) or floor == math.inf:
                return best
            start = float(self.task.opens[0])
            if objective == "makespan" and floor > start:
                reach = start + _REACH * (floor - start)
                wanted = wanted._replace(makespan=min(wanted.makespan, reach))
            trips, bound, finished = self._run(objective, wanted, refuted)
            # The bound is about the wanted plans, and all others are at least just beyond them.
            beyond = math.nextafter(getattr(wanted, objective), math.inf)
            self._floors[objective, limits] = max(floor, min(bound, beyond))
            refuted += self._replay(trips, wanted) if trips else []
            if not finished:
                raise UnprovedError

    def _run(self, objective: str, limits: Limits, refuted: Sequence[Cut]) -> Result:
        """One run of CP-SAT, with its bound in the user's units."""

        def tick() -> None:
            self.task.report_progress(f"Proving the least {objective}")

        def tick_in_time() -> None:
            if self._seconds() <= 0:
                raise UnprovedError
            tick()

        if limits.makespan < self.floor("makespan") * _BELOW:
            return Result([], math.inf, finished=True)
        data = Relaxation(self.task, limits, objective)
        if data.strands_a_place:
            return Result([], math.inf, finished=True)
        model = RoutingModel(data, objective, tick_in_time)
        for cut in refuted:
            model.forbid(cut)
        result = model.solve(max(self._seconds(), 0.0), self.effort, tick)
        if objective == "cost":
            return result._replace(bound=result.bound / data.money.per_unit)
        return result._replace(bound=float(self.task.opens[0]) + result.bound / data.clock.per_unit)

    def _seconds(self) -> float:
        left = self.task.time_left()
        return math.inf if left is None else left - self.reserve

    def _replay(self, trips: Sequence[Trip], limits: Limits) -> Iterator[Cut]:
        """Keep a valid plan, and yield the parts of it that only rounding let pass."""
        with contextlib.suppress(PlanError):
            self.seen.append(Plan.of(self.task, trips))
        for part in (*([trip] for trip in trips), trips):
            with contextlib.suppress(PlanError):
                if _within(Plan.of(self.task, part), limits):
                    continue
            yield [(vehicle, [0, *places, 0]) for vehicle, places in part]
        for _, places in trips:
            if path := _late_path(self.task, places, limits.makespan):
                yield [(None, path)]


def _late_path(task: RoutingTask, places: Sequence[int], deadline: float) -> list[int]:
    """From the last wait to the first late arrival: a path that is late in any trip."""
    path, clock = [0], task.opens[0]
    for place in [*places, 0]:
        arrival = clock + task.travel_time[path[-1], place]
        path.append(place)
        if arrival > min(task.closes[place] * _TIED, deadline):
            return path
        if arrival <= task.opens[place]:
            path = [place]
        clock = max(arrival, task.opens[place]) + task.service_time[place]
    return []


def _within(plan: Plan, limits: Limits) -> bool:
    return plan.cost <= limits.cost and plan.makespan <= limits.makespan


def _just_below(value: float) -> float:
    """The largest value that counts as better."""
    return math.nextafter(value * _BELOW, -math.inf)
