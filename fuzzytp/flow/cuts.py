"""The group of places whose limits leave a network without a plan."""

import math
from collections.abc import Iterator

import attrs
import numpy as np
from numpy.typing import NDArray

from fuzzytp.core.routes import Routes
from fuzzytp.flow.grid import Grid
from fuzzytp.flow.network import Basis, Network
from fuzzytp.flow.values import Bounds, Hubs, Limits
from fuzzytp.support.frozen import Indices

# How many of the places that miss their totals are tried as the seed of a small group.
_SEEDS = 8


@attrs.frozen(eq=False)
class Cut:
    """A group of rows and columns that needs more to cross its border than can.

    Attributes:
        starved: If true, its demands and the minimums out of it exceed its supplies and the limits
            into it. If not, its least supplies and the minimums into it exceed its demands and the
            limits out of it.
        full: The routes whose capacities count towards ``possible``.
        hubs: The hubs, by number, whose throughputs count towards it.
        forced: The routes whose minimums count towards ``needed``.
    """

    rows: Indices
    columns: Indices
    starved: bool
    needed: float
    possible: float
    full: Indices
    hubs: Indices
    forced: Indices


def blocking_cut(routes: Routes, limits: Limits) -> Cut | None:
    """A small group that proves that there is no plan, or ``None`` if there is one.

    No lower bound may exceed its own upper bound.
    """
    grid = Grid.of(limits)
    network = Network.of(grid, routes, np.arange(len(routes)))
    basis = network.nearest(np.zeros(len(routes)), None, 0.0)
    if np.abs(basis.missed).sum() <= grid.noise:
        return None
    cuts = (_cut(routes, limits, *group) for group in _groups(network, basis))
    return min(
        cuts,
        key=lambda cut: (
            cut.needed - cut.possible <= grid.noise / grid.scale,
            len(cut.rows) + len(cut.columns) + len(cut.full),
        ),
    )


def _groups(network: Network, basis: Basis) -> Iterator[tuple[NDArray[np.bool_], bool]]:
    """All that could still send to a starved node, or still take from a glutted one."""
    from scipy import sparse
    from scipy.sparse.csgraph import breadth_first_order

    graph, count = network.graph, len(network.graph.balance)
    ahead, back = basis.flows < graph.capacities, basis.flows > 0
    tails = np.append(graph.tails[ahead], graph.heads[back]).astype(np.int32)
    heads = np.append(graph.heads[ahead], graph.tails[back]).astype(np.int32)
    residual = sparse.csr_array((np.ones(len(tails)), (tails, heads)), shape=(count, count))
    for seed in np.argsort(-np.abs(basis.missed), kind="stable")[:_SEEDS]:
        if basis.missed[seed]:
            starved = bool(basis.missed[seed] < 0)
            reached, _ = breadth_first_order(residual.T if starved else residual, seed)
            yield np.isin(network.node_of, reached), starved


def _cut(routes: Routes, limits: Limits, inside: NDArray[np.bool_], starved: bool) -> Cut:
    """Totals come from the limits as given, and not from the grid."""
    sides = np.split(inside, routes.shape[:1])
    hubs = limits.hubs or Hubs([], [], [])
    bounds = limits.route_bounds or Bounds(np.zeros(len(routes)), np.full(len(routes), np.inf))
    # A glutted group is a starved one with every route reversed.
    giving, taking = (0, 1) if starved else (1, 0)
    ends, halves = routes.coordinates(), (hubs.rows, hubs.columns)
    gives, takes = (sides[axis][ends[axis]] for axis in (giving, taking))
    hub_gives, hub_takes = (sides[axis][halves[axis]] for axis in (giving, taking))
    full, narrow = np.flatnonzero(takes & ~gives), np.flatnonzero(hub_gives & ~hub_takes)
    forced = np.flatnonzero(gives & ~takes & (bounds.lower > 0))
    own_need, own_means = limits.axes[taking].lower, limits.axes[giving].upper
    needed = (own_need[sides[taking]], bounds.lower[forced], hubs.least[hub_takes & ~hub_gives])
    possible = (own_means[sides[giving]], bounds.upper[full], hubs.throughput[narrow])
    return Cut(
        rows=np.flatnonzero(sides[0]),
        columns=np.flatnonzero(sides[1]),
        starved=starved,
        needed=math.fsum(np.concatenate(needed)),
        possible=math.fsum(np.concatenate(possible)),
        full=full,
        hubs=narrow,
        forced=forced,
    )
