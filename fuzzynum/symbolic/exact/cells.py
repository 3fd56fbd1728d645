"""Cells: the points and open intervals into which the line is cut."""

from collections.abc import Callable, Iterator
from typing import TypeVar

from attrs import evolve, frozen
from sympy import Expr, Symbol, oo

from fuzzynum.symbolic.exact.cases import Case
from fuzzynum.symbolic.exact.splitting import Split, each_part

T = TypeVar("T")


class CellSplit(Split):
    """A sign may change inside the cell."""


@frozen
class Cell:
    """The values of ``x`` strictly between two ends, or the one point if they are the same."""

    case: Case
    x: Symbol
    low: Expr = -oo
    high: Expr = oo

    @property
    def is_point(self) -> bool:
        return self.low is self.high

    def at(self, point: Expr) -> "Cell":
        return Cell(self.case, self.x, point, point)

    def split(self, point: Expr) -> list["Cell"]:
        return [evolve(self, high=point), self.at(point), evolve(self, low=point)]


def is_infinite(value: Expr) -> bool:
    return value is oo or value is -oo


def each_cell(cell: Cell, work: Callable[[Cell], T]) -> Iterator[tuple[Cell, T]]:
    """Do the work in each part of the cell that it needs told apart, from left to right."""
    return each_part(cell, work, CellSplit)
