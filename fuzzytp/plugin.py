"""What a solver is written against."""

from fuzzytp.core.features import Feature
from fuzzytp.core.outcome import Certificate, Detail, Outcome
from fuzzytp.core.steps import Step
from fuzzytp.dispatch.interface import Solver
from fuzzytp.routing.task import RoutingTask
from fuzzytp.transport.fuzzy_plans import CornerPlan, CutPlans, LevelPlan, Scenario
from fuzzytp.transport.searching.ledger import Found, Plan
from fuzzytp.transport.searching.search import PlanSearch
from fuzzytp.transport.task import TransportTask

__all__ = [
    "Certificate",
    "CornerPlan",
    "CutPlans",
    "Detail",
    "Feature",
    "Found",
    "LevelPlan",
    "Outcome",
    "Plan",
    "PlanSearch",
    "RoutingTask",
    "Scenario",
    "Solver",
    "Step",
    "TransportTask",
]
