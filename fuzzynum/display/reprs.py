"""Reads a number back from its `repr`, which is how a CSV file holds it. Nothing is evaluated."""

import ast
from collections.abc import Callable
from functools import partial
from typing import Any

from fuzzynum.arithmetic.operators import operate
from fuzzynum.core.operations import OPERATIONS
from fuzzynum.shapes.generalizations import Generalized, Intuitionistic
from fuzzynum.shapes.lr import LR
from fuzzynum.shapes.piecewise import PiecewiseLinear
from fuzzynum.shapes.sides import Side
from fuzzynum.shapes.trapezoids import Crisp, Interval, Trapezoidal, Triangular, as_any_number

_SHAPES = (
    Crisp,
    Interval,
    Triangular,
    Trapezoidal,
    LR,
    PiecewiseLinear,
    Generalized,
    Intuitionistic,
)
_CALLS: dict[str, Callable[..., Any]] = {
    **{shape.__name__: shape for shape in _SHAPES},
    **{
        each.template.partition("(")[0]: partial(operate, name) for name, each in OPERATIONS.items()
    },
    "Side.power": Side.power,
}
_OPERATORS = {
    ast.Add: "add",
    ast.Sub: "subtract",
    ast.Mult: "multiply",
    ast.Div: "divide",
    ast.Pow: "power",
}


def from_repr(text: str) -> Any:
    try:
        return as_any_number(_read(ast.parse(text.strip(), mode="eval").body), "the result")
    except (SyntaxError, RecursionError, MemoryError):
        raise ValueError("it is not the repr of a number that has parameters") from None
    except (TypeError, ArithmeticError) as error:
        raise ValueError(str(error)) from None


def _read(node: ast.expr) -> Any:
    match node:
        case ast.Constant(value):
            return value
        case ast.List(items) | ast.Tuple(items):
            return tuple(map(_read, items))
        case ast.UnaryOp(ast.USub(), operand):
            return -_read(operand)
        case ast.BinOp(left, sign, right) if type(sign) in _OPERATORS:
            operands = (as_any_number(_read(each), "an operand") for each in (left, right))
            return operate(_OPERATORS[type(sign)], *operands)
        case ast.Call(name, given, named) if ast.unparse(name) in _CALLS:
            options = {str(each.arg): _read(each.value) for each in named}
            return _CALLS[ast.unparse(name)](*map(_read, given), **options)
    raise ValueError(f"{ast.unparse(node)} is no shape or operation of fuzzy numbers")
