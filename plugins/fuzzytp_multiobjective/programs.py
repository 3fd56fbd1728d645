"""Searches by a linear or integer program with a variable for every route."""

from collections.abc import Mapping, Sequence
from typing import Any

import cvxpy as cp
import numpy as np

from fuzzytp import Status
from fuzzytp.flow import Shipments
from fuzzytp.model import Model, PlanVariable, ProgramResult, Result, solve_program
from fuzzytp_multiobjective.plans import Floats, Found, Goals, Indices, Setting


class Programs:
    """``kept`` lists the routes to consider, if the others are known to be of no use."""

    def __init__(self, setting: Setting, kept: Indices | None = None) -> None:
        task = setting.task
        self._setting = setting
        self._kept = np.arange(len(task.routes)) if kept is None else kept
        self._variable = PlanVariable(
            task.routes.subset(self._kept), task.limits, integer=task.problem.integer
        )
        self._totals = [self._total(costs) for costs in setting.costs]

    def in_order(self, order: Sequence[int], time_share: float = 1.0) -> Found:
        model = self._model(order, {})
        result = model.solve_preemptive(**self._options(time_share))
        if result.status is Status.STOPPED and time_share < 1:
            result = model.solve_preemptive(**self._options())
        return self._found(result)

    def cheapest(self, weights: Floats) -> Found:
        objective = cp.Minimize(self._total(self._setting.weighted(weights)))
        return self._solved(cp.Problem(objective, self._variable.constraints))

    def cheapest_within(self, costs: Floats, limited: Floats, most: float) -> Found:
        """The least total of some costs while that of others is at most ``most``."""
        constraints = [*self._variable.constraints, self._total(limited) <= most]
        return self._solved(cp.Problem(cp.Minimize(self._total(costs)), constraints))

    def compromise(self, goals: Goals) -> Found:
        """λ-max with its second phase."""
        aims = dict(enumerate(zip(goals.best, goals.worst, strict=True)))
        return self._found(self._model(list(aims), aims).solve(**self._options()))

    def prioritised(
        self, aims: Mapping[int, tuple[float, float]], slack: Mapping[str, float]
    ) -> Found:
        model = self._model(range(len(self._totals)), aims)
        return self._found(model.solve_preemptive(slack=slack, **self._options()))

    def _total(self, costs: Floats) -> Any:
        return costs[self._kept] @ self._variable.shipped

    def _model(self, order: Sequence[int], aims: Mapping[int, tuple[float, float]]) -> Model:
        model = Model(self._variable.constraints)
        for at in order:
            model.minimize(self._totals[at], name=self._setting.names[at], goal=aims.get(at))
        return model

    def _options(self, time_share: float = 1.0) -> dict[str, Any]:
        setting, seconds = self._setting, self._setting.task.time_left()
        time_limit = None if seconds is None else time_share * seconds
        return {"solver": setting.solver, "gap": setting.gap, "time_limit": time_limit}

    def _solved(self, program: cp.Problem) -> Found:
        return self._found(solve_program(program, **self._options()))

    def _found(self, result: Result | ProgramResult) -> Found:
        if result.value is None:
            return Found(result.status)
        shipments = self._variable.shipments()
        plan = self._setting.plan(Shipments(self._kept[shipments.routes], shipments.quantities))
        return Found(result.status, plan, result.bound)
