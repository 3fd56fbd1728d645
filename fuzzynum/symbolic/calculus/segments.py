"""Monotone functions as chains of smooth segments."""

from collections.abc import Callable, Iterable
from typing import TypeVar

import sympy
from attrs import evolve, frozen
from sympy import Expr
from sympy.logic.boolalg import Boolean

from fuzzynum.symbolic.exact.cells import Cell, each_cell
from fuzzynum.symbolic.exact.polynomials import derivative
from fuzzynum.symbolic.exact.signs import limit, sign

T = TypeVar("T")


@frozen
class Segment:
    """An expression that is constant or strictly monotone on an open cell."""

    cell: Cell
    value: Expr
    slope: int
    start: Expr
    stop: Expr

    @classmethod
    def of(cls, value: Expr, cell: Cell) -> "Segment":
        slope = sign(derivative(value, cell.x), cell)
        start, stop = (limit(value, end, cell) for end in (cell.low, cell.high))
        return cls(cell, value if slope else start, slope, start, stop)


def open_cells(cell: Cell, work: Callable[[Cell], T]) -> list[T]:
    """The work's results between the points at which it needs the cell cut."""
    results = each_cell(cell, lambda part: [] if part.is_point else [work(part)])
    return [result for _, found in results for result in found]


def joined(segments: Iterable[Segment]) -> list[Segment]:
    """The segments, with neighbours that are one expression made one."""
    chain: list[Segment] = []
    for segment in segments:
        if chain and (chain[-1].value, chain[-1].slope) == (segment.value, segment.slope):
            first = chain.pop()
            cell = evolve(first.cell, high=segment.cell.high)
            chain.append(evolve(first, cell=cell, stop=segment.stop))
        else:
            chain.append(segment)
    return chain


def piecewise(branches: Iterable[tuple[Expr, Boolean]]) -> Expr:
    """A `Piecewise` just as given, whose last condition becomes "otherwise"."""
    *most, (last, _) = branches
    return sympy.Piecewise(*most, (last, True), evaluate=False) if most else last


def up_to(x: Expr, bound: Expr, *, closed: bool = True) -> Boolean:
    return (sympy.Le if closed else sympy.Lt)(x, bound, evaluate=False)
