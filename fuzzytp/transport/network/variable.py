"""A whole transport problem as a cvxpy variable, with its charges and its own constraints."""

from collections.abc import Mapping, Sequence
from typing import Any

import cvxpy as cp
import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from fuzzytp.flow import Limits, Shipments
from fuzzytp.model import PlanVariable
from fuzzytp.support.frozen import Floats, Indices
from fuzzytp.transport.network.charges import Charge
from fuzzytp.transport.network.ship import own_constraints
from fuzzytp.transport.problem import TransportProblem

_TIGHTENINGS = 3


class TaskVariable(PlanVariable):
    """A ``PlanVariable`` with a binary for each route and each source that has a charge.

    Attributes:
        totals: Each objective's expression to minimise, with its charges.
        integer: Whether any variable is an integer.
        assumed: A ceiling that the charges needed on some routes, though nothing implies it.
    """

    def __init__(
        self,
        problem: TransportProblem,
        limits: Limits,
        costs: Mapping[str, Floats],
        charges: Sequence[Charge],
    ) -> None:
        super().__init__(problem.routes, limits, integer=problem.integer)
        self._own = own_constraints(problem, self.shipped)
        self.constraints += self._own
        self.totals: dict[str, Any] = {name: each @ self.shipped for name, each in costs.items()}
        self.assumed: float | None = None
        # Each vector of binaries, the routes that it governs, and the binary of each of those.
        self._switches: list[tuple[Any, Indices, Indices]] = []
        if charges:
            self._add_charges(charges, np.min(list(costs.values()), axis=0) < 0)
        self.integer = cp.Problem(cp.Minimize(0), self.constraints).is_mixed_integer()

    def shipments(self) -> Shipments:
        """The solver's point as an exact plan, with nothing on a route that it did not pay for."""
        closed = np.zeros(len(self._routes), dtype=bool)
        for switch, routes, which in self._switches:
            closed[routes[switch.value[which] < 0.5]] = True
        return self._exact(closed)

    def _add_charges(self, charges: Sequence[Charge], gainful: Any) -> None:
        starts = self._routes.coordinates()[0]
        routes, sources = (_charged(charges, opening) for opening in (False, True))
        opened = np.flatnonzero(np.isin(starts, sources))
        most = self._most(gainful, np.union1d(routes, opened))
        least = self._least()
        switches = {}
        for opening, charged, governed in ((False, routes, routes), (True, sources, opened)):
            if not len(governed):
                continue
            switch = switches[opening] = cp.Variable(len(charged), boolean=True)
            which = np.searchsorted(charged, starts[governed] if opening else governed)
            self._switches.append((switch, governed, which))
            ceilings = cp.multiply(most[governed] / self._unit, switch[which])
            self.constraints.append(self._variable[governed] <= ceilings)
            if len(forced := which[least[governed] > 0]):
                self.constraints.append(switch[forced] == 1)
            for charge in charges:
                if charge.opening == opening:
                    paid = charge.ranks > 0
                    at = np.searchsorted(charged, charge.on[paid])
                    self.totals[charge.objective] += (
                        np.bincount(at, charge.ranks[paid], len(charged)) @ switch
                    )
        if True in switches:
            reach = np.bincount(starts[opened], most[opened], self._routes.shape[0])
            tops = np.minimum(self._limits.gross[0].upper, reach)[sources] / self._unit
            sent = self._routes.incidence(0)[sources] @ self._variable
            self.constraints.append(sent <= cp.multiply(tops, switches[True]))
            if len(both := np.intersect1d(routes, opened)):
                used = switches[False][np.searchsorted(routes, both)]
                self.constraints.append(
                    used <= switches[True][np.searchsorted(sources, starts[both])]
                )

    def _most(self, gainful: Any, charged: Indices) -> Floats:
        """What no route need exceed in a best plan. The less it is, the tighter the program."""
        limits, most = self._limits, self._ceilings()
        if (hubs := limits.hubs) is None:
            return most
        starts, ends = self._routes.coordinates()[:2]
        cyclic = self._on_cycles()
        most[~cyclic] = np.minimum(most[~cyclic], self._moved())
        circulating = bool(gainful[cyclic].any())
        # Conveyances alone limit a cycle that pays, and a constraint can call for any cycle.
        if not (self._own or (circulating and len(limits.axes) > 2)):
            most = np.minimum(most, limits.ceiling(circulating))
        for _ in range(_TIGHTENINGS):
            sent, received = (bounds.upper.copy() for bounds in limits.gross[:2])
            arriving = np.bincount(ends, most, len(received))[hubs.columns]
            leaving = np.bincount(starts, most, len(sent))[hubs.rows]
            sent[hubs.rows] = np.maximum(arriving + limits.net.upper, 0)
            received[hubs.columns] = np.maximum(leaving - limits.net.lower, 0)
            most = np.minimum(most, np.minimum(sent[starts], received[ends]))
        if np.isinf(most[charged]).any():
            self.assumed = 2 * (limits.ceiling(circulating) + self._asked())
            most[np.isinf(most)] = self.assumed
        return most

    def _on_cycles(self) -> Any:
        """Whether each route lies on a cycle of hubs."""
        hubs, count = self._limits.hubs, sum(self._routes.shape[:2])
        assert hubs is not None
        node = np.arange(self._routes.shape[0], count)
        node[hubs.columns] = hubs.rows
        starts, ends = self._routes.coordinates()[:2]
        graph = sparse.csr_array((np.ones(len(starts)), (starts, node[ends])), shape=(count, count))
        group = csgraph.connected_components(graph, connection="strong")[1]
        return group[starts] == group[node[ends]]

    def _asked(self) -> float:
        """The size of the constants in the user's constraints."""
        self._variable.value = np.zeros(len(self._routes))
        with np.errstate(all="ignore"):
            values = [constraint.expr.value for constraint in self._own]
        self._variable.value = None
        sizes = (np.abs(value) for value in values if value is not None)
        return sum(float(np.nan_to_num(size, posinf=0).sum()) for size in sizes)


def _charged(charges: Sequence[Charge], opening: bool) -> Indices:
    """The routes, or the sources, that have a charge in any objective."""
    each = [charge.on[charge.ranks > 0] for charge in charges if charge.opening == opening]
    return np.unique(np.concatenate([np.zeros(0, dtype=np.int64), *each]))
