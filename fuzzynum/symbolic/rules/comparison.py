"""Is a formula the same function as another?"""

from collections.abc import Callable, Sequence
from typing import TypeAlias

from attrs import frozen
from sympy import Expr, Float, Rational

from fuzzynum.symbolic.exact.enclosures import approximate
from fuzzynum.symbolic.exact.outcomes import Undecided
from fuzzynum.symbolic.exact.resolving import resolve
from fuzzynum.symbolic.formula import Formula
from fuzzynum.symbolic.rounding.allowance import spread
from fuzzynum.symbolic.rules.coverage import Coverage, differences
from fuzzynum.symbolic.rules.inquiry import Inquiry
from fuzzynum.symbolic.wording import number

_TOPIC = "whether the two are the same"
_NUMERICAL_ERROR = 1e-6


@frozen
class Computed:
    """A reference that has no formula, only floating-point values."""

    values_around: Callable[[float], list[float]]
    """Its value at a point, then its values a rounding error to either side."""


Reference: TypeAlias = Formula | Computed


def compare_with(
    inquiry: Inquiry, formula: Formula, coverage: Coverage, reference: Reference
) -> None:
    rule = _with_formula if isinstance(reference, Formula) else _with_values
    inquiry.attempt(_TOPIC, rule, formula, coverage, reference)


def _with_formula(inquiry: Inquiry, formula: Formula, coverage: Coverage, other: Formula) -> None:
    witnesses = []
    for piece in coverage.pieces:
        for cell, readings in inquiry.each([piece.cell], other.read, _TOPIC):
            if not readings or any(reading.value is None for reading in readings):
                inquiry.doubt(_TOPIC, f"{other.name} is undefined in places")
                continue
            own = resolve(piece.value, cell) if cell.is_point else piece.value
            for reading in readings:
                for part in differences(inquiry, cell, own - reading.value, _TOPIC):
                    point = inquiry.point_in(part)
                    expected = resolve(reading.branch.value, inquiry.at(point))
                    witnesses.append((point, inquiry.value_at(formula, point), expected))
    witnesses.sort(key=lambda each: -abs(approximate(each[1] - each[2])))
    for point, value, expected in witnesses:
        if not (inquiry.exceeds(value, expected) or inquiry.exceeds(expected, value)):
            raise Undecided("the witness did not bear it out")
        if abs(approximate(value - expected)) < _change_by_drift(inquiry, (formula, other), point):
            inquiry.excuse(_message(inquiry, formula, point, value, expected))
        elif _report(inquiry, formula, point, value, expected):
            return


def _change_by_drift(inquiry: Inquiry, formulas: Sequence[Formula], point: Expr) -> float:
    """How much of a difference here may be the number's rounded corners."""
    if not inquiry.rounding.drift:
        return 0.0
    step = Rational(inquiry.rounding.drift)
    cells = [inquiry.at(point + way * step) for way in (-1, 0, 1)]
    return 2 * max(spread(each, cells) for each in formulas)


def _with_values(inquiry: Inquiry, formula: Formula, coverage: Coverage, other: Computed) -> None:
    for piece in coverage.pieces:
        point = inquiry.point_in(piece.cell)
        value = inquiry.value_at(formula, point)
        near, around = approximate(value), other.values_around(approximate(point))
        allowance = _NUMERICAL_ERROR * max(1, abs(near))
        if near < min(around) - allowance or near > max(around) + allowance:
            _report(inquiry, formula, point, value, Float(around[0]))
            return
    raise Undecided("the number to compare with has no formula")


def _message(inquiry: Inquiry, formula: Formula, point: Expr, value: Expr, expected: Expr) -> str:
    message = (
        f"At {inquiry.place(point)} {formula.name} gives {number(value)}, but the one it is "
        f"checked against gives {number(expected)}"
    )
    if (gap := abs(approximate(value - expected))) < 1e-4 * abs(approximate(value)):
        message += f", a difference of {gap:.2g}"
    return f"{message}."


def _report(inquiry: Inquiry, formula: Formula, point: Expr, value: Expr, expected: Expr) -> bool:
    message = _message(inquiry, formula, point, value, expected)
    return inquiry.refute(
        "differs", message, point, (value, expected), margin=value - expected, about=formula.name
    )
