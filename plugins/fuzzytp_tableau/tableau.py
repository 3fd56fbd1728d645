"""The balanced table that every method works on, in exact whole numbers."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from fuzzytp.flow import Shipments
from fuzzytp.plugin import Feature, TransportTask
from fuzzytp_tableau.exact import Integers, as_fractions, widened

Cell = tuple[int, int]
Plan = Mapping[Cell, int]


@dataclass(frozen=True)
class Costs:
    """Unit costs of the form aM + b, where the symbol M exceeds every number.

    Each is packed into one integer, with ``a`` in digits that no sum of ``b`` parts reaches. So
    they add and compare as the symbols do, and ``split`` recovers both parts exactly.

    Attributes:
        packed: The table.
        forbidden: Where it holds M.
        m: The packed form of M.
        denominator: What ``b`` is counted in.
    """

    packed: Integers
    forbidden: NDArray[np.bool_]
    m: int
    denominator: int

    @classmethod
    def of(
        cls, task: TransportTask, numerators: Integers, denominator: int, dummy: int = 0
    ) -> Self:
        """From one value per route, and the value in the dummy's cells."""
        rows, columns = task.routes.shape
        shape = _balanced_shape(task)
        # No price, penalty or difference of two has more terms than this.
        terms = 32 * sum(shape)
        m = terms * max(1, dummy, int(np.abs(numerators).max(initial=0)))
        numerators = widened(numerators, m * terms if task.routes.forbidden else m)
        forbidden = np.zeros(shape, dtype=bool)
        forbidden[:rows, :columns] = True
        forbidden[task.routes.coordinates()] = False
        packed = np.full(shape, dummy, dtype=numerators.dtype)
        packed[forbidden] = m
        packed[task.routes.coordinates()] = numerators
        return cls(packed, forbidden, m, denominator)

    def ascending(self) -> NDArray[np.intp]:
        """Flat positions from the cheapest cell up, and in reading order among equals."""
        values = self.packed.ravel()
        if values.dtype != object:
            return np.argsort(values, kind="stable")
        # Floats leave the slow exact sort next to nothing to do.
        rough = np.argsort((values / self.m).astype(np.float64), kind="stable")
        return rough[np.argsort(values[rough], kind="stable")]

    def split(self, packed: Any) -> tuple[Any, Any]:
        """The parts ``a`` and ``b`` of a packed value, or of an array of them."""
        multiple = (packed + self.m // 2) // self.m
        return multiple, packed - multiple * self.m


@dataclass(frozen=True)
class Tableau:
    """Costs, supplies and demands, with a dummy row or column if the totals differ.

    Attributes:
        unit: Quantities are counted in steps, and this many make one unit.
    """

    task: TransportTask
    costs: Costs
    supply: tuple[int, ...]
    demand: tuple[int, ...]
    unit: int

    @classmethod
    def of(cls, task: TransportTask, costs: Costs) -> Self:
        amounts, unit = as_fractions(task, np.concatenate([task.supply, task.demand]))
        supply, demand = amounts[: len(task.supply)].tolist(), amounts[len(task.supply) :].tolist()
        smaller, larger = sorted((supply, demand), key=sum)
        excess = sum(larger) - sum(smaller)
        if Feature.UNEQUAL_TOTALS in task.features:
            smaller.append(excess)
        else:  # any difference is the data's rounding error
            larger[larger.index(max(larger))] -= excess
        return cls(task, costs, tuple(supply), tuple(demand), unit)

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.supply), len(self.demand)

    def stranded(self, plan: Plan) -> int:
        """What the plan sends over forbidden routes, unless rounding alone explains it."""
        steps = sum(quantity for cell, quantity in plan.items() if self.costs.forbidden[cell])
        return steps if steps > self._noise else 0

    def shipments(self, plan: Plan) -> Shipments:
        """The plan on the problem's own routes, without the dummy."""
        rows, columns = self.task.routes.shape
        cells = [
            (row, column)
            for (row, column), quantity in sorted(plan.items())
            if quantity
            and row < rows
            and column < columns
            and not self.costs.forbidden[row, column]
        ]
        routes = self.task.routes.locate(list(np.reshape(cells, (-1, 2)).T))
        return Shipments(routes, [plan[cell] / self.unit for cell in cells])

    @cached_property
    def _noise(self) -> int:
        """The steps that the data's rounding can explain."""
        return int(Fraction(self.task.limits.noise) * self.unit)


def lacks_supply(task: TransportTask) -> bool:
    return Feature.UNEQUAL_TOTALS in task.features and math.fsum(task.demand) > math.fsum(
        task.supply
    )


def _balanced_shape(task: TransportTask) -> tuple[int, int]:
    rows, columns = task.routes.shape
    if lacks_supply(task):
        return rows + 1, columns
    return rows, columns + (Feature.UNEQUAL_TOTALS in task.features)
