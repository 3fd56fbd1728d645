"""Interval arithmetic: bounds that are sure to hold an exact number."""

import math
from fractions import Fraction
from functools import cache, reduce
from operator import add, mul
from typing import Any

import sympy
from mpmath.ctx_iv import MPIntervalContext
from mpmath.ctx_mp import MPContext
from mpmath.libmp import to_float, to_rational
from sympy import Expr, Rational

from fuzzynum.symbolic.exact.kernels import Exp, Log, Power, Root
from fuzzynum.symbolic.exact.outcomes import Undecided

PRECISIONS = (96, 384, 1536)
# The cost of exp and sin grows with the size of the argument, so larger ones get loose bounds.
_HUGE = 10**15


@cache
def _context(bits: int) -> MPIntervalContext:
    context = MPIntervalContext()
    context.prec = bits
    return context


def enclose(number: Expr, bits: int = PRECISIONS[0]) -> Any:
    """An mpmath interval that holds the number."""
    context = _context(bits)
    if number.is_Rational:
        return context.mpf(number.p) / number.q
    if number.is_Float:
        return context.make_mpf((number._mpf_, number._mpf_))
    if number is sympy.pi:
        return +context.pi
    if isinstance(number, Root):
        width = Rational(1, 2 ** (bits // 2))
        centre = number.root.eval_rational(dx=width)
        return enclose(centre, bits) + context.mpf([-1, 1]) * enclose(width, bits)
    if number.is_Pow and number.exp.is_Integer:
        return enclose(number.base, bits) ** int(number.exp)
    return _apply(number, [enclose(argument, bits) for argument in number.args], context)


def _apply(number: Expr, arguments: list[Any], context: MPIntervalContext) -> Any:
    if number.is_Add or number.is_Mul:
        return reduce(add if number.is_Add else mul, arguments)
    if number.is_Pow or isinstance(number, Power):
        return _exp(arguments[1] * context.log(abs(arguments[0])), context)
    if isinstance(number, Exp):
        return _exp(arguments[0], context)
    if isinstance(number, Log):
        return context.log(abs(arguments[0]))
    if isinstance(number, sympy.Abs):
        return abs(arguments[0])
    if isinstance(number, sympy.atan):
        return context.atan2(arguments[0], 1)
    if isinstance(number, sympy.sin | sympy.cos):
        wave = context.sin if isinstance(number, sympy.sin) else context.cos
        return wave(arguments[0]) if abs(arguments[0]).b < _HUGE else context.mpf([-1, 1])
    return _special(number, arguments, context)


def _exp(argument: Any, context: MPIntervalContext) -> Any:
    low = context.exp(min(argument.a, _HUGE)).a if argument.a > -_HUGE else 0
    high = context.exp(max(argument.b, -_HUGE)).b if argument.b < _HUGE else context.inf
    return context.mpf([low, high])


def _special(number: Expr, arguments: list[Any], context: MPIntervalContext) -> Any:
    """A function without interval rules, such as erf: its values at both ends, half trusted."""
    if not number.is_Function or not all(abs(argument).b < _HUGE for argument in arguments):
        raise Undecided(f"{number} cannot be evaluated")
    values = []
    for end in (0, 1):
        floats = [sympy.Float(each._mpi_[end], precision=context.prec) for each in arguments]
        value = number.func(*floats)
        if not (value.is_Float or value.is_Integer):
            raise Undecided(f"{number.func} has no real value that can be computed here")
        values.append(enclose(value, context.prec))
    hull = context.mpf([min(values), max(values)])
    return hull + context.mpf([-1, 1]) * (1 + abs(hull)) / 2 ** (context.prec // 2)


def in_mpmath(expression: Expr, variable: Expr, digits: int) -> tuple[MPContext, Any]:
    """A function in a context of its own, since the precision of `mpmath.mp` is every thread's."""
    context = MPContext()
    context.dps = digits
    names = {name: getattr(context, name) for name in dir(context) if not name.startswith("_")}
    return context, sympy.lambdify(variable, expression, [names, "mpmath"], dummify=True)


def evident_sign(number: Expr, bits: int = PRECISIONS[0]) -> int | None:
    """The sign, if the enclosure keeps clear of zero."""
    interval = enclose(number, bits)
    return 1 if interval.a > 0 else -1 if interval.b < 0 else None


def approximate(number: Expr) -> float:
    if number in (sympy.oo, -sympy.oo):
        return float(number)
    return float(to_float(enclose(number, PRECISIONS[1]).mid._mpi_[0], rnd="n"))


def between(low: Expr, high: Expr) -> Rational:
    """A short decimal near the middle of two finite numbers, strictly between them."""
    for bits in PRECISIONS:
        start, stop = _bound(low, 1, bits), _bound(high, 0, bits)
        if start < stop:
            break
    else:
        raise Undecided("two points are too close to tell apart")
    middle, width = (start + stop) / 2, stop - start
    step = Fraction(10) ** math.ceil(math.log10(width.numerator) - math.log10(width.denominator))
    while abs(round(middle / step) * step - middle) > width / 8:
        step /= 10
    return Rational(round(middle / step) * step)


def _bound(number: Expr, end: int, bits: int) -> Fraction:
    if number.is_Rational:
        return Fraction(number.p, number.q)
    interval = enclose(number, bits)
    if not (abs(interval).b < 2**1100 and (abs(interval).b * 2**1100 > 1 or interval == 0)):
        raise Undecided("a point lies beyond the range of floating point")
    return Fraction(*to_rational(interval._mpi_[end]))
