"""One-sided limits at the ends of a cell."""

from collections.abc import Callable

import sympy
from attrs import evolve, frozen
from sympy import Expr, S, Symbol, oo

from fuzzynum.symbolic.exact.cells import is_infinite
from fuzzynum.symbolic.exact.kernels import Exp, Log, Power, is_modest, power
from fuzzynum.symbolic.exact.outcomes import Undecided
from fuzzynum.symbolic.exact.polynomials import derivative, fraction, reduced


@frozen
class Approach:
    """``x`` on its way to one end of a cell, throughout which the expressions are smooth."""

    x: Symbol
    end: Expr
    sign: Callable[[Expr], int]
    """The sign of an expression on the cell."""
    patience: int = 8
    """How many more times l'Hôpital's rule may be used."""

    def limit(self, expression: Expr) -> Expr:
        if expression == self.x:
            return self.end
        if not expression.has(self.x):
            return expression
        if isinstance(expression, Power) and expression.args[1].has(self.x):
            return self.limit(Exp(expression.args[1] * Log(expression.args[0])))
        limits = [self.limit(argument) for argument in expression.args]
        if expression.is_Add:
            return self._sum(expression, limits)
        if expression.is_Mul:
            return self._product(expression, limits)
        if expression.is_Pow or isinstance(expression, Power):
            return self._power(expression, *limits)
        return self._function(expression, limits[0])

    def _is_zero(self, limit: Expr) -> bool:
        return not is_infinite(limit) and self.sign(limit) == 0

    def _sum(self, expression: Expr, limits: list[Expr]) -> Expr:
        infinite = set(filter(is_infinite, limits))
        if len(infinite) < 2:
            return infinite.pop() if infinite else sympy.Add(*limits)
        # ∞ − ∞: see what the sum comes to as a multiple of one of its large terms.
        large = expression.args[limits.index(oo)]
        ratio = self._again(sympy.Add(*(term / large for term in expression.args)))
        if is_infinite(ratio):
            return ratio
        return oo * self.sign(ratio) if self.sign(ratio) else self._again(reduced(expression))

    def _product(self, expression: Expr, limits: list[Expr]) -> Expr:
        if not any(map(is_infinite, limits)):
            return sympy.Mul(*limits)
        if any(self.sign(factor) == 0 for factor in expression.args if not factor.has(self.x)):
            return S.Zero
        if not any(map(self._is_zero, limits)):
            signs = (sympy.sign(each) if is_infinite(each) else self.sign(each) for each in limits)
            return oo * sympy.Mul(*signs)
        if any(factor.is_Pow and factor.exp.q == 2 for factor in expression.args):
            # L'Hôpital's rule goes round in a circle on x/√(1 + x²), but not on its square.
            square = self._again(expression**2)
            return self.sign(expression) * (oo if square is oo else power(square, S.Half))
        top, bottom = fraction(expression)
        if not bottom.has(self.x):
            pairs = zip(expression.args, limits, strict=True)
            bottom = 1 / sympy.Mul(*(factor for factor, limit in pairs if self._is_zero(limit)))
            top = expression * bottom
        return self._quotient(top, bottom)

    def _quotient(self, top: Expr, bottom: Expr) -> Expr:
        if self.sign(top) == 0:
            return S.Zero
        above, below = self._again(top), self._again(bottom)
        if is_infinite(below) and not is_infinite(above):
            return S.Zero
        if not is_infinite(below) and not self._is_zero(below):
            return above * self.sign(below) if is_infinite(above) else above / below
        if self._is_zero(below) and not self._is_zero(above):
            return oo * self.sign(top) * self.sign(bottom)
        slope = derivative(bottom, self.x)
        if self.sign(slope) == 0:
            raise Undecided("a limit could not be found")
        return self._again(reduced(derivative(top, self.x) / slope))

    def _again(self, expression: Expr) -> Expr:
        if not self.patience:
            raise Undecided("a limit could not be found")
        return evolve(self, patience=self.patience - 1).limit(expression)

    def _power(self, expression: Expr, base: Expr, exponent: Expr) -> Expr:
        if is_infinite(base) or self._is_zero(base):
            if self.sign(exponent) == 0:
                return S.One
            if is_infinite(base) != (self.sign(exponent) > 0):
                return S.Zero
            return oo * self.sign(expression)
        if not is_modest(base, exponent) and self.sign(base) < 0:
            return (-1) ** exponent * power(-base, exponent)
        return power(base, exponent)

    def _function(self, expression: Expr, argument: Expr) -> Expr:
        if isinstance(expression, Log) and self._is_zero(argument):
            return -oo
        if not is_infinite(argument):
            return expression.func(reduced(argument))
        if isinstance(expression, Exp | Log):
            return oo if argument is oo else S.Zero
        if isinstance(expression, sympy.atan):
            return sympy.atan(argument)
        raise Undecided("a sine or cosine swings for ever")
