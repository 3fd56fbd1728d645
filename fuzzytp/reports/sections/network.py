"""The sections on a network's hubs, limits and charges."""

import heapq
import math
from collections.abc import Iterator
from typing import Any

from fuzzytp.errors import listing
from fuzzytp.reports.blocks import Block, Heading, Paragraph, Table
from fuzzytp.reports.formats.layout import counted
from fuzzytp.transport.network.arguments import CAPACITY, MINIMUM
from fuzzytp.transport.network.charges import charges_of
from fuzzytp.transport.problem import TransportProblem
from fuzzytp.transport.solution import Charges, TransportSolution


def network_facts(problem: TransportProblem) -> Iterator[str]:
    if problem.hubs:
        yield f"{listing(list(problem.hubs))} can pass goods on."
    for word, table in (("capacity", problem.route_capacity), ("minimum", problem.route_minimum)):
        if table is not None:
            count = len(table._among(problem.routes)[0])
            yield f"{counted(count, 'route')} {'has' if count == 1 else 'have'} a {word}."
    if problem.constraints is not None:
        yield "The problem has constraints of your own."


def limits_reached(solution: TransportSolution) -> list[str]:
    """For each shipment, ``"capacity"`` or ``"minimum"`` if it is at one, or else nothing."""
    words = {CAPACITY: "capacity", MINIMUM: "minimum"}
    reached = {each.label: words[each.role] for each in solution.binding if each.role in words}
    if not reached or solution._carried is None:
        return [""] * len(solution.shipments)
    names = solution.problem._names(CAPACITY, solution._carried.routes)
    return [reached.get(name, "") for name in names]


def charges_by_shipment(solution: TransportSolution) -> dict[str, list[float | None]]:
    """A column for each objective's fixed charges, with what each shipment's route adds."""
    problem, carried, columns = solution.problem, solution._carried, {}
    assert carried is not None
    for charge in charges_of(problem, solution.settings.ranking):
        if not charge.opening:
            sign = -1 if charge.objective in problem.maximize else 1
            fees = dict(zip(charge.on.tolist(), (sign * charge.ranks).tolist(), strict=True))
            columns[f"Charge on {charge.objective}"] = [*map(fees.get, carried.routes.tolist())]
    return columns


def by_the_unit(solution: TransportSolution, name: str) -> float:
    """An objective's value without its charges."""
    paid, sign = (
        solution.charges.get(name, Charges()),
        -1 if name in solution.problem.maximize else 1,
    )
    return solution.objectives[name] - sign * (paid.fixed + paid.opening)


def network_blocks(solution: TransportSolution, most_rows: int | None) -> Iterator[Block]:
    yield from _charge_blocks(solution)
    if any(solution.passed.values()) and solution._network and solution._network.hubs:
        limits = [most if most < math.inf else None for most in solution._network.hubs.throughput]
        hubs = zip(solution.passed, limits, solution.passed.values(), strict=True)
        yield Heading("Hubs")
        used = [row for row in hubs if row[-1]]
        yield from _greatest(["Hub", "Throughput", "Passes on"], used, most_rows, "busiest")
    if solution.binding:
        yield Heading("Limits that bind")
        if solution.supply_prices:
            yield Paragraph(
                f"A price is the change in the total {solution.bound_on} for each unit by which "
                "the limit rises, at best.",
                "aside",
            )
        rows = [(each.label, each.role, each.amount, each.price) for each in solution.binding]
        yield from _greatest(
            ["Of", "Limit", "At", "Price"],
            rows,
            most_rows,
            "dearest" if solution.supply_prices else "first",
        )


def _charge_blocks(solution: TransportSolution) -> Iterator[Block]:
    if not solution.charges:
        return
    yield Heading("Charges")
    problem, rows = solution.problem, []
    for name, paid in solution.charges.items():
        sign, total = -1 if name in problem.maximize else 1, solution.objectives[name]
        fixed = sign * paid.fixed if name in problem.fixed_charges else None
        opening = sign * paid.opening if name in problem.opening_charges else None
        rows.append((name, by_the_unit(solution, name), fixed, opening, total))
    columns = ["Objective", "By the unit", "Fixed charges", "Opening charges", "Total"]
    yield Table(columns, rows).without_empty_columns()
    if problem.opening_charges:
        opened = set(solution.opened)
        closed = [label for label in problem.supply if label not in opened]
        for word, labels in (("Open", solution.opened), ("Closed", closed)):
            yield from [Paragraph(f"{word}: {listing(labels, len(labels))}.")] if labels else ()


def _greatest(columns: list[str], rows: list[Any], most: int | None, word: str) -> Iterator[Block]:
    """A table that, on a screen, keeps the rows whose last entries are largest."""
    long = most is not None and len(rows) > most
    shown = heapq.nlargest(most or 0, rows, key=lambda row: abs(row[-1] or 0)) if long else rows
    yield Table(columns, shown).without_empty_columns()
    if long:
        yield Paragraph(
            f"These are the {most} {word} of {len(rows):,}. A file holds every one.", "aside"
        )
