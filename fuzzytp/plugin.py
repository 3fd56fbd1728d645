"""What a solver is written against."""

from fuzzytp.features import Feature
from fuzzytp.outcome import Detail, Outcome
from fuzzytp.solver import Solver
from fuzzytp.steps import Step
from fuzzytp.transport.task import TransportTask

__all__ = ["Detail", "Feature", "Outcome", "Solver", "Step", "TransportTask"]

from fuzzytp.lazy import lazy_names

__getattr__ = lazy_names(
    __name__,
    {
        "RoutingTask": "fuzzytp.routing.task",
        "LevelPlan": "fuzzytp.transport.fuzzy_plans",
        "CornerPlan": "fuzzytp.transport.fuzzy_plans",
        "CutPlans": "fuzzytp.transport.fuzzy_plans",
        "Scenario": "fuzzytp.transport.fuzzy_plans",
    },
)
