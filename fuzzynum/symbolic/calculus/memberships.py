"""A number's membership function, as branches from left to right."""

from collections.abc import Iterator, Sequence
from typing import TypeAlias

from attrs import evolve
from sympy import Expr, S, Symbol, oo
from sympy.logic.boolalg import Boolean

from fuzzynum.symbolic.calculus.cuts import Number, as_lr, cut_segments
from fuzzynum.symbolic.calculus.inversion import invert
from fuzzynum.symbolic.calculus.segments import Segment, piecewise, up_to
from fuzzynum.symbolic.calculus.sides import DISTANCE, side_segments
from fuzzynum.symbolic.exact.cases import Case
from fuzzynum.symbolic.exact.cells import Cell, is_infinite
from fuzzynum.symbolic.exact.outcomes import Undefined
from fuzzynum.symbolic.exact.polynomials import reduced
from fuzzynum.symbolic.exact.resolving import resolve
from fuzzynum.symbolic.exact.signs import compare
from fuzzynum.symbolic.numbers import LR

Stretch: TypeAlias = tuple[Expr, Expr]
"""A value, and how far from the core it holds."""


def membership_formula(number: Number, x: Symbol, case: Case) -> Expr:
    if lr := as_lr(number):
        line = Cell(case, x)
        core, spreads = ([resolve(each, line) for each in pair] for pair in (lr.core, lr.spreads))
        lr = evolve(lr, core=core, spreads=spreads)
        start, end = lr.core
        left, right = (list(_of_side(lr, index, x)) for index in (0, 1))
    else:
        lower, upper = cut_segments(number, case)
        start, end = reduced(lower[-1].stop), reduced(upper[-1].stop)
        left, right = list(_of_cut_end(lower, x)), list(_of_cut_end(upper, x))
    return piecewise(_branches(left, (start, end), right, Cell(case, x)))


def _of_side(number: LR, index: int, x: Symbol) -> Iterator[Stretch]:
    edge, spread, outward = number.core[index], number.spreads[index], 2 * index - 1
    if spread == 0:
        return
    distance = (x - edge if index else edge - x) / spread
    for segment in side_segments((number.left, number.right)[index]):
        far = segment.cell.high
        bound = outward * oo if far is oo else edge + outward * spread * far
        yield segment.value.xreplace({DISTANCE: distance}), bound


def _of_cut_end(segments: Sequence[Segment], x: Symbol) -> Iterator[Stretch]:
    """Each slope of a cut end is inverted, and each jump in it is a shelf of the membership."""
    reached = segments[-1].stop
    for segment in reversed(segments):
        if compare(segment.stop, reached, segment.cell):
            yield segment.cell.high, reduced(segment.stop)
        if segment.slope:
            yield invert(segment.value, x, segment.cell), reduced(segment.start)
        reached = segment.start


def _branches(
    left: Sequence[Stretch], core: tuple[Expr, Expr], right: Sequence[Stretch], line: Cell
) -> Iterator[tuple[Expr, Boolean]]:
    """A point between two branches goes to the one nearer the core, which keeps the cuts closed."""
    x = line.x
    bounds = [core[0], *(bound for _, bound in left)]
    values = [*(value for value, _ in left), S.Zero]
    for value, inner in reversed(list(zip(values, bounds, strict=True))):
        if not is_infinite(inner):
            closed = value == 0 and _has_no_value(left, line)
            yield value, up_to(x, inner, closed=closed)
    if compare(*core, line) or not right or _value_at(right[0][0], core[1], line) != 1:
        yield S.One, up_to(x, core[1])
    for count, (value, bound) in enumerate(right, start=1):
        is_open = count == len(right) and _has_no_value(right, line)
        yield value, up_to(x, bound, closed=not is_open)
    if not right or not is_infinite(right[-1][1]):
        yield S.Zero, S.true


def _has_no_value(side: Sequence[Stretch], line: Cell) -> bool:
    """Whether the side only tends to 0 at its far end, as exp(−1/x) does."""
    return bool(side) and not is_infinite(side[-1][1]) and _value_at(*side[-1], line) is None


def _value_at(value: Expr, point: Expr, line: Cell) -> Expr | None:
    try:
        result = resolve(value, line.at(point))
    except Undefined:
        return None
    return S.One if compare(result, S.One, line) == 0 else result
