"""Cells that point into other cells, so that joins and rules over rows stay vectorised."""

import functools
from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import Self, TypeAlias

import attrs
import numpy as np

from fuzzynum.arrays.cells import (
    VALUES_AT_A_TIME,
    Cells,
    CornerCells,
    FormulaCells,
    LazyCells,
    ObjectCells,
    Objects,
    Rearrangement,
    hold,
    object_array,
    pick,
)
from fuzzynum.core import graph
from fuzzynum.core.compound import compound_kind
from fuzzynum.core.number import FuzzyNumber
from fuzzynum.core.operations import Operation
from fuzzynum.validation import Cuts, Floats, Indices

# Gives a cut for each row, from the lower and the upper ends of its terms: both (rows, terms).
Rule: TypeAlias = Callable[[Floats, Floats], Cuts]

# Joins within joins are evaluated by recursion, so deeper ones are held as objects.
_DEEPEST = 8


def gather(sources: Sequence[Cells], positions: Indices) -> Cells:
    """The cells at some positions, counted through all the sources as if they were one row."""
    parts = [cells.rearranged(np.ravel) for cells in sources]
    if len(parts) == 1:
        return pick(parts[0], positions)
    corners = [part.corners for part in parts if isinstance(part, CornerCells)]
    if len(corners) == len(parts):
        return CornerCells(np.concatenate(corners).take(positions, axis=0))
    nesting = 1 + max(map(_nesting, parts))
    if nesting > _DEEPEST or any(isinstance(part, ObjectCells) for part in parts):
        numbers = np.concatenate([part.numbers() for part in parts])[positions, ...]
        compound_kind(numbers.flat)
        return hold(numbers)
    starts = np.cumsum([0, *(part.shape[0] for part in parts)])
    return JoinedCells(positions, tuple(parts), starts, nesting)


def _nesting(cells: Cells) -> int:
    steps = graph.flatten(cells.formula if isinstance(cells, FormulaCells) else cells)
    return max(getattr(step.item, "nesting", 0) for step in steps)


@attrs.frozen(eq=False)
class _Pointers(LazyCells):
    positions: Indices

    @property
    def shape(self) -> tuple[int, ...]:
        return self.positions.shape

    @functools.cached_property
    def support(self) -> Cuts:
        return self.cuts(np.zeros(()))

    def cuts(self, levels: Floats) -> Cuts:
        positions, levels = np.broadcast_arrays(self.positions, levels)
        ends = np.empty((2, positions.size))
        self._fill(ends, positions.ravel(), levels.ravel())
        return ends[0].reshape(positions.shape), ends[1].reshape(positions.shape)

    def _fill(self, ends: Floats, positions: Indices, levels: Floats) -> None:
        raise NotImplementedError

    def rearranged(self, rearrange: Rearrangement) -> Self:
        return attrs.evolve(self, positions=rearrange(self.positions))


@attrs.frozen(eq=False)
class JoinedCells(_Pointers):
    """Positions in flat parts that follow one another."""

    parts: tuple[Cells, ...]
    starts: Indices
    nesting: int

    def _by_part(self, positions: Indices) -> Iterator[tuple[Indices, Cells]]:
        owners = np.searchsorted(self.starts, positions, "right") - 1
        order = np.argsort(owners, kind="stable")
        used, firsts = np.unique(owners[order], return_index=True)
        for owner, chosen in zip(used, np.split(order, firsts)[1:], strict=True):
            yield chosen, pick(self.parts[owner], positions[chosen] - self.starts[owner])

    def _fill(self, ends: Floats, positions: Indices, levels: Floats) -> None:
        for chosen, cells in self._by_part(positions):
            ends[:, chosen] = cells.cuts(levels[chosen])

    def numbers(self) -> Objects:
        numbers = np.empty(self.positions.size, dtype=object)
        for chosen, cells in self._by_part(self.positions.ravel()):
            numbers[chosen] = cells.numbers()
        return numbers.reshape(self.shape)


@attrs.frozen(eq=False)
class RowCells(_Pointers):
    """Rows of a table of ordinary numbers, each made one number by a rule."""

    table: Cells
    rule: Rule

    @classmethod
    def of(cls, rule: Rule, table: Cells, shape: tuple[int, ...]) -> Self:
        return cls(np.arange(table.shape[0]).reshape(shape), table, rule)

    def _fill(self, ends: Floats, positions: Indices, levels: Floats) -> None:
        step = 1 + VALUES_AT_A_TIME // self.table.shape[1]
        for start in range(0, len(positions), step):
            part = slice(start, start + step)
            rows = self.table if self.table.shape[0] == 1 else pick(self.table, positions[part])
            with np.errstate(all="ignore"):
                ends[:, part] = graph.defined(self.rule(*rows.cuts(levels[part, None])))

    def numbers(self) -> Objects:
        rows = (pick(self.table, slice(row, row + 1)) for row in self.positions.flat)
        return object_array([Row(self.of(self.rule, row, ())) for row in rows], self.shape)


@attrs.frozen(eq=False, repr=False)
class Row(FuzzyNumber):
    """One cell of `RowCells`."""

    cell: RowCells

    def _cuts(self, levels: Floats) -> Cuts:
        return self.cell.cuts(levels)

    @property
    def support(self) -> tuple[float, float]:
        lower, upper = self.cell.support
        return float(lower), float(upper)

    def _knots(self) -> Sequence[float]:
        terms = self.cell.table.objects.flat if isinstance(self.cell.table, ObjectCells) else ()
        return sorted({knot for term in terms for knot in term._knots()})

    def _parts(self) -> Hashable:
        return self.cell.rule, *self.cell.table.numbers().flat


@attrs.frozen
class Repeated:
    """The rule that applies an operation across a row."""

    operation: Operation

    def __call__(self, lower: Floats, upper: Floats) -> Cuts:
        ends = np.stack([lower, upper])
        while half := ends.shape[-1] // 2:
            paired = self.operation.bounds(ends[..., :half], ends[..., half : 2 * half])
            ends = np.concatenate([paired, ends[..., 2 * half :]], axis=-1)
        return ends[0, :, 0], ends[1, :, 0]
