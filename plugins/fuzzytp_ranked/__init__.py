"""One objective, solved exactly on ranked data."""

from dataclasses import dataclass

from fuzzytp.flow import cheapest_flow
from fuzzytp.plugin import Feature, Outcome, Solver, TransportTask

__all__ = ["Ranked"]


@dataclass(frozen=True)
class Ranked(Solver[TransportTask]):
    """Rank fuzzy data, take quantiles of random data, and solve one objective exactly."""

    name = "ranked"
    features = frozenset(Feature) - {
        Feature.ROUTING,
        Feature.SEVERAL_OBJECTIVES,
        Feature.CONVEYANCES,
    }

    def suitability(self, task: TransportTask) -> float:
        # A goal with fuzzy quantities asks for a trade between them, which ranking gives up.
        return 0.5 if {Feature.GOALS, Feature.FUZZY_QUANTITIES} <= task.features else 1.0

    def solve(self, task: TransportTask) -> Outcome:
        flow = cheapest_flow(task.routes, task.cost, task.limits, time_limit=task.time_left())
        return Outcome(flow.status, flow.shipments, prices=flow.prices)
