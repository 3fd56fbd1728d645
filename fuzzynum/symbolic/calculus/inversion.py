"""The inverse of an expression that is strictly monotone on a cell."""

from collections.abc import Sequence

import sympy
from sympy import Expr, S

from fuzzynum.symbolic.calculus.segments import piecewise
from fuzzynum.symbolic.exact.cases import CaseSplit
from fuzzynum.symbolic.exact.cells import Cell, is_infinite
from fuzzynum.symbolic.exact.kernels import Exp, Log, Power, power, substituted
from fuzzynum.symbolic.exact.outcomes import Undecided
from fuzzynum.symbolic.exact.polynomials import derivative, expansion, fraction, reduced
from fuzzynum.symbolic.exact.signs import limit, sign

_VALUE = sympy.Dummy("value")


def invert(expression: Expr, value: Expr, cell: Cell) -> Expr:
    """The cell's variable in terms of the expression's value."""
    if expression == cell.x:
        return value
    varying = [part for part in expression.args if part.has(cell.x)]
    if len(varying) > 1:
        return _solve(expression, value, cell)
    inner = varying[0]
    return invert(inner, _undo(expression, inner, value, cell), cell)


def _undo(expression: Expr, inner: Expr, value: Expr, cell: Cell) -> Expr:
    """What the one part that varies must be, for the expression to take the value."""
    if expression.is_Add:
        return value - (expression - inner)
    if expression.is_Mul:
        factor = sympy.Mul(*(part for part in expression.args if part != inner))
        return _ratio(value, factor, sign(factor, cell))
    if isinstance(expression, Exp):
        return Log(value)
    if isinstance(expression, Log):
        return Exp(value)
    if not (expression.is_Pow or isinstance(expression, Power)):
        raise Undecided(f"{expression.func.__name__} would have to be inverted")
    base, exponent = expression.args
    if inner == exponent:
        return Log(value) / Log(base)
    return sign(base, cell) * power(sign(expression, cell) * value, 1 / exponent)


def _ratio(top: Expr, bottom: Expr, bottom_sign: int) -> Expr:
    """A quotient with a positive denominator, as people write them."""
    return top / bottom if bottom_sign > 0 else _negated(top) / _negated(bottom)


def _negated(expression: Expr) -> Expr:
    factors = list(sympy.Mul.make_args(expression))
    at = 0 if factors[0].is_Number else next((n for n, f in enumerate(factors) if f.is_Add), 0)
    factors[at] = -factors[at]
    return sympy.Mul(*factors)


def _solve(expression: Expr, value: Expr, cell: Cell) -> Expr:
    """Solve an equation that is linear or quadratic in the variable, or in one function of it."""
    top, bottom = fraction(expression)
    terms = expansion(top - _VALUE * bottom, cell.x)
    if terms is None or any(each.has(cell.x) for each in terms.coefficients.values()):
        raise Undecided("the equation to solve mixes different functions")
    parts = {n: _by_value(coefficient) for n, coefficient in terms.coefficients.items()}
    degree = max(n for n, part in parts.items() if any(sign(each, cell) for each in part))
    if degree > 2:
        return _solve_power(expression, value, cell, degree)
    c, b, a = (_collected(terms.coefficient(n), cell) for n in range(3))
    # The sign of the equation's derivative at the root, which tells the two roots apart.
    rising = sign(bottom * derivative(expression, cell.x) * derivative(terms.unknown, cell.x), cell)
    if degree == 1:
        root = _ratio(-c, b, rising)
    elif b == 0:
        root = sign(terms.unknown, cell) * power(-c / a, S.Half)
    else:
        root = _quadratic_root(expression, (a, b, c), rising, cell)
    root = substituted(root, _VALUE, value)
    if isinstance(root, sympy.Piecewise):
        return piecewise((invert(terms.unknown, each, cell), when) for each, when in root.args)
    return invert(terms.unknown, root, cell)


def _solve_power(expression: Expr, value: Expr, cell: Cell, degree: int) -> Expr:
    simpler = reduced(expression)
    if sum(part.has(cell.x) for part in simpler.args) > 1:
        raise Undecided(f"an equation of degree {degree} would have to be solved")
    return invert(simpler, value, cell)


def _quadratic_root(
    expression: Expr, coefficients: Sequence[Expr], rising: int, cell: Cell
) -> Expr:
    a, b, c = coefficients
    radical = rising * power(_collected(b * b - 4 * a * c, cell), S.Half)
    if not a.has(_VALUE):
        return _ratio(radical - b, 2 * a, sign(a, cell))
    # Now a may vanish, but only where b has the radical's sign, and there the conjugate serves.
    usual, conjugate = (radical - b) / (2 * a), _ratio(-2 * c, radical + b, rising)
    ends = [limit(expression, end, cell) for end in (cell.low, cell.high)]
    if not any(map(is_infinite, ends)):
        signs = {sign(rising * b.xreplace({_VALUE: end}), cell) for end in ends}
        if signs in ({1}, {-1}):
            return conjugate if signs == {1} else usual
    same_sign = sympy.Gt(rising * b, 0, evaluate=False)
    return piecewise([(conjugate, same_sign), (usual, S.true)])


def _by_value(polynomial: Expr) -> list[Expr]:
    """The coefficients of a polynomial in the value, lowest first."""
    terms = expansion(polynomial, _VALUE)
    if terms is None or terms.unknown != _VALUE:
        return [polynomial]
    return [terms.coefficient(n) for n in range(max(terms.coefficients) + 1)]


def _collected(polynomial: Expr, cell: Cell) -> Expr:
    """The polynomial collected in the value, with factored coefficients."""
    parts = enumerate(_by_value(polynomial))
    return sympy.Add(*(_upright(reduced(part), cell) * _VALUE**n for n, part in parts))


def _upright(product: Expr, cell: Cell) -> Expr:
    """The product with b − a in place of a − b wherever that is the positive one."""
    factors = []
    for factor in sympy.Mul.make_args(product):
        try:
            is_negative = factor.is_Add and sign(factor, cell) < 0
        except (CaseSplit, Undecided):
            is_negative = False
        factors += [S.NegativeOne, -factor] if is_negative else [factor]
    return sympy.Mul(*factors)
