"""What all methods share: the options that weigh cost against makespan, and the final choice."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Literal, NamedTuple

from fuzzytp import Goal, InputError, RoutingProblem, Status
from fuzzytp.plugin import Feature, Outcome, RoutingTask, Solver

Trip = tuple[int, Sequence[int]]
Goals = Mapping[str, Goal]

# Memberships that agree to this many decimals are tied.
_DIGITS = 12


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
    """The problem's goals. Where one has no ends, they are the objective's range over the front."""
    cheapest, quickest = front[0], front[-1]
    ranges = {
        "cost": (cheapest.cost, quickest.cost),
        "makespan": (quickest.makespan, cheapest.makespan),
    }
    goals = {name: Goal.of(task.problem.goals.get(name, Goal())) for name in ranges}
    return {
        name: goal.between(*ranges[name]) if goal.best is None else goal
        for name, goal in goals.items()
    }


def membership(value: float, goal: Goal) -> float:
    """It runs on below 0, so that of two plans that miss a goal the nearer one is better."""
    best, worst = goal
    if no_worse(value, best):
        return 1.0
    if value >= worst:
        return float((worst - value) / (worst - best or 1.0))
    return goal.grade((value - best) / (worst - best))


def furthest(goal: Goal, level: float) -> float:
    """A value beyond which the membership is below a level, by more than counts as a tie."""
    best, worst = goal
    if (level := level - 10.0**-_DIGITS) <= 0:
        return float(worst - level * (worst - best or 1.0))
    # A shape that jumps does so a little inside its ends.
    return float(best + (goal.share(level) + 1e-8) * (worst - best))


def grades(plan: Plan, goals: Goals) -> list[float]:
    return [membership(value, goals[name]) for name, value in plan.objectives.items()]


@dataclass(frozen=True)
class RoutingSolver(Solver[RoutingTask]):
    features = frozenset(
        {
            Feature.ROUTING,
            Feature.FUZZY_COSTS,
            Feature.FUZZY_QUANTITIES,
            Feature.FORBIDDEN_ROUTES,
            Feature.GOALS,
            Feature.CURVED_GOALS,
            Feature.DISTANCES,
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
            levels = grades(plan, goals)
            return round(min(levels), _DIGITS), round(sum(levels), _DIGITS)

        return max(front, key=satisfaction)

    def _outcome(self, task: RoutingTask, front: Sequence[Plan], status: Status) -> Outcome:
        """The plan that the options choose among undominated ones."""
        plan = task.plan(self._choose(task, front).trips)
        if not self.compromise:
            return Outcome(status, plan)
        payoff = {"cost": front[0].objectives, "makespan": front[-1].objectives}
        ends = {name: (goal[0], goal[1]) for name, goal in goals_for(task, front).items()}
        return Outcome(status, plan, goals=ends, payoff=payoff)
