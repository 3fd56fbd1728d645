"""From the terms of a fuzzy expression to a crisp one, with one product for each operand."""

import operator
from collections.abc import Sequence
from functools import reduce
from typing import Any

import cvxpy as cp
import numpy as np
from scipy import sparse

from fuzzynum.expressions.indices import Shape
from fuzzynum.expressions.terms import Measure, Term
from fuzzynum.validation import Floats, Indices

Entries = tuple[Indices, Indices, Floats]

# With fewer than one entry in this many, coefficients stay sparse.
_SPARSE = 16


def crisp_expression(terms: Sequence[Term], shape: Shape, measure: Measure, levels: Floats) -> Any:
    constant = np.zeros(shape)
    groups: dict[tuple[int, bool], tuple[Any, list[Entries]]] = {}
    for term in terms:
        for absolute, values in enumerate(term.coefficients(measure, levels)):
            if values is None:
                continue
            if not np.isfinite(values).all():
                raise ValueError("the fuzzy numbers must have bounded support")
            if term.operand is None:
                constant += np.bincount(term.rows, values, constant.size).reshape(shape)
            elif len(values):
                group = groups.setdefault((id(term.operand), bool(absolute)), (term.operand, []))
                group[1].append((term.rows, term.columns, values))
    parts = [
        _product(entries, cp.abs(operand) if absolute else operand, shape)
        for (_, absolute), (operand, entries) in groups.items()
    ]
    if constant.any() or not parts:
        parts.append(cp.Constant(constant))
    return reduce(operator.add, parts)


def _product(entries: Sequence[Entries], operand: Any, shape: Shape) -> Any:
    """The operand under a sparse matrix, in the plainest form that cvxpy has for it."""
    rows, columns, values = (np.concatenate(each) for each in zip(*entries, strict=True))
    size = int(np.prod(shape))
    spread = not operand.shape and size <= _SPARSE * len(values)
    if spread or (operand.shape == shape and np.array_equal(rows, columns)):
        factors = np.bincount(rows, values, size).reshape(shape)
        unchanged = operand.shape == shape and (factors == 1).all()
        return operand if unchanged else cp.multiply(factors, operand)
    vector = operand if operand.ndim == 1 else operand.flatten(order="C")
    if not shape and operand.size <= _SPARSE * len(values):
        return np.bincount(columns, values, operand.size) @ vector
    product = sparse.csc_array((values, (rows, columns)), shape=(size, operand.size)) @ vector
    return product if len(shape) == 1 else product.reshape(shape, order="C")
