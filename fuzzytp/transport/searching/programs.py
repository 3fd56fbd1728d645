"""An aim as a linear or integer program with a variable for every route."""

import functools
import time
from typing import Any

import attrs
import cvxpy as cp
import numpy as np

from fuzzytp.core.features import Feature
from fuzzytp.core.status import Status
from fuzzytp.errors import SolverError
from fuzzytp.flow import Shipments
from fuzzytp.flow.blending.aims import Aim
from fuzzytp.model import PlanVariable, ProgramResult, solve_program
from fuzzytp.support.frozen import Floats, Indices
from fuzzytp.transport.network.ship import own_constraints
from fuzzytp.transport.network.variable import TaskVariable
from fuzzytp.transport.searching.ledger import Ledger, Plan

# A ceiling that some plan keeps is held exactly, and gives only if round-off defeats the solver.
_GIVE = (0.0, 1e-11, 1e-9, 1e-7)
# The share of a total by which a solver's plan may pass a ceiling.
_WHOLE_DRIFT, _DRIFT = 1e-11, 1e-6


@attrs.frozen(eq=False)
class Program:
    """All of a task, or the routes ``kept`` of one without charges or constraints of its own."""

    ledger: Ledger
    solver: str | None
    gap: float
    kept: Indices | None = None

    @property
    def integer(self) -> bool:
        return self.ledger.task.problem.integer or bool(getattr(self._built[0], "integer", False))

    @functools.cached_property
    def discrete(self) -> bool:
        """Whether the user's own constraints have integer variables."""
        task = self.ledger.task
        own = own_constraints(task.problem, cp.Variable(len(task.routes), bounds=[0, None]))
        return bool(cp.Problem(cp.Minimize(0), own).is_mixed_integer())

    def narrowed(self, aim: Aim, kept: Indices | None) -> "Program":
        """Without the routes, too, on which one whole unit breaks a ceiling."""
        task, costs = self.ledger.task, self.ledger.costs
        if not task.problem.integer or task.features & {Feature.CHARGES, Feature.OWN_CONSTRAINTS}:
            return self
        useful = np.full(len(task.routes), kept is None)
        useful[slice(0) if kept is None else kept] = True
        for at in aim.hard:
            if costs[aim.tables[at]].min() >= 0:
                useful &= costs[aim.tables[at]] <= aim.limits[at] + aim.allowances[at]
        if task.limits.route_bounds is not None:
            useful |= task.limits.route_bounds.lower > 0
        if useful.all() or not useful.any():
            return self
        return attrs.evolve(self, kept=np.flatnonzero(useful))

    def minimise(
        self, aim: Aim, start: Plan | None, time_share: float
    ) -> tuple[ProgramResult, Plan | None]:
        """``start`` keeps the limits, so with it a failure is noise, and leaves it unproved."""
        if start is None:
            result, plan = self._solved(aim, time_share)
            if result.status is Status.STOPPED and time_share < 1:
                result, plan = self._solved(aim, 1.0)
            if plan and np.isinf(self._value(aim, plan)):
                result = attrs.evolve(result, status=Status.FEASIBLE)
            return result, plan
        for give in _GIVE[: 1 if self.ledger.task.problem.integer else None]:
            try:
                result, plan = self._solved(aim.allowing(give * start.sizes), time_share)
            except SolverError:
                continue
            if result.status is Status.INFEASIBLE:
                continue
            if plan is None or np.isinf(value := self._value(aim, plan)):
                return attrs.evolve(result, status=Status.FEASIBLE), start
            short = self.integer or result.status is Status.FEASIBLE
            return result, start if short and self._value(aim, start) <= value else plan
        return ProgramResult(Status.FEASIBLE), start

    @functools.cached_property
    def _built(self) -> tuple[PlanVariable, list[Any]]:
        """The variable, and each objective's total."""
        task, costs, kept = self.ledger.task, self.ledger.costs, self.kept
        if kept is None:
            named = dict(zip(self.ledger.names, costs, strict=True))
            whole = TaskVariable(task.problem, task.limits, named, task._charges)
            return whole, list(whole.totals.values())
        part = PlanVariable(task.routes.subset(kept), task.limits._on(kept), integer=True)
        return part, [each[kept] @ part.shipped for each in costs]

    def _solved(self, aim: Aim, time_share: float) -> tuple[ProgramResult, Plan | None]:
        (variable, totals), seconds = self._built, self.ledger.task.time_left()
        objective, rows = stated(aim, totals)
        # An allowed gap is a share of the whole total, or of what the shortfalls leave of 1.
        constant = aim.weights @ self.ledger.offsets - aim.give.shape[1] if self.gap else 0.0
        deadline = None if seconds is None else time.monotonic() + time_share * seconds
        # There is one case, unless the variable leaves some charges to be settled by branching.
        cases, results, plan, least = [variable.constraints + rows], [], None, np.inf
        while cases:
            result = solve_program(
                cp.Problem(cp.Minimize(objective + constant), case := cases.pop()),
                solver=self.solver,
                gap=self.gap,
                time_limit=deadline and deadline - time.monotonic(),
            )
            if result.value is not None and result.value < least:
                if isinstance(variable, TaskVariable) and (choices := variable.choices()):
                    cases += [[*case, choice] for choice in choices]
                    continue
                found, least = variable.shipments(), result.value
                routes = found.routes if self.kept is None else self.kept[found.routes]
                plan = self.ledger.plan(Shipments(routes, found.quantities))
            results.append(result)
        return _over_all(results, constant), plan

    def _value(self, aim: Aim, plan: Plan) -> float:
        drift = _WHOLE_DRIFT if self.ledger.task.problem.integer else _DRIFT
        return aim.allowing(drift * self.ledger.sizes(plan)).value(plan.totals)


def _over_all(cases: list[ProgramResult], constant: float) -> ProgramResult:
    """What is proved of a program from cases that cover it, with a constant off its bound."""
    possible = [case for case in cases if case.status is not Status.INFEASIBLE] or cases
    first, *others = sorted(possible, key=lambda case: (case.value is None, case.value))
    bounds = [case.bound - constant for case in possible if case.bound is not None]
    unproved = first.value is not None and any(case.status is not Status.OPTIMAL for case in others)
    return attrs.evolve(
        first,
        status=Status.FEASIBLE if unproved else first.status,
        bound=min(bounds) if len(bounds) == len(possible) else None,
    )


def stated(aim: Aim, totals: list[Any], breach: Any = None) -> tuple[Any, list[Any]]:
    """The aim's objective and limits on expressions for the totals."""
    shortfalls = [cp.Variable(bounds=[0, None]) for _ in aim.give.T]
    rows = []
    for at, (table, give) in enumerate(zip(aim.tables, aim.give, strict=True)):
        relief = _combined(give, shortfalls) + (0 if breach is None else breach[at])
        rows.append(totals[table] - relief <= aim.limits[at] + aim.allowances[at])
    return _combined(aim.weights, totals) + sum(shortfalls), rows


def _combined(factors: Floats, terms: list[Any]) -> Any:
    return sum(factor * term for factor, term in zip(factors, terms, strict=True) if factor)
