"""How far each cost can move before an optimal plan stops being optimal.

A plan is optimal exactly when no cycle of possible changes to it has a negative cost. A route's
cost can therefore move by the length of the shortest cycle through it. That is a property of the
plan, unlike the textbook's ranges, which belong to one of a degenerate plan's many bases.
"""

import math
from typing import Any

import attrs
import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from fuzzytp.flow import Prices
from fuzzytp.support.frozen import Floats, Indices
from fuzzytp.transport.solution import TransportSolution
from fuzzytp.transport.task import TransportTask

_ROUNDING = 64 * float(np.finfo(np.float64).eps)
_FIRST_ARCS_PER_NODE = 6


@attrs.frozen(eq=False)
class Network:
    """The links along which a plan can change, between sources, destinations and a dummy.

    The routes come first, in their order. Every link can carry more, from tail to head.

    Attributes:
        reduced: Each link's reduced cost.
        used: The links that can also carry less.
    """

    nodes: int
    tails: Indices
    heads: Indices
    reduced: Floats
    used: Indices

    @classmethod
    def of(cls, task: TransportTask, solution: TransportSolution, prices: Prices) -> "Network":
        assert solution._carried is not None
        (m, n), carried = task.routes.shape, solution._carried
        sources, destinations = task.routes.coordinates()
        tails, heads, costs = sources, destinations + m, task.cost
        used = carried.routes[carried.quantities > task.limits.noise]
        if task._amounts.surplus:
            short = task._amounts.short
            lines = np.arange(m, m + n) if short else np.arange(m)
            dummy = np.full_like(lines, m + n)
            spare = solution.unmet if short else solution.unused
            slack = [at for at, label in enumerate(task.problem.labels[short]) if label in spare]
            used = np.append(used, len(costs) + np.array(slack, dtype=np.int64))
            tails = np.append(tails, dummy if short else lines)
            heads = np.append(heads, lines if short else dummy)
            costs = np.append(costs, np.zeros(len(lines)))
        price = np.concatenate([prices.supply, prices.demand, [0.0]])
        reduced = costs - price[tails] - price[heads]
        sizes = np.abs(costs) + np.abs(price[tails]) + np.abs(price[heads])
        exact = (sizes < 2.0**53) & all(np.array_equal(x, np.rint(x)) for x in (costs, price))
        sizes += np.abs(costs[used]).max(initial=0.0)
        reduced[~exact & (np.abs(reduced) <= _ROUNDING * sizes)] = 0.0
        return cls(m + n + bool(task._amounts.surplus), tails, heads, reduced, used)

    @property
    def proves_optimal(self) -> bool:
        """Whether the prices and the plan are complementary."""
        return bool((self.reduced >= 0).all() and not self.reduced[self.used].any())

    def groups(self) -> Indices:
        """For each node, a number that it shares with all that used links join it to."""
        ends = (self.tails[self.used], self.heads[self.used])
        links = sparse.csr_array((np.ones(len(self.used)), ends), shape=(self.nodes,) * 2)
        groups: Indices = csgraph.connected_components(links, directed=False)[1]
        return groups


def leeway(network: Network, routes: int) -> tuple[Floats, Floats]:
    """By how much the cost of each of the first ``routes`` links can fall, and rise."""
    lengths = np.maximum(network.reduced, 0.0)
    lengths[network.used] = 0.0
    fall = lengths + _ways_back(network, lengths)
    rise = np.full(len(lengths), math.inf)
    used = network.used
    detours = _Detours(
        network.nodes,
        np.append(network.tails, network.heads[used]),
        np.append(network.heads, network.tails[used]),
        np.append(lengths, np.zeros(len(used))),
    )
    for link in used[used < routes].tolist():
        tail, head = network.tails[link], network.heads[link]
        rise[link], fall[link] = detours.around(tail, head), detours.around(head, tail)
    return fall[:routes], rise[:routes]


def _ways_back(network: Network, lengths: Floats) -> Floats:
    """The distance from each link's head to its tail. Within a group, travel is free."""
    groups = network.groups()
    tails, heads, count = groups[network.tails], groups[network.heads], int(groups.max()) + 1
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
