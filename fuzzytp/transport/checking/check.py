"""Holds an outcome to the reading of the quantities that its plan stands for."""

import attrs
import numpy as np

from fuzzytp.core import cell_values
from fuzzytp.core.check import with_claims
from fuzzytp.core.features import Feature
from fuzzytp.core.outcome import Outcome
from fuzzytp.core.status import Status
from fuzzytp.errors import PlanError
from fuzzytp.flow import Shipments
from fuzzytp.flow.residues import without_residues
from fuzzytp.transport.checking.certificates import BEYOND_FLOWS, confirmed, with_certificate
from fuzzytp.transport.checking.corners import check_corners, explain_no_corners
from fuzzytp.transport.checking.cuts import check_cuts, explain_no_cut
from fuzzytp.transport.checking.level import check_level, explain_no_level
from fuzzytp.transport.checking.network import idle_warnings, require_feasible
from fuzzytp.transport.checking.totals import with_totals
from fuzzytp.transport.fuzzy_plans import CornerPlan, CutPlans, LevelPlan
from fuzzytp.transport.infeasibility.diagnosis import explain_infeasible
from fuzzytp.transport.plans import as_shipments, leftover, own_totals, rounding_warnings
from fuzzytp.transport.solution import TransportSolution
from fuzzytp.transport.task import TransportTask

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

    solution = with_claims(_checked(blank, task, outcome), outcome, totalled, problem.maximize)
    solution = confirmed(solution, task, outcome)
    notes = idle_warnings(problem)
    return attrs.evolve(solution, warnings=(*solution.warnings, *notes)) if notes else solution


def _checked(blank: TransportSolution, task: TransportTask, outcome: Outcome) -> TransportSolution:
    """Hold the plan to the reading of the quantities that its type stands for."""
    plan = outcome.plan
    plan_type = outcome.plan_type if plan is None else type(plan)
    if plan_type and plan_type in _EXPLANATIONS and task.features & BEYOND_FLOWS:
        rule = "one objective without conveyances, charges or further constraints"
        raise PlanError(f"a {plan_type.__name__} is for {rule}")
    if plan_type in (CutPlans, CornerPlan) and task.limits.is_network:
        raise PlanError(f"a {plan_type.__name__} is not for hubs or limits on routes")
    match plan:
        case None:
            return _without_plan(blank, task, outcome)
        case LevelPlan():
            return check_level(blank, task, plan, outcome)
        case CornerPlan():
            return check_corners(blank, task, plan, outcome)
        case CutPlans(plan=None):
            return check_cuts(blank, task, plan)
        case CutPlans():
            ranked = with_certificate(_with_plan(blank, task, plan.plan), task, outcome)
            return check_cuts(ranked, task, plan)
        case _:
            return with_certificate(_with_plan(blank, task, plan), task, outcome)


def _without_plan(
    blank: TransportSolution, task: TransportTask, outcome: Outcome
) -> TransportSolution:
    if outcome.status is Status.STOPPED:
        reason = outcome.reason or "A limit was reached before any plan was found."
        return attrs.evolve(blank, reason=reason)
    if outcome.plan_type in _EXPLANATIONS and Feature.FUZZY_QUANTITIES in task.features:
        # Each explanation raises unless it finds the obstacle itself.
        return attrs.evolve(blank, reason=_EXPLANATIONS[outcome.plan_type](task), certified=True)
    # Only goals let a method ask more of an ordinary plan than the limits do.
    by_goals = outcome.reason if Feature.GOALS in task.features else ""
    return attrs.evolve(blank, reason=by_goals or explain_infeasible(task))


def _with_plan(blank: TransportSolution, task: TransportTask, plan: object) -> TransportSolution:
    """Hold an ordinary plan to the ranked limits."""
    problem, noise = task.problem, task.limits.noise
    shipments = as_shipments(plan, problem)
    require_feasible(shipments, task.limits, problem)
    _require_ranks_to_plan(shipments, task)
    dearest = np.max([np.abs(costs[shipments.routes]) for costs in task.costs.values()], axis=0)
    shipments = without_residues(shipments, task.routes, dearest, noise)
    totals = shipments.totals(task.routes)
    (sent, received, *_), _ = own_totals(totals, task.limits)
    short, spare = task._amounts.short, task._amounts.surplus and not task._amounts.short
    unmet = leftover(task.demand, received, problem.demand.labels, noise) if short else {}
    unused = leftover(task.supply, sent, problem.supply.labels, noise) if spare else {}
    solution = with_totals(blank, task, shipments, unused=unused, unmet=unmet)
    notes = rounding_warnings(totals, task.limits, problem)
    return attrs.evolve(solution, warnings=(*solution.warnings, *notes)) if notes else solution


def _require_ranks_to_plan(shipments: Shipments, task: TransportTask) -> None:
    if shipments.fuzzy is None:
        return
    ranks = cell_values.ranked(shipments.fuzzy, task.settings.ranking, "the fuzzy shipments")
    if (shipments.fuzzy.support[0] < 0).any():
        raise PlanError("one of its fuzzy shipments reaches below zero")
    if not np.allclose(ranks, shipments.quantities, rtol=1e-7, atol=0):
        raise PlanError("its fuzzy shipments do not rank to its crisp ones")
