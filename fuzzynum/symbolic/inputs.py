"""What callers pass in, checked and made uniform."""

import math
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from typing import Any, TypeAlias

import numpy as np
import sympy
from sympy import Basic, Expr, Symbol
from sympy.logic.boolalg import Boolean

from fuzzynum.symbolic.floats import rational

Assumptions: TypeAlias = str | Boolean | Iterable[str | Boolean] | Mapping[Any, Any]

_SIGN_FLAGS = (
    ("is_positive", sympy.StrictGreaterThan),
    ("is_negative", sympy.StrictLessThan),
    ("is_nonnegative", sympy.GreaterThan),
    ("is_nonpositive", sympy.LessThan),
    ("is_nonzero", sympy.Unequality),
)


def as_expression(value: object, place: str) -> Expr:
    if isinstance(value, Expr):
        return value
    if isinstance(value, str | bytes):
        raise TypeError(f"{place} is text, {value!r}; build it from SymPy symbols instead")
    if isinstance(value, Integral) and not isinstance(value, bool):
        return sympy.Integer(int(value))
    if isinstance(value, Fraction) or (isinstance(value, Decimal) and value.is_finite()):
        return sympy.Rational(*value.as_integer_ratio())
    if isinstance(value, Real) and not isinstance(value, bool):
        if not math.isfinite(value):
            raise ValueError(f"{place} must be finite, got {value}")
        return sympy.Float(float(value))
    raise TypeError(f"{place} must be a number or a SymPy expression, got {value!r}")


def exact(value: object, place: str = "a parameter") -> Expr:
    """A number or expression with rationals in place of its floats."""
    expression = as_expression(value, place)
    return expression.xreplace({each: rational(each) for each in expression.atoms(sympy.Float)})


def as_condition(value: object, place: str, x: Symbol | None = None) -> Boolean:
    if isinstance(value, bool | np.bool_):
        return sympy.true if value else sympy.false
    if isinstance(value, sympy.Set) and x is not None:
        return value.as_relational(x)
    if not isinstance(value, Boolean) or isinstance(value, Symbol):
        raise TypeError(
            f"{place} must be a SymPy condition such as x < 3 or And(1 <= x, x < 3), got {value!r}"
        )
    memberships = value.atoms(sympy.Contains)
    return value.xreplace({each: each.args[1].as_relational(each.args[0]) for each in memberships})


def as_variable(symbol: object, name: str, *, whole_line: bool = True) -> Symbol:
    if not isinstance(symbol, Symbol):
        raise TypeError(f'{name} must be a SymPy symbol, Symbol("{name}"), got {symbol!r}')
    restrictions = set(symbol.assumptions0.items()) - set(
        Symbol("x", real=True).assumptions0.items()
    )
    if restrictions and (whole_line or symbol.is_integer or not symbol.is_nonnegative):
        raise ValueError(
            f"{symbol} is declared with assumptions, from which SymPy drops branches; "
            f'use a plain Symbol("{symbol}")'
        )
    return symbol


def as_assumptions(assume: Assumptions) -> tuple[Boolean, ...]:
    if isinstance(assume, Mapping):
        for key in assume:
            if not isinstance(key, Symbol):
                raise TypeError(f"the keys of assume must be SymPy symbols, got {key!r}")
        return tuple(
            sympy.Eq(key, as_expression(value, f"the value of {key}"), evaluate=False)
            for key, value in assume.items()
        )
    several = isinstance(assume, Iterable) and not isinstance(assume, str | Basic)
    return tuple(as_condition(each, "an assumption") for each in (assume if several else [assume]))


def declared(parameter: Symbol) -> list[Boolean]:
    """What ``Symbol(name, positive=True)`` and the like say, as a condition."""
    relations = (relation for flag, relation in _SIGN_FLAGS if getattr(parameter, flag))
    return [relation(parameter, 0, evaluate=False) for relation in relations][:1]


def parameters_of(parts: Iterable[Basic], x: Symbol) -> set[Symbol]:
    symbols = {x}.union(*(part.free_symbols for part in parts))
    names = [symbol.name for symbol in symbols if not symbol.is_Dummy]
    for name in names:
        if names.count(name) > 1:
            raise ValueError(
                f"two different symbols are called {name}: one was declared with assumptions, "
                "such as real=True, that the other lacks"
            )
    return symbols - {x}
