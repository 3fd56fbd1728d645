"""What the parts of this plugin pass to one another. Every objective here is minimised."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from fuzzytp import Status
from fuzzytp.flow import Shipments
from fuzzytp.plugin import TransportTask

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]

_VERTEX_SOLVERS = ("HIGHS", "SCIPY")


@dataclass(frozen=True, slots=True, eq=False)
class Plan:
    """Shipments with each objective's total, and its ``sizes``: that total without signs."""

    shipments: Shipments
    totals: Floats
    sizes: Floats


@dataclass(frozen=True, slots=True)
class Found:
    """What one search proved. ``bound`` is about whatever it optimised first."""

    status: Status
    plan: Plan | None = None
    bound: float | None = None

    @property
    def proved(self) -> bool:
        return self.status is Status.OPTIMAL


@dataclass(frozen=True, slots=True, eq=False)
class Goals:
    """Each objective's fully satisfying and worst acceptable total. If equal, they are a limit."""

    best: Floats
    worst: Floats

    @property
    def spans(self) -> Floats:
        return self.worst - self.best

    def degrees(self, totals: Floats) -> Floats:
        """Memberships that run on above 1 and below 0. A limit gives 1, or -1 if it is broken."""
        within = np.where(totals <= self.worst + 1e-9 * np.abs(self.worst), 1.0, -1.0)
        return np.divide(self.worst - totals, self.spans, out=within, where=self.spans > 0)

    def merit(self, plan: Plan) -> tuple[float, float]:
        """The least membership and the sum of all: what the two phases of λ-max raise."""
        degrees = np.minimum(self.degrees(plan.totals), 1)
        return float(degrees.min()), float(degrees.sum())


@dataclass(frozen=True, slots=True)
class Setting:
    """A task with the solver's options. Totals and weights follow the order of ``names``."""

    task: TransportTask
    names: tuple[str, ...]
    solver: str | None
    gap: float

    @property
    def costs(self) -> list[Floats]:
        return [self.task.costs[name] for name in self.names]

    @property
    def by_flows(self) -> bool:
        """Whether one objective at a time is left to the network simplex."""
        return self.solver is None and self.task.problem.conveyances is None

    @property
    def rounding(self) -> float:
        """The share of a total by which the solver may be off."""
        exact = self.task.problem.integer or (self.solver or "HIGHS").upper() in _VERTEX_SOLVERS
        return 1e-12 if exact else 1e-6

    @property
    def out_of_time(self) -> bool:
        return self.task.time_left() == 0

    def plan(self, shipments: Shipments) -> Plan:
        terms = [costs[shipments.routes] * shipments.quantities for costs in self.costs]
        totals = np.array([math.fsum(each.tolist()) for each in terms])
        return Plan(shipments, totals, np.abs(terms).sum(axis=1))

    def weighted(self, weights: Floats) -> Floats:
        """One cost per route, from a weight for each objective."""
        first, *rest = (weight * costs for weight, costs in zip(weights, self.costs, strict=True))
        total: Floats = sum(rest, first)
        return total

    def as_stated(self, objective: int, total: float) -> float:
        """A total in the user's own sign."""
        return self.task.sign(self.names[objective]) * float(total) + 0.0


class Search(Protocol):
    """A way to optimise over all plans: ``Flows`` or ``Programs``."""

    def in_order(self, order: Sequence[int], time_share: float = 1.0) -> Found:
        """The best plan for the first objective listed, with ties broken by the rest."""

    def cheapest(self, weights: Floats) -> Found:
        """The plan with the least weighted sum of totals."""
