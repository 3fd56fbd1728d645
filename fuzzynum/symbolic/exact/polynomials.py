"""Expressions seen as polynomials whose unknowns are symbols and kernels such as √u or exp u."""

from functools import lru_cache

import sympy
from attrs import frozen
from sympy import QQ, Expr, S, Symbol
from sympy.polys.rings import PolyElement, PolyRing

from fuzzynum.symbolic.exact.kernels import Exp, Log, Power

_CACHED = 4096


@frozen
class Expansion:
    """A polynomial written in powers of one of its unknowns."""

    polynomial: PolyElement
    unknown: Expr
    coefficients: dict[int, Expr]

    def coefficient(self, degree: int) -> Expr:
        return self.coefficients.get(degree, S.Zero)


@lru_cache(_CACHED)
def fraction(expression: Expr) -> tuple[Expr, Expr]:
    """A numerator, and a denominator that is not zero wherever the expression is defined."""
    top, bottom = _over_one_line(expression)
    if _divides(top) or _divides(bottom):
        # Roots that were multiplied together have let out the fractions under them.
        (a, b), (c, d) = fraction(top), fraction(bottom)
        return a * d, b * c
    return top, bottom


def _divides(expression: Expr) -> bool:
    if expression.is_Pow:
        base, exponent = expression.args
        return bool(exponent.p < 0 or (exponent.is_Integer and _divides(base)))
    return bool(expression.is_Add or expression.is_Mul) and any(map(_divides, expression.args))


def _over_one_line(expression: Expr) -> tuple[Expr, Expr]:
    if expression.is_Add:
        numerator, denominator = S.Zero, S.One
        for top, bottom in map(fraction, expression.args):
            if bottom == denominator:
                numerator += top
            else:
                numerator, denominator = (
                    numerator * bottom + top * denominator,
                    denominator * bottom,
                )
        return numerator, denominator
    if expression.is_Mul:
        tops, bottoms = zip(*map(fraction, expression.args), strict=True)
        return sympy.Mul(*tops), sympy.Mul(*bottoms)
    if expression.is_Pow and expression.exp.is_Integer:
        top, bottom = (part ** abs(expression.exp) for part in fraction(expression.base))
        return (top, bottom) if expression.exp > 0 else (bottom, top)
    if expression.is_Pow and expression.exp < 0:
        return S.One, expression.base**-expression.exp
    return expression, S.One


def unknowns(expression: Expr) -> set[Expr]:
    if expression.is_Rational:
        return set()
    if expression.is_Add or expression.is_Mul:
        return set().union(*map(unknowns, expression.args))
    if expression.is_Pow and expression.exp.is_Integer:
        return unknowns(expression.base)
    return {expression}


@lru_cache(_CACHED)
def expansion(numerator: Expr, x: Symbol) -> Expansion | None:
    """The numerator in powers of the unknown to get rid of first; None if it is rational."""
    order = sorted(unknowns(numerator), key=lambda unknown: _precedence(unknown, x), reverse=True)
    if not order:
        return None
    ring = _ring(tuple(order))
    polynomial = _convert(numerator, ring)
    for index, unknown in enumerate(order):
        if polynomial.degree(index) > 0:
            degrees = sorted({monomial[index] for monomial in polynomial})
            terms = {degree: polynomial.coeff_wrt(index, degree).as_expr() for degree in degrees}
            return Expansion(polynomial, unknown, terms)
    return Expansion(polynomial, S.One, {0: polynomial.as_expr()})


def _precedence(unknown: Expr, x: Symbol) -> tuple[object, ...]:
    # An unknown must come before those inside it, and all that vary before all that do not.
    size = sum(1 for _ in sympy.preorder_traversal(unknown))
    return unknown.has(x), not unknown.is_Symbol, size, unknown.sort_key()


@lru_cache(_CACHED)
def _ring(generators: tuple[Expr, ...]) -> PolyRing:
    return PolyRing(generators, QQ)


def _convert(expression: Expr, ring: PolyRing) -> PolyElement:
    if expression.is_Rational:
        return ring.ground_new(QQ(expression.p, expression.q))
    if expression.is_Add or expression.is_Mul:
        parts = [_convert(argument, ring) for argument in expression.args]
        return ring.add(*parts) if expression.is_Add else ring.mul(*parts)
    if expression.is_Pow and expression.exp.is_Integer:
        return _convert(expression.base, ring) ** int(expression.exp)
    return ring.gens[ring.symbols.index(expression)]


@lru_cache(_CACHED)
def factored(polynomial: PolyElement) -> Expr | None:
    """The polynomial as a product, or None if it is irreducible."""
    constant, factors = polynomial.factor_list()
    if sum(times for _, times in factors) < 2:
        return None
    parts = (factor.as_expr() ** times for factor, times in factors)
    return sympy.Mul(QQ.to_sympy(constant), *parts)


@lru_cache(_CACHED)
def reduced(expression: Expr) -> Expr:
    """The expression in lowest terms, factored, and likewise inside its kernels."""
    if expression.is_Atom or not (inner := unknowns(expression)):
        return expression
    expression = expression.xreplace({kernel: _reduced_inside(kernel) for kernel in inner})
    top, bottom = fraction(expression)
    order = sorted(unknowns(top) | unknowns(bottom), key=sympy.default_sort_key)
    if not order:
        return top / bottom
    ring = _ring(tuple(order))
    parts = _convert(top, ring).cancel(_convert(bottom, ring))
    top, bottom = (factored(part) or part.as_expr() for part in parts)
    return top / bottom


def _reduced_inside(kernel: Expr) -> Expr:
    if isinstance(kernel, Exp | Log | Power | sympy.sin | sympy.cos | sympy.atan):
        return kernel.func(*map(reduced, kernel.args))
    return kernel


@lru_cache(_CACHED)
def derivative(expression: Expr, x: Symbol) -> Expr:
    """Like `diff`, without its tidying, which is slow and asks SymPy about signs."""
    if not expression.has(x):
        return S.Zero
    if expression.is_Add:
        return sympy.Add(*(derivative(term, x) for term in expression.args))
    if expression.is_Mul:
        first, rest = expression.as_two_terms()
        return derivative(first, x) * rest + first * derivative(rest, x)
    if expression.is_Pow:
        base, exponent = expression.args
        return exponent * base ** (exponent - 1) * derivative(base, x)
    if expression.is_Function:
        arguments = enumerate(expression.args, start=1)
        return sympy.Add(*(expression.fdiff(n) * derivative(inner, x) for n, inner in arguments))
    return S.One
