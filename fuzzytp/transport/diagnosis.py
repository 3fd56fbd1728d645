"""Why a transport problem has no plan, in the user's labels."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from fuzzytp.errors import PlanError, listing
from fuzzytp.flow import Bounds, Limits, Routes, Shipments, cheapest_flow
from fuzzytp.frozen import Floats, Indices
from fuzzytp.outcome import Outcome
from fuzzytp.status import Status
from fuzzytp.transport.limits import NOUNS
from fuzzytp.wording import number

if TYPE_CHECKING:
    from fuzzytp.transport.task import TransportTask


def evident_outcome(task: "TransportTask") -> Outcome | None:
    """The answer to a task that no solver need see: a negative capacity, or no route at all."""
    if _negative_capacity(task):
        return Outcome(Status.INFEASIBLE)
    if len(task.routes):
        return None
    if any(bounds.lower.any() for bounds in task.limits.axes):
        return Outcome(Status.INFEASIBLE)
    return Outcome(Status.OPTIMAL, Shipments([], []))


def explain_infeasible(task: "TransportTask") -> str:
    """Why the task's limits admit no plan. Raises ``PlanError`` if they do admit one."""
    reason = _negative_capacity(task) or _unserved_destinations(task)
    if reason:
        return reason
    if task.problem.conveyances is None:
        raise PlanError("it says infeasible, but a plan exists")
    return "The conveyances cannot carry what must be shipped on the routes open to them."


def _negative_capacity(task: "TransportTask") -> str | None:
    for axis, bounds in enumerate(task.limits.axes):
        for at in np.flatnonzero(bounds.upper < 0)[:1]:
            return (
                f"The {NOUNS[axis]} of {task.problem.labels[axis][at]} cannot be counted on at "
                "its confidence even if nothing is shipped."
            )
    return None


def _unserved_destinations(task: "TransportTask") -> str | None:
    """Hall's condition: destinations that need more than all the sources that reach them hold."""
    routes = task.routes
    if len(routes.shape) > 2:
        pairs = np.ravel_multi_index(routes.coordinates()[:2], routes.shape[:2])
        routes = Routes(routes.shape[:2], np.unique(pairs))
    ceilings = tuple(Bounds(0 * amounts, amounts) for amounts in (task.supply, task.demand))
    most = cheapest_flow(routes, np.full(len(routes), -1.0), Limits(ceilings, task.limits.noise))
    assert most.shipments is not None, "shipping nothing is always possible"
    totals = most.shipments.totals(routes)
    # Half, so that whatever the engine calls infeasible is clearly beyond it.
    noise = task.limits.noise / 2
    required = max(math.fsum(bounds.lower) for bounds in task.limits.axes)
    if required - math.fsum(most.shipments.quantities) <= noise:
        return None
    lacking = task.demand - totals[1]
    short = lacking > min(noise, lacking.max() / 2)
    groups = _competing_groups(routes, most.shipments, short)
    sentences = [_shortfall(task, *group) for group in groups[:8]]
    if len(groups) > 8:
        sentences.append(f"{len(groups) - 8:,} more groups of destinations fall short.")
    if task._amounts.short:
        sentences.append(
            f"Total supply is only {number(-task._amounts.surplus)} below total demand: "
            "the forbidden routes cause the rest."
        )
    return " ".join(sentences)


def _competing_groups(
    routes: Routes, most: Shipments, short: Floats
) -> list[tuple[Indices, Indices]]:
    """The (sources, destinations) from which flow could be turned towards a short destination."""
    from scipy import sparse
    from scipy.sparse import csgraph

    m, n = routes.shape
    sources, destinations = routes.coordinates()
    senders, receivers = routes.coordinates(most.routes)
    starts = np.flatnonzero(short) + m
    tails = np.concatenate([destinations + m, senders, np.full(len(starts), m + n)])
    heads = np.concatenate([sources, receivers + m, starts])
    graph = sparse.csr_array((np.ones(len(tails)), (tails, heads)), shape=(m + n + 1,) * 2)
    reached = np.sort(csgraph.breadth_first_order(graph, m + n, return_predecessors=False))[:-1]
    _, group_of = csgraph.connected_components(graph[reached][:, reached], directed=False)
    order = np.argsort(group_of, kind="stable")
    groups = np.split(reached[order], np.flatnonzero(np.diff(group_of[order])) + 1)
    return [(nodes[nodes < m], nodes[nodes >= m] - m) for nodes in groups]


def _shortfall(task: "TransportTask", sources: Indices, destinations: Indices) -> str:
    needed, held = math.fsum(task.demand[destinations]), math.fsum(task.supply[sources])
    several = len(destinations) > 1
    who = _names(task.problem.demand.labels, destinations)
    need = f"{who} need {number(needed)} in all" if several else f"{who} needs {number(needed)}"
    them = "them" if several else "it"
    if not len(sources):
        return f"{need}, but no route reaches {them}: short by {number(needed)}."
    suppliers = _names(task.problem.supply.labels, sources)
    return (
        f"{need}, but only {suppliers} can reach {them}, with {number(held)}: "
        f"short by {number(needed - held)}."
    )


def _names(labels: Sequence[str], positions: Indices) -> str:
    return listing([labels[position] for position in positions])
