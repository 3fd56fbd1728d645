"""One run of PyVRP's iterated local search, under a deadline and within a share of the budget."""

import math
from collections.abc import Sequence

import pyvrp
from pyvrp import search
from pyvrp.stop import StoppingCriterion

from fuzzytp import PlanError
from fuzzytp.plugin import RoutingTask
from fuzzytp_routing.aims import Plan, Trip
from fuzzytp_routing.scaling import ScaledTask

# PyVRP's own balance between a unit of waiting and a unit of cost, when it picks neighbours.
_WAIT_WEIGHT = 0.2
# Penalties adapt this often in a run, but on no fewer and no more plans than these.
_PENALTY_UPDATES, _FEWEST_PLANS, _MOST_PLANS = 40, 25, 500
_LARGEST_PENALTY_TOTAL = 2.0**61
_INFEASIBLE_COST = 2**63 - 1


class Budget:
    """The iterations and seconds of a whole search, of which each run is given a share."""

    def __init__(self, task: RoutingTask, iterations: int) -> None:
        self._task, self.iterations, self._used = task, iterations, 0
        self._seconds = task.time_left()

    @property
    def left(self) -> float:
        """The share that remains of the iterations, or of the time if that is less."""
        return max(0.0, 1 - max(self._shares_spent()))

    def criterion(self, activity: str, share: float, patience: float) -> StoppingCriterion:
        """What PyVRP calls once an iteration, with the best cost so far, to learn if it is done.

        A run that has a plan also ends after ``patience`` iterations without a cheaper one.
        """
        limits = [spent + share for spent in self._shares_spent()]
        record, stalls_at = _INFEASIBLE_COST, math.inf

        def done(best_cost: int) -> bool:
            nonlocal record, stalls_at
            self._used += 1
            if best_cost < record:
                record, stalls_at = best_cost, self._used + patience
            self._task.report_progress(activity, 1 - self.left)
            spent = self._shares_spent()
            out_of_budget = spent[0] > limits[0] or spent[1] >= min(1.0, limits[1])
            return out_of_budget or self._used >= stalls_at

        return done

    def _shares_spent(self) -> tuple[float, float]:
        if self._seconds is None:
            return self._used / self.iterations, 0.0
        time = 1 - (self._task.time_left() or 0.0) / self._seconds if self._seconds else 1.0
        return self._used / self.iterations, time


class _QuietPenalties(pyvrp.PenaltyManager):
    """A deadline that no plan meets is an expected answer, not something to warn of."""

    def register(self, sol: pyvrp.Solution) -> None:
        # PyVRP warns when violations stop falling. A filter would act on every thread.
        self._prev_avg_violations = [math.inf] * len(self._penalties)
        super().register(sol)


class Engine:
    """Runs searches on one task, and keeps the plan that each ends with."""

    def __init__(self, task: RoutingTask, seed: int, iterations: int) -> None:
        self.task = task
        self.scaled = ScaledTask(task, safe=False)
        self.plans: list[Plan] = []
        self._random = pyvrp.RandomNumberGenerator(seed=seed)
        weight = _WAIT_WEIGHT * self.scaled.leg_cost / self.scaled.leg_time
        self._neighbours = search.compute_neighbours(
            self.scaled.data(), search.NeighbourhoodParams(weight_wait_time=weight)
        )
        self.budget = Budget(task, iterations)

    def run(
        self,
        activity: str,
        share: float,
        deadline: float = math.inf,
        start: Sequence[Trip] = (),
        *,
        any_plan: bool = False,
        patience: float = math.inf,
    ) -> Plan | None:
        """The cheapest plan found that ends by the deadline, or with ``any_plan`` the first."""
        if self.task.time_left() == 0:
            return None
        data = self.scaled.data(deadline, priced=not any_plan)
        stop = self.budget.criterion(activity, share, 0 if any_plan else patience)
        local_search, penalties = self._local_search(data), self._penalties(share)
        best = local_search(self._start(data, start), penalties.max_cost_evaluator(), True)
        iterated = pyvrp.IteratedLocalSearch(data, penalties, local_search, best)
        best = iterated.run(stop, collect_stats=False).best
        if not best.is_feasible():
            return None
        trips = [_trip(route) for route in best.routes()]
        try:
            self.plans.append(Plan.of(self.task, trips))
        except PlanError:
            if self.scaled.safe:
                raise
            # The plan breaks a limit by less than the rounding hid.
            self.scaled = ScaledTask(self.task, safe=True)
            return self.run(activity, share / 10, deadline, trips, any_plan=any_plan)
        return self.plans[-1]

    def _start(self, data: pyvrp.ProblemData, trips: Sequence[Trip]) -> pyvrp.Solution:
        if not trips:
            return pyvrp.Solution.make_random(data, self._random)
        routes = [
            pyvrp.Route(data, [place - 1 for place in places], vehicle) for vehicle, places in trips
        ]
        return pyvrp.Solution(data, routes)

    def _local_search(self, data: pyvrp.ProblemData) -> search.LocalSearch:
        local_search = search.LocalSearch(data, self._random, self._neighbours)
        for operator in search.OPERATORS:
            if operator.supports(data):
                local_search.add_operator(operator(data))
        return local_search

    def _penalties(self, share: float) -> pyvrp.PenaltyManager:
        """Prices for overload and lateness in the task's own proportions."""
        scaled = self.scaled
        sizes = (scaled.delivery, scaled.leg_time)
        overload, lateness = (10 * (scaled.leg_cost + scaled.vehicle_cost) / size for size in sizes)
        # As high as cannot overflow, so that even one unit too many can be priced out.
        most = _LARGEST_PENALTY_TOTAL / scaled.worst_violation
        interval = int(share * self.budget.iterations / _PENALTY_UPDATES)
        limits = pyvrp.PenaltyParams(
            solutions_between_updates=min(max(interval, _FEWEST_PLANS), _MOST_PLANS),
            min_penalty=min(most, scaled.leg_cost / max(sizes) / 100),
            max_penalty=most,
        )
        return _QuietPenalties(([overload], lateness, lateness), limits)


def _trip(route: pyvrp.Route) -> Trip:
    return route.vehicle_type(), [visit.idx + 1 for visit in route if visit.is_client()]
