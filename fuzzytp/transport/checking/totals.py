"""The core's own sums over a plan, however its limits are read."""

import math
from collections.abc import Mapping

import attrs
import numpy as np

import fuzzynum as fn
from fuzzytp.core import cell_values
from fuzzytp.errors import listing
from fuzzytp.flow import Shipments
from fuzzytp.support.wording import number
from fuzzytp.transport.chances import chances_of, unreliability_warnings
from fuzzytp.transport.solution import TransportSolution
from fuzzytp.transport.task import TransportTask


def with_totals(
    blank: TransportSolution,
    task: TransportTask,
    shipments: Shipments,
    *,
    unused: Mapping[str, float],
    unmet: Mapping[str, float],
) -> TransportSolution:
    """The solution that carries shipments which have passed their check."""
    problem = task.problem
    chances = chances_of(shipments.totals(task.routes), problem, task.settings)
    return attrs.evolve(
        blank,
        carried=shipments,
        objectives={
            name: task.sign(name) * math.fsum(costs[shipments.routes] * shipments.quantities) + 0.0
            for name, costs in task.costs.items()
        },
        fuzzy_objectives={
            name: _fuzzy_total(table.values, shipments)
            for name, table in problem.objectives.items()
        },
        unused=unused,
        unmet=unmet,
        chances=chances,
        warnings=(*_shortage_warnings(unmet), *unreliability_warnings(chances)),
    )


def _fuzzy_total(values: cell_values.Values, shipments: Shipments) -> fn.FuzzyNumber:
    used = values[shipments.routes]
    if isinstance(used, np.ndarray):
        return fn.Crisp(math.fsum(used * shipments.quantities))
    total: fn.FuzzyNumber = used @ shipments.quantities if len(used) else fn.Crisp(0)
    return total


def _shortage_warnings(unmet: Mapping[str, float]) -> tuple[str, ...]:
    if not unmet:
        return ()
    named = listing([f"{number(amount)} at {label}" for label, amount in unmet.items()])
    return (f"Demand exceeds supply, so {number(math.fsum(unmet.values()))} is unmet: {named}.",)
