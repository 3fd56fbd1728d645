"""The check that stands between every routing solver and the user."""

import math
from collections.abc import Iterator

import attrs

import fuzzynum as fn
from fuzzytp.core.check import with_claims, with_reliance
from fuzzytp.core.features import Feature
from fuzzytp.core.outcome import Outcome
from fuzzytp.core.status import Status
from fuzzytp.routing.clock import ClockTime, clock_text
from fuzzytp.routing.diagnosis import evident_outcome
from fuzzytp.routing.fuzzy_replay import fuzzy_route, latest
from fuzzytp.routing.legs import ROUNDINGS
from fuzzytp.routing.plans import as_trips
from fuzzytp.routing.problem import RoutingProblem
from fuzzytp.routing.replay import replay, totals
from fuzzytp.routing.solution import RoutingSolution
from fuzzytp.routing.task import RoutingTask
from fuzzytp.support.wording import number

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
        certified=outcome.status is Status.INFEASIBLE and evident_outcome(task) is not None,
        credibility=task.credibility,
        warnings=tuple(_doubts(task.problem)),
    )

    def totalled(plan: object) -> RoutingSolution:
        return _with_plan(blank, task, plan)

    if outcome.plan is None:
        solution = attrs.evolve(blank, reason=outcome.reason or _REASONS[outcome.status])
    else:
        solution = totalled(outcome.plan)
    solution = with_reliance(with_claims(solution, outcome, totalled), outcome)
    proof = " ".join([solution.proof, *_basis(task)])
    return attrs.evolve(solution, proof=proof)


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
        warnings=(*blank.warnings, *_optimism_warnings(task.credibility)),
    )


def _doubts(problem: RoutingProblem) -> Iterator[str]:
    """What the problem's owner may well have meant otherwise."""
    if problem.distance is not None and problem.travel_time and not problem._charges_distance():
        yield "The distances do not count toward the cost, as no vehicle has a cost_per_distance."
    plain = [
        (label, end)
        for label, place in zip(problem.labels, problem._places(), strict=True)
        for end in place.window
        if 0 < end < math.inf and not isinstance(end, ClockTime)
    ]
    if plain and problem._uses_clock():
        label, end = plain[0]
        yield (
            "Beside times of day, a plain number is minutes after midnight: "
            f"{number(end)} in the window of {label} is {clock_text(end)}."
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
    sentences = list(_geometry(task.problem))
    if task.credibility is not None:
        sentences.append(f"Loads and times are those at a credibility of {task.credibility:g}.")
    if Feature.FUZZY_COSTS in task.features:
        legs = "travel times" if task.problem.distance is None else "each leg"
        sentences.append(f"The cost has {legs} ranked by {task.settings.ranking_name}.")
    return sentences


def _geometry(problem: RoutingProblem) -> Iterator[str]:
    alike = problem.travel_time is None and problem.speed is None
    if problem._measures_locations():
        subject = "Travel times are Euclidean distances" if alike else "Distances are Euclidean"
        if problem.geographic:
            subject = "Distances are great-circle kilometres"
        yield f"{subject}, {ROUNDINGS[problem.rounding].wording}."
    elif alike:
        yield "Travel times equal the distances."
