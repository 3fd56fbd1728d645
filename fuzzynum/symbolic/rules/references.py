"""What a formula is checked against: another formula, or a number."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

from sympy import Expr

from fuzzynum.arithmetic.operators import operate
from fuzzynum.core import graph
from fuzzynum.core.number import FuzzyNumber
from fuzzynum.shapes.lr import LR
from fuzzynum.shapes.trapezoids import Trapezoidal, as_number
from fuzzynum.symbolic import floats, numbers
from fuzzynum.symbolic.calculus.cuts import Number, as_expression_of_level, cut_segments
from fuzzynum.symbolic.calculus.memberships import membership_formula
from fuzzynum.symbolic.calculus.segments import piecewise
from fuzzynum.symbolic.calculus.sides import LEVEL
from fuzzynum.symbolic.exact.cells import Cell
from fuzzynum.symbolic.exact.enclosures import approximate
from fuzzynum.symbolic.exact.kernels import substituted
from fuzzynum.symbolic.exact.outcomes import GIVING_UP
from fuzzynum.symbolic.formula import Formula
from fuzzynum.symbolic.rules.comparison import Computed, Reference
from fuzzynum.symbolic.rules.inquiry import Inquiry

_NUDGE = 1e-9


def membership_of(
    number: Number, inquiry: Inquiry, cells: Sequence[Cell], foot: Expr, top: Expr
) -> Reference:
    """The membership, stretched so that it is `foot` outside the support and `top` on the core."""

    def derive() -> list[Expr]:
        formula = membership_formula(number, inquiry.setting.x, inquiry.case)
        return [piecewise((foot + (top - foot) * value, end) for value, end in formula.args)]

    def around(number: FuzzyNumber, x: float) -> list[float]:
        low, high = (approximate(inquiry.concrete(each)) for each in (foot, top))
        grades = _memberships_around(number, x, inquiry.rounding.drift)
        return [low + (high - low) * grade for grade in grades]

    return _references(number, cells, derive, [around])[0]


def cut_ends_of(number: Number, inquiry: Inquiry, cells: Sequence[Cell]) -> list[Reference]:
    def derive() -> list[Expr]:
        ends = map(as_expression_of_level, cut_segments(number, inquiry.case))
        return [substituted(end, LEVEL, inquiry.setting.x) for end in ends]

    return _references(number, cells, derive, [partial(_ends_around, end) for end in (0, 1)])


def _references(
    number: Number,
    cells: Sequence[Cell],
    derive: Callable[[], list[Expr]],
    computations: Sequence[Callable[[FuzzyNumber, float], list[float]]],
) -> list[Reference]:
    def formulas() -> list[Reference]:
        return [Formula.parse(each, cells[0].x, "the number") for each in derive()]

    if any(each.free_symbols for each in numbers.parameters_in(number)):
        return formulas()
    # Sampling is the last resort, so it must not wait on the same derivation again.
    if not cells[0].is_point:
        with suppress(*GIVING_UP):
            return formulas()
    ordinary = number if isinstance(number, FuzzyNumber) else _in_floats(number)
    return [Computed(partial(compute, ordinary)) for compute in computations]


def _in_floats(number: Number) -> FuzzyNumber:
    def leaf(item: Number) -> Any:
        if isinstance(item, FuzzyNumber):
            return item
        values = [float(each) for each in item._parameters()]
        if isinstance(item, numbers.LR):
            return LR(values[:2], values[2:], item.left, item.right)
        return values[0] if values[0] == values[-1] else Trapezoidal(*values)

    whole = graph.fold(graph.flatten(number), leaf, lambda how, *parts: operate(how.name, *parts))
    return as_number(whole, "against")


def rounding_in(number: Number) -> float:
    """How far the number may lie from where it was meant to, if its parameters are rounded."""
    leaves = (step.item for step in graph.flatten(number) if not step.inputs)
    parameters: list[float] = [
        value
        for leaf in leaves
        for name in ("corners", "_peak", "spreads", "alphas", "lower", "upper", "_floats")
        if isinstance(values := getattr(leaf, name, None), tuple)
        for value in values
        if isinstance(value, float)
    ]
    errors = [floats.error_in(each) for each in parameters if floats.is_rounded(each)]
    if not errors:
        return 0.0
    low, high = min(parameters), max(parameters)
    return 2 * max(errors) + floats.LEAST_ERROR * (high - low)


def _memberships_around(number: FuzzyNumber, x: float, drift: float) -> list[float]:
    if not math.isfinite(x):
        return [0.0, 1.0]
    nudge = _NUDGE * max(1.0, abs(x)) + drift
    peak = min(max(number.core[0], x - nudge), x + nudge)
    return [float(value) for value in number.membership([x, x - nudge, x + nudge, peak])]


def _ends_around(end: int, number: FuzzyNumber, alpha: float) -> list[float]:
    levels = [alpha, alpha * (1 - _NUDGE), min(1.0, alpha * (1 + _NUDGE))]
    return [float(value) for value in number.cut(levels)[end]]
