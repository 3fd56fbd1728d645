"""A table with its limits as a graph for the simplex, and the way back to shipments and prices.

Each source supplies, and each destination takes, its upper bound. What they fall short by passes
to or from one more node, the outside. An unlimited source or destination is the outside itself.
A hub's row and column are one node, or two with an arc between them if its throughput is bounded.
"""

import math

import attrs
import numpy as np

from fuzzytp.core.prices import Prices
from fuzzytp.core.routes import Routes
from fuzzytp.flow.grid import Grid, whole_if_decimal
from fuzzytp.flow.simplex import UNLIMITED, Graph, after_sending, min_cost_flow
from fuzzytp.support.frozen import Floats, Indices


@attrs.frozen(eq=False)
class Basis:
    """An optimum over some routes, in the grid's steps.

    Attributes:
        flows: What each arc carries above its minimum. The routes' arcs come first.
        carried: The whole flow on each route.
        missed: What each node cannot send, or negated, cannot get. The sizes are as small in
            sum as the routes allow, so any at all means that they admit no plan.
    """

    flows: Indices
    carried: Indices
    missed: Indices
    prices: Prices


@attrs.frozen(eq=False)
class Network:
    """``node_of`` has the node of each source and then of each destination."""

    graph: Graph
    node_of: Indices
    sources: int
    minimums: Indices

    @classmethod
    def of(cls, grid: Grid, routes: Routes, chosen: Indices) -> "Network":
        outside = len(grid.upper)
        nodes, layers = np.arange(outside + 1), np.full(outside + 1, 2)
        layers[: grid.sources], layers[outside] = 0, 1
        nodes[:outside][grid.unlimited] = outside
        rows, columns = routes.coordinates(chosen)[:2]
        if grid.routes is None:
            least, most = 0 * rows, np.full(len(rows), UNLIMITED)
        else:
            least, most = (bound[chosen] for bound in grid.routes)
        arcs = [(rows, columns + grid.sources, least, most)]
        if grid.hubs is not None:
            sends, gets, least, most = grid.hubs
            layers[sends] = layers[gets] = 1
            free = (least == -UNLIMITED) & (most == UNLIMITED)
            nodes[gets[free]] = sends[free]
            sends, gets, least, most = (part[~free] for part in grid.hubs)
            arcs += [(gets, sends, least.clip(0), most), (sends, gets, 0 * least, (-least).clip(0))]
        arcs.append(_slack_arcs(grid, layers[:outside]))
        tails, heads, least, most = map(np.concatenate, zip(*arcs, strict=True))
        tails, heads = nodes[tails], nodes[heads]

        own, balance = grid.upper.copy(), np.zeros(outside + 1, dtype=np.int64)
        own[grid.sources :] *= -1
        own[grid.unlimited] = 0
        np.add.at(balance, nodes[:outside], own - grid.forgiven)
        balance[outside] = -balance.sum()
        if len(held := least.nonzero()[0]):
            balance = after_sending(balance, tails[held], heads[held], least[held])
            most[held] -= np.where(most[held] < UNLIMITED, least[held], 0)
        return cls(Graph(tails, heads, most, balance, layers), nodes[:outside], grid.sources, least)

    def optimise(
        self, costs: Floats, guess: Prices | None = None, dearest: float | None = None
    ) -> Basis | None:
        """The optimum under one cost per route, if there is a plan.

        Given ``dearest``, which bounds the size of every cost in the table, there always is one:
        nodes may then miss their balance, at a penalty that no path of routes can repay.
        """
        graph, outside = self.graph, len(self.node_of)
        scale, costs = whole_if_decimal(costs)
        routes, arcs = len(costs), len(graph.tails)
        costs = np.concatenate([costs, np.zeros(arcs - routes)])
        if dearest is not None:
            elastic = np.flatnonzero(graph.balance[:-1])
            penalty = 2.0 ** math.frexp(2 * outside * dearest * scale + (dearest == 0))[1]
            graph, costs = _elastic(graph, elastic), np.append(costs, [penalty] * len(elastic))
        start = (
            None if guess is None else scale * np.concatenate([-guess.supply, guess.demand, [0]])
        )
        if (solved := min_cost_flow(graph, costs, start)) is None:
            return None
        flows, potentials = solved
        missed = np.zeros(outside, dtype=np.int64)
        if dearest is not None:
            missed[elastic] = np.sign(graph.balance[elastic]) * flows[arcs:]
        potentials = potentials[self.node_of] / scale
        prices = Prices(0.0 - potentials[: self.sources], potentials[self.sources :])
        return Basis(flows[:arcs], flows[:routes] + self.minimums[:routes], missed, prices)

    def nearest(self, costs: Floats, guess: Prices | None, dearest: float) -> Basis:
        """The cheapest of the flows that come nearest to being a plan."""
        basis = self.optimise(costs, guess, dearest)
        assert basis is not None
        return basis


def _slack_arcs(grid: Grid, layers: Indices) -> tuple[Indices, Indices, Indices, Indices]:
    """The ends and bounds of the arcs by which places fall short of their upper bounds."""
    room, outside = grid.upper - grid.lower, len(layers)
    # Without a capacity to meet, a source that ships nothing still gets a price of zero.
    room[(grid.lower == 0) & ((layers == 0) | ((layers == 2) & (room > 0)))] = UNLIMITED
    room[grid.unlimited] = 0
    places = room.nonzero()[0]
    tails = np.where(places < grid.sources, places, outside)
    return tails, places + outside - tails, 0 * places, room[places]


def _elastic(graph: Graph, nodes: Indices) -> Graph:
    """With an arc by which each of the nodes can settle all of its balance with the outside."""
    balance, outside = graph.balance[nodes], len(graph.balance) - 1
    return attrs.evolve(
        graph,
        tails=np.append(graph.tails, np.where(balance > 0, nodes, outside)),
        heads=np.append(graph.heads, np.where(balance > 0, outside, nodes)),
        capacities=np.append(graph.capacities, np.abs(balance) + 1),
    )
