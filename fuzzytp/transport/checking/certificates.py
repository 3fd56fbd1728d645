"""Confirms what a solver claims of a checked plan."""

from typing import Any

import attrs

from fuzzytp.core.check import with_reliance
from fuzzytp.core.features import Feature
from fuzzytp.core.outcome import Certificate, Outcome
from fuzzytp.core.status import Status
from fuzzytp.errors import PlanError
from fuzzytp.flow import Shipments
from fuzzytp.support.wording import number
from fuzzytp.transport.checking.optimality import certify
from fuzzytp.transport.fuzzy_plans import CutPlans
from fuzzytp.transport.infeasibility.diagnosis import evident_outcome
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


def confirmed(
    solution: TransportSolution, task: TransportTask, outcome: Outcome
) -> TransportSolution:
    """The finished solution, certified if the certificates bear out all that it claims."""
    claims = solution.status in (Status.OPTIMAL, Status.INFEASIBLE)
    if claims and not solution.certified and solution.ranked:
        certified, proof = _holds(solution, task, outcome), solution.proof
        if outcome.certificates and certified:
            proof += f" Dual prices confirm it{_premise(solution, outcome)}."
        elif outcome.certificates and not outcome.relies_on:
            proof += f" That is the word of {solution.method}: its dual prices do not confirm it."
        solution = attrs.evolve(solution, certified=certified, proof=proof)
    return with_reliance(solution, outcome)


def _premise(solution: TransportSolution, outcome: Outcome) -> str:
    """What a claim about goals takes on trust: the core does not solve a payoff table again."""
    given = {name for name, goal in solution.problem.goals.items() if goal[0] is not None}
    if (
        outcome.priorities
        or len(solution.problem.objectives) == 1
        or solution.goals.keys() <= given
    ):
        return ""
    return f" for the goals shown, taking the payoff table from {solution.method}"


def _holds(solution: TransportSolution, task: TransportTask, outcome: Outcome) -> bool:
    if outcome.plan_type is not None or isinstance(outcome.plan, CutPlans):
        return False
    if evident := evident_outcome(task):
        return evident.status is solution.status
    if not outcome.certificates and solution._carried is not None:
        return False

    from fuzzytp.transport.searching.claims import Evidence
    from fuzzytp.transport.searching.ledger import Ledger

    # Without certificates, a flow over all conveyances together may still show that none exists.
    ledger = Ledger.of(task)
    evidence = Evidence.of(ledger, outcome.certificates or [Certificate({})])
    if solution._carried is None:
        return evidence.misses(solution.goals if outcome.reason else {})

    plan = ledger.plan(solution._carried)
    if outcome.priorities:
        # Goals from a payoff table measure the plan, but concede nothing.
        given = {name: goal for name, goal in task.problem.goals.items() if goal[0] is not None}
        leads = evidence.in_order(plan, outcome.priorities, given)
    elif len(ledger.names) == 1:
        leads = True
    else:
        level = solution.satisfaction
        leads = level is not None and evidence.most_satisfying(plan, solution.goals, level)
    front: tuple[Any, ...] = solution.front
    points = [ledger.plan(point._carried) for point in front]
    if points and (len(ledger.names) != 2 or (task.problem.integer and len(points) > 1)):
        return False
    return leads and evidence.undominated(plan) and (not points or evidence.whole_front(points))
