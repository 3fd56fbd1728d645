"""How far each cost can move before an optimal plan stops being optimal.

A plan is optimal exactly when no cycle of possible changes to it has a negative cost. A route's
cost can therefore move by the length of the shortest cycle through it. That is a property of the
plan, unlike the textbook's ranges, which belong to one of a degenerate plan's many bases.
"""

import functools
import math
from typing import Any

import attrs
import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse import csgraph

from fuzzytp.flow import Bounds, Hubs, Prices
from fuzzytp.support.frozen import Floats, Indices
from fuzzytp.transport.network.binding import reached
from fuzzytp.transport.solution import TransportSolution
from fuzzytp.transport.task import TransportTask

Flags = NDArray[np.bool_]

_ROUNDING = 64 * float(np.finfo(np.float64).eps)
_FIRST_ARCS_PER_NODE = 6


@attrs.frozen(eq=False)
class Network:
    """The links along which a plan can change, between sources, destinations and the outside.

    The routes come first, in their order. Then come the links by which the side that has ceilings
    meets the outside, and those by which hubs pass goods on.

    Attributes:
        reduced: Each link's reduced cost.
        rises: Whether it can carry more, from tail to head.
        falls: Whether it can carry less.
    """

    nodes: int
    tails: Indices
    heads: Indices
    reduced: Floats
    rises: Flags
    falls: Flags

    @classmethod
    def of(cls, task: TransportTask, solution: TransportSolution, prices: Prices) -> "Network":
        assert solution._carried is not None
        (m, n), limits, short = task.routes.shape, task.limits, task._amounts.short
        carried = np.bincount(
            solution._carried.routes, solution._carried.quantities, len(task.cost)
        )
        bounds = limits.route_bounds or Bounds(0, np.inf)
        totals = solution._carried.totals(task.routes)
        own = limits._own_totals(totals)

        def above(amounts: Any, floor: Any) -> Any:
            return (amounts > floor + limits.noise) & ~reached(amounts, floor)

        hubs = limits.hubs or Hubs([], [], [])
        outside = m + n + len(hubs.rows)
        sources, destinations = task.routes.coordinates()
        links: list[tuple[Any, ...]] = [
            (sources, destinations + m, above(bounds.upper, carried), above(carried, bounds.lower))
        ]
        places = np.arange(m, m + n) if short else np.arange(m)
        left = solution.unmet if short else solution.unused
        spare = np.array([label in left for label in task.problem.labels[short]])
        ends = (np.full_like(places, outside), places)[:: -1 if short else 1]
        links.append((*ends, spare, own[short] > limits.noise))
        # A node in the middle keeps a hub's link apart from a route from the hub to itself.
        middles, always = np.arange(m + n, outside), np.ones(len(hubs.rows), dtype=bool)
        room = above(hubs.throughput, (totals[0] - own[0])[hubs.rows])
        links += [(hubs.columns + m, middles, room, always), (middles, hubs.rows, always, always)]
        tails, heads, rises, falls = map(np.concatenate, zip(*links, strict=True))

        costs = np.pad(task.cost, (0, len(tails) - len(task.cost)))
        price = np.concatenate([-prices.supply, prices.demand, -prices.supply[hubs.rows], [0.0]])
        reduced = costs + price[tails] - price[heads]
        sizes = np.abs(costs) + np.abs(price[tails]) + np.abs(price[heads])
        exact = (sizes < 2.0**53) & all(np.array_equal(x, np.rint(x)) for x in (costs, price))
        sizes += np.abs(costs[falls]).max(initial=0.0)
        reduced[~exact & (np.abs(reduced) <= _ROUNDING * sizes)] = 0.0
        return cls(outside + 1, tails, heads, reduced, rises, falls)

    @property
    def proves_optimal(self) -> bool:
        """Whether the prices and the plan are complementary."""
        return bool((self.reduced[self.rises] >= 0).all() and (self.reduced[self.falls] <= 0).all())

    @functools.cached_property
    def groups(self) -> Indices:
        """For each node, a number that it shares with all that links free both ways join it to."""
        free = self.rises & self.falls
        ends = (self.tails[free], self.heads[free])
        links = sparse.csr_array((np.ones(free.sum()), ends), shape=(self.nodes,) * 2)
        groups: Indices = csgraph.connected_components(links, directed=False)[1]
        return groups

    @functools.cached_property
    def arcs(self) -> tuple[Indices, Indices, Floats]:
        """The tail, head and length of each change: first the rises, and then the falls."""
        rises, falls = self.rises, self.falls
        reduced = np.where(rises & falls, 0.0, self.reduced)
        return (
            np.append(self.tails[rises], self.heads[falls]),
            np.append(self.heads[rises], self.tails[falls]),
            np.maximum(np.append(reduced[rises], -reduced[falls]), 0.0),
        )


def leeway(network: Network, routes: int) -> tuple[Floats, Floats]:
    """By how much the cost of each of the first ``routes`` links can fall, and rise."""
    fall, rise = np.full((2, len(network.tails)), math.inf)
    cycles = network.arcs[2] + _ways_back(network)
    fall[network.rises], rise[network.falls] = np.split(cycles, [network.rises.sum()])
    detours = _Detours(network.nodes, *network.arcs)
    for link in np.flatnonzero((network.rises & network.falls)[:routes]).tolist():
        tail, head = network.tails[link], network.heads[link]
        rise[link], fall[link] = detours.around(tail, head), detours.around(head, tail)
    return fall[:routes], rise[:routes]


def distances_outside(network: Network) -> tuple[Floats, Floats]:
    """The reduced cost of bringing a unit from the outside to each node, and back."""
    graph, outside = _graph(network.nodes, *network.arcs), network.nodes - 1
    there, back = (csgraph.dijkstra(each, indices=outside) for each in (graph, graph.T))
    return there, back


def _ways_back(network: Network) -> Floats:
    """The distance from each arc's head to its tail. Within a group, travel is free."""
    groups, (tails, heads, lengths) = network.groups, network.arcs
    tails, heads, count = groups[tails], groups[heads], int(groups.max()) + 1
    distances = np.zeros(len(lengths))
    between = np.flatnonzero(tails != heads)
    if not len(between):
        return distances
    between = between[np.lexsort((lengths[between], tails[between], heads[between]))]
    pairs = heads[between].astype(np.int64) * count + tails[between]
    shortest = between[np.unique(pairs, return_index=True)[1]]
    graph = _graph(count, tails[shortest], heads[shortest], lengths[shortest])
    for links in np.split(between, np.flatnonzero(np.diff(heads[between])) + 1):
        distances[links] = csgraph.dijkstra(graph, indices=heads[links[0]])[tails[links]]
    return distances


class _Detours:
    """Shortest paths that avoid one arc, sought first among the shortest arcs alone."""

    def __init__(self, nodes: int, tails: Indices, heads: Indices, lengths: Floats) -> None:
        self._exits = np.bincount(tails, minlength=nodes)
        self._entries = np.bincount(heads, minlength=nodes)
        ascending, count, limits = np.sort(lengths), _FIRST_ARCS_PER_NODE * nodes, {math.inf}
        while count < len(ascending) // 2:
            limits.add(float(ascending[count]))
            count *= 4
        self._graphs = [
            (limit, _graph(nodes, *(part[lengths <= limit] for part in (tails, heads, lengths))))
            for limit in sorted(limits)
        ]

    def around(self, tail: int, head: int) -> float:
        """The distance from tail to head without the arc of length zero that joins them."""
        distance = math.inf
        if self._exits[tail] == 1 or self._entries[head] == 1:
            return distance
        for limit, graph in self._graphs:
            start, end = graph.indptr[tail : tail + 2]
            arc = start + np.flatnonzero(graph.indices[start:end] == head)
            graph.data[arc] = math.inf
            distance = csgraph.dijkstra(graph, indices=tail, limit=limit)[head]
            graph.data[arc] = 0.0
            if distance <= limit:
                break
        return distance


def _graph(nodes: int, *arcs: Any) -> Any:
    """From tails, heads and lengths. A stored zero is an arc, as SciPy's searches read it."""
    tails, heads, lengths = arcs
    ends = (tails.astype(np.int32), heads.astype(np.int32))
    return sparse.csr_array((lengths, ends), shape=(nodes, nodes))
