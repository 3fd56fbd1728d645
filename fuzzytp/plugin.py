"""What a solver is written against."""

from fuzzytp.features import Feature
from fuzzytp.outcome import Detail, Outcome
from fuzzytp.routing.task import RoutingTask
from fuzzytp.solver import Solver
from fuzzytp.steps import Step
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
