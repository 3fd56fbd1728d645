"""Inert stand-ins for exp, log, large powers and roots of polynomials.

SymPy's own versions evaluate as they are built, and ``3**10**9`` or ``exp(exp(99)) > 0`` then
spends minutes in a single integer operation, which nothing can interrupt. These apply only a few
identities that hold for the arguments we give them: positive ones for `Log`, and no negative
base for `Power`.
"""

from contextlib import suppress

import sympy
from sympy import Add, Expr, Function, Mul, S

_LARGEST_EXPONENT = 128
_LARGEST_BITS = 4096


class _Inert(Function):  # type: ignore[misc]
    # SymPy evaluates anything that is a number whenever it wonders about its sign.
    is_number = False


class Exp(_Inert):
    @classmethod
    def eval(cls, argument: Expr) -> Expr | None:
        if argument is S.Zero:
            return S.One
        if argument.is_Rational and argument < 0:
            return 1 / cls(-argument)
        terms = [term.as_coeff_Mul() for term in Add.make_args(argument)]
        if all(isinstance(factor, Log) for _, factor in terms):
            return Mul(*(power(factor.args[0], weight) for weight, factor in terms))
        return None

    def fdiff(self, argindex: int = 1) -> Expr:
        return self


class Log(_Inert):
    @classmethod
    def eval(cls, argument: Expr) -> Expr | None:
        if argument is S.One:
            return S.Zero
        base, exponent = argument.args if argument.is_Pow else (argument, S.One)
        return exponent * base.args[0] if isinstance(base, Exp) else None

    def fdiff(self, argindex: int = 1) -> Expr:
        return 1 / self.args[0]


class Power(_Inert):
    @classmethod
    def eval(cls, base: Expr, exponent: Expr) -> Expr | None:
        return S.One if base is S.One else None

    def fdiff(self, argindex: int = 1) -> Expr:
        base, exponent = self.args
        return self * (exponent / base if argindex == 1 else Log(base))


class Root(sympy.AtomicExpr):  # type: ignore[misc]
    """A `CRootOf` that hides its polynomial, whose symbol would pass for the variable."""

    __slots__ = ("root",)
    is_commutative = True

    def __new__(cls, root: sympy.CRootOf) -> "Root":
        hidden: Root = super().__new__(cls)
        hidden.root = root
        return hidden

    def _hashable_content(self) -> tuple[object, ...]:
        return (*self.root.poly.all_coeffs(), self.root.index)

    def _sympystr(self, printer: object) -> str:
        return f"Root{self._hashable_content()}"


def is_modest(base: Expr, exponent: Expr) -> bool:
    """Whether SymPy can be left to work out this power."""
    if not exponent.is_Rational or max(abs(exponent.p), exponent.q) > _LARGEST_EXPONENT:
        return False
    sizes = (max(abs(number.p), number.q).bit_length() for number in base.atoms(sympy.Rational))
    return bool(max(sizes, default=0) * abs(exponent.p) <= _LARGEST_BITS)


def power(base: Expr, exponent: Expr) -> Expr:
    """``base ** exponent``, for a base that is not negative."""
    if is_modest(base, exponent):
        # In search of a square factor, SymPy 1.14 can take a large composite for a prime.
        with suppress(ValueError):
            return base**exponent
    return Power(base, exponent)


def plain(expression: Expr) -> Expr:
    """The same expression in SymPy's own functions."""
    if isinstance(expression, Root):
        return expression.root
    if not expression.has(Exp, Log, Power, Root):
        return expression
    arguments = [plain(argument) for argument in expression.args]
    if isinstance(expression, Power):
        return sympy.Pow(*arguments, evaluate=bool(arguments[0].free_symbols))
    if isinstance(expression, Exp):
        return sympy.exp(*arguments, evaluate=not expression.args[0].has(Exp, Log, Power))
    if isinstance(expression, Log):
        return sympy.log(*arguments)
    return _rebuilt(expression, arguments)


def substituted(expression: Expr, symbol: Expr, value: Expr) -> Expr:
    """Like `xreplace`, but branches and conditions stay as they were written."""
    if expression == symbol:
        return value
    if not expression.has(symbol):
        return expression
    return _rebuilt(expression, [substituted(each, symbol, value) for each in expression.args])


def _rebuilt(expression: Expr, arguments: list[Expr]) -> Expr:
    if isinstance(expression, sympy.Piecewise | sympy.Rel):
        return expression.func(*arguments, evaluate=False)
    return expression.func(*arguments)
