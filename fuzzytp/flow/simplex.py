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

    def fixing(self, settled: NDArray[np.bool_], flows: Indices) -> "Graph":
        """What remains to be decided once some arcs carry their flows."""
        used, kept = np.flatnonzero(settled & (flows > 0)), np.flatnonzero(~settled)
        balance = after_sending(self.balance, self.tails[used], self.heads[used], flows[used])
        return Graph(
            self.tails[kept], self.heads[kept], self.capacities[kept], balance, self.layers
        )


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
    largest = max(np.abs(costs).max(initial=0.0), 0.0 if guess is None else np.abs(guess).max())
    exponent = math.frexp(largest)[1] - arc_bits
    if exponent < 0 and np.array_equal(costs, np.rint(costs)):
        exponent = 0
    negative = np.flatnonzero(costs < 0)
    may_circle = (graph.layers[graph.heads[negative]] == graph.layers[graph.tails[negative]]).any()

    flows, reduced = np.zeros((2, len(costs)), dtype=np.int64)
    potentials = np.zeros(count, dtype=np.longdouble)
    arcs, rest, full = np.arange(len(costs)), costs, reduced < 0
    if guess is not None:
        start = np.rint(np.ldexp(guess, -exponent)).astype(np.int64)
        reduced = start[graph.tails] - start[graph.heads]
        potentials += np.ldexp((start - start[-1]).astype(np.longdouble), exponent)
    while True:
        digits = np.trunc(np.ldexp(rest, -exponent))
        rest = rest - np.ldexp(digits, exponent)
        whole = reduced + digits.astype(np.int64)
        if (solved := _solve(graph, whole, full)) is None:
            return None
        carried, found = solved
        flows[arcs] = carried
        potentials += np.ldexp((found - found[-1]).astype(np.longdouble), exponent)
        if not (may_circle or rest.any()):
            break
        reduced = whole + found[graph.tails] - found[graph.heads]
        settled = np.abs(reduced) >= reach
        if not rest[~settled].any():
            if may_circle:
                flows[arcs[reduced == 0]] = _least(graph.fixing(reduced != 0, carried))
            break
        graph, kept = graph.fixing(settled, carried), np.flatnonzero(~settled)
        arcs, rest, reduced = arcs[kept], rest[kept], reduced[kept] << finer_bits
        exponent, full = exponent - finer_bits, reduced < 0
    return flows, potentials.astype(np.float64)


def _least(ties: Graph) -> Indices:
    """Of equally cheap flows, one that sends nothing round a cycle in vain."""
    solved = _solve(ties, np.ones_like(ties.tails), full=np.zeros(len(ties.tails), dtype=bool))
    assert solved is not None
    return solved[0]


def _solve(graph: Graph, costs: Indices, full: NDArray[np.bool_]) -> tuple[Indices, Indices] | None:
    """One run of LEMON, which takes no negative cost. The ``full`` arcs were so in the last."""
    import pylmcf

    tails, heads, capacities, balance, layers = attrs.astuple(graph, recurse=False)
    toll, turned = 0, np.arange(0)
    if costs.min(initial=0) < 0:
        # A toll per layer climbed changes no flow's rank.
        climb = layers[heads] - layers[tails]
        toll = -int(costs[(climb > 0) & ~full].min(initial=0))
        costs = costs + toll * climb
        # An arc that is still negative starts full, and is turned round to be emptied at a cost.
        turned = np.flatnonzero(costs < 0)
        balance = after_sending(balance, tails[turned], heads[turned], capacities[turned])
        tails, heads = np.where(costs < 0, [heads, tails], [tails, heads])
        costs = np.abs(costs)
    order = np.argsort(tails * len(balance) + heads, kind="stable")
    lemon = pylmcf.Graph(len(balance), tails[order].astype(np.int32), heads[order].astype(np.int32))
    lemon.set_pivot_rule("altering_list")  # the fastest of LEMON's rules on shortlists
    lemon.set_node_supply(balance)
    lemon.set_edge_capacities(capacities[order])
    lemon.set_edge_costs(costs[order])
    try:
        lemon.solve()
    except RuntimeError as error:
        if "INFEASIBLE" in str(error):
            return None
        raise
    flows = np.empty(len(order), dtype=np.int64)
    flows[order] = lemon.result()
    flows[turned] = capacities[turned] - flows[turned]
    return flows, lemon.potentials() - toll * layers
