"""The search: PyVRP's iterated local search, for problems too large to prove."""

from dataclasses import dataclass
from typing import Annotated

import attrs

from fuzzytp import InputError, Status
from fuzzytp.plugin import Outcome, RoutingTask
from fuzzytp_routing.aims import Plan, RoutingSolver, undominated
from fuzzytp_routing.extras import why_unusable

_MOST_CUSTOMERS = 1000
_ITERATIONS_PER_CUSTOMER = 500
_FEWEST_ITERATIONS, _MOST_ITERATIONS = 2000, 50_000
_ESTIMATED_GOALS = (
    "The payoff table holds the best plans that this search found, so the satisfaction is an "
    "estimate. Give goals for both objectives to compare one run with another."
)


@dataclass(frozen=True)
class RoutingSearch(RoutingSolver):
    """Search for good routes for up to 1,000 customers, without a proof."""

    name = "routing-search"

    seed: Annotated[int, "The same seed gives the same plan, unless the time runs out."] = 0
    iterations: Annotated[
        int | None, "How long to search. By default 500 a customer, up to 50,000."
    ] = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if not 0 <= self.seed < 2**32:
            raise InputError(f"seed must be from 0 to {2**32 - 1}, not {self.seed}")
        if self.iterations is not None and self.iterations < 1:
            raise InputError(f"iterations must be at least 1, not {self.iterations}")

    def refusal(self, task: RoutingTask) -> str | None:
        if (customers := len(task.problem.customers)) > _MOST_CUSTOMERS:
            return (
                f"it takes at most {_MOST_CUSTOMERS:,} customers, and this problem has "
                f"{customers:,}"
            )
        # Each minor release of PyVRP has changed its API.
        return why_unusable("routing", "PyVRP", (0, 14), later=False)

    def suitability(self, task: RoutingTask) -> float:
        return 0.5

    def solve(self, task: RoutingTask) -> Outcome:
        if not (plans := self._plans(task)):
            more = "time" if task.time_left() == 0 else "iterations"
            reason = f"The search found no plan. One may still exist: allow it more {more}."
            return Outcome(Status.STOPPED, reason=reason)
        outcome = self._outcome(task, undominated(plans), Status.FEASIBLE)
        if self._first == "makespan":
            floor = float(task.earliest_returns.max())
            return attrs.evolve(outcome, bound=floor, bound_on="makespan")
        fixed = [goal for goal in task.problem.goals.values() if goal[0] is not None]
        if self.compromise and len(fixed) < len(task.problem.objectives):
            return attrs.evolve(outcome, warnings=[_ESTIMATED_GOALS])
        return outcome

    def _plans(self, task: RoutingTask) -> list[Plan]:
        from fuzzytp_routing import strategies
        from fuzzytp_routing.engine import Engine

        engine = Engine(task, self.seed, self.iterations or default_iterations(task))
        if self.compromise:
            strategies.seek_compromise(engine)
        elif self._first == "cost":
            strategies.seek_cheapest(engine)
        else:
            strategies.seek_quickest(engine)
        return engine.plans


def default_iterations(task: RoutingTask) -> int:
    iterations = _ITERATIONS_PER_CUSTOMER * len(task.problem.customers)
    return min(max(iterations, _FEWEST_ITERATIONS), _MOST_ITERATIONS)
