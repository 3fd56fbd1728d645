"""The check that stands between every transport solver and the user."""

import math

import attrs
import numpy as np

import fuzzynum as fn
from fuzzytp import cells
from fuzzytp.claims import with_claims
from fuzzytp.errors import PlanError, listing
from fuzzytp.features import Feature
from fuzzytp.flow import Shipments
from fuzzytp.outcome import Outcome
from fuzzytp.status import Status
from fuzzytp.transport.chances import chances_of, unreliability_warnings
from fuzzytp.transport.diagnosis import explain_infeasible
from fuzzytp.transport.feasibility import as_shipments, leftover, require_within
from fuzzytp.transport.optimality import certify
from fuzzytp.transport.solution import TransportSolution
from fuzzytp.transport.task import TransportTask
from fuzzytp.wording import number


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
        return _with_plan(blank, task, as_shipments(plan, problem))

    if outcome.plan is None:
        solution = attrs.evolve(blank, reason=_reason(task, outcome))
    else:
        solution = _with_certificate(totalled(outcome.plan), task, outcome)
    return with_claims(solution, outcome, totalled, problem.maximize)


def _reason(task: TransportTask, outcome: Outcome) -> str:
    if outcome.status is Status.STOPPED:
        return outcome.reason or "A limit was reached before any plan was found."
    # Only goals and fuzzy quantities let a method ask more of a plan than the limits do.
    if outcome.reason and task.features & {Feature.GOALS, Feature.FUZZY_QUANTITIES}:
        return outcome.reason
    return explain_infeasible(task)


def _with_plan(
    blank: TransportSolution, task: TransportTask, shipments: Shipments
) -> TransportSolution:
    problem, noise = task.problem, task.limits.noise
    totals = shipments.totals(task.routes)
    require_within(totals, task.limits, problem)
    _require_ranks_to_plan(shipments, task)
    short = task._amounts.short
    unmet = leftover(task.demand, totals[1], problem.demand.labels, noise) if short else {}
    unused = {} if short else leftover(task.supply, totals[0], problem.supply.labels, noise)
    chances = chances_of(totals, problem, task.settings)
    return attrs.evolve(
        blank,
        carried=shipments,
        objectives={
            name: task.sign(name) * math.fsum(costs[shipments.routes] * shipments.quantities) + 0.0
            for name, costs in task.costs.items()
        },
        fuzzy_objectives={
            name: _fuzzy_total(table.values, shipments)
            for name, table in problem.objectives.items()
        },
        unused=unused if task._amounts.surplus else {},
        unmet=unmet,
        chances=chances,
        warnings=(*_shortage_warnings(unmet), *unreliability_warnings(chances)),
    )


def _require_ranks_to_plan(shipments: Shipments, task: TransportTask) -> None:
    if shipments.fuzzy is None:
        return
    ranks = cells.ranked(shipments.fuzzy, task.settings.ranking, "the fuzzy shipments")
    if (shipments.fuzzy.cut(0.0)[0] < 0).any():
        raise PlanError("one of its fuzzy shipments reaches below zero")
    if not np.allclose(ranks, shipments.quantities, rtol=1e-7, atol=0):
        raise PlanError("its fuzzy shipments do not rank to its crisp ones")


def _fuzzy_total(values: cells.Values, shipments: Shipments) -> fn.FuzzyNumber:
    used = values[shipments.routes]
    if isinstance(used, np.ndarray):
        return fn.Crisp(math.fsum(used * shipments.quantities))
    total: fn.FuzzyNumber = used @ shipments.quantities if len(used) else fn.Crisp(0)
    return total


def _shortage_warnings(unmet: dict[str, float]) -> tuple[str, ...]:
    if not unmet:
        return ()
    named = listing([f"{number(amount)} at {label}" for label, amount in unmet.items()])
    return (f"Demand exceeds supply, so {number(math.fsum(unmet.values()))} is unmet: {named}.",)


def _with_certificate(
    solution: TransportSolution, task: TransportTask, outcome: Outcome
) -> TransportSolution:
    """Confirm a claimed optimum by duality, wherever the flow engine can."""
    beyond_flows = task.features & {Feature.SEVERAL_OBJECTIVES, Feature.CONVEYANCES}
    if outcome.status is not Status.OPTIMAL or beyond_flows or solution._carried is None:
        return solution
    (name,) = task.costs
    sign, value = task.sign(name), solution.objectives[name]
    verdict = certify(task.routes, task.cost, task.limits, solution._carried, outcome.prices)
    if isinstance(verdict, Shipments):
        optimum = verdict.cost(task.cost)
        if outcome.bound is not None and sign * outcome.bound <= optimum:
            return solution
        raise PlanError(
            f"it calls a {name} of {number(value, 13)} optimal, but {number(sign * optimum, 13)} "
            "is possible"
        )
    supply, demand = (
        dict(zip(labels, (sign * prices + 0.0).tolist(), strict=True))
        for labels, prices in zip(task.problem.labels, (verdict.supply, verdict.demand), strict=True)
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
