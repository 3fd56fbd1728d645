"""The sign of a smooth expression on a cell.

A sum is read as a polynomial in one unknown. If that is a kernel, such as a root or an
exponential, an equivalent comparison without it is made. If it is the variable, the real roots are
isolated exactly. If it is a parameter, the case knows. Failing these, a monotone function that
has one sign at both ends has it throughout.
"""

import math
from functools import lru_cache

import sympy
from attrs import evolve, frozen
from sympy import Expr, S, oo, pi

from fuzzynum.symbolic.deadline import checkpoint
from fuzzynum.symbolic.exact.cells import Cell, CellSplit, is_infinite
from fuzzynum.symbolic.exact.enclosures import PRECISIONS, approximate, evident_sign
from fuzzynum.symbolic.exact.kernels import Exp, Log, Power, Root, power
from fuzzynum.symbolic.exact.limits import Approach
from fuzzynum.symbolic.exact.outcomes import Undecided
from fuzzynum.symbolic.exact.polynomials import (
    Expansion,
    derivative,
    expansion,
    factored,
    fraction,
    reduced,
)

_PATIENCE = 14
_COST_OF_A_DERIVATIVE = 4
_HIGHEST_ROOT = 12


def sign(expression: Expr, cell: Cell) -> int:
    """The sign that a resolved expression has throughout the cell: -1, 0 or 1.

    Raises `CellSplit` or `CaseSplit` if it has none, and `Undecided` if the rules cannot tell.
    """
    return _Signs(cell).of(expression)


def compare(first: Expr, second: Expr, cell: Cell) -> int:
    """The sign of ``first - second``, where either may be infinite."""
    return _Signs(cell).compare(first, second)


def limit(expression: Expr, end: Expr, cell: Cell) -> Expr:
    """The limit of a resolved expression at one end of an open cell."""
    return _Signs(cell).limit(expression, end)


@frozen
class _Signs:
    cell: Cell
    patience: int = _PATIENCE
    """How many more rewritings are allowed, since some can go round in a circle."""

    def of(self, expression: Expr) -> int:
        if expression.is_Rational:
            return int(expression.p > 0) - int(expression.p < 0)
        cell = self.cell
        key = (expression, cell.low, cell.high) if expression.has(cell.x) else expression
        known = cell.case.known_signs
        if key not in known:
            checkpoint()
            known[key] = self._by_form(expression)
        return known[key]

    def compare(self, first: Expr, second: Expr) -> int:
        if is_infinite(first) or is_infinite(second):
            return 0 if first is second else 1 if first is oo or second is -oo else -1
        return self.of(first - second)

    def limit(self, expression: Expr, end: Expr) -> Expr:
        return Approach(self.cell.x, end, self.of).limit(expression)

    def _rewritten(self, cost: int = 1) -> "_Signs":
        if self.patience < cost:
            raise Undecided("an equation has no exact solution that could be found")
        return evolve(self, patience=self.patience - cost)

    def _by_form(self, expression: Expr) -> int:
        if expression.is_Mul:
            return math.prod(map(self.of, expression.args))
        if expression.is_Pow and expression.exp.is_Integer:
            return int(self.of(expression.base) ** abs(int(expression.exp)))
        if expression.is_Pow or isinstance(expression, Power | sympy.atan):
            return self.of(expression.args[0])
        if isinstance(expression, Exp):
            return 1
        if isinstance(expression, Log):
            return self.of(expression.args[0] - 1)
        if isinstance(expression, sympy.Abs):
            return abs(self.of(expression.args[0]))
        if not expression.free_symbols:
            return self._of_number(expression)
        if isinstance(expression, sympy.sin | sympy.cos):
            return self._of_wave(expression)
        return self._of_sum(expression)

    def _of_number(self, number: Expr) -> int:
        if (evident := evident_sign(number)) is not None:
            return evident
        try:
            return self._of_sum(number)
        except Undecided:
            if (evident := evident_sign(number, PRECISIONS[-1])) is None:
                raise Undecided("two numbers are too close to tell apart") from None
            return evident

    def _of_sum(self, expression: Expr) -> int:
        numerator, denominator = fraction(expression)
        return self._of_numerator(numerator) * self.of(denominator)

    def _of_numerator(self, numerator: Expr) -> int:
        terms = expansion(numerator, self.cell.x)
        if terms is None:
            return self.of(numerator)
        if terms.unknown is S.One:
            return self.of(terms.coefficient(0))
        if terms.unknown.is_Symbol and terms.unknown != self.cell.x:
            return self.cell.case.sign(terms.polynomial.as_expr())
        try:
            if terms.unknown == self.cell.x:
                return self._in_variable(terms)
            return self._rewritten()._in_kernel(terms)
        except Undecided:
            if not numerator.has(self.cell.x):
                raise
            return self._rewritten(_COST_OF_A_DERIVATIVE)._by_slope(numerator)

    def _in_variable(self, terms: Expansion) -> int:
        degrees = sorted(terms.coefficients, reverse=True)
        degree = next((n for n in degrees if self.of(terms.coefficient(n))), 0)
        leading = self.of(terms.coefficient(degree))
        if degree == 0:
            return leading
        if degree > 1 and (product := factored(terms.polynomial)) is not None:
            return self._rewritten().of(product)
        return leading * math.prod(map(self._side_of, self._roots(terms, degree)))

    def _roots(self, terms: Expansion, degree: int) -> list[Expr]:
        """The real roots, each as often as it occurs."""
        c, b, a = map(terms.coefficient, range(3))
        if degree == 1:
            return [reduced(-c / b)]
        if degree == 2:
            discriminant = reduced(b * b - 4 * a * c)
            if self.of(discriminant) < 0:
                return []
            return [(-b + side * power(discriminant, S.Half)) / (2 * a) for side in (-1, 1)]
        if all(coefficient.is_Rational for coefficient in terms.coefficients.values()):
            return _real_roots(tuple(map(terms.coefficient, range(degree, -1, -1))))
        raise Undecided(f"the roots of a polynomial of degree {degree} are needed")

    def _side_of(self, point: Expr) -> int:
        """The sign of ``x - point``."""
        if self.compare(self.cell.low, point) >= 0:
            return 1
        if self.compare(self.cell.high, point) <= 0:
            return -1
        raise CellSplit(self.cell.split(point))

    def _in_kernel(self, terms: Expansion) -> int:
        kernel = terms.unknown
        if isinstance(kernel, sympy.Abs):
            inner = kernel.args[0]
            return self.of(terms.polynomial.as_expr().xreplace({kernel: self.of(inner) * inner}))
        if isinstance(kernel, Root):
            return self._in_algebraic_number(terms)
        if kernel.is_Pow and kernel.exp.q == 2:
            return self._in_square_root(terms)
        if len(terms.coefficients) == 2 and 1 in terms.coefficients and 0 in terms.coefficients:
            return self._binomial(terms.coefficient(0), terms.coefficient(1), kernel)
        if (product := factored(terms.polynomial)) is not None:
            return self.of(product)
        signs = {self.of(factor * kernel**n) for n, factor in terms.coefficients.items()}
        if len(signs - {0}) > 1:
            raise Undecided(f"an equation in {kernel.func.__name__} has no exact solution")
        return sum(signs)

    def _in_algebraic_number(self, terms: Expansion) -> int:
        root, unknown = terms.unknown.root, sympy.Dummy()
        polynomial = sum(factor * unknown**n for n, factor in terms.coefficients.items())
        if all(coefficient.is_Rational for coefficient in terms.coefficients.values()) and (
            not sympy.rem(polynomial, root.poly.as_expr(unknown), unknown)
        ):
            return 0
        raise Undecided("two algebraic numbers could not be compared")

    def _in_square_root(self, terms: Expansion) -> int:
        base, exponent = terms.unknown.args
        parts = [S.Zero, S.Zero]
        for degree, coefficient in terms.coefficients.items():
            whole, odd = divmod(degree * exponent.p, 2)
            parts[odd] += coefficient * base**whole
        rational, weight = parts
        if self.of(weight) == 0 or self.of(base) == 0:
            return self.of(rational)
        if self.of(rational) != -self.of(weight):
            return self.of(weight)
        return self.of(weight) * self.of(weight**2 * base - rational**2)

    def _binomial(self, constant: Expr, weight: Expr, kernel: Expr) -> int:
        """The sign of ``constant + weight * kernel``."""
        if self.of(weight) == 0:
            return self.of(constant)
        return self.of(weight) * self._kernel_against(kernel, reduced(-constant / weight))

    def _kernel_against(self, kernel: Expr, bound: Expr) -> int:
        """The sign of ``kernel - bound``."""
        if isinstance(kernel, Log):
            undone = Exp(bound)
            if not undone.has(Exp) or (kernel.has(self.cell.x) and not bound.has(self.cell.x)):
                return self.of(kernel.args[0] - undone)
        if self.of(kernel) != self.of(bound) or self.of(kernel) == 0:
            return self.of(kernel) or -self.of(bound)
        if kernel.is_Pow and kernel.exp.q <= _HIGHEST_ROOT:
            base, exponent = kernel.args
            return self.of(power(base, S(exponent.p)) - power(bound, S(exponent.q)))
        if kernel.is_Pow or isinstance(kernel, Exp | Power):
            return self.of(self._logarithm(kernel) - self._logarithm(bound))
        raise Undecided(f"an equation in {kernel.func.__name__.lower()} has no exact solution")

    def _logarithm(self, positive: Expr) -> Expr:
        if positive.is_Mul and positive.has(Exp, Power):
            return sympy.Add(*(self._logarithm(self.of(each) * each) for each in positive.args))
        if positive.is_Pow or isinstance(positive, Power):
            base, exponent = positive.args
            return exponent * self._logarithm(self.of(base) * base)
        return Log(reduced(positive))

    def _of_wave(self, wave: Expr) -> int:
        turns = reduced(wave.args[0] / pi + (S.Half if isinstance(wave, sympy.cos) else 0))
        ends = [reduced(self.limit(turns, end)) for end in (self.cell.low, self.cell.high)]
        if any(is_infinite(end) or end.free_symbols for end in ends):
            raise Undecided("a sine or cosine may change sign any number of times")
        whole = math.floor(sum(map(approximate, ends)) / 2)
        above, below = self.of(turns - whole), self.of(whole + 1 - turns)
        if above < 0 or below < 0:
            raise Undecided("a sine or cosine could not be followed")
        return above * below * (-1 if whole % 2 else 1)

    def _by_slope(self, expression: Expr) -> int:
        slope = self.of(derivative(expression, self.cell.x))
        ends = (self.cell.low, self.cell.high)
        first, last = (self.compare(self.limit(expression, end), S.Zero) for end in ends)
        if slope == 0:
            return first
        if first * last < 0:
            raise Undecided("an equation has no exact solution that could be found")
        return first or last


@lru_cache(256)
def _real_roots(coefficients: tuple[Expr, ...]) -> list[Expr]:
    roots = sympy.Poly(coefficients, sympy.Dummy()).real_roots(radicals=False)
    return [
        root.xreplace({each: Root(each) for each in root.atoms(sympy.CRootOf)}) for root in roots
    ]
