"""NumPy functions from exact expressions."""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np
import sympy
from sympy import Expr, S, Symbol
from sympy.core.relational import Relational

from fuzzynum.symbolic.exact.cases import Case
from fuzzynum.symbolic.exact.cells import Cell
from fuzzynum.symbolic.exact.enclosures import approximate, in_mpmath
from fuzzynum.symbolic.exact.kernels import plain
from fuzzynum.symbolic.exact.outcomes import GIVING_UP, Undefined
from fuzzynum.symbolic.exact.polynomials import fraction
from fuzzynum.symbolic.exact.resolving import resolve
from fuzzynum.symbolic.exact.signs import sign
from fuzzynum.validation import Floats

Function: TypeAlias = Callable[[Floats], Any]

_NEAR_A_HOLE = 1e-3
_DIGITS_NEAR_A_HOLE = 1000


def chained(pieces: Sequence[tuple[Expr, Relational]], variable: Symbol) -> Function:
    """A function of values from 0 up, from pieces that each hold below a bound, or up to it."""
    conditions = [condition for _, condition in pieces[:-1]]
    starts = [S.Zero, *(condition.rhs for condition in conditions)]
    functions = [
        _piece(value, variable, start) for (value, _), start in zip(pieces, starts, strict=True)
    ]
    bounds = np.array([approximate(start) for start in starts[1:]])
    is_open = [condition.rel_op == "<" for condition in conditions]
    bounds = np.where(is_open, np.nextafter(bounds, -np.inf), bounds)

    def evaluate(points: Floats) -> Floats:
        points = np.asarray(points, dtype=float)
        chosen, values = np.searchsorted(bounds, points), np.empty(points.shape)
        for index in np.unique(chosen):
            values[chosen == index] = functions[index](points[chosen == index])
        return values

    return evaluate


def numerical(expression: Expr, variable: Symbol) -> Function:
    beyond_numpy = expression.atoms(sympy.CRootOf) | {
        integer for integer in expression.atoms(sympy.Integer) if abs(integer) >= 2**63
    }
    expression = expression.xreplace({each: each.evalf(20) for each in beyond_numpy})
    names = {call.func.__name__ for call in expression.atoms(sympy.Function)} - {"Piecewise", "Abs"}
    library = "numpy" if all(hasattr(np, name) for name in names) else "scipy"
    function = sympy.lambdify(variable, expression, [{"sqrt": _root}, library], dummify=True)

    def evaluate(points: Floats) -> Any:
        with np.errstate(all="ignore"):
            return function(points)

    return evaluate


def _root(value: Any) -> Any:
    """The square root of what is not negative, though rounding may make it so."""
    return np.sqrt(np.maximum(value, 0.0))


def _piece(value: Expr, variable: Symbol, start: Expr) -> Function:
    expression = plain(value)
    function = numerical(expression, variable)
    if not _is_zero_over_zero(value, variable, start):
        return function

    context, precise = in_mpmath(expression, variable, _DIGITS_NEAR_A_HOLE)
    hole = approximate(start)

    def evaluate(points: Floats) -> Floats:
        # Beside a hole such as that of (√(1 + t) − 1)/t, floats cancel to nothing.
        values, near = np.array(function(points)), points - hole < _NEAR_A_HOLE
        values[near] = [float(precise(context.mpf(point))) for point in points[near]]
        return values

    return evaluate


def _is_zero_over_zero(value: Expr, variable: Symbol, point: Expr) -> bool:
    cell = Cell(Case.unrestricted(), variable, point, point)
    try:
        return all(sign(resolve(part, cell), cell) == 0 for part in fraction(value))
    except (*GIVING_UP, Undefined):
        return False
