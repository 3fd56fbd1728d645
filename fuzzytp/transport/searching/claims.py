"""What certificates confirm: an optimum, λ, priorities, a front, or that there is no plan.

Each certificate gives an inequality that all plans keep: a weighted sum of totals is at least so
much. The core works that amount out itself, and every claim follows from such inequalities.
"""

import itertools
import math
from collections.abc import Mapping, Sequence
from typing import Any

import attrs
import numpy as np

from fuzzytp.core.features import Feature
from fuzzytp.core.goals import AnyGoal, Goal
from fuzzytp.core.outcome import Certificate
from fuzzytp.core.status import Status
from fuzzytp.errors import PlanError
from fuzzytp.flow import NegativeCycleError
from fuzzytp.flow.blending.relaxation import Relaxation
from fuzzytp.support.frozen import Floats
from fuzzytp.transport.searching.ledger import Ledger, Plan

# A claim holds to this much of λ, of a goal's span, or of a total beyond what every plan pays.
TOLERANCE = 1e-7
# Further variables have no bounds, so their prices must cancel, to this share of their terms.
_CANCELLED = 1e-12
_ROUNDING = 4 * float(np.finfo(np.float64).eps)


@attrs.frozen(eq=False)
class Evidence:
    """Every plan has ``weights @ totals >= least``, row by row."""

    ledger: Ledger
    weights: Floats
    least: Floats

    @classmethod
    def of(cls, ledger: Ledger, certificates: Sequence[Certificate]) -> "Evidence":
        task = ledger.task
        relaxation = Relaxation(task.routes, task.limits)
        matrix: Any = None
        further, most = matrix, np.zeros(0)
        if Feature.OWN_CONSTRAINTS in task.features:
            from fuzzytp.transport.searching.duals import linear_rows

            matrix, further, most = linear_rows(task)
        weights, least = np.zeros((len(certificates), len(ledger.names))), []
        for row, certificate in zip(weights, certificates, strict=True):
            if strangers := certificate.weights.keys() - set(ledger.names):
                raise PlanError(f"a certificate weighs {min(strangers)!r}, which is no objective")
            row[:] = _prices([certificate.weights.get(name, 0) for name in ledger.names], len(row))
            tolls = _prices(certificate.conveyances, len(relaxation.capacities))
            prices = _prices(certificate.constraints, len(most))
            # Charges are never negative, so the bound holds without them.
            costs, sizes = row @ ledger.costs, row @ np.abs(ledger.costs)
            if matrix is not None:
                if (np.abs(prices @ further) > _CANCELLED * (prices @ abs(further))).any():
                    prices = 0 * prices
                costs, sizes = costs + prices @ matrix, sizes + prices @ abs(matrix)
            rents = np.append(tolls * np.where(tolls, relaxation.capacities, 0), prices * most)
            least.append(_least(relaxation, costs, sizes, tolls, rents))
        return cls(ledger, weights, np.array(least))

    def excludes(self, most: Floats) -> bool:
        """Whether no plan has its totals within these ceilings, some of which may be ``inf``."""
        terms = self.weights * np.where(self.weights > 0, most, 0)
        return bool((terms.sum(axis=1) + _ROUNDING * np.abs(terms).sum(axis=1) < self.least).any())

    def floor(self, objective: int, most: Floats) -> float:
        """A total that no plan betters while it keeps the ceilings on the other objectives."""
        rows = self.weights[:, objective] > 0
        others = self.weights[rows] * np.where(self.weights[rows] > 0, most, 0)
        others[:, objective] = 0
        left = self.least[rows] - others.sum(axis=1) - _ROUNDING * np.abs(others).sum(axis=1)
        return float((left / self.weights[rows, objective]).max(initial=-np.inf))

    def undominated(self, plan: Plan) -> bool:
        floors = [self.floor(at, plan.totals) for at in range(len(plan.totals))]
        return bool((plan.totals <= floors + self._tolerances(plan)).all())

    def most_satisfying(self, plan: Plan, goals: Mapping[str, AnyGoal], level: float) -> bool:
        """Whether no plan has a least membership above this one's ``level``."""
        if level + TOLERANCE >= 1:
            return True
        best, spans, shares = self._goals(goals, level + TOLERANCE)
        # A membership may jump, and then only a step to the side of the jump excludes the plan.
        most = best + spans * (shares - TOLERANCE / 4) - 4 * self._blur(best + spans * shares)
        return self.excludes(np.where(spans > 0, most, np.maximum(best, plan.totals)))

    def misses(self, goals: Mapping[str, AnyGoal]) -> bool:
        """Whether no plan reaches the goals' worst acceptable values."""
        best, spans, _ = self._goals(goals, 0.0)
        return self.excludes(best + spans)

    def in_order(
        self, plan: Plan, priorities: Mapping[str, float], goals: Mapping[str, AnyGoal]
    ) -> bool:
        """Whether each objective is at its optimum, but for what its goal or slack concedes."""
        ledger, tolerances = self.ledger, self._tolerances(plan)
        aims, most = self._goals(goals, 0.0)[0], np.full(len(ledger.names), np.inf)
        for name, slack in priorities.items():
            if name not in ledger.names:
                raise PlanError(f"its priority {name!r} is not an objective")
            at = ledger.names.index(name)
            if math.isinf(floor := self.floor(at, most)):
                return False
            conceded = floor + slack * abs(floor + ledger.offsets[at])
            most[at] = max(conceded, aims[at]) if name in goals else conceded
            if plan.totals[at] > most[at] + tolerances[at] + TOLERANCE * (most[at] - floor):
                return False
            most[at] = max(most[at], plan.totals[at])
        return True

    def whole_front(self, points: Sequence[Plan]) -> bool:
        """Whether the segments between the points are the whole front of two objectives."""
        ends, anything = (points[0], points[-1]), np.full(2, np.inf)
        middles = (
            Plan(left.shipments, (left.totals + right.totals) / 2, (left.sizes + right.sizes) / 2)
            for left, right in itertools.pairwise(points)
        )
        return all(map(self.undominated, middles)) and all(
            end.totals[at] <= self.floor(at, anything) + self._tolerances(end)[at]
            for at, end in enumerate(ends)
        )

    def _tolerances(self, plan: Plan) -> Floats:
        return TOLERANCE * self.ledger.sizes(plan) + 4 * self.ledger.blur

    def _blur(self, totals: Floats) -> Floats:
        """The rounding in totals as the user sees them."""
        blur: Floats = _ROUNDING * np.abs(totals + self.ledger.offsets)
        return blur

    def _goals(self, goals: Mapping[str, AnyGoal], level: float) -> tuple[Floats, Floats, Floats]:
        """Each best total, or ``inf`` without a goal; its span; and the share a level allows."""
        ledger, columns = self.ledger, []
        for name, offset in zip(ledger.names, ledger.offsets, strict=True):
            if name in goals:
                best, worst = goal = Goal.of(goals[name])
                start = ledger.task.sign(name) * best - offset
                columns.append((start, abs(worst - best), goal.share(level)))
            else:
                columns.append((np.inf, 0.0, 0.0))
        best, spans, shares = np.transpose(columns)
        return best, spans, shares


def _prices(given: Sequence[float] | Floats, count: int) -> Floats:
    prices = np.array(given, dtype=np.float64) if np.size(given) else np.zeros(count)
    if prices.shape != (count,) or not ((prices >= 0) & (prices < np.inf)).all():
        raise PlanError(f"a certificate needs {count} finite prices of 0 or more, not {given}")
    return prices


def _least(
    relaxation: Relaxation, costs: Floats, sizes: Floats, tolls: Floats, rents: Floats
) -> float:
    """The cheapest flow under priced limits, less their ``rents`` and all that rounding may add."""
    if not sizes.max() + tolls.sum() < 1e280:
        return -np.inf
    try:
        flow = relaxation.cheapest(costs, tolls)
    except NegativeCycleError:
        return -np.inf
    if flow.status is Status.INFEASIBLE or (plan := flow.shipments) is None:
        return np.inf
    paid = tolls * relaxation.loads(plan)
    total = math.fsum([*(costs[plan.routes] * plan.quantities).tolist(), *paid, *-rents])
    return total - _ROUNDING * float(plan.cost(sizes) + paid.sum() + np.abs(rents).sum())
