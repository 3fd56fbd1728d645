"""What a solver is written against."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING

import attrs

from fuzzytp.core.features import Feature
from fuzzytp.core.outcome import Certificate, Detail, Outcome
from fuzzytp.core.steps import Step
from fuzzytp.dispatch.interface import Solver, why_refused
from fuzzytp.dispatch.registry import usable_solvers
from fuzzytp.errors import RefusedError, unknown
from fuzzytp.flow import Shipments
from fuzzytp.routing.task import RoutingTask
from fuzzytp.support.lazy import lazy_names
from fuzzytp.transport.checking.network import require_feasible
from fuzzytp.transport.fuzzy_plans import CornerPlan, CutPlans, LevelPlan, Scenario
from fuzzytp.transport.plans import as_shipments
from fuzzytp.transport.task import TransportTask

if TYPE_CHECKING:
    from fuzzytp.transport.searching.ledger import Found, Plan
    from fuzzytp.transport.searching.search import PlanSearch

__getattr__, __dir__ = lazy_names(
    globals(),
    {"transport.searching.ledger": ["Found", "Plan"], "transport.searching.search": ["PlanSearch"]},
)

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
    "improved",
]

_Improvers = Mapping[str, Callable[[TransportTask, Shipments], Outcome]]


def improved(task: TransportTask, start: Outcome, by: str = "modi") -> Outcome:
    """Carry a solver's first plan to the optimum, by a method that another solver lends.

    The steps, details and warnings of ``start`` are kept, and the method's own follow them. A
    solver lends methods in a class variable ``improvers``, which maps each name to a function
    from the task and ``Shipments`` to an outcome.

    Args:
        task: What the solver was given.
        start: An outcome with an ordinary plan. One without a plan is returned as it is.
        by: ``"modi"`` or ``"stepping-stone"``, which need a basic plan, or any other on loan.

    Raises:
        RefusedError: The method cannot take this task or this plan.
        PlanError: The plan breaks a constraint.
    """
    offered: list[str] = []
    for lender in usable_solvers():
        improvers: _Improvers = getattr(lender, "improvers", {})
        if by in improvers:
            break
        offered += improvers
    else:
        raise unknown("improver", by, offered)
    if start.plan is None:
        return start
    if reason := why_refused(lender(), task):
        raise RefusedError(f"{by} cannot improve this plan: {reason}")
    shipments = as_shipments(start.plan, task.problem)
    require_feasible(shipments, task.limits, task.problem)
    end = improvers[by](task, shipments)
    return attrs.evolve(
        end,
        steps=(*start.steps, *end.steps),
        details=(*start.details, *end.details),
        warnings=(*start.warnings, *end.warnings),
    )
