"""Sides of LR numbers from SymPy expressions."""

from collections.abc import Sequence
from functools import lru_cache

import sympy
from sympy import Expr, S, oo

from fuzzynum.shapes.sides import Side
from fuzzynum.symbolic.calculus.segments import Segment, open_cells, piecewise, up_to
from fuzzynum.symbolic.calculus.sides import (
    DISTANCE,
    LEVEL,
    expression_segments,
    grade_branches,
    inverse_branches,
    side_segments,
)
from fuzzynum.symbolic.checking import check
from fuzzynum.symbolic.deadline import DEFAULT_TIME_LIMIT, run_within
from fuzzynum.symbolic.exact.cases import Case
from fuzzynum.symbolic.exact.cells import Cell
from fuzzynum.symbolic.exact.enclosures import approximate
from fuzzynum.symbolic.exact.kernels import Log, substituted
from fuzzynum.symbolic.exact.outcomes import GIVING_UP, Undefined
from fuzzynum.symbolic.exact.resolving import resolve
from fuzzynum.symbolic.exact.signs import compare, sign
from fuzzynum.symbolic.formula import Formula
from fuzzynum.symbolic.numpy_functions import chained, numerical

_ROUNDING = 1e-12


@lru_cache(256)
def side_from_expression(expression: Expr) -> Side:
    """The side whose membership is this function of the distance from the core.

    It ends where the expression first reaches 0. A shape that has a name is recognised.
    """
    if not isinstance(expression, Expr) or len(expression.free_symbols) != 1:
        raise ValueError(
            f"a side must be an expression in one symbol, its distance, not {expression}"
        )
    (symbol,) = expression.free_symbols
    try:
        segments = run_within(DEFAULT_TIME_LIMIT, lambda: expression_segments(expression))
    except Undefined as trouble:
        raise ValueError(f"the side {expression} {trouble.reason} before it reaches 0") from None
    except (*GIVING_UP, TimeoutError):
        # Beyond the exact rules, so it is held to the same test as a Python function.
        return Side.from_function(numerical(expression, symbol), expression=expression)
    _validate(expression, segments)
    return named_side(segments) or _custom_side(expression, segments)


def _validate(expression: Expr, segments: Sequence[Segment]) -> None:
    """Check the side as the right half of a number whose core is 0."""
    (symbol,) = expression.free_symbols
    x = sympy.Symbol(symbol.name)
    inside = substituted(expression, symbol, x)
    if not _starts_at_one(inside, x):
        raise ValueError(f"a side must be 1 at distance 0, and {expression} is not")
    if not segments:
        raise ValueError(
            f"{expression} is 0 at every distance; a spread of 0 makes a vertical side"
        )
    last = segments[-1]
    # Past its end the expression does not count, and if it has run out by then, nor does the end.
    has_run_out = compare(last.stop, S.Zero, last.cell) == 0
    within = up_to(x, last.cell.high, closed=not has_run_out)
    report = check(piecewise([(S.Zero, x < 0), (inside, within), (S.Zero, S.true)]), x)
    if report.verdict == "refuted":
        raise ValueError(
            f"{expression} cannot be a side, which must fall from 1 to 0. {report.findings[0]}"
        )


def _starts_at_one(expression: Expr, x: sympy.Symbol) -> bool:
    formula = Formula.parse(expression, x)
    origin = Cell(Case.unrestricted((), formula.float_readings()), x).at(S.Zero)
    value = formula.value(origin)
    return value is not None and abs(approximate(value) - 1) < _ROUNDING


def named_side(segments: Sequence[Segment]) -> Side | None:
    """The side with a name that is exactly this, if there is one."""
    if len(segments) != 1:
        return None
    (segment,) = segments
    cell = segment.cell
    if cell.high is oo:
        candidates = [Side("gaussian"), Side("cauchy"), Side("exponential")]
    elif cell.high == 1 and segment.slope:
        drop = 1 - resolve(segment.value, cell.at(S.Half))
        exponent = round(approximate(Log(drop) / Log(S.Half)), 10)
        candidates = [Side("linear")] + ([Side.power(exponent)] if exponent > 0 else [])
    else:
        return None
    return next((side for side in candidates if _matches(segment, side_segments(side)[0])), None)


def _matches(segment: Segment, named: Segment) -> bool:
    difference, cell = segment.value - named.value, segment.cell
    try:
        if sign(resolve(difference, cell.at(S.One / 3)), cell):
            return False
        return not any(open_cells(cell, lambda part: sign(difference, part)))
    except GIVING_UP:
        return False


def _custom_side(expression: Expr, segments: list[Segment]) -> Side:
    try:
        inverse = chained(list(inverse_branches(segments))[::-1], LEVEL)
    except GIVING_UP:
        inverse = None
    function = chained(list(grade_branches(segments)), DISTANCE)
    return Side.from_function(function, inverse, expression=expression)
