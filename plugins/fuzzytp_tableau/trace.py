"""Puts a method's work into steps."""

from collections.abc import Sequence

import attrs

from fuzzytp.plugin import Feature, Step
from fuzzytp_tableau import drawing
from fuzzytp_tableau.allocation import Allocation, Choice
from fuzzytp_tableau.basis import Basis
from fuzzytp_tableau.notation import Notation, entry, spelled
from fuzzytp_tableau.tableau import Cell, Costs, Plan, Tableau

# Nobody reads a larger tableau, and a copy for every step would fill the memory.
_MOST_DRAWN_CELLS = 1_000


class Trace:
    """The steps so far. Each public method records one event of the working."""

    def __init__(self, tableau: Tableau, improve: str | None) -> None:
        self.steps: list[Step] = []
        self._tableau = tableau
        self._improve = improve
        self._say = Notation(tableau)
        self._drawn = tableau.costs.packed.size <= _MOST_DRAWN_CELLS
        self._memberships: Costs | None = None

    def set_up(self) -> None:
        self._add_plan(self._preamble(), {}, self._memberships)

    def chosen(self, choice: Choice, allocation: Allocation) -> None:
        costs, cell = choice.memberships or self._tableau.costs, choice.cell
        if not self.steps:
            self._memberships = choice.memberships
            self.set_up()
        amount = allocation.room(cell)
        reason = choice.reason.format(
            cell=self._say.cell(cell),
            line=self._say.line(choice.axis, cell),
            figure=spelled(entry(costs, choice.figure)),
        )
        struck = " and ".join(
            self._say.line(axis, cell)
            for axis, left in enumerate(allocation.left)
            if left[cell[axis]] == amount
        )
        text = f"{reason} Ship {self._say.quantity(amount)} and strike {struck}."
        step = Step(text, chosen=cell, amount=amount / self._tableau.unit)
        if self._drawn:
            step = drawing.with_choice(step, self._tableau, choice, allocation)
        self._add(step)

    def started(self, plan: Plan) -> None:
        text = f"The first plan has {self._say.totals(plan)}."
        if stranded := self._tableau.stranded(plan):
            text = (
                f"The start strands {self._say.quantity(stranded)} behind forbidden routes, so "
                "it must be repaired: move shipments round loops until no M cell is used."
            )
            if len(self._tableau.task.costs) > 1:
                text += " From here on, a cell's cost is one minus its membership."
        self._add_plan(text, plan, self._memberships)

    def basis_formed(self, plan: Plan, basis: Basis) -> None:
        completed = basis.plan()
        if added := [cell for cell in completed if cell not in plan]:
            self._add_plan(
                f"The plan is degenerate: it uses {len(plan)} cells, and loops need "
                f"{len(completed)}. Count as used, with a shipment of 0, the cheapest cells "
                f"that close no loop: {self._say.cells(added)}.",
                completed,
            )

    def moved(self, basis: Basis, loop: Sequence[Cell], repairing: bool) -> None:
        entering, leaving = loop[0], basis.leaving(loop)
        amount, costs = basis.quantity(leaving), self._tableau.costs
        change = sum(int(costs.packed[cell]) * (-1) ** turn for turn, cell in enumerate(loop))
        text = (
            f"{'Repair. ' if repairing else ''}{self._pricing()} The most negative is "
            f"{spelled(entry(costs, change))}, at {self._say.cell(entering)}. Move "
            f"{self._say.quantity(amount)}, the smallest shipment at a minus corner, round its "
            f"loop; {self._say.cell(leaving)} leaves."
        )
        if not repairing:
            plan = {**basis.plan(), entering: 0}
            plan |= {cell: plan[cell] + amount * (-1) ** turn for turn, cell in enumerate(loop)}
            text += f" The plan then has {self._say.totals(plan)}."
        step = Step(text, chosen=entering, loop=loop, amount=amount / self._tableau.unit)
        self._add_priced(step, basis)

    def repaired(self, plan: Plan) -> None:
        self._add_plan(f"The repaired plan has {self._say.totals(plan)}.", plan)

    def settled(self, basis: Basis, repairing: bool) -> None:
        verdict = (
            "None saves an M, so no plan avoids the forbidden routes."
            if repairing
            else f"None is negative, so the plan is optimal, with {self._say.totals(basis.plan())}."
        )
        self._add_priced(Step(f"{self._pricing()} {verdict}"), basis)

    def _pricing(self) -> str:
        if self._improve == "modi":
            return "Solve u + v = cost on the used cells, and price each empty one at cost − u − v."
        return "Price each empty cell by adding and subtracting the costs round its loop."

    def _preamble(self) -> str:
        task, (rows, columns) = self._tableau.task, self._tableau.task.routes.shape
        sentences = ["Set up the table."]
        if task.features & {Feature.FUZZY_COSTS, Feature.FUZZY_QUANTITIES}:
            sentences.append(f"Fuzzy data are ranked by {task.settings.ranking_name}.")
        if Feature.RANDOM_QUANTITIES in task.features:
            sentences.append("Random quantities stand at their quantiles.")
        if self._memberships:
            sentences.append("Each cell holds the least of its memberships in the objectives.")
        if Feature.MAXIMIZING in task.features and len(task.costs) == 1:
            sentences.append("The values to be maximised are negated to serve as costs.")
        for spare in self._tableau.demand[columns:]:
            sentences.append(f"A dummy column takes the surplus of {self._say.quantity(spare)}.")
        for lack in self._tableau.supply[rows:]:
            sentences.append(f"A dummy row stands for the shortage of {self._say.quantity(lack)}.")
        if task.routes.forbidden:
            sentences.append("M marks a forbidden route.")
        if not self._drawn:
            sentences.append(f"Tables of over {_MOST_DRAWN_CELLS:,} cells are not drawn.")
        return " ".join(sentences)

    def _add_plan(self, text: str, plan: Plan, costs: Costs | None = None) -> None:
        step = Step(text)
        self._add(drawing.with_plan(step, self._tableau, plan, costs) if self._drawn else step)

    def _add_priced(self, step: Step, basis: Basis) -> None:
        if self._drawn:
            step = drawing.with_pricing(step, self._tableau, basis, self._improve)
        self._add(step)

    def _add(self, step: Step) -> None:
        if self._drawn:
            step = attrs.evolve(step, rows=self._say.labels[0], columns=self._say.labels[1])
        self.steps.append(step)
