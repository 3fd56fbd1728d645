"""Fuzzy expressions, and comparisons between them."""

import operator
from collections.abc import Iterable, Iterator, Mapping
from functools import reduce
from typing import Any, NoReturn

import attrs
import cvxpy as cp
import numpy as np
from numpy.lib.array_utils import normalize_axis_tuple
from numpy.typing import ArrayLike
from scipy import sparse

from fuzzynum.expressions import indices
from fuzzynum.expressions.assembly import crisp_expression
from fuzzynum.expressions.indices import Shape, positions
from fuzzynum.expressions.node import Node, holds_node, linear_maps
from fuzzynum.expressions.operands import crisp_factors, lone_term
from fuzzynum.expressions.reuse import reused_datum
from fuzzynum.expressions.terms import Measure
from fuzzynum.validation import Cuts, Floats, Indices


class FuzzyExpression(Node):
    """A fuzzy number or `FuzzyArray` times, `@`, plus or minus an affine cvxpy expression.

    Such expressions add, scale, index and sum by NumPy's rules, so `*` works element by element.
    cvxpy's linear functions take them too. `<=`, `>=` and `==` give a `FuzzyConstraint`.
    """

    __array_ufunc__ = None
    __pandas_priority__ = 5000
    __hash__ = Node.__hash__

    @staticmethod
    def of(value: Any) -> "FuzzyExpression":
        """The fuzzy expression for a number, an array or a cvxpy expression, fuzzy or not."""
        if isinstance(value, FuzzyExpression):
            return value
        if not (isinstance(value, cp.Expression) and holds_node(value)):
            shape, term = lone_term(value)
            return FuzzyExpression(shape, (term,))
        if isinstance(value, cp.atoms.affine.add_expr.AddExpression):
            parts = [FuzzyExpression.of(each) for each in value.args]
        else:
            constant, maps = linear_maps(value)
            parts = [FuzzyExpression.of(each)._mapped(value.shape, *how) for each, *how in maps]
            parts.append(FuzzyExpression.of(constant))
        total: FuzzyExpression = reduce(operator.add, parts)
        return total

    @staticmethod
    def reused(expressions: Iterable["FuzzyExpression"]) -> Any:
        """A fuzzy number that is written twice, or both raises and lowers a value; or None."""
        return reused_datum([term for each in expressions for term in each._terms])

    @property
    def is_fuzzy(self) -> bool:
        """Whether it holds fuzzy numbers."""
        return any(term.numbers is not None for term in self._terms)

    @property
    def value(self) -> Any:
        """The fuzzy number or `FuzzyArray` at the variables' values, or None without them."""
        values: list[Any] = [term.value(self.size) for term in self._terms]
        if any(each is None for each in values):
            return None
        total = reduce(operator.add, values)
        return total.reshape(self.shape) if self.shape else total[0]

    def assuming(self, bounds: Mapping[Any, Cuts]) -> "FuzzyExpression":
        """The same expression, with the signs that follow from each variable's (lower, upper)."""
        return FuzzyExpression(self.shape, tuple(term.assuming(bounds) for term in self._terms))

    def crisp(self, measure: Measure, levels: ArrayLike = 0.0) -> Any:
        """The cvxpy expression for a measure of each element, such as a rank or an end of a cut.

        `measure(numbers, levels)` takes a flat `FuzzyArray`, with one level or one for each cell.
        It must add up over sums and scale with positive factors. `levels` broadcast against the
        elements. Where a variable's sign matters and is not declared, its absolute value appears.
        """
        at = np.asarray(levels, dtype=float)
        at = np.broadcast_to(at, self.shape) if at.ndim else at
        return crisp_expression(self._terms, self.shape, measure, at)

    def sum(self, axis: Any = None, *, keepdims: bool = False, out: None = None) -> Any:
        """The sum along the axes. `out` is there for `numpy.sum`."""
        axes = range(self.ndim) if axis is None else normalize_axis_tuple(axis, self.ndim)
        kept = tuple(1 if at in axes else length for at, length in enumerate(self.shape))
        shape = kept if keepdims else tuple(n for at, n in enumerate(kept) if at not in axes)
        _, sources, targets, _ = indices.elementwise(kept, self.shape)
        order = np.argsort(targets, kind="stable")
        return self._mapped(shape, targets[order], sources[order], np.ones(self.size))

    def _mapped(self, shape: Shape, targets: Indices, sources: Indices, factors: Floats) -> Any:
        terms = tuple(term.mapped(targets, sources, factors) for term in self._terms)
        return FuzzyExpression(shape, tuple(term for term in terms if term.rows.size) or terms[:1])

    def _taken(self, sources: Indices) -> Any:
        count = sources.size
        return self._mapped(sources.shape, np.arange(count), sources.ravel(), np.ones(count))

    def _beside(self, other: Any) -> tuple["FuzzyExpression", "FuzzyExpression"]:
        pair = self, FuzzyExpression.of(other)
        shape = indices.common_shape(self.shape, pair[1].shape)
        first, second = (
            each
            if each.shape == shape
            else each._taken(np.broadcast_to(positions(each.shape), shape))
            for each in pair
        )
        return first, second

    def __getitem__(self, key: Any) -> Any:
        return self._taken(np.asarray(positions(self.shape)[key]))

    def __iter__(self) -> Iterator[Any]:
        return map(self._taken, positions(self.shape))

    def __add__(self, other: Any) -> Any:
        first, second = self._beside(other)
        return FuzzyExpression(first.shape, first._terms + second._terms)

    def __neg__(self) -> Any:
        terms = tuple(attrs.evolve(term, weights=-term.weights) for term in self._terms)
        return FuzzyExpression(self.shape, terms)

    def __sub__(self, other: Any) -> Any:
        return self + -FuzzyExpression.of(other)

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def __mul__(self, other: Any) -> Any:
        factors = crisp_factors(other)
        shape, targets, sources, at = indices.elementwise(self.shape, factors.shape)
        return self._mapped(shape, targets, sources, factors.ravel()[at])

    def __truediv__(self, other: Any) -> Any:
        if not (divisors := crisp_factors(other)).all():
            raise ZeroDivisionError("a fuzzy expression cannot be divided by 0")
        return self * (1 / divisors)

    def __matmul__(self, other: Any) -> Any:
        if sparse.issparse(other):
            return FuzzyExpression.of(super().__matmul__(other))
        factors = crisp_factors(other)
        shape, targets, sources, at = indices.matrix_product(self.shape, factors.shape)
        return self._mapped(shape, targets, sources, factors.ravel()[at])

    def __rmatmul__(self, other: Any) -> Any:
        if sparse.issparse(other):
            return FuzzyExpression.of(super().__rmatmul__(other))
        factors = crisp_factors(other)
        shape, targets, at, sources = indices.matrix_product(factors.shape, self.shape)
        return self._mapped(shape, targets, sources, factors.ravel()[at])

    __radd__, __rmul__ = __add__, __mul__

    def __le__(self, other: Any) -> "FuzzyConstraint":
        return FuzzyConstraint(*self._beside(other))

    def __ge__(self, other: Any) -> "FuzzyConstraint":
        return FuzzyConstraint(*self._beside(other)[::-1])

    def __eq__(self, other: object) -> Any:
        return FuzzyConstraint(*self._beside(other), equality=True)

    def __lt__(self, other: Any) -> NoReturn:
        raise TypeError("a constraint cannot be strict: use <= or >=")

    __gt__ = __lt__

    def __repr__(self) -> str:
        return f"<FuzzyExpression of shape {self.shape}>"


@attrs.frozen(eq=False)
class FuzzyConstraint:
    """`left <= right`, or with `equality`, `left == right`. The sides have the same shape."""

    left: FuzzyExpression
    right: FuzzyExpression
    equality: bool = False

    @staticmethod
    def of(constraint: Any) -> "FuzzyConstraint":
        """The fuzzy constraint for a comparison of cvxpy expressions, fuzzy or not.

        A list of them gives one vector constraint.
        """
        if isinstance(constraint, FuzzyConstraint):
            return constraint
        if isinstance(constraint, Iterator):
            constraint = list(constraint)
        if isinstance(constraint, list | tuple) and constraint:
            rows = [FuzzyConstraint.of(each) for each in constraint]
            if len({each.equality for each in rows}) > 1:
                raise ValueError("a list holds equalities or inequalities, but not both")
            left, right = (
                _joined([each.left for each in rows]),
                _joined([each.right for each in rows]),
            )
            return FuzzyConstraint(left, right, rows[0].equality)
        if not isinstance(constraint, cp.constraints.Inequality | cp.constraints.Equality):
            raise TypeError(f"expected a comparison by <=, >= or ==, not {constraint!r}")
        left, right = map(FuzzyExpression.of, constraint.args)
        return left <= right if isinstance(constraint, cp.constraints.Inequality) else left == right

    def __bool__(self) -> NoReturn:
        raise TypeError("a constraint is not true or false; write a <= x <= b as two constraints")


def _joined(parts: list[FuzzyExpression]) -> FuzzyExpression:
    start, terms = 0, []
    for part in parts:
        terms += [attrs.evolve(term, rows=term.rows + start) for term in part._terms]
        start += part.size
    return FuzzyExpression((start,), tuple(terms))
