"""The method ``routing-cpsat``: when it suits, and how it shares its time with the search."""

import math
import time
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import attrs
import numpy as np

from fuzzytp import Status
from fuzzytp.plugin import Outcome, RoutingTask
from fuzzytp_routing.aims import goals_for, membership, undominated
from fuzzytp_routing.exact import RoutingExact
from fuzzytp_routing.extras import why_unusable
from fuzzytp_routing.fleet import fleet_by_model
from fuzzytp_routing.proofs import ProvingSolver
from fuzzytp_routing.search import RoutingSearch, default_iterations

if TYPE_CHECKING:
    from fuzzytp_routing.cpsat.prover import Prover

_MOST_CUSTOMERS, _MOST_LEGS = 300, 500_000
# The first plan comes from this share of the search's usual iterations.
_FIRST_SEARCH = 0.05
_SECONDS_PER_ITERATION = 3e-4
# CP-SAT's deterministic time for one run: without a time limit, and where enumeration is quick.
_EFFORT, _BRIEF_EFFORT = 15.0, 1.0
# And where auto might have taken the search: about half of what the search takes.
_EFFORT_PER_CUSTOMER = 0.04
_WITNESS = "CP-SAT, in whole numbers rounded so that no plan is lost, to one part in 10^12"


@dataclass(frozen=True)
class RoutingCpsat(ProvingSolver):
    """Prove the best routes or the front with CP-SAT, to about 100 customers with windows."""

    name = "routing-cpsat"

    def refusal(self, task: RoutingTask) -> str | None:
        customers, models = len(task.problem.customers), len(fleet_by_model(task))
        if customers > _MOST_CUSTOMERS:
            return (
                f"it takes at most {_MOST_CUSTOMERS} customers, and this problem has {customers:,}"
            )
        if models * customers**2 > _MOST_LEGS:
            most = _MOST_LEGS // customers**2
            return f"for {customers} customers it takes {most} kinds of vehicle, not {models}"
        return why_unusable("cpsat", "OR-Tools", (9, 15), later=True)

    def suitability(self, task: RoutingTask) -> float:
        if self.front:
            return 0.2  # the search has no front, and the exact method keeps all that it can take
        limit = task.settings.time_limit or math.inf
        # There must be time for the whole search, should the proof fail.
        hurried = limit < 2 * _SECONDS_PER_ITERATION * default_iterations(task)
        if hurried and not RoutingSearch().refusal(task):
            return 0.0
        by_cost = self._first == "cost" and not self.compromise
        return 0.75 if _tractable(task, by_cost) else 0.0

    def solve(self, task: RoutingTask) -> Outcome:
        from fuzzytp_routing.cpsat.prover import Prover

        search, prover = RoutingSearch(self.priorities, self.compromise), Prover(task)
        if can_search := not search.refusal(task):
            self._search_briefly(search, prover)
        exact = RoutingExact(self.priorities, self.compromise, self.front)
        if exact.suitability(task) == 1 or not (can_search or exact.refusal(task)):
            prover.effort = _BRIEF_EFFORT
            if self._prove(prover):
                return self._proved(task, prover.proved, _WITNESS)
            # A mixed fleet under a deadline can take CP-SAT minutes, and enumeration a second.
            if (outcome := exact.solve(task)).status in (Status.OPTIMAL, Status.INFEASIBLE):
                return attrs.evolve(
                    outcome, relies_on=f"{outcome.relies_on}, which took over from CP-SAT"
                )
        timed = task.time_left() is not None
        prover.effort = math.inf if timed else _EFFORT
        if optional := task.automatic and can_search and not self.front:
            prover.effort = _EFFORT_PER_CUSTOMER * len(task.problem.customers)
        finished = self._prove(prover)
        if not finished and can_search:
            # With these plans the answer is no worse than that of routing-search.
            prover.seen += search._plans(task)
            prover.reserve = 0.0
            finished = timed and self._prove(prover)
        if finished:
            return self._proved(task, prover.proved, _WITNESS)
        return self._best_yet(prover, optional)

    def _search_briefly(self, search: RoutingSearch, prover: "Prover") -> None:
        """Find a plan to beat, and learn how much time to keep for the whole search."""
        task, began = prover.task, time.monotonic()
        iterations = round(_FIRST_SEARCH * default_iterations(task))
        prover.seen += replace(search, iterations=iterations)._plans(task)
        whole_search = (time.monotonic() - began) / _FIRST_SEARCH
        prover.reserve = min(1.2 * whole_search, (task.time_left() or 0.0) / 2)

    def _prove(self, prover: "Prover") -> bool:
        from fuzzytp_routing.cpsat.prover import UnprovedError

        try:
            if self.front:
                prover.prove_front()
            elif self.compromise:
                prover.prove_compromise()
            elif self._first == "cost":
                prover.prove_cheapest()
            else:
                prover.prove_quickest()
        except UnprovedError:
            return False
        return True

    def _best_yet(self, prover: "Prover", optional: bool) -> Outcome:
        task = prover.task
        if optional and task.time_left() != 0:
            limit, advice = "limit on effort", f"Name {self.name} as the method to go further."
        elif task.time_left() is None:
            limit, advice = "limit on effort", "Give a time limit to go further."
        else:
            limit, advice = "time limit", "Give a longer time limit to go further."
        if not prover.seen:
            reason = f"The {limit} came before any plan was found. {advice}"
            return Outcome(Status.STOPPED, reason=reason)
        subject, bound = self._first, prover.floor(self._first)
        if self.compromise:
            goals = goals_for(task, undominated(prover.seen))
            levels = (membership(prover.floor(name), goal) for name, goal in goals.items())
            subject, bound = "satisfaction", max(min(levels), 0.0)
        return attrs.evolve(
            self._unproved(task, prover.seen, prover.proved, limit),
            bound=bound,
            bound_on=subject,
            proof=f"The plan passed the check, but the {limit} came before a proof. {advice}",
            relies_on=_WITNESS,
        )


def _tractable(task: RoutingTask, by_cost: bool) -> bool:
    """A proof is likely with few customers, or with windows that fix most of the order."""
    customers = len(task.problem.customers)
    if customers > (100 if by_cost else 30):
        return False
    left = np.maximum(task.opens, task.opens[0]) + task.service_time
    arrival = (left[:, None] + task.travel_time)[1:, 1:]
    may_follow = np.isfinite(arrival) & (arrival <= task.closes[1:])
    either_order = (may_follow & may_follow.T).sum() - may_follow.trace()
    freedom = int(either_order) * len(fleet_by_model(task))
    if not by_cost:
        return freedom <= 2 * customers
    return freedom <= (400 if customers <= 50 else customers / 2)
