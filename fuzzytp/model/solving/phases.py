"""The phases from which the solution methods are put together."""

from collections.abc import Sequence
from functools import partial

import attrs
import cvxpy as cp
import numpy as np

from fuzzytp.core.status import Status
from fuzzytp.model.elements.memberships import Limit, Membership, Objective, held, rising
from fuzzytp.model.programs.solving import ProgramResult, UnboundedError
from fuzzytp.model.search import Phase, Search
from fuzzytp.model.solving.least import least_degree


def optimize(
    search: Search, objective: Objective, limits: Sequence[Limit], share: float = 1.0
) -> ProgramResult:
    sense = cp.Minimize if objective.sign > 0 else cp.Maximize
    title = f"the objective {objective.name!r}"
    return search.run(Phase(title, sense(objective.expression), objective.value, limits), share)


def in_order(
    search: Search, objectives: Sequence[Objective], limits: Sequence[Limit], share: float = 1.0
) -> ProgramResult:
    """Optimise the first objective and break its ties by the rest. The result is the first's."""
    results: list[ProgramResult] = []
    for objective in objectives:
        results.append(optimize(search, objective, limits, share))
        if results[0].value is None:
            break
        limits = [*limits, objective.no_worse_than(objective.value())]
    return results[0]


def raise_sum(
    search: Search,
    memberships: Sequence[Membership],
    weights: Sequence[float],
    floor: float = 0.0,
    gamma: float = 0.0,
) -> ProgramResult:
    """Maximise the weighted sum of satisfactions plus γ·λ, with none below the floor."""
    gains = [cp.Variable(each.expression.size, bounds=[0, 1 - floor]) for each in memberships]
    limits = [rising(each, floor, gain) for each, gain in zip(memberships, gains, strict=True)]
    total = sum(w * (g.sum() + floor * g.size) for w, g in zip(weights, gains, strict=True))
    if gamma:
        level = cp.Variable(bounds=[0, 1])
        limits += [rising(each, 0, level) for each in memberships]
        total += gamma * level
    measure = partial(weighted_sum, memberships, weights, gamma)
    return search.run(Phase("the sum of satisfactions", cp.Maximize(total), measure, limits))


def weighted_sum(
    memberships: Sequence[Membership], weights: Sequence[float], gamma: float
) -> float:
    total = np.dot(weights, [each.degrees().sum() for each in memberships])
    return float(total) + gamma * least_degree(memberships)


def undominate(search: Search, objectives: Sequence[Objective], soft: Sequence[Membership]) -> None:
    """Improve each objective as far as costs nothing else: satisfaction stops counting at 1."""
    for objective in objectives:
        limits = [each.no_worse_than(each.value()) for each in objectives]
        limits += [held(each, each.degrees()) for each in soft]
        try:
            optimize(search, objective, limits)
        except UnboundedError:
            search.notes.append(f"{objective.name!r} meets its goal and could improve without end")


def why_infeasible(
    search: Search, objectives: Sequence[Objective], soft: Sequence[Membership]
) -> str:
    """Name what cannot be met, as closely as the time left allows."""
    search = attrs.evolve(search, point=None, gap=0.0, unproved=[])
    goals = [(each, each.goal[1]) for each in objectives if each.goal]
    if not (goals or soft) or search.find([]) is Status.INFEASIBLE:
        return "the hard constraints cannot all hold"
    stretched = [held(each, 0) for each in soft]
    if soft and search.find(stretched) is Status.INFEASIBLE:
        for each, limit in zip(soft, stretched, strict=True):
            if search.find([limit]) is Status.INFEASIBLE:
                return f"{each.name!r} cannot be met even at the end of its tolerance"
        return "the soft constraints cannot all be met, even at the ends of their tolerances"
    for objective, worst in goals:
        if search.find([*stretched, objective.no_worse_than(worst)]) is Status.INFEASIBLE:
            best = optimize(search, objective, stretched)
            reach = f", and the best is {best.value:,.10g}" if best.status is Status.OPTIMAL else ""
            return (
                f"nothing can meet the goal for {objective.name!r}: "
                f"its worst acceptable value is {worst:,.10g}{reach}"
            )
    if search.point is None:
        return "the constraints and goals cannot all be met"
    return "the goals cannot all be met together, even at their worst acceptable values"
