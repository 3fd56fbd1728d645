"""Inert stand-ins for exp, log and large powers.

SymPy's own versions evaluate as they are built, and ``3**10**9`` or ``exp(exp(99)) > 0`` then
spends minutes in a single integer operation, which nothing can interrupt. These apply only a few
identities that hold for the arguments we give them: positive ones for `Log`, and no negative
base for `Power`.
"""

import sympy
from sympy import Add, Expr, Function, Mul, S

_LARGEST_EXPONENT = 128
_LARGEST_BITS = 4096


class Exp(Function):  # type: ignore[misc]
    @classmethod
    def eval(cls, argument: Expr) -> Expr | None:
        if argument is S.Zero:
            return S.One
        terms = [term.as_coeff_Mul() for term in Add.make_args(argument)]
        if all(isinstance(factor, Log) for _, factor in terms):
            return Mul(*(power(factor.args[0], weight) for weight, factor in terms))
        return None

    def fdiff(self, argindex: int = 1) -> Expr:
        return self


class Log(Function):  # type: ignore[misc]
    @classmethod
    def eval(cls, argument: Expr) -> Expr | None:
        if argument is S.One:
            return S.Zero
        return argument.args[0] if isinstance(argument, Exp) else None

    def fdiff(self, argindex: int = 1) -> Expr:
        return 1 / self.args[0]


class Power(Function):  # type: ignore[misc]
    @classmethod
    def eval(cls, base: Expr, exponent: Expr) -> Expr | None:
        return S.One if base is S.One else None

    def fdiff(self, argindex: int = 1) -> Expr:
        base, exponent = self.args
        return self * (exponent / base if argindex == 1 else Log(base))


def is_modest(base: Expr, exponent: Expr) -> bool:
    """Whether SymPy can be left to work out this power."""
    if not exponent.is_Rational or max(abs(exponent.p), exponent.q) > _LARGEST_EXPONENT:
        return False
    sizes = (max(abs(number.p), number.q).bit_length() for number in base.atoms(sympy.Rational))
    return bool(max(sizes, default=0) * abs(exponent.p) <= _LARGEST_BITS)


def power(base: Expr, exponent: Expr) -> Expr:
    """``base ** exponent``, for a base that is not negative."""
    return base**exponent if is_modest(base, exponent) else Power(base, exponent)


def plain(expression: Expr) -> Expr:
    """The same expression in SymPy's own functions."""
    if not expression.has(Exp, Log, Power):
        return expression
    arguments = [plain(argument) for argument in expression.args]
    if isinstance(expression, Power):
        return sympy.Pow(*arguments, evaluate=not arguments[0].is_number)
    if isinstance(expression, Exp):
        return sympy.exp(*arguments, evaluate=not expression.args[0].has(Exp, Log, Power))
    if isinstance(expression, Log):
        return sympy.log(*arguments)
    return expression.func(*arguments)
