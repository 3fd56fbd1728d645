"""A tableau's exact figures and positions as a reader sees them."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from fuzzytp_tableau.tableau import Cell, Costs, Plan, Tableau


def entry(costs: Costs, packed: int) -> float | str:
    """A number, or text such as ``2M - 3``."""
    multiple, rest = costs.split(int(packed))
    value = float(rest / costs.denominator)
    if not multiple:
        return value
    symbol = {1: "M", -1: "-M"}.get(multiple, f"{multiple}M")
    return f"{symbol} {'+' if rest > 0 else '-'} {spelled(abs(value), 6)}" if rest else symbol


def spelled(value: float | str, digits: int = 10) -> str:
    if isinstance(value, str):
        return value
    return f"{value:,.0f}" if 10 ** (digits - 1) <= abs(value) < 1e18 else f"{value:,.{digits}g}"


class Notation:
    """Names the lines and cells of one tableau, and spells out its quantities."""

    def __init__(self, tableau: Tableau) -> None:
        self._tableau = tableau

    @cached_property
    def labels(self) -> tuple[Sequence[str], ...]:
        """Of the rows and of the columns, the dummy included."""
        given = self._tableau.task.problem.labels
        dummy = "Dummy"
        while any(dummy in labels for labels in given):
            dummy += "*"
        sizes = self._tableau.shape
        return tuple([*labels, dummy][:size] for labels, size in zip(given, sizes, strict=True))

    def line(self, axis: int, cell: Cell) -> str:
        return f"{('row', 'column')[axis]} {self.labels[axis][cell[axis]]}"

    def cell(self, cell: Cell) -> str:
        return f"{self.labels[0][cell[0]]} → {self.labels[1][cell[1]]}"

    def cells(self, cells: Iterable[Cell]) -> str:
        return ", ".join(map(self.cell, cells))

    def quantity(self, steps: int) -> str:
        return spelled(steps / self._tableau.unit)

    def totals(self, plan: Plan) -> str:
        """Such as ``cost 475``, in the user's own sign."""
        task, shipments = self._tableau.task, self._tableau.shipments(plan)
        return " and ".join(
            f"{name} {spelled(task.sign(name) * shipments.cost(costs) + 0.0)}"
            for name, costs in task.costs.items()
        )
