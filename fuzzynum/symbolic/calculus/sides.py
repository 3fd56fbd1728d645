"""The formulas of the sides of LR numbers."""

from collections.abc import Iterator
from functools import lru_cache

import sympy
from sympy import Expr, S, oo

from fuzzynum.shapes.sides import Side
from fuzzynum.symbolic.calculus.inversion import invert
from fuzzynum.symbolic.calculus.segments import Segment, joined, piecewise, up_to
from fuzzynum.symbolic.exact.cases import Case
from fuzzynum.symbolic.exact.cells import Cell, each_cell
from fuzzynum.symbolic.exact.kernels import Exp, Log, power, substituted
from fuzzynum.symbolic.exact.outcomes import Undecided, Undefined
from fuzzynum.symbolic.exact.resolving import resolve
from fuzzynum.symbolic.exact.signs import compare, sign
from fuzzynum.symbolic.formula import Formula
from fuzzynum.symbolic.inputs import exact

LEVEL = sympy.Dummy("alpha")
DISTANCE = sympy.Dummy("distance")

# Each shape's membership, its inverse, and where it ends.
_NAMED = {
    "linear": (1 - DISTANCE, 1 - LEVEL, S.One),
    "gaussian": (Exp(-(DISTANCE**2) / 2), sympy.sqrt(-2 * Log(LEVEL)), oo),
    "cauchy": (1 / (1 + DISTANCE**2), sympy.sqrt(1 - LEVEL) / sympy.sqrt(LEVEL), oo),
    "exponential": (Exp(-DISTANCE), -Log(LEVEL), oo),
}


def _named(side: Side) -> tuple[Expr, Expr, Expr]:
    if side.kind != "power":
        return _NAMED[side.kind]
    exponent = exact(side.exponent)
    return 1 - power(DISTANCE, exponent), power(1 - LEVEL, 1 / exponent), S.One


def side_segments(side: Side) -> list[Segment]:
    """The side's membership as a function of `DISTANCE`, for as long as it is positive."""
    if side.kind != "custom":
        grade, _, reach = _named(side)
        return [
            Segment(Cell(Case.unrestricted(), DISTANCE, S.Zero, reach), grade, -1, S.One, S.Zero)
        ]
    if side.expression is None:
        raise Undecided("one of its sides is a Python function")
    return expression_segments(side.expression)


def side_distance(side: Side) -> Expr:
    """How far the side reaches, as a function of `LEVEL`."""
    if side.kind != "custom":
        return _named(side)[1]
    segments = side_segments(side)
    return piecewise(reversed(list(inverse_branches(segments))))


def grade_branches(segments: list[Segment]) -> Iterator[tuple[Expr, sympy.Basic]]:
    """The membership at each distance, from the core outwards."""
    yield S.One, up_to(DISTANCE, S.Zero)
    for segment in segments:
        end = segment.cell.high
        try:
            if end is not oo:
                resolve(segment.value, segment.cell.at(end))
        except Undefined:
            yield segment.value, up_to(DISTANCE, end, closed=False)
            yield segment.stop, up_to(DISTANCE, end)
        else:
            yield segment.value, up_to(DISTANCE, end)
    if segments[-1].cell.high is not oo:
        yield S.Zero, S.true


def inverse_branches(segments: list[Segment]) -> Iterator[tuple[Expr, sympy.Basic]]:
    """The distance at each level, from the top down; a drop in the side is a constant distance."""
    level, distance = S.One, S.Zero
    for segment in segments:
        if compare(segment.start, level, segment.cell) < 0:
            yield distance, up_to(LEVEL, level)
        if segment.slope:
            yield invert(segment.value, LEVEL, segment.cell), up_to(LEVEL, segment.start)
        level, distance = segment.stop, segment.cell.high
    if sign(level, segments[-1].cell):
        yield distance, up_to(LEVEL, level)


@lru_cache(256)
def expression_segments(expression: Expr) -> list[Segment]:
    (symbol,) = expression.free_symbols
    formula = Formula.parse(expression, symbol)
    line = Cell(Case.unrestricted((), formula.float_readings()), DISTANCE)
    return joined(_while_positive(substituted(expression, symbol, DISTANCE), line))


def _while_positive(expression: Expr, line: Cell) -> Iterator[Segment]:
    def follow(cell: Cell) -> tuple[bool, Segment | None]:
        value = resolve(expression, cell)
        is_positive = sign(value, cell) > 0
        return is_positive, Segment.of(value, cell) if is_positive and not cell.is_point else None

    # Most sides end at 1, and what the expression does after its end does not matter.
    for part in line.split(S.Zero)[-1].split(S.One):
        for _, (is_positive, segment) in each_cell(part, follow):
            if not is_positive:
                return
            if segment:
                yield segment
