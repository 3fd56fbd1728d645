"""Seeded problems, and their independent answers by SciPy and by enumeration."""

import itertools
from dataclasses import dataclass

import numpy as np
from scipy import optimize

import fuzzytp as ft


@dataclass
class Case:
    """``limits`` has the supply, the demand and any capacities. ``inf`` in a table forbids."""

    limits: list
    tables: np.ndarray
    integer: bool = False

    @property
    def names(self):
        return list("abcd"[: len(self.tables)])

    def problem(self, **more):
        supply, demand, *rest = self.limits
        objectives = dict(zip(self.names, self.tables, strict=True))
        conveyances = rest[0] if rest else None
        return ft.TransportProblem(
            supply, demand, objectives, conveyances=conveyances, integer=self.integer, **more
        )

    @property
    def open(self):
        return np.isfinite(self.tables).all(axis=0)

    @property
    def costs(self):
        return self.tables[:, self.open]

    def rows(self):
        """The sums along every axis, with their least and greatest values."""
        cells = np.nonzero(self.open)
        exact = 0 if sum(self.limits[0]) < sum(self.limits[1]) else 1
        matrix = [np.arange(len(each))[:, None] == cells[k] for k, each in enumerate(self.limits)]
        lower = [np.multiply(each, k == exact) for k, each in enumerate(self.limits)]
        return np.vstack(matrix) * 1.0, np.concatenate(lower), np.concatenate(self.limits)

    def minimum(self, objective, extra=(), most=(), bounds=()):
        """The optimum over the routes and a variable for each of ``bounds``, or ``None``."""
        matrix, lower, upper = self.rows()
        count = matrix.shape[1]
        rows = [optimize.LinearConstraint(np.pad(matrix, [(0, 0), (0, len(bounds))]), lower, upper)]
        if len(extra):
            rows.append(optimize.LinearConstraint(np.array(extra), -np.inf, most))
        result = optimize.milp(
            objective,
            constraints=rows,
            bounds=optimize.Bounds(*np.transpose([(0, np.inf)] * count + list(bounds))),
            integrality=[self.integer] * count + [False] * len(bounds),
            options={"mip_rel_gap": 0, "presolve": False},
        )
        return result.fun

    def in_order(self, order, slack=0.0):
        """The totals when each objective is optimised in turn."""
        held, totals = [], np.zeros(len(order))
        for done, at in enumerate(order):
            totals[at] = self.minimum(self.costs[at], self.costs[list(order[:done])], held)
            held.append(totals[at] + slack * abs(totals[at]) + 1e-9)
        return totals

    def payoff(self):
        count = len(self.tables)
        orders = [[first, *(k for k in range(count) if k != first)] for first in range(count)]
        return np.array([self.in_order(order) for order in orders])

    def lambda_max(self, best, worst):
        """The greatest least membership and then the greatest sum, or ``None``."""
        count, routes = self.costs.shape
        spans = np.where(worst - best > 1e-6, worst - best, 0)
        rows, most = np.column_stack([self.costs, spans]), worst + 1e-9
        level = self.minimum([0] * routes + [-1e3], rows, most, [(0, 1)])
        if level is None:
            return None
        rows, floor = np.hstack([self.costs, np.diag(spans)]), max(0, -level / 1e3 - 1e-9)
        total = self.minimum([0] * routes + [-1e3] * count, rows, most, [(floor, 1)] * count)
        return -level / 1e3, -total / 1e3

    def every_plan(self):
        """All whole-unit plans, a row each. Supply must cover demand."""
        matrix, _, upper = self.rows()
        plans = np.zeros((1, matrix.shape[1]))
        for destination, amount in enumerate(self.limits[1]):
            routes = np.flatnonzero(np.nonzero(self.open)[1] == destination)
            picks = itertools.combinations_with_replacement(routes, int(amount))
            ways = np.array([np.bincount(pick, minlength=matrix.shape[1]) for pick in picks])
            plans = (plans[:, None] + ways.reshape(-1, matrix.shape[1])).reshape(-1, plans.shape[1])
            plans = plans[(plans @ matrix.T <= upper).all(axis=1)]
        return plans

    def whole_front(self):
        front = []
        for point in np.unique((self.every_plan() @ self.costs.T).round(9), axis=0):
            if not front or point[1] < front[-1][1]:
                front.append(point)
        return np.array(front)


def random_case(seed, shape, objectives=2, *, integer=False, top=9, most=9, closed=0.0, spare=1.3):
    """Whole values up to ``top``, so with many ties, or real values if ``top`` is ``None``."""
    rng = np.random.default_rng(seed)
    size = (objectives, *shape)
    tables = rng.integers(1, top + 1, size) * 1.0 if top else rng.uniform(1, 10, size)
    tables[:, rng.random(shape) < closed] = np.inf
    demand = rng.integers(1, most + 1, shape[1]) * 1.0
    supply, *rest = (
        rng.multinomial(int(share * demand.sum()), np.full(count, 1 / count)) * 1.0
        for count, share in zip([shape[0], *shape[2:]], [spare, 1.3], strict=False)
    )
    return Case([supply, demand, *rest], tables, integer)


def totals(solution):
    return np.array(list(solution.objectives.values()))


def payoff_of(solution):
    return np.array([list(row.values()) for row in solution.payoff.values()])
