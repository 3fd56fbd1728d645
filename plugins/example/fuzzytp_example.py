"""A whole fuzzytp plugin: the row minima method, and a ranking."""

from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np

import fuzzynum as fn
from fuzzytp import Status
from fuzzytp.plugin import Feature, Outcome, Solver, Step, TransportTask


@dataclass(frozen=True)
class RowMinima(Solver[TransportTask]):
    """Let each source in turn fill its cheapest destinations."""

    order: Annotated[Literal["table", "largest"], "Which source goes first."] = "table"

    name = "row-minima"
    # Without FORBIDDEN_ROUTES, which could strand demand: the core refuses such problems for us.
    features = frozenset(
        {
            Feature.TRANSPORT,
            Feature.FUZZY_COSTS,
            Feature.FUZZY_QUANTITIES,
            Feature.UNEQUAL_TOTALS,
            Feature.MAXIMIZING,
            Feature.WHOLE_UNITS,
        }
    )

    def solve(self, task: TransportTask) -> Outcome:
        costs = task.table()
        supply, demand = task.supply.copy(), task.demand.copy()
        sources, destinations = task.problem.labels
        priority = -supply if self.order == "largest" else np.zeros(len(supply))
        plan, steps = np.zeros(costs.shape), []
        for row in np.argsort(priority, kind="stable").tolist():
            for column in np.argsort(costs[row], kind="stable").tolist():
                amount = plan[row, column] = min(supply[row], demand[column])
                supply[row] -= amount
                demand[column] -= amount
                if amount and task.settings.steps:
                    steps.append(
                        Step(f"{sources[row]} sends {amount:g} to {destinations[column]}.")
                    )
        return Outcome(Status.FEASIBLE, plan, steps=steps)


def cautious(number: fn.FuzzyNumber, aversion: float = 1.0) -> float:
    """The expected value plus a charge for vagueness: ``--ranking cautious:aversion=2``."""
    return float(fn.yager(number) + aversion * fn.ambiguity(number))
