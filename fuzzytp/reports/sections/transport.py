"""The sections on a transport plan."""

import heapq
import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

import fuzzynum as fn
from fuzzytp.core import cell_values
from fuzzytp.errors import listing
from fuzzytp.reports.blocks import Block, Cell, Figure, Heading, Paragraph, Share, Table
from fuzzytp.reports.formats.layout import counted, figure, fuzzy_figure
from fuzzytp.reports.sections.network import (
    by_the_unit,
    charges_by_shipment,
    limits_reached,
    network_blocks,
    network_facts,
)
from fuzzytp.transport.network.limits import stated_limits
from fuzzytp.transport.problem import TransportProblem
from fuzzytp.transport.solution import TransportSolution


def doing(solution: TransportSolution) -> str:
    shipments = solution.shipments
    # What a hub passes on is the same goods again.
    total = math.fsum(each.quantity for each in shipments) - math.fsum(solution.passed.values())
    shipping = f"ships {figure(total)} over {counted(len(shipments), 'route')}"
    if solution.unmet:
        return (
            f"{shipping}, and leaves {figure(math.fsum(solution.unmet.values()))} of demand unmet"
        )
    if solution.chances:
        weakest = Share(min(chance.probability for chance in solution.chances))
        often = f"{'only ' * (weakest < 0.5)}{figure(weakest)} of the time"
        return f"{shipping}, and its least reliable limit holds {often}"
    return f"{shipping} and meets all demand" if solution.ranked else shipping


def facts(solution: TransportSolution) -> list[str]:
    problem = solution.problem
    values = [axis.amounts for axis in problem.axes]
    values += [
        table.values for table in (*problem.objectives.values(), *problem.fixed_charges.values())
    ]
    values += [each.amounts for each in problem.opening_charges.values()]
    values += [limit.values for limit in stated_limits(problem)]
    fuzzy = solution.ranked and any(isinstance(each, fn.FuzzyArray) for each in values)
    ranking = f"Each fuzzy value counts as one number, by {solution.settings.ranking_name} ranking."
    untold = (
        fuzzy and bool(solution.objectives) and solution.settings.ranking_name not in solution.proof
    )
    return [*problem_facts(problem), *[ranking] * untold]


def problem_facts(problem: TransportProblem) -> list[str]:
    sizes = map(counted, problem.shape, ("source", "destination", "conveyance"))
    closed, routes = problem.routes.forbidden, math.prod(problem.shape)
    forbidden = f"{closed:,} of the {counted(routes, 'route')}" if closed else "No route"
    size = f"{listing(list(sizes))}. {forbidden} {'are' if closed > 1 else 'is'} forbidden"
    if problem.hubs:
        places = len({*problem.supply, *problem.demand})
        size = f"{counted(places, 'place')} and {counted(len(problem.routes), 'route')}"
    return [
        f"The problem has {size}.",
        *network_facts(problem),
        *["Only whole units are shipped."] * problem.integer,
        *(f"The {name} is maximised." for name in problem.maximize),
    ]


def plan_blocks(solution: TransportSolution, most_rows: int | None) -> Iterator[Block]:
    yield Heading("Plan")
    yield Figure(solution, "flows")
    yield from _shipment_blocks(solution, most_rows)
    yield from network_blocks(solution, most_rows)
    yield from _amount_blocks("Unmet demand", "Destination", "Unmet", solution.unmet)
    yield from _amount_blocks("Unused supply", "Source", "Unused", solution.unused)


def _shipment_blocks(solution: TransportSolution, most_rows: int | None) -> Iterator[Block]:
    shipments, shares = solution.shipments, _contributions(solution)
    fees = charges_by_shipment(solution)
    shown, reached = list(range(len(shipments))), limits_reached(solution)
    if most_rows:
        shown = sorted(heapq.nlargest(most_rows, shown, key=lambda at: shipments[at].quantity))

    def row(at: int) -> list[Cell]:
        each = shipments[at]
        fuzzy = None if each.fuzzy is None else fuzzy_figure(each.fuzzy)
        amounts: list[Sequence[Cell]] = [*shares.values(), *fees.values()]
        route = [each.source, each.destination, each.via]
        return [
            *route,
            each.quantity,
            fuzzy,
            reached[at],
            *(column[at] for column in amounts),
        ]

    quantity = math.fsum(each.quantity for each in shipments)
    total = [
        "Total of all legs" if any(solution.passed.values()) else "Total",
        None,
        None,
        quantity,
        None,
        None,
        *(by_the_unit(solution, name) for name in shares),
        *(math.fsum(filter(None, paid)) for paid in fees.values()),
    ]
    columns = ["From", "To", "By", "Quantity", "Fuzzy quantity", "At its", *shares, *fees]
    yield Table(columns, [*map(row, shown), total], totalled=True).without_empty_columns()
    if len(shown) < len(shipments):
        yield Paragraph(
            f"These are the {len(shown)} largest of {len(shipments):,} shipments, with the total "
            "of them all. A file holds every one.",
            "aside",
        )


def _contributions(solution: TransportSolution) -> dict[str, list[float]]:
    """What each shipment adds to each objective, where that is the sum of those and the charges."""
    carried, contributions = solution._carried, {}
    assert carried is not None
    for name, table in solution.problem.objectives.items():
        ranks = cell_values.ranked(table.values[carried.routes], solution.settings.ranking, name)
        terms = np.multiply(ranks, carried.quantities).tolist()
        if math.isclose(math.fsum(terms), by_the_unit(solution, name)):
            contributions[name] = terms
    return contributions


def _amount_blocks(
    title: str, who: str, what: str, amounts: Mapping[str, float]
) -> Iterator[Block]:
    if amounts:
        total = [("Total", math.fsum(amounts.values()))] if len(amounts) > 1 else []
        yield Heading(title)
        yield Table([who, what], [*amounts.items(), *total], totalled=bool(total))


def reliability_blocks(solution: TransportSolution) -> Iterator[Block]:
    if not solution.chances:
        return
    yield Heading("Reliability")
    yield Figure(solution, "reliability")
    yield Table(
        ["Of", "Limit", "Planned", "Asked for", "Holds"],
        [
            (each.label, each.role, each.total, Share(each.confidence), Share(each.probability))
            for each in solution.chances
        ],
    )


def price_blocks(solution: TransportSolution) -> Iterator[Block]:
    if not solution.supply_prices:
        return
    yield Heading("Prices")
    yield Paragraph(
        "These are the dual prices that prove the plan best. Each lies between what a unit less "
        f"saves and what a unit more adds to the total {solution.bound_on}.",
        "aside",
    )
    prices = (("supply", solution.supply_prices), ("demand", solution.demand_prices))
    yield Table(
        ["Of", "Limit", "Price"],
        [(label, role, price) for role, by_label in prices for label, price in by_label.items()],
    )
