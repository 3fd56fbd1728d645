"""Holds an outcome to the reading of the quantities that its plan stands for."""

import attrs
import numpy as np

from fuzzytp import cells
from fuzzytp.claims import with_claims
from fuzzytp.errors import PlanError
from fuzzytp.features import Feature
from fuzzytp.flow import Shipments
from fuzzytp.flow.residues import without_residues
from fuzzytp.outcome import Outcome
from fuzzytp.status import Status
from fuzzytp.transport.checking.corners import check_corners, explain_no_corners
from fuzzytp.transport.checking.cuts import check_cuts, explain_no_cut
from fuzzytp.transport.checking.feasibility import (
    as_shipments,
    leftover,
    require_within,
    rounding_warnings,
)
from fuzzytp.transport.checking.level import check_level, explain_no_level
from fuzzytp.transport.checking.optimality import certify
from fuzzytp.transport.checking.totals import with_totals
from fuzzytp.transport.fuzzy_plans import CornerPlan, CutPlans, LevelPlan
from fuzzytp.transport.infeasibility.diagnosis import explain_infeasible
from fuzzytp.transport.solution import TransportSolution
from fuzzytp.transport.task import TransportTask
from fuzzytp.wording import number

_ROUNDING = 1e-9
_BEYOND_FLOWS = frozenset({Feature.SEVERAL_OBJECTIVES, Feature.CONVEYANCES})
_EXPLANATIONS = {
    LevelPlan: explain_no_level,
    CutPlans: explain_no_cut,
    CornerPlan: explain_no_corners,
}


def check(task: TransportTask, outcome: Outcome, method: str) -> TransportSolution:
    """Verify the outcome, and build the solution from the core's own sums."""
    problem = task.problem
    blank = TransportSolution(
        problem=problem,
        settings=task.settings,
        method=method,
        status=outcome.status,
        goals=problem.goals,
    )

    def totalled(plan: object) -> TransportSolution:
        return _with_plan(blank, task, plan)

    return with_claims(_checked(blank, task, outcome), outcome, totalled, problem.maximize)


def _checked(blank: TransportSolution, task: TransportTask, outcome: Outcome) -> TransportSolution:
    """Hold the plan to the reading of the quantities that its type stands for."""
    plan = outcome.plan
    plan_type = outcome.plan_type if plan is None else type(plan)
    if plan_type and plan_type in _EXPLANATIONS and task.features & _BEYOND_FLOWS:
        raise PlanError(f"a {plan_type.__name__} is for one objective without conveyances")
    match plan:
        case None:
            return attrs.evolve(blank, reason=_reason(task, outcome, plan_type))
        case LevelPlan():
            return check_level(blank, task, plan, outcome)
        case CornerPlan():
            return check_corners(blank, task, plan, outcome)
        case CutPlans(plan=None):
            return check_cuts(blank, task, plan)
        case CutPlans():
            ranked = _with_certificate(_with_plan(blank, task, plan.plan), task, outcome)
            return check_cuts(ranked, task, plan)
        case _:
            return _with_certificate(_with_plan(blank, task, plan), task, outcome)


def _reason(task: TransportTask, outcome: Outcome, plan_type: type | None) -> str:
    if outcome.status is Status.STOPPED:
        return outcome.reason or "A limit was reached before any plan was found."
    if plan_type and plan_type in _EXPLANATIONS and Feature.FUZZY_QUANTITIES in task.features:
        return _EXPLANATIONS[plan_type](task)
    # Only goals let a method ask more of an ordinary plan than the limits do.
    if outcome.reason and Feature.GOALS in task.features:
        return outcome.reason
    return explain_infeasible(task)


def _with_plan(blank: TransportSolution, task: TransportTask, plan: object) -> TransportSolution:
    """Hold an ordinary plan to the ranked limits."""
    problem, noise = task.problem, task.limits.noise
    shipments = as_shipments(plan, problem)
    require_within(shipments.totals(task.routes), task.limits, problem)
    _require_ranks_to_plan(shipments, task)
    dearest = np.max([np.abs(costs[shipments.routes]) for costs in task.costs.values()], axis=0)
    shipments = without_residues(shipments, task.routes, dearest, noise)
    totals = shipments.totals(task.routes)
    short, spare = task._amounts.short, task._amounts.surplus and not task._amounts.short
    unmet = leftover(task.demand, totals[1], problem.demand.labels, noise) if short else {}
    unused = leftover(task.supply, totals[0], problem.supply.labels, noise) if spare else {}
    solution = with_totals(blank, task, shipments, unused=unused, unmet=unmet)
    distortions = rounding_warnings(totals, task.limits, problem)
    return attrs.evolve(solution, warnings=(*solution.warnings, *distortions))


def _require_ranks_to_plan(shipments: Shipments, task: TransportTask) -> None:
    if shipments.fuzzy is None:
        return
    ranks = cells.ranked(shipments.fuzzy, task.settings.ranking, "the fuzzy shipments")
    if (shipments.fuzzy.cut(0.0)[0] < 0).any():
        raise PlanError("one of its fuzzy shipments reaches below zero")
    if not np.allclose(ranks, shipments.quantities, rtol=1e-7, atol=0):
        raise PlanError("its fuzzy shipments do not rank to its crisp ones")


def _with_certificate(
    solution: TransportSolution, task: TransportTask, outcome: Outcome
) -> TransportSolution:
    """Confirm a claimed optimum or bound by duality, wherever the flow engine can."""
    optimal = outcome.status is Status.OPTIMAL
    (name, *_), bound = task.costs, outcome.bound
    if outcome.bound_on not in (None, name):
        bound = None
    if (
        task.features & _BEYOND_FLOWS
        or solution._carried is None
        or not (optimal or bound is not None)
    ):
        return solution
    sign, value = task.sign(name), solution.objectives[name]
    verdict = certify(task.routes, task.cost, task.limits, solution._carried, outcome.prices)
    if isinstance(verdict, Shipments):
        optimum = verdict.cost(task.cost)
        if bound is not None and sign * bound <= optimum + _ROUNDING * abs(optimum):
            return solution
        claim = f"it calls a {name} of {number(value, 13)} optimal"
        if not optimal and bound is not None:
            claim = f"its bound on {name} is {number(bound, 13)}"
        raise PlanError(f"{claim}, but {number(sign * optimum, 13)} is possible")
    if not optimal:
        return solution
    supply, demand = (
        dict(zip(labels, (sign * prices + 0.0).tolist(), strict=True))
        for labels, prices in zip(
            task.problem.labels, (verdict.supply, verdict.demand), strict=True
        )
    )
    ranked = task.features & {Feature.FUZZY_COSTS, Feature.FUZZY_QUANTITIES}
    basis = f", with fuzzy data ranked by {task.settings.ranking_name}" if ranked else ""
    return attrs.evolve(
        solution,
        supply_prices=supply,
        demand_prices=demand,
        bound=value,
        bound_on=name,
        gap=0.0,
        proof=outcome.proof
        or f"The plan passed the check, and dual prices prove that no plan has a "
        f"{'lower' if sign > 0 else 'higher'} {name}{basis}.",
    )
