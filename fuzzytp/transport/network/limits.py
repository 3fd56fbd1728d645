"""Route capacities, route minimums and throughputs, each kind as one vector."""

from collections.abc import Mapping

import attrs
import numpy as np

from fuzzytp.core import cell_values
from fuzzytp.distributions import Random
from fuzzytp.flow import Bounds, Hubs, Limits
from fuzzytp.support.frozen import Floats, Indices
from fuzzytp.transport.network.arguments import CAPACITY, MINIMUM, THROUGHPUT
from fuzzytp.transport.problem import TransportProblem
from fuzzytp.transport.quantities import as_quantities


@attrs.frozen(eq=False)
class Limit:
    """One kind of limit, as the problem states it.

    Attributes:
        on: The numbers of the routes that have it, or of the hubs.
        values: One for each of them, with 0 for the random ones.
        random: The random ones, by their position in ``on``.
    """

    role: str
    on: Indices
    values: cell_values.Values
    random: Mapping[int, Random]

    def label(self, problem: TransportProblem, position: int) -> str:
        return problem._names(self.role, self.on[[position]])[0]

    def loads(self, carried: Floats, passed: Floats) -> Floats:
        """What bears on each limit, from what each route carries and each hub passes on."""
        return (passed if self.role == THROUGHPUT else carried)[self.on]


def stated_limits(problem: TransportProblem) -> tuple[Limit, ...]:
    """The kinds that the problem has. A capacity on a forbidden route limits nothing."""
    limits = []
    for role, stated in ((CAPACITY, problem.route_capacity), (MINIMUM, problem.route_minimum)):
        if stated is not None:
            on, table = stated._among(problem.routes)
            limits.append(Limit(role, on, table.values, table.random))
    if limited := {label: most for label, most in problem.hubs.items() if most is not None}:
        throughputs = as_quantities(limited, THROUGHPUT, "")
        on = np.flatnonzero([label in limited for label in problem.hubs])
        limits.append(Limit(THROUGHPUT, on, throughputs.amounts, throughputs._random_at))
    return tuple(limits)


def with_network(
    limits: Limits, problem: TransportProblem, amounts: Mapping[Limit, Floats]
) -> Limits:
    """The limits on the totals, joined by the hubs and by a crisp amount for each limit."""

    def spread(role: str, size: int, elsewhere: float) -> Floats:
        vector = np.full(size, elsewhere)
        for limit in amounts:
            if limit.role == role:
                vector[limit.on] = amounts[limit]
        return vector

    if any(limit.role != THROUGHPUT for limit in amounts):
        size = len(problem.routes)
        bounds = Bounds(spread(MINIMUM, size, 0.0), spread(CAPACITY, size, np.inf))
        limits = attrs.evolve(limits, route_bounds=bounds)
    if problem.hubs:
        rows, columns = (
            [axis._positions[hub] for hub in problem.hubs] for axis in problem.axes[:2]
        )
        hubs = Hubs(rows, columns, spread(THROUGHPUT, len(rows), np.inf))
        limits = attrs.evolve(limits, hubs=hubs)
    return limits
