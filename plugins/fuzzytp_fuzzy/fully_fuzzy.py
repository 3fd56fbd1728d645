"""Shipments that are trapezoids themselves."""

from dataclasses import dataclass

from fuzzytp import RefusedError, Status
from fuzzytp.flow import Flow, cheapest_flow
from fuzzytp.plugin import CornerPlan, Feature, Outcome, Solver, TransportTask
from fuzzytp_fuzzy.features import ONE_TABLE


@dataclass(frozen=True)
class FullyFuzzy(Solver[TransportTask]):
    """Ship trapezoids that add up to the fuzzy supplies and demands, corner by corner.

    Written as a first corner and three rises, the shipments fall apart into four ordinary
    transport problems, and a linear ranking of the total into their four objectives.
    """

    name = "fully-fuzzy"
    features = (ONE_TABLE | {Feature.CURVED_GOALS}) - {Feature.RANDOM_QUANTITIES}

    def refusal(self, task: TransportTask) -> str | None:
        try:
            layers = CornerPlan.limits(task)
            CornerPlan.costs(task)
        except RefusedError as error:
            return str(error)
        demands = (limits.axes[1] for limits in layers)
        if task.settings.shortage == "error" and any((d.lower < d.upper).any() for d in demands):
            return "demand outgrows supply from one corner to the next, so some would be unmet"
        return None

    def solve(self, task: TransportTask) -> Outcome:
        flows: list[Flow] = []
        for costs, limits in zip(CornerPlan.costs(task), CornerPlan.limits(task), strict=True):
            if task.time_left() == 0:
                return Outcome(Status.STOPPED)
            task.report_progress(f"Solving corner {len(flows) + 1}", len(flows) / 4)
            flow = cheapest_flow(task.routes, costs, limits, time_limit=task.time_left())
            if flow.shipments is None:
                return Outcome(flow.status, plan_type=CornerPlan)
            flows.append(flow)
        proved = all(flow.status is Status.OPTIMAL for flow in flows)
        plan = CornerPlan([flow.shipments for flow in flows])
        return Outcome(Status.OPTIMAL if proved else Status.FEASIBLE, plan)
