"""Hall's condition: who on one side of a table competes for too little on the other."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from fuzzytp.flow import Bounds, Limits, Routes, Shipments, cheapest_flow
from fuzzytp.support.frozen import Floats, Indices


def ceilings(tops: Iterable[Floats], noise: float) -> Limits:
    """Limits that ask for nothing, and allow up to these totals."""
    return Limits(tuple(Bounds(np.zeros_like(top), top) for top in tops), noise)


def greatest_flow(routes: Routes, limits: Limits) -> Shipments:
    """A plan that ships as much as some ceilings allow."""
    most = cheapest_flow(routes, np.full(len(routes), -1.0), limits).shipments
    assert most is not None, "shipping nothing is always possible"
    return most


def competing_groups(
    routes: Routes, most: Shipments, short: NDArray[np.bool_], axis: int
) -> list[tuple[Indices, Indices]]:
    """The (serving, served) groups within which flow could be turned towards one who is short.

    ``short`` and the served lie along ``axis``, and the serving along the other.
    """
    if not short.any():
        return []
    from scipy import sparse
    from scipy.sparse import csgraph

    other = 1 - axis
    offset, root = routes.shape[other], sum(routes.shape)
    ends, used = routes.coordinates(), routes.coordinates(most.routes)
    starts = np.flatnonzero(short) + offset
    tails = np.concatenate([ends[axis] + offset, used[other], np.full(len(starts), root)])
    heads = np.concatenate([ends[other], used[axis] + offset, starts])
    graph = sparse.csr_array((np.ones(len(tails)), (tails, heads)), shape=(root + 1,) * 2)
    reached = np.sort(csgraph.breadth_first_order(graph, root, return_predecessors=False))[:-1]
    _, group_of = csgraph.connected_components(graph[reached][:, reached], directed=False)
    order = np.argsort(group_of, kind="stable")
    groups = np.split(reached[order], np.flatnonzero(np.diff(group_of[order])) + 1)
    return [(nodes[nodes < offset], nodes[nodes >= offset] - offset) for nodes in groups]
