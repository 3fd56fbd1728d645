"""What both methods share: the options that weigh cost against makespan, and the final choice."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Literal, NamedTuple

from fuzzytp import InputError, RoutingProblem, Status
from fuzzytp.plugin import Feature, Outcome, RoutingTask, Solver

Trip = tuple[int, Sequence[int]]
Goals = Mapping[str, tuple[float, float]]


class Plan(NamedTuple):
    cost: float
    makespan: float
    trips: Sequence[Trip]

    @classmethod
    def of(cls, task: RoutingTask, trips: Sequence[Trip]) -> "Plan":
        cost, makespan = task.totals(trips)
        return cls(cost, makespan, trips)

    @property
    def objectives(self) -> dict[str, float]:
        return {"cost": self.cost, "makespan": self.makespan}


def no_worse(value: float, other: float) -> bool:
    """Whether a value is at most another, but for the rounding of floats."""
    return bool(value <= other * (1 + RoutingTask.tolerance))


def undominated(plans: Iterable[Plan]) -> list[Plan]:
    """The plans that no other beats on both counts, from the cheapest to the quickest."""
    front: list[Plan] = []
    for plan in sorted(plans, key=lambda plan: (plan.cost, plan.makespan)):
        if front and no_worse(front[-1].makespan, plan.makespan):
            continue
        if front and no_worse(plan.cost, front[-1].cost):
            front.pop()
        front.append(plan)
    return front


def goals_for(task: RoutingTask, front: Sequence[Plan]) -> Goals:
    """The problem's goals, and for an objective without one its range over the front."""
    cheapest, quickest = front[0], front[-1]
    return {
        "cost": (cheapest.cost, quickest.cost),
        "makespan": (quickest.makespan, cheapest.makespan),
        **task.problem.goals,
    }


def membership(value: float, goal: tuple[float, float]) -> float:
    """It runs on below 0, so that of two plans that miss a goal the nearer one is better."""
    best, worst = goal
    if no_worse(value, best):
        return 1.0
    return (worst - value) / (worst - best or 1.0)


@dataclass(frozen=True)
class RoutingSolver(Solver[RoutingTask]):
    features = frozenset(
        {
            Feature.ROUTING,
            Feature.FUZZY_COSTS,
            Feature.FUZZY_QUANTITIES,
            Feature.FORBIDDEN_ROUTES,
            Feature.GOALS,
        }
    )

    priorities: Annotated[
        tuple[Literal["cost", "makespan"], ...],
        "The objectives, the most important first. By default that is cost.",
    ] = ()
    compromise: Annotated[bool, "Balance cost and makespan by λ-max, without priorities."] = False

    def __post_init__(self) -> None:
        for name in self.priorities:
            if name not in RoutingProblem.objectives:
                raise InputError(
                    f"unknown objective in priorities: {name!r}. Choose from cost and makespan."
                )
            if self.priorities.count(name) > 1:
                raise InputError(f"the priority {name!r} is listed twice")
        if self.compromise and self.priorities:
            raise InputError("a compromise has no priorities: give one option or the other")

    @property
    def _first(self) -> str:
        return self.priorities[0] if self.priorities else "cost"

    def _choose(self, task: RoutingTask, front: Sequence[Plan]) -> Plan:
        if not self.compromise:
            return front[0] if self._first == "cost" else front[-1]
        goals = goals_for(task, front)

        def satisfaction(plan: Plan) -> tuple[float, float]:
            grades = [membership(value, goals[name]) for name, value in plan.objectives.items()]
            return round(min(grades), 12), round(sum(grades), 12)

        return max(front, key=satisfaction)

    def _outcome(self, task: RoutingTask, front: Sequence[Plan], status: Status) -> Outcome:
        """The plan that the options choose among undominated ones."""
        plan = task.plan(self._choose(task, front).trips)
        if not self.compromise:
            return Outcome(status, plan)
        payoff = {"cost": front[0].objectives, "makespan": front[-1].objectives}
        return Outcome(status, plan, goals=goals_for(task, front), payoff=payoff)
