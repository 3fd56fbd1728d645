"""The check of a ``CornerPlan``: fuzzy shipments, held to the quantities corner by corner."""

from collections.abc import Sequence

import attrs
import numpy as np

import fuzzynum as fn
from fuzzytp.core import cell_values
from fuzzytp.core.features import Feature
from fuzzytp.core.outcome import Detail, Outcome
from fuzzytp.core.status import Status
from fuzzytp.errors import PlanError
from fuzzytp.flow import Limits, Shipments
from fuzzytp.support.frozen import Floats
from fuzzytp.transport.checking.optimality import certify
from fuzzytp.transport.checking.totals import with_totals
from fuzzytp.transport.fuzzy_plans import CornerPlan
from fuzzytp.transport.infeasibility.obstacles import obstacle
from fuzzytp.transport.limits import DEMAND, SUPPLY
from fuzzytp.transport.plans import as_shipments, leftover, require_within
from fuzzytp.transport.solution import TransportSolution
from fuzzytp.transport.task import TransportTask

_LAYERS = ("at corner 1", *(f"in the rise from corner {k} to corner {k + 1}" for k in (1, 2, 3)))
_BOTH_DUMMIES = (
    "Supply is unused and demand unmet at once. A shipment's corners never fall, so supply that "
    "is spare at one corner cannot serve the demand that another corner adds."
)


def check_corners(
    blank: TransportSolution, task: TransportTask, plan: CornerPlan, outcome: Outcome
) -> TransportSolution:
    limits = CornerPlan.limits(task)
    layers = _checked_layers(task, plan, limits)
    shipments = _stacked(task, layers)
    dummies = [_dummy(task, layers, limits, axis) for axis in (SUPPLY, DEMAND)]
    unused, unmet = (
        {label: fn.rank(amount, task.settings.ranking) for label, amount in dummy.items()}
        for dummy in dummies
    )
    solution = with_totals(blank, task, shipments, unused=_positive(unused), unmet=_positive(unmet))
    (name,) = task.costs
    total = _fuzzy_total(task, shipments)
    solution = attrs.evolve(
        solution,
        ranked=Feature.FUZZY_QUANTITIES not in task.features,
        objectives={name: fn.rank(total, task.settings.ranking)},
        fuzzy_objectives={name: total},
        details=_dummy_tables(dummies),
        warnings=(*solution.warnings, _BOTH_DUMMIES) if all(dummies) else solution.warnings,
    )
    if outcome.status is not Status.OPTIMAL:
        return solution
    return _with_certificate(solution, task, layers, limits)


def explain_no_corners(task: TransportTask) -> str:
    """Why no fuzzy shipments add up. Raises ``PlanError`` if some do."""
    for place, limits in zip(_LAYERS, CornerPlan.limits(task), strict=True):
        if cause := obstacle(task, limits):
            return (
                f"No fuzzy shipments add up corner by corner: {place}, {cause}. A dummy takes "
                "only the difference of the totals, and never covers for a forbidden route."
            )
    raise PlanError("it says infeasible, but a plan exists")


def _checked_layers(
    task: TransportTask, plan: CornerPlan, limits: Sequence[Limits]
) -> list[Shipments]:
    if len(plan.layers) != len(_LAYERS):
        raise PlanError(f"it has {len(plan.layers)} layers, not {len(_LAYERS)}")
    layers = []
    for place, given, allowed in zip(_LAYERS, plan.layers, limits, strict=True):
        try:
            layers.append(as_shipments(given, task.problem))
            require_within(layers[-1].totals(task.routes), allowed, task.problem)
        except PlanError as error:
            raise PlanError(f"{place}, {error}") from error
    return layers


def _stacked(task: TransportTask, layers: Sequence[Shipments]) -> Shipments:
    """The layers as trapezoids, with their ranks for crisp quantities."""
    routes = np.unique(np.concatenate([layer.routes for layer in layers]))
    rises = np.zeros((len(routes), len(layers)))
    for column, layer in enumerate(layers):
        rises[np.searchsorted(routes, layer.routes), column] = layer.quantities
    fuzzy = fn.FuzzyArray(rises.cumsum(axis=1))
    ranks = cell_values.ranked(fuzzy, task.settings.ranking, "the fuzzy shipments")
    return Shipments(routes, np.where(rises[:, 1:].any(axis=1), ranks, rises[:, 0]), fuzzy)


def _fuzzy_total(task: TransportTask, shipments: Shipments) -> fn.FuzzyNumber:
    (table,) = task.problem.objectives.values()
    if not len(shipments.routes):
        return fn.Crisp(0)
    total: fn.FuzzyNumber = fn.corner_product(table.values[shipments.routes], shipments.fuzzy).sum()
    return total


def _dummy(
    task: TransportTask, layers: Sequence[Shipments], limits: Sequence[Limits], axis: int
) -> dict[str, fn.Trapezoidal]:
    """What each source sends to the dummy destination, or each destination lacks."""
    labels = task.problem.labels[axis]
    rises = []
    for layer, allowed in zip(layers, limits, strict=True):
        bounds = allowed.axes[axis]
        spare: Floats = bounds.upper - bounds.lower
        rises.append(leftover(spare, layer.totals(task.routes)[axis], labels, allowed.noise))
    return {
        label: fn.Trapezoidal(*np.cumsum([rise.get(label, 0.0) for rise in rises]))
        for label in labels
        if any(label in rise for rise in rises)
    }


def _positive(amounts: dict[str, float]) -> dict[str, float]:
    return {label: amount for label, amount in amounts.items() if amount > 0}


def _dummy_tables(dummies: Sequence[dict[str, fn.Trapezoidal]]) -> tuple[Detail, ...]:
    headings = (("Fuzzy unused supply", "Source"), ("Fuzzy unmet demand", "Destination"))
    return tuple(
        Detail(
            title,
            (who, *(f"Corner {corner}" for corner in (1, 2, 3, 4))),
            [(label, *amount.corners) for label, amount in dummy.items()],
            "These are a dummy's shipments, and are no part of the total.",
        )
        for (title, who), dummy in zip(headings, dummies, strict=True)
        if dummy
    )


def _with_certificate(
    solution: TransportSolution,
    task: TransportTask,
    layers: Sequence[Shipments],
    limits: Sequence[Limits],
) -> TransportSolution:
    """The layers do not constrain one another, so a plan is optimal when each of them is."""
    ((name, value),) = solution.objectives.items()
    for place, costs, allowed, layer in zip(
        _LAYERS, CornerPlan.costs(task), limits, layers, strict=True
    ):
        if isinstance(certify(task.routes, costs, allowed, layer, None), Shipments):
            raise PlanError(f"it says optimal, but its shipments can be bettered {place}")
    return attrs.evolve(
        solution,
        certified=True,
        bound=value,
        bound_on=name,
        gap=0.0,
        proof=f"The fuzzy shipments add up corner by corner, and no others give a fuzzy {name} of "
        f"{'lower' if task.sign(name) > 0 else 'higher'} rank by {task.settings.ranking_name}. "
        f"The {name} is that rank, with each product taken corner by corner.",
    )
