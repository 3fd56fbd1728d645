"""The ends of a number's cuts as functions of the level, by interval arithmetic on formulas."""

import dis
from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np
import sympy
from sympy import Expr, S

import fuzzynum
from fuzzynum.core import graph
from fuzzynum.core.number import FuzzyNumber
from fuzzynum.core.operations import Operation, ZeroInSupportError
from fuzzynum.shapes.from_cuts import FromCuts
from fuzzynum.symbolic import numbers
from fuzzynum.symbolic.calculus.segments import Segment, joined, open_cells, piecewise, up_to
from fuzzynum.symbolic.calculus.sides import LEVEL, side_distance
from fuzzynum.symbolic.exact.cases import Case
from fuzzynum.symbolic.exact.cells import Cell
from fuzzynum.symbolic.exact.enclosures import approximate
from fuzzynum.symbolic.exact.outcomes import Undecided, Undefined
from fuzzynum.symbolic.exact.resolving import resolve
from fuzzynum.symbolic.exact.signs import compare, limit, sign
from fuzzynum.symbolic.inputs import exact

Number: TypeAlias = FuzzyNumber | numbers.SymbolicNumber
Cut: TypeAlias = tuple[Expr, Expr]

_TRACED_LEVELS = 16
_RISING: dict[str, Callable[[Expr], Expr]] = {
    "exp": sympy.exp,
    "exp2": lambda u: 2**u,
    "expm1": lambda u: sympy.exp(u) - 1,
    "log": sympy.log,
    "log2": lambda u: sympy.log(u) / sympy.log(2),
    "log10": lambda u: sympy.log(u) / sympy.log(10),
    "log1p": lambda u: sympy.log(1 + u),
    "sqrt": sympy.sqrt,
    "tanh": sympy.tanh,
    "sinh": sympy.sinh,
    "arctan": sympy.atan,
}


def cut_segments(number: Number, case: Case) -> tuple[list[Segment], list[Segment]]:
    """The lower and the upper end, each from level 0 up to level 1."""
    steps = [
        step if step.inputs else step._replace(item=_leaf_cut(step.item))
        for step in graph.flatten(number)
    ]

    def on(cell: Cell) -> list[Segment]:
        try:
            cut = graph.fold(steps, partial(_resolved, cell), partial(_operate, cell))
        except Undefined as trouble:
            raise ValueError(f"{number!r} {trouble.reason}") from None
        return [Segment.of(end, cell) for end in cut]

    lower, upper = zip(*open_cells(Cell(case, LEVEL, S.Zero, S.One), on), strict=True)
    return joined(lower), joined(upper)


def as_expression_of_level(segments: Sequence[Segment]) -> Expr:
    return piecewise((each.value, up_to(LEVEL, each.cell.high)) for each in segments)


def as_lr(number: Number) -> numbers.LR | None:
    if isinstance(number, fuzzynum.LR):
        return numbers.LR(number._peak, number.spreads, number.left, number.right)
    return number if isinstance(number, numbers.LR) else None


def _leaf_cut(leaf: Number) -> Cut:
    if lr := as_lr(leaf):
        left, right = (
            spread and spread * side_distance(side)
            for spread, side in zip(lr.spreads, (lr.left, lr.right), strict=True)
        )
        return lr.core[0] - left, lr.core[1] + right
    if isinstance(leaf, fuzzynum.PiecewiseLinear):
        return _chain(leaf.alphas, leaf.lower), _chain(leaf.alphas, leaf.upper)
    if isinstance(leaf, FromCuts):
        return _traced(leaf, leaf.lower, 0), _traced(leaf, leaf.upper, 1)
    corners = leaf.corners if isinstance(leaf, FuzzyNumber) else leaf._parameters()
    if corners is None:
        raise Undecided("it is known only numerically")
    a, b, c, d = map(exact, corners)
    return a + LEVEL * (b - a), d - LEVEL * (d - c)


def _chain(alphas: Sequence[float], ends: Sequence[float]) -> Expr:
    knots = [(exact(alpha), exact(end)) for alpha, end in zip(alphas, ends, strict=True)]
    return piecewise(
        (start + (stop - start) * (LEVEL - low) / (high - low), up_to(LEVEL, high))
        for (low, start), (high, stop) in pairwise(knots)
        if low < high
    )


def _traced(number: FuzzyNumber, function: Callable[..., Any], end: int) -> Expr:
    """What a Python function does to a symbol, provided that it does the same to numbers."""
    if _branches(function):
        raise Undecided("its cuts are Python functions with cases, of which a symbol takes one")
    levels = [sympy.Rational(n + 1, _TRACED_LEVELS) for n in range(_TRACED_LEVELS)]
    line = Cell(Case.unrestricted(), LEVEL)
    try:
        formula = exact(function(LEVEL))
        values = [approximate(resolve(formula, line.at(level))) for level in levels]
    except Exception:
        raise Undecided("its cuts are Python functions that do not work on symbols") from None
    if not np.allclose(values, number.cut(np.array(levels, dtype=float))[end], rtol=1e-10):
        raise Undecided("its cuts are Python functions that treat symbols differently")
    return formula


def _branches(function: Callable[..., Any]) -> bool:
    """A symbol takes one way through ``if level == 0.01``, and leaves no sign of the other."""
    code = getattr(function, "__code__", None)
    names = [step.opname for step in dis.get_instructions(code)] if code else []
    return any("_IF_" in name or name in ("COMPARE_OP", "CONTAINS_OP") for name in names)


def _resolved(cell: Cell, cut: Cut) -> Cut:
    return resolve(cut[0], cell), resolve(cut[1], cell)


def _operate(cell: Cell, operation: Operation, x: Cut, y: Cut = (S.Zero, S.Zero)) -> Cut:
    match operation.name:
        case "add":
            return x[0] + y[0], x[1] + y[1]
        case "subtract":
            return x[0] - y[1], x[1] - y[0]
        case "negative":
            return -x[1], -x[0]
        case "multiply":
            return _product(cell, x, y)
        case "divide":
            return _product(cell, x, _reciprocal(cell, y))
        case "power":
            return _power(cell, x, y)
        case "absolute":
            return _absolute(cell, x)
        case "minimum" | "maximum":
            choose = _least if operation.name == "minimum" else _greatest
            return choose(cell, x[0], y[0]), choose(cell, x[1], y[1])
        case name if name in _RISING:
            return _resolved(cell, (_RISING[name](x[0]), _RISING[name](x[1])))
    raise Undecided(f"it comes from {operation.name}, which is worked out only numerically")


def _least(cell: Cell, first: Expr, second: Expr) -> Expr:
    return first if sign(first - second, cell) <= 0 else second


def _greatest(cell: Cell, first: Expr, second: Expr) -> Expr:
    return first if sign(first - second, cell) >= 0 else second


def _product(cell: Cell, x: Cut, y: Cut) -> Cut:
    """By the signs of the ends, since comparing all four products would split cases needlessly."""
    for (low, high), (other_low, other_high) in ((x, y), (y, x)):
        if sign(low, cell) >= 0:
            lower = other_low * (low if sign(other_low, cell) >= 0 else high)
            return lower, other_high * (high if sign(other_high, cell) >= 0 else low)
        if sign(high, cell) <= 0:
            lower = other_high * (low if sign(other_high, cell) >= 0 else high)
            return lower, other_low * (high if sign(other_low, cell) >= 0 else low)
    return _least(cell, x[0] * y[1], x[1] * y[0]), _greatest(cell, x[0] * y[0], x[1] * y[1])


def _reciprocal(cell: Cell, x: Cut) -> Cut:
    low, high = (compare(limit(end, cell.low, cell), S.Zero, cell) for end in x)
    if low * high <= 0:
        advice = "; say which side of zero it is on, as in assume=[a > 0]" * bool(cell.case.images)
        raise ZeroInSupportError(f"cannot divide by a number whose support may hold zero{advice}")
    return 1 / x[1], 1 / x[0]


def _absolute(cell: Cell, x: Cut) -> Cut:
    if sign(x[0], cell) >= 0:
        return x
    if sign(x[1], cell) <= 0:
        return -x[1], -x[0]
    return S.Zero, _greatest(cell, -x[0], x[1])


def _power(cell: Cell, x: Cut, y: Cut) -> Cut:
    exponent = y[0]
    if exponent != y[1]:
        logarithm = _resolved(cell, (sympy.log(x[0]), sympy.log(x[1])))
        low, high = _product(cell, logarithm, y)
        return _resolved(cell, (sympy.exp(low), sympy.exp(high)))
    if sign(exponent, cell) < 0:
        x, exponent = _reciprocal(cell, x), -exponent
    if exponent.is_Integer and exponent.is_even:
        x = _absolute(cell, x)
    low, high = (sympy.Pow(end, exponent, evaluate=False) for end in x)
    return _resolved(cell, (low, high))
