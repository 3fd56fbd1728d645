"""What a plan pays once for each route that it uses and each source that it opens."""

import math
from collections.abc import Iterator

import attrs
import numpy as np

from fuzzytp.core import cell_values
from fuzzytp.core.settings import Ranking
from fuzzytp.errors import InputError
from fuzzytp.flow import Routes, Shipments
from fuzzytp.support.frozen import Floats, Indices
from fuzzytp.transport.problem import TransportProblem


@attrs.frozen(eq=False)
class Charge:
    """One objective's fixed charges, or its opening charges.

    Attributes:
        on: The numbers of the routes, or of the sources, that have a charge.
        values: Each one as it was given.
        ranks: Each one as a number.
    """

    objective: str
    opening: bool
    on: Indices
    values: cell_values.Values
    ranks: Floats

    def due(self, shipments: Shipments, routes: Routes) -> Indices:
        """The positions of the charges that a plan pays."""
        used = shipments.routes[shipments.quantities > 0]
        return np.flatnonzero(
            np.isin(self.on, routes.coordinates(used)[0] if self.opening else used)
        )

    def total(self, shipments: Shipments, routes: Routes) -> float:
        return math.fsum(self.ranks[self.due(shipments, routes)])


def charges_of(problem: TransportProblem, ranking: Ranking) -> Iterator[Charge]:
    def charge(name: str, opening: bool, on: Indices, values: cell_values.Values) -> Charge:
        what = f"the {'opening' if opening else 'fixed'} charges on {name!r}"
        ranks = cell_values.ranked(values, ranking, what)
        if (ranks < 0).any():
            raise InputError(f"one of {what} has a negative rank")
        return Charge(name, opening, on, values, ranks)

    for name, stated in problem.fixed_charges.items():
        on, table = stated._among(problem.routes)
        yield charge(name, False, on, table.values)
    for name, amounts in problem.opening_charges.items():
        yield charge(name, True, np.arange(len(amounts)), amounts.amounts)
