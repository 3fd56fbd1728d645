"""Dual prices, with which a solver backs its claim."""

import attrs

from fuzzytp.core.routes import Routes
from fuzzytp.support.frozen import Floats, frozen_floats


@attrs.frozen(eq=False)
class Prices:
    """Dual prices at the sources and the destinations.

    A price lies between what one unit less there would save and what one unit more would add.
    The two differ only at a degenerate optimum.
    A route's reduced cost is its cost less the prices at its two ends.
    """

    supply: Floats = attrs.field(converter=frozen_floats)
    demand: Floats = attrs.field(converter=frozen_floats)

    def reduced_costs(self, routes: Routes, costs: Floats) -> Floats:
        """The reduced cost of every route."""
        if routes.cells is None and len(routes.shape) == 2:
            reduced = costs.reshape(routes.shape) - self.supply[:, None]
            reduced -= self.demand
            return reduced.reshape(-1)
        sources, destinations = routes.coordinates()[:2]
        return costs - self.supply[sources] - self.demand[destinations]
