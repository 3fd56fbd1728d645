"""The check of a ``LevelPlan``: every total's membership, computed by the core."""

from collections.abc import Sequence

import attrs
import numpy as np

from fuzzytp.core.features import Feature
from fuzzytp.core.goals import goal_membership
from fuzzytp.core.outcome import Detail, Outcome
from fuzzytp.core.status import Status
from fuzzytp.errors import PlanError, listing
from fuzzytp.flow import Flow, cheapest_flow
from fuzzytp.support.wording import number
from fuzzytp.transport.checking.network import require_feasible
from fuzzytp.transport.checking.totals import with_totals
from fuzzytp.transport.fuzzy_plans import LevelPlan, has_crisp_totals, is_fuzzy
from fuzzytp.transport.infeasibility.obstacles import require_obstacle
from fuzzytp.transport.limits import NOUNS
from fuzzytp.transport.memberships import Memberships, least_of, memberships
from fuzzytp.transport.plans import as_shipments, leftover, own_totals
from fuzzytp.transport.solution import TransportSolution
from fuzzytp.transport.task import TransportTask

# A claimed optimum is tested this far above its satisfaction.
_MARGIN = 1e-6
_ROUNDING = 1e-9


def check_level(
    blank: TransportSolution, task: TransportTask, plan: LevelPlan, outcome: Outcome
) -> TransportSolution:
    if not 0 <= plan.level <= 1:
        raise PlanError(f"its level is {plan.level}, not from 0 to 1")
    problem, limits = task.problem, LevelPlan.limits(task, plan.level)
    shipments = as_shipments(plan.plan, problem)
    require_feasible(shipments, limits, problem)
    totals, _ = own_totals(shipments.totals(task.routes), limits)
    grades = list(memberships(task, shipments, limits, plan.level))
    ranked = Feature.FUZZY_QUANTITIES not in task.features
    # A fuzzy quantity is met to a degree, and has nothing left over.
    unused, unmet = (
        leftover(amounts * ~is_fuzzy(task, axis), totals[axis], problem.labels[axis], limits.noise)
        for axis, amounts in enumerate((task.supply, task.demand))
    )
    unmet = unmet if task._amounts.short and has_crisp_totals(task) else {}
    solution = attrs.evolve(
        with_totals(blank, task, shipments, unused=unused, unmet=unmet, limits=limits),
        ranked=ranked,
        satisfaction=_satisfaction(task, shipments.cost(task.cost), least_of(grades)),
        details=() if ranked else (_membership_table(task, grades),),
    )
    if outcome.status is not Status.OPTIMAL:
        return solution
    return _with_certificate(solution, task, Flow(outcome.status, shipments, outcome.prices), plan)


def explain_no_level(task: TransportTask) -> str:
    """Why not even level 0 has a plan. Raises ``PlanError`` if it has one."""
    cause = require_obstacle(task, LevelPlan.limits(task, 0.0), 0.0)
    rule = (
        " This method keeps each total inside its fuzzy number, so a fuzzy supply is a floor as "
        "well as a ceiling."
    )
    return f"Even at level 0, {cause}.{rule * (not has_crisp_totals(task))}"


def _satisfaction(task: TransportTask, cost: float, least: float) -> float:
    of_goals = [
        goal_membership(task.sign(name) * cost, goal, task.sign(name) < 0)
        for name, goal in task.problem.goals.items()
        if goal[0] is not None
    ]
    return min([least, *of_goals])


def _membership_table(task: TransportTask, grades: Sequence[Memberships]) -> Detail:
    problem, rows = task.problem, []
    for kind in grades:
        if kind.role in NOUNS:
            names = [problem.labels[NOUNS.index(kind.role)][at] for at in kind.of]
        else:
            names = problem._names(kind.role, kind.of)
        entries = zip(names, kind.loads.tolist(), kind.grades.tolist(), strict=True)
        rows += [[kind.role, *entry] for entry in entries]
    return Detail("Memberships of the totals", ("Quantity", "Of", "Total", "Membership"), rows)


def _with_certificate(
    solution: TransportSolution, task: TransportTask, given: Flow, plan: LevelPlan
) -> TransportSolution:
    """Solve at the satisfaction and just above it, to confirm that it is an optimum."""
    assert solution.satisfaction is not None
    reached, (name,) = solution.satisfaction, task.costs
    if reached + _MARGIN <= 1:
        _require_none_higher(task, reached, given)
    # In fractions, a level lower by a rounding error is always a trace cheaper.
    same = not task.problem.integer and abs(plan.level - reached) < _MARGIN
    _require_none_cheaper(task, plan.level if same else reached, given)
    return attrs.evolve(
        solution,
        certified=True,
        bound=reached,
        bound_on="satisfaction",
        gap=0.0,
        proof="The plan passed the check. No plan has a higher satisfaction, and none with as "
        f"much has a {'lower' if task.sign(name) > 0 else 'higher'} {name}.",
        warnings=(*solution.warnings, *_zero_warnings(solution)),
    )


def _require_none_higher(task: TransportTask, reached: float, given: Flow) -> None:
    limits = LevelPlan.limits(task, reached + _MARGIN)
    rival = cheapest_flow(task.routes, task.cost, limits, hint=given).shipments
    if rival is None:
        return
    # A rival that meets a goal only by the rounding allowed to it disproves nothing.
    cost = rival.cost(task.cost) + 2 * _ROUNDING * abs(rival.cost(task.cost))
    better = _satisfaction(task, cost, least_of(memberships(task, rival, limits, reached)))
    if better > reached + _MARGIN / 2:
        raise PlanError(
            f"it calls λ = {number(reached, 7)} optimal, but {number(better, 7)} is possible"
        )


def _require_none_cheaper(task: TransportTask, level: float, given: Flow) -> None:
    limits = LevelPlan.limits(task, level)
    rival = cheapest_flow(task.routes, task.cost, limits, hint=given).shipments
    if rival is None or (own := given.shipments) is None:
        return
    sizes = np.abs(task.cost)
    tolerance = _ROUNDING * own.cost(sizes) + limits.noise * sizes[own.routes].max(initial=0.0)
    if (saving := own.cost(task.cost) - rival.cost(task.cost)) > tolerance:
        raise PlanError(f"a plan with as much satisfaction betters its total by {number(saving)}")


def _zero_warnings(solution: TransportSolution) -> tuple[str, ...]:
    if (solution.satisfaction or 0.0) > _ROUNDING:
        return ()
    edges = [
        f"the {noun} of {label}"
        for table in solution.details
        for noun, label, _, grade in table.rows
        if float(grade or 0) <= _ROUNDING
    ]
    here = f" This one has none in {listing(edges)}." if edges else ""
    return (
        "Only λ = 0 is possible: no plan has a positive membership in every supply, demand and "
        f"goal at once.{here}",
    )
