"""Confirms what a solver claims of a checked plan."""

import attrs

from fuzzytp.core.features import Feature
from fuzzytp.core.outcome import Outcome
from fuzzytp.core.status import Status
from fuzzytp.errors import PlanError
from fuzzytp.flow import Shipments
from fuzzytp.support.wording import number
from fuzzytp.transport.checking.optimality import certify
from fuzzytp.transport.solution import TransportSolution
from fuzzytp.transport.task import TransportTask

_ROUNDING = 1e-9
BEYOND_FLOWS = frozenset(
    {Feature.SEVERAL_OBJECTIVES, Feature.CONVEYANCES, Feature.CHARGES, Feature.OWN_CONSTRAINTS}
)


def with_certificate(
    solution: TransportSolution, task: TransportTask, outcome: Outcome
) -> TransportSolution:
    """Confirm a claimed optimum or bound by duality, wherever the flow engine can."""
    optimal = outcome.status is Status.OPTIMAL
    (name, *_), bound = task.costs, outcome.bound
    if outcome.bound_on not in (None, name):
        bound = None
    if (
        task.features & BEYOND_FLOWS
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
        certified=True,
        supply_prices=supply,
        demand_prices=demand,
        bound=value,
        bound_on=name,
        gap=0.0,
        proof=outcome.proof
        or f"The plan passed the check, and dual prices prove that no plan has a "
        f"{'lower' if sign > 0 else 'higher'} {name}{basis}.",
    )
