"""Sides of LR numbers from SymPy expressions."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
import sympy
from sympy import Expr, S, oo

from fuzzynum.checks import Floats
from fuzzynum.sides import Side
from fuzzynum.symbolic.checking import check
from fuzzynum.symbolic.deadline import DEFAULT_TIME_LIMIT, run_within
from fuzzynum.symbolic.derivation.segments import Segment, open_cells, piecewise, up_to
from fuzzynum.symbolic.derivation.sides import (
    DISTANCE,
    LEVEL,
    expression_segments,
    inverse_branches,
    side_segments,
)
from fuzzynum.symbolic.exact.enclosures import approximate
from fuzzynum.symbolic.exact.kernels import Log, plain
from fuzzynum.symbolic.exact.outcomes import GIVING_UP, Undefined
from fuzzynum.symbolic.exact.resolving import resolve
from fuzzynum.symbolic.exact.signs import sign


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
        return Side.from_function(_numerical(expression, symbol), expression=expression)
    _validate(expression, segments)
    return named_side(segments) or _custom_side(expression, segments)


def _validate(expression: Expr, segments: Sequence[Segment]) -> None:
    """Check the side as the right half of a number whose core is 0."""
    (symbol,) = expression.free_symbols
    x = sympy.Symbol(symbol.name)
    inside = expression.xreplace({symbol: x})
    reach = segments[-1].cell.high if segments else S.Zero
    closed = reach is not oo and bool(segments) and sign(segments[-1].stop, segments[-1].cell) > 0
    branches = [(S.Zero, x < 0), (inside, up_to(x, reach, closed=closed or not segments))]
    report = check(piecewise([*branches, (S.Zero, S.true)]), x)
    faults = [finding.message for finding in report.findings if finding.point is not None]
    if faults:
        raise ValueError(f"{expression} cannot be a side, which must fall from 1 to 0. {faults[0]}")
    if check(piecewise([(inside, sympy.Eq(x, 0)), (S.Zero, S.true)]), x).verdict == "refuted":
        raise ValueError(f"a side must be 1 at distance 0, and {expression} is not")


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
    grades = [(S.One, S.Zero), *((each.value, each.cell.high) for each in segments), (S.Zero, oo)]
    try:
        distances = [(value, when.rhs) for value, when in inverse_branches(segments)]
        inverse = _chained(distances[::-1], LEVEL)
    except GIVING_UP:
        inverse = None
    return Side.from_function(_chained(grades, DISTANCE), inverse, expression=expression)


def _chained(
    pieces: Sequence[tuple[Expr, Expr]], variable: sympy.Symbol
) -> Callable[[Floats], Floats]:
    """A NumPy function that takes each value up to and including its bound."""
    functions = [_numerical(plain(value), variable) for value, _ in pieces]
    bounds = [approximate(bound) for _, bound in pieces[:-1]]

    def evaluate(points: Floats) -> Floats:
        points = np.asarray(points, dtype=float)
        chosen, values = np.searchsorted(bounds, points), np.empty(points.shape)
        for index in np.unique(chosen):
            values[chosen == index] = functions[index](points[chosen == index])
        return values

    return evaluate


def _numerical(expression: Expr, variable: sympy.Symbol) -> Callable[[Floats], Any]:
    roots = {root: root.evalf(20) for root in expression.atoms(sympy.CRootOf)}
    huge = {n: n.evalf(20) for n in expression.atoms(sympy.Integer) if abs(n) >= 2**63}
    is_elementary = all(
        hasattr(np, each.func.__name__) for each in expression.atoms(sympy.Function)
    )
    modules = [{"sqrt": _root}, "numpy" if is_elementary else "scipy"]
    function = sympy.lambdify(variable, expression.xreplace(roots | huge), modules, dummify=True)

    def evaluate(points: Floats) -> Any:
        with np.errstate(all="ignore"):
            return function(points)

    return evaluate


def _root(value: Any) -> Any:
    """The square root of what is known not to be negative, though rounding may make it so."""
    return np.sqrt(np.maximum(value, 0.0))
