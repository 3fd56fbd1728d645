"""Where a fuzzy number's operators go when the other operand is a cvxpy expression."""

import operator
from typing import Any

import numpy as np

from fuzzynum.arrays.array import FuzzyArray
from fuzzynum.core.base import Fuzzy
from fuzzynum.expressions import indices
from fuzzynum.expressions.expression import FuzzyExpression
from fuzzynum.expressions.node import holds_node
from fuzzynum.expressions.terms import Term

_TERMWISE = {
    "add": operator.add,
    "subtract": operator.sub,
    "<=": operator.le,
    ">=": operator.ge,
    "==": operator.eq,
    "<": operator.lt,
    ">": operator.gt,
}
_PRODUCTS = {"multiply": indices.elementwise, "matmul": indices.matrix_product}


def compose(name: str, left: Any, right: Any) -> Any:
    """The fuzzy expression or constraint that the named operation makes."""
    if name in _TERMWISE:
        return _TERMWISE[name](FuzzyExpression.of(left), right)
    if name not in _PRODUCTS:
        raise TypeError(
            f"{name} of a fuzzy number and a cvxpy expression is not linear; use *, @, + or -"
        )
    fuzzy_first = isinstance(left, Fuzzy)
    source, operand = (left, right) if fuzzy_first else (right, left)
    if holds_node(operand):
        raise TypeError("multiply the fuzzy numbers together first, as in (a * b) * x")
    if not operand.is_affine():
        raise TypeError(f"a fuzzy number multiplies only affine expressions, unlike {operand}")
    numbers = FuzzyArray.from_numbers(source)
    if fuzzy_first:
        shape, rows, cells, columns = _PRODUCTS[name](numbers.shape, operand.shape)
    else:
        shape, rows, columns, cells = _PRODUCTS[name](operand.shape, numbers.shape)
    term = Term(source, numbers.reshape(-1), operand, rows, cells, columns, np.ones(len(rows)))
    return FuzzyExpression(shape, (term,))
