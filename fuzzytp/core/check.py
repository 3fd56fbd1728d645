"""The part of the check that is the same for every kind of problem: goals, bounds and fronts."""

import itertools
import math
from collections.abc import Callable, Collection, Mapping
from typing import Any, TypeVar

import attrs

from fuzzytp.core.goals import goal_membership, with_ends
from fuzzytp.core.outcome import Outcome
from fuzzytp.core.solution import Solution
from fuzzytp.core.status import Status
from fuzzytp.errors import PlanError, listing
from fuzzytp.support.wording import number

SolutionT = TypeVar("SolutionT", bound=Solution)

_ROUNDING = 1e-9
# Below this relative gap, a bound and a value differ by a solver's rounding alone.
NO_GAP = 1e-6
_PROOFS = {
    Status.OPTIMAL: "The plan passed the check, and {method} proved that none is better.",
    Status.FEASIBLE: "The plan passed the check. It is not proved to be the best.",
    Status.INFEASIBLE: "It is proved that no plan exists.",
    Status.STOPPED: "Nothing is proved: {method} stopped before it had a plan.",
}


def with_claims(
    totalled: SolutionT,
    outcome: Outcome,
    check_plan: Callable[[object], SolutionT],
    maximize: Collection[str] = (),
) -> SolutionT:
    """Add what the solver claims to a solution that holds the core's own findings.

    ``check_plan`` verifies and totals one more plan, for the points of a front.
    """
    solution = attrs.evolve(
        totalled,
        proof=totalled.proof
        or outcome.proof
        or _PROOFS[totalled.status].format(method=totalled.method),
        reason=totalled.reason or outcome.reason,
        goals=with_ends(totalled.goals, outcome.goals),
        payoff={name: dict(row) for name, row in outcome.payoff.items()},
        steps=tuple(outcome.steps),
        details=(*totalled.details, *outcome.details),
        warnings=(*totalled.warnings, *outcome.warnings),
    )
    if outcome.plan is None:
        return solution
    solution = _with_bound(_with_memberships(solution, maximize), outcome, maximize)
    if unused := [name for name in totalled.goals if name not in solution.goals]:
        note = (
            f"The goal for {listing(unused)} is not used: it has no best and worst values, and "
            "there is no payoff table to take them from."
        )
        solution = attrs.evolve(solution, warnings=(*solution.warnings, note))
    if not outcome.front:
        return solution
    proof = "The plan passed the check, and lies on the Pareto front."
    front = [
        attrs.evolve(check_plan(plan), status=Status.FEASIBLE, proof=proof, goals=solution.goals)
        for plan in outcome.front
    ]
    front = [_with_memberships(point, maximize) for point in front]
    ordered: Any = _ordered_front(front, maximize)
    return attrs.evolve(solution, front=ordered)


def with_reliance(solution: SolutionT, outcome: Outcome) -> SolutionT:
    """Say whose word a status or a bound is, if the core has not confirmed it."""
    claims = solution.status in (Status.OPTIMAL, Status.INFEASIBLE) or solution.bound is not None
    if solution.certified or not (claims and outcome.relies_on):
        return solution
    subject = "Its bound" if solution.status is Status.FEASIBLE else "The proof"
    return attrs.evolve(solution, proof=f"{solution.proof} {subject} rests on {outcome.relies_on}.")


def _with_memberships(solution: SolutionT, maximize: Collection[str]) -> SolutionT:
    if not solution.goals:
        return solution
    if strangers := solution.goals.keys() - solution.objectives.keys():
        raise PlanError(f"it sets a goal for {min(strangers)!r}, which is not an objective")
    memberships = {
        name: goal_membership(value, solution.goals[name], name in maximize)
        for name, value in solution.objectives.items()
        if name in solution.goals
    }
    levels = [*memberships.values()]
    if solution.satisfaction is not None:
        levels.append(solution.satisfaction)
    missed = tuple(
        f"The goal for {name} is missed: {number(solution.objectives[name])} is no better than "
        f"the worst acceptable value, {number(solution.goals[name][1])}."
        for name, membership in memberships.items()
        if membership == 0 and name in solution.problem.goals
    )
    return attrs.evolve(
        solution,
        memberships=memberships,
        satisfaction=min(levels, default=None),
        warnings=(*solution.warnings, *missed),
    )


def _with_bound(solution: SolutionT, outcome: Outcome, maximize: Collection[str]) -> SolutionT:
    if solution.bound is not None:
        return solution
    bound, subject = outcome.bound, outcome.bound_on
    if bound is None or math.isinf(bound):
        return attrs.evolve(solution, gap=0.0 if solution.status is Status.OPTIMAL else None)
    if subject is None:
        subject = next(iter(solution.objectives)) if len(solution.objectives) == 1 else None
    if subject is not None and subject in solution.objectives:
        value = solution.objectives[subject]
        room = bound - value if subject in maximize else value - bound
        gap = room / (abs(value) or 1.0)
    elif subject in (None, "satisfaction") and solution.satisfaction is not None:
        subject, value = "satisfaction", solution.satisfaction
        gap = bound - value
    else:
        raise PlanError(f"its bound is about {subject!r}, which is not an objective")
    if not gap >= -NO_GAP:
        raise PlanError(
            f"its bound on {subject} is {number(bound)}, yet its own plan reaches {number(value)}"
        )
    gap = float(gap) if gap > _ROUNDING else 0.0
    proof = solution.proof
    if solution.status is Status.OPTIMAL and gap > NO_GAP:
        proof += f" That holds within the allowed gap: the plan is {100 * gap:.3g}% from the bound."
    return attrs.evolve(solution, bound=float(bound), bound_on=subject, gap=gap, proof=proof)


def _ordered_front(front: list[SolutionT], maximize: Collection[str]) -> tuple[SolutionT, ...]:
    def losses(values: Mapping[str, float]) -> list[float]:
        return [-value if name in maximize else value for name, value in values.items()]

    ordered = sorted(front, key=lambda point: losses(point.objectives))
    for earlier, later in itertools.pairwise(ordered):
        pairs = zip(losses(earlier.objectives), losses(later.objectives), strict=True)
        if all(first <= second for first, second in pairs):
            raise PlanError(f"its front keeps the dominated point {dict(later.objectives)}")
    return tuple(ordered)
