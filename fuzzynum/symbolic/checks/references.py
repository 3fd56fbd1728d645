"""What a formula is checked against: another formula, or a number."""

import math
from collections.abc import Sequence
from functools import partial

from fuzzynum import graph
from fuzzynum.number import FuzzyNumber
from fuzzynum.symbolic import floats
from fuzzynum.symbolic.checks.comparison import Computed, Reference
from fuzzynum.symbolic.checks.inquiry import Inquiry
from fuzzynum.symbolic.derivation.cuts import Number, as_expression_of_level, cut_segments
from fuzzynum.symbolic.derivation.memberships import membership_formula
from fuzzynum.symbolic.derivation.sides import LEVEL
from fuzzynum.symbolic.exact.cells import Cell
from fuzzynum.symbolic.exact.outcomes import GIVING_UP
from fuzzynum.symbolic.formula import Formula

_NUDGE = 1e-9
_ROUNDING_IN_A_NUMBER = 1e-13


def membership_of(number: Number, inquiry: Inquiry, cells: Sequence[Cell]) -> Reference:
    x = inquiry.setting.x
    try:
        if not _is_sampling(number, cells):
            return Formula.parse(membership_formula(number, x, inquiry.case), x, "the number")
    except GIVING_UP:
        if not isinstance(number, FuzzyNumber):
            raise
    assert isinstance(number, FuzzyNumber)
    return Computed(partial(_memberships_around, number))


def cut_ends_of(number: Number, inquiry: Inquiry, cells: Sequence[Cell]) -> list[Reference]:
    alpha = inquiry.setting.x
    try:
        if not _is_sampling(number, cells):
            ends = map(as_expression_of_level, cut_segments(number, inquiry.case))
            return [
                Formula.parse(end.xreplace({LEVEL: alpha}), alpha, "the number") for end in ends
            ]
    except GIVING_UP:
        if not isinstance(number, FuzzyNumber):
            raise
    assert isinstance(number, FuzzyNumber)
    return [Computed(partial(_ends_around, number, end)) for end in (0, 1)]


def rounding_in(number: Number) -> float:
    """How far values may be off because the number's own parameters are rounded floats."""
    leaves = (step.item for step in graph.flatten(number) if isinstance(step.item, FuzzyNumber))
    parameters = (
        value
        for leaf in leaves
        for name in ("corners", "_peak", "spreads", "alphas", "lower", "upper")
        if isinstance(values := getattr(leaf, name, None), tuple)
        for value in values
    )
    return _ROUNDING_IN_A_NUMBER if any(map(floats.is_rounded, parameters)) else 0.0


def _is_sampling(number: Number, cells: Sequence[Cell]) -> bool:
    """Sampling is the last resort, so it must not wait on the same derivation again."""
    return isinstance(number, FuzzyNumber) and cells[0].is_point


def _memberships_around(number: FuzzyNumber, x: float) -> list[float]:
    if not math.isfinite(x):
        return [0.0, 1.0]
    nudge = _NUDGE * max(1.0, abs(x))
    peak = min(max(number.core[0], x - nudge), x + nudge)
    return [float(value) for value in number.membership([x, x - nudge, x + nudge, peak])]


def _ends_around(number: FuzzyNumber, end: int, alpha: float) -> list[float]:
    levels = [alpha, alpha * (1 - _NUDGE), min(1.0, alpha * (1 + _NUDGE))]
    return [float(value) for value in number.cut(levels)[end]]
