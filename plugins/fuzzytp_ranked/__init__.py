"""One objective, solved exactly on ranked data."""

import math
from dataclasses import dataclass
from typing import Annotated

from fuzzytp import InputError
from fuzzytp.flow import Shipments, cheapest_flow
from fuzzytp.plugin import Feature, Outcome, Solver, TransportTask

__all__ = ["Ranked"]

_BEYOND_FLOWS = frozenset({Feature.CONVEYANCES, Feature.CHARGES, Feature.OWN_CONSTRAINTS})


@dataclass(frozen=True)
class Ranked(Solver[TransportTask]):
    """Rank fuzzy data, take quantiles of random data, and solve one objective exactly.

    The network simplex solves it, hubs and limits on routes included. With conveyances, charges
    or constraints of the user's own, or when a solver is named, it is a linear or integer program.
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
            return self._solve_program(task)
        flow = cheapest_flow(task.routes, task.cost, task.limits, time_limit=task.time_left())
        plan = None if flow.shipments is None else self._plan(task, flow.shipments)
        return Outcome(flow.status, plan, prices=flow.prices)

    def _solve_program(self, task: TransportTask) -> Outcome:
        import cvxpy as cp

        from fuzzytp.model import solve_program

        (name,) = task.costs
        plan = task.variable()
        program = cp.Problem(cp.Minimize(plan.totals[name]), plan.constraints)
        result = solve_program(
            program, solver=self.solver, time_limit=task.time_left(), gap=self.gap
        )
        if result.value is None:
            return Outcome(result.status)
        shipments = plan.shipments()
        total = task.totals(shipments)[name]
        bound = total if result.gap == 0 else result.bound
        return Outcome(
            result.status,
            self._plan(task, shipments),
            bound=None if bound is None else task.sign(name) * bound,
        )

    def _plan(self, task: TransportTask, shipments: Shipments) -> Shipments:
        return task.fuzzy_shipments(shipments) if self.fuzzy_shipments else shipments
