"""A whole transport problem as a cvxpy variable, with its charges and its own constraints."""

from collections.abc import Mapping, Sequence
from typing import Any

import cvxpy as cp
import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from fuzzytp.errors import SolverError
from fuzzytp.flow import Limits, Shipments
from fuzzytp.model import PlanVariable
from fuzzytp.support.frozen import Floats, Indices
from fuzzytp.transport.network.charges import Charge
from fuzzytp.transport.network.ship import own_constraints
from fuzzytp.transport.problem import TransportProblem

_TIGHTENINGS = 3
_FAVOURED = 3
# In the solver's units, less than this on a route is its tolerance.
_TRACE = 1e-6


class TaskVariable(PlanVariable):
    """A ``PlanVariable`` with a binary for each route and each source that has a charge.

    Attributes:
        totals: Each objective's expression to minimise, with its charges.
        integer: Whether any variable is an integer.
    """

    def __init__(
        self,
        problem: TransportProblem,
        limits: Limits,
        costs: Mapping[str, Floats],
        charges: Sequence[Charge],
    ) -> None:
        if charges:
            # The solver's tolerance must not carry goods over a route that it has not paid for.
            self._typical_total = 2.0**17
        super().__init__(problem.routes, limits, integer=problem.integer)
        self._own = own_constraints(problem, self.shipped)
        self.constraints += self._own
        self.totals: dict[str, Any] = {name: each @ self.shipped for name, each in costs.items()}
        self._endless = np.zeros(0, dtype=np.int64)
        self._governs = np.full(len(problem.routes), -1)
        if any(charge.ranks.any() for charge in charges):
            self._add_charges(charges, np.array(list(costs.values())))
        self.integer = cp.Problem(cp.Minimize(0), self.constraints).is_mixed_integer()

    def shipments(self) -> Shipments:
        """The solver's point as an exact plan, with nothing on a route that it did not pay for."""
        closed = self._governs >= 0
        if not closed.any():
            return self._exact(closed)
        try:
            return self._exact(closed & (self._switch.value[self._governs] < 0.5))
        except SolverError as error:
            raise SolverError(
                "the solver cannot tell which charges are due, because that turns on a quantity "
                "of less than a billionth of the others; round the quantities"
            ) from error

    def choices(self) -> list[Any]:
        """If the point sends goods round a cycle unpaid: to close one of its routes, or to pay."""
        if not len(endless := self._endless):
            return []
        unpaid = self._variable.value[endless] * (self._switch.value[self._governs[endless]] < 0.5)
        if unpaid.max() <= _TRACE:
            return []
        at = self._governs[endless[unpaid.argmax()]]
        return [self._variable[np.flatnonzero(self._governs == at)] == 0, self._switch[at] == 1]

    def _add_charges(self, charges: Sequence[Charge], costs: Floats) -> None:
        starts = self._routes.coordinates()[0]
        routes, sources = (_charged(charges, opening) for opening in (False, True))
        opened = np.flatnonzero(np.isin(starts, sources))
        most = self._most((costs < 0).any(axis=0)) / self._unit
        # The binary that lets each route carry something: its own, or else its source's.
        self._switch = switch = cp.Variable(len(routes) + len(sources), boolean=True)
        opener = len(routes) + np.searchsorted(sources, starts)
        self._governs[opened] = opener[opened]
        self._governs[routes] = np.arange(len(routes))
        for charge in charges:
            paid = charge.ranks > 0
            at = np.searchsorted(sources if charge.opening else routes, charge.on[paid])
            fees = np.bincount(at + charge.opening * len(routes), charge.ranks[paid], switch.size)
            self.totals[charge.objective] += fees @ switch
        self._endless = np.flatnonzero(np.isinf(most) & (self._governs >= 0))
        carried = self._variable - self._circling() if len(self._endless) else self._variable
        most[self._endless] = self._moved() / self._unit
        linked = np.union1d(routes, np.intersect1d(opened, self._favoured(costs)))
        rows = (
            [carried[linked] <= cp.multiply(most[linked], switch[self._governs[linked]])]
            if len(linked)
            else []
        )
        if len(sources):
            reach = np.bincount(starts[opened], most[opened], self._routes.shape[0])
            tops = np.minimum(self._limits._gross[0].upper / self._unit, reach)[sources]
            sent = self._routes.incidence(0)[sources] @ carried
            rows.append(sent <= cp.multiply(tops, switch[len(routes) :]))
        if len(both := np.intersect1d(routes, opened)):
            rows.append(switch[self._governs[both]] <= switch[opener[both]])
        if len(forced := self._governs[(self._least() > 0) & (self._governs >= 0)]):
            rows.append(switch[forced] == 1)
        self.constraints += rows

    def _circling(self) -> Any:
        """What only goes round, on the routes where no ceiling can tie it to a charge.

        The rest is at most all that moves. So the program is a relaxation, which `choices` closes.
        """
        hubs, (starts, ends) = self._limits.hubs, map(self._routes.incidence, (0, 1))
        assert hubs is not None
        cyclic = np.flatnonzero(self._on_cycles())
        part = cp.Variable(len(cyclic), bounds=[0, None])
        circling = sparse.eye_array(len(self._routes), format="csc")[:, cyclic] @ part
        balance = starts[hubs.rows] - ends[hubs.columns]
        self.constraints += [part <= self._variable[cyclic], balance @ circling == 0]
        return cp.multiply(np.isin(np.arange(len(self._routes)), self._endless), circling)

    def _favoured(self, costs: Floats) -> Indices:
        """Each destination's cheapest routes, which each get a row of their own to their source.

        Those rows make the relaxation tight. The dearer routes' rows would only slow it down.
        """
        ends, favoured = self._routes.coordinates()[1], []
        for each in costs:
            order = np.lexsort((each, ends))
            rank = np.arange(len(order)) - np.searchsorted(ends[order], ends[order])
            favoured.append(order[rank < _FAVOURED])
        return np.concatenate(favoured)

    def _most(self, gainful: Any) -> Floats:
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
            most = np.minimum(most, limits._ceiling(circulating))
        for _ in range(_TIGHTENINGS):
            sent, received = (bounds.upper.copy() for bounds in limits._gross[:2])
            arriving = np.bincount(ends, most, len(received))[hubs.columns]
            leaving = np.bincount(starts, most, len(sent))[hubs.rows]
            sent[hubs.rows] = np.maximum(arriving + limits._net.upper, 0)
            received[hubs.columns] = np.maximum(leaving - limits._net.lower, 0)
            most = np.minimum(most, np.minimum(sent[starts], received[ends]))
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


def _charged(charges: Sequence[Charge], opening: bool) -> Indices:
    """The routes, or the sources, that have a charge in any objective."""
    each = [charge.on[charge.ranks > 0] for charge in charges if charge.opening == opening]
    return np.unique(np.concatenate([np.zeros(0, dtype=np.int64), *each]))
