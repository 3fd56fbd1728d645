"""Holds a plan to a network's hubs and limits, and finds what a report says of them."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from fuzzytp.errors import PlanError, listing
from fuzzytp.flow import Limits, Shipments
from fuzzytp.support.frozen import Floats
from fuzzytp.support.wording import number
from fuzzytp.transport.plans import allowance, carried_by, require_within
from fuzzytp.transport.problem import TransportProblem
from fuzzytp.transport.tables import route_name


def require_feasible(shipments: Shipments, limits: Limits, problem: TransportProblem) -> None:
    """Raise ``PlanError`` for the first limit, or constraint of the user's, that a plan breaks."""
    totals = shipments.totals(problem.routes)
    if limits.route_bounds is not None:
        _require_route_bounds(carried_by(shipments, problem), totals, limits, problem)
    if limits.hubs is not None:
        _require_balance(totals, limits, problem)
    require_within(totals, limits, problem)
    if problem.constraints is not None:
        from fuzzytp.transport.checking.own_constraints import require_own_constraints

        require_own_constraints(problem, carried_by(shipments, problem))


def idle_warnings(problem: TransportProblem) -> tuple[str, ...]:
    """Name the places that were probably meant to be hubs."""
    supply, demand = problem.supply, problem.demand
    both = set(supply.labels).intersection(demand.labels).difference(problem.hubs)
    idle = [at for at in supply.labels if at in both and supply[at] == 0 and demand[at] == 0]
    if not idle:
        return ()
    return (
        f"Nothing can pass through {listing(idle)}, listed as both a source and a destination with "
        "nothing to send or receive. To let a place pass goods on, name it in hubs.",
    )


def _require_route_bounds(
    carried: Floats, totals: Sequence[Floats], limits: Limits, problem: TransportProblem
) -> None:
    assert limits.route_bounds is not None
    bounds = limits.route_bounds
    for broken, bound, word in (
        (carried > bounds.upper, bounds.upper, "capacity"),
        (carried < bounds.lower, bounds.lower, "minimum"),
    ):
        routes = np.flatnonzero(broken)
        allowed = allowance(carried[routes], bound[routes], totals) + limits.noise
        for route in routes[np.abs(carried[routes] - bound[routes]) > allowed][:1]:
            name = route_name(problem.labels, problem.routes.coordinates(route))
            raise PlanError(
                f"it ships {number(carried[route], 13)} from {name}, whose {word} is "
                f"{number(bound[route], 13)}"
            )


def _require_balance(totals: Sequence[Floats], limits: Limits, problem: TransportProblem) -> None:
    assert limits.hubs is not None
    hubs, net, (supply, demand) = limits.hubs, limits._net, limits.axes[:2]
    sent, received = totals[0][hubs.rows], totals[1][hubs.columns]

    def beyond(total: Floats, bound: Floats) -> Any:
        return np.flatnonzero(total - bound > allowance(total, bound, totals) + limits.noise)

    for at in (*beyond(sent, received + net.upper), *beyond(received, sent - net.lower))[:1]:
        own = [
            f"{noun} of {number(amount, 13)}"
            for noun, amount in (
                ("a supply", supply.upper[hubs.rows[at]]),
                ("a demand", demand.upper[hubs.columns[at]]),
            )
            if amount
        ]
        raise PlanError(
            f"hub {list(problem.hubs)[at]!r} receives {number(received[at], 13)} and sends "
            f"{number(sent[at], 13)}, with {listing(own) or 'no supply or demand'} of its own"
        )
    for total, most in ((sent, supply.upper[hubs.rows]), (received, demand.upper[hubs.columns])):
        for at in beyond(total, most + hubs.throughput)[:1]:
            raise PlanError(
                f"hub {list(problem.hubs)[at]!r} passes on {number(total[at] - most[at], 13)}, "
                f"and its throughput is {number(hubs.throughput[at], 13)}"
            )
