"""From what a user wrote to the smooth expression that it is on one cell.

Floats become rationals, every `Piecewise`, `Min`, `Max` and `Abs` takes its branch, and each
denominator, root and logarithm is shown to be in order before anything is built on it: SymPy
would make 0 of 1/(1/0).
"""

import operator
from collections.abc import Callable

import sympy
from sympy import Basic, Expr, S
from sympy.core.relational import Relational

from fuzzynum.symbolic.exact.cells import Cell, is_infinite
from fuzzynum.symbolic.exact.enclosures import enclose
from fuzzynum.symbolic.exact.kernels import Exp, Log, Power, Root, is_modest, power
from fuzzynum.symbolic.exact.outcomes import Undecided, Undefined, division_by_zero, not_real
from fuzzynum.symbolic.exact.polynomials import reduced
from fuzzynum.symbolic.exact.signs import compare, sign

_RELATIONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}
_REWRITTEN: dict[type, Callable[[Expr], Expr]] = {
    sympy.tanh: lambda u: 1 - 2 / (Exp(2 * u) + 1),
    sympy.sinh: lambda u: (Exp(u) - 1 / Exp(u)) / 2,
    sympy.cosh: lambda u: (Exp(u) + 1 / Exp(u)) / 2,
    sympy.sech: lambda u: 2 / (Exp(u) + 1 / Exp(u)),
    sympy.exp: lambda u: Exp(reduced(u)),
    Exp: lambda u: Exp(reduced(u)),
    sympy.sin: lambda u: sympy.sin(reduced(u)),
    sympy.cos: lambda u: sympy.cos(reduced(u)),
    sympy.atan: lambda u: sympy.atan(reduced(u)),
    # SymPy writes these into Abs(exp(x)) and the like when x is not declared real.
    sympy.re: lambda u: u,
    sympy.im: lambda u: S.Zero,
}


def resolve(expression: Expr, cell: Cell) -> Expr:
    """The expression on this cell; raises `Undefined` if it has no real value there."""
    if isinstance(expression, sympy.CRootOf) and expression.is_real:
        return Root(expression)
    if expression.is_Atom:
        return _leaf(expression, cell)
    if isinstance(expression, sympy.Piecewise):
        for value, condition in expression.args:
            if holds(condition, cell):
                return resolve(value, cell)
        raise Undefined("gap", "has no case that applies")
    if not (expression.is_Add or expression.is_Mul or expression.is_Pow or _is_call(expression)):
        raise Undecided(f"{expression.func.__name__} is beyond the exact rules")
    arguments = [resolve(argument, cell) for argument in expression.args]
    if expression.is_Add or expression.is_Mul:
        return expression.func(*arguments)
    if expression.is_Pow or isinstance(expression, Power):
        return _power(arguments[0], arguments[1], cell)
    return _call(expression.func, arguments, cell)


def holds(condition: Basic, cell: Cell) -> bool:
    """Whether a condition in negation normal form is true on this cell."""
    if isinstance(condition, Relational):
        left, right = (s if is_infinite(s) else resolve(s, cell) for s in condition.args)
        return bool(_RELATIONS[condition.rel_op](compare(left, right, cell), 0))
    if isinstance(condition, sympy.And | sympy.Or):
        return _connective(condition, cell)
    if condition in (S.true, S.false):
        return bool(condition)
    if isinstance(condition, sympy.ITE):
        test, if_true, if_false = condition.args
        return holds(if_true if holds(test, cell) else if_false, cell)
    if isinstance(condition, sympy.Not):
        return not holds(condition.args[0], cell)
    if isinstance(condition, sympy.Xor):
        return sum(holds(part, cell) for part in condition.args) % 2 == 1
    raise Undecided(f"the condition {condition} is beyond the exact rules")


def _connective(condition: Basic, cell: Cell) -> bool:
    """And, Or: one part that settles it excuses the others from having a value."""
    decisive = isinstance(condition, sympy.Or)
    trouble: Exception | None = None
    for part in condition.args:
        try:
            if holds(part, cell) == decisive:
                return decisive
        except Undecided as doubt:
            trouble = doubt
        except Undefined as undefined:
            trouble = trouble or undefined
    if trouble:
        raise trouble
    return not decisive


def _is_call(expression: Expr) -> bool:
    return bool(expression.is_Function or isinstance(expression, sympy.Min | sympy.Max))


def _leaf(leaf: Expr, cell: Cell) -> Expr:
    if leaf.is_Rational or leaf is S.Pi or isinstance(leaf, Root):
        return leaf
    if leaf == cell.x:
        return cell.low if cell.is_point else leaf
    if leaf.is_Symbol or leaf.is_Float:
        return cell.case.constants.get(leaf, leaf)
    if leaf is S.Exp1:
        return Exp(1)
    if leaf in (S.ComplexInfinity, S.NaN):
        raise division_by_zero()
    if leaf is S.ImaginaryUnit or is_infinite(leaf):
        raise not_real(f"holds {leaf}, which is no real number,")
    raise Undecided(f"{leaf} is beyond the exact rules")


def _power(base: Expr, exponent: Expr, cell: Cell) -> Expr:
    if exponent.is_Integer and exponent >= 0 and is_modest(base, exponent):
        return base**exponent
    base_sign = sign(base, cell)
    if base_sign == 0:
        if sign(exponent, cell) < 0:
            raise division_by_zero()
        return S.Zero if sign(exponent, cell) else S.One
    if base_sign > 0:
        return power(base, exponent)
    if exponent.is_Integer:
        modest = is_modest(base, exponent)
        return base**exponent if modest else (-1) ** exponent * power(-base, exponent)
    if exponent.is_Rational:
        raise not_real("takes a root of a negative number")
    raise Undecided("a negative number is raised to a power that may not be whole")


def _call(function: type, arguments: list[Expr], cell: Cell) -> Expr:
    first = arguments[0]
    if function in _REWRITTEN:
        return _REWRITTEN[function](first)
    if function in (sympy.Min, sympy.Max):
        for other in arguments[1:]:
            if sign(other - first, cell) == (1 if function is sympy.Max else -1):
                first = other
        return first
    if function is sympy.Abs:
        return sign(first, cell) * first
    if function is sympy.sign:
        return S(sign(first, cell))
    if function is sympy.Heaviside:
        return (arguments[1], S.One, S.Zero)[sign(first, cell)]
    if function in (sympy.log, Log) and len(arguments) == 1:
        if sign(first, cell) <= 0:
            raise not_real("takes the logarithm of a number that is not positive")
        return Log(first if first.has(cell.x) else reduced(first))
    if any(argument.free_symbols for argument in arguments):
        raise Undecided(f"{function.__name__} is beyond the exact rules")
    is_cheap = all(each.is_Rational and abs(each.p) + each.q < 1000 for each in arguments)
    if is_cheap and (value := function(*arguments)).is_Rational:
        return value
    value = function(*arguments, evaluate=False)
    enclose(value)
    return value
