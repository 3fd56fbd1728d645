"""Another solver's first plan, in the tableau's exact numbers."""

from collections.abc import Iterator

import numpy as np

from fuzzytp import RefusedError
from fuzzytp.flow import Shipments
from fuzzytp_tableau.allocation import Allocation
from fuzzytp_tableau.starts import least_cost
from fuzzytp_tableau.tableau import Cell, Plan, Tableau

# Less than this share of a line's total is what floats left behind.
_RESIDUE = 1e-12


def as_plan(tableau: Tableau, shipments: Shipments) -> Plan:
    """The cells of a basic plan decide its quantities, so those are worked out afresh."""
    allocation = Allocation(tableau)
    for cell in _leaves_first(_used_cells(tableau, shipments)):
        if allocation.room(cell):
            allocation.fill(cell)
    if not allocation.done:
        for choice in least_cost(allocation):
            allocation.fill(choice.cell)
    return allocation.plan


def _used_cells(tableau: Tableau, shipments: Shipments) -> list[Cell]:
    task = tableau.task
    rows, columns = task.routes.shape
    table = np.zeros(tableau.shape)
    table[task.routes.coordinates(shipments.routes)] = shipments.quantities
    sent, received = shipments.totals(task.routes)
    table[:rows, columns:] = (task.supply - sent)[:, None]
    table[rows:, :columns] = task.demand - received
    totals = ([amount / tableau.unit for amount in s] for s in (tableau.supply, tableau.demand))
    residue = np.maximum(_RESIDUE * np.minimum.outer(*totals), task.limits.noise)
    return [(row, column) for row, column in np.argwhere(table > residue).tolist()]


def _leaves_first(cells: list[Cell]) -> Iterator[Cell]:
    """Each cell when it is the last one left in its row or its column."""
    lines: dict[tuple[int, int], set[Cell]] = {}
    for cell in cells:
        for line in enumerate(cell):
            lines.setdefault(line, set()).add(cell)
    waiting = [line for line, members in lines.items() if len(members) == 1]
    for leaf in waiting:
        for cell in list(lines[leaf]):
            yield cell
            for line in enumerate(cell):
                lines[line].remove(cell)
                if len(lines[line]) == 1:
                    waiting.append(line)
    if any(lines.values()):
        raise RefusedError(
            "the first plan is not basic: its cells, with the dummy's, close a loop. "
            "Let each shipment exhaust a source or a destination"
        )
