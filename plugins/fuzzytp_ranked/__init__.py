"""One objective, solved exactly on ranked data."""

import math
from dataclasses import dataclass
from typing import Annotated

import attrs
import numpy as np

from fuzzytp import InputError, Status
from fuzzytp.flow import Shipments, cheapest_flow
from fuzzytp.plugin import Feature, Outcome, Solver, TransportTask

__all__ = ["Ranked"]

_BEYOND_FLOWS = frozenset({Feature.CONVEYANCES, Feature.CHARGES, Feature.OWN_CONSTRAINTS})


@dataclass(frozen=True)
class Ranked(Solver[TransportTask]):
    """Rank fuzzy data, take quantiles of random data, and solve one objective exactly.

    The network simplex solves it, hubs and limits on routes included, and conveyances by blending
    its flows. Charges, constraints of the user's own or a named solver make it a program.
    """

    name = "ranked"
    features = _BEYOND_FLOWS | {
        Feature.TRANSPORT,
        Feature.FUZZY_COSTS,
        Feature.FUZZY_QUANTITIES,
        Feature.RANDOM_QUANTITIES,
        Feature.FORBIDDEN_ROUTES,
        Feature.UNEQUAL_TOTALS,
        Feature.MAXIMIZING,
        Feature.WHOLE_UNITS,
        Feature.GOALS,
        Feature.CURVED_GOALS,
        Feature.ROUTE_LIMITS,
        Feature.HUBS,
    }

    solver: Annotated[str | None, "An installed cvxpy solver to use."] = None
    gap: Annotated[float, "The relative gap within which an integer program is optimal."] = 0.0
    fuzzy_shipments: Annotated[bool, "Also give each shipment as a fuzzy number."] = False

    def __post_init__(self) -> None:
        if not 0 <= self.gap < math.inf:
            raise InputError(f"gap must be a fraction of 0 or more, not {self.gap!r}")

    def suitability(self, task: TransportTask) -> float:
        # A goal with fuzzy quantities asks for a trade between them, which ranking gives up.
        return 0.5 if {Feature.GOALS, Feature.FUZZY_QUANTITIES} <= task.features else 1.0

    def solve(self, task: TransportTask) -> Outcome:
        if self.solver is not None or task.features & _BEYOND_FLOWS:
            return self._search(task)
        flow = cheapest_flow(task.routes, task.cost, task.limits, time_limit=task.time_left())
        plan = None if flow.shipments is None else self._plan(task, flow.shipments)
        return Outcome(flow.status, plan, prices=flow.prices)

    def _search(self, task: TransportTask) -> Outcome:
        from fuzzytp.plugin import PlanSearch

        search = PlanSearch(task, solver=self.solver, gap=self.gap)
        found = search.cheapest(np.ones(1))
        claims = found.status in (Status.OPTIMAL, Status.INFEASIBLE)
        outcome = Outcome(
            found.status,
            certificates=found.certificates() if claims else [],
            relies_on=search.relies_on,
        )
        if found.plan is None:
            return outcome
        (name,), plan = task.costs, search.simplified(found.plan)
        bound = None
        if found.bound is not None:
            closed = found.proved and (not self.gap or search.convex)
            gap = 0.0 if closed else max(0.0, plan.totals[0] - found.bound)
            bound = task.sign(name) * (task.totals(plan.shipments)[name] - gap)
        return attrs.evolve(outcome, plan=self._plan(task, plan.shipments), bound=bound)

    def _plan(self, task: TransportTask, shipments: Shipments) -> Shipments:
        return task.fuzzy_shipments(shipments) if self.fuzzy_shipments else shipments
