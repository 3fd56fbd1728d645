"""Exact minimum-cost flow for real costs, on LEMON's 64-bit integer network simplex.

Costs that do not fit 64 bits at once, such as 1e15 beside 0.1, are taken a group of bits at a
time (cost scaling). Each pass restarts from the last one's basis, and no bit is dropped.
"""

import math

import attrs
import numpy as np

from fuzzytp.core.prices import Prices
from fuzzytp.flow.grid import Grid, decimal_scale
from fuzzytp.support.frozen import Floats, Indices

_UNLIMITED = np.iinfo(np.int64).max
# LEMON keeps 2**62 for its artificial arcs, and a potential adds up a path of arcs.
_PATH_BITS = 58


@attrs.frozen(eq=False)
class Basis:
    """An optimum over some routes, in the grid's steps.

    Attributes:
        carried: The flow on each of those routes.
        missed: How far each source and destination stays below its lower bound. The sum is as
            small as the routes allow, so any at all means that they admit no plan.
    """

    carried: Indices
    missed: Indices
    prices: Prices


def optimise(
    grid: Grid, sources: Indices, destinations: Indices, costs: Floats, dearest: float
) -> Basis:
    """Solve over the given routes. ``dearest`` bounds the size of every cost in the table.

    Each source supplies, and each destination takes, its upper bound. What they fall short by
    passes through a hub: free of charge down to the lower bound, and at a penalty that no
    path of routes can repay beyond it. An unlimited source or destination is the hub itself.
    """
    hub = len(grid.upper)
    nodes = np.arange(hub)
    is_source = nodes < grid.sources
    slack = nodes[(grid.lower < grid.upper) | (is_source & (grid.lower == 0))]
    elastic = nodes[grid.lower > 0]
    spokes = np.concatenate([slack, elastic])
    room = np.where(grid.lower > 0, grid.upper - grid.lower, _UNLIMITED)[slack]
    balance = np.where(is_source, grid.upper, -grid.upper) * ~grid.unlimited
    node_of = np.where(grid.unlimited, hub, nodes)

    scale = decimal_scale(costs)
    scale, costs = (1.0, costs) if scale is None else (scale, np.rint(costs * scale))
    penalty = 2.0 ** math.frexp(2 * hub * dearest * scale + (dearest == 0))[1]
    flows, potentials = _min_cost_flow(
        tails=np.concatenate([node_of[sources], np.where(is_source[spokes], spokes, hub)]),
        heads=np.concatenate(
            [node_of[destinations + grid.sources], np.where(is_source[spokes], hub, spokes)]
        ),
        capacities=np.concatenate(
            [np.full(len(costs), _UNLIMITED), room, np.full(len(elastic), _UNLIMITED)]
        ),
        costs=np.concatenate([costs, np.zeros(len(slack)), np.full(len(elastic), penalty)]),
        balance=np.append(balance, -balance.sum()),
        layers=np.append(np.where(is_source, 0, 2), 1),
    )
    missed = np.zeros(hub, dtype=np.int64)
    missed[elastic] = flows[len(costs) + len(slack) :]
    potentials = potentials[node_of] / scale
    prices = Prices(0.0 - potentials[: grid.sources], potentials[grid.sources :])
    return Basis(flows[: len(costs)], missed, prices)


def _min_cost_flow(
    tails: Indices,
    heads: Indices,
    capacities: Indices,
    costs: Floats,
    balance: Indices,
    layers: Indices,
) -> tuple[Indices, Floats]:
    """Flows, and potentials with the last node's at zero. Every arc leads to a higher layer."""
    import pylmcf

    count = len(balance)
    order = np.argsort(tails * count + heads, kind="stable")
    tails, heads, rest = tails[order], heads[order], costs[order]
    graph = pylmcf.Graph(count, tails.astype(np.int32), heads.astype(np.int32))
    graph.set_pivot_rule("altering_list")  # the fastest of LEMON's rules on shortlists
    graph.set_node_supply(balance)
    graph.set_edge_capacities(capacities[order])
    climb = layers[heads] - layers[tails]

    arc_bits = _PATH_BITS - count.bit_length()
    finer_bits = arc_bits - count.bit_length() - 1
    exponent = math.frexp(np.abs(rest).max(initial=0.0))[1] - arc_bits
    if exponent < 0 and np.array_equal(rest, np.rint(rest)):
        exponent = 0
    reduced = np.zeros(len(rest), dtype=np.int64)
    potentials = np.zeros(count, dtype=np.longdouble)
    while True:
        digits = np.rint(np.ldexp(rest, -exponent))
        rest = rest - np.ldexp(digits, exponent)
        whole = reduced + digits.astype(np.int64)
        # LEMON takes no negative cost. A toll per layer climbed changes no flow's rank.
        toll = max(0, -int(whole.min(initial=0)))
        graph.set_edge_costs(whole + toll * climb)
        graph.solve()
        found = graph.potentials() - toll * layers
        potentials += np.ldexp((found - found[-1]).astype(np.longdouble), exponent)
        if not rest.any():
            break
        # The bits still to come add under one step per arc, so no cycle can repay a reduced
        # cost of `count` steps: such arcs are settled, and capping them frees bits for the rest.
        reduced = np.clip(whole + found[tails] - found[heads], -count, count) << finer_bits
        exponent -= finer_bits
    flows = np.empty(len(order), dtype=np.int64)
    flows[order] = graph.result()
    return flows, potentials.astype(np.float64)
