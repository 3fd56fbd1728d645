"""The check that stands between every routing solver and the user."""

import attrs

import fuzzynum as fn
from fuzzytp.core.check import with_claims
from fuzzytp.core.features import Feature
from fuzzytp.core.outcome import Outcome
from fuzzytp.core.status import Status
from fuzzytp.routing.fuzzy_replay import fuzzy_route, latest
from fuzzytp.routing.plans import as_trips
from fuzzytp.routing.replay import replay, totals
from fuzzytp.routing.solution import RoutingSolution
from fuzzytp.routing.task import RoutingTask
from fuzzytp.routing.travel import ROUNDINGS

_REASONS = {
    Status.INFEASIBLE: "The fleet cannot serve every customer within the capacities and windows.",
    Status.STOPPED: "A limit was reached before any plan was found.",
}


def check(task: RoutingTask, outcome: Outcome, method: str) -> RoutingSolution:
    """Verify the outcome, and build the solution from the core's own replay."""
    blank = RoutingSolution(
        problem=task.problem,
        settings=task.settings,
        method=method,
        status=outcome.status,
        goals=task.problem.goals,
        credibility=task.credibility,
    )

    def totalled(plan: object) -> RoutingSolution:
        return _with_plan(blank, task, plan)

    if outcome.plan is None:
        solution = attrs.evolve(blank, reason=outcome.reason or _REASONS[outcome.status])
    else:
        solution = totalled(outcome.plan)
    solution = with_claims(solution, outcome, totalled)
    return attrs.evolve(solution, proof=" ".join([solution.proof, *_basis(task)]))


def _with_plan(blank: RoutingSolution, task: RoutingTask, plan: object) -> RoutingSolution:
    trips = as_trips(plan, task.problem)
    routes = replay(task, trips)
    objectives = dict(zip(task.problem.objectives, totals(routes), strict=True))
    solution = attrs.evolve(blank, routes=routes, objectives=objectives)
    if task.credibility is None:
        crisp = {name: fn.Crisp(value) for name, value in objectives.items()}
        return attrs.evolve(solution, fuzzy_objectives=crisp)
    fuzzy = tuple(fuzzy_route(task, *trip) for trip in trips)
    return attrs.evolve(
        solution,
        fuzzy_routes=fuzzy,
        fuzzy_objectives={
            "cost": sum((route.cost for route in fuzzy[1:]), fuzzy[0].cost),
            "makespan": latest([route.return_time for route in fuzzy]),
        },
        warnings=_optimism_warnings(task.credibility),
    )


def _optimism_warnings(credibility: float) -> tuple[str, ...]:
    if credibility >= 0.5:
        return ()
    return (
        f"A credibility of {credibility:g} is optimistic: the plan may overload a vehicle or miss "
        "a window even with the most possible values.",
    )


def _basis(task: RoutingTask) -> list[str]:
    """The readings of the data on which the answer rests."""
    sentences = []
    if task.problem.travel_time is None:
        rounding = ROUNDINGS[task.problem.rounding].wording
        sentences.append(f"Travel times are Euclidean distances, {rounding}.")
    if task.credibility is not None:
        sentences.append(f"Loads and times are those at a credibility of {task.credibility:g}.")
    if Feature.FUZZY_COSTS in task.features:
        sentences.append(f"The cost has travel times ranked by {task.settings.ranking_name}.")
    return sentences
