"""A problem's own data, as a screen shows them."""

from collections.abc import Iterator, Mapping
from typing import Any

import attrs
import numpy as np

import fuzzynum as fn
from fuzzytp.core.goal_forms import shape_text
from fuzzytp.core.goals import AnyGoal, Goal
from fuzzytp.core.problem import Problem
from fuzzytp.distributions import Distribution, Random
from fuzzytp.reports.blocks import MOST_ROWS, Block, Cell, Heading, Items, Paragraph, Table
from fuzzytp.reports.formats.layout import figure, fuzzy_figure
from fuzzytp.reports.sections import routing, transport
from fuzzytp.routing.clock import ClockTime, clock_text
from fuzzytp.routing.problem import RoutingProblem
from fuzzytp.transport.problem import TransportProblem

_MOST_DESTINATIONS = 10


def problem_blocks(problem: Problem[Any]) -> Iterator[Block]:
    yield Heading(problem.name or f"{problem.kind.capitalize()} problem", 1)
    if isinstance(problem, TransportProblem):
        yield Items([*transport.problem_facts(problem), *_goals(problem.goals)])
        yield from _transport_tables(problem)
        yield from _place_tables(problem)
    elif isinstance(problem, RoutingProblem):
        yield Items([*routing.problem_facts(problem), *_goals(problem.goals)])
        yield from (Heading("Customers"), _parts_table(problem.customers))
        yield from (Heading("Vehicles"), _parts_table(problem.vehicles))
    if problem.credit:
        yield Paragraph(f"Source: {problem.credit}", "aside")


def _goals(goals: Mapping[str, AnyGoal]) -> Iterator[str]:
    for name, goal in goals.items():
        (best, worst), ends = goal, "takes its ends from the payoff table"
        if best is not None:
            ends = f"is {figure(best)}, and {figure(worst)} is the worst acceptable"
        shape = f" Its shape is {shape_text(goal)}." if isinstance(goal, Goal) else ""
        yield f"The goal for {name} {ends}.{shape}"


def _transport_tables(problem: TransportProblem) -> Iterator[Block]:
    """Textbook grids where they fit, and otherwise the quantities and a list of routes."""
    sources, destinations, *conveyances = problem.labels
    values = [problem.demand.amounts, *(table.values for table in problem.objectives.values())]
    narrow = all(isinstance(each, np.ndarray) for each in values) and not problem.demand.random
    small = len(sources) < MOST_ROWS and len(destinations) <= _MOST_DESTINATIONS
    if narrow and small and not (conveyances or problem.hubs):
        for name, table in _tables(problem):
            rows = [
                [source, *(_cell(table[i, j]) for j in range(len(destinations))), _cell(supply)]
                for i, (source, supply) in enumerate(problem.supply.items())
            ]
            rows.append(["Demand", *map(_cell, problem.demand.values()), None])
            yield from (Heading(name), Table(["", *destinations, "Supply"], rows, totalled=True))
        return
    for title, axis in zip(("Supply", "Demand", "Capacity"), problem.axes, strict=False):
        own = {at: each for at, each in axis.items() if at not in problem.hubs or each != 0}
        yield from _amount_blocks(title, own)
    yield from (Heading("Routes"), _route_table(problem), *_remainder(len(problem.routes)))


def _place_tables(problem: TransportProblem) -> Iterator[Block]:
    yield from _amount_blocks(
        "Throughput", {at: most for at, most in problem.hubs.items() if most is not None}
    )
    for name, charges in problem.opening_charges.items():
        yield from _amount_blocks(f"Opening charge on {name}", charges)


def _amount_blocks(title: str, amounts: Mapping[str, object]) -> Iterator[Block]:
    if amounts:
        yield Heading(title)
        yield Table(["Of", title], [(at, _cell(amounts[at])) for at in list(amounts)[:MOST_ROWS]])
        yield from _remainder(len(amounts))


def _tables(problem: TransportProblem) -> list[tuple[str, Any]]:
    """Every table by route, with its title."""
    limits = (("Route capacity", problem.route_capacity), ("Route minimum", problem.route_minimum))
    return [
        *problem.objectives.items(),
        *((title, table) for title, table in limits if table is not None),
        *((f"Fixed charge on {name}", table) for name, table in problem.fixed_charges.items()),
    ]


def _route_table(problem: TransportProblem) -> Table:
    positions = problem.routes.coordinates(np.arange(min(len(problem.routes), MOST_ROWS)))
    rows = [
        [
            *(labels[at] for labels, at in zip(problem.labels, cell, strict=True)),
            *(_cell(table[cell]) for _, table in _tables(problem)),
        ]
        for cell in zip(*positions, strict=True)
    ]
    return Table(
        [*("From", "To", "By")[: len(positions)], *(name for name, _ in _tables(problem))], rows
    )


def _remainder(count: int) -> Iterator[Block]:
    if count > MOST_ROWS:
        yield Paragraph(f"These are the first {MOST_ROWS} of {count:,}.", "aside")


def _parts_table(parts: Mapping[str, Any]) -> Table:
    """The customers or vehicles, without the fields that none of them sets."""
    fields = [
        field.name
        for field in attrs.fields(type(next(iter(parts.values()))))
        if any(getattr(part, field.name) != field.default for part in parts.values())
    ]
    rows = [[at, *(_cell(getattr(part, name)) for name in fields)] for at, part in parts.items()]
    return Table(["", *fields], rows)


def _cell(value: object) -> Cell:
    match value:
        case None:
            return "-"
        case fn.FuzzyNumber() | fn.Generalized() | fn.Intuitionistic():
            return fuzzy_figure(value)
        case Random():
            law = value.distribution
            named = repr(law) if isinstance(law, Distribution) else "a SciPy distribution"
            return f"{named} at a confidence of {figure(value.confidence)}"
        case tuple():
            return "; ".join(
                clock_text(at) if isinstance(at, ClockTime) else figure(at) for at in value
            )
    return value if isinstance(value, int | float) else str(value)
