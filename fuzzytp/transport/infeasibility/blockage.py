"""What blocks a network, in the user's labels."""

from collections.abc import Sequence

import attrs
import numpy as np

from fuzzytp.errors import listing
from fuzzytp.flow import Bounds, Limits, Routes
from fuzzytp.support.frozen import Floats, Indices
from fuzzytp.support.wording import number
from fuzzytp.transport.limits import DEMAND, NOUNS, SUPPLY
from fuzzytp.transport.network.arguments import CAPACITY, MINIMUM, THROUGHPUT
from fuzzytp.transport.problem import TransportProblem


def _crossed(problem: TransportProblem, limits: Limits) -> str | None:
    bounds = limits.route_bounds or Bounds([], [])
    crossed = np.flatnonzero(bounds.lower > bounds.upper)
    for route, label in zip(crossed, problem._names(MINIMUM, crossed[:1]), strict=False):
        least, most = number(bounds.lower[route]), number(bounds.upper[route])
        whole = " in whole units" if problem.integer else ""
        return f"{label} must carry at least {least}{whole}, but its capacity is {most}"
    return None


def blockage(problem: TransportProblem, limits: Limits) -> str | None:
    """The cut that needs more to cross it than can, as a clause. Conveyances count as unlimited."""
    from fuzzytp.flow.cuts import blocking_cut

    if clause := _crossed(problem, limits):
        return clause
    routes, flat, pair_of = _without_conveyances(problem.routes, limits)
    if (cut := blocking_cut(routes, flat)) is None:
        return None
    places = (cut.rows, cut.columns)
    needy, other = (DEMAND, SUPPLY) if cut.starved else (SUPPLY, DEMAND)

    def own(axis: int, amounts: Floats) -> list[str]:
        at = places[axis][amounts[places[axis]] > 0]
        return _named(NOUNS[axis], [problem.labels[axis][each] for each in at], amounts[at])

    def limited(role: str, at: Indices, amounts: Floats) -> list[str]:
        return _named(role, problem._names(role, at), amounts[at])

    needs, means = own(needy, limits.axes[needy].lower), own(other, limits.axes[other].upper)
    if (bounds := limits.route_bounds) is not None:
        forced = np.isin(pair_of, cut.forced) & (bounds.lower > 0)
        needs += limited(MINIMUM, np.flatnonzero(forced), bounds.lower)
        means += limited(CAPACITY, np.flatnonzero(np.isin(pair_of, cut.full)), bounds.upper)
    if limits.hubs is not None:
        means += limited(THROUGHPUT, cut.hubs, limits.hubs.throughput)
    why = f"at most {number(cut.possible)} can, given {listing(means)}"
    if not means:
        why = "no route brings any supply" if cut.starved else "no route leads on to any demand"
    return (
        f"{number(cut.needed)} must move for {listing(needs)}, but {why}: "
        f"short by {number(cut.needed - cut.possible)}"
    )


def _named(role: str, labels: Sequence[str], amounts: Floats) -> list[str]:
    if not labels:
        return []
    each = [f"{label} ({number(amount)})" for label, amount in zip(labels, amounts, strict=True)]
    return [f"the {role} of {listing(each, 12)}"]


def _without_conveyances(routes: Routes, limits: Limits) -> tuple[Routes, Limits, Indices]:
    """The network with parallel routes merged, and the merged route of each."""
    if len(routes.shape) == 2:
        return routes, limits, np.arange(len(routes))
    cells, pair_of = np.unique(routes._cells_of(None) // routes.shape[2], return_inverse=True)
    merged = None
    if (bounds := limits.route_bounds) is not None:
        merged = Bounds(np.bincount(pair_of, bounds.lower), np.bincount(pair_of, bounds.upper))
    flat = attrs.evolve(limits, axes=limits.axes[:2], route_bounds=merged)
    return Routes(routes.shape[:2], cells), flat, pair_of
