"""The exact method: labelling over sets of customers, then set partitioning."""

import bisect
import functools
from collections.abc import Iterator
from dataclasses import dataclass, field

import attrs
import numpy as np

from fuzzytp import Status
from fuzzytp.plugin import Outcome, RoutingTask
from fuzzytp_routing.aims import Plan, no_worse
from fuzzytp_routing.fleet import Tariff, fleet_by_model
from fuzzytp_routing.labelling import TooManyLabelsError, enumerate_routes
from fuzzytp_routing.partitioning import Partitioner
from fuzzytp_routing.proofs import ProvingSolver

_MOST_CUSTOMERS = 18
# The splits of sets that one partitioning may try, and still count as quick.
_QUICK_SPLITS = 2 * 3**16
# A cautious figure for one extension of the paths that share a set and a last customer.
_SECONDS_PER_STEP = 3e-7
_WITNESS = "routing-exact's enumeration of all routes"
_TRY_THE_SEARCH = "routing-search finds good plans without a proof"


class _OutOfTimeError(Exception):
    pass


@dataclass(frozen=True)
class RoutingExact(ProvingSolver):
    """Prove the best routes for up to 18 customers, or the whole cost–makespan front."""

    name = "routing-exact"

    def refusal(self, task: RoutingTask) -> str | None:
        if (customers := len(task.problem.customers)) <= _MOST_CUSTOMERS:
            return None
        return (
            f"it takes at most {_MOST_CUSTOMERS} customers, and this problem has {customers:,}; "
            f"routing-cpsat proves larger ones, and {_TRY_THE_SEARCH}"
        )

    def suitability(self, task: RoutingTask) -> float:
        customers, limit = len(task.problem.customers), task.settings.time_limit
        if customers > _MOST_CUSTOMERS:
            return 0.25
        # The search has a plan at once, and this method has none until it has nearly finished.
        steps = len(set(map(Tariff.of, task.vehicles))) * customers**2 * 2**customers
        if limit is not None and limit < _SECONDS_PER_STEP * steps:
            return 0.25
        tables = sum(len(copies).bit_length() for copies in fleet_by_model(task).values())
        splits = max(tables - 2, 1) * 3**customers
        return 1.0 if splits <= _QUICK_SPLITS else 0.25

    def solve(self, task: RoutingTask) -> Outcome:
        prover = _Prover(task)
        try:
            if self.front or self.compromise:
                prover.prove_front()
            elif self._first == "cost":
                prover.prove_cheapest()
            else:
                prover.prove_quickest()
        except _OutOfTimeError:
            return self._interrupted(task, prover)
        except TooManyLabelsError:
            reason = f"There are too many routes to hold in memory; {_TRY_THE_SEARCH}."
            return Outcome(Status.STOPPED, reason=reason)
        return self._proved(task, prover.proved, _WITNESS)

    def _interrupted(self, task: RoutingTask, prover: "_Prover") -> Outcome:
        if not prover.seen:
            reason = f"The time limit came before any plan was found; {_TRY_THE_SEARCH}."
            return Outcome(Status.STOPPED, reason=reason)
        outcome = self._unproved(task, prover.seen, prover.proved, "time limit")
        if self.front or self.compromise:
            return outcome
        # The first plan is optimal on the first priority; only its tie was left unbroken.
        first = self._first
        bound = prover.seen[0].objectives[first]
        return attrs.evolve(outcome, bound=bound, bound_on=first, relies_on=_WITNESS)


@dataclass
class _Prover:
    """Walks the Pareto front, and keeps what it has found in case time runs out."""

    task: RoutingTask
    seen: list[Plan] = field(default_factory=list)
    proved: list[Plan] = field(default_factory=list)
    _cheapest_by: dict[int, Plan | None] = field(default_factory=dict)

    def prove_front(self) -> None:
        for plan in self._walk():
            self.proved.append(plan)

    def prove_cheapest(self) -> None:
        if plan := next(self._walk(), None):
            self.proved.append(plan)

    def prove_quickest(self) -> None:
        if quickest := self._partitioner.quickest():
            self.seen.append(quickest)
            self.proved.append(self._cheapest(self._deadline_of(quickest)) or quickest)

    def _walk(self) -> Iterator[Plan]:
        """The front, from the cheapest plan on: each point is the cheapest that ends sooner."""
        plan = self._cheapest(len(self._deadlines) - 1)
        while plan:
            plan = self._quickest_tie(plan)
            yield plan
            plan = self._cheapest(self._deadline_of(plan) - 1)

    def _quickest_tie(self, plan: Plan) -> Plan:
        def ties(deadline: int) -> bool:
            rival = self._cheapest(deadline)
            return rival is not None and no_worse(rival.cost, plan.cost)

        sooner = self._deadline_of(plan) - 1
        if not ties(sooner):
            return plan
        return self._cheapest(bisect.bisect_left(range(sooner), True, key=ties)) or plan

    def _cheapest(self, deadline: int) -> Plan | None:
        if deadline >= 0 and deadline not in self._cheapest_by:
            plan = self._partitioner.cheapest(self._deadlines[deadline])
            self._cheapest_by[deadline] = plan
            self.seen += [plan] if plan else []
        return self._cheapest_by.get(deadline)

    def _deadline_of(self, plan: Plan) -> int:
        return bisect.bisect_left(self._deadlines, plan.makespan)

    @functools.cached_property
    def _deadlines(self) -> list[float]:
        """The possible makespans in order. Of those that differ by rounding, the last stays."""
        returns = np.sort(np.concatenate([each.back for each in self._partitioner.routes.values()]))
        distinct = np.diff(returns, append=np.inf) > returns * self.task.tolerance
        return list(returns[distinct].tolist())

    @functools.cached_property
    def _partitioner(self) -> Partitioner:
        tick = functools.partial(self._tick, "Listing routes")
        routes = {
            tariff: enumerate_routes(self.task, tariff.legs(self.task), tick)
            for tariff in dict.fromkeys(map(Tariff.of, self.task.vehicles))
        }
        return Partitioner(self.task, routes, functools.partial(self._tick, "Combining routes"))

    def _tick(self, activity: str, share_done: float) -> None:
        if self.task.time_left() == 0:
            raise _OutOfTimeError
        self.task.report_progress(activity, share_done)
