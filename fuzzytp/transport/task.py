"""A transport problem as a solver receives it: in crisp numbers, to be minimised."""

import functools
import math
from collections.abc import Mapping

import attrs
import numpy as np

import fuzzynum as fn
from fuzzytp.core import cell_values
from fuzzytp.core.features import Feature
from fuzzytp.core.goals import any_curved
from fuzzytp.core.settings import Progress, Settings
from fuzzytp.core.task import Task
from fuzzytp.flow import Limits, Routes, Shipments
from fuzzytp.support.frozen import Floats, FrozenMapping, read_only
from fuzzytp.transport.fuzzy_shipments import fuzzy_shipments
from fuzzytp.transport.limits import DEMAND, SUPPLY, Amounts
from fuzzytp.transport.network.charges import Charge, charges_of
from fuzzytp.transport.problem import TransportProblem
from fuzzytp.transport.solution import TransportSolution


@attrs.frozen(kw_only=True, eq=False)
class TransportTask(Task[TransportSolution]):
    """A transport problem with fuzzy data ranked and random data at their quantiles.

    Every objective is one to minimise. All arrays are read-only.
    """

    problem: TransportProblem
    _amounts: Amounts

    @classmethod
    def _of(
        cls, problem: TransportProblem, settings: Settings, progress: Progress | None = None
    ) -> "TransportTask":
        """The problem as it reads under these settings."""
        amounts = Amounts.of(problem, settings)
        return cls(problem=problem, settings=settings, progress=progress, amounts=amounts)

    @property
    def routes(self) -> Routes:
        """The open routes."""
        return self.problem.routes

    @property
    def supply(self) -> Floats:
        """What each source can send."""
        return self._amounts.axes[SUPPLY]

    @property
    def demand(self) -> Floats:
        """What each destination needs."""
        return self._amounts.axes[DEMAND]

    @functools.cached_property
    def limits(self) -> Limits:
        """The bounds that the check holds a plan's totals, routes and hubs to.

        Demand is exact and supply a ceiling; in a shortage it is the other way round.
        """
        return self._amounts.limits(self.problem)

    @functools.cached_property
    def costs(self) -> Mapping[str, Floats]:
        """Each objective's ranked value on each route, negated if it is to be maximised."""
        ranks = {
            name: cell_values.ranked(table.values, self.settings.ranking, f"the table {name!r}")
            for name, table in self.problem.objectives.items()
        }
        return FrozenMapping(
            (name, values if self.sign(name) > 0 else read_only(-values))
            for name, values in ranks.items()
        )

    @property
    def cost(self) -> Floats:
        """The entry of ``costs`` for a problem with one objective."""
        (only,) = self.costs.values()
        return only

    def table(self) -> Floats:
        """``cost`` as a new array of the problem's shape, with ``inf`` on forbidden routes."""
        return self.routes.spread(self.cost)

    def sign(self, objective: str) -> int:
        """1, or -1 for a maximised objective: the factor between ``costs`` and the user's."""
        return -1 if objective in self.problem.maximize else 1

    def totals(self, shipments: Shipments) -> dict[str, float]:
        """Each objective's total under ``costs``, with the charges that the plan pays."""
        totals = {
            name: math.fsum(costs[shipments.routes] * shipments.quantities)
            for name, costs in self.costs.items()
        }
        for charge in self._charges:
            totals[charge.objective] += charge.total(shipments, self.routes)
        return totals

    @functools.cached_property
    def _charges(self) -> tuple[Charge, ...]:
        return tuple(charges_of(self.problem, self.settings.ranking))

    def fuzzy_shipments(self, shipments: Shipments) -> Shipments:
        """The plan with each shipment also as a fuzzy number that ranks to it."""
        if Feature.FUZZY_QUANTITIES not in self.features or not len(shipments.routes):
            return shipments
        return fuzzy_shipments(self.problem, self.settings, shipments)

    @functools.cached_property
    def features(self) -> frozenset[Feature]:
        """What a solver must declare to be given this task."""
        problem = self.problem
        tables = problem.objectives.values()
        network = self._amounts.network
        costs = [*(table.values for table in tables), *(each.values for each in self._charges)]
        amounts = [*(axis.amounts for axis in problem.axes), *(each.values for each in network)]
        randoms = [*(axis.random for axis in problem.axes), *(each.random for each in network)]
        present = {
            Feature.TRANSPORT: True,
            Feature.FUZZY_COSTS: any(map(_is_fuzzy, costs)),
            Feature.FUZZY_QUANTITIES: any(map(_is_fuzzy, amounts)),
            Feature.RANDOM_QUANTITIES: any(randoms),
            Feature.FORBIDDEN_ROUTES: problem.routes.forbidden,
            Feature.UNEQUAL_TOTALS: self._amounts.surplus,
            Feature.MAXIMIZING: problem.maximize,
            Feature.WHOLE_UNITS: problem.integer,
            Feature.CONVEYANCES: problem.conveyances,
            Feature.SEVERAL_OBJECTIVES: len(tables) > 1,
            Feature.GOALS: problem.goals,
            Feature.CURVED_GOALS: any_curved(problem.goals),
            Feature.ROUTE_LIMITS: problem.route_capacity or problem.route_minimum,
            Feature.HUBS: problem.hubs,
            Feature.CHARGES: self._charges,
            Feature.OWN_CONSTRAINTS: problem.constraints is not None,
        }
        return frozenset(feature for feature, applies in present.items() if applies)


def _is_fuzzy(values: cell_values.Values) -> bool:
    if not isinstance(values, fn.FuzzyArray):
        return False
    corners = values.corners
    if corners is None:
        return True
    # The first cells usually settle it without a pass over a large table.
    return any(not np.array_equal(part[:, 0], part[:, 3]) for part in (corners[:64], corners))
