"""The core's own sums over a plan, however its limits are read."""

import math
from collections.abc import Mapping, Sequence

import attrs
import numpy as np

import fuzzynum as fn
from fuzzytp.core import cell_values
from fuzzytp.errors import listing
from fuzzytp.flow import Limits, Shipments
from fuzzytp.support.frozen import Floats
from fuzzytp.support.wording import number
from fuzzytp.transport.chances import chances_of, unreliability_warnings
from fuzzytp.transport.plans import carried_by, own_totals
from fuzzytp.transport.solution import Charges, TransportSolution
from fuzzytp.transport.task import TransportTask


def with_totals(
    blank: TransportSolution,
    task: TransportTask,
    shipments: Shipments,
    *,
    unused: Mapping[str, float],
    unmet: Mapping[str, float],
    limits: Limits | None = None,
) -> TransportSolution:
    """The solution that carries shipments which have passed their check.

    ``limits`` are those that they were held to, if not the task's.
    """
    problem, limits = task.problem, limits or task.limits
    totals = shipments.totals(task.routes)
    own, passed = own_totals(totals, limits)
    chances = chances_of(_random_loads(task, shipments, own, passed), problem, task.settings)
    senders = np.flatnonzero(totals[0]).tolist() if problem.opening_charges else []
    return attrs.evolve(
        blank,
        carried=shipments,
        objectives={
            name: task.sign(name) * total + 0.0 for name, total in task.totals(shipments).items()
        },
        fuzzy_objectives={name: _fuzzy_total(task, name, shipments) for name in task.costs},
        charges=_charges(task, shipments),
        opened=tuple(problem.supply.labels[at] for at in senders),
        passed=dict(zip(problem.hubs, passed.tolist(), strict=True)),
        network=limits if limits.is_network else None,
        unused=unused,
        unmet=unmet,
        chances=chances,
        warnings=(*_shortage_warnings(unmet), *unreliability_warnings(chances)),
    )


def _random_loads(
    task: TransportTask, shipments: Shipments, own: Sequence[Floats], passed: Floats
) -> list[float]:
    axes = zip(own, task.problem.axes, strict=True)
    loads = [total[at] for total, axis in axes for at in axis._random_at]
    for limit in task._amounts.network:
        if limit.random:
            borne = limit.loads(carried_by(shipments, task.problem), passed)
            loads += [borne[at] for at in limit.random]
    return loads


def _charges(task: TransportTask, shipments: Shipments) -> dict[str, Charges]:
    paid: dict[str, dict[str, float]] = {}
    for charge in task._charges:
        kind = "opening" if charge.opening else "fixed"
        paid.setdefault(charge.objective, {})[kind] = charge.total(shipments, task.routes)
    return {name: Charges(**paid[name]) for name in task.costs if name in paid}


def _fuzzy_total(task: TransportTask, name: str, shipments: Shipments) -> fn.FuzzyNumber:
    total = _weighted(task.problem.objectives[name].values[shipments.routes], shipments.quantities)
    for charge in task._charges:
        if charge.objective == name and len(due := charge.due(shipments, task.routes)):
            paid = _weighted(charge.values[due], np.ones(len(due)))
            total = total + paid if task.sign(name) > 0 else total - paid
    return total


def _weighted(values: cell_values.Values, weights: Floats) -> fn.FuzzyNumber:
    if isinstance(values, np.ndarray):
        return fn.Crisp(math.fsum(values * weights))
    total: fn.FuzzyNumber = values @ weights if len(values) else fn.Crisp(0)
    return total


def _shortage_warnings(unmet: Mapping[str, float]) -> tuple[str, ...]:
    if not unmet:
        return ()
    named = listing([f"{number(amount)} at {label}" for label, amount in unmet.items()])
    return (f"Demand exceeds supply, so {number(math.fsum(unmet.values()))} is unmet: {named}.",)
