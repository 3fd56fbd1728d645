"""Fills in the tableau that goes with a step."""

import attrs
import numpy as np

from fuzzytp.plugin import Step
from fuzzytp_tableau.allocation import Allocation, Choice, Lines
from fuzzytp_tableau.basis import Basis
from fuzzytp_tableau.exact import Integers
from fuzzytp_tableau.notation import entry
from fuzzytp_tableau.tableau import Costs, Plan, Tableau

# An array of numbers, text and None.
Entries = Integers


def with_plan(step: Step, tableau: Tableau, plan: Plan, costs: Costs | None = None) -> Step:
    costs = costs or tableau.costs
    return attrs.evolve(
        step,
        table=_entries(costs, costs.packed),
        supply=[amount / tableau.unit for amount in tableau.supply],
        demand=[amount / tableau.unit for amount in tableau.demand],
        shipments={cell: amount / tableau.unit for cell, amount in plan.items()},
    )


def with_choice(step: Step, tableau: Tableau, choice: Choice, allocation: Allocation) -> Step:
    """The table as the rule saw it, with the new shipment written in."""
    plan = {**allocation.plan, choice.cell: allocation.room(choice.cell)}
    step, lines = with_plan(step, tableau, plan, choice.memberships), allocation.lines()

    def spread(figures: Integers, shape: tuple[int, ...], *where: Lines) -> Entries:
        entries = np.full(shape, None)
        entries[np.ix_(*where)] = _entries(tableau.costs, figures)
        return entries

    def cells(block: Integers | None) -> Entries | tuple[()]:
        return () if block is None else spread(block, tableau.shape, *lines)

    def margins(pair: tuple[Integers, Integers] | None) -> list[Entries]:
        return [spread(pair[at], (tableau.shape[at],), lines[at]) for at in (0, 1)] if pair else []

    penalties = margins(choice.penalties)
    for axis, margin in enumerate(penalties):
        if len(lines[1 - axis]) == 1:  # a line of one cell has no second entry to compare
            margin[:] = None
    return attrs.evolve(
        step,
        table=step.table if choice.table is None else cells(choice.table),
        reduced_costs=cells(choice.reduced_costs),
        supply=[amount / tableau.unit for amount in allocation.left[0]],
        demand=[amount / tableau.unit for amount in allocation.left[1]],
        penalties=penalties,
        prices=margins(choice.prices),
        struck_rows=np.flatnonzero(~allocation.open[0]),
        struck_columns=np.flatnonzero(~allocation.open[1]),
    )


def with_pricing(step: Step, tableau: Tableau, basis: Basis, improve: str | None) -> Step:
    """The plan with each empty cell's reduced cost, and the improver's way of finding it."""
    costs, plan = tableau.costs, basis.plan()
    empty = [cell for cell in np.ndindex(tableau.shape) if cell not in plan]
    empty = [cell for cell in empty if not costs.forbidden[cell]]
    figures, reduced = basis.reduced_costs(), np.full(tableau.shape, None)
    for cell in empty:
        reduced[cell] = entry(costs, int(figures[cell]))
    return attrs.evolve(
        with_plan(step, tableau, plan),
        reduced_costs=reduced,
        prices=[_entries(costs, side) for side in basis.prices()] if improve == "modi" else (),
        tried_loops=map(basis.loop, empty) if improve == "stepping-stone" else (),
    )


def _entries(costs: Costs, packed: Integers) -> Entries:
    entries = [entry(costs, figure) for figure in packed.ravel().tolist()]
    return np.array(entries, dtype=object).reshape(packed.shape)
