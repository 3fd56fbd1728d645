"""What a formula is checked against: another formula, or a number."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial

from sympy import Expr

from fuzzynum.core import graph
from fuzzynum.core.number import FuzzyNumber
from fuzzynum.symbolic import floats
from fuzzynum.symbolic.calculus.cuts import Number, as_expression_of_level, cut_segments
from fuzzynum.symbolic.calculus.memberships import membership_formula
from fuzzynum.symbolic.calculus.sides import LEVEL
from fuzzynum.symbolic.exact.cells import Cell
from fuzzynum.symbolic.exact.kernels import substituted
from fuzzynum.symbolic.exact.outcomes import GIVING_UP
from fuzzynum.symbolic.formula import Formula
from fuzzynum.symbolic.rules.comparison import Computed, Reference
from fuzzynum.symbolic.rules.inquiry import Inquiry

_NUDGE = 1e-9
_LEAST_ROUNDING = 1e-13


def membership_of(number: Number, inquiry: Inquiry, cells: Sequence[Cell]) -> Reference:
    x = inquiry.setting.x

    def derive() -> list[Expr]:
        return [membership_formula(number, x, inquiry.case)]

    return _references(number, cells, derive, [_memberships_around])[0]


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

    if not isinstance(number, FuzzyNumber):
        return formulas()
    # Sampling is the last resort, so it must not wait on the same derivation again.
    if not cells[0].is_point:
        with suppress(*GIVING_UP):
            return formulas()
    return [Computed(partial(compute, number)) for compute in computations]


def rounding_in(number: Number) -> float:
    """How far values may be off because the number's own parameters are rounded floats."""
    leaves = (step.item for step in graph.flatten(number) if isinstance(step.item, FuzzyNumber))
    parameters = [
        value
        for leaf in leaves
        for name in ("corners", "_peak", "spreads", "alphas", "lower", "upper")
        if isinstance(values := getattr(leaf, name, None), tuple)
        for value in values
    ]
    if not any(map(floats.is_rounded, parameters)):
        return 0.0
    return max(_LEAST_ROUNDING, floats.ROUNDING * max(map(abs, parameters)))


def _memberships_around(number: FuzzyNumber, x: float) -> list[float]:
    if not math.isfinite(x):
        return [0.0, 1.0]
    nudge = _NUDGE * max(1.0, abs(x))
    peak = min(max(number.core[0], x - nudge), x + nudge)
    return [float(value) for value in number.membership([x, x - nudge, x + nudge, peak])]


def _ends_around(end: int, number: FuzzyNumber, alpha: float) -> list[float]:
    levels = [alpha, alpha * (1 - _NUDGE), min(1.0, alpha * (1 + _NUDGE))]
    return [float(value) for value in number.cut(levels)[end]]
