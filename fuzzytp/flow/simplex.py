"""Exact minimum-cost flow for real costs, on LEMON's 64-bit integer network simplex.

Costs that do not fit 64 bits at once, such as 1e15 beside 0.1, are taken a group of bits at a
time (cost scaling). Each pass settles most arcs, the next sees the rest, and no bit is dropped.
"""

import math

import attrs
import numpy as np
from numpy.typing import NDArray

from fuzzytp.support.frozen import Floats, Indices

UNLIMITED = np.iinfo(np.int64).max
# LEMON keeps 2**62 for its artificial arcs, and a potential adds up a path of arcs.
_PATH_BITS = 58


@attrs.frozen(eq=False)
class Graph:
    """Arcs with whole capacities, between nodes that each send out their ``balance``.

    An arc that leads to no higher layer needs a finite capacity if its cost is negative, and so
    does every arc that leads to a lower one.
    """

    tails: Indices
    heads: Indices
    capacities: Indices
    balance: Indices
    layers: Indices

    def among(self, arcs: Indices) -> "Graph":
        tails, heads, capacities = self.tails[arcs], self.heads[arcs], self.capacities[arcs]
        return Graph(tails, heads, capacities, self.balance, self.layers)

    def leaving_open(self, arcs: Indices, flows: Indices) -> "Graph":
        """What remains to be decided once all other arcs carry their flows."""
        tails, heads = self.tails[arcs], self.heads[arcs]
        balance = after_sending(0 * self.balance, heads, tails, flows[arcs])
        return Graph(tails, heads, self.capacities[arcs], balance, self.layers)

    def order(self) -> Indices:
        """The arcs as LEMON wants them sorted."""
        return (self.tails * len(self.balance) + self.heads).argsort(kind="stable")


def after_sending(balance: Indices, tails: Indices, heads: Indices, amounts: Indices) -> Indices:
    balance = balance.copy()
    np.subtract.at(balance, tails, amounts)
    np.add.at(balance, heads, amounts)
    return balance


def min_cost_flow(
    graph: Graph, costs: Floats, guess: Floats | None = None
) -> tuple[Indices, Floats] | None:
    """Flows, and potentials with the last node's at zero, or ``None`` if there is no flow.

    A ``guess`` at the potentials saves most pivots. Under a guess, any cost may be negative.
    """
    count = len(graph.balance)
    # The bits still to come move no two potentials further apart than this many steps.
    reach = 8 * count
    arc_bits = _PATH_BITS - count.bit_length()
    finer_bits = arc_bits - reach.bit_length()
    lowest, highest = costs.min(initial=0.0), costs.max(initial=0.0)
    largest = max(-lowest, highest, 0.0 if guess is None else np.abs(guess).max())
    exponent = math.frexp(largest)[1] - arc_bits
    if exponent < 0 and (costs == np.rint(costs)).all():
        exponent = 0
    may_circle = (
        lowest < 0 and (graph.layers[graph.heads] == graph.layers[graph.tails])[costs < 0].any()
    )

    arcs = graph.order()
    graph, rest = graph.among(arcs), costs[arcs]
    flows, reduced = np.zeros((2, len(costs)), dtype=np.int64)
    potentials, full = np.zeros(count, dtype=np.longdouble), reduced < 0
    if guess is not None:
        start = np.rint(np.ldexp(guess, -exponent)).astype(np.int64)
        reduced = start[graph.tails] - start[graph.heads]
        potentials += np.ldexp((start - start[-1]).astype(np.longdouble), exponent)
    while True:
        digits = np.trunc(np.ldexp(rest, -exponent))
        rest -= np.ldexp(digits, exponent)
        whole = reduced + digits.astype(np.int64)
        if (solved := _solve(graph, whole, full)) is None:
            return None
        carried, found = solved
        flows[arcs] = carried
        potentials += np.ldexp((found - found[-1]).astype(np.longdouble), exponent)
        if not (may_circle or rest.any()):
            break
        reduced = whole + found[graph.tails] - found[graph.heads]
        kept = (np.abs(reduced) < reach).nonzero()[0]
        if not (rest := rest[kept]).any():
            if may_circle:
                ties = np.flatnonzero(reduced == 0)
                flows[arcs[ties]] = _least(graph.leaving_open(ties, carried))
            break
        graph, arcs = graph.leaving_open(kept, carried), arcs[kept]
        reduced, exponent = reduced[kept] << finer_bits, exponent - finer_bits
        full = reduced < 0
    return flows, potentials.astype(np.float64)


def _least(ties: Graph) -> Indices:
    """Of equally cheap flows, one that sends nothing round a cycle in vain."""
    solved = _solve(ties, np.ones_like(ties.tails), full=np.zeros(len(ties.tails), dtype=bool))
    assert solved is not None
    return solved[0]


def _solve(graph: Graph, costs: Indices, full: NDArray[np.bool_]) -> tuple[Indices, Indices] | None:
    """Flows and potentials under whole costs of either sign. ``full`` arcs were so last time."""
    if costs.min(initial=0) >= 0:
        return _lemon(graph, costs)
    # A toll per layer climbed changes no flow's rank.
    climb = graph.layers[graph.heads] - graph.layers[graph.tails]
    toll = -int(costs[(climb > 0) & ~full].min(initial=0))
    costs = costs + toll * climb
    solved = _lemon(graph, costs) if costs.min() >= 0 else _turned(graph, costs)
    return solved and (solved[0], solved[1] - toll * graph.layers)


def _turned(graph: Graph, costs: Indices) -> tuple[Indices, Indices] | None:
    """Each arc of negative cost starts full, and is turned round to be emptied at a cost."""
    back = costs < 0
    most = graph.capacities[back]
    balance = after_sending(graph.balance, graph.tails[back], graph.heads[back], most)
    tails, heads = np.where(back, [graph.heads, graph.tails], [graph.tails, graph.heads])
    graph = Graph(tails, heads, graph.capacities, balance, graph.layers)
    order = graph.order()
    if (solved := _lemon(graph.among(order), np.abs(costs[order]))) is None:
        return None
    flows = np.empty_like(order)
    flows[order] = solved[0]
    flows[back] = most - flows[back]
    return flows, solved[1]


def _lemon(graph: Graph, costs: Indices) -> tuple[Indices, Indices] | None:
    """The arcs must be in order, and no cost negative."""
    import pylmcf

    lemon = pylmcf.Graph(len(graph.balance), graph.tails, graph.heads)
    lemon.set_pivot_rule("altering_list")  # the fastest of LEMON's rules on shortlists
    lemon.set_node_supply(graph.balance)
    lemon.set_edge_capacities(graph.capacities)
    lemon.set_edge_costs(costs)
    try:
        lemon.solve()
    except RuntimeError as error:
        if "INFEASIBLE" in str(error):
            return None
        raise
    return lemon.result(), lemon.potentials()
