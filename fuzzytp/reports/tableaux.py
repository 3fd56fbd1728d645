"""A method's steps as text and tableaux, whoever wrote the method."""

import itertools
from collections.abc import Iterator, Sequence
from typing import Literal

from fuzzytp.core.solution import Solution
from fuzzytp.core.steps import Cell, Entry, Step
from fuzzytp.reports import blocks
from fuzzytp.reports.blocks import Block, Heading, Paragraph, Table, TableauCell
from fuzzytp.reports.formats.layout import figure

Labels = Sequence[Sequence[str]]
_SIGNS: tuple[Literal["+"], Literal["-"]] = ("+", "-")


def step_blocks(solution: Solution) -> list[Block]:
    """A section with every step of the solution, or nothing if it has none."""
    if not solution.steps:
        return []
    defaults = (
        getattr(solution.problem, "labels", ()) if solution.problem.kind == "transport" else ()
    )
    section: list[Block] = [Heading("Steps")]
    for count, step in enumerate(solution.steps, 1):
        section += [Heading(f"Step {count}", 3), Paragraph(step.text)]
        section += _figures(step, defaults or ((), ()))
    return section


def _figures(step: Step, defaults: Labels) -> Iterator[Block]:
    labels = [_labels(step, axis, defaults[axis]) for axis in (0, 1)]
    drawn = bool(step._sizes(0) or step._sizes(1) or step.shipments)
    if drawn:
        yield _tableau(step, labels)
    if step.tried_loops:
        yield _tried_loops(step, labels)
    if step.loop:
        signed = zip(step.loop, itertools.cycle("+−"))
        corners = ", ".join(f"{_name(cell, labels)} ({sign})" for cell, sign in signed)
        yield Paragraph(f"Loop: {corners}.", "aside")


def _labels(step: Step, axis: int, default: Sequence[str]) -> Sequence[str]:
    if given := (step.rows, step.columns)[axis]:
        return given
    reach = max(len(default), max(step._mentioned(axis), default=-1) + 1)
    size = min(step._sizes(axis), default=reach)
    if default and size - len(default) in (0, 1):
        return [*default, "Dummy"][:size]
    return [str(position + 1) for position in range(size)]


def _tableau(step: Step, labels: Labels) -> Table:
    margins = [
        (("Supply", "Demand"), (step.supply, step.demand)),
        (("Penalty", "Penalty"), step.penalties),
        (("u", "v"), step.prices),
    ]
    right, below = (
        [(names[axis], pair[axis]) for names, pair in margins if pair and _written(pair[axis])]
        for axis in (0, 1)
    )
    rows: list[list[blocks.Cell]] = [
        [
            label,
            *(_cell(step, (row, column)) for column in range(len(labels[1]))),
            *(entries[row] for _, entries in right),
        ]
        for row, label in enumerate(labels[0])
    ]
    rows += [[name, *entries, *[None] * len(right)] for name, entries in below]
    return Table(["", *labels[1], *(name for name, _ in right)], rows)


def _cell(step: Step, cell: Cell) -> TableauCell:
    row, column = cell
    shipment = _text(step.shipments.get(cell))
    return TableauCell(
        value=_text(_at(step.table, cell)),
        shipment=shipment,
        sign=_SIGNS[step.loop.index(cell) % 2] if cell in step.loop else "",
        chosen=cell == step.chosen,
        struck=row in step.struck_rows or column in step.struck_columns,
        note="" if shipment else _text(_at(step.reduced_costs, cell)),
    )


def _tried_loops(step: Step, labels: Labels) -> Table:
    rows = [
        [
            _name(loop[0], labels),
            " ".join(f"({row + 1},{column + 1})" for row, column in loop),
            _signed_sum([_text(_at(step.table, cell)) for cell in loop]) if step.table else None,
            _at(step.reduced_costs, loop[0]),
        ]
        for loop in step.tried_loops
        if loop
    ]
    return Table(["Empty cell", "Loop (row, column)", "Costs", "Change"], rows)


def _signed_sum(terms: Sequence[str]) -> str:
    bracketed = (f"({term})" if "-" in term or "+" in term else term for term in terms)
    signed = (f"{sign} {term}" for sign, term in zip(itertools.cycle("+−"), bracketed))
    return " ".join(signed).removeprefix("+ ")


def _written(entries: Sequence[Entry]) -> bool:
    return any(entry is not None for entry in entries)


def _at(table: Sequence[Sequence[Entry]], cell: Cell) -> Entry:
    return table[cell[0]][cell[1]] if table else None


def _text(entry: Entry) -> str:
    return "" if entry is None else entry if isinstance(entry, str) else figure(entry)


def _name(cell: Cell, labels: Labels) -> str:
    return f"{labels[0][cell[0]]} → {labels[1][cell[1]]}"
