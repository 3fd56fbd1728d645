"""A problem's own data, as a screen shows them."""

from collections.abc import Iterator, Mapping
from typing import Any

import attrs
import numpy as np

import fuzzynum as fn
from fuzzytp.core.problem import Problem
from fuzzytp.distributions import Distribution, Random
from fuzzytp.reports.blocks import MOST_ROWS, Block, Cell, Heading, Items, Paragraph, Table
from fuzzytp.reports.formats.layout import figure, fuzzy_figure
from fuzzytp.reports.sections import routing, transport
from fuzzytp.routing.problem import RoutingProblem
from fuzzytp.transport.problem import TransportProblem

_MOST_DESTINATIONS = 10


def problem_blocks(problem: Problem[Any]) -> Iterator[Block]:
    yield Heading(problem.name or f"{problem.kind.capitalize()} problem", 1)
    if isinstance(problem, TransportProblem):
        yield Items([*transport.problem_facts(problem), *_goals(problem.goals)])
        yield from _transport_tables(problem)
    elif isinstance(problem, RoutingProblem):
        yield Items([*routing.problem_facts(problem), *_goals(problem.goals)])
        yield from (Heading("Customers"), _parts_table(problem.customers))
        yield from (Heading("Vehicles"), _parts_table(problem.vehicles))
    if problem.credit:
        yield Paragraph(f"Source: {problem.credit}", "aside")


def _goals(goals: Mapping[str, tuple[float, float]]) -> list[str]:
    return [
        f"The goal for {name} is {figure(best)}, and {figure(worst)} is the worst acceptable."
        for name, (best, worst) in goals.items()
    ]


def _transport_tables(problem: TransportProblem) -> Iterator[Block]:
    """Textbook grids where they fit, and otherwise the quantities and a list of routes."""
    sources, destinations, *conveyances = problem.labels
    values = [problem.demand.amounts, *(table.values for table in problem.objectives.values())]
    narrow = all(isinstance(each, np.ndarray) for each in values) and not problem.demand.random
    small = len(sources) < MOST_ROWS and len(destinations) <= _MOST_DESTINATIONS
    if narrow and small and not conveyances:
        for name, table in problem.objectives.items():
            rows = [
                [source, *(_cell(table[i, j]) for j in range(len(destinations))), _cell(supply)]
                for i, (source, supply) in enumerate(problem.supply.items())
            ]
            rows.append(["Demand", *map(_cell, problem.demand.values()), None])
            yield from (Heading(name), Table(["", *destinations, "Supply"], rows, totalled=True))
        return
    for title, axis in zip(("Supply", "Demand", "Capacity"), problem.axes, strict=False):
        yield Heading(title)
        yield Table(["Of", title], [(at, _cell(axis[at])) for at in axis.labels[:MOST_ROWS]])
        yield from _remainder(len(axis))
    yield from (Heading("Routes"), _route_table(problem), *_remainder(len(problem.routes)))


def _route_table(problem: TransportProblem) -> Table:
    positions = problem.routes.coordinates(np.arange(min(len(problem.routes), MOST_ROWS)))
    rows = [
        [
            *(labels[at] for labels, at in zip(problem.labels, cell, strict=True)),
            *(_cell(table[cell]) for table in problem.objectives.values()),
        ]
        for cell in zip(*positions, strict=True)
    ]
    return Table([*("From", "To", "By")[: len(positions)], *problem.objectives], rows)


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
            return "; ".join(map(figure, value))
    return value if isinstance(value, int | float) else str(value)
