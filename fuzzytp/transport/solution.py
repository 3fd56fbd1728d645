"""A checked transport plan."""

import functools
from collections.abc import Mapping
from typing import Any

import attrs
import numpy as np

import fuzzynum as fn
from fuzzytp.core.solution import Solution
from fuzzytp.flow import Limits, Prices, Shipments
from fuzzytp.support.frozen import read_only, with_later_fields
from fuzzytp.support.json_types import plain
from fuzzytp.transport.network.binding import BindingLimit, binding_limits
from fuzzytp.transport.problem import TransportProblem


@attrs.frozen
class Shipment:
    """What one route carries.

    Attributes:
        via: The conveyance, if the problem has any.
        fuzzy: The quantity as a fuzzy number, if the method gives one.
    """

    source: str
    destination: str
    via: str | None
    quantity: float
    fuzzy: fn.FuzzyNumber | None = None


@attrs.frozen
class Chance:
    """How likely a plan is to keep within one random ceiling, or to reach one random floor.

    Attributes:
        role: ``"supply"``, ``"demand"``, a conveyance's ``"capacity"``, ``"route capacity"``,
            ``"route minimum"`` or ``"throughput"``.
        label: Whose it is.
        total: What the plan sends there, takes from there or loads on it.
        confidence: The probability that was asked for.
        probability: The probability that the constraint holds.
    """

    role: str
    label: str
    total: float
    confidence: float
    probability: float


@attrs.frozen
class Charges:
    """What a plan pays once, in one objective: for the routes used, and the sources opened."""

    fixed: float = 0.0
    opening: float = 0.0


@with_later_fields
@attrs.frozen(kw_only=True, eq=False, repr=False)
class TransportSolution(Solution):
    """A ``Solution`` of a transport problem.

    Attributes:
        unused: Supply that stays behind, for each source that has some.
        unmet: Demand that is not met, for each destination that has some.
        supply_prices: With the demand prices, a dual solution that certifies a one-objective
            optimum; empty for any other plan. A price lies between what a unit less saves and
            what a unit more adds, and ``sensitivity`` gives both.
        demand_prices: The same, for each demand.
        chances: Each chance constraint's real probability of holding.
        ranked: Whether the plan was held to the ranked supplies and demands. It is false where
            a method reads fuzzy quantities in its own way, as cuts or corner by corner.
        charges: For each objective that has charges, those that its value includes.
        opened: The sources that send something, if any source has an opening charge.
        passed: What each hub passes on.
    """

    problem: TransportProblem
    _carried: Shipments | None = None
    unused: Mapping[str, float] = attrs.field(factory=dict)
    unmet: Mapping[str, float] = attrs.field(factory=dict)
    supply_prices: Mapping[str, float] = attrs.field(factory=dict)
    demand_prices: Mapping[str, float] = attrs.field(factory=dict)
    chances: tuple[Chance, ...] = ()
    ranked: bool = True
    charges: Mapping[str, Charges] = attrs.field(factory=dict)
    opened: tuple[str, ...] = ()
    passed: Mapping[str, float] = attrs.field(factory=dict)
    _network: Limits | None = None  # what a network's plan was held to

    @functools.cached_property
    def binding(self) -> tuple[BindingLimit, ...]:
        """The route capacities, route minimums and throughputs that the plan reaches."""
        if self._network is None or self._carried is None:
            return ()
        prices = None
        if self.supply_prices:
            prices = Prices(list(self.supply_prices.values()), list(self.demand_prices.values()))
        passed = np.array(list(self.passed.values()))
        return binding_limits(
            self.problem, self.settings.ranking, self._network, self._carried, passed, prices
        )

    @functools.cached_property
    def plan(self) -> Any:
        """The quantities by source, destination and conveyance, or ``None`` without a plan.

        A NumPy array, or a SciPy sparse array for a sparse problem.
        """
        if self._carried is None:
            return None
        routes = self.problem.routes
        cells = routes.coordinates(self._carried.routes)
        if self.problem.sparse:
            from scipy import sparse

            listed = sparse.coo_array((self._carried.quantities.copy(), cells), shape=routes.shape)
            return listed.tocsr() if len(cells) == 2 else listed
        return read_only(routes.subset(self._carried.routes).spread(self._carried.quantities, 0))

    @functools.cached_property
    def shipments(self) -> tuple[Shipment, ...]:
        """The routes that carry something, in table order."""
        carried = self._carried
        if carried is None:
            return ()
        cells = self.problem.routes.coordinates(carried.routes)
        names = [
            [labels[position] for position in positions.tolist()]
            for labels, positions in zip(self.problem.labels, cells, strict=True)
        ]
        nothing = [None] * len(carried.routes)
        via = names[2] if len(names) > 2 else nothing
        fuzzy = nothing if carried.fuzzy is None else list(carried.fuzzy)
        return tuple(map(Shipment, names[0], names[1], via, carried.quantities.tolist(), fuzzy))

    def records(self) -> list[dict[str, Any]]:
        """The shipments as rows with ``from``, ``to``, ``via`` and ``quantity``."""
        return [
            {"from": each.source, "to": each.destination, "via": each.via}
            | {"quantity": each.quantity}
            | ({} if each.fuzzy is None else {"fuzzy": plain(each.fuzzy)})
            for each in self.shipments
        ]
