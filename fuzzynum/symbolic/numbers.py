"""Fuzzy numbers whose parameters are symbols, and arithmetic on them."""

from itertools import pairwise
from typing import Any

import sympy
from attrs import astuple, field, frozen
from sympy import Expr
from sympy.logic.boolalg import Boolean

from fuzzynum.core import graph
from fuzzynum.core.number import FuzzyNumber
from fuzzynum.core.operations import OPERATIONS, Operation
from fuzzynum.shapes.generalizations import Generalized, Intuitionistic
from fuzzynum.shapes.sides import Side, as_side
from fuzzynum.symbolic.inputs import as_expression, exact
from fuzzynum.validation import is_real

_LINEAR = Side("linear")


class SymbolicNumber:
    """A fuzzy number with symbols among its parameters, to derive or check formulas with.

    ``+ - * / **``, negation and `abs` combine it with others, with ordinary fuzzy numbers, and
    with reals and SymPy expressions, which count as crisp.
    """

    __slots__ = ("_floats",)
    __array_ufunc__ = None

    def __attrs_pre_init__(self, *given: Any, **_sides: Any) -> None:
        # The parameters become exact, but a check must know if they came from rounded floats.
        values = (v for each in given for v in (each if isinstance(each, tuple | list) else [each]))
        found = tuple(float(each) for each in values if isinstance(each, float | sympy.Float))
        object.__setattr__(self, "_floats", found)

    def _parameters(self) -> tuple[Expr, ...]:
        return ()

    def _assumptions(self) -> list[Boolean]:
        return []

    def __attrs_post_init__(self) -> None:
        for value in self._parameters():
            if value.has(sympy.oo, -sympy.oo, sympy.zoo, sympy.nan, sympy.I):
                raise ValueError(f"the parameters of {self} must be finite and real")
        if sympy.false in self._assumptions():
            raise ValueError(f"the parameters of {self} are out of order, or a spread is negative")

    def __repr__(self) -> str:
        values = astuple(self, recurse=False)  # type: ignore[arg-type]
        return f"{type(self).__name__}({', '.join(map(repr, values))})"

    def __add__(self, other: Any) -> Any:
        return combine("add", self, other)

    def __radd__(self, other: Any) -> Any:
        return combine("add", other, self)

    def __sub__(self, other: Any) -> Any:
        return combine("subtract", self, other)

    def __rsub__(self, other: Any) -> Any:
        return combine("subtract", other, self)

    def __mul__(self, other: Any) -> Any:
        return combine("multiply", self, other)

    def __rmul__(self, other: Any) -> Any:
        return combine("multiply", other, self)

    def __truediv__(self, other: Any) -> Any:
        return combine("divide", self, other)

    def __rtruediv__(self, other: Any) -> Any:
        return combine("divide", other, self)

    def __pow__(self, other: Any) -> Any:
        return combine("power", self, other)

    def __neg__(self) -> Any:
        return combine("negative", self)

    def __abs__(self) -> Any:
        return combine("absolute", self)


def _parameter(value: Any) -> Expr:
    return exact(value)


def _pair(value: Any) -> tuple[Expr, Expr]:
    values = value if isinstance(value, tuple | list) else (value, value)
    if len(values) != 2:
        raise ValueError(f"a core or spreads must be one value or two, got {value!r}")
    return exact(values[0]), exact(values[1])


def _side(shape: Any) -> Side:
    return as_side(shape, "a side")


def _rising(*values: Expr) -> list[Boolean]:
    return [low < high for low, high in pairwise(values) if low != high]


@frozen(repr=False)
class Trapezoidal(SymbolicNumber):
    """A trapezoid with a < b < c < d. Give the same symbol twice for corners that coincide."""

    a: Expr = field(converter=_parameter)
    b: Expr = field(converter=_parameter)
    c: Expr = field(converter=_parameter)
    d: Expr = field(converter=_parameter)

    def _parameters(self) -> tuple[Expr, ...]:
        return self.a, self.b, self.c, self.d

    def _assumptions(self) -> list[Boolean]:
        return _rising(*self._parameters())


@frozen(repr=False)
class Triangular(SymbolicNumber):
    """A triangle with a < b < c. Give the same symbol twice for a vertical side."""

    a: Expr = field(converter=_parameter)
    b: Expr = field(converter=_parameter)
    c: Expr = field(converter=_parameter)

    def _parameters(self) -> tuple[Expr, ...]:
        return self.a, self.b, self.b, self.c

    def _assumptions(self) -> list[Boolean]:
        return _rising(*self._parameters())


@frozen(repr=False)
class LR(SymbolicNumber):
    """Like `fuzzynum.LR`, with symbols for the core and the spreads.

    A spread is assumed to be positive unless it is 0, and the ends of the core to be in order.
    """

    core: tuple[Expr, Expr] = field(converter=_pair)
    spreads: tuple[Expr, Expr] = field(converter=_pair)
    left: Side = field(converter=_side, default=_LINEAR)
    right: Side = field(converter=_side, default=_LINEAR)

    def _parameters(self) -> tuple[Expr, ...]:
        return *self.core, *self.spreads

    def _assumptions(self) -> list[Boolean]:
        return _rising(*self.core) + [spread > 0 for spread in self.spreads if spread != 0]


@frozen(repr=False)
class Combination(SymbolicNumber):
    """A node of the same kind of graph as arithmetic on ordinary fuzzy numbers makes."""

    operation: Operation
    operands: tuple[SymbolicNumber | FuzzyNumber, ...]
    depth: int

    def __repr__(self) -> str:
        return self.operation.template.format(*map(_written, self.operands))


def _written(operand: SymbolicNumber | FuzzyNumber) -> str:
    if isinstance(operand, Trapezoidal) and operand.a == operand.d:
        return str(operand.a) if operand.a.is_Atom else f"({operand.a})"
    return repr(operand)


def combine(name: str, *operands: Any) -> Any:
    if not all(isinstance(x, SymbolicNumber | FuzzyNumber | Expr) or is_real(x) for x in operands):
        return NotImplemented
    numbers = tuple(
        x if isinstance(x, SymbolicNumber | FuzzyNumber) else Trapezoidal(x, x, x, x)
        for x in operands
    )
    return Combination(OPERATIONS[name], numbers, 1 + max(map(graph.depth, numbers)))


def as_fuzzy(number: object, place: str = "number") -> SymbolicNumber | FuzzyNumber:
    if not isinstance(number, SymbolicNumber | FuzzyNumber):
        raise TypeError(f"{place} must be a fuzzy number, ordinary or symbolic, got {number!r}")
    return number


@frozen
class Target:
    """An ordinary, generalised or intuitionistic number, in one form."""

    number: SymbolicNumber | FuzzyNumber
    height: Expr | None = None
    outer: SymbolicNumber | FuzzyNumber | None = None
    name: str = ""

    @classmethod
    def of(cls, given: object, place: str = "number") -> "Target":
        if isinstance(given, Generalized):
            return cls(given.number, as_expression(given.height, "height"), name=repr(given))
        if isinstance(given, Intuitionistic):
            return cls(given.inner, outer=given.outer, name=repr(given))
        return cls(as_fuzzy(given, place), name=repr(given))

    @property
    def numbers(self) -> list[SymbolicNumber | FuzzyNumber]:
        return [self.number] if self.outer is None else [self.number, self.outer]

    @property
    def is_ordinary(self) -> bool:
        return self.height is None and self.outer is None


def _symbolic_leaves(number: SymbolicNumber | FuzzyNumber) -> list[SymbolicNumber]:
    return [step.item for step in graph.flatten(number) if isinstance(step.item, SymbolicNumber)]


def parameters_in(number: SymbolicNumber | FuzzyNumber) -> list[Expr]:
    return [value for leaf in _symbolic_leaves(number) for value in leaf._parameters()]


def assumptions_in(number: SymbolicNumber | FuzzyNumber) -> list[Boolean]:
    return [condition for leaf in _symbolic_leaves(number) for condition in leaf._assumptions()]
