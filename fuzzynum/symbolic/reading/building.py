"""SymPy expressions that keep every division and root as written, within the limits on size.

SymPy would make 1 of x/x and x of (√x)², and so hide the very faults that a check looks for.
Only polynomials are left to it.
"""

import re
from collections.abc import Sequence
from fractions import Fraction
from functools import cmp_to_key

import sympy
from sympy import Basic, Expr, Rational, S

from fuzzynum.symbolic.exact.cases import Case
from fuzzynum.symbolic.exact.cells import Cell
from fuzzynum.symbolic.exact.enclosures import approximate
from fuzzynum.symbolic.exact.kernels import is_modest
from fuzzynum.symbolic.exact.outcomes import GIVING_UP, Undefined
from fuzzynum.symbolic.exact.resolving import resolve
from fuzzynum.symbolic.reading.misprints import (
    LARGEST_ARGUMENT,
    LARGEST_POWER,
    MOST_DIGITS,
    Misprint,
)
from fuzzynum.symbolic.reading.spellings import FUNCTIONS

_TOO_LONG = f"this number is beyond the limit of {MOST_DIGITS:,} digits"
_BEYOND = 10**MOST_DIGITS
_COSTLY = ("exp", "sinh", "cosh", "sech", "sin", "cos", "tan", "erf", "erfc", "floor")
_HIGHEST_DEGREE = 30


def decimal(text: str, at: int) -> Expr:
    digits, *exponent = re.split("[eE]", text)
    if len(text) > MOST_DIGITS or any(abs(int(each)) > MOST_DIGITS for each in exponent):
        raise Misprint(at, _TOO_LONG)
    return _bounded(Rational(Fraction(digits) * Fraction(10) ** int(*exponent)), at)


def joined(operation: type[Expr], parts: Sequence[Expr], at: int) -> Expr:
    """A sum or a product."""
    polynomial, varying, others = operation.identity, [], []
    for part in parts:
        if not _is_polynomial(part):
            others += operation.make_args(part)
        elif part.is_Rational:
            polynomial = _bounded(operation(polynomial, part), at)
        else:
            varying.append(part)
    polynomial = _bounded(operation(polynomial, *varying), at)
    if not others:
        return polynomial
    others += [each for each in operation.make_args(polynomial) if each is not operation.identity]
    return operation(*sorted(others, key=cmp_to_key(Basic.compare)), evaluate=False)


def raised(base: Expr, exponent: Expr, at: int) -> Expr:
    if base is S.Exp1:
        return called("exp", [exponent], at)
    if _size(exponent) * _power_within(base) > LARGEST_POWER:
        raise Misprint(at, f"this power is beyond the limit of {LARGEST_POWER:,} for an exponent")
    if exponent.is_Integer and base.is_Rational and (base or exponent > 0):
        return _bounded(base**exponent, at)
    if exponent.is_Integer and exponent > 0 and _is_polynomial(base) and is_modest(base, exponent):
        return base**exponent
    return sympy.Pow(base, exponent, evaluate=False)


def reciprocal(value: Expr) -> Expr:
    return 1 / value if value.is_Rational and value else sympy.Pow(value, -1, evaluate=False)


def root(value: Expr, index: Expr, at: int) -> Expr:
    """An odd root of a negative number is real, as it is on paper."""
    if index.is_Integer and index.is_odd:
        size = raised(called("abs", [value], at), reciprocal(index), at)
        return joined(sympy.Mul, [called("sign", [value], at), size], at)
    return raised(value, reciprocal(index), at)


def called(name: str, arguments: Sequence[Expr], at: int) -> Expr:
    if name == "CRootOf":
        return _polynomial_root(arguments, at)
    if (len(arguments) > 1) != (name in ("min", "max")):
        count = "two or more arguments" if len(arguments) == 1 else "one argument"
        raise Misprint(at, f"{name} takes {count}")
    if name in ("sqrt", "cbrt"):
        return root(arguments[0], S(2 if name == "sqrt" else 3), at)
    if name in ("log2", "log10"):
        return logarithm(arguments[0], S(int(name[3:])), at)
    if name in _COSTLY and _size(arguments[0]) > LARGEST_ARGUMENT:
        raise Misprint(at, f"this is beyond the limit of {LARGEST_ARGUMENT:,} for {name}")
    return FUNCTIONS[name](*arguments, evaluate=False)


def logarithm(value: Expr, base: Expr, at: int) -> Expr:
    top, bottom = (called("log", [each], at) for each in (value, base))
    return joined(sympy.Mul, [top, reciprocal(bottom)], at)


def _polynomial_root(arguments: Sequence[Expr], at: int) -> Expr:
    """SymPy prints the nth real root of a polynomial as CRootOf(polynomial, n)."""
    polynomial, index = arguments[0], arguments[-1]
    is_plain = _is_polynomial(polynomial) and len(polynomial.free_symbols) == 1
    if is_plain and len(arguments) == 2 and _power_within(polynomial) <= _HIGHEST_DEGREE:
        roots = sympy.Poly(polynomial, *polynomial.free_symbols).real_roots(radicals=False)
        if index.is_Integer and 0 <= index < len(roots):
            return roots[index]
    raise Misprint(at, f"this is no real root of a polynomial of degree up to {_HIGHEST_DEGREE}")


def _is_polynomial(value: Expr) -> bool:
    if value.is_Pow:
        base, exponent = value.args
        is_natural = exponent.is_Integer and exponent > 0 and is_modest(base, exponent)
        return bool(is_natural and _is_polynomial(base))
    if value.is_Add or value.is_Mul:
        return all(map(_is_polynomial, value.args))
    return bool(value.is_Rational or value.is_Symbol)


def _power_within(value: Expr) -> float:
    """The exponent that nested powers come to."""
    if value.is_Pow:
        return max(1, _size(value.exp)) * _power_within(value.base)
    return max(map(_power_within, value.args), default=1)


def _size(value: Expr) -> float:
    """The size of a constant; 0 for what varies or has no value."""
    if value.free_symbols:
        return 0
    try:
        return abs(approximate(resolve(value, Cell(Case.unrestricted(), sympy.Dummy()))))
    except (*GIVING_UP, Undefined):
        return 0


def _bounded(value: Expr, at: int) -> Expr:
    if any(max(abs(each.p), each.q) >= _BEYOND for each in value.atoms(Rational)):
        raise Misprint(at, _TOO_LONG)
    return value
