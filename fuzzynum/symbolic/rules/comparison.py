"""Is a formula the same function as another?"""

from collections.abc import Callable
from typing import TypeAlias

from attrs import frozen
from sympy import Expr, Float

from fuzzynum.symbolic.exact.enclosures import approximate
from fuzzynum.symbolic.exact.outcomes import Undecided
from fuzzynum.symbolic.exact.resolving import resolve
from fuzzynum.symbolic.formula import Formula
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
    if witnesses:
        point, value, expected = max(witnesses, key=lambda w: abs(approximate(w[1] - w[2])))
        if not (inquiry.exceeds(value, expected) or inquiry.exceeds(expected, value)):
            raise Undecided("the witness did not bear it out")
        _report(inquiry, formula, point, value, expected, value - expected)


def _with_values(inquiry: Inquiry, formula: Formula, coverage: Coverage, other: Computed) -> None:
    for piece in coverage.pieces:
        point = inquiry.point_in(piece.cell)
        value = inquiry.value_at(formula, point)
        near, around = approximate(value), other.values_around(approximate(point))
        allowance = _NUMERICAL_ERROR * max(1, abs(near))
        if near < min(around) - allowance or near > max(around) + allowance:
            expected = Float(around[0])
            _report(inquiry, formula, point, value, expected, Float(near) - expected)
            return
    raise Undecided("the number to compare with has no formula")


def _report(
    inquiry: Inquiry, formula: Formula, point: Expr, value: Expr, expected: Expr, margin: Expr
) -> None:
    message = (
        f"At {inquiry.place(point)} {formula.name} gives {number(value)}, but the one it is "
        f"checked against gives {number(expected)}"
    )
    if abs(gap := approximate(margin)) < 1e-4 * abs(approximate(value)):
        message += f", a difference of {abs(gap):.2g}"
    inquiry.refute(
        "differs", f"{message}.", point, (value, expected), margin=margin, about=formula.name
    )
