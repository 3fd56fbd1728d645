"""What a solver is written against."""

from fuzzytp.core.features import Feature
from fuzzytp.core.outcome import Detail, Outcome
from fuzzytp.core.steps import Step
from fuzzytp.dispatch.interface import Solver
from fuzzytp.routing.task import RoutingTask
from fuzzytp.transport.fuzzy_plans import CornerPlan, CutPlans, LevelPlan, Scenario
from fuzzytp.transport.task import TransportTask

__all__ = [
    "CornerPlan",
    "CutPlans",
    "Detail",
    "Feature",
    "LevelPlan",
    "Outcome",
    "RoutingTask",
    "Scenario",
    "Solver",
    "Step",
    "TransportTask",
]
